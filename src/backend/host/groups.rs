//! Shares the groups of cut cells among threads.
//!
//! A group writes only its own slots, pieces and panels, but those of many groups lie in one list.
//! So the first thread works in the lists themselves, and each other in a copy, from which its own
//! entries are then taken.

use std::ops::Range;

use crate::backend::split_rows;
use crate::bodies::Load;
use crate::physics::State;
use crate::scheme::cut::{CutSweep, Profile, Samples, SlipTransfer};
use crate::threads::Threads;

/// Fewer groups than this are not worth a thread.
const LEAST_GROUPS: usize = 16;

/// With more threads than this the copies would cost more than they save.
const MOST_THREADS: usize = 4;

/// The slots and the other list as one thread has left them, with its groups.
type Copies<E> = (Range<usize>, Vec<State>, Vec<E>);

/// Does `work` on ranges of the groups. Returns what it made, in order, and the other threads' copies.
fn in_parts<E: Clone + Send, R: Send>(
    (cut, threads): (CutSweep, &Threads),
    (slots, entries): (&mut [State], &mut [E]),
    work: impl Fn(Range<usize>, &mut [State], &mut [E]) -> Vec<R> + Sync,
) -> (Vec<R>, Vec<Copies<E>>) {
    let count = cut.lists().groups.len();
    let hands = threads.count().min(count / LEAST_GROUPS).clamp(1, MOST_THREADS);
    let mut parts = split_rows(0..count, hands);
    let own = parts.next().unwrap_or_default();
    let mut copies: Vec<_> =
        parts.map(|groups| (groups, slots.to_vec(), entries.to_vec())).collect();
    let mut made: Vec<_> = (0..hands).map(|_| Vec::new()).collect();
    let others = copies.iter_mut().map(|copy| (copy.0.clone(), &mut copy.1[..], &mut copy.2[..]));
    let all = std::iter::once((own, slots, entries)).chain(others).zip(&mut made);
    threads.each(all, |((groups, slots, entries), made)| *made = work(groups, slots, entries));
    let joined = made.into_iter().reduce(|mut all, mut more| {
        all.append(&mut more);
        all
    });
    (joined.unwrap_or_default(), copies)
}

fn copy_entries<E: Copy>(entries: &Range<u32>, from: &[E], to: &mut [E]) {
    let entries = entries.start as usize..entries.end as usize;
    to[entries.clone()].copy_from_slice(&from[entries]);
}

/// [`CutSweep::merge`] for all groups.
pub(super) fn merge(
    (cut, threads): (CutSweep, &Threads),
    slots: &mut [State],
    samples: &(impl Samples + Sync + ?Sized),
    transfers: &mut [SlipTransfer],
) -> Vec<Profile> {
    let written = if cut.stage == 0 { transfers } else { &mut [] };
    let work =
        |groups, slots: &mut _, transfers: &mut _| cut.merge(groups, slots, samples, transfers);
    let ((profiles, copies), lists) =
        (in_parts((cut, threads), (slots, written), work), cut.lists());
    for (groups, filled, held) in copies {
        for number in groups {
            copy_entries(&lists.groups[number].cells, &filled, slots);
            if let Some(stencils) = &lists.stencils {
                copy_entries(&stencils.groups[number].ghosts, &filled, slots);
            }
        }
        // Transfers lie in the order of the panels, and begin each step empty.
        for (transfer, held) in written.iter_mut().zip(held) {
            if held != SlipTransfer::default() {
                *transfer = held;
            }
        }
    }
    profiles
}

/// [`CutSweep::update`] for all groups.
pub(super) fn update(
    (cut, threads): (CutSweep, &Threads),
    slots: &mut [State],
    excess: &[[State; 2]],
    merged: (&[Profile], &[SlipTransfer]),
    loads: &mut [Load],
) -> Vec<State> {
    let work =
        |groups, slots: &mut _, loads: &mut _| cut.update(groups, slots, excess, merged, loads);
    let (repairs, copies) = in_parts((cut, threads), (slots, loads), work);
    for (groups, updated, found) in copies {
        for group in &cut.lists().groups[groups] {
            copy_entries(&group.cells, &updated, slots);
            copy_entries(&group.pieces, &found, loads);
        }
    }
    repairs
}
