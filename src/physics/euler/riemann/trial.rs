//! One solve of one problem by any solver, for comparing them.

use super::general::Exact;
use super::{Solver, hllc, radiation};
use crate::physics::eos::Eos;
use crate::physics::euler::exact::{Side, behind_wave, sample_solution};
use crate::physics::euler::flux::physical_flux;
use crate::physics::{State, Trial};

impl Solver {
    /// The value on the face, the state behind the left wave, and the count of iterations.
    fn states(self, eos: &Eos, mut sides: [Side; 2]) -> Option<(State, State, u32)> {
        let w = sides.map(|side| side.w);
        if self.goes_general(&sides) {
            let exact = Exact::solve(eos, w).ok()?;
            return Some((exact.sample(0.0), exact.star_states()[0]?, exact.iterations));
        }
        if let (Eos::Radiation(law), Self::Exact) = (eos, self) {
            let ahead = w.map(|w| radiation::glow(law, w[0], law.temperature_of(w[0], w[3])));
            let ([left, right], u, count) =
                radiation::solve_radiation(law, &ahead, w.map(|w| w[1]))?;
            let value = radiation::grp_radiation(law, w, [State::ZERO; 2], 0.0, 0.0)?.value;
            return Some((
                value,
                State::new([left.behind.rho, u, w[0][2], 0.5 * (left.behind.p + right.behind.p)]),
                count,
            ));
        }
        let solution = self.solve(eos, &mut sides)?;
        let star = behind_wave(&sides[0], &solution.waves[0], solution.star);
        Some((sample_solution(&sides, &solution), star, solution.iterations))
    }

    /// `None` if the solver fails between these primitive variables.
    pub(in crate::physics::euler) fn trial(self, eos: &Eos, w: [State; 2]) -> Option<Trial> {
        let sides = [Side::new(-1.0, w[0], eos.fit(w[0])?), Side::new(1.0, w[1], eos.fit(w[1])?)];
        if let Some(crossing) = self.flux(eos, &sides) {
            let star = (self == Self::Hllc).then(|| {
                let ([lead, _], star) = hllc::star_state(&sides);
                let rho = w[0][0] * lead / (lead + star.u - w[0][1]);
                State::new([rho, star.u, w[0][2], star.p, w[0][4], w[0][5]])
            });
            return Some(Trial { flux: crossing.flux, star, iterations: 0 });
        }
        let (mut value, mut star, iterations) = self.states(eos, sides)?;
        let upwind = &sides[usize::from(value[1] < 0.0)];
        (value[4], value[5], star[4], star[5]) = (upwind.w[4], upwind.w[5], w[0][4], w[0][5]);
        let gas = eos.fit(value).filter(|_| self.follows_law(eos)).unwrap_or(upwind.gas);
        Some(Trial { flux: physical_flux(gas, value), star: Some(star), iterations })
    }
}
