//! Rank 0's backend: its own rows, and orders to the ranks that hold the rest.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::wire::{self, Opening, Order, Ring};
use super::{Team, team};
use crate::backend::{Backend, Problem, Step, Stepped, Subdomain};
use crate::case::Case;
use crate::error::Result;
use crate::geometry::StepCuts;
use crate::scheme::boundaries::{Boundaries, Condition};
use crate::simulation::{BackendChoice, Options};
use crate::threads::Threads;

struct Leader {
    team: &'static Team,
    own: Box<dyn Backend>,
    parts: Vec<Range<usize>>,
    /// The numbers in a row.
    width: usize,
    ghosts_sent: bool,
    /// The lists that the others have, by the direction of their first sweep.
    cuts_sent: [Option<Arc<StepCuts>>; 2],
    stop_relayed: bool,
}

pub(super) fn overlap(a: &Range<usize>, b: &Range<usize>) -> Option<Range<usize>> {
    Some(a.start.max(b.start)..a.end.min(b.end)).filter(|rows| !rows.is_empty())
}

/// Opens `backend` on every rank; `None` if this process is to run the case alone.
pub(in crate::simulation) fn open(
    case: &Case,
    (options, (backend, threads)): (&Options, (BackendChoice, Threads)),
    (problem, boundaries): (&Problem, &Boundaries),
) -> Option<Result<Box<dyn Backend>>> {
    let team = team().filter(|team| options.across_ranks && team.sharing(case) > 1)?;
    wire::announce(&Order::Open(Opening {
        case: case.resolved.to_string(),
        backend,
        precision: problem.precision,
        adapter: options.adapter.clone(),
        threads: options.threads,
        probes: problem.probes.clone(),
    }));
    let parts = team.parts(case.grid.cells[1]);
    let subdomain = Subdomain { rows: parts[0].clone(), link: Some(Arc::new(Ring)) };
    let own = options.open((backend, threads), (problem, boundaries), subdomain, team.local_rank);
    // Every report is taken, whatever the first one says, so that no rank is left waiting.
    let others = (1..team.size).map(wire::receive_report).fold(Ok(()), Result::and);
    let width = case.grid.cells[0] * problem.layout.width();
    Some(own.and_then(|own| -> Result<Box<dyn Backend>> {
        others?;
        Ok(Box::new(Leader {
            team,
            own,
            parts,
            width,
            ghosts_sent: false,
            cuts_sent: [None, None],
            stop_relayed: false,
        }))
    }))
}

impl Leader {
    fn holders(&self, rows: &Range<usize>) -> Vec<(usize, Range<usize>)> {
        self.parts
            .iter()
            .enumerate()
            .filter_map(|(rank, part)| Some((rank, overlap(part, rows)?)))
            .collect()
    }
}

impl Backend for Leader {
    fn write(&mut self, rows: Range<usize>, records: &[f64]) -> Result<()> {
        wire::announce(&Order::Write(rows.clone()));
        let mut outcome = Ok(());
        for (rank, part) in self.holders(&rows) {
            let records =
                &records[(part.start - rows.start) * self.width..][..part.len() * self.width];
            outcome = outcome.and(if rank == 0 {
                self.own.write(part, records)
            } else {
                wire::send_rows(rank, records);
                wire::receive_report(rank)
            });
        }
        outcome
    }

    fn read(&mut self, rows: Range<usize>) -> Result<Vec<f64>> {
        wire::announce(&Order::Read(rows.clone()));
        let (mut records, mut outcome) = (Vec::new(), Ok(()));
        for (rank, part) in self.holders(&rows) {
            let read = match rank {
                0 => self.own.read(part),
                _ => wire::receive_report(rank).map(|()| wire::receive_rows(rank)),
            };
            outcome = outcome.and(read.map(|mut read| records.append(&mut read)));
        }
        outcome.map(|()| records)
    }

    fn step(&mut self, step: &Step) -> Result<Stepped> {
        let stale = !std::mem::replace(&mut self.ghosts_sent, true)
            || step.boundaries.conditions.iter().any(Condition::is_timed);
        let ghosts = stale.then(|| step.boundaries.data.clone());
        let cuts = step.cuts.filter(|&cuts| {
            let sent = self.cuts_sent[cuts.sweeps[0].axis as usize].replace(Arc::clone(cuts));
            sent.is_none_or(|sent| !Arc::ptr_eq(&sent, cuts))
        });
        wire::announce(&Order::Step {
            start: step.start,
            dt: step.dt,
            ghosts,
            memory: step.boundaries.memory.clone(),
            cuts: cuts.map(|cuts| (**cuts).clone()),
        });
        let mut stepped = self.own.step(step).unwrap_or_else(|error| wire::abort(error));
        // A launcher signals every rank, and a second request would also skip the pictures.
        self.stop_relayed |= self.team.stop.load(Ordering::Relaxed);
        if wire::merge_step(&mut stepped, false) && !std::mem::replace(&mut self.stop_relayed, true)
        {
            self.team.stop.store(true, Ordering::Relaxed);
        }
        Ok(stepped)
    }
}

impl Drop for Leader {
    fn drop(&mut self) {
        wire::announce(&Order::Close);
    }
}
