//! The backends that run on the CPU. `reference` is one slab, swept in plain scalar f64; `cpu`
//! shares slabs among threads and has vector kernels for the usual schemes of the Euler equations.

mod cuts;
mod groups;
mod halos;
mod implicit;
mod scalar;
mod slab;
mod vector;

use std::ops::Range;

use fearless_simd::Level;
pub(crate) use vector::{instruction_set, runs_in_vectors};

use self::slab::{Extent, Slab};
use self::vector::Scratch;
use super::{Backend, Pass, PassKind, Precision, Problem, Step, Stepped, Subdomain, split_rows};
use crate::error::{Error, Result};
use crate::geometry::SweepCuts;
use crate::grid::Axis;
use crate::physics::{Flags, State, Sweep};
use crate::scheme::cut::{CutSweep, SlipTransfer};
use crate::scheme::{Boundaries, Reduction};
use crate::simd::Real;
use crate::threads::Threads;

/// How hard the host backend tries.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tuning {
    Reference,
    Tuned { vectors: Level },
}

/// One pass, as each slab is told of it.
struct Job<'a> {
    problem: &'a Problem,
    boundaries: &'a Boundaries,
    pass: Pass,
    /// By direction, because inspecting a cell needs both.
    sweeps: [Sweep; 2],
    step_dt: f64,
    /// If there are bodies.
    cuts: Option<&'a SweepCuts>,
}

/// What a sweep found in some slabs.
#[derive(Default)]
struct SweepOutput {
    reduction: Reduction,
    /// By slot.
    excess: Vec<(u32, [State; 2])>,
}

struct Host<T> {
    problem: Problem,
    subdomain: Subdomain,
    slabs: Vec<Slab<T>>,
    tuning: Tuning,
    /// One for each thread.
    scratch: Vec<Scratch<T>>,
    threads: Threads,
    /// For each slab, the thread that last worked on it.
    last_threads: Vec<usize>,
}

pub(crate) fn open(
    problem: &Problem,
    subdomain: Subdomain,
    tuning: Tuning,
    threads: Threads,
) -> Result<Box<dyn Backend>> {
    Ok(match problem.precision {
        Precision::F32 => Box::new(Host::<f32>::new(problem, subdomain, tuning, threads)?),
        Precision::F64 => Box::new(Host::<f64>::new(problem, subdomain, tuning, threads)?),
    })
}

/// The bytes that the slabs take, at most.
pub(crate) fn memory(problem: &Problem) -> u64 {
    let (extent, rows) = (Extent::new(problem), problem.grid.cells[1] as u64);
    let row = extent.stride() * problem.precision.bytes()
        + 4 * extent.pitch * usize::from(extent.layout.flags);
    (rows + 2 * extent.halo as u64 * rows.div_ceil(32)).saturating_mul(row as u64)
}

/// Slabs of at most 128 rows. Several threads get four to eight each, so that all finish together.
fn slab_rows(rows: Range<usize>, columns: usize, threads: usize) -> Vec<Range<usize>> {
    // A thinner slab would spend too much of its sweep in y on its halo.
    let least = 4096usize.div_ceil(columns).max(10);
    let each = rows.len() / threads;
    let even = if threads == 1 { 128 } else { (each / 8).max(32.min(each / 4)) };
    let count = rows.len().div_ceil(even.min(128).max(least)).min(rows.len() / 8).max(1);
    split_rows(rows, count).collect()
}

impl SweepOutput {
    fn merged(mut self, mut other: Self) -> Self {
        self.reduction.merge(&other.reduction);
        self.excess.append(&mut other.excess);
        self
    }
}

impl<T: Real> Host<T> {
    fn new(
        problem: &Problem,
        subdomain: Subdomain,
        tuning: Tuning,
        threads: Threads,
    ) -> Result<Self> {
        let (extent, rows) = (Extent::new(problem), subdomain.rows.clone());
        let parts = match tuning {
            Tuning::Reference => vec![rows],
            Tuning::Tuned { .. } => slab_rows(rows, extent.columns, threads.count()),
        };
        let hands = threads.count().min(parts.len());
        let last_threads = (0..parts.len()).map(|slab| slab * hands / parts.len()).collect();
        let slabs = parts.into_iter().map(|rows| Slab::new(extent, rows)).collect::<Option<_>>();
        let slabs =
            slabs.ok_or_else(|| Error::Run("there is not enough memory for the grid".into()))?;
        Ok(Self {
            problem: problem.clone(),
            subdomain,
            slabs,
            tuning,
            threads,
            last_threads,
            scratch: (0..hands).map(|_| Scratch::new()).collect(),
        })
    }

    fn slab_index(&self, row: usize) -> Option<usize> {
        self.subdomain
            .rows
            .contains(&row)
            .then(|| self.slabs.partition_point(|slab| slab.rows.end <= row))
    }

    fn slab_of(&mut self, row: usize) -> Option<&mut Slab<T>> {
        self.slab_index(row).map(|index| &mut self.slabs[index])
    }

    fn records(&self, rows: Range<usize>) -> Vec<f64> {
        let width = self.problem.grid.cells[0] * self.problem.layout.width();
        let mut records = Vec::with_capacity(rows.len() * width);
        for row in rows {
            if let Some(slab) = self.slab_index(row).map(|index| &self.slabs[index]) {
                slab.read_row(slab.spot([0, row])[1], &mut records);
            }
        }
        records
    }

    /// Does `work` on the wanted slabs, which it is given with their numbers, on all threads.
    fn on_slabs(
        &mut self,
        wanted: impl Fn(usize) -> bool,
        work: impl Fn(usize, &mut Slab<T>, &mut Scratch<T>, &mut SweepOutput) + Sync,
    ) -> SweepOutput {
        let slabs = self.last_threads.iter_mut().zip(self.slabs.iter_mut().enumerate());
        let mut found: Vec<_> = self.scratch.iter().map(|_| SweepOutput::default()).collect();
        self.threads.share(
            self.scratch.iter_mut().zip(&mut found),
            slabs.filter(|(_, slab)| wanted(slab.0)),
            |(scratch, output), (number, slab)| work(number, slab, scratch, output),
        );
        found.into_iter().fold(SweepOutput::default(), SweepOutput::merged)
    }

    fn sweep_slabs(&mut self, job: &Job, wanted: impl Fn(usize) -> bool) -> SweepOutput {
        let tuning = self.tuning;
        self.on_slabs(wanted, |_, slab, scratch, output| {
            slab.fill_side_halos(job);
            match tuning {
                Tuning::Tuned { vectors }
                    if slab.sweep_vectors((vectors, scratch), job, output) => {}
                Tuning::Tuned { .. } => slab.sweep_scalar(job, true, output),
                Tuning::Reference => slab.sweep_scalar(job, false, output),
            }
        })
    }

    fn sweep(&mut self, job: &Job) -> SweepOutput {
        if job.pass.axis == Axis::X {
            return self.sweep_slabs(job, |_| true);
        }
        self.fill_halos(job);
        let Some(link) = self.subdomain.link.clone() else {
            return self.sweep_slabs(job, |_| true);
        };
        let last = self.slabs.len() - 1;
        let mut inner = SweepOutput::default();
        let received = link.trade(self.border_rows(job.boundaries.depth), &mut || {
            inner = self.sweep_slabs(job, |index| index != 0 && index != last);
        });
        self.accept_border_rows(job, received);
        inner.merged(self.sweep_slabs(job, |index| index == 0 || index == last))
    }
}

impl<T: Real> Backend for Host<T> {
    fn write(&mut self, rows: Range<usize>, records: &[f64]) -> Result<()> {
        let width = self.problem.grid.cells[0] * self.problem.layout.width();
        for (row, records) in rows.zip(records.chunks(width)) {
            if let Some(slab) = self.slab_of(row) {
                slab.write_row(slab.spot([0, row])[1], records);
            }
        }
        Ok(())
    }

    fn read(&mut self, rows: Range<usize>) -> Result<Vec<f64>> {
        Ok(self.records(rows))
    }

    fn step(&mut self, step: &Step) -> Result<Stepped> {
        let problem = self.problem.clone();
        let mut stepped = Stepped::default();
        let mut transfers =
            vec![SlipTransfer::default(); step.cuts.map_or(0, |cuts| cuts.panels.len())];
        for pass in problem.passes(step.start.steps) {
            let sweeps = problem.sweeps(&step.start, pass.fraction * step.dt);
            let job = Job {
                problem: &problem,
                boundaries: step.boundaries,
                pass,
                sweeps,
                step_dt: step.dt,
                cuts: step.cuts.and_then(|cuts| cuts.sweeps.get(pass.index)),
            };
            match (pass.kind, step.cuts.zip(problem.scheme.walls())) {
                (PassKind::Sweep, Some((cuts, walls))) => {
                    let sweep = &sweeps[pass.axis as usize];
                    let h_across = sweeps[pass.axis.across() as usize].h;
                    let cut = CutSweep { cuts, stage: pass.index, walls, sweep, h_across };
                    self.sweep_cut(&job, cut, &mut transfers, &mut stepped);
                }
                (PassKind::Sweep, None) => stepped.reduction.merge(&self.sweep(&job).reduction),
                (PassKind::Implicit, _) => {
                    self.slabs[0].solve_implicit(&job, &mut stepped.reduction)
                }
            }
        }
        for &cell in &problem.probes {
            let slab =
                self.slab_of(cell[1]).filter(|slab| !slab.flags(slab.spot(cell)).has(Flags::DRY));
            stepped.probes.push(slab.map(|slab| slab.state(slab.spot(cell), 0)));
        }
        stepped.memory = self.boundary_memory(step);
        Ok(stepped)
    }
}
