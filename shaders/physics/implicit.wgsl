// The optional last stage of a step on a 1-D grid. Twin: `physics/implicit.rs`.
//
// A scheme that has this stage defines:
//
//   fn implicit_row(before: Site, here: Site, after: Site) -> Row
//   fn corrected(before: Site, here: Site, after: Site, unknowns: vec3<real>) -> State

struct Row {
    lower: real,
    upper: real,
    right: real,
}
