//! Glimm's random choice method in one dimension: each cell takes the value of a Riemann solution
//! at one sampled point. Jumps stay sharp, but totals are kept only on average. CPU only.

use super::exact::{Side, sample_solution};
use super::{Cell, EulerScheme};
use crate::physics::{Notes, Shaders, Site, Stages, State, Sweep, Update, Window};

#[derive(Clone, Debug)]
pub(crate) struct RandomChoice(pub EulerScheme);

/// Van der Corput's sequence, which fills (0, 1) more evenly than random numbers do.
fn van_der_corput(count: u32) -> f64 {
    f64::from(count.reverse_bits()) / 2f64.powi(32)
}

impl RandomChoice {
    /// The primitive variables on the ray x/t from the face between two cells.
    fn on_ray(&self, cells: [&Cell; 2], ray: f64, notes: &mut Notes) -> State {
        let (eos, solver) = (&self.0.euler.eos, self.0.settings.solver);
        let frame = State::new([0.0, ray]);
        let sides = [(-1.0, cells[0]), (1.0, cells[1])]
            .map(|(sign, cell)| Side::new(sign, cell.w - frame, cell.gas));
        let mut w = solver.general_value(eos, &sides, notes).unwrap_or_else(|| {
            let (solved, solution) = solver.solve_or_fall_back(eos, sides, notes);
            sample_solution(&solved, &solution)
        });
        let upwind = cells[usize::from(w[1] < 0.0)];
        (w[4], w[5]) = (upwind.w[4], upwind.w[5]);
        w + frame
    }
}

impl Stages for RandomChoice {
    type Cell = Cell;
    /// The two neighbours.
    type Profile = [Cell; 2];
    type Face = ();

    fn components(&self) -> usize {
        self.0.components()
    }

    /// The place of the slopes holds the count of steps, so that checkpoints keep it.
    fn evolves_slopes(&self) -> bool {
        true
    }

    fn cell(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> Cell {
        self.0.cell(site, sweep, notes)
    }

    fn profile(&self, cells: Window<Cell>, _: &Sweep) -> [Cell; 2] {
        [*cells.at(-1), *cells.at(1)]
    }

    fn face(&self, _: (&Cell, &[Cell; 2]), _: (&Cell, &[Cell; 2]), _: &Sweep, _: &mut Notes) {}

    fn update(
        &self,
        (cell, [before, after]): (&Cell, &[Cell; 2]),
        _: [&(); 2],
        sweep: &Sweep,
        notes: &mut Notes,
    ) -> Update {
        // Single precision holds every count below 2²⁴.
        let count = cell.kept_slope[0] as u32 % (1 << 23) + 1;
        let place = van_der_corput(count);
        let (pair, offset) =
            if place <= 0.5 { ([before, cell], place) } else { ([cell, after], place - 1.0) };
        let mut state = cell.state;
        if pair[0].state != pair[1].state {
            let w = self.on_ray(pair, offset / sweep.lambda, notes);
            state = self.0.euler.state_of(w, self.0.euler.eos.fit(w).unwrap_or(cell.gas));
        }
        Update { state, slope: State::new([f64::from(count)]) }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> [f64; 4] {
        self.0.signals(site, sweep, notes)
    }

    fn faults(&self) -> &'static [&'static str] {
        self.0.faults()
    }

    fn with_pressure(&self, state: State, p: f64) -> State {
        self.0.with_pressure(state, p)
    }

    fn host_only(&self) -> Option<String> {
        Some("the method `random-choice` runs on the CPU only".into())
    }

    fn shaders(&self) -> Shaders {
        Shaders::default()
    }
}
