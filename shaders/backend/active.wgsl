// Finds the cells that a sweep may pass over, because the gas in and round them is uniform.
//
// The grid is divided into blocks, whatever the tiling and the slabs. A block is active in a step
// if any sweep of that step sees two different states, a body or a repair in it or a margin from
// it. A tile or a run is passed over if no block that it reads has been active in this step or the
// two before. By then sweeps in every direction have left the same states in both buffers.
//
// A block may become active while another workgroup asks about it. Either answer gives the same
// cells, since a sweep reads only what the one before it wrote.

fn block_of(at: vec2<u32>) -> u32 {
    return at.y / BLOCK * ((COLUMNS + BLOCK - 1u) / BLOCK) + at.x / BLOCK;
}

fn steps_since_active(at: vec2<u32>) -> u32 {
    return control.earlier_steps + control.taken - atomicLoad(&control.last_active[block_of(at)]);
}

// Whatever changes a cell or a ghost outside the sweeps must call this.
fn activate(at: vec2<u32>) {
    if SKIPS {
        atomicStore(&control.last_active[block_of(at)], control.earlier_steps + control.taken);
    }
}

fn may_change(axis: u32, tile: Tile) -> bool {
    if !SKIPS {
        return true;
    }
    let margin = select(vec2(MARGIN, 0u), vec2(0u, MARGIN), (axis == 1u));
    let grid = vec2(COLUMNS, ROWS);
    let lower = max(tile.lower, margin) - margin;
    let upper = min(tile.upper + margin, grid);
    // No record is kept of what comes from other ranks or through a periodic side.
    let is_outermost = any((tile.lower < margin) | (tile.upper + margin > grid));
    let is_periodic = select(RULE_LEFT, RULE_BOTTOM, (axis == 1u)) == RULE_PERIODIC;
    if lower.y < OWN_FIRST_ROW || upper.y > OWN_END_ROW || (is_outermost && is_periodic) {
        return true;
    }
    for (var y = lower.y - lower.y % BLOCK; y < upper.y; y += BLOCK) {
        for (var x = lower.x - lower.x % BLOCK; x < upper.x; x += BLOCK) {
            if steps_since_active(vec2(x, y)) <= control.quiet_steps {
                return true;
            }
        }
    }
    return false;
}

// Whether a sweep of any length would leave the cells from `first` up to `end` as they are.
fn is_uniform(axis: u32, line: u32, first: u32, end: u32) -> bool {
    let at = grid_cell(axis, line, first);
    let stored = stored_state(slab_index(at.x, at.y) * RECORD);
    let state = rotated(axis, stored);
    if AXIAL && axis == 1u && head(state).y != 0.0 {
        return false;
    }
    for (var offset = i32(first) - i32(MARGIN); offset < i32(end + MARGIN); offset++) {
        let site = site_at(axis, line, offset, false);
        let differs = any((head(site.state) != head(state)) | (tail(site.state) != tail(state)));
        if differs || (site.flags & ~(GHOST | MIRRORED)) != 0u {
            return false;
        }
    }
    for (var index = select(end, first, (ACCUMULATED > 0u)); index < end; index++) {
        let member = grid_cell(axis, line, index);
        let values = stored_extras(slab_index(member.x, member.y)).accumulated;
        // So long a step that rounding cannot hide what it would add.
        if any(accumulated_over(values, stored, table[DT_AT] / EPSILON) != values) {
            return false;
        }
    }
    return true;
}

// Activates the blocks of a run: all of them, or those in which it is not uniform.
fn activate_blocks(axis: u32, run: Run, every: bool) {
    if !SKIPS {
        return;
    }
    for (var first = run.first; first < run.first + run.count; first += BLOCK - first % BLOCK) {
        let at = grid_cell(axis, run.line, first);
        let end = min(first + BLOCK - first % BLOCK, run.first + run.count);
        if steps_since_active(at) > 0u && (every || !is_uniform(axis, run.line, first, end)) {
            activate(at);
        }
    }
}
