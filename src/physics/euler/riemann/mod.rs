//! The library of Riemann solvers. Twins: `physics/euler/riemann/`.
//!
//! A solver returns a state, which can be sampled and can feed the GRP, or only a flux. To add one,
//! write its file and its twin, and give it a line in [`SOLVERS`] and one in the dispatch below.

mod colella_glaz;
mod estimates;
pub(super) mod exponent;
pub(super) mod general;
mod glaister;
mod glaister_mean;
mod gottlieb_groth;
mod historical;
mod hllc;
mod pike;
pub(super) mod radiation;
pub(super) mod roe;
mod roe_pike;
mod saurel;
mod star;
#[cfg(test)]
mod tests;
mod trial;

use super::Primitive;
use super::exact::{SideState, Solution, solve_exact};
use super::flux::FaceFlux;
use crate::physics::eos::Eos;
use crate::physics::{Diagnostics, Shaders};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Solver {
    Exact,
    GottliebGroth,
    Pike,
    TwoShock,
    TwoRarefaction,
    Acoustic,
    ColellaGlaz,
    Saurel,
    Hllc,
    RoePike,
    Glaister,
    GlaisterMean,
    ExactGeneral,
    SaurelMean,
    SaurelMixed,
    GodunovNewton,
    GodunovFixedPoint,
    Chorin,
    Smoller,
    Tets,
    PikeLog,
    PikeAlgebraic,
    ToroLinear,
}

/// The laws that a solver serves.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Serves {
    All,
    /// All but mixtures.
    Single,
    /// Ideal and stiffened gases.
    Stiffened,
}

/// Each solver in the order of [`Solver`]: its name, its laws, and its WGSL if it runs on a GPU.
#[rustfmt::skip]
const SOLVERS: [(Solver, &str, Serves, &[&str]); 23] = [
    (Solver::Exact, "exact", Serves::All, &["physics/euler/exact.wgsl"]),
    (Solver::GottliebGroth, "gottlieb-groth", Serves::All, &[STAR, "physics/euler/riemann/gottlieb_groth.wgsl"]),
    (Solver::Pike, "pike", Serves::All, &[STAR, "physics/euler/riemann/pike.wgsl"]),
    (Solver::TwoShock, "two-shock", Serves::Stiffened, &[STAR, "physics/euler/riemann/estimates.wgsl"]),
    (Solver::TwoRarefaction, "two-rarefaction", Serves::Stiffened, &[STAR, "physics/euler/riemann/estimates.wgsl"]),
    (Solver::Acoustic, "acoustic", Serves::All, &[STAR, "physics/euler/riemann/estimates.wgsl"]),
    (Solver::ColellaGlaz, "colella-glaz", Serves::All, &[STAR, "physics/euler/riemann/colella_glaz.wgsl"]),
    (Solver::Saurel, "saurel", Serves::Single, &[STAR, "physics/euler/riemann/saurel.wgsl"]),
    (Solver::Hllc, "hllc", Serves::All, &[STAR, "physics/euler/riemann/hllc.wgsl"]),
    (Solver::RoePike, "roe-pike", Serves::Stiffened, &[ROE, "physics/euler/riemann/roe_pike.wgsl"]),
    (Solver::Glaister, "glaister", Serves::Single, &[ROE, "physics/euler/riemann/glaister.wgsl"]),
    (Solver::GlaisterMean, "glaister-mean", Serves::Stiffened, &[ROE, "physics/euler/riemann/glaister_mean.wgsl"]),
    (Solver::ExactGeneral, "exact-general", Serves::All, &[]),
    (Solver::SaurelMean, "saurel-mean", Serves::Single, &[]),
    (Solver::SaurelMixed, "saurel-mixed", Serves::Single, &[]),
    (Solver::GodunovNewton, "godunov-newton", Serves::All, &[]),
    (Solver::GodunovFixedPoint, "godunov-fixed-point", Serves::All, &[]),
    (Solver::Chorin, "chorin", Serves::All, &[]),
    (Solver::Smoller, "smoller", Serves::All, &[]),
    (Solver::Tets, "tets", Serves::Stiffened, &[]),
    (Solver::PikeLog, "pike-log", Serves::Stiffened, &[]),
    (Solver::PikeAlgebraic, "pike-algebraic", Serves::Stiffened, &[]),
    (Solver::ToroLinear, "toro-linear", Serves::Stiffened, &[]),
];

const STAR: &str = "physics/euler/riemann/star.wgsl";
const STRONG: &str = "physics/euler/strong_state.wgsl";
const ROE: &str = "physics/euler/riemann/roe.wgsl";

/// Where the iterations stop, relative to the pressure. Most leave about the square of it.
const TOLERANCE: f64 = 1e-7;

impl Solver {
    pub fn all() -> impl Iterator<Item = Self> {
        SOLVERS.iter().map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        SOLVERS[self as usize].1
    }

    pub fn serves(self, eos: &Eos) -> bool {
        match SOLVERS[self as usize].2 {
            Serves::All => true,
            Serves::Single => !eos.is_mixture(),
            Serves::Stiffened => eos.as_stiffened().is_some(),
        }
    }

    pub(super) fn files(self) -> &'static [&'static str] {
        SOLVERS[self as usize].3
    }

    pub fn runs_on_gpu(self) -> bool {
        !self.files().is_empty()
    }

    /// Whether it splits a jump into waves, as the wave-limited scheme needs.
    pub fn is_linearised(self) -> bool {
        matches!(self, Self::RoePike | Self::Glaister | Self::GlaisterMean)
    }

    pub fn returns_state(self) -> bool {
        !self.is_linearised() && self != Self::Hllc
    }

    /// Whether its star pressure comes from a formula that is exact only in special cases.
    pub(super) fn is_estimate(self) -> bool {
        use Solver::*;
        matches!(
            self,
            TwoShock | TwoRarefaction | Acoustic | Tets | PikeLog | PikeAlgebraic | ToroLinear
        )
    }

    /// Whether its states lie on the true law, and not on its local stiffened gas.
    pub(super) fn follows_law(self, eos: &Eos) -> bool {
        match self {
            Self::Exact => matches!(eos, Eos::Radiation(_)),
            Self::Saurel | Self::SaurelMean | Self::SaurelMixed | Self::ExactGeneral => true,
            _ => false,
        }
    }

    /// The two waves; `None` if the solver fails here. It may replace the gas of each side.
    pub(super) fn solve(self, eos: &Eos, sides: &mut [SideState; 2]) -> Option<Solution> {
        let estimated = |p: fn(&[SideState; 2]) -> f64| star::at_pressure(sides, p(sides), 0);
        match self {
            Self::Exact | Self::ExactGeneral => Some(solve_exact(&sides[0], &sides[1])),
            _ if star::opens_vacuum(sides) => None,
            Self::GottliebGroth => gottlieb_groth::solve_riemann(sides, TOLERANCE),
            Self::Pike => pike::solve_riemann(eos, sides),
            Self::TwoShock => estimates::two_shock(sides),
            Self::TwoRarefaction => estimates::two_rarefaction(sides),
            Self::Acoustic => estimates::acoustic(sides),
            Self::ColellaGlaz => colella_glaz::solve_riemann(sides),
            Self::Saurel | Self::SaurelMixed => saurel::solve_riemann(eos, sides),
            Self::SaurelMean => saurel::solve_with_mean_exponent(eos, sides),
            Self::GodunovNewton => {
                historical::newton(sides, star::acoustic_start(sides), TOLERANCE)
            }
            Self::GodunovFixedPoint => historical::fixed_point(sides, false, 1e-10),
            Self::Chorin => historical::fixed_point(sides, true, 1e-10),
            Self::Smoller => historical::smoller(sides, 1e-10),
            Self::Tets => estimated(star::tets_pressure),
            Self::PikeLog => estimated(historical::pike_log_pressure),
            Self::PikeAlgebraic => estimated(historical::pike_algebraic_pressure),
            Self::ToroLinear => estimated(historical::toro_linear_pressure),
            Self::Hllc | Self::RoePike | Self::Glaister | Self::GlaisterMean => None,
        }
    }

    /// As [`Solver::solve`], with the exact solver for the local gases as the counted fallback.
    pub(super) fn solve_or_fall_back(
        self,
        eos: &Eos,
        sides: [SideState; 2],
        diagnostics: &mut Diagnostics,
    ) -> ([SideState; 2], Solution) {
        let mut solved = sides;
        if let Some(solution) = self.solve(eos, &mut solved)
            && star::is_ordered(&solved, &solution)
        {
            return (solved, solution);
        }
        diagnostics.fallback = true;
        (sides, solve_exact(&sides[0], &sides[1]))
    }

    /// Whether this solver hands these sides to the exact solver for a general gas.
    pub(super) fn goes_general(self, sides: &[SideState; 2]) -> bool {
        self == Self::ExactGeneral || (self == Self::SaurelMixed && saurel::are_unlike(sides))
    }

    /// The value on the face by the exact solver for a general gas, where that is the solver.
    pub(super) fn general_value(
        self,
        eos: &Eos,
        sides: &[SideState; 2],
        diagnostics: &mut Diagnostics,
    ) -> Option<Primitive> {
        if !self.goes_general(sides) {
            return None;
        }
        let solved = general::Exact::solve(eos, sides.map(|side| (side.w, side.mix)));
        diagnostics.fallback |= solved.is_err();
        solved.ok().map(|exact| exact.sample(0.0))
    }

    /// The waves of a linearised solver.
    pub(super) fn linearise(self, eos: &Eos, sides: &[SideState; 2]) -> roe::Waves {
        match self {
            Self::Glaister => glaister::linearise(eos, sides),
            Self::GlaisterMean => glaister_mean::linearise(sides),
            _ => roe_pike::linearise(sides),
        }
    }

    /// The flux, if the solver returns only that.
    pub(super) fn flux(self, eos: &Eos, sides: &[SideState; 2]) -> Option<FaceFlux> {
        if self.is_linearised() {
            return Some(roe::roe_flux(&self.linearise(eos, sides), Default::default()));
        }
        (self == Self::Hllc).then(|| hllc::solve_flux(sides))
    }

    pub(super) fn add_to(self, eos: &Eos, shaders: &mut Shaders) {
        shaders.files.extend(self.files());
        shaders.files.extend(match self {
            _ if !self.returns_state() => &["physics/euler/strong_flux.wgsl"][..],
            Self::Exact if self.follows_law(eos) => {
                &[STRONG, "physics/euler/riemann/radiation.wgsl"]
            }
            Self::Exact => &[STRONG, "physics/euler/riemann/default.wgsl"],
            _ => &[STRONG, "physics/euler/riemann/fallback.wgsl"],
        });
        let (covolume, gamma) = pike::covolume(eos).unwrap_or((0.0, 2.0));
        shaders.reals.extend([("PIKE_COVOLUME", covolume), ("PIKE_GAMMA", gamma)]);
        shaders.switches.extend([
            ("TWO_SHOCK", self == Self::TwoShock),
            ("TWO_RAREFACTION", self == Self::TwoRarefaction),
            ("FOLLOWS_LAW", self.follows_law(eos)),
        ]);
    }
}
