// The small vector that holds one cell's variables. Twin: `physics/state.rs`.
//
// `State` adds, subtracts and scales by a `real`. With up to four components it is a `real4`
// (`state_narrow.wgsl`), otherwise two of them (`state_wide.wgsl`). Code that must serve both goes
// through `head`, `tail` and `joined`.

fn swapped(state: State) -> State {
    return joined(head(state).xzyw, tail(state));
}

fn rotated(axis: u32, state: State) -> State {
    if axis == 0u {
        return state;
    }
    return swapped(state);
}

fn mirrored(state: State) -> State {
    let q = head(state);
    return joined(real4(q.x, -q.y, q.z, q.w), tail(state));
}
