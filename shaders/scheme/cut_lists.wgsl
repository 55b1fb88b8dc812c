// Reads the cut-cell lists of a step. Twins: `geometry/lists.rs` and `geometry/packed.rs`.
//
// The kernel declares `cut_words: array<u32>` and `cut_reals: array<real>`. `stage` is the
// sweep's index in the step.

struct Panel {
    normal: real2,
    velocity: real2,
    // Beyond every slot if there is no slip transfer.
    owner: u32,
    area: real,
}

struct Group {
    // Each is a first index and an end.
    cells: vec2<u32>,
    pieces: vec2<u32>,
    old_volume: real,
    new_volume: real,
    area_change: real,
    // Zero, or the kind of pocket.
    pocket: u32,
}

struct CutCell {
    index: vec2<u32>,
    old_volume: real,
    new_volume: real,
    areas: real2,
    walled: vec2<bool>,
    closed: bool,
    dries: bool,
}

struct Piece {
    panel: u32,
    area: real,
    speed: real,
    fraction: real,
}

// Where the words and the reals of an entry begin, given how many of each the list's entries have.
// Part of `geometry/packed.rs`: `packed`.
fn list_entry(list: u32, entry: u32, words: u32, reals: u32) -> vec2<u32> {
    return vec2(cut_words[3u * list + 1u] + entry * words, cut_words[3u * list + 2u] + entry * reals);
}

// Part of `geometry/packed.rs`: `packed`.
fn group_count(stage: u32) -> u32 {
    return cut_words[3u * (3u * stage + 1u)];
}

// Part of `geometry/packed.rs`: `packed`.
fn slot_count(stage: u32) -> u32 {
    return cut_words[3u * (3u * stage + 2u)];
}

// Part of `geometry/packed.rs`: `packed`.
fn piece_count(stage: u32) -> u32 {
    return cut_words[3u * (3u * stage + 3u)];
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_panel(entry: u32) -> Panel {
    let at = list_entry(0u, entry, 1u, 5u);
    let normal = real2(cut_reals[at.y], cut_reals[at.y + 1u]);
    let velocity = real2(cut_reals[at.y + 2u], cut_reals[at.y + 3u]);
    return Panel(normal, velocity, cut_words[at.x], cut_reals[at.y + 4u]);
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_group(stage: u32, entry: u32) -> Group {
    let at = list_entry(3u * stage + 1u, entry, 5u, 3u);
    return Group(
        vec2(cut_words[at.x], cut_words[at.x + 1u]),
        vec2(cut_words[at.x + 2u], cut_words[at.x + 3u]),
        cut_reals[at.y],
        cut_reals[at.y + 1u],
        cut_reals[at.y + 2u],
        cut_words[at.x + 4u],
    );
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_cell(stage: u32, slot: u32) -> CutCell {
    let at = list_entry(3u * stage + 2u, slot, 3u, 4u);
    let bits = cut_words[at.x + 2u];
    return CutCell(
        vec2(cut_words[at.x], cut_words[at.x + 1u]),
        cut_reals[at.y],
        cut_reals[at.y + 1u],
        real2(cut_reals[at.y + 2u], cut_reals[at.y + 3u]),
        vec2((bits & 1u) != 0u, (bits & 2u) != 0u),
        (bits & 4u) != 0u,
        (bits & 8u) != 0u,
    );
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_piece(stage: u32, entry: u32) -> Piece {
    let at = list_entry(3u * stage + 3u, entry, 1u, 3u);
    return Piece(cut_words[at.x], cut_reals[at.y], cut_reals[at.y + 1u], cut_reals[at.y + 2u]);
}
