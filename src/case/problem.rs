//! A case in the terms of the modules that run it: a backend's problem, its boundaries and its bodies.

use super::Case;
use crate::backend::{Layout, Precision, Problem};
use crate::bodies::{Bodies, Surroundings};
use crate::error::{Error, Result};
use crate::geometry::{CutMethod, SideKind};
use crate::scheme::{Boundaries, Rule};

impl Case {
    /// What a backend needs to know. Probes are left in the cells that hold their points.
    pub(crate) fn problem(&self, precision: Precision) -> Problem {
        let layout = Layout {
            components: self.scheme.components(),
            slopes: if self.scheme.evolves_slopes() { self.grid.dimensions } else { 0 },
            accumulated: self.output.accumulated,
            fixed: self.has_fixed(),
            flags: !self.bodies.is_empty(),
        };
        Problem {
            grid: self.grid.clone(),
            scheme: self.scheme.clone(),
            splitting: self.splitting,
            walls: self.walls,
            layout,
            areas: self.model.has_areas(),
            precision,
            cfl: self.cfl,
            fixed_dt: self.time.dt,
            probes: self.output.probes.iter().map(|probe| self.grid.cell_at(probe.at)).collect(),
        }
    }

    pub(crate) fn boundary_faces(&self) -> Boundaries {
        Boundaries::new(&self.grid, &self.boundaries, self.scheme.margin())
    }

    /// The bodies in their starting places; `None` if there are none.
    pub(crate) fn placed_bodies(&self) -> Result<Option<Bodies>> {
        if self.bodies.is_empty() {
            return Ok(None);
        }
        let kind = |face: &(Rule, u32)| match face.0 {
            Rule::Wall => SideKind::Wall,
            Rule::Periodic => SideKind::Periodic,
            Rule::Outflow | Rule::Open(_) => SideKind::Open,
        };
        let sides = self
            .boundary_faces()
            .faces
            .map(|ends| ends.map(|faces| faces.iter().map(kind).collect()));
        let section = |column: usize| {
            let (cell, fixed) = ([column, 0], self.fixed([column, 0]));
            let mean =
                self.model.volume_factor(fixed) * self.grid.volume(cell) / self.grid.spacing()[0];
            [fixed.lower * mean, mean, fixed.upper * mean]
        };
        let columns =
            if self.has_fixed() && self.grid.dimensions == 1 { self.grid.cells[0] } else { 0 };
        let sections = (0..columns).map(section).collect();
        let method = CutMethod { order: self.walls, long_steps: self.cfl > CutMethod::SHORT_STEPS };
        let surroundings = Surroundings {
            grid: self.grid.clone(),
            sides,
            gravity: self.gravity,
            sections,
            method,
        };
        Bodies::new(&self.bodies, surroundings).map(Some).map_err(Error::Input)
    }

    /// A gauge on a wall reads the gas in front of it, whichever side round-off puts its point on.
    pub(crate) fn gauge_cell(&self, bodies: &Bodies, at: [f64; 2]) -> [usize; 2] {
        let [hx, hy] = self.grid.spacing();
        let nudges = [0.0, -0.01, 0.01];
        let nearby =
            nudges.iter().flat_map(|dy| nudges.map(|dx| [at[0] + dx * hx, at[1] + dy * hy]));
        let wet = |cell: &[usize; 2]| bodies.wet(cell[1]..cell[1] + 1)[cell[0]] > 0.0;
        let mut cells = nearby.filter_map(|point| bodies.gas_cell(point, self.grid.cell_at(point)));
        cells.find(wet).unwrap_or(self.grid.cell_at(at))
    }
}
