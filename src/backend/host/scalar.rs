//! Sweeps a slab one line at a time, with any scheme, in plain f64.

use super::slab::{PAD, Real, Slab, Spot};
use super::{Findings, Job};
use crate::grid::Axis;
use crate::physics::{Flags, Site};
use crate::scheme::{Rule, Survey, Swept};

/// The cells that are taken through the stages together: few enough to stay in the cache.
const STRETCH: usize = 64;

impl<T: Real> Slab<T> {
    /// The cell `place` along the line `line`, both counted over the whole grid.
    fn spot_on(&self, axis: Axis, line: usize, place: isize) -> Spot {
        match axis {
            Axis::X => [PAD.wrapping_add_signed(place), line - self.rows.start + self.shape.halo],
            Axis::Y => {
                [PAD + line, self.shape.halo.wrapping_add_signed(place - self.rows.start as isize)]
            }
        }
    }

    #[inline]
    pub(super) fn site(&self, job: &Job, line: usize, place: isize) -> Site {
        let (axis, along) = (job.pass.axis, job.pass.axis as usize);
        let spot = self.spot_on(axis, line, place);
        let mut flags = self.flags(spot);
        if place < 0 || place as usize >= job.problem.grid.cells[along] {
            flags = match job.edges.faces[along][usize::from(place >= 0)][line].0 {
                Rule::Periodic => flags,
                Rule::Wall => flags | Flags::GHOST | Flags::MIRRORED,
                _ => flags | Flags::GHOST,
            };
        }
        let site = job.problem.site(axis, place, self.state(spot, 0), self.fixed(spot), flags);
        Site { slope: self.slope(spot, along), ..site }
    }

    /// Done just before a row is swept in x, while it is in the cache.
    pub(super) fn fill_row_ghosts(&mut self, job: &Job, row: usize) {
        (0..2).for_each(|end| self.fill_ghosts(job.problem, job.edges, Axis::X, end, row));
    }

    pub(super) fn sweep_scalar(&mut self, job: &Job, findings: &mut Findings) {
        let (axis, along) = (job.pass.axis, job.pass.axis as usize);
        let extents = [0..self.shape.columns, self.rows.clone()];
        let (places, margin) = (extents[along].clone(), job.edges.depth as isize);
        let (mut sites, mut swept) = (Vec::new(), Swept::default());
        for line in extents[1 - along].clone() {
            if axis == Axis::X {
                self.fill_row_ghosts(job, line);
            }
            sites.clear();
            let start = places.start as isize;
            sites.extend((start - margin..start + margin).map(|place| self.site(job, line, place)));
            for first in places.clone().step_by(STRETCH) {
                // Cells are read a margin ahead of their update, so the slab is changed in place.
                let ahead =
                    first as isize + margin..places.end.min(first + STRETCH) as isize + margin;
                sites.drain(..sites.len() - 2 * margin as usize);
                sites.extend(ahead.map(|place| self.site(job, line, place)));
                job.problem.scheme.sweep_line(&sites, &job.sweeps[along], &mut swept);

                let cell =
                    |k: usize| if axis == Axis::X { [first + k, line] } else { [line, first + k] };
                for (k, update) in swept.updates.iter().enumerate() {
                    let spot = self.spot(cell(k));
                    self.set_state(
                        spot,
                        0,
                        if along == 0 { update.state } else { update.state.swapped() },
                    );
                    if self.shape.layout.slopes > 0 {
                        self.set_state(spot, self.shape.layout.slope_at(along), update.slope);
                    }
                    if job.pass.last && self.flags(spot) == Flags::default() {
                        self.finish_cell(job, cell(k), &mut findings.survey);
                    }
                }
                for &(k, excess) in &swept.excess {
                    findings.excess.push((self.mark(self.spot(cell(k))) >> 8, excess));
                }
                for &(k, notes) in &swept.notes {
                    findings.survey.note(notes, cell(k));
                }
            }
        }
    }

    /// Inspects a wet cell at the end of a step, and brings its peak and impulse up to date.
    #[inline]
    pub(super) fn finish_cell(&mut self, job: &Job, cell: [usize; 2], survey: &mut Survey) {
        let spot = self.spot(cell);
        let state = self.state(spot, 0);
        let slopes = [self.slope(spot, 0), self.slope(spot, 1)];
        job.problem.inspect(cell, (state, slopes, self.fixed(spot)), &job.sweeps, survey);
        if self.shape.layout.peaks
            && let Some(walls) = job.problem.scheme.walls()
        {
            self.raise_peak(spot, walls.fluid(state, &job.sweeps[0]).p, job.step_dt);
        }
    }

    /// Takes the pressure `p` at the end of a step of `dt` into a cell's peak and impulse.
    #[inline]
    pub(super) fn raise_peak(&mut self, spot: Spot, p: f64, dt: f64) {
        let at = self.shape.layout.peaks_at();
        let [peak, impulse, ambient] = [0, 1, 2].map(|k| self.get(spot, at + k));
        self.set(spot, at, peak.max(p));
        self.set(spot, at + 1, impulse + (p - ambient).max(0.0) * dt);
    }
}
