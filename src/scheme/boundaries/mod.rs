//! The boundary conditions, face by face, and the data that their ghost cells are made from.
//! Twin: `scheme/boundaries/mod.wgsl`.

pub(crate) mod ambient;
mod condition;
pub(crate) mod hydrostatic;
pub(crate) mod inflow;
pub(crate) mod pressure;
mod rule;

pub(crate) use condition::{Boundary, Condition, GivenState, Number, Part};
pub(crate) use rule::{OpenRule, Rule};

use crate::grid::{Axis, Grid, Sides};
use crate::physics::{Ghost, State, Sweep};

/// A boundary face with a [`Rule::Open`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenFace {
    pub axis: Axis,
    /// 0 on the lower side and 1 on the upper.
    pub end: usize,
    /// The cell inside the face.
    pub cell: [usize; 2],
    /// Its index in [`Boundaries::conditions`].
    pub condition: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Boundaries {
    /// For each face of each side, its rule and, if that is open, its index in `open`.
    pub faces: Sides<Vec<(Rule, u32)>>,
    pub conditions: Vec<Condition>,
    pub open: Vec<OpenFace>,
    /// The ghost cells behind each face.
    pub depth: usize,
    /// For each open face, its numbers and then the given state of each ghost from the face outward.
    pub data: Vec<State>,
    /// For each open face, its [`Ghost::memory`]. Empty if no rule has any.
    pub memory: Vec<[f64; 2]>,
}

impl OpenFace {
    /// The point that lies `cells` cell widths outside the middle of the face.
    pub fn beyond(&self, grid: &Grid, cells: f64) -> [f64; 2] {
        let along = self.axis as usize;
        let mut point = grid.centre(self.cell);
        let offset = if self.end == 0 { -cells } else { grid.cells[along] as f64 + cells };
        point[along] = grid.coordinate(self.axis, offset);
        point
    }
}

impl Boundaries {
    /// Assigns the rules. The data are left zero, for the caller to fill.
    pub fn new(grid: &Grid, sides: &Sides<Boundary>, depth: usize) -> Self {
        let mut all = Self {
            faces: Sides::default(),
            conditions: vec![],
            open: vec![],
            depth,
            data: vec![],
            memory: vec![],
        };
        for &axis in grid.axes() {
            for (end, parts) in sides[axis as usize].iter().enumerate() {
                all.add_side(grid, axis, end, parts);
            }
        }
        all.data = vec![State::ZERO; (1 + depth) * all.open.len()];
        if all.conditions.iter().any(Condition::remembers) {
            all.memory = vec![[0.0; 2]; all.open.len()];
        }
        all
    }

    fn add_side(&mut self, grid: &Grid, axis: Axis, end: usize, parts: &Boundary) {
        let (along, across) = (axis as usize, axis.across() as usize);
        let first = self.conditions.len();
        self.conditions.extend(parts.iter().map(|part| part.condition.clone()));
        for line in 0..grid.cells[across] {
            let mut face = OpenFace { axis, end, cell: [line; 2], condition: first };
            face.cell[along] = end * (grid.cells[along] - 1);
            let [x, y] = face.beyond(grid, 0.0);
            let part = parts.iter().rposition(|part| {
                part.region.as_ref().is_none_or(|region| region.evaluate(&[x, y, 0.0]) != 0.0)
            });
            let rule = part.map_or(Rule::Outflow, |part| parts[part].condition.rule);
            self.faces[along][end].push((rule, self.open.len() as u32));
            if let Rule::Open(_) = rule {
                face.condition += part.unwrap_or_default();
                self.open.push(face);
            }
        }
    }

    /// An open face with its condition, its numbers and its given states.
    pub fn open_face(&mut self, index: usize) -> (&OpenFace, &Condition, &mut State, &mut [State]) {
        let (face, length) = (&self.open[index], 1 + self.depth);
        let (numbers, given) = self.data[index * length..][..length].split_at_mut(1);
        (face, &self.conditions[face.condition], &mut numbers[0], given)
    }

    /// The numbers of an open face, and then its given states.
    pub fn face_data(&self, face: usize) -> &[State] {
        &self.data[face * (1 + self.depth)..][..1 + self.depth]
    }

    /// What the ghost cell `layer` of an open face is made from, given the stored edge cell.
    #[inline]
    pub fn ghost<'a>(
        &self,
        face: usize,
        layer: usize,
        inside: State,
        sweeps: &'a [Sweep; 2],
    ) -> Ghost<'a> {
        let (data, OpenFace { axis, end, .. }) = (self.face_data(face), self.open[face]);
        Ghost {
            inside: inside.rotated(axis as usize),
            given: data[1 + layer].rotated(axis as usize),
            numbers: std::array::from_fn(|k| data[0][k]),
            memory: self.memory.get(face).copied().unwrap_or_default(),
            outward: if end == 0 { -1.0 } else { 1.0 },
            distance: layer as f64 + 0.5,
            sweep: &sweeps[axis as usize],
        }
    }

    pub fn is_periodic(&self, axis: Axis) -> bool {
        self.faces[axis as usize][0].first().is_some_and(|face| face.0 == Rule::Periodic)
    }
}
