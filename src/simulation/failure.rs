//! Says in the user's terms why a run cannot go on, and where.

use super::{Precision, Simulation};
use crate::error::Error;
use crate::physics::State;
use crate::scheme::{Fault, NOT_FINITE, Reduction, Stall};

/// A number to six figures, without needless zeros.
fn brief(value: f64) -> String {
    format!("{:?}", format!("{value:.5e}").parse().unwrap_or(value))
        .trim_end_matches(".0")
        .to_owned()
}

impl Simulation {
    /// Whether the cells still hold the state at [`Simulation::time`]. A step works in place, so
    /// one that fails leaves no good state.
    pub(crate) fn is_intact(&self) -> bool {
        !self.mid_step
    }

    /// A cell's indices and place, and its values if they can be read.
    fn describe_cell(&mut self, cell: [usize; 2]) -> String {
        let indices = match self.case.grid.dimensions {
            1 => cell[0].to_string(),
            _ => format!("({}, {})", cell[0], cell[1]),
        };
        let mut text =
            format!("cell {indices} at {}", self.case.describe(self.case.grid.centre(cell)));
        if let Ok([record]) = self.read_cells(&[cell]).as_deref() {
            let (model, layout) = (&self.case.model, self.problem.layout);
            let values = model.values(layout.state(record), layout.fixed(record));
            let named = model.variables().into_iter().zip(values.0);
            let parts: Vec<_> =
                named.map(|(name, value)| format!("{name} = {}", brief(value))).collect();
            text += &format!(", which holds {}", parts.join(", "));
        }
        text
    }

    pub(super) fn describe_fault(&mut self, fault: Fault, moment: &str) -> String {
        let own = self.problem.scheme.faults().get(usize::from(fault.code) - 1).copied();
        let reason = own.unwrap_or("the state is not a finite number");
        let mut text =
            format!("{reason}, {moment}\n  --> {}", self.describe_cell([fault.column, fault.row]));
        if fault.code == NOT_FINITE && self.problem.precision == Precision::F32 {
            text +=
                "\nhelp: f32 ends at 3e38; try --precision f64, or units that give smaller numbers";
        }
        text
    }

    /// Blames the cell with the fastest waves. `rate` is the reciprocal of the stable step.
    pub(super) fn stalled(&mut self, stall: Stall, rate: f64) -> Error {
        let (problem, mut fastest) = (self.problem.clone(), (0.0, [0, 0]));
        let sweeps = problem.sweeps(&self.now, 0.0);
        let searched = self.each_wet_cell(|cell, state, fixed| {
            let mut reduction = Reduction::default();
            problem.inspect(cell, (state, [State::ZERO; 2], fixed), &sweeps, &mut reduction);
            if problem.scheme.rate(reduction.signals) > fastest.0 {
                fastest = (problem.scheme.rate(reduction.signals), cell);
            }
        });
        if let Err(error) = searched {
            return error;
        }
        let name = self.case.model.coordinates()[2];
        let moment = format!("in step {}, at {name} = {:?}", self.now.steps + 1, self.now.time);
        let location = if fastest.0 > 0.5 * rate || rate == 0.0 {
            format!("the fastest waves are in {}", self.describe_cell(fastest.1))
        } else {
            "the limit comes from an inflow boundary or a moving body".to_owned()
        };
        let dt = brief(problem.fixed_dt.unwrap_or(problem.cfl / rate));
        Error::Run(match stall {
            Stall::Unstable => format!(
                "the fixed time step {dt} is unstable {moment}: the limit is {}\n  --> {location}\n\
                 help: make time.dt smaller, or leave it out and let the flow choose the step",
                brief(1.0 / rate)
            ),
            Stall::Collapsed => format!(
                "the time step has collapsed to {dt} {moment}, so the run would never end\n  --> {location}"
            ),
        })
    }
}
