//! The gas outside an open side, as a free body that crosses the side feels it.
//!
//! Pressure on the wetted part alone would throw the body out, and with no force at all a light
//! body would drive the gas like a heavy one. So the wetted outline is closed along the side by a
//! piston, which has the area |S| of the wetted part's projection and moves into an acoustic
//! medium:
//!
//! ```text
//! F_out = -S (p + Z S·(W - V) / |S|)
//! ```
//!
//! The medium's pressure p, velocity V and impedance Z are at first those of the gas beside the
//! body. They follow the wall's, with the time that sound takes to cross the body. So a light
//! piston lets waves out, and a heavy body coasts.

use serde::{Deserialize, Serialize};

use super::algebra::{Vector3, add_outer, add_scaled, dot3};
use super::loads::{FluidLoad, WettedMeans};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Exterior {
    pressure: f64,
    velocity: Vector3,
    impedance: f64,
}

impl Exterior {
    pub fn like(gas: &WettedMeans) -> Self {
        let [u, v] = gas.gas_velocity;
        Self { pressure: gas.gas_pressure, velocity: [u, v, 0.0], impedance: gas.impedance }
    }

    /// Adds F_out and its damping to the load of a body that moves with `velocity`. `area` is S,
    /// whose torque counts in |S| with half the body's `size` as its arm.
    pub fn add_load(
        &self,
        load: &mut FluidLoad,
        wetted: &WettedMeans,
        area: Vector3,
        (velocity, size): (Vector3, f64),
    ) {
        let projection = area[0].hypot(area[1]).hypot(2.0 * area[2] / size);
        if projection > 0.0 {
            let damping = self.impedance.max(wetted.impedance) / projection;
            let rise = damping * dot3(area, add_scaled(velocity, -1.0, self.velocity));
            load.force = add_scaled(load.force, -(self.pressure + rise), area);
            add_outer(&mut load.damping, damping, area);
        }
    }

    /// Relaxes toward the state at the wall for a step of `dt`.
    pub fn follow(&mut self, wetted: &WettedMeans, (velocity, size): (Vector3, f64), dt: f64) {
        let weight = -(-dt * wetted.sound_speed / size).exp_m1();
        self.pressure += weight * (wetted.wall_pressure - self.pressure);
        self.impedance += weight * (wetted.impedance - self.impedance);
        self.velocity =
            add_scaled(self.velocity, weight, add_scaled(velocity, -1.0, self.velocity));
    }
}
