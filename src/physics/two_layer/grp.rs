//! The time derivative at a face, from the generalised Riemann problem for two-layer water.
//! Twin: `physics/two_layer/grp.wgsl`.
//!
//! Nothing here divides by the shear or by a jump, so neither needs a switch when it is small.

use super::State;
use super::riemann::{WaterWave, upwind_wave};

/// Gauss's three-point rule on [0, 1], as nodes and weights.
const GAUSS: [[f64; 2]; 3] = [
    [0.112_701_665_379_258_31, 5.0 / 18.0],
    [0.5, 8.0 / 18.0],
    [0.887_298_334_620_741_7, 5.0 / 18.0],
];

impl WaterWave {
    /// The slope of the thrust ahead of the wave.
    fn thrust_slope(&self, slope: State) -> f64 {
        let [h, _, shear, ..] = self.data.0;
        let c = self.water.celerity(h);
        c * c * slope[0] + 2.0 * shear * h * h * h * slope[2]
    }

    /// `Du/Dt − sign (Dp/Dt)/(h c)` at the point in a fan where the water has this depth.
    fn through_fan(&self, slope: State, depth: f64) -> f64 {
        let ([h, _, shear, ..], water) = (self.data.0, &self.water);
        let c = water.celerity(h);
        let ahead = self.sign * c * slope[1] - self.thrust_slope(slope) / h;
        let mut integral = 0.0;
        for [abscissa, weight] in GAUSS {
            let level = h + abscissa * (depth - h);
            let speed = water.celerity(level);
            let square = level * level / speed;
            integral += weight * (depth - h) * square * square / (level * speed).sqrt();
        }
        let gathered = 1.5 * shear * shear * shear * slope[2] / h * integral;
        (depth * water.celerity(depth)).sqrt() * (ahead / (h * c).sqrt() + gathered)
    }

    /// The wave's relation `a Du/Dt + b Dp/Dt = d` between the rates that follow the contact.
    fn relation(&self, slope: State, acoustic: bool) -> [f64; 3] {
        let ([h, _, shear, ..], depth) = (self.data.0, self.star[0]);
        let (c, star_c) = (self.water.celerity(h), self.water.celerity(depth));
        if acoustic || depth <= h {
            let known = self.through_fan(slope, if acoustic { h } else { depth });
            return [1.0, -self.sign / (depth * star_c), known];
        }
        let flux = self.water.bore_flux(h, depth);
        let speed = self.sign * flux / h;
        // The derivatives of the jump in velocity by the depths behind and ahead, and by the shear.
        let square = star_c * star_c;
        let by_behind = 0.5 * (square / flux + flux / (depth * depth));
        let by_ahead = -0.5 * (c * c / flux + flux / (h * h));
        let by_shear = shear * (depth - h) * (depth * depth + depth * h + h * h) / flux;
        let at_fixed_thrust = by_shear - 2.0 * by_behind * shear * depth * depth * depth / square;
        let known = speed * slope[1] - self.thrust_slope(slope) / h
            + self.sign * by_ahead * (speed * slope[0] - h * slope[1])
            + flux / h * at_fixed_thrust * slope[2];
        let of_thrust = -self.sign * (flux / (depth * depth) + by_behind) / square;
        [1.0 + by_behind * flux / square, of_thrust, known]
    }

    /// The rates of u and of the thrust on a face of this depth inside the fan.
    fn sonic_rates(&self, slope: State, h: f64, shear_rate: f64) -> [f64; 2] {
        let (water, shear) = (&self.water, self.water.shear);
        let (c, steepening) = (water.celerity(h), water.steepening(h));
        let crossing = self.through_fan(slope, h);
        // The invariant that stands still changes too, because its slope grows like 1/t.
        let coupling = -shear * (h / c).powi(3) * (2.0 * water.g + 3.0 * shear * shear * h);
        let standing =
            -((2.0 - steepening) * crossing - self.sign * coupling * shear_rate) / steepening;
        [crossing + 0.5 * standing, -self.sign * h * c * (crossing - 0.5 * standing)]
    }
}

/// The rates of the `primitives` on the face, from the slopes on its two sides.
pub(super) fn face_rates(
    waves: &[WaterWave; 2],
    slopes: [State; 2],
    primitives: State,
    acoustic: bool,
) -> State {
    let wave = upwind_wave(waves);
    let slope = slopes[usize::from(wave.sign > 0.0)];
    let [h, u, shear, ..] = primitives.0;
    let shear_rate = -u * slope[2] * h / wave.data[0];
    if wave.sign * wave.head <= 0.0 {
        let u_rate = -u * slope[1] - wave.thrust_slope(slope) / h;
        return State::new([-u * slope[0] - h * slope[1], u_rate, shear_rate]);
    }
    let c = wave.water.celerity(h);
    let [u_rate, thrust_rate] = if wave.sign * wave.tail < 0.0 {
        wave.sonic_rates(slope, h, shear_rate)
    } else {
        let [left, right] = [0, 1].map(|k| waves[k].relation(slopes[k], acoustic));
        let determinant = left[0] * right[1] - right[0] * left[1];
        let acceleration = (left[2] * right[1] - right[2] * left[1]) / determinant;
        let compression = (left[0] * right[2] - right[0] * left[2]) / determinant;
        [acceleration + u * compression / (h * c * c), compression + h * u * acceleration]
    };
    let depth_rate = (thrust_rate - 2.0 * shear * h * h * h * shear_rate) / (c * c);
    State::new([depth_rate, u_rate, shear_rate])
}
