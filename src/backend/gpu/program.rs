//! Specialises the shaders for one problem: its kernels' text and the tables that they index.

use super::control::{DT_AT, GHOSTS_AT, MOST_STEPS, SCALE_AT, SIGNALS_AT, SPAN_AT, TIME_AT};
use super::source::Source;
use super::{boundaries, implicit};
use crate::backend::{Layout, Problem};
use crate::error::Result;
use crate::geometry::Pocket;
use crate::grid::{Axis, Symmetry};
use crate::scheme::cut::{MAX_EXPANSION, WALL_COOLING_CAP};
use crate::scheme::{Boundaries, Clock, ExactSum, NOT_FINITE};

/// The invocations in a workgroup.
pub(super) const WORKGROUP: usize = 64;

/// The workgroup memory that WebGPU promises.
const WORKGROUP_BYTES: usize = 16384;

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
    /// The same without workgroup memory, which would leave room for fewer invocations of
    /// `sweep_y`.
    unstaged: Option<Source>,
    /// The entry points that the problem uses.
    kernels: Vec<&'static str>,
    pub(super) tiling: Tiling,
    /// The boundary faces' rules, the changing faces and the probes' cells.
    pub(super) boundary_words: Vec<u32>,
    /// The invocations of the kernel `prepare`.
    pub(super) preparations: usize,
    /// Where the open faces' memory lies in the table.
    pub(super) memory: std::ops::Range<usize>,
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
        (1 + self.slopes) * self.units()
            + self.accumulated.len().div_ceil(4)
            + usize::from(self.fixed)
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

impl Program {
    /// `halo` is the count of halo rows at each end of a slab.
    pub fn new(
        problem: &Problem,
        boundaries: &Boundaries,
        tiling: Tiling,
        halo: usize,
    ) -> Result<Self> {
        let (grid, layout) = (&problem.grid, problem.layout);
        let mut boundary_words = boundaries::face_words(boundaries);
        let (changing_at, changing) =
            (boundary_words.len(), boundaries::changing_faces(boundaries));
        boundary_words.extend(changing.as_flattened());
        let probes_at = boundary_words.len();
        boundary_words.extend(problem.probes.as_flattened().iter().map(|&index| index as u32));
        let memory_at = GHOSTS_AT + 4 * layout.units() * boundaries.data.len();
        let system_at = memory_at + 2 * boundaries.memory.len();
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
            ("UNIT_VOLUME", grid.unit_volume()),
            ("CFL", problem.cfl),
            ("FIXED_DT", problem.fixed_dt.unwrap_or(0.0)),
        ]);
        shaders
            .reals
            .extend(["VOLUME_0", "VOLUME_1", "VOLUME_2"].into_iter().zip(grid.volume_polynomial()));
        let counts = [
            ("DIMENSIONS", grid.dimensions),
            ("COLUMNS", grid.cells[0]),
            ("ROWS", grid.cells[1]),
            ("MARGIN", boundaries.depth),
            ("HALO", halo),
            ("UNITS", layout.units()),
            ("SLOPES", layout.slopes),
            ("RECORD", layout.record_units()),
            ("WORKGROUP", WORKGROUP),
            ("RUN_X", tiling.run[0]),
            ("RUN_Y", tiling.run[1]),
            ("RUNS_PER_ROW", grid.cells[0].div_ceil(tiling.run[0])),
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
            ("CHANGING_FACES", changing.len()),
            ("CHANGING_FACES_AT", changing_at),
            ("MEMORY_AT", memory_at),
            ("SUM_WORDS", ExactSum::WORDS),
        ];
        shaders.counts.extend(counts.map(|(name, count)| (name, count as u32)));
        shaders.switches.extend([
            ("BODIES", layout.flags),
            ("AREAS", problem.areas),
            ("FIXED_DATA", layout.fixed),
            ("AXIAL", grid.symmetry == Symmetry::Axial),
            ("DUCT", layout.fixed || problem.is_radial(Axis::Y)),
        ]);
        boundaries::add_to(boundaries, &mut shaders);
        layout.accumulated.add_to(&mut shaders);
        Clock::add_to(&mut shaders);
        // A scheme that does not declare a part must not define its functions either.
        shaders
            .files
            .extend(problem.scheme.walls().is_none().then_some("scheme/without_walls.wgsl"));
        shaders
            .files
            .extend(problem.scheme.step_limit().is_none().then_some("scheme/first_signal.wgsl"));

        shaders.files.extend((!layout.flags).then_some("scheme/without_bodies.wgsl"));

        let preparations = changing.len() + problem.probes.len();
        shaders.files.extend([
            "backend/buffers.wgsl",
            "scheme/reduction.wgsl",
            "scheme/line.wgsl",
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
            shaders
                .reals
                .extend([("WALL_COOLING_CAP", WALL_COOLING_CAP), ("MAX_EXPANSION", MAX_EXPANSION)]);
            shaders.counts.extend([
                ("SEALED", Pocket::Sealed as u32),
                ("VENTED", Pocket::Vented as u32),
                ("LOAD_REALS", super::loads::LOAD_REALS as u32),
            ]);
            shaders.files.extend(["scheme/cut_lists.wgsl", "scheme/cut.wgsl", "backend/cuts.wgsl"]);
            kernels.extend([
                "gather_slots",
                "average_groups",
                "scatter_averages",
                "update_groups",
                "scatter_updates",
            ]);
        }
        let join = |staged: bool| {
            let cells = WORKGROUP * tiling.run[0] + 2 * boundaries.depth;
            let length = if staged { cells * layout.units() } else { 1 };
            let mut shaders = shaders.clone();
            shaders.switches.push(("STAGED", staged));
            shaders.counts.push(("STAGING_LENGTH", length as u32));
            Source::join(&shaders, layout.components, problem.precision)
        };
        let (source, unstaged) =
            (join(tiling.staged)?, tiling.staged.then(|| join(false)).transpose()?);
        let memory = memory_at..system_at;
        Ok(Self {
            memory,
            source,
            unstaged,
            kernels,
            tiling,
            boundary_words,
            preparations,
            samples,
        })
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
