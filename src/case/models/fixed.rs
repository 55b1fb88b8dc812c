//! Data that cells carry beside their state: an area, a bottom or a stiffness.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;

use crate::case::average::Averager;
use crate::case::domain::Domain;
use crate::case::reader::{Node, Read, shown};
use crate::expression::Expression;
use crate::physics::Fixed;

/// How a model finds the fixed data of each cell.
#[derive(Clone)]
pub(in crate::case) struct FixedData {
    /// What layers call the cell's [`Fixed::centre`]; empty if they cannot use it.
    pub name: &'static str,
    pub of_cell: Arc<dyn Fn([usize; 2]) -> Fixed + Send + Sync>,
}

impl FixedData {
    pub fn new(
        name: &'static str,
        of_cell: impl Fn([usize; 2]) -> Fixed + Send + Sync + 'static,
    ) -> Self {
        Self { name, of_cell: Arc::new(of_cell) }
    }
}

impl fmt::Debug for FixedData {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "FixedData({})", self.name)
    }
}

/// A user's formula of position, checked on the whole grid.
#[derive(Clone, Debug)]
pub(in crate::case) struct GridFormula {
    /// Of the grid's two coordinates.
    pub formula: Expression,
    averager: Averager,
    columns: usize,
}

impl GridFormula {
    /// A formula that is finite and passes `test` at the centre of each cell and just inside its
    /// faces along x. `wanted` completes "must be ...".
    pub fn read(node: &Node, domain: &Domain, wanted: &str, test: fn(f64) -> bool) -> Read<Self> {
        let formula = node.expression(&domain.names[..2])?;
        let averager = &domain.averager;
        let [columns, rows] =
            [0, 1].map(|k| if formula.uses(k) { domain.grid.cells[k] } else { 1 });
        let flaw = (0..columns * rows).into_par_iter().find_map_first(|index| {
            let cell = [index % columns, index / columns];
            let ([x, y], [lower, upper]) = (averager.centre(cell), averager.inner_faces(cell[0]));
            let samples = [x, lower, upper].into_iter().map(|x| (x, formula.evaluate(&[x, y])));
            let (x, value) = { samples }.find(|&(_, value)| !(value.is_finite() && test(value)))?;
            let place = domain.locate([x, y], cell);
            Some(format!("must be {wanted}, but it is {} {place}", shown(value)))
        });
        let profile = Self { formula, averager: averager.clone(), columns: domain.grid.cells[0] };
        flaw.map_or(Ok(profile), |flaw| Err(node.refuse(flaw)))
    }

    /// A place where a positive formula of x jumps: where its change does not shrink with the interval.
    pub fn find_jump(&self, domain: &Domain) -> Option<f64> {
        let at = |x| self.formula.evaluate(&[x, 0.0]);
        let centres: Vec<f64> =
            domain.grid.spread(0, 4096).map(|i| domain.grid.centre([i, 0])[0]).collect();
        centres.windows(2).find_map(|pair| {
            let (mut a, mut b) = (pair[0], pair[1]);
            for _ in 0..40 {
                let middle = 0.5 * (a + b);
                let lower_half = (at(middle) - at(a)).abs() > (at(b) - at(middle)).abs();
                (a, b) = if lower_half { (a, middle) } else { (middle, b) };
                if (at(b) - at(a)).abs() < 1e-3 * at(a) {
                    return None;
                }
            }
            Some(b)
        })
    }

    /// The mean over a cell, or its centre value if the grid's `sampling` says so.
    pub fn mean(&self, cell: [usize; 2]) -> f64 {
        self.averager.mean(&self.formula, cell)
    }

    /// The values just inside a cell's lower and upper face along x, which tell the two sides of
    /// a jump on a face apart.
    pub fn inner_faces(&self, cell: [usize; 2]) -> [f64; 2] {
        let y = self.averager.centre(cell)[1];
        self.averager.inner_faces(cell[0]).map(|x| self.formula.evaluate(&[x, y]))
    }

    /// The values on a cell's lower and upper face along x, which neighbours agree on to the bit.
    pub fn faces(&self, [i, j]: [usize; 2]) -> [f64; 2] {
        let columns = self.columns;
        [i, i + 1].map(|face| {
            let below = self.inner_faces([face.max(1) - 1, j])[face.min(1)];
            let above = self.inner_faces([face.min(columns - 1), j])[usize::from(face == columns)];
            0.5 * (below + above)
        })
    }
}
