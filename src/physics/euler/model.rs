//! Between the variables that users see and the conserved ones. Twin: `physics/euler/model.wgsl`.

use super::cell::composition;
use super::fit::mix_of;
use super::flux::{kinetic_energy, total_energy};
use super::riemann::general::{Curve, Exact};
use super::{Eos, Fit, Solver};
use crate::physics::eos::{Law, Limit, Mix};
use crate::physics::{
    Fixed, Gas, Model, Pattern, RiemannSolution, State, Trial, Unphysical, find_root,
};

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
    /// Primitive variables from the values that users see. Where two materials share a place,
    /// both are given its density.
    fn primitive(&self, values: State) -> State {
        let [rho, u, p, tracer, ..] = values.0;
        let mut w =
            if self.dimensions == 1 { State::new([rho, u, 0.0, p, tracer]) } else { values };
        w[5] = if self.eos.is_mixture() { w[4] } else { 0.0 };
        w
    }

    fn shown(&self, w: State) -> State {
        let last = w[if self.eos.is_mixture() { 5 } else { 4 }];
        if self.dimensions == 1 {
            State::new([w[0], w[1], w[3], last])
        } else {
            State::new([w[0], w[1], w[2], w[3], last])
        }
    }

    /// The conserved state of primitive variables that lie on `gas`.
    pub(super) fn state_of(&self, w: State, gas: Fit) -> State {
        let rho = w[0];
        State::new([rho, rho * w[1], rho * w[2], total_energy(gas, w), rho * w[4], w[5]])
    }

    /// Those of `names` that apply. The third is for 2-D, and the fifth for a tracer or, as
    /// `mixed`, for a mixture.
    fn applicable(
        &self,
        mut names: [&'static str; 5],
        mixed: &'static str,
    ) -> Vec<(&'static str, usize)> {
        if self.eos.is_mixture() {
            names[4] = mixed;
        }
        let wanted = [true, true, self.dimensions == 2, true, self.tracer || self.eos.is_mixture()];
        names.into_iter().zip(0..).filter(|named| wanted[named.1]).collect()
    }

    fn exact(&self, left: State, right: State) -> Result<Exact, String> {
        Exact::solve(&self.eos, [self.primitive(left), self.primitive(right)])
    }
}

impl Model for Euler {
    fn variables(&self) -> Vec<&'static str> {
        self.applicable(["rho", "u", "v", "p", "tracer"], "fraction")
            .into_iter()
            .map(|v| v.0)
            .collect()
    }

    fn conserved(&self, values: State, _fixed: Fixed) -> Result<State, Unphysical> {
        let w = self.primitive(values);
        if !(0.0..=1.0).contains(&w[5]) {
            let reason = format!("a share of the volume lies from 0 to 1, but this is {}", w[5]);
            return Err(Unphysical { variable: "fraction", reason });
        }
        let thermo = self.eos.checked(w[0], w[3], mix_of(w))?;
        Ok(self
            .state_of(w, self.eos.constant_fit().unwrap_or_else(|| Fit::touching(w[0], &thermo))))
    }

    fn values(&self, state: State, _fixed: Fixed) -> State {
        let (rho, kinetic, mix) = (state[0], kinetic_energy(state), composition(state));
        let mut thermo = self.eos.at_energy(rho, state[3] - kinetic, mix);
        // Where round-off has taken all the heat, the next sweep applies this floor and counts it.
        if thermo.limit() == Some(Limit::Cold) {
            let least = self.eos.least_energy(rho, mix);
            thermo =
                self.eos.at_energy(rho, least + f64::EPSILON * (kinetic + 32.0 * least.abs()), mix);
        }
        let mut w = state / rho;
        (w[0], w[3], w[5]) = (rho, thermo.p, mix.volume);
        self.shown(w)
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        self.applicable(["mass", "momentum_x", "momentum_y", "energy", "tracer"], "second_mass")
    }

    fn volume_factor(&self, fixed: Fixed) -> f64 {
        fixed.centre
    }

    fn derived_fields(&self) -> Vec<&'static str> {
        let mut names = vec!["speed", "mach", "sound_speed", "e"];
        names.extend(self.eos.constant_fit().map(|_| "entropy"));
        names.extend(self.eos.pressure_at(1.0, 1.0, Mix::PURE).map(|_| "T"));
        names
    }

    fn derived(&self, field: usize, values: State, _fixed: Fixed) -> f64 {
        let w = self.primitive(values);
        let [rho, u, v, p, ..] = w.0;
        let thermo = || self.eos.at_pressure(rho, p, mix_of(w));
        match (field, self.eos.constant_fit()) {
            (0, _) => u.hypot(v),
            (1, _) => u.hypot(v) / (thermo().stiffness / rho).sqrt(),
            (2, _) => (thermo().stiffness / rho).sqrt(),
            (3, _) => thermo().energy / rho,
            (4, Some(gas)) => (p + gas.p_inf).ln() - gas.gamma * rho.ln(),
            _ => self.eos.temperature(rho, p, mix_of(w)).unwrap_or(f64::NAN),
        }
    }

    fn riemann(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<RiemannSolution> {
        let (euler, exact) = (self.clone(), self.exact(left.0, right.0).ok()?);
        (self.gravity == [0.0; 2])
            .then(|| -> RiemannSolution { Box::new(move |ray| euler.shown(exact.sample(ray))) })
    }

    fn pattern(&self, left: (State, Fixed), right: (State, Fixed)) -> Result<Pattern, String> {
        Ok(self.exact(left.0, right.0)?.pattern().map(|w| self.shown(w)))
    }

    fn solvers(&self) -> Vec<&'static str> {
        let others = Solver::all()
            .filter(|&solver| solver != Solver::ExactGeneral && solver.serves(&self.eos));
        std::iter::once(Solver::ExactGeneral).chain(others).map(Solver::name).collect()
    }

    fn trial(&self, solver: &str, left: (State, Fixed), right: (State, Fixed)) -> Option<Trial> {
        let solver = Solver::all().find(|known| known.name() == solver)?;
        let trial = solver.trial(&self.eos, [self.primitive(left.0), self.primitive(right.0)])?;
        Some(Trial { star: trial.star.map(|w| self.shown(w)), ..trial })
    }

    fn gas(&self) -> Option<&dyn Gas> {
        Some(self)
    }
}

impl Gas for Euler {
    fn pressure_at(&self, rho: f64, temperature: f64, values: State) -> Option<f64> {
        self.eos.pressure_at(rho, temperature, mix_of(self.primitive(values)))
    }

    fn density_at(&self, p: f64, temperature: f64, values: State) -> Option<f64> {
        self.eos.density_at(p, temperature, mix_of(self.primitive(values)))
    }

    fn with_internal_energy(&self, values: State, energy: f64) -> State {
        let mut w = self.primitive(values);
        w[3] = self.eos.at_energy(w[0], energy, mix_of(w)).p;
        self.shown(w)
    }

    fn behind_shock(&self, ahead: State, mach: f64) -> Result<State, Unphysical> {
        let refusal = |reason| Unphysical { variable: "mach", reason };
        if mach < 1.0 {
            return Err(refusal(format!(
                "a shock's Mach number is at least 1, but this one is {mach}"
            )));
        }
        let mut w = self.primitive(ahead);
        self.eos.checked(w[0], w[3], mix_of(w))?;
        let behind = Curve::new(&self.eos, 1.0, w).and_then(|curve| {
            let (side, gamma) = (curve.side, curve.side.gas.gamma);
            let excess = side.stiffness() * gamma * (mach * mach - 1.0);
            if self.eos.is_stiffened() || mach == 1.0 {
                return curve.shock(w[3] + excess * 2.0 / (gamma + 1.0));
            }
            // No shock gains more pressure than the momentum flux that runs into it.
            let miss = |p| curve.shock(p).map_or(f64::INFINITY, |at| at.lead / side.c - mach);
            let p = find_root(miss, w[3], w[3] + excess + side.stiffness() * gamma)?;
            curve.shock(p).filter(|_| miss(p).abs() < 1e-6 * mach)
        });
        let law = self.eos.name();
        let behind = behind.ok_or_else(|| {
            refusal(format!("a shock of Mach {mach} leaves the range of the {law} law"))
        })?;
        (w[0], w[1], w[3]) = (behind.rho, w[1] + behind.kick, behind.p);
        Ok(self.shown(w))
    }
}
