// Cells as a sweep sees them, ghost cells included. Twin: `scheme/edges.rs`.
//
// A boundary face's word holds its rule in three bits and the place of its entry above them.

fn boundary_word(axis: u32, upper: bool, line: u32) -> u32 {
    let sides = vec4(RULE_LEFT, RULE_RIGHT, RULE_BOTTOM, RULE_TOP);
    let ends = select(sides.xy, sides.zw, (axis == 1u));
    // Most cases have one rule on each side, and then no word need be read.
    if ends.x != RULE_BY_FACE && ends.y != RULE_BY_FACE {
        return select(ends.x, ends.y, upper);
    }
    let faces = select(ROWS, COLUMNS, (axis == 1u));
    return edge_words[2u * ROWS * axis + select(0u, faces, upper) + line];
}

fn ghost_source(rule: u32, upper: bool, layer: u32, count: u32) -> u32 {
    var inward = select(0u, min(layer, count - 1u), (rule == RULE_WALL));
    if rule == RULE_PERIODIC {
        inward = count - 1u - layer % count;
    }
    return select(inward, count - 1u - inward, upper);
}

fn ghost_at(entry: u32, layer: u32) -> u32 {
    return GHOSTS_AT + (entry * MARGIN + layer) * 4u * UNITS;
}

// A stored cell, `place` cells along its line, as a sweep along `axis` sees it.
fn site_of(axis: u32, place: i32, record: CellRecord, flags: u32) -> Site {
    var site = Site(turned_for(axis, record.state), record.slope_x, record.fixed, flags, 0.0);
    site.position = LOWER_X + (real(place) + 0.5) * SPACING_X;
    if axis == 1u {
        site.slope = record.slope_y;
        site.position = LOWER_Y + (real(place) + 0.5) * SPACING_Y;
        if AXIAL {
            let reflected = (flags & MIRRORED) != 0u;
            let image = select(2 * i32(ROWS) - 1 - place, -1 - place, (place < 0));
            let source = clamp(select(place, image, reflected), 0, i32(ROWS) - 1);
            let half = select(real(0.5), real(-0.5), reflected) / (LOWER_RING + real(source) + 0.5);
            // A device's division may be inexact, and the face on the axis must have no area.
            let exact = select(half, sign(half), (LOWER_RING == 0.0 && source == 0));
            site.fixed = Fixed(1.0 - exact, 1.0 + exact, 1.0);
        }
    }
    return site;
}

// The cell `place` along the line `line`, both counted over the whole grid.
fn site_at(axis: u32, line: u32, place: i32) -> Site {
    let count = select(COLUMNS, ROWS, (axis == 1u));
    let outside = u32(place) >= count;
    let upper = place >= 0;
    let layer = u32(select(-1 - place, place - i32(count), upper));
    var word = RULE_PERIODIC;
    var source = u32(place);
    if outside {
        word = boundary_word(axis, upper, line);
        // Halo rows hold the far end of a periodic column.
        if axis == 0u || HALO == 0u || word != RULE_PERIODIC {
            source = ghost_source(word & 7u, upper, layer, count);
        }
    }
    let index = select(slab_index(source, line), slab_index(line, source), (axis == 1u));
    var record = stored_extras(index);
    if STAGED && axis == 0u && !outside {
        record.state = staged_state(index);
    } else {
        record.state = stored_state(index * RECORD);
    }
    let rule = word & 7u;
    if ANY_GIVEN && rule == RULE_GIVEN {
        record.state = table_state(ghost_at(word >> 3u, layer));
    }
    if ANY_PRESSURE && rule == RULE_PRESSURE {
        record.state = with_pressure(record.state, table[ghost_at(word >> 3u, layer)]);
    }
    var flags = stored_mark(index) & 255u;
    flags |= select(GHOST, 0u, (rule == RULE_PERIODIC)) | select(0u, MIRRORED, (rule == RULE_WALL));
    var site = site_of(axis, place, record, flags);
    if ANY_WALL && rule == RULE_WALL {
        site.state = mirrored(site.state);
        site.slope = -1.0 * mirrored(site.slope);
        if FIXED_DATA {
            site.fixed = Fixed(site.fixed.upper, site.fixed.lower, site.fixed.centre);
        }
    }
    return site;
}
