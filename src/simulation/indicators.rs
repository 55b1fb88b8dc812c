//! Fields that a model makes of what its scheme kept from the last step.

use std::ops::Range;

use super::Simulation;
use crate::error::Result;
use crate::physics::Kept;

impl Simulation {
    /// The model's indicators in these rows, one array each.
    pub(super) fn read_indicators(&mut self, rows: Range<usize>) -> Result<Vec<Vec<f64>>> {
        let (model, grid, layout) = (&self.case.model, &self.case.grid, self.problem.layout);
        let mut fields = vec![Vec::new(); model.indicators().len()];
        if fields.is_empty() {
            return Ok(fields);
        }
        let around = rows.start.saturating_sub(1)..grid.cells[1].min(rows.end + 1);
        let records = self.backend.read(around.clone())?;
        let columns = grid.cells[0];
        for cell in rows.flat_map(|row| (0..columns).map(move |column| [column, row])) {
            let kept = [0, 1].map(|axis| {
                let at = |offset: isize| {
                    let mut other = cell;
                    other[axis] = cell[axis].checked_add_signed(offset)?;
                    (axis < grid.dimensions && other[axis] < grid.cells[axis]).then(|| {
                        let index = (other[1] - around.start) * columns + other[0];
                        layout.state(&records[index * layout.width() + layout.slope_at(axis)..])
                    })
                };
                let h = grid.spacing()[axis];
                Kept { before: at(-1), here: at(0).unwrap_or_default(), after: at(1), h }
            });
            let values = model.indicate(&kept[..grid.dimensions]);
            fields.iter_mut().zip(values.0).for_each(|(field, value)| field.push(value));
        }
        Ok(fields)
    }
}
