//! The backends that run on the CPU. `reference` is one slab, swept in plain scalar f64; `cpu`
//! shares slabs among threads and has vector kernels for the default scheme of a perfect gas.

mod cuts;
mod halos;
mod implicit;
mod scalar;
mod slab;
mod vector;

use std::ops::Range;

use fearless_simd::Level;
use rayon::prelude::*;
pub(crate) use vector::instruction_set;
#[cfg(test)]
pub(crate) use vector::instruction_sets;

use self::slab::{Real, Shape, Slab};
use super::{Backend, Pass, Precision, Problem, Share, Step, Stepped, split_rows};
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
    /// `None` runs everything on the caller's thread.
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
        let (threads, count) = match tuning {
            Tuning::Reference => (1, 1),
            Tuning::Tuned { threads, .. } => {
                // Waking a thread takes as long as sweeping a few thousand cells.
                let most = (rows.len() / 8).min(rows.len() * shape.columns / 4096).max(1);
                // Several slabs for each thread even out shocks and undisturbed gas.
                let wanted = if threads == 1 { 1 } else { 4 * threads };
                (threads.min(most), wanted.max(rows.len().div_ceil(128)).min(most))
            }
        };
        let slabs =
            split_rows(rows, count).map(|rows| Slab::new(shape, rows)).collect::<Option<_>>();
        let slabs =
            slabs.ok_or_else(|| Error::Run("there is not enough memory for the grid".into()))?;
        let pool =
            (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
        let pool = pool
            .transpose()
            .map_err(|error| Error::Run(format!("cannot start threads: {error}")))?;
        Ok(Self { problem: problem.clone(), share, slabs, tuning, pool })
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
        let sweep = |(index, slab): (usize, &mut Slab<T>)| {
            let mut findings = Findings::default();
            if wanted(index) {
                for row in slab.rows.clone().filter(|_| job.pass.axis == Axis::X) {
                    (0..2).for_each(|end| {
                        slab.fill_ghosts(job.problem, job.edges, Axis::X, end, row)
                    });
                }
                match tuning {
                    Tuning::Tuned { vectors, .. }
                        if slab.sweep_vectors(vectors, job, &mut findings) => {}
                    _ => slab.sweep_scalar(job, &mut findings),
                }
            }
            findings
        };
        let slabs = &mut self.slabs;
        match &self.pool {
            Some(pool) => pool.install(|| {
                let each = slabs.par_iter_mut().enumerate().with_max_len(1);
                each.map(sweep).reduce(Findings::default, Findings::merged)
            }),
            None => {
                slabs.iter_mut().enumerate().map(sweep).fold(Findings::default(), Findings::merged)
            }
        }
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
