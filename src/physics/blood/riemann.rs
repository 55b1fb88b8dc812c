//! The exact Riemann solver for blood flow. Twin: `physics/blood/riemann.wgsl`.

use super::{State, Vessel};

/// Newton's method needs 4 steps for area ratios up to 100; only violent collisions need more.
const MOST_STEPS: u32 = 30;

/// The wave on one side, a shock or a fan.
#[derive(Clone, Copy, Debug)]
pub(super) struct VesselWave {
    /// -1 on the left, 1 on the right.
    pub sign: f64,
    /// The values ahead of it, and their pulse speed.
    pub data: State,
    pub c: f64,
    /// The values behind it.
    pub star: State,
    /// The pulse speed behind it over that ahead: above 1 in a shock.
    pub ratio: f64,
    pub head: f64,
    pub tail: f64,
    /// How many steps of Newton's method it took to find.
    pub steps: u32,
}

/// A shock moves through the blood ahead of it at `c ratio²` times this.
fn shock_factor(ratio: f64) -> f64 {
    let square = ratio * ratio;
    (2.0 * (square * square + square + 1.0) / (3.0 * (square + 1.0))).sqrt()
}

/// The change of velocity that takes the pulse speed from `c` to `star_c`, and its derivative.
fn velocity_change(c: f64, star_c: f64) -> [f64; 2] {
    if star_c <= c {
        return [4.0 * (star_c - c), 4.0];
    }
    let ratio = star_c / c;
    let (square, factor) = (ratio * ratio, shock_factor(ratio));
    let change = (star_c - c) * (ratio + 1.0) * (square + 1.0) * factor / square;
    [change, 2.0 * (square * ratio / factor + factor / (square * ratio))]
}

impl VesselWave {
    fn new(sign: f64, data: State, c: f64, star_c: f64, star_u: f64, steps: u32) -> Self {
        // Exactly 1 for a wave of no strength, even where division is not rounded correctly.
        let ratio = 1.0 + (star_c - c) / c;
        let square = ratio * ratio;
        let star = State::new([data[0] * square * square, star_u, data[2]]);
        let (head, tail) = if ratio > 1.0 {
            let speed = data[1] + sign * c * shock_factor(ratio) * square;
            (speed, speed)
        } else {
            (data[1] + sign * c, star_u + sign * star_c)
        };
        Self { sign, data, c, star, ratio, head, tail, steps }
    }

    /// The pulse speed on a ray inside the fan, over that ahead of the fan.
    pub fn fan_ratio(&self, ray: f64) -> f64 {
        (4.0 + self.sign * (ray - self.data[1]) / self.c) / 5.0
    }

    /// The values on a ray on this wave's side of the slip line.
    pub fn sample(&self, ray: f64) -> State {
        if self.sign * (self.head - ray) <= 0.0 {
            return self.data;
        }
        if self.sign * (self.tail - ray) >= 0.0 {
            return self.star;
        }
        let ratio = self.fan_ratio(ray);
        let area = self.data[0] * (ratio * ratio) * (ratio * ratio);
        State::new([area, ray - self.sign * self.c * ratio, self.data[2]])
    }
}

/// How fast two sides part, over the speed at which the vessel collapses between them.
pub(super) fn parting_share(vessel: &Vessel, left: State, right: State) -> f64 {
    (right[1] - left[1]) / (4.0 * (vessel.pulse_speed(left[0]) + vessel.pulse_speed(right[0])))
}

/// The left and the right wave; `None` if the vessel collapses.
pub(super) fn solve(
    vessel: &Vessel,
    left: State,
    right: State,
    epsilon: f64,
) -> Option<[VesselWave; 2]> {
    let (c_left, c_right) = (vessel.pulse_speed(left[0]), vessel.pulse_speed(right[0]));
    let parting = right[1] - left[1];
    // Exact for two fans, and otherwise above the root of a convex function.
    let mut star_c = 0.5 * (c_left + c_right) - parting / 8.0;
    if star_c <= 0.0 {
        return None;
    }
    let (mut star_u, mut steps) = (0.0, 0);
    while steps < MOST_STEPS {
        steps += 1;
        let (on_left, on_right) =
            (velocity_change(c_left, star_c), velocity_change(c_right, star_c));
        let step = (on_left[0] + on_right[0] + parting) / (on_left[1] + on_right[1]);
        star_c -= step;
        let imbalance = (on_right[0] - on_left[0]) - step * (on_right[1] - on_left[1]);
        star_u = 0.5 * (left[1] + right[1]) + 0.5 * imbalance;
        if step * step <= epsilon * star_c * star_c {
            break;
        }
    }
    Some([
        VesselWave::new(-1.0, left, c_left, star_c, star_u, steps),
        VesselWave::new(1.0, right, c_right, star_c, star_u, steps),
    ])
}

/// The wave on the side that the blood at the face comes from.
pub(super) fn upwind_wave(waves: &[VesselWave; 2]) -> &VesselWave {
    &waves[usize::from(waves[0].star[1] < 0.0)]
}
