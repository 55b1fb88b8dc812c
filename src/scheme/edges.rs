//! The boundary conditions, face by face, and the states that their ghost cells hold.
//! Twin: `scheme/edges.wgsl`.

use super::{Boundary, Condition};
use crate::grid::{Axis, Grid, Sides};
use crate::physics::State;

/// How the ghost cells behind one boundary face are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Outflow,
    Wall,
    Periodic,
    /// From the face's entry in [`Edges::ghosts`].
    Given,
    /// As `Outflow`, with the pressure that the entry holds in its first component.
    Pressure,
}

/// A boundary face whose ghost cells need data.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub axis: Axis,
    /// 0 on the lower side and 1 on the upper.
    pub end: usize,
    /// The cell inside the face.
    pub cell: [usize; 2],
    /// Its place in [`Edges::conditions`].
    pub condition: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Edges {
    /// For each face of each side, its rule and the place of its entry.
    pub faces: Sides<Vec<(Rule, u32)>>,
    pub conditions: Vec<Condition>,
    pub entries: Vec<Entry>,
    /// The ghost cells behind each face.
    pub depth: usize,
    /// `depth` conserved states for each entry, from the face outward.
    pub ghosts: Vec<State>,
}

impl Rule {
    /// The cell of a line of `count` that the ghost cell `layer` deep at `end` is made from.
    #[inline]
    pub fn source(self, end: usize, layer: usize, count: usize) -> usize {
        let inward = match self {
            Self::Wall => layer.min(count - 1),
            Self::Periodic => count - 1 - layer % count,
            Self::Outflow | Self::Given | Self::Pressure => 0,
        };
        if end == 0 { inward } else { count - 1 - inward }
    }
}

impl Entry {
    /// The point that lies `cells` cell widths outside the middle of the face.
    pub fn beyond(&self, grid: &Grid, cells: f64) -> [f64; 2] {
        let along = self.axis as usize;
        let mut point = grid.centre(self.cell);
        let place = if self.end == 0 { -cells } else { grid.cells[along] as f64 + cells };
        point[along] = grid.coordinate(self.axis, place);
        point
    }
}

impl Edges {
    /// Assigns the rules. The ghosts are left zero, for the caller to fill.
    pub fn new(grid: &Grid, boundaries: &Sides<Boundary>, depth: usize) -> Self {
        let mut edges = Self {
            faces: Sides::default(),
            conditions: vec![],
            entries: vec![],
            depth,
            ghosts: vec![],
        };
        for &axis in grid.axes() {
            for (end, parts) in boundaries[axis as usize].iter().enumerate() {
                edges.add_side(grid, axis, end, parts);
            }
        }
        edges.ghosts = vec![State::ZERO; depth * edges.entries.len()];
        edges
    }

    fn add_side(&mut self, grid: &Grid, axis: Axis, end: usize, parts: &Boundary) {
        let (along, across) = (axis as usize, axis.across() as usize);
        let first = self.conditions.len();
        self.conditions.extend(parts.iter().map(|part| part.condition.clone()));
        for face in 0..grid.cells[across] {
            let mut entry = Entry { axis, end, cell: [face; 2], condition: first };
            entry.cell[along] = end * (grid.cells[along] - 1);
            let [x, y] = entry.beyond(grid, 0.0);
            let part = parts.iter().rposition(|part| {
                part.place.as_ref().is_none_or(|place| place.evaluate(&[x, y, 0.0]) != 0.0)
            });
            let rule = match part.map(|part| &parts[part].condition) {
                None | Some(Condition::Outflow) => Rule::Outflow,
                Some(Condition::Wall) => Rule::Wall,
                Some(Condition::Periodic) => Rule::Periodic,
                Some(Condition::Held | Condition::Inflow(_)) => Rule::Given,
                Some(Condition::Pressure(_)) => Rule::Pressure,
            };
            self.faces[along][end].push((rule, self.entries.len() as u32));
            if matches!(rule, Rule::Given | Rule::Pressure) {
                entry.condition += part.unwrap_or_default();
                self.entries.push(entry);
            }
        }
    }

    pub fn is_periodic(&self, axis: Axis) -> bool {
        self.faces[axis as usize][0].first().is_some_and(|face| face.0 == Rule::Periodic)
    }
}

impl Condition {
    /// Whether its ghost cells must be made again in every step.
    pub fn is_timed(&self) -> bool {
        match self {
            Self::Inflow(values) => values.iter().any(|value| value.uses(2)),
            Self::Pressure(p) => p.uses(2),
            _ => false,
        }
    }
}
