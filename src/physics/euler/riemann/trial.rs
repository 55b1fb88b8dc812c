//! One solve of one problem by any solver, for comparing them.

use super::general::Exact;
use super::{Solver, hllc, radiation};
use crate::physics::eos::{Eos, Mix};
use crate::physics::euler::exact::{SideState, behind_wave, sample_solution};
use crate::physics::euler::flux::physical_flux;
use crate::physics::euler::{Conserved, Primitive};

/// The flux through the face, the state behind the left wave if the solver has one, and the count
/// of iterations.
pub(in crate::physics::euler) type Tried = (Conserved, Option<Primitive>, u32);

impl Solver {
    /// The value on the face, the state behind the left wave, and the count of iterations.
    fn states(self, eos: &Eos, mut sides: [SideState; 2]) -> Option<(Primitive, Primitive, u32)> {
        if self.goes_general(&sides) {
            let exact = Exact::solve(eos, sides.map(|side| (side.w, side.mix))).ok()?;
            return Some((exact.sample(0.0), exact.star_states()[0]?, exact.iterations));
        }
        if let (Eos::Radiation(law), Self::Exact) = (eos, self) {
            let w = sides.map(|side| side.w);
            let ahead =
                w.map(|w| radiation::radiating_state(law, w.rho, law.temperature_of(w.rho, w.p)));
            let ([left, right], u, count) =
                radiation::solve_radiation(law, &ahead, w.map(|w| w.u))?;
            let value = radiation::grp_radiation(law, w, [Primitive::ZERO; 2], 0.0, 0.0)?.value;
            let p = 0.5 * (left.behind.p + right.behind.p);
            return Some((value, Primitive { rho: left.behind.rho, u, v: w[0].v, p }, count));
        }
        let solution = self.solve(eos, &mut sides)?;
        let star = behind_wave(&sides[0], &solution.waves[0], solution.star);
        Some((sample_solution(&sides, &solution), star, solution.iterations))
    }

    /// `None` if the solver fails between these states.
    pub(in crate::physics::euler) fn trial(
        self,
        eos: &Eos,
        [left, right]: [(Primitive, Mix); 2],
    ) -> Option<Tried> {
        let side = |sign, (w, mix)| {
            Some(SideState { mix, ..SideState::new(sign, w, eos.local_gas(w, mix)?) })
        };
        let sides = [side(-1.0, left)?, side(1.0, right)?];
        if let Some(face) = self.flux(eos, &sides) {
            let star = (self == Self::Hllc).then(|| {
                let (([speed, _], star), w) = (hllc::star_state(&sides), sides[0].w);
                Primitive {
                    rho: w.rho * speed / (speed + star.u - w.u),
                    u: star.u,
                    v: w.v,
                    p: star.p,
                }
            });
            return Some((face.flux, star, 0));
        }
        let (value, star, iterations) = self.states(eos, sides)?;
        let upwind = &sides[usize::from(value.u < 0.0)];
        let on_law = eos.local_gas(value, upwind.mix).filter(|_| self.follows_law(eos));
        Some((physical_flux(on_law.unwrap_or(upwind.gas), value), Some(star), iterations))
    }
}
