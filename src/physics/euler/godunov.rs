//! The flux of the Godunov-type schemes: a linear solver on weak faces and a nonlinear one on
//! strong faces. Twin: `physics/euler/godunov.wgsl`, with the files that it names.

use super::exact::{SideState, sample_solution};
use super::face::{Face, Pair, is_closed};
use super::flux::{FaceFlux, upwind_flux};
use super::grp::{Evolution, grp_acoustic, grp_nonlinear};
use super::riemann::{Solver, radiation};
use super::scalars::Arrival;
use super::weak::{solve_weak, strong_weight};
use super::{EulerScheme, Method, Primitive};
use crate::physics::eos::Eos;
use crate::physics::{Diagnostics, Sweep};

impl EulerScheme {
    /// The value on the face, with its rate if the method is the nonlinear GRP, and the speed of
    /// the contact.
    fn resolve(
        &self,
        sides: [SideState; 2],
        slopes: [Primitive; 2],
        area_change: f64,
        half: f64,
        diagnostics: &mut Diagnostics,
    ) -> (Evolution, f64) {
        let (eos, solver) = (&self.euler.eos, self.settings.solver);
        let nonlinear = self.settings.method == Method::Grp;
        if let (Eos::Radiation(law), Solver::Exact) = (eos, solver) {
            let (w, half) = (sides.map(|side| side.w), if nonlinear { half } else { 0.0 });
            match radiation::grp_radiation(law, w, slopes, area_change, half) {
                Some(face) if nonlinear => return (face, face.value.u),
                Some(face) => return (Evolution { rate: Primitive::ZERO, ..face }, face.value.u),
                None => diagnostics.fallback = true,
            }
        }
        let (solved, solution) = solver.solve_or_fall_back(eos, sides, diagnostics);
        let mut face = if nonlinear {
            grp_nonlinear(solved, &solution, slopes, area_change, half)
        } else {
            Evolution { value: sample_solution(&solved, &solution), rate: Primitive::ZERO }
        };
        // The solvers that follow the true law give a value; the rate stays that of the local gas.
        let lead = solution.star.u - face.value.u;
        face.value = solver.general_value(eos, &sides, diagnostics).unwrap_or(face.value);
        (face, face.value.u + lead)
    }

    /// The flux of the nonlinear solver, and the value on the face at the end of the step.
    fn solve_strong(
        &self,
        [(a, la), (b, lb)]: Pair,
        arrivals: [Arrival; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> (FaceFlux, Primitive) {
        let (eos, method, solver) = (&self.euler.eos, self.settings.method, self.settings.solver);
        let mut gases = arrivals.map(|arrival| arrival.gas);
        let mut values = [a.w + 0.5 * la.slope, b.w - 0.5 * lb.slope];
        if method == Method::MusclHancock {
            let later = [values[0] + la.advance, values[1] + lb.advance];
            if (0..2).all(|k| later[k].rho > 0.0 && later[k].p + gases[k].p_inf > 0.0) {
                values = later;
            }
        }
        let side = |sign, k: usize| SideState {
            mix: self.euler.carried.mix(arrivals[k].scalars),
            ..SideState::new(sign, values[k], gases[k])
        };
        let sides = [side(-1.0, 0), side(1.0, 1)];
        if let Some(flux) = solver.flux(eos, &sides) {
            return (flux, Primitive::ZERO);
        }
        let (slopes, area_change) =
            ([la.slope, lb.slope], 0.5 * (a.area_change() + b.area_change()));
        let (mut face, contact) =
            self.resolve(sides, slopes, area_change, 0.5 * sweep.lambda, diagnostics);
        let upwind = usize::from(face.value.u < 0.0);
        if solver.follows_law(eos) {
            gases[upwind] = eos.local_gas(face.value, sides[upwind].mix).unwrap_or(gases[upwind]);
            // The flow may turn before mid-step, and the energy flux must not jump when it does.
            if !eos.is_mixture() {
                gases[1 - upwind] = gases[upwind];
            }
        }
        if method == Method::GrpAcoustic {
            face = grp_acoustic(face.value, gases[upwind], slopes, area_change);
        }
        if matches!(method, Method::Grp | Method::GrpAcoustic) {
            // Uniform gravity is an accelerating frame: at first it changes the velocity alone.
            let gravity = self.gravity_along(a.flags, sweep) + self.gravity_along(b.flags, sweep);
            face.rate.u += 0.5 * gravity * sweep.h;
        }
        let middle = face.value + 0.5 * sweep.lambda * face.rate;
        let velocity = contact + 0.5 * sweep.lambda * face.rate.u;
        (FaceFlux { velocity, ..upwind_flux(gases, middle) }, face.value + sweep.lambda * face.rate)
    }

    #[inline]
    pub(super) fn godunov_face(
        &self,
        pair: Pair,
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Face {
        let [(a, la), (b, lb)] = pair;
        if is_closed(a, b) {
            return Face::default();
        }
        let (l, r) = (a.w + 0.5 * la.slope + la.advance, b.w - 0.5 * lb.slope + lb.advance);
        let arrivals = [self.arrival(a, la, 1.0, sweep), self.arrival(b, lb, -1.0, sweep)];
        let (weak, jump) = solve_weak(a, l, b, r);
        let threshold = self.settings.threshold * (l.p + a.gas.p_inf).min(r.p + b.gas.p_inf);
        let weight = strong_weight(jump, threshold);
        let mut high = upwind_flux([arrivals[0].gas, arrivals[1].gas], weak);
        let mut end = Primitive::ZERO;
        if weight > 0.0 {
            let strong;
            (strong, end) = self.solve_strong(pair, arrivals, sweep, diagnostics);
            if weight < 1.0 {
                high.flux += weight * (strong.flux - high.flux);
                high.velocity += weight * (strong.velocity - high.velocity);
            } else {
                high = strong;
            }
        }
        let arriving = [arrivals[0].scalars, arrivals[1].scalars];
        Face { end, ..self.finish_face(pair, arriving, high, weight, sweep, diagnostics) }
    }
}
