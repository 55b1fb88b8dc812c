// The flow along a thin wall, in the slivers between its stairs and its true place.
// Twin: `scheme/ribbons.rs`.
//
// The kernel provides `fn held_gas(panel: u32) -> HeldGas`. That is written in an earlier dispatch
// than any that reads it, so a stair may read that of another group.

struct Stair {
    panel: u32,
    partners: vec2<u32>,
    // The area vector of the first ribbon, and then of the second.
    areas: real4,
}

struct HeldGas {
    carried: State,
    impedance: real,
}

struct Outflow {
    amount: State,
    volume: real,
}

// Part of `geometry/packed.rs`: `packed`.
fn stair_list(stage: u32) -> u32 {
    return sweep_list(DIMENSIONS, stage);
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_stair(stage: u32, entry: u32) -> Stair {
    let at = list_entry(stair_list(stage), entry, 4u, 4u);
    let areas = real4(cut_reals[at.y], cut_reals[at.y + 1u], cut_reals[at.y + 2u], cut_reals[at.y + 3u]);
    return Stair(cut_words[at.x + 1u], vec2(cut_words[at.x + 2u], cut_words[at.x + 3u]), areas);
}

// The first stair whose slot is not below this one, by bisection. Part of `stairs_in`.
fn first_stair_from(stage: u32, slot: u32) -> u32 {
    var low = 0u;
    var high = cut_words[3u * stair_list(stage)];
    while low < high {
        let middle = (low + high) / 2u;
        if cut_words[list_entry(stair_list(stage), middle, 4u, 4u).x] < slot {
            low = middle + 1u;
        } else {
            high = middle;
        }
    }
    return low;
}

// Both are a first index and an end.
fn stairs_in(stage: u32, slots: vec2<u32>) -> vec2<u32> {
    return vec2(first_stair_from(stage, slots.x), first_stair_from(stage, slots.y));
}

fn ribbon_outflow(stage: u32, stairs: vec2<u32>) -> Outflow {
    var outflow = Outflow();
    for (var index = 2u * stairs.x; index < 2u * stairs.y; index++) {
        let stair = cut_stair(stage, index / 2u);
        let second = (index & 1u) == 1u;
        let area = select(stair.areas.xy, stair.areas.zw, second);
        let size = sqrt(area.x * area.x + area.y * area.y);
        if size == 0.0 {
            continue;
        }
        let own = held_gas(stair.panel);
        let other = held_gas(select(stair.partners.x, stair.partners.y, second));
        let u1 = head(own.carried).yz / head(own.carried).x;
        let u2 = head(other.carried).yz / head(other.carried).x;
        let flow = 0.5 * sweep.dt * (area.x * (u1.x + u2.x) + area.y * (u1.y + u2.y));
        if flow > 0.0 {
            outflow.amount += flow * own.carried;
        } else {
            outflow.amount += flow * other.carried;
        }
        outflow.volume += flow;

        let closing = (area.x * (u1.x - u2.x) + area.y * (u1.y - u2.y)) / size;
        let rise = closing / (1.0 / own.impedance + 1.0 / other.impedance);
        outflow.amount += rise * joined(real4(0.0, sweep.dt * area, flow), real4());
    }
    return Outflow(rotated(sweep.axis, outflow.amount), outflow.volume);
}
