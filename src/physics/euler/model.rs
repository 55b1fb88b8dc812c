//! Between the variables that users see and the conserved ones. Twin: `physics/euler/model.wgsl`.

use super::flux::{kinetic_energy, to_conserved};
use super::riemann::general::{Curve, Exact};
use super::tuning::ROUNDING_MARGIN;
use super::{
    Carried, Eos, FRACTION, Primitive, SECOND_MASS, Scalars, Solver, Stiffened, Transverse,
};
use crate::physics::eos::{Law, Limit, Mix};
use crate::physics::{
    Derived, Dimension, Field, Fixed, Gas, Model, Pattern, RiemannSolution, State, Trial,
    Unphysical, find_root,
};

/// A fluid and the forces on it.
#[derive(Clone, Debug)]
pub(crate) struct Euler {
    pub eos: Eos,
    /// The number of velocities.
    pub dimensions: usize,
    pub carried: Carried,
    pub gravity: [f64; 2],
    /// The shaders' [`mass_unit`](crate::physics::mass_unit).
    pub mass_unit: f64,
}

/// The values that users see are ρ, the velocities, p, and then the scalars.
impl Euler {
    /// A fluid that carries no passive scalar and feels no gravity.
    pub fn new(eos: Eos, dimensions: usize) -> Self {
        let carried = Carried::new(eos.is_mixture(), |_| false);
        Self { eos, dimensions, carried, gravity: [0.0; 2], mass_unit: 1.0 }
    }

    /// The primitive variables and the scalars per mass. Where two materials share a cell, both
    /// are given its density.
    fn read_values(&self, values: State) -> (Primitive, Scalars) {
        let velocity = |k: usize| if k < self.dimensions { values[1 + k] } else { 0.0 };
        let (v, p) = (Transverse([velocity(1), velocity(2)]), values[1 + self.dimensions]);
        let mut scalars = Scalars::ZERO;
        for ((_, k), &value) in self.carried.fields().zip(&values.0[2 + self.dimensions..]) {
            scalars[k] = value;
        }
        if self.eos.is_mixture() {
            scalars[SECOND_MASS] = scalars[FRACTION];
        }
        (Primitive { rho: values[0], u: velocity(0), v, p }, scalars)
    }

    #[inline]
    fn flow_values(&self, Primitive { rho, u, v: Transverse([v, w]), p }: Primitive) -> State {
        match self.dimensions {
            1 => State::new([rho, u, p]),
            2 => State::new([rho, u, v, p]),
            _ => State::new([rho, u, v, w, p]),
        }
    }

    fn write_values(&self, w: Primitive, scalars: Scalars) -> State {
        let mut values = self.flow_values(w);
        for ((_, k), value) in self.carried.fields().zip(&mut values.0[2 + self.dimensions..]) {
            *value = scalars[k];
        }
        values
    }

    /// The primitive variables and the composition of some values.
    fn fluid_of(&self, values: State) -> (Primitive, Mix) {
        let (w, scalars) = self.read_values(values);
        (w, self.carried.mix(scalars))
    }

    /// `values` with other primitive variables.
    fn with_flow(&self, values: State, w: Primitive) -> State {
        self.write_values(w, self.read_values(values).1)
    }

    /// The conserved state of primitive variables that lie on `gas`.
    pub(super) fn state_of(&self, w: Primitive, scalars: Scalars, gas: Stiffened) -> State {
        self.pack(to_conserved(gas, w), self.carried.per_volume(w.rho, scalars))
    }

    fn exact(&self, sides: [State; 2]) -> Result<Exact, String> {
        Exact::solve(&self.eos, sides.map(|values| self.fluid_of(values)))
    }

    /// A field that follows from the primitive variables and the composition.
    fn derive(&self, field: Field, of: fn(&Eos, Primitive, Mix) -> f64) -> Derived {
        let euler = self.clone();
        Derived::new(field, move |values, _| {
            let (w, mix) = euler.fluid_of(values);
            of(&euler.eos, w, mix)
        })
    }
}

fn speed(w: Primitive) -> f64 {
    w.u.hypot(w.v.0[0]).hypot(w.v.0[1])
}

fn sound_speed(eos: &Eos, w: Primitive, mix: Mix) -> f64 {
    (eos.at_pressure(w.rho, w.p, mix).modulus / w.rho).sqrt()
}

/// s / c_v = ln((p + p∞) / ρ^γ), for an ideal or stiffened gas.
fn entropy(eos: &Eos, w: Primitive, _: Mix) -> f64 {
    eos.as_stiffened().map_or(f64::NAN, |gas| (w.p + gas.p_inf).ln() - gas.gamma * w.rho.ln())
}

impl Model for Euler {
    fn fields(&self) -> Vec<Field> {
        let flow = [&[Field::DENSITY], &Field::VELOCITIES[..self.dimensions], &[Field::PRESSURE]];
        flow.concat().into_iter().chain(self.carried.fields().map(|(field, _)| field)).collect()
    }

    fn conserved(&self, values: State, _fixed: Fixed) -> Result<State, Unphysical> {
        let (w, scalars) = self.read_values(values);
        let mix = self.carried.mix(scalars);
        if !(0.0..=1.0).contains(&mix.volume) {
            let reason =
                format!("a share of the volume lies from 0 to 1, but this is {}", mix.volume);
            return Err(Unphysical { variable: "fraction", reason });
        }
        let thermo = self.eos.checked(w.rho, w.p, mix)?;
        let gas = self.eos.as_stiffened().unwrap_or_else(|| Stiffened::tangent(w.rho, &thermo));
        Ok(self.state_of(w, scalars, gas))
    }

    fn values(&self, state: State, _fixed: Fixed) -> State {
        let (flow, amounts) = self.unpack(state);
        let (rho, kinetic) = (flow.mass, kinetic_energy(flow));
        let (u, v) = (flow.momentum / rho, flow.transverse / rho);
        // Every cell of a frame comes through here, and the general law takes five times as long.
        if let Some(gamma) = self.eos.perfect()
            && self.carried.count() == 0
            && flow.energy > kinetic
        {
            let p = (gamma - 1.0) * (flow.energy - kinetic);
            return self.flow_values(Primitive { rho, u, v, p });
        }
        let mix = self.carried.composition(rho, amounts);
        let mut thermo = self.eos.at_energy(rho, flow.energy - kinetic, mix);
        // Where round-off has taken all the heat, the next sweep applies this floor and counts it.
        if thermo.limit() == Some(Limit::Cold) {
            let least = self.eos.least_energy(rho, mix);
            let margin = f64::EPSILON * (kinetic + ROUNDING_MARGIN * least.abs());
            thermo = self.eos.at_energy(rho, least + margin, mix);
        }
        let mut scalars = amounts / rho;
        if self.eos.is_mixture() {
            scalars[FRACTION] = mix.volume;
        }
        self.write_values(Primitive { rho, u, v, p: thermo.p }, scalars)
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        let momenta = [("momentum_x", 1), ("momentum_y", 2), ("momentum_z", 4)];
        let flow = [&[("mass", 0)], &momenta[..self.dimensions], &[("energy", 3)]].concat();
        let scalars = self.carried.totals().map(|(name, k)| (name, self.scalars_at() + k));
        flow.into_iter().chain(scalars).collect()
    }

    fn has_areas(&self) -> bool {
        true
    }

    fn derived(&self) -> Vec<Derived> {
        let mut fields = vec![
            self.derive(Field::SPEED, |_, w, _| speed(w)),
            self.derive(Field::MACH, |eos, w, mix| speed(w) / sound_speed(eos, w, mix)),
            self.derive(
                Field::new("sound_speed", "Speed of sound", "c", Dimension::Velocity),
                sound_speed,
            ),
            self.derive(
                Field::new("e", "Internal energy", "e", Dimension::Other),
                |eos, w, mix| eos.at_pressure(w.rho, w.p, mix).energy / w.rho,
            ),
        ];
        if self.eos.as_stiffened().is_some() {
            fields
                .push(self.derive(Field::new("entropy", "Entropy", "s", Dimension::One), entropy));
        }
        if self.eos.pressure_at(1.0, 1.0, Mix::PURE).is_some() {
            let field = Field::new("T", "Temperature", "T", Dimension::Other);
            fields.push(
                self.derive(field, |eos, w, mix| {
                    eos.temperature(w.rho, w.p, mix).unwrap_or(f64::NAN)
                }),
            );
        }
        fields
    }

    fn riemann(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<RiemannSolution> {
        let (euler, sides) = (self.clone(), [left.0, right.0]);
        let exact = self.exact(sides).ok().filter(|_| self.gravity == [0.0; 2])?;
        Some(Box::new(move |ray| {
            let from = exact.side_on(ray).map_or(State::ZERO, |side| sides[side]);
            euler.with_flow(from, exact.sample(ray))
        }))
    }

    fn pattern(&self, left: (State, Fixed), right: (State, Fixed)) -> Result<Pattern, String> {
        let sides = [left.0, right.0];
        let exact = self.exact(sides)?;
        let stars = sides.into_iter().zip(exact.star_states());
        let states = stars.filter_map(|(side, star)| Some(self.with_flow(side, star?))).collect();
        Ok(Pattern { waves: exact.waves(), states })
    }

    fn solvers(&self) -> Vec<&'static str> {
        let others = Solver::all()
            .filter(|&solver| solver != Solver::ExactGeneral && solver.serves(&self.eos));
        std::iter::once(Solver::ExactGeneral).chain(others).map(Solver::name).collect()
    }

    fn trial(&self, solver: &str, left: (State, Fixed), right: (State, Fixed)) -> Option<Trial> {
        let solver = Solver::all().find(|known| known.name() == solver)?;
        let sides = [left.0, right.0].map(|values| self.fluid_of(values));
        let (flux, star, iterations) = solver.trial(&self.eos, sides)?;
        let star = star.map(|w| self.with_flow(left.0, w));
        Some(Trial { flux: self.pack(flux, Scalars::ZERO), star, iterations })
    }

    fn gas(&self) -> Option<&dyn Gas> {
        Some(self)
    }
}

impl Gas for Euler {
    fn pressure_at(&self, rho: f64, temperature: f64, values: State) -> Option<f64> {
        self.eos.pressure_at(rho, temperature, self.fluid_of(values).1)
    }

    fn density_at(&self, p: f64, temperature: f64, values: State) -> Option<f64> {
        self.eos.density_at(p, temperature, self.fluid_of(values).1)
    }

    fn with_internal_energy(&self, values: State, energy: f64) -> State {
        let (w, mix) = self.fluid_of(values);
        self.with_flow(values, Primitive { p: self.eos.at_energy(w.rho, energy, mix).p, ..w })
    }

    fn behind_shock(&self, ahead: State, mach: f64) -> Result<State, Unphysical> {
        let refusal = |reason| Unphysical { variable: "mach", reason };
        if mach < 1.0 {
            return Err(refusal(format!(
                "a shock's Mach number is at least 1, but this one is {mach}"
            )));
        }
        let (w, mix) = self.fluid_of(ahead);
        self.eos.checked(w.rho, w.p, mix)?;
        let behind = Curve::new(&self.eos, 1.0, (w, mix)).and_then(|curve| {
            let (side, gamma) = (curve.side, curve.side.gas.gamma);
            let excess = side.pressure_scale() * gamma * (mach * mach - 1.0);
            if self.eos.is_stiffened() || mach == 1.0 {
                return curve.shock(w.p + excess * 2.0 / (gamma + 1.0));
            }
            // No shock gains more pressure than the momentum flux that runs into it.
            let miss =
                |p| curve.shock(p).map_or(f64::INFINITY, |at| at.relative_speed / side.c - mach);
            let p = find_root(miss, w.p, w.p + excess + side.pressure_scale() * gamma)?;
            curve.shock(p).filter(|_| miss(p).abs() < 1e-6 * mach)
        });
        let law = self.eos.name();
        let behind = behind.ok_or_else(|| {
            refusal(format!("a shock of Mach {mach} leaves the range of the {law} law"))
        })?;
        Ok(self.with_flow(
            ahead,
            Primitive { rho: behind.rho, u: w.u + behind.du, v: w.v, p: behind.p },
        ))
    }
}
