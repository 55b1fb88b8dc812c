//! The backends that run on the CPU. `reference` is one slab, swept in plain scalar f64; `cpu`
//! shares slabs among threads and has vector kernels for the default scheme of the Euler equations.

mod cuts;
mod halos;
mod implicit;
mod scalar;
mod slab;
mod vector;

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use fearless_simd::Level;
#[cfg(test)]
pub(crate) use vector::instruction_sets;
pub(crate) use vector::{instruction_set, runs_in_vectors};

use self::slab::{Real, Shape, Slab};
use self::vector::Scratch;
use super::{Backend, Pass, Precision, Problem, Share, Step, Stepped};
use crate::error::{Error, Result};
use crate::grid::Axis;
use crate::physics::{Flags, State, Sweep};
use crate::scheme::cut::{CutSweep, Held};
use crate::scheme::{Edges, Survey};

/// How hard the host backend tries.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tuning {
    Reference,
    Tuned { threads: usize, vectors: Level },
}

/// One sweep, as each slab is told of it.
struct Job<'a> {
    problem: &'a Problem,
    edges: &'a Edges,
    pass: Pass,
    /// By direction, because inspecting a cell needs both.
    sweeps: [Sweep; 2],
    step_dt: f64,
}

/// What a sweep found in some slabs.
#[derive(Default)]
struct Findings {
    survey: Survey,
    /// By slot.
    excess: Vec<(u32, [State; 2])>,
}

struct Host<T> {
    problem: Problem,
    share: Share,
    slabs: Vec<Slab<T>>,
    tuning: Tuning,
    /// One for each thread.
    scratch: Vec<Scratch<T>>,
    /// The threads other than the caller's.
    pool: Option<rayon::ThreadPool>,
}

pub(crate) fn open(problem: &Problem, share: Share, tuning: Tuning) -> Result<Box<dyn Backend>> {
    Ok(match problem.precision {
        Precision::F32 => Box::new(Host::<f32>::new(problem, share, tuning)?),
        Precision::F64 => Box::new(Host::<f64>::new(problem, share, tuning)?),
    })
}

/// The bytes that the slabs take, at most.
pub(crate) fn memory(problem: &Problem) -> u64 {
    let (shape, rows) = (Shape::new(problem), problem.grid.cells[1] as u64);
    let row = shape.stride() * problem.precision.bytes()
        + 4 * shape.pitch * usize::from(shape.layout.flags);
    (rows + 2 * shape.halo as u64 * rows.div_ceil(64)).saturating_mul(row as u64)
}

/// Slabs of at most 128 rows. For several threads they dwindle, so that all finish together.
fn dwindling_slabs(mut rows: Range<usize>, columns: usize, threads: usize) -> Vec<Range<usize>> {
    // Waking a thread takes as long as sweeping a few thousand cells.
    let (least, mut parts) = (4096usize.div_ceil(columns).max(8), Vec::new());
    while !rows.is_empty() {
        let share = if threads == 1 { 128 } else { rows.len() / (2 * threads) };
        let height = share.min(128).max(least);
        let end = if rows.len() < height + least { rows.end } else { rows.start + height };
        parts.push(rows.start..end);
        rows.start = end;
    }
    parts
}

impl Findings {
    fn merged(mut self, mut other: Self) -> Self {
        self.survey.merge(&other.survey);
        self.excess.append(&mut other.excess);
        self
    }
}

impl<T: Real> Host<T> {
    fn new(problem: &Problem, share: Share, tuning: Tuning) -> Result<Self> {
        let (shape, rows) = (Shape::new(problem), share.rows.clone());
        let (threads, parts) = match tuning {
            Tuning::Reference => (1, vec![rows]),
            Tuning::Tuned { threads, .. } => {
                (threads, dwindling_slabs(rows, shape.columns, threads))
            }
        };
        let threads = threads.min(parts.len());
        let slabs = parts.into_iter().map(|rows| Slab::new(shape, rows)).collect::<Option<_>>();
        let slabs =
            slabs.ok_or_else(|| Error::Run("there is not enough memory for the grid".into()))?;
        let pool =
            (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build());
        let pool = pool
            .transpose()
            .map_err(|error| Error::Run(format!("cannot start threads: {error}")))?;
        Ok(Self {
            problem: problem.clone(),
            share,
            slabs,
            tuning,
            pool,
            scratch: (0..threads).map(|_| Scratch::new()).collect(),
        })
    }

    fn slab_index(&self, row: usize) -> Option<usize> {
        self.share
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

    fn sweep_slabs(&mut self, job: &Job, wanted: impl Fn(usize) -> bool + Sync) -> Findings {
        let tuning = self.tuning;
        let queue = Mutex::new(self.slabs.iter_mut().enumerate().filter(|slab| wanted(slab.0)));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |(scratch, findings): (&mut Scratch<T>, &mut Findings)| {
            while let Some((_, slab)) = next() {
                match tuning {
                    Tuning::Tuned { vectors, .. }
                        if slab.sweep_vectors((vectors, scratch), job, findings) => {}
                    _ => slab.sweep_scalar(job, findings),
                }
            }
        };
        let mut found: Vec<_> = self.scratch.iter().map(|_| Findings::default()).collect();
        let mut hands = self.scratch.iter_mut().zip(&mut found);
        let own = hands.next();
        match &self.pool {
            // This thread works too, so that no time is lost while the others wake.
            Some(pool) => pool.in_place_scope(|scope| {
                hands.for_each(|hand| scope.spawn(|_| work(hand)));
                own.into_iter().for_each(work);
            }),
            None => own.into_iter().for_each(work),
        }
        found.into_iter().fold(Findings::default(), Findings::merged)
    }

    fn sweep(&mut self, job: &Job) -> Findings {
        if job.pass.axis == Axis::X {
            return self.sweep_slabs(job, |_| true);
        }
        self.fill_halos(job);
        let Some(link) = self.share.link.clone() else { return self.sweep_slabs(job, |_| true) };
        let last = self.slabs.len() - 1;
        let mut inner = Findings::default();
        let received = link.trade(self.border_rows(job.edges.depth), &mut || {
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
        let mut held = vec![Held::default(); step.cuts.map_or(0, |cuts| cuts.panels.len())];
        for pass in problem.passes(step.start.steps) {
            let sweeps = problem.sweeps(&step.start, pass.share * step.dt);
            let job = Job { problem: &problem, edges: step.edges, pass, sweeps, step_dt: step.dt };
            match step.cuts.zip(problem.scheme.walls()) {
                Some((cuts, walls)) => {
                    let cut = CutSweep {
                        cuts,
                        stage: pass.stage,
                        walls,
                        sweep: &sweeps[pass.axis as usize],
                    };
                    self.sweep_cut(&job, cut, &mut held, &mut stepped);
                }
                None => stepped.survey.merge(&self.sweep(&job).survey),
            }
            if let Some((stage, slab)) = problem.scheme.implicit().zip(self.slab_of(0)) {
                slab.solve_implicit(&job, stage, &mut stepped.survey);
            }
        }
        for &cell in &problem.probes {
            let slab =
                self.slab_of(cell[1]).filter(|slab| !slab.flags(slab.spot(cell)).has(Flags::DRY));
            stepped.probes.push(slab.map(|slab| slab.state(slab.spot(cell), 0).0));
        }
        Ok(stepped)
    }
}
