//! Steady supersonic flow of a perfect gas, marched along x, after Toro and Chou (1993).
//! Twin: `physics/steady/mod.wgsl`.
//!
//! The steady Euler equations `F_x + G_y + K_z = 0` are hyperbolic in x while u exceeds the speed
//! of sound. So x plays the time, y and z are the grid's two directions, and the stored state is
//! the flux F, in the order (ρu, ρuv, ρuw, ρu² + p, ρuH). Wave "speeds" are slopes dy/dx.

mod exact;
mod grp;
mod linear;
mod scheme;
#[cfg(test)]
mod tests;
mod waf;
mod waves;

pub(crate) use scheme::{Method, SteadyScheme};
pub(crate) use waves::Solver;

use super::{
    Derived, Dimension, Field, Fixed, Model, Pattern, RiemannSolution, Shaders, State, Trial,
    Unphysical, Wave,
};

/// The parameter of the equations.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steady {
    pub gamma: f64,
}

const BREAKDOWNS: [&str; 3] = [
    "the flow is no longer supersonic along x, so it cannot be marched further",
    "the flow is no longer supersonic along x: no attached shock can turn it this far",
    "the flow expands to a vacuum",
];

/// Why the march cannot go on. The numbers count through [`BREAKDOWNS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Breakdown {
    Subsonic = 1,
    Detached,
    Vacuum,
    /// Never ends a march, since such a face falls back to the exact solver.
    TooStrongToLinearize,
}

/// The primitive variables, or their slopes. `v` lies along the line of cells and `w` across it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stream {
    rho: f64,
    u: f64,
    v: f64,
    w: f64,
    p: f64,
}

impl Stream {
    fn from_values(values: State) -> Self {
        let [rho, u, v, w, p, ..] = values.0;
        Self { rho, u, v, w, p }
    }

    fn values(&self) -> State {
        State::new([self.rho, self.u, self.v, self.w, self.p])
    }

    /// The square of the speed in the plane of the sweep.
    fn speed_squared(&self) -> f64 {
        self.u * self.u + self.v * self.v
    }

    /// This stream plus `times` a `change`.
    fn plus(&self, times: f64, change: &Self) -> Self {
        Self::from_values(self.values() + times * change.values())
    }
}

/// The slope of the Mach line below (`sign` = -1) or above (1) a streamline.
fn mach_line(sign: f64, stream: &Stream, sound_squared: f64) -> f64 {
    let spread = (sound_squared * (stream.speed_squared() - sound_squared)).sqrt();
    (stream.u * stream.v + sign * spread) / (stream.u * stream.u - sound_squared)
}

impl Steady {
    fn sound_squared(&self, stream: &Stream) -> f64 {
        self.gamma * stream.p / stream.rho
    }

    /// The cotangent of the Mach angle, √(M² − 1).
    fn mach_cotangent(&self, stream: &Stream) -> f64 {
        (stream.speed_squared() / self.sound_squared(stream) - 1.0).max(0.0).sqrt()
    }

    fn marches(&self, stream: &Stream) -> bool {
        let Stream { rho, u, p, .. } = *stream;
        rho > 0.0 && p > 0.0 && u > 0.0 && rho * u * u > self.gamma * p
    }

    /// The total enthalpy per volume.
    fn enthalpy(&self, stream: &Stream) -> f64 {
        let kinetic = 0.5 * stream.rho * (stream.speed_squared() + stream.w * stream.w);
        self.gamma / (self.gamma - 1.0) * stream.p + kinetic
    }

    /// The flux along x, which is the stored state.
    fn marched(&self, stream: &Stream) -> State {
        let Stream { rho, u, v, w, p } = *stream;
        let mass = rho * u;
        State::new([mass, mass * v, mass * w, mass * u + p, u * self.enthalpy(stream)])
    }

    /// The flux along the line of cells.
    fn flux(&self, stream: &Stream) -> State {
        let Stream { rho, u, v, w, p } = *stream;
        let mass = rho * v;
        State::new([mass, mass * v + p, mass * w, mass * u, v * self.enthalpy(stream)])
    }

    /// Whether [`Steady::recover`] finds a stream with this flux along x.
    fn is_recoverable(&self, state: State) -> bool {
        let (square, mass) = (self.gamma * self.gamma, state[0]);
        let (v, w, impulse) = (state[1] / mass, state[2] / mass, state[3] / mass);
        let energy = 2.0 * state[4] / mass - (v * v + w * w);
        // The two bounds are those of zero pressure and of sonic flow.
        mass > 0.0
            && impulse > 0.0
            && energy > impulse * impulse
            && (square - 1.0) * energy < square * impulse * impulse
    }

    /// The supersonic one of the two streams that have this flux along x. If there is none,
    /// the error comes with the nearest thing, which is sonic or has no positive pressure.
    fn recover(&self, state: State) -> Result<Stream, (Breakdown, Stream)> {
        let (gamma, mass) = (self.gamma, state[0]);
        let (v, w, impulse) = (state[1] / mass, state[2] / mass, state[3] / mass);
        let energy = 2.0 * state[4] / mass - (v * v + w * w);
        // This is (u − a²/u)².
        let discriminant = gamma * gamma * impulse * impulse - (gamma * gamma - 1.0) * energy;
        let u = (gamma * impulse + discriminant.max(0.0).sqrt()) / (gamma + 1.0);
        let stream = Stream { rho: mass / u, u, v, w, p: state[3] - mass * u };
        if mass <= 0.0 || discriminant <= 0.0 {
            return Err((Breakdown::Subsonic, stream));
        }
        if stream.p <= 0.0 {
            return Err((Breakdown::Vacuum, stream));
        }
        Ok(stream)
    }

    /// The waves between two sets of values.
    fn waves(&self, solver: Solver, below: State, above: State) -> Result<waves::Waves, Breakdown> {
        self.solve(solver, [below, above].map(Stream::from_values).each_ref(), f64::EPSILON)
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/steady/mod.wgsl");
        shaders.reals.push(("GAMMA", self.gamma));
    }
}

impl Model for Steady {
    fn fields(&self) -> Vec<Field> {
        let [u, v, w] = ["u", "v", "w"].map(Field::velocity);
        vec![Field::DENSITY, u, v.along(0), w.along(1), Field::PRESSURE]
    }

    fn conserved(&self, values: State, _fixed: Fixed) -> Result<State, Unphysical> {
        let stream = Stream::from_values(values);
        if self.marches(&stream) {
            return Ok(self.marched(&stream));
        }
        let Stream { rho, u, p, .. } = stream;
        let (variable, reason) = if rho <= 0.0 {
            ("rho", format!("the density must be positive, but it is {rho}"))
        } else if p <= 0.0 {
            ("p", format!("the pressure must be positive, but it is {p}"))
        } else {
            let sound = self.sound_squared(&stream).sqrt();
            let demand = "the flow must be supersonic along x";
            ("u", format!("{demand}, but u is {u} and the speed of sound is {sound}"))
        };
        Err(Unphysical { variable, reason })
    }

    fn values(&self, state: State, _fixed: Fixed) -> State {
        self.recover(state).unwrap_or_else(|(_, nearest)| nearest).values()
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        vec![("mass", 0), ("momentum_x", 3), ("momentum_y", 1), ("momentum_z", 2), ("energy", 4)]
    }

    fn derived(&self) -> Vec<Derived> {
        let model = *self;
        let speed = |stream: Stream| (stream.speed_squared() + stream.w * stream.w).sqrt();
        vec![
            Derived::new(Field::SPEED, move |values, _| speed(Stream::from_values(values))),
            Derived::new(Field::MACH, move |values, _| {
                let stream = Stream::from_values(values);
                speed(stream) / model.sound_squared(&stream).sqrt()
            }),
            Derived::new(Field::new("angle", "Flow angle", "θ", Dimension::One), |values, _| {
                let stream = Stream::from_values(values);
                stream.v.atan2(stream.u)
            }),
        ]
    }

    fn coordinates(&self) -> [&'static str; 3] {
        ["y", "z", "x"]
    }

    fn riemann(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<RiemannSolution> {
        let (model, waves) = (*self, self.waves(Solver::Exact, left.0, right.0).ok()?);
        Some(Box::new(move |ray| model.sample(&waves, ray).values()))
    }

    fn pattern(&self, left: (State, Fixed), right: (State, Fixed)) -> Result<Pattern, String> {
        let solved = self.waves(Solver::Exact, left.0, right.0);
        let waves = solved.map_err(|why| BREAKDOWNS[why as usize - 1])?;
        let turns = [waves.below, waves.above];
        let [first, last] =
            turns.map(|turn| Wave::shock_or_fan(turn.star.p > turn.data.p, turn.head, turn.tail));
        let states = turns.map(|turn| turn.star.values()).to_vec();
        Ok(Pattern { waves: vec![first, Wave::jump("slip line", waves.slip), last], states })
    }

    fn solvers(&self) -> Vec<&'static str> {
        Solver::NAMED.map(|(name, _)| name).to_vec()
    }

    fn trial(&self, solver: &str, left: (State, Fixed), right: (State, Fixed)) -> Option<Trial> {
        let &(_, solver) = Solver::NAMED.iter().find(|(name, _)| *name == solver)?;
        let waves = self.waves(solver, left.0, right.0).ok()?;
        let flux = self.flux(&self.sample(&waves, 0.0));
        Some(Trial { flux, star: Some(waves.below.star.values()), iterations: waves.steps })
    }
}
