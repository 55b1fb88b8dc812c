//! The pressure along the walls of bodies.

use std::collections::BTreeMap;

use super::Simulation;
use crate::bodies::{Bodies, SurfacePoint};
use crate::error::Result;
use crate::physics::State;
use crate::scheme::cut::{CutSweep, Profile};

/// By the column and row of each member of a group that has a gradient: the group's profile, and
/// the offset of the member's centre from the group's centroid.
type Profiles = BTreeMap<[usize; 2], (Profile, [f64; 2])>;

fn column_and_row(index: [u32; 2]) -> [usize; 2] {
    index.map(|k| k as usize)
}

impl Simulation {
    /// Points along each body with the wall pressure there.
    pub(crate) fn surface(&mut self) -> Result<Vec<(SurfacePoint, f64)>> {
        let (problem, points) = (self.problem.clone(), self.bodies.as_ref().map(Bodies::surface));
        let Some((walls, points)) = problem.scheme.walls().zip(points) else {
            return Ok(Vec::new());
        };
        let cuts = self.bodies.as_ref().and_then(Bodies::lists_at_rest).unwrap_or_default();
        let [sweep, across] = problem.sweeps(&self.now, 0.0);
        let cut = CutSweep { cuts: &cuts, stage: 0, walls, sweep: &sweep, h_across: across.h };
        let profiles = self.profiles(cut)?;
        let states = self.read_states(points.iter().map(|point| point.cell))?;
        let with_pressure = |(point, state): (SurfacePoint, State)| {
            let flat = || (Profile::flat(state, &walls.fluid(state, &sweep)), [0.0; 2]);
            let (profile, centre) = profiles.get(&point.cell).copied().unwrap_or_else(flat);
            let offset = [0, 1].map(|k| centre[k] + point.offset[k]);
            (point, cut.surface_pressure(&profile, offset, [point.normal, point.velocity]))
        };
        Ok(points.into_iter().zip(states).map(with_pressure).collect())
    }

    fn read_states(&mut self, cells: impl Iterator<Item = [usize; 2]>) -> Result<Vec<State>> {
        let records = self.read_cells(&Vec::from_iter(cells))?;
        Ok(records.iter().map(|record| self.problem.layout.state(record)).collect())
    }

    /// The profiles that this sweep would start from.
    fn profiles(&mut self, cut: CutSweep) -> Result<Profiles> {
        let lists = cut.cuts.sweeps.first();
        let Some((lists, stencils)) = lists.zip(lists.and_then(|lists| lists.stencils.as_ref()))
        else {
            return Ok(Profiles::new());
        };
        let cells = lists.cells.iter().map(|cell| cell.index);
        let all = cells.chain(stencils.samples.iter().map(|sample| sample.index));
        let mut slots = self.read_states(all.map(column_and_row))?;
        let samples = slots.split_off(lists.cells.len());
        let mut transfers = vec![Default::default(); cut.cuts.panels.len()];
        let profiles =
            cut.merge(0..cut.lists().groups.len(), &mut slots, &samples[..], &mut transfers);

        let mut found = Profiles::new();
        for (group, profile) in lists.groups.iter().zip(profiles).filter(|pair| !pair.1.is_flat()) {
            for slot in group.cells.start as usize..group.cells.end as usize {
                let cell = column_and_row(lists.cells[slot].index);
                found.insert(cell, (profile, stencils.cells[slot].centre));
            }
        }
        Ok(found)
    }
}
