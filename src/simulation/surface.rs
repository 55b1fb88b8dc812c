//! The pressure along the walls of bodies.

use std::collections::BTreeMap;

use super::Simulation;
use crate::bodies::{Bodies, SurfacePoint};
use crate::error::Result;
use crate::geometry::StepCuts;
use crate::physics::{Change, State, Sweep, Walls};
use crate::scheme::cut::{CutSweep, Profile};

/// Stored states by row and column.
type States = BTreeMap<[usize; 2], State>;

fn key([column, row]: [u32; 2]) -> [usize; 2] {
    [row as usize, column as usize]
}

/// For each member of a group that has a gradient, the group's profile and the offset of the
/// cell's centre from its centroid.
fn profiles(cut: CutSweep, states: &States) -> BTreeMap<[usize; 2], (Profile, [f64; 2])> {
    let (lists, mut found) = (&cut.cuts.sweeps[0], BTreeMap::new());
    let Some(stencils) = &lists.stencils else { return found };
    let mut slots: Vec<_> = lists.cells.iter().map(|cell| states[&key(cell.index)]).collect();
    let sample = |entry: usize| states[&key(stencils.samples[entry].index)];
    let mut transfers = vec![Default::default(); cut.cuts.panels.len()];
    for (group, profile) in lists.groups.iter().zip(cut.merge(&mut slots, sample, &mut transfers)) {
        for slot in group.cells.clone().filter(|_| !profile.is_flat()).map(|slot| slot as usize) {
            found.insert(key(lists.cells[slot].index), (profile, stencils.cells[slot].centre));
        }
    }
    found
}

/// The pressure that brings to the wall's speed a gas that differs from `state` by `change`.
fn wall_pressure(
    walls: &dyn Walls,
    sweep: &Sweep,
    point: &SurfacePoint,
    state: State,
    change: Change,
) -> f64 {
    let gas = walls.fluid(state, sweep);
    let velocity = [gas.velocity[0] + change.u, gas.velocity[1] + change.v];
    let closing = (0..2).map(|k| (point.velocity[k] - velocity[k]) * point.normal[k]).sum();
    walls.wall_pressure(state, &gas, closing)[0]
}

impl Simulation {
    /// Points along each body with the wall pressure there.
    pub(crate) fn surface(&mut self) -> Result<Vec<(SurfacePoint, f64)>> {
        let (problem, points) = (self.problem.clone(), self.bodies.as_ref().map(Bodies::surface));
        let Some((walls, points)) = problem.scheme.walls().zip(points) else {
            return Ok(Vec::new());
        };
        let cuts = self.bodies.as_ref().and_then(Bodies::lists_at_rest).unwrap_or_default();
        let states = self.read_near_walls(&points, &cuts)?;
        let [sweep, across] = problem.sweeps(&self.now, 0.0);
        let cut = CutSweep { cuts: &cuts, stage: 0, walls, sweep: &sweep, h_across: across.h };
        let profiles =
            if cuts.sweeps.is_empty() { BTreeMap::new() } else { profiles(cut, &states) };
        let pressure = |point: &SurfacePoint| {
            let cell = [point.cell[1], point.cell[0]];
            let Some((profile, centre)) = profiles.get(&cell) else {
                return wall_pressure(walls, &sweep, point, states[&cell], Change::ZERO);
            };
            let change = profile.change_to([0, 1].map(|k| centre[k] + point.offset[k]));
            let (mean, at_mean) = (
                walls.fluid(profile.mean, &sweep).p,
                wall_pressure(walls, &sweep, point, profile.mean, change),
            );
            mean + change.p + (1.0 + change.p * profile.scales.p) * (at_mean - mean)
        };
        Ok(points.iter().map(|point| (*point, pressure(point))).collect())
    }

    /// The cells of these points, and those that the first sweep's stencils need.
    fn read_near_walls(&mut self, points: &[SurfacePoint], cuts: &StepCuts) -> Result<States> {
        let mut cells: Vec<_> = points.iter().map(|point| [point.cell[1], point.cell[0]]).collect();
        if let Some(lists) = cuts.sweeps.first()
            && let Some(stencils) = &lists.stencils
        {
            cells.extend(lists.cells.iter().map(|cell| key(cell.index)));
            cells.extend(stencils.samples.iter().map(|sample| key(sample.index)));
        }
        let mut states: States = cells.into_iter().map(|cell| (cell, State::ZERO)).collect();
        let (layout, columns) = (self.problem.layout, self.problem.grid.cells[0]);
        for rows in self.bands() {
            let mut within = states.range_mut([rows.start, 0]..[rows.end, 0]).peekable();
            if within.peek().is_none() {
                continue;
            }
            let records = self.backend.read(rows.clone())?;
            for (&[row, column], state) in within {
                let index = (row - rows.start) * columns + column;
                *state = layout.state(&records[index * layout.width()..]);
            }
        }
        Ok(states)
    }
}
