// The sweep along one line of cells. Twin: `scheme/line.rs`.
//
// An invocation walks a run of cells and keeps the few that its stages need in registers. Each
// round reads one cell, and makes one profile, one face and one update further back.

// The cell whose profile is being made is in the middle. Only constant places are ever used.
var<private> cell_window: array<Cell, 7>;

fn cell_at(offset: i32) -> Cell {
    return cell_window[3 + offset];
}

fn slide_window(next: Cell) {
    cell_window[0] = cell_window[1];
    cell_window[1] = cell_window[2];
    cell_window[2] = cell_window[3];
    cell_window[3] = cell_window[4];
    if MARGIN > 2u {
        cell_window[4] = cell_window[5];
    }
    if MARGIN > 3u {
        cell_window[5] = cell_window[6];
    }
    cell_window[2u + MARGIN] = next;
}

fn grid_cell(axis: u32, line: u32, place: u32) -> vec2<u32> {
    return select(vec2(place, line), vec2(line, place), (axis == 1u));
}

fn is_wet(at: vec2<u32>) -> bool {
    return (stored_mark(slab_index(at.x, at.y)) & DRY) == 0u;
}

fn update_cell(axis: u32, at: vec2<u32>, here: Cell, shape: Profile, lower: Face, upper: Face) {
    let index = slab_index(at.x, at.y);
    let mark = stored_mark(index);
    var record = stored_extras(index);
    var updated = Update();
    if (mark & (DRY | LISTED)) == 0u {
        updated = update(here, shape, lower, upper);
        take_notes(true, at);
        record.state = turned_for(axis, updated.state);
    } else {
        record.state = stored_state(index * RECORD);
        if (mark & LISTED) != 0u {
            set_table_state(excess_at(mark >> 8u, 0u), excess(here, lower));
            set_table_state(excess_at(mark >> 8u, 1u), excess(here, upper));
        }
    }
    if axis == 0u {
        record.slope_x = updated.slope;
    } else {
        record.slope_y = updated.slope;
    }
    if dispatch.last != 0u && mark == 0u {
        record.peaks = finish_cell(at, record);
    }
    store_extras(index, record);
    if STAGED && axis == 0u {
        stage_result(index, record.state);
    } else {
        store_state(index * RECORD, record.state);
    }
}

fn excess_at(slot: u32, side: u32) -> u32 {
    return control.excess_at + (2u * slot + side) * 4u * UNITS;
}

// Reads the cell `number` of a run, counted from a margin before its first one.
fn read_cell(axis: u32, line: u32, first: u32, count: u32, number: u32) {
    let site = site_at(axis, line, i32(first + number) - i32(MARGIN));
    slide_window(cell(site));
    take_notes((number - MARGIN < count) & ((site.flags & DRY) == 0u), grid_cell(axis, line, first + number - MARGIN));
}

fn window_profile() -> Profile {
    return profile(cell_window[2], cell_window[3], cell_window[4]);
}

// Reads all that the run's first face depends on, and returns the profile below that face.
fn begin_line(axis: u32, line: u32, first: u32, count: u32) -> Profile {
    var shape: Profile;
    for (var number = 0u; number < 2u * MARGIN; number++) {
        if number + 1u == 2u * MARGIN {
            shape = window_profile();
        }
        read_cell(axis, line, first, count, number);
    }
    return shape;
}

// Updates `count` cells from `first` on, after `begin_line`.
fn sweep_line(axis: u32, line: u32, first: u32, count: u32, first_shape: Profile) {
    var shape = first_shape;
    var lower: Face;
    for (var round = 0u; ; round++) {
        let next_shape = window_profile();
        let upper = face(cell_window[2], shape, cell_window[3], next_shape);
        let on_side = first == 0u && select(RULE_LEFT, RULE_BOTTOM, (axis == 1u)) != RULE_PERIODIC;
        let at = grid_cell(axis, line, first + max(round, 1u) - 1u);
        take_notes((round > 0u || on_side) & is_wet(at), at);
        if round > 0u {
            update_cell(axis, at, cell_window[2], shape, lower, upper);
        }
        if round == count {
            break;
        }
        lower = upper;
        shape = next_shape;
        read_cell(axis, line, first, count, round + 2u * MARGIN);
    }
}
