//! Sweeps a slab one line at a time, with any scheme, in plain f64.

use super::slab::{PAD, Slab, Spot};
use super::{Job, SweepOutput};
use crate::grid::Axis;
use crate::physics::{Diagnostics, Flags, Site, State};
use crate::scheme::{Reduction, Rule, Swept};
use crate::simd::Real;

/// The cells that are taken through the stages together: few enough to stay in the cache.
const STRETCH: usize = 64;

/// A stretch of a line with its margins, and what the sweep made of it.
#[derive(Default)]
struct Stretch {
    sites: Vec<Site>,
    swept: Swept,
}

/// Whether the same place on two lines holds the same bits.
fn is_same(a: &Site, b: &Site) -> bool {
    let bits = |state: State| state.0.map(f64::to_bits);
    bits(a.state) == bits(b.state)
        && bits(a.slope) == bits(b.slope)
        && (a.fixed, a.flags) == (b.fixed, b.flags)
}

impl<T: Real> Slab<T> {
    /// The cell `index` along the line `line`, both counted over the whole grid.
    fn spot_on(&self, axis: Axis, line: usize, index: isize) -> Spot {
        match axis {
            Axis::X => [PAD.wrapping_add_signed(index), line - self.rows.start + self.extent.halo],
            Axis::Y => {
                [PAD + line, self.extent.halo.wrapping_add_signed(index - self.rows.start as isize)]
            }
        }
    }

    #[inline]
    pub(super) fn site(&self, job: &Job, line: usize, index: isize) -> Site {
        let (axis, along) = (job.pass.axis, job.pass.axis as usize);
        let spot = self.spot_on(axis, line, index);
        let mut flags = self.flags(spot);
        if index < 0 || index as usize >= job.problem.grid.cells[along] {
            flags = match job.boundaries.faces[along][usize::from(index >= 0)][line].0 {
                Rule::Periodic => flags,
                Rule::Wall => flags | Flags::GHOST | Flags::MIRRORED,
                Rule::Outflow | Rule::Open(_) => flags | Flags::GHOST,
            };
        }
        let site = job.problem.site(axis, index, self.state(spot, 0), self.fixed(spot), flags);
        Site { slope: self.slope(spot, along), ..site }
    }

    /// Done just before a row is swept in x, while it is in the cache.
    pub(super) fn fill_row_ghosts(&mut self, job: &Job, row: usize) {
        (0..2).for_each(|end| self.fill_ghosts(job, Axis::X, end, row));
    }

    /// With `reuse`, a stretch that equals its neighbour on the line before takes that one's result.
    /// This spares the work on undisturbed flow, and changes no bit.
    pub(super) fn sweep_scalar(&mut self, job: &Job, reuse: bool, output: &mut SweepOutput) {
        let (axis, along) = (job.pass.axis, job.pass.axis as usize);
        let extents = [0..self.extent.columns, self.rows.clone()];
        let (indices, margin) = (extents[along].clone(), job.boundaries.depth as isize);
        let remembers = reuse && extents[1 - along].len() > 1;
        let (mut sites, mut stretches) = (Vec::new(), Vec::new());
        let kept = if remembers { indices.len().div_ceil(STRETCH) } else { 1 };
        stretches.resize_with(kept, Stretch::default);
        for line in extents[1 - along].clone() {
            if axis == Axis::X {
                self.fill_row_ghosts(job, line);
            }
            sites.clear();
            let start = indices.start as isize;
            sites.extend((start - margin..start + margin).map(|index| self.site(job, line, index)));
            for (turn, first) in indices.clone().step_by(STRETCH).enumerate() {
                // Cells are read a margin ahead of their update, so the slab is changed in place.
                let ahead =
                    first as isize + margin..indices.end.min(first + STRETCH) as isize + margin;
                sites.drain(..sites.len() - 2 * margin as usize);
                sites.extend(ahead.map(|index| self.site(job, line, index)));
                let Stretch { sites: earlier, swept } = &mut stretches[turn % kept];
                let repeated = earlier.len() == sites.len()
                    && earlier.iter().zip(&sites).all(|(a, b)| is_same(a, b));
                if !repeated {
                    job.problem.scheme.sweep_line(&sites, &job.sweeps[along], swept);
                    if remembers {
                        earlier.clone_from(&sites);
                    }
                }

                let cell =
                    |k: usize| if axis == Axis::X { [first + k, line] } else { [line, first + k] };
                for (k, update) in swept.updates.iter().enumerate() {
                    let spot = self.spot(cell(k));
                    self.set_state(spot, 0, update.state.rotated(along));
                    if self.extent.layout.slopes > 0 {
                        self.set_state(spot, self.extent.layout.slope_at(along), update.slope);
                    }
                    if job.pass.last
                        && self.flags(spot) == Flags::default()
                        && !(reuse && self.repeats_inspected(spot))
                    {
                        self.finish_cell(job, cell(k), &mut output.reduction);
                    }
                }
                for &(k, excess) in &swept.excess {
                    output.excess.push((self.mark(self.spot(cell(k))) >> 8, excess));
                }
                for &(k, diagnostics) in &swept.diagnostics {
                    self.report(job, diagnostics, cell(k), &mut output.reduction);
                }
            }
        }
    }

    /// Whether inspecting a cell would find nothing new, because the one before it in its row has the
    /// same record. In either sweep that one comes first.
    fn repeats_inspected(&self, spot @ [column, row]: Spot) -> bool {
        let (layout, before) = (self.extent.layout, [column - 1, row]);
        column > PAD
            && layout.accumulated.is_empty()
            && (0..layout.flags_at())
                .all(|number| self.get(spot, number) == self.get(before, number))
            && self.flags(before) == Flags::default()
    }

    /// Takes in what a stage of the sweep says of a wet cell.
    pub(super) fn report(
        &self,
        job: &Job,
        diagnostics: Diagnostics,
        cell: [usize; 2],
        reduction: &mut Reduction,
    ) {
        reduction.add(diagnostics, cell);
        if diagnostics.floor {
            let (spot, grid) = (self.spot(cell), &job.problem.grid);
            let volume = match job.cuts.filter(|_| self.flags(spot).has(Flags::CUT)) {
                Some(cuts) => {
                    grid.unit_volume() * cuts.cells[self.mark(spot) as usize >> 8].old_volume
                }
                None if job.problem.areas => grid.volume(cell) * self.fixed(spot).centre,
                None => grid.volume(cell),
            };
            reduction.weigh(diagnostics, volume);
        }
    }

    /// Inspects a wet cell at the end of a step, and updates what it accumulates.
    #[inline]
    pub(super) fn finish_cell(&mut self, job: &Job, cell: [usize; 2], reduction: &mut Reduction) {
        let spot = self.spot(cell);
        let state = self.state(spot, 0);
        let slopes = [self.slope(spot, 0), self.slope(spot, 1)];
        job.problem.inspect(cell, (state, slopes, self.fixed(spot)), &job.sweeps, reduction);
        let layout = self.extent.layout;
        if !layout.accumulated.is_empty()
            && let Some(walls) = job.problem.scheme.walls()
        {
            let (p, initial) =
                (walls.fluid(state, &job.sweeps[0]).p, self.get(spot, layout.fixed_at() - 1));
            for (number, one) in (layout.accumulated_at()..).zip(layout.accumulated.accumulations())
            {
                self.set(
                    spot,
                    number,
                    one.accumulate(self.get(spot, number), p, initial, job.step_dt),
                );
            }
        }
    }
}
