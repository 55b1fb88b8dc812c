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

struct Joint {
    panel: u32,
    weight: real,
}

struct Stencil {
    samples: vec2<u32>,
    ghosts: vec2<u32>,
    inverse: vec3<real>,
    // The two `corners`.
    low: real2,
    high: real2,
    area_change: real,
    sealed: bool,
}

struct Sample {
    index: vec2<u32>,
    offset: real2,
    inner: bool,
}

struct CellOffsets {
    centre: real2,
    centroid: real2,
    faces: real2,
    neighbours: vec2<u32>,
}

// The lists of one sweep, in order. Those from the stencils on are empty with first-order walls.
const GROUP_LIST = 0u;
const CELL_LIST = 1u;
const PIECE_LIST = 2u;
const STENCIL_LIST = 3u;
const SAMPLE_LIST = 4u;
const CELL_OFFSET_LIST = 5u;
const PIECE_OFFSET_LIST = 6u;

// The number of one of those among all lists, which begin with the panels and their joints.
// Part of `geometry/packed.rs`: `packed`.
fn sweep_list(stage: u32, list: u32) -> u32 {
    return 2u + (PIECE_OFFSET_LIST + 1u) * stage + list;
}

// Where the words and the reals of an entry begin, given how many of each the list's entries have.
// Part of `geometry/packed.rs`: `packed`.
fn list_entry(list: u32, entry: u32, words: u32, reals: u32) -> vec2<u32> {
    return vec2(cut_words[3u * list + 1u] + entry * words, cut_words[3u * list + 2u] + entry * reals);
}

// Part of `geometry/packed.rs`: `packed`.
fn group_count(stage: u32) -> u32 {
    return cut_words[3u * sweep_list(stage, GROUP_LIST)];
}

// Part of `geometry/packed.rs`: `packed`.
fn slot_count(stage: u32) -> u32 {
    return cut_words[3u * sweep_list(stage, CELL_LIST)];
}

// Part of `geometry/packed.rs`: `packed`.
fn piece_count(stage: u32) -> u32 {
    return cut_words[3u * sweep_list(stage, PIECE_LIST)];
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
    let at = list_entry(sweep_list(stage, GROUP_LIST), entry, 5u, 3u);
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
    let at = list_entry(sweep_list(stage, CELL_LIST), slot, 3u, 4u);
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
    let at = list_entry(sweep_list(stage, PIECE_LIST), entry, 1u, 3u);
    return Piece(cut_words[at.x], cut_reals[at.y], cut_reals[at.y + 1u], cut_reals[at.y + 2u]);
}

// Part of `geometry/packed.rs`: `packed`.
fn sample_count(stage: u32) -> u32 {
    return cut_words[3u * sweep_list(stage, SAMPLE_LIST)];
}

// Part of `geometry/packed.rs`: `packed`.
fn word_pair(at: u32) -> vec2<u32> {
    return vec2(cut_words[at], cut_words[at + 1u]);
}

// Part of `geometry/packed.rs`: `packed`.
fn real_pair(at: u32) -> real2 {
    return real2(cut_reals[at], cut_reals[at + 1u]);
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_joint(panel: u32, end: u32) -> Joint {
    let at = list_entry(1u, panel, 2u, 2u);
    return Joint(cut_words[at.x + end], cut_reals[at.y + end]);
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_stencil(stage: u32, entry: u32) -> Stencil {
    let at = list_entry(sweep_list(stage, STENCIL_LIST), entry, 5u, 8u);
    let inverse = vec3(real_pair(at.y), cut_reals[at.y + 2u]);
    return Stencil(word_pair(at.x), word_pair(at.x + 2u), inverse, real_pair(at.y + 3u), real_pair(at.y + 5u), cut_reals[at.y + 7u], cut_words[at.x + 4u] != 0u);
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_ghosts(stage: u32, entry: u32) -> vec2<u32> {
    if SECOND_ORDER {
        return cut_stencil(stage, entry).ghosts;
    }
    return vec2(0u);
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_sample(stage: u32, entry: u32) -> Sample {
    let at = list_entry(sweep_list(stage, SAMPLE_LIST), entry, 2u, 2u);
    let words = word_pair(at.x);
    return Sample(vec2(words.x, words.y >> 1u), real_pair(at.y), (words.y & 1u) != 0u);
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_offsets(stage: u32, slot: u32) -> CellOffsets {
    let at = list_entry(sweep_list(stage, CELL_OFFSET_LIST), slot, 2u, 6u);
    return CellOffsets(real_pair(at.y), real_pair(at.y + 2u), real_pair(at.y + 4u), word_pair(at.x));
}

// Part of `geometry/packed.rs`: `packed`.
fn cut_piece_offset(stage: u32, entry: u32) -> real2 {
    return real_pair(list_entry(sweep_list(stage, PIECE_OFFSET_LIST), entry, 0u, 2u).y);
}

// Device only: with `slot_among`, it chains the ranges of a group's members and of its ghosts.
fn slots_in(members: vec2<u32>, ghosts: vec2<u32>) -> u32 {
    return (members.y - members.x) + (ghosts.y - ghosts.x);
}

// Device only: see `slots_in`.
fn slot_among(members: vec2<u32>, ghosts: vec2<u32>, k: u32) -> u32 {
    return select(ghosts.x + (members.x + k - members.y), members.x + k, (members.x + k < members.y));
}
