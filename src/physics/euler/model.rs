//! Between the variables that users see and the conserved ones. Twin: `physics/euler/model.wgsl`.

use super::Eos;
use super::exact::{Side, sample_exact, star_density, wave_to};
use super::flux::{kinetic_energy, total_energy};
use crate::physics::{Fixed, Gas, Model, RiemannSolution, State, Unphysical};

/// A fluid and the forces on it.
#[derive(Clone, Debug)]
pub(crate) struct Euler {
    pub eos: Eos,
    /// 1 or 2; in 1-D the values leave out `v`.
    pub dimensions: usize,
    pub tracer: bool,
    pub gravity: [f64; 2],
}

impl Euler {
    /// Primitive variables from the values that users see.
    fn primitive(&self, values: State) -> State {
        let [rho, u, p, tracer, ..] = values.0;
        if self.dimensions == 1 { State::new([rho, u, 0.0, p, tracer]) } else { values }
    }

    fn shown(&self, w: State) -> State {
        if self.dimensions == 1 { State::new([w[0], w[1], w[3], w[4]]) } else { w }
    }

    fn side(&self, sign: f64, w: State) -> Side {
        Side::new(sign, w, self.eos.fit(w[0], w[3]))
    }
}

impl Model for Euler {
    fn variables(&self) -> Vec<&'static str> {
        let wanted = [true, true, self.dimensions == 2, true, self.tracer];
        ["rho", "u", "v", "p", "tracer"]
            .into_iter()
            .zip(wanted)
            .filter(|v| v.1)
            .map(|v| v.0)
            .collect()
    }

    fn conserved(&self, values: State, _fixed: Fixed) -> Result<State, Unphysical> {
        let w = self.primitive(values);
        let [rho, _, _, p, ..] = w.0;
        if rho <= 0.0 {
            let reason = format!("the density must be positive, but it is {rho}");
            return Err(Unphysical { variable: "rho", reason });
        }
        if p + self.eos.fit(rho, p).p_inf <= 0.0 {
            let reason = format!("the pressure must be positive, but it is {p}");
            return Err(Unphysical { variable: "p", reason });
        }
        Ok(State::new([rho, rho * w[1], rho * w[2], total_energy(&self.eos, w), rho * w[4]]))
    }

    fn values(&self, state: State, _fixed: Fixed) -> State {
        let (rho, kinetic) = (state[0], kinetic_energy(state));
        // Where round-off has taken all the heat, the next sweep applies this floor and counts it.
        let least = self.eos.cold_energy(rho) + f64::EPSILON * kinetic;
        let mut w = state / rho;
        (w[0], w[3]) = (rho, self.eos.pressure(rho, (state[3] - kinetic).max(least)));
        self.shown(w)
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        let wanted = [true, true, self.dimensions == 2, true, self.tracer];
        let names = ["mass", "momentum_x", "momentum_y", "energy", "tracer"];
        names.into_iter().zip(0..).filter(|total| wanted[total.1]).collect()
    }

    fn volume_factor(&self, fixed: Fixed) -> f64 {
        fixed.centre
    }

    fn derived_fields(&self) -> Vec<&'static str> {
        let mut names = vec!["speed", "mach", "sound_speed", "entropy"];
        names.extend(self.eos.gas_constant.map(|_| "T"));
        names
    }

    fn derived(&self, field: usize, values: State, _fixed: Fixed) -> f64 {
        let side = self.side(1.0, self.primitive(values));
        let [rho, u, v, p, ..] = side.w.0;
        match field {
            0 => u.hypot(v),
            1 => u.hypot(v) / side.c,
            2 => side.c,
            3 => side.stiffness().ln() - side.gas.gamma * rho.ln(),
            _ => self.eos.gas_constant.map_or(f64::NAN, |constant| p / (rho * constant)),
        }
    }

    fn riemann(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<RiemannSolution> {
        let (euler, sides) = (self.clone(), [self.primitive(left.0), self.primitive(right.0)]);
        Some(Box::new(move |ray| {
            let frame = State::new([0.0, ray]);
            let mut w = sample_exact(
                &euler.side(-1.0, sides[0] - frame),
                &euler.side(1.0, sides[1] - frame),
            );
            w[4] = sides[usize::from(w[1] < 0.0)][4];
            euler.shown(w + frame)
        }))
    }

    fn gas(&self) -> Option<&dyn Gas> {
        Some(self)
    }
}

impl Gas for Euler {
    fn pressure_at(&self, rho: f64, temperature: f64) -> Option<f64> {
        self.eos.gas_constant.map(|constant| rho * constant * temperature)
    }

    fn density_at(&self, p: f64, temperature: f64) -> Option<f64> {
        self.eos.gas_constant.map(|constant| p / (constant * temperature))
    }

    fn with_internal_energy(&self, values: State, energy: f64) -> State {
        let mut w = self.primitive(values);
        w[3] = self.eos.pressure(w[0], energy);
        self.shown(w)
    }

    fn behind_shock(&self, ahead: State, mach: f64) -> Result<State, Unphysical> {
        if mach < 1.0 {
            let reason = format!("a shock's Mach number is at least 1, but this one is {mach}");
            return Err(Unphysical { variable: "mach", reason });
        }
        let side = self.side(1.0, self.primitive(ahead));
        let gamma = side.gas.gamma;
        let mut w = side.w;
        w[3] += side.stiffness() * 2.0 * gamma / (gamma + 1.0) * (mach * mach - 1.0);
        let wave = wave_to(&side, w[3]);
        w[0] = star_density(&side, &wave);
        w[1] += wave.kick;
        Ok(self.shown(w))
    }
}
