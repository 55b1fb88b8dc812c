// The flow in cut cells, one invocation per merged group. Twin: `scheme/cut.rs`.
//
// Needs `scheme/cut_lists.wgsl`, the functions of `Walls`, and these from the kernel, which may
// keep the values where it likes. Slots and pieces are numbered within the sweep.
//
//   fn slot_state(slot: u32) -> State                  fn set_slot_state(slot: u32, state: State)
//   fn slot_excess(slot: u32, side: u32) -> State
//   fn panel_transfer(panel: u32) -> SlipTransfer      fn set_panel_transfer(panel: u32, transfer: SlipTransfer)
//   fn piece_load(piece: u32) -> Load                  fn set_piece_load(piece: u32, load: Load)
//
// A group reads no slot but its own, and every value has one writer.

// The gas that one panel takes in a step's first sweep and gives back in its second.
struct SlipTransfer {
    amount: State,
    volume: real,
}

struct Load {
    pressure: real,
    impedance: real,
    gas_pressure: real,
    gas_speed: real,
    sound_speed: real,
}

struct Approach {
    normal: real2,
    relative: real2,
}

fn flags_during(member: CutCell) -> u32 {
    return select(CUT, CUT | CLOSED, member.closed);
}

fn flags_after(member: CutCell) -> u32 {
    return select(0u, DRY, member.dries);
}

fn load_beside(gas: Fluid, pressure: real, wave_speed: real) -> Load {
    return Load(pressure, gas.rho * wave_speed, gas.p, gas.velocity.x, gas.c);
}

// A panel's normal, and the velocity of the gas relative to it, along and across the line.
fn approach(panel: Panel, gas: Fluid) -> Approach {
    if sweep.axis == 0u {
        return Approach(panel.normal, gas.velocity - panel.velocity);
    }
    return Approach(panel.normal.yx, gas.velocity - panel.velocity.yx);
}

// What gas carries with it per volume that flows: its state, and the work of its pressure.
fn with_enthalpy(state: State, gas: Fluid) -> State {
    return state + source(0.0, gas.p);
}

fn average_group(stage: u32, group: Group) {
    let largest = slot_state(group.cells.x);
    var state = largest;
    if group.cells.y > group.cells.x + 1u && group.old_volume > 0.0 {
        var surplus = State();
        for (var slot = group.cells.x + 1u; slot < group.cells.y; slot++) {
            surplus += cut_cell(stage, slot).old_volume * (slot_state(slot) - largest);
        }
        state += (1.0 / group.old_volume) * surplus;
    }
    for (var slot = group.cells.x; slot < group.cells.y; slot++) {
        set_slot_state(slot, state);
    }
    if stage > 0u {
        return;
    }

    let gas = fluid(state);
    let carried = with_enthalpy(state, gas);
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        let piece = cut_piece(stage, entry);
        let panel = cut_panel(piece.panel);
        if panel.owner >= group.cells.x && panel.owner < group.cells.y {
            let wall = approach(panel, gas);
            let n = wall.normal;
            let slip = n.y * (n.y * wall.relative.x - n.x * wall.relative.y);
            let volume = sweep.lambda * panel.area * slip;
            set_panel_transfer(piece.panel, SlipTransfer(volume * carried, volume));
        }
    }
}

// The weight of a wall source, of this momentum and work per volume, that leaves the gas
// enough internal energy. An oblique wall can add more kinetic energy in one sweep than it does work.
fn wall_source_weight(advected: State, momentum: real, work: real) -> real {
    let gas = fluid(advected);
    let budget = WALL_COOLING_CAP * gas.spare_energy;
    if budget <= 0.0 {
        return 1.0;
    }
    let quadratic = 0.5 * momentum * (momentum / gas.rho) / budget;
    let linear = (gas.velocity.x * momentum - work) / budget;
    if max(quadratic, abs(linear)) > 1e18 {
        return 0.0;
    }
    if quadratic + linear <= 1.0 {
        return 1.0;
    }
    let root = sqrt(linear * linear + 4.0 * quadratic);
    if linear >= 0.0 {
        return 2.0 / (linear + root);
    }
    return 0.5 * (root - linear) / quadratic;
}

fn update_group(stage: u32, group: Group) {
    let lambda = sweep.lambda;
    let state = floored(slot_state(group.cells.x));
    let gas = fluid(state);
    let u = gas.velocity.x;

    // `wave_flux` sums the wave speeds of all walls, the domain's included, by their areas.
    var change = State();
    var wave_flux: real = 0.0;
    var side_force: real = 0.0;
    for (var index = 2u * group.cells.x; index < 2u * group.cells.y; index++) {
        let member = cut_cell(stage, index / 2u);
        let upper = (index & 1u) == 1u;
        let area = select(member.areas.x, member.areas.y, upper);
        if area == 0.0 {
            continue;
        }
        let outward = select(real(-1.0), real(1.0), upper);
        let flux = slot_excess(index / 2u, index & 1u);
        change -= (outward * area) * flux;
        if select(member.walled.x, member.walled.y, upper) {
            wave_flux += area * wall_pressure(state, gas, outward * u).y;
            side_force -= outward * area * (head(flux).y + lambda * head(state).y * u);
        }
    }

    var displaced = -lambda * group.area_change * u;
    var transferred: real = 0.0;
    var momentum: real = 0.0;
    var work: real = 0.0;
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        let piece = cut_piece(stage, entry);
        let wall = approach(cut_panel(piece.panel), gas);
        let closing = -(wall.normal.x * wall.relative.x + wall.normal.y * wall.relative.y);
        let wave = wall_pressure(state, gas, closing);
        let rise = wave.x - gas.p;
        set_piece_load(entry, load_beside(gas, rise, wave.y));
        wave_flux += abs(piece.area * wall.normal.x) * wave.y;
        displaced += lambda * piece.area * (u - piece.speed);
        momentum -= lambda * piece.area * rise;
        work -= lambda * piece.area * rise * piece.speed;
        if piece.fraction != 0.0 {
            let transfer = panel_transfer(piece.panel);
            if stage == 0u {
                change -= piece.fraction * transfer.amount;
                transferred -= piece.fraction * transfer.volume;
            } else {
                change += piece.fraction * swapped(transfer.amount);
                transferred += piece.fraction * transfer.volume;
            }
        }
    }

    // In a narrow gap the full wall pressures would reverse the gas within one sweep.
    var relaxation: real = 1.0;
    if lambda * wave_flux > group.old_volume {
        relaxation = group.old_volume / (lambda * wave_flux);
    }
    change += displaced * with_enthalpy(state, gas);
    change += source((relaxation - 1.0) * side_force, 0.0);
    let advected = state + (1.0 / group.new_volume) * change;
    let per_volume = relaxation / group.new_volume;
    momentum *= per_volume;
    work *= per_volume;
    let weight = wall_source_weight(advected, momentum, work);
    let forced = advected + source(weight * momentum, weight * work);

    let next = add_sources(state, forced, (displaced + transferred) / group.new_volume);
    for (var slot = group.cells.x; slot < group.cells.y; slot++) {
        set_slot_state(slot, next);
    }
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        var load = piece_load(entry);
        let applied = weight * relaxation;
        load.pressure = gas.p + applied * load.pressure;
        load.impedance *= applied;
        set_piece_load(entry, load);
    }
}

// Returns the mass and energy that the pocket has gained beyond its fluxes and its walls' work.
fn update_pocket(stage: u32, group: Group) -> State {
    var state = floored(slot_state(group.cells.x));
    var gas = fluid(state);
    var pressure = gas.p;
    var added = State();
    let start = max(group.old_volume, group.new_volume / MAX_EXPANSION);
    var expansion = Expansion();
    if group.pocket == SEALED {
        expansion = expanded(state, group.new_volume / start);
    }
    if expansion.in_range {
        added = (start - group.old_volume) * (state + source(0.0, expansion.pressure));
        state = expansion.state;
        gas = fluid(state);
        pressure = expansion.pressure;
    } else if group.pocket != VENTED {
        let carried = with_enthalpy(state, gas);
        added = (group.new_volume - group.old_volume) * carried;
        for (var index = 2u * group.cells.x; index < 2u * group.cells.y; index++) {
            let member = cut_cell(stage, index / 2u);
            let upper = (index & 1u) == 1u;
            let area = select(member.areas.x, member.areas.y, upper);
            if area > 0.0 && !select(member.walled.x, member.walled.y, upper) {
                let flux = slot_excess(index / 2u, index & 1u) + (sweep.lambda * gas.velocity.x) * carried;
                added += select(-area, area, upper) * flux;
            }
        }
    }
    for (var slot = group.cells.x; slot < group.cells.y; slot++) {
        set_slot_state(slot, state);
    }
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        set_piece_load(entry, load_beside(gas, pressure, gas.c));
    }
    return added;
}
