//! Toro and Chou's linearized Riemann solver. Twin: `physics/steady/linear.wgsl`.

use super::waves::{Turn, Waves};
use super::{Steady, Stream, mach_line};

/// The change across a weak wave in the `base` stream, per unit of pressure.
pub(super) fn weak_wave(sign: f64, base: &Stream, sound_squared: f64) -> Stream {
    let cotangent = sign * (base.speed_squared() / sound_squared - 1.0).sqrt();
    let inertia = base.rho * base.speed_squared();
    Stream {
        rho: 1.0 / sound_squared,
        u: -(base.u + cotangent * base.v) / inertia,
        v: -(base.v - cotangent * base.u) / inertia,
        w: 0.0,
        p: 1.0,
    }
}

impl Steady {
    /// The waves of the equations frozen at the mean of the two streams.
    pub(super) fn solve_linearly(&self, below: &Stream, above: &Stream) -> Waves {
        let mean = Stream::from_values(0.5 * (below.values() + above.values()));
        let sound = 0.5 * (self.sound_squared(below).sqrt() + self.sound_squared(above).sqrt());
        let sound_squared = sound * sound;
        let cotangent = (mean.speed_squared() / sound_squared - 1.0).sqrt();
        let parting = mean.u * (above.v - below.v) - mean.v * (above.u - below.u);
        let p = mean.p - mean.rho * parting / (2.0 * cotangent);
        let turn = |sign, data: &Stream| {
            let star = data.plus(p - data.p, &weak_wave(sign, &mean, sound_squared));
            let slope = mach_line(sign, &mean, sound_squared);
            Turn { sign, data: *data, star, head: slope, tail: slope }
        };
        Waves { below: turn(-1.0, below), slip: mean.v / mean.u, above: turn(1.0, above), steps: 0 }
    }
}
