// The flow in cut cells, one invocation per merged group. Twin: `scheme/cut/mod.rs`.
//
// The files of this folder need `scheme/cut_lists.wgsl`, the functions of `Walls`, and these from
// the kernel, which may keep the values where it likes. All are numbered within the sweep.
//
//   fn slot_state(slot: u32) -> State                  fn set_slot_state(slot: u32, state: State)
//   fn slot_excess(slot: u32, side: u32) -> State      fn sample_state(entry: u32) -> State
//   fn group_profile(number: u32) -> Profile           fn set_group_profile(number: u32, profile: Profile)
//   fn panel_transfer(panel: u32) -> SlipTransfer      fn set_panel_transfer(panel: u32, transfer: SlipTransfer)
//   fn piece_load(piece: u32) -> Load                  fn set_piece_load(piece: u32, load: Load)
//
// A group reads no slot but its own, and every value has one writer. Profiles are kept only if
// `SECOND_ORDER` is set.

fn flags_during(member: CutCell) -> u32 {
    return select(CUT, CUT | CLOSED, member.closed);
}

fn flags_after(member: CutCell) -> u32 {
    return select(0u, DRY, member.dries);
}

// Part of `merge`.
fn h_across() -> real {
    return select(SPACING_Y, SPACING_X, (sweep.axis == 1u));
}

// Part of `merge`.
fn merge_group(stage: u32, number: u32) {
    let group = cut_group(stage, number);
    let mean = mean_state(stage, group);
    var near = Tangent();
    var own = Profile();
    if SECOND_ORDER {
        let stencil = cut_stencil(stage, number);
        near = tangent_at(mean);
        if near.exists && stencil.samples.y > stencil.samples.x {
            own = fit(stage, stencil, near);
        }
        if !is_flat(own) && !fill(stage, group, stencil, near, own) {
            own = Profile();
        }
        if near.exists && stencil.sealed {
            own = fill_hydrostatic(stage, group, near);
        }
    }
    var gas = near.gas;
    if is_flat(own) {
        gas = fluid(mean);
        own = flat_profile(mean, gas);
        fill_flat(stage, number, mean);
    }
    if stage == 0u {
        hold(group, gas, near, own);
    }
    if SECOND_ORDER {
        set_group_profile(number, own);
    }
}

fn mean_state(stage: u32, group: Group) -> State {
    let largest = slot_state(group.cells.x);
    if group.cells.y == group.cells.x + 1u || group.old_volume <= 0.0 {
        return largest;
    }
    var surplus = State();
    for (var slot = group.cells.x + 1u; slot < group.cells.y; slot++) {
        surplus += cut_cell(stage, slot).old_volume * (slot_state(slot) - largest);
    }
    return largest + (1.0 / group.old_volume) * surplus;
}

// What gas carries with it per volume that flows: its state, and the work of its pressure.
fn with_enthalpy(state: State, gas: Fluid) -> State {
    return state + source(0.0, gas.p);
}
