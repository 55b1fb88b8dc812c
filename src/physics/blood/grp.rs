//! The time derivative at a face, from the generalised Riemann problem for blood flow.
//! Twin: `physics/blood/grp.wgsl`.
//!
//! Nothing here divides by a jump or by u² − c², so weak waves and critical flow need no switch.

use super::riemann::{VesselWave, upwind_wave};
use super::{State, Vessel};

/// The vessel at a face, and the slope of its stiffness there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Section {
    pub vessel: Vessel,
    pub taper: f64,
}

impl Section {
    /// The deceleration that the taper gives to blood in a vessel of this area.
    fn taper_drag(&self, area: f64) -> f64 {
        self.taper * (self.vessel.stretch(area) - 1.0) / self.vessel.density
    }

    /// `u_x − sign c A_x/A` at the point in a fan where the pulse speed has fallen by `ratio`.
    fn through_fan(&self, wave: &VesselWave, slope: State, ratio: f64) -> f64 {
        let (root, signed_c) = (ratio.sqrt(), wave.sign * wave.c);
        let carried = ratio * root * (slope[1] - signed_c * slope[0] / wave.data[0]);
        let gathered = (wave.data[1] - 4.0 * signed_c) * (ratio * root - 1.0) / 3.0
            + 7.0 * signed_c * ratio * (root - 1.0);
        carried + 2.0 * self.taper / self.vessel.stiffness * gathered
    }

    /// The wave's relation `a X + b E = d` between X = u_x and E = c A_x/A behind it.
    fn relation(&self, wave: &VesselWave, slope: State, acoustic: bool) -> [f64; 3] {
        if acoustic || wave.ratio <= 1.0 {
            let ratio = if acoustic { 1.0 } else { wave.ratio };
            return [1.0, -wave.sign, self.through_fan(wave, slope, ratio)];
        }
        let (c, star_c) = (wave.c, wave.c * wave.ratio);
        // The shock's speed through the blood ahead of it and behind it.
        let ahead = wave.head - wave.data[1];
        let behind = ahead * wave.data[0] / wave.star[0];
        let mean_ahead = 0.5 * (c * c / ahead + ahead);
        let mean_behind = 0.5 * (star_c * star_c / behind + behind);
        let known = (ahead + mean_ahead) * slope[1]
            - (c * c + mean_ahead * ahead) * slope[0] / wave.data[0]
            + (self.taper_drag(wave.star[0]) - self.taper_drag(wave.data[0]))
            + wave.head * (ahead - behind) * self.taper / (2.0 * self.vessel.stiffness);
        [behind + mean_behind, -(star_c + mean_behind * behind / star_c), known]
    }

    /// The rates of A and u in smooth flow with this pulse speed and these slopes.
    fn smooth_rates(&self, values: State, c: f64, area_slope: f64, u_slope: f64) -> [f64; 2] {
        let [area, u, ..] = values.0;
        let pressure_drag = c * c * area_slope / area + self.taper_drag(area);
        [-u * area_slope - area * u_slope, -u * u_slope - pressure_drag]
    }

    /// The rates of A and u on a face inside a fan.
    fn sonic_rates(&self, wave: &VesselWave, slope: State, values: State) -> [f64; 2] {
        let ratio = wave.fan_ratio(0.0);
        let ([area, u, ..], c) = (values.0, wave.c * ratio);
        let crossing = -2.0 * u * self.through_fan(wave, slope, ratio) - self.taper_drag(area);
        // The invariant that stands still changes too, because its slope grows like 1/t.
        let source = self.taper * (1.0 / self.vessel.density - 2.0 * c * c / self.vessel.stiffness);
        let standing = 0.5 * (source - 0.6 * crossing);
        [-wave.sign * area * (crossing - standing) / (2.0 * c), 0.5 * (crossing + standing)]
    }

    /// The rates of the `values` on the face, from the slopes on its two sides.
    pub fn face_rates(
        &self,
        waves: &[VesselWave; 2],
        slopes: [State; 2],
        values: State,
        acoustic: bool,
    ) -> State {
        let wave = upwind_wave(waves);
        let slope = slopes[usize::from(wave.sign > 0.0)];
        let [area_rate, u_rate] = if wave.sign * wave.head <= 0.0 {
            self.smooth_rates(values, wave.c, slope[0], slope[1])
        } else if wave.sign * wave.tail < 0.0 {
            self.sonic_rates(wave, slope, values)
        } else {
            let [left, right] = [0, 1].map(|k| self.relation(&waves[k], slopes[k], acoustic));
            let determinant = left[0] * right[1] - right[0] * left[1];
            let u_slope = (left[2] * right[1] - right[2] * left[1]) / determinant;
            let swelling = (left[0] * right[2] - right[0] * left[2]) / determinant;
            let star_c = wave.c * wave.ratio;
            self.smooth_rates(values, star_c, swelling * values[0] / star_c, u_slope)
        };
        State::new([area_rate, u_rate, -values[1] * values[0] / wave.data[0] * slope[2]])
    }
}
