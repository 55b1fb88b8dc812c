//! The exact solution of the Riemann problem for any convex law, vacuum included. CPU only.

use super::saurel::true_shock;
use crate::physics::eos::{Eos, Law, Mix};
use crate::physics::euler::Primitive;
use crate::physics::euler::exact::{SideState, star_density, wave_to};
use crate::physics::{Wave, find_root};

/// A state that one wave can reach from a side.
#[derive(Clone, Copy, Debug)]
pub(in crate::physics::euler) struct Point {
    pub rho: f64,
    pub p: f64,
    /// The velocity gained in the wave's direction.
    pub du: f64,
    /// The speed, in the wave's direction and relative to the side, of a shock or of a fan's tail.
    pub relative_speed: f64,
    /// The sound speed within a fan; 0 behind a shock, where nothing needs it.
    c: f64,
}

/// The states that a shock or a rarefaction can make of one side.
#[derive(Clone, Copy, Debug)]
pub(in crate::physics::euler) struct Curve {
    eos: Eos,
    pub side: SideState,
}

/// Where an expansion ends short of its goal.
enum End {
    Vacuum(Point),
    /// The last state from which the law can go no further, and why.
    Range(Point, &'static str),
}

impl Curve {
    /// `None` if the state is out of range.
    pub fn new(eos: &Eos, sign: f64, (w, mix): (Primitive, Mix)) -> Option<Self> {
        Some(Self {
            eos: *eos,
            side: SideState { mix, ..SideState::new(sign, w, eos.local_gas(w, mix)?) },
        })
    }

    /// `None` if the state behind the shock is out of range.
    pub fn shock(&self, p: f64) -> Option<Point> {
        let side = &self.side;
        let exact = self.eos.is_stiffened();
        let wave = if exact { wave_to(side, p) } else { true_shock(&self.eos, side, p)? };
        let relative_speed = if wave.jump > 0.0 { wave.strength / side.w.rho } else { side.c };
        Some(Point { rho: star_density(side, &wave), p, du: wave.du, relative_speed, c: 0.0 })
    }

    /// The isentrope from `from` over the change `h` of ln ρ, by one Runge-Kutta step.
    fn step(&self, from: &Point, h: f64) -> Result<Point, &'static str> {
        let slopes = |fraction: f64, p: f64| {
            let rho = from.rho * (fraction * h).exp();
            let thermo = self.eos.at_pressure(rho, p, self.side.mix);
            let found = [thermo.modulus, (thermo.modulus / rho).sqrt()];
            thermo.limit().map_or(Ok(found), |limit| Err(limit.reason()))
        };
        let a = [from.rho * from.c * from.c, from.c];
        let b = slopes(0.5, from.p + 0.5 * h * a[0])?;
        let c = slopes(0.5, from.p + 0.5 * h * b[0])?;
        let d = slopes(1.0, from.p + h * c[0])?;
        let [p, du] =
            [0, 1].map(|k| [from.p, from.du][k] + h * (a[k] + 2.0 * (b[k] + c[k]) + d[k]) / 6.0);
        let c = slopes(1.0, p)?[1];
        Ok(Point { rho: from.rho * h.exp(), p, du, relative_speed: du + c, c })
    }

    /// The state of a stiffened gas whose sound speed has fallen to the fraction `theta`.
    fn stiffened_fan(&self, theta: f64) -> Point {
        let (side, power) = (&self.side, 2.0 / (self.side.gas.gamma - 1.0));
        let (thinning, du) = (theta.powf(power), power * side.c * (theta - 1.0));
        let p = side.pressure_scale() * thinning * theta * theta - side.gas.p_inf;
        Point {
            rho: side.w.rho * thinning,
            p,
            du,
            relative_speed: du + side.c * theta,
            c: side.c * theta,
        }
    }

    /// Expands the side until `excess` has fallen to zero.
    fn expand(&self, excess: impl Fn(&Point) -> f64) -> Result<Point, End> {
        let side = &self.side;
        let mut at =
            Point { rho: side.w.rho, p: side.w.p, du: 0.0, relative_speed: side.c, c: side.c };
        if excess(&at) <= 0.0 {
            return Ok(at);
        }
        if self.eos.is_stiffened() {
            if excess(&self.stiffened_fan(1.0)) <= 0.0 {
                return Ok(at);
            }
            let theta = find_root(|theta| excess(&self.stiffened_fan(theta)), 0.0, 1.0);
            return theta
                .map(|theta| self.stiffened_fan(theta))
                .ok_or(End::Vacuum(self.stiffened_fan(0.0)));
        }
        let mut h = -0.02;
        let mut tries = 0..100_000;
        while at.rho > 1e-30 * side.w.rho {
            if tries.next().is_none() {
                return Err(End::Range(at, "its isentrope is too rough to follow"));
            }
            let halves = |h: f64| self.step(&self.step(&at, 0.5 * h)?, 0.5 * h);
            let (next, rough) = match halves(h).and_then(|next| Ok((next, self.step(&at, h)?))) {
                Ok(both) => both,
                Err(why) if h > -1e-9 => return Err(End::Range(at, why)),
                Err(_) => {
                    h *= 0.5;
                    continue;
                }
            };
            let error = (next.p - rough.p).abs() / (at.rho * at.c * at.c + at.p.abs())
                + (next.du - rough.du).abs() / side.c;
            if error > 1e-11 && h < -1e-6 {
                h *= 0.5;
                continue;
            }
            if next.relative_speed > at.relative_speed + 1e-12 * side.c {
                return Err(End::Range(at, "the law is not convex there, so a fan would steepen"));
            }
            if excess(&next) <= 0.0 {
                let part =
                    find_root(|h| halves(h).map_or(f64::NAN, |point| excess(&point)), h, 0.0);
                return Ok(part.and_then(|h| halves(h).ok()).unwrap_or(at));
            }
            at = next;
            h *= if error < 3e-13 { 2.0 } else { 1.0 };
        }
        // So dilute a gas is perfect, and the rest of its way is known.
        let grueneisen = self.eos.at_pressure(at.rho, at.p, side.mix).grueneisen;
        let du = at.du - 2.0 * at.c / grueneisen;
        Err(End::Vacuum(Point { rho: 0.0, p: 0.0, du, relative_speed: du, c: 0.0 }))
    }

    /// The state at the pressure `p`, or the nearest one if a rarefaction ends above it.
    fn toward(&self, p: f64) -> Option<Point> {
        if p > self.side.w.p {
            return self.shock(p);
        }
        Some(self.expand(|at| at.p - p).unwrap_or_else(|(End::Vacuum(at) | End::Range(at, _))| at))
    }

    fn state(&self, at: &Point) -> Primitive {
        let mut w = self.side.w;
        (w.rho, w.u, w.p) = (at.rho, w.u + self.side.sign * at.du, at.p);
        w
    }
}

/// A solved Riemann problem, in primitive variables.
#[derive(Clone, Debug)]
pub(in crate::physics::euler) struct Exact {
    /// Each side's curve and the state behind its wave; `None` for a side that starts empty.
    waves: [Option<(Curve, Point)>; 2],
    vacuum: bool,
    pub iterations: u32,
}

fn out_of_range(why: &str) -> String {
    format!("the solution leaves the range of the equation of state: {why}")
}

/// The lowest pressure that the curves can share, if `lower` is beneath it, and what ends there.
fn lowest(curves: &[Curve], lower: f64) -> Option<(f64, Option<&'static str>)> {
    let ends = curves.iter().filter_map(|curve| match curve.expand(|at| at.p - lower).err()? {
        End::Vacuum(at) => Some((at.p, None)),
        End::Range(at, why) => Some((at.p, Some(why))),
    });
    ends.max_by(|a, b| a.0.total_cmp(&b.0))
}

impl Exact {
    /// A side without density is a vacuum.
    pub fn solve(eos: &Eos, [left, right]: [(Primitive, Mix); 2]) -> Result<Self, String> {
        let sides = [(-1.0, left), (1.0, right)].into_iter().filter(|(_, (w, _))| w.rho != 0.0);
        let curves: Option<Vec<Curve>> = sides.map(|(sign, w)| Curve::new(eos, sign, w)).collect();
        let curves = curves.ok_or_else(|| out_of_range("a side starts outside it"))?;
        let mut iterations = 0;
        let (p, vacuum) = match &curves[..] {
            [] => return Err("both sides are empty".into()),
            [left, right] => Self::star_pressure([left, right], &mut iterations)?,
            _ => match lowest(&curves, -f64::MIN_POSITIVE) {
                Some((_, Some(why))) => return Err(out_of_range(why)),
                end => (end.map_or(0.0, |end| end.0), true),
            },
        };
        let mut waves = [None; 2];
        for curve in curves {
            // Just below the pressure of a vacuum, so that a gas goes all the way.
            let at = curve.toward(if vacuum { p.next_down() } else { p });
            let at = at.ok_or_else(|| out_of_range("no shock is strong enough"))?;
            waves[usize::from(curve.side.sign > 0.0)] = Some((curve, Point { p, ..at }));
        }
        Ok(Self { waves, vacuum, iterations })
    }

    /// The pressure between the waves, and whether a vacuum opens there.
    fn star_pressure(curves: [&Curve; 2], iterations: &mut u32) -> Result<(f64, bool), String> {
        let [left, right] = curves.map(|curve| curve.side);
        let mut miss = |p: f64| {
            *iterations += 1;
            let [a, b] = curves.map(|curve| curve.toward(p).map_or(f64::INFINITY, |at| at.du));
            (a + b) - (left.w.u - right.w.u)
        };
        let (mut lower, mut upper) = (left.w.p.min(right.w.p), left.w.p.max(right.w.p));
        let mut stride = 0.05 * left.pressure_scale().min(right.pressure_scale());
        loop {
            let end = lowest(&curves.map(|curve| *curve), lower);
            lower = end.map_or(lower, |end| end.0);
            match (miss(lower) > 0.0, end) {
                (false, _) => break,
                (true, Some((_, Some(why)))) => return Err(out_of_range(why)),
                (true, Some((p, None))) => return Ok((p, true)),
                (true, None) => (upper, lower, stride) = (lower, lower - stride, 4.0 * stride),
            }
        }
        while miss(upper) < 0.0 {
            (lower, upper, stride) = (upper, upper + stride, 4.0 * stride);
        }
        let scale = left.c + right.c + (left.w.u - right.w.u).abs();
        let root = find_root(&mut miss, lower, upper).filter(|&p| miss(p).abs() <= 1e-6 * scale);
        root.map(|p| (p, false)).ok_or_else(|| out_of_range("no shock is strong enough"))
    }

    /// The state behind each wave; a side that starts empty has none.
    pub fn star_states(&self) -> [Option<Primitive>; 2] {
        let mut stars = self.waves.map(|wave| wave.map(|(curve, at)| curve.state(&at)));
        if let ([Some(a), Some(b)], false) = (&mut stars, self.vacuum) {
            a.u = 0.5 * (a.u + b.u);
            b.u = a.u;
        }
        stars
    }

    /// The side, 0 or 1, whose fluid lies on the ray x/t; `None` in a vacuum.
    pub fn side_on(&self, ray: f64) -> Option<usize> {
        match self.star_states().map(|star| star.map(|w| w.u)) {
            [Some(u), Some(_)] if !self.vacuum => Some(usize::from(ray > u)),
            [Some(front), _] if ray < front => Some(0),
            [_, Some(front)] if ray > front => Some(1),
            _ => None,
        }
    }

    /// The primitive variables on the ray x/t. A vacuum moves with the ray.
    pub fn sample(&self, ray: f64) -> Primitive {
        let Some((curve, star)) = self.side_on(ray).and_then(|side| self.waves[side]) else {
            let p = self.waves.iter().flatten().next().map_or(0.0, |wave| wave.1.p);
            return Primitive::along(0.0, ray, p);
        };
        let side = &curve.side;
        let relative_speed = side.sign * (ray - side.w.u);
        if relative_speed < star.relative_speed {
            self.star_states()[usize::from(side.sign > 0.0)].unwrap_or(side.w)
        } else if star.p > side.w.p {
            side.w
        } else {
            curve.state(&curve.expand(|at| at.relative_speed - relative_speed).unwrap_or(star))
        }
    }

    /// The waves from left to right.
    pub fn waves(&self) -> Vec<Wave> {
        let [left, right] = self.waves.map(|wave| {
            wave.map(|(Curve { side, .. }, star)| {
                let speed = |relative_speed: f64| side.w.u + side.sign * relative_speed;
                let shock = star.p > side.w.p;
                if shock {
                    Wave::jump("shock", speed(star.relative_speed))
                } else {
                    Wave::fan(speed(side.c), speed(star.relative_speed))
                }
            })
        });
        let stars = self.star_states();
        let middle = match stars {
            [Some(a), Some(b)] if self.vacuum => Wave { kind: "vacuum", speeds: [a.u, b.u] },
            [Some(a), Some(_)] => Wave::jump("contact", a.u),
            [a, b] => Wave::jump("vacuum", a.or(b).map_or(0.0, |w| w.u)),
        };
        [left, Some(middle), right].into_iter().flatten().collect()
    }
}
