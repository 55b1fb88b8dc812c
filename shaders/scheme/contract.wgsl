// The contract between a scheme and the sweep. Twin: `physics/stages.rs`.
//
// The generated header gives `real`, `real2`, `real4`, `EPSILON`, `DOUBLE`, `DIMENSIONS`,
// `COMPONENTS`, the flags and the scheme's own constants. A scheme defines the structs `Cell`,
// `Reconstruction` and `Face` as it likes, and these functions:
//
//   fn cell(site: Site) -> Cell
//   fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction   (further: `cell_at`)
//   fn face(a: Cell, left: Reconstruction, b: Cell, right: Reconstruction) -> Face
//   fn update(here: Cell, own: Reconstruction, lower: Face, upper: Face) -> Update
//   fn signals(site: Site) -> real4
//   fn conserved(values: State, fixed: Fixed) -> State                (twin of `Model::conserved`)
//
// For each optional part that its Rust side declares, it also defines that part's functions:
//
//   `step_limit`   rate
//   `outlet`       outlet_ghost; with an atmosphere also hydrostatic, with_added_velocity, fluid
//   `walls`        excess, fluid, wall_pressure, source, floored, add_sources, expanded; and
//                  tangent_at, admits, interface_between, or else `physics/first_order_walls.wgsl`;
//                  and the constant `MASS_UNIT` of `physics/units.rs`, which may be 1
//   `implicit`     those of `physics/implicit.wgsl`
//
// The kernel does not compile if one is missing, or if a scheme defines `rate`, `excess` or `fluid`
// without declaring its part.

struct Fixed {
    lower: real,
    upper: real,
    centre: real,
}

struct Site {
    state: State,
    slope: State,
    fixed: Fixed,
    flags: u32,
    position: real,
}

struct Sweep {
    axis: u32,
    h: real,
    dt: real,
    lambda: real,
    time: real,
    fresh: bool,
    scale: State,
    signals: real4,
}

struct Diagnostics {
    floor: bool,
    added: vec2<f32>,
    tension: f32,
    fallback: bool,
    fault: u32,
}

struct Update {
    state: State,
    slope: State,
}

struct Ghost {
    inside: State,
    given: State,
    numbers: real4,
    memory: real2,
    outward: real,
    distance: real,
}

struct Fluid {
    rho: real,
    velocity: real2,
    p: real,
    c: real,
    spare_energy: real,
}

struct Expansion {
    in_range: bool,
    state: State,
    pressure: real,
}

var<private> sweep: Sweep;
var<private> diagnostics: Diagnostics;

fn add_floor(mass: real, energy: real) {
    diagnostics.floor = true;
    diagnostics.added += vec2(f32(mass), f32(energy));
}
