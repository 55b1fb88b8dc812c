//! How a sweep is shared among workgroups and invocations, and the search for the quickest way.

use super::commands::WORKGROUP;
use crate::backend::Problem;
use crate::grid::Axis;
use crate::physics::Shaders;

/// More workgroup memory than this would leave a card too few waves to hide its latency.
const WORKGROUP_BYTES: usize = 8192;

/// The search begins after this much stepping, so that short runs compile nothing twice.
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
        Self { staged: false, run: [48, 48], runs: [2, 1], threads }.fitted(problem)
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

    /// Every tiling that a card may be given for this model and stencil, the longest runs first.
    pub fn candidates(problem: &Problem) -> Vec<Self> {
        if problem.scheme.implicit().is_some() {
            // Its kernels read neighbours without staging them.
            return vec![Self { staged: false, run: [1, 1], runs: [WORKGROUP, 1], threads: 1 }];
        }
        let staged = |([along_x, along_y], runs): ([usize; 2], usize)| {
            let mut tiling =
                Self { staged: true, run: [along_x, along_y], runs: [runs, 1], threads: 1 }
                    .fitted(problem);
            // Runs stay odd, which spreads the invocations over the banks of workgroup memory.
            let vector = 4 * problem.precision.bytes();
            while tiling.run[0] > 3 && tiling.staged_vectors(problem) * vector > WORKGROUP_BYTES {
                tiling.run[0] -= 2;
            }
            tiling
        };
        [([7, 64], 32), ([7, 32], 8), ([7, 16], 16), ([5, 6], 8)].map(staged).into()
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
            ("RUN_Y", self.run[1]),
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

/// Times each tiling twice in the course of a long run, and then keeps the quickest.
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
    /// Starts with `tiling`, and searches among `others` if there are several.
    pub fn new(tiling: Tiling, others: &[Tiling]) -> Self {
        let there_and_back = others.iter().chain(others.iter().rev()).copied();
        let waiting = there_and_back.filter(|_| others.len() > 1).collect();
        Self { tiling, waiting, timed: Vec::new(), trial: None, seconds: 0.0 }
    }

    pub fn tiling(&self) -> Tiling {
        self.tiling
    }

    /// Takes in the time of some steps, and says whether the next are to have another tiling.
    pub fn observe(&mut self, seconds: f64, steps: usize) -> bool {
        self.seconds += seconds;
        match &mut self.trial {
            None if self.seconds < SEARCH_AFTER_SECONDS || self.waiting.is_empty() => return false,
            None => {}
            Some(trial) => {
                *trial = (trial.0 + seconds, trial.1 + steps);
                if trial.0 < TRIAL_SECONDS || trial.1 < 2 {
                    return false;
                }
                self.timed.push((self.tiling, trial.0 / trial.1 as f64));
            }
        }
        let next = self.waiting.pop();
        self.trial = next.map(|_| (0.0, 0));
        let next = next.unwrap_or_else(|| self.quickest());
        std::mem::replace(&mut self.tiling, next) != next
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
    let all =
        [16, 8, 4].map(|run| Tiling { staged: true, run: [7, run], runs: [8, 1], threads: 1 });
    let (mut tuner, mut changes) = (Tuner::new(all[0], &all), 0);
    for step in 0..2000 {
        let handicap = if tuner.tiling() == all[1] { 1.0 } else { 1.03 };
        changes += usize::from(tuner.observe(handicap * 1e-4 * f64::from(100 + step), 1));
        assert!(changes == 0 || tuner.seconds >= SEARCH_AFTER_SECONDS);
    }
    assert_eq!((tuner.tiling(), changes), (all[1], 5));
}
