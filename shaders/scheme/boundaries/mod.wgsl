// Cells as a sweep sees them, ghost cells included. Twin: `scheme/boundaries/mod.rs`.
//
// The generated `open_ghost` and `open_memory` call the functions of the case's open rules.

// What the generated `timed_data` returns: a condition's formulas at one point and time.
struct TimedData {
    values: State,
    has_values: bool,
    numbers: real4,
    must_be_positive: vec4<bool>,
}

// The rule of a face, and above `RULE_BITS` its index among the open faces.
// Part of `backend/gpu/boundaries.rs`: `face_words`.
fn boundary_word(axis: u32, upper: bool, line: u32) -> u32 {
    let sides = vec4(RULE_LEFT, RULE_RIGHT, RULE_BOTTOM, RULE_TOP);
    let ends = select(sides.xy, sides.zw, (axis == 1u));
    // Most cases have one rule on each side, and then no word need be read.
    if ends.x != RULE_BY_FACE && ends.y != RULE_BY_FACE {
        return select(ends.x, ends.y, upper);
    }
    let faces = select(ROWS, COLUMNS, (axis == 1u));
    return boundary_words[2u * ROWS * axis + select(0u, faces, upper) + line];
}

// Part of `scheme/boundaries/rule.rs`: `source`.
fn ghost_source(rule: u32, upper: bool, layer: u32, count: u32) -> u32 {
    var inward = select(0u, min(layer, count - 1u), (rule == RULE_WALL));
    if rule == RULE_PERIODIC {
        inward = count - 1u - layer % count;
    }
    return select(inward, count - 1u - inward, upper);
}

// Where an open face's numbers (`entry` 0) and given states lie in the table. Part of `face_data`.
fn face_data_at(open: u32, entry: u32) -> u32 {
    return GHOSTS_AT + (open * (1u + MARGIN) + entry) * 4u * UNITS;
}

// `inside` is as the sweep sees it.
fn boundaries_ghost(axis: u32, upper: bool, open: u32, layer: u32, inside: State) -> Ghost {
    var memory = real2();
    if ANY_MEMORY {
        memory = real2(table[MEMORY_AT + 2u * open], table[MEMORY_AT + 2u * open + 1u]);
    }
    let given = rotated(axis, table_state(face_data_at(open, 1u + layer)));
    let outward = select(real(-1.0), real(1.0), upper);
    return Ghost(inside, given, table_vector(face_data_at(open, 0u)), memory, outward, real(layer) + 0.5);
}

// A stored cell, `index` cells along its line, as a sweep along `axis` sees it.
// Part of `backend/problem.rs`: `site`.
fn site_of(axis: u32, index: i32, record: CellRecord, flags: u32) -> Site {
    var site = Site(rotated(axis, record.state), record.slope_x, record.fixed, flags, 0.0);
    site.position = LOWER_X + (real(index) + 0.5) * SPACING_X;
    if axis == 1u {
        site.slope = record.slope_y;
        site.position = LOWER_Y + (real(index) + 0.5) * SPACING_Y;
        if AXIAL {
            let reflected = (flags & MIRRORED) != 0u;
            let image = select(2 * i32(ROWS) - 1 - index, -1 - index, (index < 0));
            let source = clamp(select(index, image, reflected), 0, i32(ROWS) - 1);
            let half = select(real(0.5), real(-0.5), reflected) / (LOWER_RING + real(source) + 0.5);
            // A device's division may be inexact, and the face on the axis must have no area.
            let exact = select(half, sign(half), (LOWER_RING == 0.0 && source == 0));
            site.fixed = Fixed(1.0 - exact, 1.0 + exact, 1.0);
        }
    }
    return site;
}

// The cell `index` along the line `line`, both counted over the whole grid. `in_run` says that it
// is the next cell of the invocation's run, which may have been fetched already.
// Part of `backend/host/scalar.rs`: `site`.
fn site_at(axis: u32, line: u32, offset: i32, in_run: bool) -> Site {
    let count = select(COLUMNS, ROWS, (axis == 1u));
    let outside = u32(offset) >= count;
    let upper = offset >= 0;
    let layer = u32(select(-1 - offset, offset - i32(count), upper));
    var word = RULE_PERIODIC;
    var source = u32(offset);
    if outside {
        word = boundary_word(axis, upper, line);
        // Halo rows hold the far end of a periodic column.
        if axis == 0u || HALO == 0u || word != RULE_PERIODIC {
            source = ghost_source(word & RULE_BY_FACE, upper, layer, count);
        }
    }
    let index = select(slab_index(source, line), slab_index(line, source), (axis == 1u));
    var record = stored_extras(index);
    var flags: u32;
    if in_run && is_prefetched(axis) && !outside {
        record.state = next_state;
        flags = next_mark & 255u;
    } else {
        record.state = stored_state(index * RECORD);
        flags = stored_mark(index) & 255u;
    }
    let rule = word & RULE_BY_FACE;
    flags |= select(GHOST, 0u, (rule == RULE_PERIODIC)) | select(0u, MIRRORED, (rule == RULE_WALL));
    var site = site_of(axis, offset, record, flags);
    if ANY_OPEN && rule > RULE_PERIODIC {
        site.state = open_ghost(rule, boundaries_ghost(axis, upper, word >> RULE_BITS, layer, site.state));
    }
    if ANY_WALL && rule == RULE_WALL {
        site.state = mirrored(site.state);
        site.slope = -1.0 * mirrored(site.slope);
        if FIXED_DATA {
            site.fixed = Fixed(site.fixed.upper, site.fixed.lower, site.fixed.centre);
        }
    }
    return site;
}
