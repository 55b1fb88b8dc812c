//! The weighted average flux in its TVD form. Twin: `physics/steady/waf.wgsl`.

use super::waves::Waves;
use super::{SteadyScheme, Stream};
use crate::physics::{State, Sweep};

/// The jumps in density over the three waves at a face, from the lowest up.
pub(super) type Jumps = [f64; 3];

fn density_jumps(waves: &Waves) -> Jumps {
    let Waves { below, above, .. } = waves;
    [
        below.star.rho - below.data.rho,
        above.star.rho - below.star.rho,
        above.data.rho - above.star.rho,
    ]
}

impl SteadyScheme {
    /// The jumps between two cells; none if there is no solution.
    pub(super) fn jumps_between(&self, streams: [&Stream; 2], sweep: &Sweep) -> Jumps {
        let waves = self.model.solve(self.solver, streams, sweep.epsilon);
        waves.map_or([0.0; 3], |waves| density_jumps(&waves))
    }

    /// The flux between two cells, given the jumps at the next face on each side; `None` if the
    /// solver finds no waves.
    pub(super) fn waf_flux(
        &self,
        (a, jumps_below): (&Stream, &Jumps),
        (b, jumps_above): (&Stream, &Jumps),
        sweep: &Sweep,
    ) -> Option<State> {
        let waves = self.model.solve(self.solver, [a, b], sweep.epsilon).ok()?;
        let Waves { below, slip, above, .. } = &waves;
        let fluxes = [a, &below.star, &above.star, b].map(|stream| self.model.flux(stream));
        let slopes = [0.5 * (below.head + below.tail), *slip, 0.5 * (above.head + above.tail)];
        let jumps = density_jumps(&waves);
        // A jump that is only round-off must not steer the limiter.
        let noise = 4.0 * sweep.epsilon * (a.rho + b.rho);
        let [first, second, third] = [0, 1, 2].map(|k| {
            let courant = sweep.lambda * slopes[k];
            let upwind = if courant > 0.0 { jumps_below[k] } else { jumps_above[k] };
            let limited = self.limiter.slope(upwind, jumps[k]);
            let fraction = limited.abs() / jumps[k].abs().max(noise);
            let sign = f64::from(courant > 0.0) - f64::from(courant < 0.0);
            sign * (1.0 - (1.0 - courant.abs()) * fraction) * (fluxes[k + 1] - fluxes[k])
        });
        Some(0.5 * ((fluxes[0] + fluxes[3]) - ((first + third) + second)))
    }
}
