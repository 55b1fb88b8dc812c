//! How a sweep is shared among workgroups and invocations, and the search for the quickest way.

use super::commands::WORKGROUP;
use crate::backend::Problem;
use crate::grid::Axis;
use crate::physics::Shaders;

/// More workgroup memory than this would leave a card too few waves to hide its latency.
const WORKGROUP_BYTES: usize = 8192;

/// The search begins after this much stepping, once the card has come up to speed.
const SEARCH_AFTER_SECONDS: f64 = 3.0;

/// How long each tiling is timed for at a stretch.
const TRIAL_SECONDS: f64 = 0.15;

/// An invocation walks a run of cells, and a workgroup sweeps a tile: some runs from each of some
/// lines. No choice here changes a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tiling {
    /// Whether the sweep in x goes through workgroup memory, and that in y loads a cell ahead.
    pub staged: bool,
    /// The cells in a run, for the sweep in each direction.
    pub run: [usize; 2],
    /// The runs that a tile has along each of its lines: a power of two.
    pub runs: [usize; 2],
    /// Consecutive tiles go to this many different threads.
    pub threads: usize,
}

impl Tiling {
    /// A CPU has caches and few threads, so long runs that repeat little work suit it.
    pub fn for_software(problem: &Problem) -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let mut tiling =
            Self { staged: false, run: [64, 64], runs: [1, 1], threads }.fitted(problem);
        // The lanes of a vector wait for the longest of their runs, so those in x are made equal.
        let columns = problem.grid.cells[0];
        let runs = columns.div_ceil(tiling.tile(Axis::X)[0]) * tiling.runs[0];
        tiling.run[0] = columns.div_ceil(runs);
        tiling
    }

    /// The one of [`Self::candidates`] that a card starts with.
    pub fn for_hardware(problem: &Problem) -> Self {
        // A GPU needs some 30,000 invocations to hide its latency, even at the price of short runs.
        let wanted = problem.grid.cell_count() >> 15;
        let all = Self::candidates(problem);
        all.iter()
            .copied()
            .find(|tiling| tiling.run[1] <= wanted.min(32))
            .unwrap_or(all[all.len() - 1])
    }

    /// The tilings that a card may be given for this model and stencil, the longest runs first.
    pub fn candidates(problem: &Problem) -> Vec<Self> {
        if problem.scheme.implicit().is_some() {
            // Its kernels read neighbours without staging them.
            return vec![Self { staged: false, run: [1, 1], runs: [WORKGROUP, 1], threads: 1 }];
        }
        let staged = |run| {
            let mut tiling = Self { staged: true, run, runs: [8, 1], threads: 1 }.fitted(problem);
            // Runs stay odd, which spreads the invocations over the banks of workgroup memory.
            let vector = 4 * problem.precision.bytes();
            while tiling.run[0] > 3 && tiling.staged_vectors(problem) * vector > WORKGROUP_BYTES {
                tiling.run[0] -= 2;
            }
            tiling
        };
        [[7, 64], [7, 32], [7, 16], [5, 8]].map(staged).into()
    }

    /// Where a grid has few lines, tiles are longer instead.
    fn fitted(mut self, problem: &Problem) -> Self {
        for axis in 0..2 {
            let lines = problem.grid.cells[1 - axis].next_power_of_two();
            self.runs[axis] = self.runs[axis].max(WORKGROUP / lines);
        }
        self
    }

    /// The columns and rows of a tile.
    fn tile(&self, axis: Axis) -> [usize; 2] {
        let k = axis as usize;
        let (along, lines) = (self.runs[k] * self.run[k], WORKGROUP / self.runs[k]);
        if axis == Axis::X { [along, lines] } else { [lines, along] }
    }

    /// How many workgroups sweep a slab of these columns and rows.
    pub(super) fn workgroups(&self, axis: Axis, [columns, rows]: [usize; 2]) -> usize {
        let [width, height] = self.tile(axis);
        (columns.div_ceil(width) * rows.div_ceil(height)).next_multiple_of(self.threads)
    }

    /// The vectors of four numbers that a tile in x and its margins take in workgroup memory.
    fn staged_vectors(&self, problem: &Problem) -> usize {
        let [width, height] = self.tile(Axis::X);
        (width + 2 * problem.scheme.margin()) * height * problem.layout.units()
    }

    /// For a module that has the sweep in x, or else for one with the other kernels.
    pub(super) fn add_to(&self, shaders: &mut Shaders, sweeps_x: bool) {
        let counts = [
            ("RUN_X", self.run[0]),
            ("RUNS_X", self.runs[0]),
            ("RUNS_Y", self.runs[1]),
            ("THREADS", self.threads),
        ];
        shaders.counts.extend(counts.map(|(name, count)| (name, count as u32)));
        shaders.switches.push(("PREFETCH", self.staged));
        let is_staged = self.staged && sweeps_x;
        shaders.files.push(if is_staged { "backend/staged.wgsl" } else { "backend/direct.wgsl" });
    }
}

/// Times several lengths of the runs in y in the course of a long run, and then keeps the quickest.
/// They share one compiled kernel: another might round differently.
pub(super) struct Tuner {
    tiling: Tiling,
    /// Those still to be timed, the next last. They go there and back, so that a flow that grows
    /// steadily dearer favours none.
    waiting: Vec<Tiling>,
    /// The seconds a step of each finished trial.
    timed: Vec<(Tiling, f64)>,
    /// The seconds and steps of the present trial; `None` before the first.
    trial: Option<(f64, usize)>,
    seconds: f64,
}

impl Tuner {
    pub fn fixed(tiling: Tiling) -> Self {
        Self { tiling, waiting: Vec::new(), timed: Vec::new(), trial: None, seconds: 0.0 }
    }

    pub fn searching(first: Tiling) -> Self {
        let all = [64, 32, 16, 8].map(|along_y| Tiling { run: [first.run[0], along_y], ..first });
        Self {
            waiting: all.iter().chain(all.iter().rev()).copied().collect(),
            ..Self::fixed(first)
        }
    }

    pub fn tiling(&self) -> Tiling {
        self.tiling
    }

    /// Takes in the time of some steps, and may give the next another tiling.
    pub fn observe(&mut self, seconds: f64, steps: usize) {
        self.seconds += seconds;
        match &mut self.trial {
            None if self.seconds < SEARCH_AFTER_SECONDS || self.waiting.is_empty() => return,
            None => {}
            Some(trial) => {
                *trial = (trial.0 + seconds, trial.1 + steps);
                if trial.0 < TRIAL_SECONDS || trial.1 < 2 {
                    return;
                }
                self.timed.push((self.tiling, trial.0 / trial.1 as f64));
            }
        }
        let next = self.waiting.pop();
        self.trial = next.map(|_| (0.0, 0));
        self.tiling = next.unwrap_or_else(|| self.quickest());
    }

    fn quickest(&self) -> Tiling {
        let cost = |tiling: &Tiling| -> f64 {
            self.timed.iter().filter(|trial| trial.0 == *tiling).map(|trial| trial.1).sum()
        };
        let tried = self.timed.iter().map(|trial| trial.0);
        tried.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(self.tiling)
    }
}

#[test]
fn the_search_keeps_the_quickest_tiling_although_steps_grow_dearer() {
    let first = Tiling { staged: true, run: [7, 32], runs: [8, 1], threads: 1 };
    let mut tuner = Tuner::searching(first);
    for step in 0..2000 {
        let handicap = if tuner.tiling().run[1] == 16 { 1.0 } else { 1.03 };
        tuner.observe(handicap * 1e-4 * f64::from(100 + step), 1);
        assert!(tuner.tiling() == first || tuner.seconds >= SEARCH_AFTER_SECONDS);
    }
    assert_eq!((tuner.tiling().run, tuner.timed.len()), ([7, 16], 8));
}
