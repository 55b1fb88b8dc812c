//! The waves that a solution over a jump is made of. Twin: `physics/jump/waves.wgsl`.

use crate::physics::Shaders;

/// More than any of the Newton iterations below needs for Mach numbers from 1e-6 to 300.
const NEWTON_STEPS: usize = 8;

/// The fluid and its kind of geometry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Medium {
    pub gamma: f64,
    /// K in a duct; K / θ over a bottom.
    pub kappa: f64,
    /// Whether this is a layer over a bottom, rather than a gas in a duct.
    pub shallow: bool,
    /// The shaders' [`mass_unit`](crate::physics::mass_unit). A layer's is always 1.
    pub mass_unit: f64,
}

/// A uniform stream at one level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stream {
    /// The density or the depth; zero if there is no fluid.
    pub r: f64,
    pub u: f64,
    pub c: f64,
    /// K of p = K r^γ.
    pub stiffness: f64,
    /// The duct's area or the bottom's height.
    pub level: f64,
}

/// A stream beyond a stationary wave.
#[derive(Clone, Copy, Debug)]
pub(super) struct Carried {
    pub stream: Stream,
    /// From −1 at rest to 1. If positive, the new level cannot pass the whole mass flux, and
    /// `stream` is the sonic one that passes the most.
    pub choking: f64,
}

impl Stream {
    /// The same stream running the other way.
    pub fn reversed(self) -> Self {
        Self { u: -self.u, ..self }
    }

    pub fn is_supersonic(self) -> bool {
        self.u.abs() > self.c
    }
}

/// Whether a Newton `change` no longer changes `value`.
fn negligible(change: f64, value: f64) -> bool {
    change.abs() <= 2.0 * f64::EPSILON * value
}

impl Medium {
    /// A gas with p = `kappa` ρ^`gamma` in a duct.
    pub fn gas(kappa: f64, gamma: f64) -> Self {
        Self { gamma, kappa, shallow: false, mass_unit: 1.0 }
    }

    /// A shallow layer under gravity `g`.
    pub fn layer(g: f64) -> Self {
        Self { gamma: 2.0, kappa: 0.5 * g, shallow: true, mass_unit: 1.0 }
    }

    /// The WGSL that every scheme for this medium starts from.
    pub fn shaders(self) -> Shaders {
        let model = if self.shallow { "physics/ripa/mod.wgsl" } else { "physics/nozzle/mod.wgsl" };
        Shaders {
            files: vec![
                "physics/jump/waves.wgsl",
                "physics/jump/cells.wgsl",
                "physics/jump/outlet.wgsl",
                model,
            ],
            reals: vec![
                ("GAMMA", self.gamma),
                ("KAPPA", self.kappa * self.mass_unit.powf(self.gamma - 1.0)),
                ("MASS_UNIT", self.mass_unit),
            ],
            switches: vec![("SHALLOW", self.shallow)],
            ..Shaders::default()
        }
    }

    /// `ratio`^(γ − 1): how c² changes with the density.
    fn heating(self, ratio: f64) -> f64 {
        if self.shallow { ratio } else { ratio.powf(self.gamma - 1.0) }
    }

    /// The inverse of [`Medium::heating`].
    fn compression(self, ratio: f64) -> f64 {
        if self.shallow { ratio } else { ratio.powf(1.0 / (self.gamma - 1.0)) }
    }

    /// The fluid and level of `like`, at density `r` and velocity `u`.
    pub(super) fn at_density(self, like: Stream, r: f64, u: f64) -> Stream {
        Stream { r, u, c: (self.gamma * like.stiffness * self.heating(r)).sqrt(), ..like }
    }

    /// The fluid and level of `like`, at sound speed `c` and velocity `u`.
    pub(super) fn at_sound_speed(self, like: Stream, c: f64, u: f64) -> Stream {
        Stream { r: self.compression(c * c / (self.gamma * like.stiffness)), u, c, ..like }
    }

    pub fn pressure(self, stream: Stream) -> f64 {
        let Stream { r, c, stiffness, .. } = stream;
        if self.shallow { stiffness * r * r } else { r * c * c / self.gamma }
    }

    /// Bernoulli's sum without the bottom's part.
    pub(super) fn bernoulli(self, stream: Stream) -> f64 {
        0.5 * stream.u * stream.u + stream.c * stream.c / (self.gamma - 1.0)
    }

    /// What the mass flux per area is multiplied by to give the whole.
    pub(super) fn width(self, stream: Stream) -> f64 {
        if self.shallow { 1.0 } else { stream.level }
    }

    /// Whether one stationary wave joins the two streams, to within rounding.
    pub(super) fn is_steady(self, left: Stream, right: Stream, epsilon: f64) -> bool {
        if left.level == right.level {
            return left == right;
        }
        // Room for the rounding of the data. More would let errors gather along a smooth flow.
        let slack = 4.0 * epsilon;
        let agree = |a: f64, b: f64| (a - b).abs() <= slack * a.abs().max(b.abs());
        let weight = if self.shallow { 2.0 * left.stiffness } else { 0.0 };
        let [ours, theirs] = [left, right].map(|stream| self.bernoulli(stream));
        let scale = ours.max(theirs) + weight * left.level.abs().max(right.level.abs());
        left.r > 0.0
            && right.r > 0.0
            && left.is_supersonic() == right.is_supersonic()
            && agree(left.stiffness, right.stiffness)
            && agree(self.width(left) * left.r * left.u, self.width(right) * right.r * right.u)
            && (ours - theirs + weight * (left.level - right.level)).abs() <= slack * scale
    }

    /// The velocity that a shock or fan gives the fluid `ahead` in taking it to the density of
    /// `behind`, counted in the direction that the wave faces.
    pub(super) fn wave_curve(self, ahead: Stream, behind: Stream) -> f64 {
        let rise = behind.r - ahead.r;
        if rise <= 0.0 {
            return 2.0 * (behind.c - ahead.c) / (self.gamma - 1.0);
        }
        if self.shallow {
            return rise * (ahead.stiffness * (1.0 / behind.r + 1.0 / ahead.r)).sqrt();
        }
        let thrust = (self.pressure(behind) - self.pressure(ahead)).max(0.0);
        (thrust / ahead.r * (rise / behind.r)).sqrt()
    }

    /// The stationary wave from `stream` to `level`, which keeps the mass flux and Bernoulli's sum.
    /// Of its two ends, `supersonic` picks the faster. At its own level a stream is left as it is.
    pub(super) fn carry(self, stream: Stream, level: f64, supersonic: bool) -> Carried {
        if level == stream.level {
            return Carried { stream, choking: -1.0 };
        }
        let gamma = self.gamma;
        let there = Stream { level, ..stream };
        let drop = if self.shallow { stream.level - level } else { 0.0 };
        let mass = stream.r * stream.u * (self.width(stream) / self.width(there));
        if mass == 0.0 {
            // Without the rounding of the general case, so that a lake stays level.
            let still = self.at_density(there, (stream.r + drop).max(0.0), 0.0);
            return Carried { stream: still, choking: -1.0 };
        }
        let total = (self.bernoulli(stream) + 2.0 * stream.stiffness * drop).max(0.0);
        let speed = (2.0 * (gamma - 1.0) / (gamma + 1.0) * total).sqrt();
        let sonic = self.at_sound_speed(there, speed, speed.copysign(mass));
        let capacity = sonic.r * speed;
        let choking = (mass.abs() - capacity) / mass.abs().max(capacity);
        if choking >= 0.0 {
            return Carried { stream: sonic, choking };
        }

        // In sonic units, heat = c² and pace = |u| satisfy heat + b pace² = 1 + b and
        // r pace = load. The roots merge at load = 1; `gap` is their distance from it nearby.
        let load = mass.abs() / capacity;
        let gap = (-2.0 * choking / (gamma + 1.0)).sqrt();
        let b = 0.5 * (gamma - 1.0);
        if supersonic {
            let mut pace = 1.0 + gap;
            for _ in 0..NEWTON_STEPS {
                let heat = self.heating(load / pace);
                let slope = (gamma - 1.0) * (pace - heat / pace).max(gap);
                let change = (heat + b * pace * pace - (1.0 + b)) / slope;
                pace = (pace - change).max(1.0);
                if negligible(change, pace) {
                    break;
                }
            }
            let u = pace * sonic.u;
            return Carried { stream: self.at_density(there, mass / u, u), choking };
        }
        let mut heat = 1.0 + b - b * (1.0 - gap) * (1.0 - gap);
        for _ in 0..NEWTON_STEPS {
            let pace = load / self.compression(heat);
            let change = (heat + b * pace * pace - (1.0 + b)) / (1.0 - pace * pace / heat).max(gap);
            heat = (heat - change).max(1.0);
            if negligible(change, heat) {
                break;
            }
        }
        let r = sonic.r * self.compression(heat);
        Carried { stream: Stream { r, u: mass / r, c: speed * heat.sqrt(), ..there }, choking }
    }

    /// The stream behind a shock that stands still in a supersonic `stream`.
    pub(super) fn stand(self, stream: Stream) -> Stream {
        if !stream.is_supersonic() || stream.c == 0.0 {
            return stream;
        }
        let gamma = self.gamma;
        let mach_sq = (stream.u / stream.c) * (stream.u / stream.c);
        let mut ratio = 0.5 * ((1.0 + 8.0 * mach_sq).sqrt() - 1.0);
        if !self.shallow {
            let weak = mach_sq.powf(2.0 / (gamma + 1.0));
            ratio = weak.min((1.0 + gamma * mach_sq).powf(1.0 / gamma));
            for _ in 0..NEWTON_STEPS {
                let heat = self.heating(ratio);
                let imbalance = (ratio * heat - 1.0) / gamma - mach_sq * (1.0 - 1.0 / ratio);
                let change = imbalance / (heat - mach_sq / (ratio * ratio)).max(1e-6);
                ratio = (ratio - change).max(1.0);
                if negligible(change, ratio) {
                    break;
                }
            }
        }
        self.at_density(stream, ratio * stream.r, stream.u / ratio)
    }

    /// The density at a wall on the right of `stream`.
    pub fn wall(self, stream: Stream) -> f64 {
        if stream.u == 0.0 {
            return stream.r;
        }
        let gamma = self.gamma;
        let mach = stream.u / stream.c;
        let sound = (1.0 + 0.5 * (gamma - 1.0) * mach).max(0.0);
        // A shock this weak differs from smooth compression by less than rounding.
        if mach * mach * mach <= f64::EPSILON {
            return stream.r * self.compression(sound * sound);
        }
        let piled = if self.shallow {
            gamma.sqrt() * mach
        } else {
            (gamma * mach * mach).powf(1.0 / gamma)
        };
        let strong = 1.0 + mach + piled;
        let mut ratio = self.compression((sound * sound).min(self.heating(strong)));
        for _ in 0..NEWTON_STEPS {
            let heat = self.heating(ratio);
            let thrust = (ratio * heat - 1.0) / gamma;
            let squeeze = 1.0 - 1.0 / ratio;
            let change =
                (thrust * squeeze - mach * mach) / (heat * squeeze + thrust / (ratio * ratio));
            ratio -= change;
            if negligible(change, ratio) {
                break;
            }
        }
        ratio * stream.r
    }

    /// How much faster `stream` is than the fluid on its `right` moves at the same pressure.
    /// Nothing is too fast for an empty side.
    pub(super) fn overtaking(self, stream: Stream, right: Stream) -> f64 {
        if right.r == 0.0 {
            return -(stream.u.abs() + stream.c);
        }
        stream.u - right.u - self.wave_curve(right, self.across_contact(stream, right))
    }

    /// The fluid of `other` at the pressure and velocity of `stream`.
    pub(super) fn across_contact(self, stream: Stream, other: Stream) -> Stream {
        if stream.stiffness == other.stiffness {
            return stream;
        }
        self.at_density(other, stream.r * (stream.stiffness / other.stiffness).sqrt(), stream.u)
    }
}
