//! The acoustic GRP flux, which is Godunov's if there are no slopes.
//! Twin: `physics/steady/grp.wgsl`.

use super::linear::weak_wave;
use super::{SteadyScheme, Stream, mach_line};
use crate::physics::{State, Sweep};

impl SteadyScheme {
    /// The change across the middle one of three cells; none if a face value would not be supersonic.
    pub(super) fn slope(&self, [before, here, after]: [&Stream; 3]) -> Stream {
        let (behind, ahead) = (here.values() - before.values(), after.values() - here.values());
        let slope =
            Stream::from_values(State::from_fn(|k| self.limiter.slope(behind[k], ahead[k])));
        let sound = [-0.5, 0.5].iter().all(|&edge| self.model.marches(&here.plus(edge, &slope)));
        if sound { slope } else { Stream::default() }
    }

    /// The part of the rate along x that the slope on one side of a face brings to it.
    fn arriving(&self, side: f64, base: &Stream, slope: &Stream) -> Stream {
        let sound_squared = self.model.sound_squared(base);
        let turning = base.rho * (base.u * slope.v - base.v * slope.u);
        let inward = |speed: f64| if side * speed < 0.0 { speed } else { 0.0 };
        let drift = inward(base.v / base.u);
        let [below, above] = [-1.0, 1.0].map(|sign| {
            let strength = 0.5 * (slope.p + sign * turning / self.model.mach_cotangent(base));
            let speed = inward(mach_line(sign, base, sound_squared));
            (drift - speed) * strength * weak_wave(sign, base, sound_squared).values()
        });
        Stream::from_values((below + above) - drift * slope.values())
    }

    /// The flux at mid-step; `None` if the solver finds no stream that can be marched.
    pub(super) fn grp_flux(
        &self,
        (a, slope_a): (&Stream, &Stream),
        (b, slope_b): (&Stream, &Stream),
        sweep: &Sweep,
    ) -> Option<State> {
        let edges = [&a.plus(0.5, slope_a), &b.plus(-0.5, slope_b)];
        let waves = self.model.solve(self.solver, edges, sweep.epsilon).ok()?;
        let start = self.model.sample(&waves, 0.0);
        // Only the linearized solver can get this far with a stream that has no Mach lines.
        if !self.model.marches(&start) {
            return None;
        }
        let rate =
            self.arriving(-1.0, &start, slope_a).plus(1.0, &self.arriving(1.0, &start, slope_b));
        Some(self.model.flux(&start.plus(0.5 * sweep.lambda, &rate)))
    }
}
