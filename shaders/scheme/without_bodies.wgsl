// What the sweep names, but never calls, if a case has no bodies. Twin: `backend/host/scalar.rs`.

// Part of `report`.
fn slot_volume(slot: u32) -> real {
    return 0.0;
}
