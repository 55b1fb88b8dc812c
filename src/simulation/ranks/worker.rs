//! The life of every rank but the first: hold some rows, and do with them as rank 0 orders.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::Team;
use super::leader::overlap;
use super::wire::{self, Opening, Order, Ring};
use crate::backend::{Backend, Problem, Step, Subdomain};
use crate::case::Case;
use crate::error::Result;
use crate::geometry::StepCuts;
use crate::scheme::Boundaries;
use crate::simulation::Options;

struct Holding {
    backend: Box<dyn Backend>,
    problem: Problem,
    boundaries: Boundaries,
    rows: Range<usize>,
    /// By the direction of their first sweep.
    cuts: [Option<Arc<StepCuts>>; 2],
}

impl Holding {
    fn open(team: &Team, opening: Opening) -> Result<Self> {
        let case = Case::parse(&opening.case)?;
        let (problem, boundaries) = (
            Problem { probes: opening.probes, ..case.problem(opening.precision) },
            case.boundary_faces(),
        );
        let options = Options {
            adapter: opening.adapter,
            threads: opening.threads,
            across_ranks: true,
            ..Options::default()
        };
        let rows = team.parts(case.grid.cells[1]).swap_remove(team.rank);
        let subdomain = Subdomain { rows: rows.clone(), link: Some(Arc::new(Ring)) };
        let on = (opening.backend, options.threads(opening.backend, &problem)?);
        let backend = options.open(on, (&problem, &boundaries), subdomain, team.local_rank)?;
        Ok(Self { backend, problem, boundaries, rows, cuts: [None, None] })
    }

    fn obey(&mut self, team: &Team, order: Order) {
        match order {
            Order::Write(rows) => {
                if let Some(rows) = overlap(&rows, &self.rows) {
                    wire::report(self.backend.write(rows, &wire::receive_rows(0)));
                }
            }
            Order::Read(rows) => {
                match overlap(&rows, &self.rows).map(|rows| self.backend.read(rows)) {
                    Some(Ok(records)) => {
                        wire::report(Ok(()));
                        wire::send_rows(0, &records);
                    }
                    Some(Err(error)) => wire::report(Err(error)),
                    None => {}
                }
            }
            Order::Step { start, dt, ghosts, memory, cuts } => {
                self.boundaries.memory = memory;
                if let Some(ghosts) = ghosts {
                    self.boundaries.data = ghosts;
                }
                let kept = &mut self.cuts[self.problem.passes(start.steps)[0].axis as usize];
                *kept = cuts.map(Arc::new).or(kept.take());
                let step = Step { start, dt, boundaries: &self.boundaries, cuts: kept.as_ref() };
                let mut stepped =
                    self.backend.step(&step).unwrap_or_else(|error| wire::abort(error));
                wire::merge_step(&mut stepped, team.stop.load(Ordering::Relaxed));
            }
            Order::Open(_) | Order::Close | Order::Exit => {}
        }
    }
}

pub(super) fn serve(team: &Team) {
    let mut holding = None;
    loop {
        match wire::next_order() {
            Order::Open(opening) => {
                wire::report(Holding::open(team, opening).map(|opened| holding = Some(opened)))
            }
            Order::Close => holding = None,
            Order::Exit => return,
            order => holding
                .iter_mut()
                .zip([order])
                .for_each(|(holding, order)| holding.obey(team, order)),
        }
    }
}
