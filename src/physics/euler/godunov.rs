//! The flux of the Godunov-type schemes: a linear solver on weak faces and a nonlinear one on
//! strong faces. Twin: `physics/euler/godunov.wgsl`, with the files that it names.

use super::exact::{Side, sample_solution};
use super::face::{Face, Pair, is_shut};
use super::flux::{Crossing, upwind_crossing};
use super::grp::{Evolution, grp_acoustic, grp_nonlinear};
use super::riemann::exponent::face_gas;
use super::riemann::{Solver, radiation};
use super::weak::{solve_weak, strong_share};
use super::{EulerScheme, Fit, Method};
use crate::physics::eos::Eos;
use crate::physics::{Notes, State, Sweep};

impl EulerScheme {
    /// The value on the face, with its rate if the method is the nonlinear GRP.
    fn resolve(
        &self,
        sides: [Side; 2],
        slopes: [State; 2],
        spread: f64,
        half: f64,
        notes: &mut Notes,
    ) -> Evolution {
        let (eos, solver) = (&self.euler.eos, self.settings.solver);
        if let (Eos::Radiation(law), Solver::Exact) = (eos, solver) {
            let (w, nonlinear) = (sides.map(|side| side.w), self.settings.method == Method::Grp);
            match radiation::grp_radiation(
                law,
                w,
                slopes,
                spread,
                if nonlinear { half } else { 0.0 },
            ) {
                Some(face) if nonlinear => return face,
                Some(face) => return Evolution { rate: State::ZERO, ..face },
                None => notes.fallback = true,
            }
        }
        let (solved, solution) = solver.solve_or_fall_back(eos, sides, notes);
        let mut face = if self.settings.method == Method::Grp {
            grp_nonlinear(solved, &solution, slopes, spread, half)
        } else {
            Evolution { value: sample_solution(&solved, &solution), rate: State::ZERO }
        };
        // The solvers that follow the true law give a value; the rate stays that of the fit.
        face.value = solver.general_value(eos, &sides, notes).unwrap_or(face.value);
        face
    }

    /// The nonlinear solution at a face, and the primitive variables there at the end of the step.
    fn solve_strong(
        &self,
        [(a, pa), (b, pb)]: Pair,
        arriving: [State; 2],
        mut gases: [Fit; 2],
        sweep: &Sweep,
        notes: &mut Notes,
    ) -> (Crossing, State) {
        let (eos, method, solver) = (&self.euler.eos, self.settings.method, self.settings.solver);
        let mut values = [a.w + 0.5 * pa.slope, b.w - 0.5 * pb.slope];
        if method == Method::MusclHancock {
            let later = [values[0] + pa.advance, values[1] + pb.advance];
            if (0..2).all(|k| later[k][0] > 0.0 && later[k][3] + gases[k].p_inf > 0.0) {
                values = later;
            }
        }
        for (value, arriving) in values.iter_mut().zip(arriving) {
            (value[4], value[5]) = (arriving[4], arriving[5]);
        }
        let sides = [Side::new(-1.0, values[0], gases[0]), Side::new(1.0, values[1], gases[1])];
        if let Some(crossing) = solver.flux(eos, &sides) {
            return (crossing, State::ZERO);
        }
        let (slopes, spread) = ([pa.slope, pb.slope], 0.5 * (a.spread() + b.spread()));
        let mut face = self.resolve(sides, slopes, spread, 0.5 * sweep.lambda, notes);
        let upwind = usize::from(face.value[1] < 0.0);
        if solver.follows_law(eos) {
            let mut w = face.value;
            (w[4], w[5]) = (values[upwind][4], values[upwind][5]);
            gases[upwind] = eos.fit(w).unwrap_or(gases[upwind]);
            // The flow may turn before mid-step, and the energy flux must not jump when it does.
            if !eos.is_mixture() {
                gases[1 - upwind] = gases[upwind];
            }
        }
        if method == Method::GrpAcoustic {
            face = grp_acoustic(face.value, gases[upwind], slopes, spread);
        }
        if matches!(method, Method::Grp | Method::GrpAcoustic) {
            // Uniform gravity is an accelerating frame: at first it changes the velocity alone.
            face.rate[1] += 0.5 * (self.pull(a.flags, sweep) + self.pull(b.flags, sweep)) * sweep.h;
        }
        let middle = face.value + 0.5 * sweep.lambda * face.rate;
        (upwind_crossing(gases, middle), face.value + sweep.lambda * face.rate)
    }

    #[inline]
    pub(super) fn godunov_face(&self, pair: Pair, sweep: &Sweep, notes: &mut Notes) -> Face {
        let [(a, pa), (b, pb)] = pair;
        if is_shut(a, b) {
            return Face::default();
        }
        let (l, r) = (a.w + 0.5 * pa.slope + pa.advance, b.w - 0.5 * pb.slope + pb.advance);
        let (mut arriving, mut gases) = ([l, r], [a.gas, b.gas]);
        if self.euler.eos.is_mixture() {
            (arriving[0], gases[0]) = self.arriving(pair[0], 1.0, sweep);
            (arriving[1], gases[1]) = self.arriving(pair[1], -1.0, sweep);
        } else if self.reconstructs_exponent() {
            gases = [face_gas(a, pa, 1.0), face_gas(b, pb, -1.0)];
        }
        let (weak, jump) = solve_weak(a, l, b, r);
        let bar = self.settings.threshold * (l[3] + a.gas.p_inf).min(r[3] + b.gas.p_inf);
        let share = strong_share(jump, bar);
        let (mut high, mut end) = (upwind_crossing(gases, weak), State::ZERO);
        if share > 0.0 {
            let strong;
            (strong, end) = self.solve_strong(pair, arriving, gases, sweep, notes);
            if share < 1.0 {
                high.flux += share * (strong.flux - high.flux);
                high.velocity += share * (strong.velocity - high.velocity);
            } else {
                high = strong;
            }
        }
        Face { end, ..self.finish_face(pair, arriving, high, share, sweep, notes) }
    }
}
