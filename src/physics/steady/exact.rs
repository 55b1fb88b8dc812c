//! The exact Riemann solver: oblique shocks, Prandtl-Meyer fans and a slip line.
//! Twin: `physics/steady/exact.wgsl`.

use super::waves::{Turn, Waves};
use super::{Breakdown, Steady, Stream, mach_line};

/// Newton's method needs 8 steps for pressure ratios up to 100; only a near vacuum needs more.
const MOST_STEPS: u32 = 40;

/// What one wave does to a stream in taking it to a trial pressure.
struct Deflection {
    /// The angle that the stream is turned through: positive in a shock.
    angle: f64,
    /// Its derivative by the logarithm of the pressure.
    growth: f64,
}

impl Steady {
    /// (γ − 1)/(γ + 1): the least ratio of volumes across a shock.
    fn least_volume(&self) -> f64 {
        (self.gamma - 1.0) / (self.gamma + 1.0)
    }

    fn mach_squared(&self, stream: &Stream) -> f64 {
        stream.speed_squared() / self.sound_squared(stream)
    }

    /// The stream at pressure `p` behind a wave, turned so that it runs along x.
    fn stream_behind(&self, data: &Stream, p: f64) -> Stream {
        let (ratio, mu) = (p / data.p, self.least_volume());
        let compression = if ratio > 1.0 {
            (ratio + mu) / (mu * ratio + 1.0)
        } else {
            ratio.powf(1.0 / self.gamma)
        };
        let rho = data.rho * compression;
        let cooling = 2.0 * self.gamma / (self.gamma - 1.0) * (data.p / data.rho - p / rho);
        Stream { rho, u: (data.speed_squared() + cooling).sqrt(), v: 0.0, w: data.w, p }
    }

    /// The cotangent of the angle between a stream and a shock of this pressure ratio.
    fn shock_cotangent(&self, data: &Stream, ratio: f64) -> f64 {
        let normal = (ratio + self.least_volume()) * (self.gamma + 1.0) / (2.0 * self.gamma);
        (self.mach_squared(data) / normal - 1.0).sqrt()
    }

    /// The angle through which a fan could still turn a stream whose Mach angle has this cotangent.
    fn turn_to_vacuum(&self, cotangent: f64) -> f64 {
        let root = self.least_volume().sqrt();
        (1.0 / (root * cotangent)).atan() / root - (1.0 / cotangent).atan()
    }

    fn deflection(&self, data: &Stream, p: f64) -> Deflection {
        let (ratio, mu) = (p / data.p, self.least_volume());
        if ratio <= 1.0 {
            let star = self.stream_behind(data, p);
            let (before, after) = (self.mach_cotangent(data), self.mach_cotangent(&star));
            // Differences of arctangents taken as one, so that weak fans do not cancel.
            let (gap, product, root) = (before - after, before * after, mu.sqrt());
            let angle =
                (root * gap / (1.0 + mu * product)).atan() / root - (gap / (1.0 + product)).atan();
            return Deflection { angle, growth: p * after / (star.rho * star.speed_squared()) };
        }
        let (cotangent, impulse) =
            (self.shock_cotangent(data, ratio), self.gamma * self.mach_squared(data));
        let rest = impulse + 1.0 - ratio;
        let tangent = (ratio - 1.0) * cotangent / rest;
        let steepening = 0.5 * (1.0 + 1.0 / (cotangent * cotangent)) / (ratio + mu);
        let by_ratio = cotangent / rest * (impulse / rest - (ratio - 1.0) * steepening);
        Deflection { angle: tangent.atan(), growth: ratio * by_ratio / (1.0 + tangent * tangent) }
    }

    /// The pressure of the shock that leaves the stream just sonic.
    fn sonic_pressure(&self, data: &Stream) -> f64 {
        let half = 0.5 * (self.mach_squared(data) - 1.0);
        data.p * (half + (half * half + 2.0 * self.least_volume() * half + 1.0).sqrt())
    }

    fn exact_turn(&self, sign: f64, data: &Stream, p: f64, angle: f64) -> Turn {
        let straight = self.stream_behind(data, p);
        let star = Stream { u: straight.u * angle.cos(), v: straight.u * angle.sin(), ..straight };
        if p > data.p {
            let cotangent = self.shock_cotangent(data, p / data.p);
            let slope = (cotangent * data.v + sign * data.u) / (cotangent * data.u - sign * data.v);
            return Turn { sign, data: *data, star, head: slope, tail: slope };
        }
        let edge = |stream| mach_line(sign, stream, self.sound_squared(stream));
        Turn { sign, data: *data, star, head: edge(data), tail: edge(&star) }
    }

    /// The stream on a ray inside the fan that turns `data`.
    pub(super) fn inside_fan(&self, sign: f64, data: &Stream, ray: f64) -> Stream {
        let (gamma, root) = (self.gamma, self.least_volume().sqrt());
        let (before, direction) = (self.mach_cotangent(data), ray.atan());
        let from_head = sign * ((data.v / data.u).atan() - direction) + (1.0 / before).atan();
        let cotangent = ((root * before).atan() + root * from_head).tan() / root;
        let ahead = self.sound_squared(data);
        let sound_squared = (2.0 * ahead + (gamma - 1.0) * data.speed_squared())
            / (gamma + 1.0 + (gamma - 1.0) * cotangent * cotangent);
        let rho = data.rho * (sound_squared / ahead).powf(1.0 / (gamma - 1.0));
        // The stream crosses the ray at the speed of sound.
        let (along, across) = (sound_squared.sqrt() * cotangent, -sign * sound_squared.sqrt());
        let (sine, cosine) = direction.sin_cos();
        let (u, v) = (along * cosine - across * sine, along * sine + across * cosine);
        Stream { rho, u, v, w: data.w, p: rho * sound_squared / gamma }
    }

    pub(super) fn solve_exactly(
        &self,
        below: &Stream,
        above: &Stream,
        epsilon: f64,
    ) -> Result<Waves, Breakdown> {
        let angles = [below, above].map(|stream| (stream.v / stream.u).atan());
        let closing = angles[0] - angles[1];
        let reach = |stream| self.turn_to_vacuum(self.mach_cotangent(stream));
        if closing + (reach(below) + reach(above)) <= 0.0 {
            return Err(Breakdown::Vacuum);
        }
        // The cap keeps to the weak branch of each shock.
        let cap = self.sonic_pressure(below).min(self.sonic_pressure(above));
        let (mut p, mut imbalance, mut steps) = (below.p.min(above.p), 0.0, 0);
        while steps < MOST_STEPS {
            steps += 1;
            let (lower, upper) = (self.deflection(below, p), self.deflection(above, p));
            let step = (closing - (lower.angle + upper.angle)) / (lower.growth + upper.growth);
            if p >= cap && step > 0.0 {
                return Err(Breakdown::Detached);
            }
            imbalance = (upper.angle - lower.angle) + step * (upper.growth - lower.growth);
            p = cap.min(p * if step > 0.0 { 1.0 + step } else { step.exp() });
            if 16.0 * step * step <= epsilon {
                break;
            }
        }
        let angle = 0.5 * ((angles[0] + angles[1]) + imbalance);
        let (below, above) =
            (self.exact_turn(-1.0, below, p, angle), self.exact_turn(1.0, above, p, angle));
        if !(self.marches(&below.star) && self.marches(&above.star)) {
            return Err(Breakdown::Subsonic);
        }
        Ok(Waves { below, slip: below.star.v / below.star.u, above, steps })
    }
}
