//! Carries the cut cells of a sweep to their slots and back.

use super::slab::{RowView, Slab};
use super::{Host, Job, SweepOutput, groups};
use crate::backend::Stepped;
use crate::bodies::Load;
use crate::geometry::{CutCell, Sample};
use crate::physics::{Diagnostics, Flags, State};
use crate::scheme::Reduction;
use crate::scheme::cut::{CutSweep, Profile, Samples, SlipTransfer, flags_after, flags_during};
use crate::simd::Real;

/// Reads the samples of a sweep's stencils from the slabs. Those of other ranks are zero.
struct StoredSamples<'a, T> {
    samples: &'a [Sample],
    rows: Vec<RowView<'a, T>>,
    first_row: usize,
    along: usize,
}

impl<T: Real> Samples for StoredSamples<'_, T> {
    #[inline(always)]
    fn state(&self, entry: usize) -> State {
        let [column, row] = self.samples[entry].index;
        match self.rows.get((row as usize).wrapping_sub(self.first_row)) {
            Some(row) => row.state(column as usize, self.along),
            None => State::ZERO,
        }
    }
}

impl<T: Real> Host<T> {
    /// Fills in the states whose cells other ranks hold.
    fn complete(&self, states: &mut [State]) {
        if let Some(link) = &self.subdomain.link {
            let mut numbers: Vec<f64> = states.iter().flat_map(|state| state.0).collect();
            link.complete(&mut numbers);
            states.iter_mut().zip(numbers.as_chunks().0).for_each(|(state, all)| state.0 = *all);
        }
    }

    /// Merges the groups, with the samples of their stencils as they are stored now.
    fn merge(
        &self,
        cut: CutSweep,
        slots: &mut [State],
        transfers: &mut [SlipTransfer],
    ) -> Vec<Profile> {
        let stencils = cut.cuts.sweeps[cut.stage].stencils.as_ref();
        let samples = stencils.map_or(&[][..], |stencils| &stencils.samples);
        let rows: Vec<_> = self.slabs.iter().flat_map(Slab::row_views).collect();
        let stored = StoredSamples {
            samples,
            rows,
            first_row: self.subdomain.rows.start,
            along: cut.sweep.axis,
        };
        if self.subdomain.link.is_none() || samples.is_empty() {
            return groups::merge((cut, &self.threads), slots, &stored, transfers);
        }
        let mut states = Vec::from_iter((0..samples.len()).map(|entry| stored.state(entry)));
        self.complete(&mut states);
        groups::merge((cut, &self.threads), slots, &states[..], transfers)
    }

    /// One sweep among bodies: merges the groups, sweeps, and updates the groups.
    pub(super) fn sweep_cut(
        &mut self,
        job: &Job,
        cut: CutSweep,
        transfers: &mut [SlipTransfer],
        stepped: &mut Stepped,
    ) {
        let lists = &cut.cuts.sweeps[cut.stage];
        let rotated = |state: State| state.rotated(cut.sweep.axis);
        let index = |slot: usize| lists.cells[slot].index.map(|k| k as usize);
        let (mut slots, mut by_slab) =
            (vec![State::ZERO; lists.cells.len()], vec![Vec::new(); self.slabs.len()]);
        for (slot, state) in slots.iter_mut().enumerate() {
            if let Some(number) = self.slab_index(index(slot)[1]) {
                let slab = &self.slabs[number];
                *state = rotated(slab.state(slab.spot(index(slot)), 0));
                by_slab[number].push(slot);
            }
        }
        let has_slots = |number: usize| !by_slab[number].is_empty();
        self.complete(&mut slots);
        let profiles = self.merge(cut, &mut slots, transfers);
        self.on_slabs(has_slots, |number, slab, _, _| {
            for &slot in &by_slab[number] {
                let (spot, flags) = (slab.spot(index(slot)), flags_during(&lists.cells[slot]));
                slab.set_state(spot, 0, rotated(slots[slot]));
                slab.set_mark(spot, (slot as u32) << 8 | u32::from(flags.0));
            }
        });

        let SweepOutput { reduction, excess: found } = self.sweep(job);
        stepped.reduction.merge(&reduction);
        let mut excess = vec![[State::ZERO; 2]; slots.len()];
        for (slot, pair) in found {
            excess[slot as usize] = pair;
        }
        self.complete(excess.as_flattened_mut());

        let earlier = stepped.loads.len();
        stepped.loads.resize(earlier + lists.pieces.len(), Load::default());
        let repairs = groups::update(
            (cut, &self.threads),
            &mut slots,
            &excess,
            (&profiles, transfers),
            &mut stepped.loads[earlier..],
        );
        stepped.pocket_repairs.extend(repairs);
        let stored = self.on_slabs(has_slots, |number, slab, _, output| {
            for &slot in &by_slab[number] {
                slab.store_update(
                    (job, cut),
                    &lists.cells[slot],
                    slots[slot],
                    &mut output.reduction,
                );
            }
        });
        stepped.reduction.merge(&stored.reduction);
    }
}

impl<T: Real> Slab<T> {
    /// Gives a cut cell the state that its group has left in its slot.
    fn store_update(
        &mut self,
        (job, cut): (&Job, CutSweep),
        cell: &CutCell,
        updated: State,
        reduction: &mut Reduction,
    ) {
        let (index, flags) = (cell.index.map(|k| k as usize), flags_after(cell));
        // No frame may show a density that the next sweep would have to raise.
        let mut state = updated;
        if state[0] < 1e-10 * cut.sweep.scale[0]
            && cut.walls.floored(state, cut.sweep)[0] > state[0]
        {
            state = cut.walls.floored(state, cut.sweep);
            let added = [0, 3].map(|k| (state[k] - updated[k]) as f32);
            let volume = job.problem.grid.unit_volume() * cell.new_volume;
            reduction.weigh(Diagnostics { added, ..Diagnostics::default() }, volume);
            reduction.floors += 1;
        }
        let spot = self.spot(index);
        self.set_state(spot, 0, state.rotated(cut.sweep.axis));
        self.set_mark(spot, flags.0.into());
        if job.pass.last && flags == Flags::default() {
            self.finish_cell(job, index, reduction);
        }
    }
}
