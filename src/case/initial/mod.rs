//! The initial state: layers, each painted over those before it.

mod arrays;
mod layers;
mod paint;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

pub(super) use layers::{Layers, keys, mentions};
use paint::{Coverage, Flaw, Painter};

use super::average::{Integrand, Texture};
use super::domain::Domain;
use super::models::FixedData;
use super::reader::{Place, Read};
use super::variables::{SLOTS, Variables};
use crate::error::Result;
use crate::expression::{Bounds, Expression};
use crate::grid::Axis;
use crate::physics::{Fixed, State};

/// Cells of a row that one thread takes at a time.
const STRETCH: usize = 4096;

/// What a layer says about one variable.
#[derive(Clone, Debug)]
enum Given {
    Formula(Expression),
    /// A value for each cell, row by row.
    Cells(Arc<[f64]>),
}

#[derive(Clone, Debug)]
struct Entry {
    slot: usize,
    given: Given,
    place: Place,
}

#[derive(Clone, Debug)]
struct Blast {
    energy: f64,
    per_volume: f64,
    place: Place,
}

#[derive(Clone, Debug)]
struct Shock {
    mach: f64,
    /// Its position in x, which may depend on y.
    front: Expression,
    /// The derivative of that by y.
    slope: Expression,
    place: Place,
}

#[derive(Clone, Debug)]
enum Paint {
    Values { entries: Vec<Entry>, blast: Option<Blast> },
    Shock(Shock),
}

#[derive(Clone, Debug)]
struct Layer {
    /// Not zero where the layer lies.
    region: Expression,
    /// Where the region is written.
    place: Place,
    paint: Paint,
}

/// All that is needed to work out any cell's first state.
#[derive(Clone, Debug)]
pub(super) struct Initial {
    pub domain: Domain,
    pub variables: Variables,
    pub fixed: Option<FixedData>,
    layers: Vec<Layer>,
    /// By row and column, the cells that a thin wall passes through, and a point of their own gas.
    parted: Arc<BTreeMap<[usize; 2], [f64; 2]>>,
    varies_by_cell: bool,
    place: Place,
}

impl Initial {
    pub fn fixed(&self, cell: [usize; 2]) -> Fixed {
        self.fixed.as_ref().map_or(Fixed::UNIT, |fixed| (fixed.of_cell)(cell))
    }

    /// The conserved states of these rows, or the first cell that has none.
    pub fn states(&self, rows: Range<usize>) -> Result<Vec<State>> {
        self.paint(rows).map_err(|Flaw { place, message }| place.error(message))
    }

    /// As [`Initial::states`], while the case is still being read.
    pub fn checked_states(&self, rows: Range<usize>) -> Read<Vec<State>> {
        self.paint(rows).map_err(|Flaw { place, message }| place.refuse(message))
    }

    /// The state at a point of a cell, unless the layers are uniform or jump within the cell.
    pub fn smooth_state_at(&self, point: [f64; 2], cell: [usize; 2]) -> Option<State> {
        self.domain.averager.if_smooth(&Painter::new(self), point, cell)
    }

    fn paint(&self, rows: Range<usize>) -> Result<Vec<State>, Flaw<'_>> {
        let (painter, columns) = (Painter::new(self), self.domain.grid.cells[0]);
        let mut states = vec![State::ZERO; rows.len() * columns];
        let flaw = states.par_chunks_mut(columns).zip(rows).find_map_first(|(states, row)| {
            states.par_chunks_mut(STRETCH).enumerate().find_map_first(|(k, states)| {
                let first = k * STRETCH;
                let stretch = first..first + states.len();
                let mut fill = |run: Range<usize>, state| {
                    states[run.start - first..run.end - first].fill(state);
                };
                self.means(&painter, stretch, row, &mut fill).err()
            })
        });
        flaw.map_or(Ok(states), Err)
    }

    /// Notes the cells that a thin wall passes through, each with a point on its side of the wall.
    pub fn part_cells(&mut self, cells: impl Iterator<Item = ([usize; 2], [f64; 2])>) {
        self.parted = Arc::new(cells.map(|([column, row], at)| ([row, column], at)).collect());
    }

    /// Gives `visit` the means over these columns of a row. A cell that holds both a thin wall and
    /// a jump takes the value on its own side, or it would start with gas from behind the wall.
    fn means<I: Integrand>(
        &self,
        data: &I,
        mut columns: Range<usize>,
        row: usize,
        visit: &mut impl FnMut(Range<usize>, State),
    ) -> Result<(), I::Flaw> {
        let Domain { averager, grid, .. } = &self.domain;
        for (&[_, column], &at) in self.parted.range([row, columns.start]..[row, columns.end]) {
            let cell = [column, row];
            let region = [Axis::X, Axis::Y].map(|axis| {
                let line = |offset| grid.coordinate(axis, cell[axis as usize] as f64 + offset);
                Bounds::between(line(0.0), line(1.0))
            });
            if matches!(data.texture(region, cell), Texture::Rough) {
                if columns.start < column {
                    averager.along(data, columns.start..column, row, visit)?;
                }
                visit(column..column + 1, data.at(None, at, cell)?);
                columns.start = column + 1;
            }
        }
        if columns.is_empty() { Ok(()) } else { averager.along(data, columns, row, visit) }
    }

    /// Looks at a few cells, so that plain mistakes are reported along with the file's others.
    pub fn spot_check(&self) -> Read<()> {
        let (mut blamed, mut outcome) = (Vec::new(), Ok(()));
        for Flaw { place, message } in self.spots().filter_map(Result::err) {
            if !blamed.contains(&std::ptr::from_ref(place)) {
                blamed.push(place);
                outcome = Err(place.refuse(message));
            }
        }
        outcome
    }

    /// The valid states among those of a few cells.
    pub fn samples(&self) -> Vec<State> {
        self.spots().flatten().collect()
    }

    /// The state at the centre of each of a few hundred evenly spread cells.
    fn spots(&self) -> impl Iterator<Item = Result<State, Flaw<'_>>> {
        let (painter, Domain { grid, averager, .. }) = (Painter::new(self), &self.domain);
        let most = if grid.dimensions == 1 { 256 } else { 24 };
        let along = move |row| grid.spread(0, most).map(move |column| [column, row]);
        let cells = grid.spread(1, most).flat_map(along);
        cells.map(move |cell| painter.at(None, averager.centre(cell), cell))
    }

    /// The volume of the part of a row that a layer covers, given the gas fraction of its cells.
    fn volume_in_row(&self, layer: &Layer, row: usize, wet: &dyn Fn(usize) -> f64) -> f64 {
        let (grid, model) = (&self.domain.grid, &self.variables.model);
        let volume = |i| grid.volume([i, row]) * model.volume_factor(self.fixed([i, row])) * wet(i);
        let mut sum = 0.0;
        let mut add = |run: Range<usize>, share: State| {
            if share[0] > 0.0 {
                sum += share[0] * run.map(volume).sum::<f64>();
            }
        };
        let coverage = Coverage(Painter::new(self), layer);
        let Ok(()) = self.means(&coverage, 0..grid.cells[0], row, &mut add);
        sum
    }

    /// Whether any layer is a blast.
    pub fn has_blast(&self) -> bool {
        self.layers.iter().any(|layer| matches!(layer.paint, Paint::Values { blast: Some(_), .. }))
    }

    /// The same without its blasts.
    pub fn without_blasts(&self) -> Self {
        let mut calm = self.clone();
        calm.layers.retain(|layer| !matches!(layer.paint, Paint::Values { blast: Some(_), .. }));
        calm
    }

    /// The middle of the strongest blast's layer. One that touches a side is taken as mirrored in
    /// it, and one that spans the grid has no middle.
    pub fn blast_centre(&self) -> Option<[f64; 2]> {
        let blasts = self.layers.iter().filter_map(|layer| match &layer.paint {
            Paint::Values { blast: Some(blast), .. } => Some((blast.energy, layer)),
            _ => None,
        });
        let (_, layer) = blasts.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let (grid, coverage) = (&self.domain.grid, Coverage(Painter::new(self), layer));
        let mut covered = [[usize::MAX, 0]; 2];
        for row in 0..grid.cells[1] {
            let mut widen = |run: Range<usize>, fraction: State| {
                for (ends, range) in
                    covered.iter_mut().zip([run, row..row + 1]).filter(|_| fraction[0] > 0.0)
                {
                    *ends = [ends[0].min(range.start), ends[1].max(range.end)];
                }
            };
            let Ok(()) = self.domain.averager.along(&coverage, 0..grid.cells[0], row, &mut widen);
        }
        let middle = |axis: usize| {
            let [first, end] = covered[axis];
            let cells = match (first == 0, end == grid.cells[axis]) {
                (true, true) => return None,
                (true, false) => 0.0,
                (false, true) => end as f64,
                (false, false) => 0.5 * (first as f64 + end as f64),
            };
            (first < end).then(|| grid.lower[axis] + cells * grid.spacing()[axis])
        };
        Some([middle(0)?, middle(1)?])
    }

    /// Spreads each blast over its layer. `wet` gives a row's gas fractions, if there are bodies.
    pub fn spread_blasts(&mut self, wet: &dyn Fn(usize) -> Option<Vec<f64>>) -> Read<()> {
        for k in 0..self.layers.len() {
            let layer = &self.layers[k];
            if !matches!(layer.paint, Paint::Values { blast: Some(_), .. }) {
                continue;
            }
            let in_row = |row| {
                let fractions = std::cell::LazyCell::new(|| wet(row));
                self.volume_in_row(layer, row, &|i| fractions.as_ref().map_or(1.0, |wet| wet[i]))
            };
            let volume: f64 = (0..self.domain.grid.cells[1]).map(in_row).sum();
            if volume == 0.0 {
                let help = "enlarge its `where`, or refine the grid";
                return Err(layer.place.refuse(("this blast covers no gas", help)));
            }
            if let Paint::Values { blast: Some(blast), .. } = &mut self.layers[k].paint {
                blast.per_volume = blast.energy / volume;
            }
        }
        Ok(())
    }

    /// Warns of each layer that lies everywhere and so undoes an earlier one that has a `where`.
    fn hiding_layers(&self) -> Vec<String> {
        let (mut last_patch, mut warnings) = ([None; SLOTS], Vec::new());
        for (k, layer) in self.layers.iter().enumerate() {
            let Paint::Values { entries, .. } = &layer.paint else { continue };
            match layer.region.as_constant() {
                None => entries.iter().for_each(|entry| last_patch[entry.slot] = Some(k)),
                Some(0.0) => {}
                Some(_) => {
                    let undo = |entry: &Entry| Some((entry.slot, last_patch[entry.slot].take()?));
                    if let Some((slot, under)) = entries.iter().filter_map(undo).min() {
                        let name = self.variables.names[slot];
                        let cause = format!(
                            "this layer lies everywhere, and hides the `{name}` of initial[{under}]"
                        );
                        let help = "layers are painted in order, so put the background first";
                        warnings.push(layer.place.warning((cause, help)));
                    }
                }
            }
        }
        warnings
    }

    /// A warning for each layer that covers no cell, or hides another.
    pub fn warnings(&self) -> Vec<String> {
        let covers = |layer: &Layer| {
            let mut rows = 0..self.domain.grid.cells[1];
            rows.any(|row| self.volume_in_row(layer, row, &|_| 1.0) > 0.0)
        };
        let message = ("this layer covers no cell", "check it against the ends of the grid");
        let idle = self.layers.par_iter().filter(|layer| !covers(layer));
        [idle.map(|layer| layer.place.warning(message)).collect(), self.hiding_layers()].concat()
    }
}
