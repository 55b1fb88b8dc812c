//! Glimm's random choice method in one dimension: each cell takes the value of a Riemann solution
//! at one sampled point. Jumps stay sharp, but totals are kept only on average. CPU only.

use super::exact::{SideState, Solution, sample_solution, solve_exact, wave_to};
use super::{Cell, EulerScheme, Primitive, Stiffened};
use crate::physics::{Diagnostics, Outlet, Shaders, Site, Stages, State, Sweep, Update, Window};

#[derive(Clone, Debug)]
pub(crate) struct RandomChoice(pub EulerScheme);

/// Van der Corput's sequence, which fills (0, 1) more evenly than random numbers do.
fn van_der_corput(count: u32) -> f64 {
    f64::from(count.reverse_bits()) / 2f64.powi(32)
}

/// The largest error of an estimate's velocities, over the strengths of the two waves. No
/// conservation law corrects it in this method.
const ESTIMATE_TOLERANCE: f64 = 0.02;

/// Whether both waves, taken to the star pressure, leave the gas near the star velocity.
fn is_accurate(sides: &[SideState; 2], solution: &Solution) -> bool {
    let gains = sides.map(|side| wave_to(&side, solution.star.p).du);
    let miss = |k: usize| (sides[k].w.u + sides[k].sign * gains[k] - solution.star.u).abs();
    let rounding = 1e-9 * (sides[0].c + sides[1].c);
    miss(0) + miss(1) <= ESTIMATE_TOLERANCE * (gains[0].abs() + gains[1].abs()) + rounding
}

impl RandomChoice {
    /// The state on the ray x/t from the face between two cells. `gas` stands in for the law
    /// where that state is out of range.
    fn on_ray(
        &self,
        cells: [&Cell; 2],
        ray: f64,
        gas: Stiffened,
        diagnostics: &mut Diagnostics,
    ) -> State {
        let (euler, solver) = (&self.0.euler, self.0.settings.solver);
        let frame = Primitive::along(0.0, ray, 0.0);
        let sides = [(-1.0, cells[0]), (1.0, cells[1])].map(|(sign, cell)| SideState {
            mix: euler.carried.mix(cell.scalars),
            ..SideState::new(sign, cell.w - frame, cell.gas)
        });
        let w = solver.general_value(&euler.eos, &sides, diagnostics).unwrap_or_else(|| {
            let (solved, mut solution) = solver.solve_or_fall_back(&euler.eos, sides, diagnostics);
            if solver.is_estimate() && !is_accurate(&solved, &solution) {
                diagnostics.fallback = true;
                solution = solve_exact(&solved[0], &solved[1]);
            }
            sample_solution(&solved, &solution)
        });
        let upwind = usize::from(w.u < 0.0);
        let gas = euler.eos.local_gas(w, sides[upwind].mix).unwrap_or(gas);
        euler.state_of(w + frame, cells[upwind].scalars, gas)
    }
}

impl Stages for RandomChoice {
    type Cell = Cell;
    /// The two neighbours.
    type Reconstruction = [Cell; 2];
    type Face = ();

    fn components(&self) -> usize {
        self.0.components()
    }

    /// The count of steps is stored as a slope, so that checkpoints keep it.
    fn evolves_slopes(&self) -> bool {
        true
    }

    fn cell(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> Cell {
        self.0.cell(site, sweep, diagnostics)
    }

    fn reconstruct(&self, cells: Window<Cell>, _: &Sweep) -> [Cell; 2] {
        [*cells.at(-1), *cells.at(1)]
    }

    fn face(&self, _: (&Cell, &[Cell; 2]), _: (&Cell, &[Cell; 2]), _: &Sweep, _: &mut Diagnostics) {
    }

    fn update(
        &self,
        (cell, [before, after]): (&Cell, &[Cell; 2]),
        _: [&(); 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update {
        // Single precision holds every count below 2²⁴.
        let count = cell.kept_slope.rho as u32 % (1 << 23) + 1;
        let sample = van_der_corput(count);
        let (pair, offset) =
            if sample <= 0.5 { ([before, cell], sample) } else { ([cell, after], sample - 1.0) };
        let state = if (pair[0].flow, pair[0].amounts) == (pair[1].flow, pair[1].amounts) {
            self.0.euler.pack(cell.flow, cell.amounts)
        } else {
            self.on_ray(pair, offset / sweep.lambda, cell.gas, diagnostics)
        };
        Update { state, slope: State::new([f64::from(count)]) }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        self.0.signals(site, sweep, diagnostics)
    }

    fn faults(&self) -> &'static [&'static str] {
        self.0.faults()
    }

    fn outlet(&self) -> Option<&dyn Outlet> {
        self.0.outlet()
    }

    fn host_only(&self) -> Option<String> {
        Some("the method `random-choice` runs on the CPU only".into())
    }

    fn shaders(&self) -> Shaders {
        Shaders::default()
    }
}
