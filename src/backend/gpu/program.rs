//! Specialises the shaders for one problem: its kernels' text and the tables that they index.

use super::control::{DT_AT, GHOSTS_AT, MOST_STEPS, SCALE_AT, SIGNALS_AT, SPAN_AT, TIME_AT};
use super::implicit;
use super::source::Source;
use crate::backend::{Layout, Problem};
use crate::error::Result;
use crate::grid::{Axis, Symmetry};
use crate::physics::Shaders;
use crate::scheme::{Condition, Edges, NOT_FINITE, Rule};

/// The invocations in a workgroup.
pub(super) const WORKGROUP: usize = 64;

/// The workgroup memory that WebGPU promises.
const WORKGROUP_BYTES: usize = 16384;

/// Stands for the rule of a side whose faces must be looked up.
const RULE_BY_FACE: u32 = 7;

/// How a sweep is shared among invocations. No choice here changes a result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiling {
    /// Whether the sweep in x goes through workgroup memory.
    pub staged: bool,
    /// The cells that one invocation walks in each direction.
    pub run: [usize; 2],
}

pub(crate) struct Program {
    source: Source,
    /// The same without workgroup memory, which would leave room for fewer invocations of `sweep_y`.
    unstaged: Option<Source>,
    /// The entry points that the problem uses.
    kernels: Vec<&'static str>,
    pub(super) tiling: Tiling,
    /// The boundary faces' rules, the timed faces and the probes' cells.
    pub(super) edge_words: Vec<u32>,
    /// The invocations of the kernel `prepare`.
    pub(super) preparations: usize,
    /// Where the probes' samples begin and end in the table.
    pub(super) samples: std::ops::Range<usize>,
}

impl Layout {
    /// The vectors of four numbers that a state takes on a device.
    pub(super) fn units(&self) -> usize {
        self.components.div_ceil(4)
    }

    /// The vectors that a whole record takes.
    pub(super) fn record_units(&self) -> usize {
        (1 + self.slopes) * self.units() + usize::from(self.peaks) + usize::from(self.fixed)
    }
}

impl Tiling {
    pub fn new(problem: &Problem, software: bool) -> Self {
        // A CPU has caches and few threads, so long runs that repeat little work suit it.
        if software {
            return Self { staged: false, run: [48, 48] };
        }
        // A GPU needs some 30,000 invocations to hide its latency, even at the price of short runs.
        let run = (problem.grid.cell_count() >> 15).clamp(5, 32);
        if problem.scheme.implicit().is_some() {
            // Its kernels read neighbours without staging them.
            return Self { staged: false, run: [1, 1] };
        }
        let state = 4 * problem.layout.units() * problem.precision.bytes();
        let fits = (WORKGROUP_BYTES / state - 2 * problem.scheme.margin()) / WORKGROUP;
        // An odd run spreads the invocations over the banks of workgroup memory.
        let staged_run = (run.min(fits).min(11) - 1) | 1;
        Self { staged: true, run: [staged_run, run] }
    }
}

/// The case's formulas for the ghost cells that depend on the time, as one WGSL function.
fn boundary_values(edges: &Edges) -> String {
    let (mut functions, mut choices) = (String::new(), String::new());
    for (place, condition) in edges.conditions.iter().enumerate().filter(|c| c.1.is_timed()) {
        let formulas = match condition {
            Condition::Inflow(values) => values.as_slice(),
            Condition::Pressure(p) => std::slice::from_ref(p),
            _ => &[],
        };
        let mut values = vec!["0.0".to_owned(); 8];
        for (k, formula) in formulas.iter().enumerate() {
            let name = format!("boundary_{place}_{k}");
            functions += &formula.clone().with_arity(3).to_wgsl(&name);
            values[k] = format!("{name}(x, y, t)");
        }
        let (head, tail) = (values[..4].join(", "), values[4..].join(", "));
        choices += &format!(
            "    if condition == {place}u {{ return joined(real4({head}), real4({tail})); }}\n"
        );
    }
    let opening = "fn boundary_values(condition: u32, x: real, y: real, t: real) -> State";
    format!("{functions}{opening} {{\n{choices}    return State();\n}}\n")
}

/// The four words of each boundary face whose ghost cells depend on the time.
fn timed_faces(edges: &Edges) -> Vec<[u32; 4]> {
    let timed: Vec<_> = edges.conditions.iter().map(Condition::is_timed).collect();
    let faces = edges.entries.iter().enumerate().filter(|(_, entry)| timed[entry.condition]);
    faces
        .map(|(place, entry)| {
            let outlet = matches!(edges.conditions[entry.condition], Condition::Pressure(_));
            let code = entry.axis as usize
                | entry.end << 1
                | usize::from(outlet) << 2
                | entry.condition << 3;
            [place, entry.cell[0], entry.cell[1], code].map(|word| word as u32)
        })
        .collect()
}

fn describe_sides(edges: &Edges, shaders: &mut Shaders) {
    let names = ["RULE_LEFT", "RULE_RIGHT", "RULE_BOTTOM", "RULE_TOP"];
    for (name, faces) in names.into_iter().zip(edges.faces.as_flattened()) {
        let first = faces.first().map_or(Rule::Outflow, |face| face.0);
        let plain = !matches!(first, Rule::Given | Rule::Pressure)
            && faces.iter().all(|face| face.0 == first);
        shaders.counts.push((name, if plain { first as u32 } else { RULE_BY_FACE }));
    }
    let any = |rule| edges.faces.iter().flatten().flatten().any(|face| face.0 == rule);
    shaders.switches.extend([
        ("ANY_WALL", any(Rule::Wall)),
        ("ANY_GIVEN", any(Rule::Given)),
        ("ANY_PRESSURE", any(Rule::Pressure)),
    ]);
    shaders.counts.extend([
        ("RULE_WALL", Rule::Wall as u32),
        ("RULE_PERIODIC", Rule::Periodic as u32),
        ("RULE_GIVEN", Rule::Given as u32),
        ("RULE_PRESSURE", Rule::Pressure as u32),
        ("RULE_BY_FACE", RULE_BY_FACE),
    ]);
    shaders.functions.push(boundary_values(edges));
}

impl Program {
    /// `halo` is the count of halo rows at each end of a slab.
    pub fn new(problem: &Problem, edges: &Edges, tiling: Tiling, halo: usize) -> Result<Self> {
        let (grid, layout) = (&problem.grid, problem.layout);
        let faces = edges.faces.iter().flatten().flatten();
        let mut edge_words: Vec<u32> =
            faces.map(|&(rule, entry)| rule as u32 | entry << 3).collect();
        let (timed_at, timed) = (edge_words.len(), timed_faces(edges));
        edge_words.extend(timed.as_flattened());
        let probes_at = edge_words.len();
        edge_words.extend(problem.probes.as_flattened().iter().map(|&index| index as u32));
        let system_at = GHOSTS_AT + 4 * layout.units() * edges.ghosts.len();
        let rows = problem.scheme.implicit().map_or(0, |_| grid.cells[0]);
        let samples_at = system_at + implicit::REALS_PER_CELL * rows;
        let samples =
            samples_at..samples_at + MOST_STEPS * problem.probes.len() * (4 * layout.units() + 1);

        let mut shaders = problem.scheme.shaders();
        let [hx, hy] = grid.spacing();
        shaders.reals.extend([
            ("SPACING_X", hx),
            ("SPACING_Y", hy),
            ("LOWER_X", grid.lower[0]),
            ("LOWER_Y", grid.lower[1]),
            ("LOWER_RING", grid.lower[1] / hy),
            ("CFL", problem.cfl),
            ("FIXED_DT", problem.fixed_dt.unwrap_or(0.0)),
        ]);
        let staged_cells =
            if tiling.staged { WORKGROUP * tiling.run[0] + 2 * edges.depth } else { 1 };
        let counts = [
            ("DIMENSIONS", grid.dimensions),
            ("COLUMNS", grid.cells[0]),
            ("ROWS", grid.cells[1]),
            ("MARGIN", edges.depth),
            ("HALO", halo),
            ("UNITS", layout.units()),
            ("SLOPES", layout.slopes),
            ("RECORD", layout.record_units()),
            ("WORKGROUP", WORKGROUP),
            ("RUN_X", tiling.run[0]),
            ("RUN_Y", tiling.run[1]),
            ("RUNS_PER_ROW", grid.cells[0].div_ceil(tiling.run[0])),
            ("STAGING_LENGTH", staged_cells * layout.units()),
            ("MOST_STEPS", MOST_STEPS),
            ("NOT_FINITE", NOT_FINITE.into()),
            ("SCALE_AT", SCALE_AT),
            ("SPAN_AT", SPAN_AT),
            ("TIME_AT", TIME_AT),
            ("DT_AT", DT_AT),
            ("SIGNALS_AT", SIGNALS_AT),
            ("GHOSTS_AT", GHOSTS_AT),
            ("SYSTEM_AT", system_at),
            ("SAMPLES_AT", samples.start),
            ("PROBES", problem.probes.len()),
            ("PROBE_CELLS_AT", probes_at),
            ("TIMED_FACES", timed.len()),
            ("TIMED_FACES_AT", timed_at),
        ];
        shaders.counts.extend(counts.map(|(name, count)| (name, count as u32)));
        shaders.switches.extend([
            ("STAGED", tiling.staged),
            ("BODIES", layout.flags),
            ("PEAKS", layout.peaks),
            ("FIXED_DATA", layout.fixed),
            ("AXIAL", grid.symmetry == Symmetry::Axial),
            ("DUCT", layout.fixed || problem.is_radial(Axis::Y)),
        ]);
        describe_sides(edges, &mut shaders);

        let preparations = timed.len() + problem.probes.len();
        shaders.files.extend([
            "backend/buffers.wgsl",
            "scheme/edges.wgsl",
            "scheme/survey.wgsl",
            "scheme/line.wgsl",
            "scheme/clock.wgsl",
            "backend/sweeps.wgsl",
        ]);
        let mut kernels = ["clock", "sweep_x", "sweep_y"][..=grid.dimensions].to_vec();
        if preparations > 0 {
            shaders.files.push("backend/prepare.wgsl");
            kernels.push("prepare");
        }
        if rows > 0 {
            shaders.files.push("scheme/tridiagonal.wgsl");
            kernels.extend(implicit::KERNELS);
        }
        if layout.flags {
            shaders.files.extend(["scheme/cut_lists.wgsl", "scheme/cut.wgsl", "backend/cuts.wgsl"]);
            kernels.extend([
                "gather_slots",
                "average_groups",
                "scatter_averages",
                "update_groups",
                "scatter_updates",
            ]);
        }
        let join = |shaders: &Shaders| {
            Source::join(shaders, layout.components, problem.precision)?.with_defaults()
        };
        let source = join(&shaders)?;
        // The first value of a name is the one that counts.
        shaders.switches.insert(0, ("STAGED", false));
        shaders.counts.insert(0, ("STAGING_LENGTH", 1));
        let unstaged = tiling.staged.then(|| join(&shaders)).transpose()?;
        Ok(Self { source, unstaged, kernels, tiling, edge_words, preparations, samples })
    }

    /// Each module with the kernels that are taken from it.
    pub fn modules(&self) -> Vec<(&Source, Vec<&'static str>)> {
        let is_staged = |kernel: &&str| self.unstaged.is_none() || *kernel == "sweep_x";
        let (staged, others) = self.kernels.iter().copied().partition(is_staged);
        [(&self.source, staged)]
            .into_iter()
            .chain(self.unstaged.as_ref().zip(Some(others)))
            .collect()
    }
}
