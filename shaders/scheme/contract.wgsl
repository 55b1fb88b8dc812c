// The contract between a scheme and the sweep. Twin: `physics/stages.rs`.
//
// The generated header gives `real`, `real2`, `real4`, `EPSILON`, `DOUBLE`, `DIMENSIONS`,
// `COMPONENTS` and the scheme's own constants. A scheme defines the structs `Cell`, `Profile` and
// `Face` as it likes, and these functions:
//
//   fn cell(site: Site) -> Cell
//   fn profile(before: Cell, here: Cell, after: Cell) -> Profile   (further out: `cell_at(offset)`)
//   fn face(a: Cell, profile_a: Profile, b: Cell, profile_b: Profile) -> Face
//   fn update(here: Cell, shape: Profile, lower: Face, upper: Face) -> Update
//   fn signals(site: Site) -> real4
//   fn conserved(values: State, fixed: Fixed) -> State             (twin of `Model::conserved`)
//
// and, only where the Rust side overrides the default, `rate`, `with_pressure`, `excess` and the
// functions of `Walls`; `scheme/defaults.wgsl` supplies those that a scheme leaves out.

const DRY: u32 = 1u;
const LISTED: u32 = 2u;
const CLOSED: u32 = 4u;
const GHOST: u32 = 8u;
const MIRRORED: u32 = 16u;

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

struct Notes {
    floor: bool,
    fallback: bool,
    fault: u32,
}

struct Update {
    state: State,
    slope: State,
}

struct Fluid {
    rho: real,
    velocity: real2,
    p: real,
    c: real,
    spare_energy: real,
}

var<private> sweep: Sweep;
var<private> notes: Notes;
