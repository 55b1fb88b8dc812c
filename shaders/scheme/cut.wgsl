// The flow in cut cells, one invocation per merged group. Twin: `scheme/cut.rs`.
//
// Needs `scheme/cut_lists.wgsl`, the functions of `Walls`, and these from the kernel, which may
// keep the values where it likes. Slots and pieces are numbered within the sweep.
//
//   fn slot_state(slot: u32) -> State                  fn set_slot_state(slot: u32, state: State)
//   fn slot_excess(slot: u32, side: u32) -> State
//   fn panel_held(panel: u32) -> Held                  fn set_panel_held(panel: u32, held: Held)
//   fn piece_load(piece: u32) -> Load                  fn set_piece_load(piece: u32, load: Load)
//
// A group reads no slot but its own, and every value has one writer.

// The share of its internal energy that a group may give up to the push of its walls.
const SPENDABLE: real = 0.75;

// The gas that one panel takes in a step's first sweep and gives back in its second.
struct Held {
    amount: State,
    volume: real,
}

struct Load {
    pressure: real,
    resistance: real,
}

struct Approach {
    normal: real2,
    relative: real2,
}

fn flags_during(listed: ListedCell) -> u32 {
    return select(LISTED, LISTED | CLOSED, listed.closed);
}

fn flags_after(listed: ListedCell) -> u32 {
    return select(0u, DRY, listed.dries);
}

// A panel's normal, and the velocity of the gas relative to it, along and across the line.
fn approach(panel: Panel, gas: Fluid) -> Approach {
    if sweep.axis == 0u {
        return Approach(panel.normal, gas.velocity - panel.velocity);
    }
    return Approach(panel.normal.yx, gas.velocity - panel.velocity.yx);
}

// What gas carries with it per volume that flows: its state, and the work of its pressure.
fn carried(state: State, gas: Fluid) -> State {
    return state + push(0.0, gas.p);
}

fn average_group(stage: u32, group: Group) {
    let largest = slot_state(group.cells.x);
    var state = largest;
    if group.cells.y > group.cells.x + 1u && group.old_volume > 0.0 {
        var surplus = State();
        for (var slot = group.cells.x + 1u; slot < group.cells.y; slot++) {
            surplus += listed_cell(stage, slot).old_volume * (slot_state(slot) - largest);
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
    let carries = carried(state, gas);
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        let piece = listed_piece(stage, entry);
        let panel = listed_panel(piece.panel);
        if panel.owner >= group.cells.x && panel.owner < group.cells.y {
            let wall = approach(panel, gas);
            let n = wall.normal;
            let slip = n.y * (n.y * wall.relative.x - n.x * wall.relative.y);
            let volume = sweep.lambda * panel.area * slip;
            set_panel_held(piece.panel, Held(volume * carries, volume));
        }
    }
}

// The share of a push, of this momentum and work per volume, that leaves the gas enough
// internal energy. An oblique wall can add more kinetic energy in one sweep than it does work.
fn affordable_share(unpushed: State, momentum: real, work: real) -> real {
    let gas = fluid(unpushed);
    let budget = SPENDABLE * gas.spare_energy;
    if budget <= 0.0 {
        return 1.0;
    }
    let quadratic = 0.5 * momentum * (momentum / gas.rho) / budget;
    let straight = (gas.velocity.x * momentum - work) / budget;
    if max(quadratic, abs(straight)) > 1e18 {
        return 0.0;
    }
    if quadratic + straight <= 1.0 {
        return 1.0;
    }
    let root = sqrt(straight * straight + 4.0 * quadratic);
    if straight >= 0.0 {
        return 2.0 / (straight + root);
    }
    return 0.5 * (root - straight) / quadratic;
}

fn update_group(stage: u32, group: Group) {
    let lambda = sweep.lambda;
    let state = floored(slot_state(group.cells.x));
    let gas = fluid(state);
    if group.sealed {
        for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
            set_piece_load(entry, Load(gas.p, 0.0));
        }
        return;
    }
    let u = gas.velocity.x;

    // `stiffness` sums the wave speeds of all walls, the domain's included, by their areas.
    var change = State();
    var stiffness: real = 0.0;
    var side_push: real = 0.0;
    for (var place = 2u * group.cells.x; place < 2u * group.cells.y; place++) {
        let listed = listed_cell(stage, place / 2u);
        let upper = (place & 1u) == 1u;
        let area = select(listed.areas.x, listed.areas.y, upper);
        if area == 0.0 {
            continue;
        }
        let outward = select(real(-1.0), real(1.0), upper);
        let crossing = slot_excess(place / 2u, place & 1u);
        change -= (outward * area) * crossing;
        if select(listed.walled.x, listed.walled.y, upper) {
            stiffness += area * wall_pressure(state, gas, outward * u).y;
            side_push -= outward * area * (head(crossing).y + lambda * head(state).y * u);
        }
    }

    var squeezed = -lambda * group.spread * u;
    var slipped: real = 0.0;
    var momentum: real = 0.0;
    var work: real = 0.0;
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        let piece = listed_piece(stage, entry);
        let wall = approach(listed_panel(piece.panel), gas);
        let closing = -(wall.normal.x * wall.relative.x + wall.normal.y * wall.relative.y);
        let wave = wall_pressure(state, gas, closing);
        let rise = wave.x - gas.p;
        set_piece_load(entry, Load(rise, gas.rho * wave.y));
        stiffness += abs(piece.area * wall.normal.x) * wave.y;
        squeezed += lambda * piece.area * (u - piece.speed);
        momentum -= lambda * piece.area * rise;
        work -= lambda * piece.area * rise * piece.speed;
        if piece.share != 0.0 {
            let held = panel_held(piece.panel);
            if stage == 0u {
                change -= piece.share * held.amount;
                slipped -= piece.share * held.volume;
            } else {
                change += piece.share * swapped(held.amount);
                slipped += piece.share * held.volume;
            }
        }
    }

    // In a narrow gap the full wall pressures would reverse the gas within one sweep.
    var relaxation: real = 1.0;
    if lambda * stiffness > group.old_volume {
        relaxation = group.old_volume / (lambda * stiffness);
    }
    change += squeezed * carried(state, gas);
    change += push((relaxation - 1.0) * side_push, 0.0);
    let unpushed = state + (1.0 / group.new_volume) * change;
    let weight = relaxation / group.new_volume;
    momentum *= weight;
    work *= weight;
    let share = affordable_share(unpushed, momentum, work);
    let pushed = unpushed + push(share * momentum, share * work);

    let settled = settle(state, pushed, (squeezed + slipped) / group.new_volume);
    for (var slot = group.cells.x; slot < group.cells.y; slot++) {
        set_slot_state(slot, settled);
    }
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        let load = piece_load(entry);
        let felt = share * relaxation;
        set_piece_load(entry, Load(gas.p + felt * load.pressure, felt * load.resistance));
    }
}
