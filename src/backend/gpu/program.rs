//! Specialises the shaders for one problem: its kernels' text and the tables that they index.

use std::ops::Range;

use super::commands::WORKGROUP;
use super::control::{DT_AT, GHOSTS_AT, MOST_STEPS, SCALE_AT, SIGNALS_AT, SPAN_AT, TIME_AT};
use super::source::Source;
use super::tiling::Tiling;
use super::totals::SUMMED_ROWS;
use super::{boundaries, cuts, implicit};
use crate::backend::{Precision, Problem};
use crate::error::Result;
use crate::grid::{Axis, Symmetry};
use crate::physics::Shaders;
use crate::scheme::{Boundaries, Clock, ExactSum, NOT_FINITE};

/// The cells along each side of a block, which is the unit of the record of active blocks.
const BLOCK: usize = 16;

pub(super) struct Program {
    /// All but what the tiling adds.
    shaders: Shaders,
    components: usize,
    precision: Precision,
    /// The entry points that the problem uses.
    kernels: Vec<&'static str>,
    /// The boundary faces' rules, the changing faces and the probes' cells.
    pub boundary_words: Vec<u32>,
    /// The invocations of the kernel `prepare`.
    pub preparations: usize,
    /// Where the open faces' memory lies in the table.
    pub memory: Range<usize>,
    /// Where the probes' samples begin and end in the table.
    pub samples: Range<usize>,
    /// The length of the record of active blocks.
    pub blocks: usize,
}

impl Program {
    /// For a device that holds the rows `own`, in slabs with `halo` halo rows at each end.
    pub fn new(
        problem: &Problem,
        boundaries: &Boundaries,
        (own, halo): (Range<usize>, usize),
    ) -> Self {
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

        let skips = problem.keeps_uniform_flow();
        let blocks = grid.cells.iter().map(|count| count.div_ceil(BLOCK));
        let blocks = if skips { blocks.product() } else { 1 };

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
            ("OWN_FIRST_ROW", own.start),
            ("OWN_END_ROW", own.end),
            ("BLOCK", BLOCK),
            ("SUMMED_ROWS", SUMMED_ROWS),
            ("SUMS_AT", samples.end),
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
            ("SKIPS", skips),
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
            "backend/active.wgsl",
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
            kernels.extend(cuts::add_to(&mut shaders, problem, halo == 0));
        }
        if grid.dimensions > 1 && !(layout.fixed && problem.areas) {
            shaders.files.push("backend/totals.wgsl");
            kernels.push("sum_columns");
        }
        Self {
            components: layout.components,
            precision: problem.precision,
            memory: memory_at..system_at,
            shaders,
            kernels,
            boundary_words,
            preparations,
            samples,
            blocks,
        }
    }

    /// Each module with the kernels that are taken from it. A staged sweep in x has its own, since
    /// its workgroup memory would leave room for fewer invocations of the others.
    pub fn modules(&self, tiling: Tiling) -> Result<Vec<(Source, Vec<&'static str>)>> {
        let with_x = |kernel: &&str| !tiling.staged || *kernel == "sweep_x";
        let (first, others): (Vec<_>, Vec<_>) = self.kernels.iter().copied().partition(with_x);
        let module = |(kernels, sweeps_x)| {
            let mut shaders = self.shaders.clone();
            tiling.add_to(&mut shaders, sweeps_x);
            Ok((Source::join(&shaders, self.components, self.precision)?, kernels))
        };
        let both = [(first, true), (others, false)].into_iter();
        both.filter(|(kernels, _)| !kernels.is_empty()).map(module).collect()
    }
}
