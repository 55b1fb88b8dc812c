//! The exact Riemann solver for two-layer water, in primitives.
//! Twin: `physics/two_layer/riemann.wgsl`.

use super::{State, TwoLayer, Water};

/// Newton's method needs 4 steps for depth ratios up to 100; only a nearly dry bed needs more.
const MOST_STEPS: u32 = 30;

/// The wave on one side, a bore or a fan.
#[derive(Clone, Copy, Debug)]
pub(super) struct WaterWave {
    /// -1 on the left, 1 on the right.
    pub sign: f64,
    pub water: Water,
    /// The primitives ahead of it and behind it.
    pub data: State,
    pub star: State,
    pub head: f64,
    pub tail: f64,
    /// How many steps of Newton's method it took to find.
    pub steps: u32,
}

impl Water {
    /// The volume that crosses a bore between two depths in unit time.
    pub(super) fn bore_flux(&self, ahead: f64, behind: f64) -> f64 {
        let squares = behind * behind + behind * ahead + ahead * ahead;
        let secant = 0.5 * self.g * (behind + ahead) + self.shear * self.shear * squares;
        (behind * secant).sqrt() * ahead.sqrt()
    }

    /// The change of velocity across a wave between two depths, and its derivative by the thrust.
    fn velocity_change(&self, ahead: f64, behind: f64) -> [f64; 2] {
        let impedance = behind * self.celerity(behind);
        if behind <= ahead {
            return [self.escape_speed(behind) - self.escape_speed(ahead), 1.0 / impedance];
        }
        let flux = self.bore_flux(ahead, behind);
        let change = (behind - ahead) / behind * (flux / ahead);
        [change, 0.5 * (1.0 / flux + flux / impedance / impedance)]
    }
}

impl WaterWave {
    fn new(sign: f64, water: Water, data: State, depth: f64, star_u: f64, steps: u32) -> Self {
        let [h, u, ..] = data.0;
        let (head, tail) = if depth > h {
            let speed = u + sign * water.bore_flux(h, depth) / h;
            (speed, speed)
        } else {
            (u + sign * water.celerity(h), star_u + sign * water.celerity(depth))
        };
        Self {
            sign,
            water,
            data,
            star: State::new([depth, star_u, water.shear]),
            head,
            tail,
            steps,
        }
    }

    /// The primitives on a ray on this wave's side of the contact.
    pub fn sample(&self, ray: f64) -> State {
        if self.sign * (self.head - ray) <= 0.0 {
            return self.data;
        }
        if self.sign * (self.tail - ray) >= 0.0 {
            return self.star;
        }
        let water = &self.water;
        let invariant = water.escape_speed(self.data[0]) + self.sign * (ray - self.data[1]);
        // Newton's method in √h, in which the equation is linear if there is no shear.
        let mut h = self.data[0];
        for _ in 0..8 {
            let c = water.celerity(h);
            let step = (water.escape_speed(h) + c - invariant) / (2.0 * c * water.steepening(h));
            h *= (1.0 - step) * (1.0 - step);
        }
        State::new([h, ray - self.sign * water.celerity(h), water.shear])
    }
}

/// Whether two sides part faster than their celerities: about half of what leaves a dry bed.
pub(super) fn parts_fast(model: &TwoLayer, left: State, right: State) -> bool {
    let celerity = |side: State| model.water(side).celerity(side[0]);
    right[1] - left[1] > celerity(left) + celerity(right)
}

/// Whether two sides part so fast that they leave a dry bed between them.
pub(super) fn falls_dry(model: &TwoLayer, left: State, right: State) -> bool {
    let escape = |side: State| model.water(side).escape_speed(side[0]);
    // The first test spares most faces the logarithms of the second.
    parts_fast(model, left, right) && right[1] - left[1] >= escape(left) + escape(right)
}

/// The left and the right wave; `None` if the bed [`falls_dry`].
pub(super) fn solve(
    model: &TwoLayer,
    left: State,
    right: State,
    epsilon: f64,
) -> Option<[WaterWave; 2]> {
    let waters = [model.water(left), model.water(right)];
    let ahead = [left[0], right[0]];
    let thrusts = [0, 1].map(|k| waters[k].thrust(ahead[k]));
    let parting = right[1] - left[1];
    let (mut behind, mut star_u) = (ahead, 0.5 * (left[1] + right[1]));
    let mut steps = 0;
    // Uniform flow and a lone contact are left exactly as they are.
    if parting != 0.0 || thrusts[0] != thrusts[1] {
        if falls_dry(model, left, right) {
            return None;
        }
        // The unknown is the fourth root of the thrust, in which a fan without shear is linear.
        let roots = thrusts.map(|p| p.sqrt().sqrt());
        let reach = [0, 1].map(|k| 4.0 * thrusts[k] / (ahead[k] * waters[k].celerity(ahead[k])));
        let linear = (reach[0] + reach[1] - parting) / (reach[0] / roots[0] + reach[1] / roots[1]);
        let mut root = linear.max(0.01 * roots[0].min(roots[1]));
        let mut imbalance = 0.0;
        while steps < MOST_STEPS {
            steps += 1;
            let p = (root * root) * (root * root);
            let [on_left, on_right] =
                [0, 1].map(|k| waters[k].velocity_change(ahead[k], waters[k].depth_at(p)));
            let excess = (on_left[0] + on_right[0] + parting) / (on_left[1] + on_right[1]);
            imbalance = (on_right[0] - on_left[0]) - excess * (on_right[1] - on_left[1]);
            let step = (excess / (4.0 * p)).min(0.9);
            root -= root * step;
            if 16.0 * step * step <= epsilon {
                break;
            }
        }
        behind = waters.map(|water| water.depth_at((root * root) * (root * root)));
        star_u += 0.5 * imbalance;
    }
    Some([
        WaterWave::new(-1.0, waters[0], left, behind[0], star_u, steps),
        WaterWave::new(1.0, waters[1], right, behind[1], star_u, steps),
    ])
}

/// The wave on the side that the water at the face comes from.
pub(super) fn upwind_wave(waves: &[WaterWave; 2]) -> &WaterWave {
    &waves[usize::from(waves[0].star[1] < 0.0)]
}
