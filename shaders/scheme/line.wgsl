// The sweep along one line of cells. Twin: `scheme/line.rs`.
//
// An invocation walks a run of cells and keeps the few that its stages need in registers. Each
// round reads one cell, and makes one reconstruction, one face and one update further back.

// The cell being reconstructed is in the middle. Only constant indices are ever used.
var<private> cell_window: array<Cell, 7>;
var<private> last_reconstruction: Reconstruction;
var<private> last_face: Face;

// The cell that the next round reads, if the kernel fetches it early.
var<private> next_state: State;
var<private> next_mark: u32;

// Part of `physics/stages.rs`: `at`.
fn cell_at(offset: i32) -> Cell {
    return cell_window[3 + offset];
}

// Part of `sweep_line`.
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

// Part of `sweep_line`.
fn grid_cell(axis: u32, line: u32, index: u32) -> vec2<u32> {
    return select(vec2(index, line), vec2(line, index), (axis == 1u));
}

// Part of `sweep_line`.
fn is_wet(at: vec2<u32>) -> bool {
    return (stored_mark(slab_index(at.x, at.y)) & DRY) == 0u;
}

// Part of `sweep_line`.
fn update_cell(axis: u32, at: vec2<u32>, here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) {
    let index = slab_index(at.x, at.y);
    let mark = stored_mark(index);
    var record = stored_extras(index);
    var updated = Update();
    if (mark & (DRY | CUT)) == 0u {
        updated = update(here, reconstruction, lower, upper);
        weigh(true, at);
        take_diagnostics(true, at);
        record.state = rotated(axis, updated.state);
    } else {
        record.state = stored_state(index * RECORD);
        if (mark & CUT) != 0u {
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
        record.accumulated = finish_cell(at, record);
    }
    store_extras(index, record);
    store_result(index, record.state);
}

// Part of `sweep_line`.
fn excess_at(slot: u32, side: u32) -> u32 {
    return control.at.excess + (2u * slot + side) * 4u * UNITS;
}

// Reads the cell `number` of a run, counted from a margin before its first one.
// Part of `sweep_line`.
fn read_cell(axis: u32, line: u32, first: u32, count: u32, number: u32) {
    let offset = i32(first + number) - i32(MARGIN);
    let site = site_at(axis, line, offset, true);
    slide_window(cell(site));
    // The branch also keeps a compiler from putting the load off until its use.
    if number + 1u < count + 2u * MARGIN {
        prefetch(axis, line, offset + 1);
    }
    take_diagnostics((number - MARGIN < count) & ((site.flags & DRY) == 0u), grid_cell(axis, line, first + number - MARGIN));
}

// Reads a run again if it had floors, to weigh them. That keeps the rare work out of the main loop.
// Part of `sweep_line`.
fn weigh_run(axis: u32, line: u32, first: u32, count: u32) {
    for (var number = select(count, 0u, ((repair_counts & 0xffffu) != 0u)); number < count; number++) {
        let at = grid_cell(axis, line, first + number);
        let index = slab_index(at.x, at.y);
        var record = stored_extras(index);
        record.state = stored_state(index * RECORD);
        _ = cell(site_of(axis, i32(first + number), record, stored_mark(index) & 255u));
        weigh(is_wet(at), at);
        diagnostics = Diagnostics();
    }
}

// Does the rounds that come before the run's first face.
// Part of `sweep_line`.
fn fill_window(axis: u32, line: u32, first: u32, count: u32) {
    prefetch(axis, line, i32(first) - i32(MARGIN));
    for (var round = 0u; round < 2u * MARGIN - 1u; round++) {
        read_cell(axis, line, first, count, round);
    }
    last_reconstruction = reconstruct(cell_window[2], cell_window[3], cell_window[4]);
}

// Updates `count` cells from `first` on. Unless the window `is_filled`, the same loop fills it, so
// that each stage is compiled once. A card's compiler may round two copies differently, and the
// results would then depend on where runs begin.
fn sweep_line(axis: u32, line: u32, first: u32, count: u32, is_filled: bool) {
    if !is_filled {
        prefetch(axis, line, i32(first) - i32(MARGIN));
    }
    for (var round = select(0u, 2u * MARGIN - 1u, is_filled); round < count + 2u * MARGIN; round++) {
        read_cell(axis, line, first, count, round);
        if !is_filled && round + 2u < 2u * MARGIN {
            continue;
        }
        let next = reconstruct(cell_window[2], cell_window[3], cell_window[4]);
        if is_filled || round + 1u >= 2u * MARGIN {
            let upper = face(cell_window[2], last_reconstruction, cell_window[3], next);
            let updates = round >= 2u * MARGIN;
            let on_side = first == 0u && select(RULE_LEFT, RULE_BOTTOM, (axis == 1u)) != RULE_PERIODIC;
            let at = grid_cell(axis, line, first + max(round, 2u * MARGIN) - 2u * MARGIN);
            take_diagnostics((updates || on_side) & is_wet(at), at);
            if updates {
                update_cell(axis, at, cell_window[2], last_reconstruction, last_face, upper);
            }
            last_face = upper;
        }
        last_reconstruction = next;
    }
    weigh_run(axis, line, first, count);
}
