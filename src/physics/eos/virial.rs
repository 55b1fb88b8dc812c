//! The virial gas of Saurel, Larini and Loraud (1994). Twin: `physics/eos/virial.wgsl`.

use super::{Law, Limit, Mix, Thermo};
use crate::physics::Shaders;

/// p = ρRT s and e = c_v T + αRT (s − 1), where s = 1 + Σ kₙxⁿ and x = ωρ/T^α.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Virial {
    pub omega: f64,
    pub alpha: f64,
    /// k₁ to k₅.
    pub coefficients: [f64; 5],
    pub gas_constant: f64,
    pub cv: f64,
}

/// The search for T and x such that T (1 + weight (s − 1)) = `dilute`.
#[derive(Clone, Copy)]
struct Search {
    temperature: f64,
    dilute: f64,
    x: f64,
    /// `None` while it goes on.
    found: Option<bool>,
}

/// exp(δ), by its series for the small last steps of an iteration.
#[inline]
fn growth(d: f64) -> f64 {
    if d.abs() > 0.01 {
        return d.exp();
    }
    let square = d * d;
    let high = 1.0 / 24.0 + d * (1.0 / 120.0) + square * (1.0 / 720.0);
    (1.0 + d) + square * ((0.5 + d * (1.0 / 6.0)) + square * high)
}

impl Virial {
    /// Σ nᵏ kₙxⁿ for k = 0, 1, 2: s − 1 and its derivatives by ln x.
    #[inline]
    fn sums(&self, x: f64) -> [f64; 3] {
        let (k, square) = (self.coefficients, x * x);
        let fourth = square * square;
        let [a, b, c, d, e] =
            [k[0] * x, k[1] * square, k[2] * x * square, k[3] * fourth, k[4] * x * fourth];
        [
            (a + b) + (c + d) + e,
            (a + 2.0 * b) + (3.0 * c + 4.0 * d) + 5.0 * e,
            (a + 4.0 * b) + (9.0 * c + 16.0 * d) + 25.0 * e,
        ]
    }

    #[inline]
    fn begin(&self, rho: f64, dilute: f64) -> Search {
        let x = self.omega * rho * (-self.alpha * dilute.ln()).exp();
        Search { temperature: dilute, dilute, x, found: (dilute <= 0.0).then_some(false) }
    }

    /// One step of Halley's method in logarithms.
    #[inline(always)]
    fn refine(&self, search: &mut Search, weight: f64) {
        let (alpha, share) = (self.alpha, search.temperature / search.dilute);
        let [s0, s1, s2] = self.sums(search.x);
        let f = 1.0 + weight * s0;
        let slope = f - weight * alpha * s1;
        if slope <= 0.0 || f <= 0.0 {
            search.found = Some(false);
            return;
        }
        let bend = slope + weight * alpha * (alpha * s2 - s1);
        let (miss, mean) = (1.0 - share * f, 0.5 * (1.0 + share * f));
        let newton = mean * slope * slope;
        let halley = newton + 0.5 * miss * (bend * f - slope * slope);
        let step = (miss * f * slope / halley.max(0.5 * newton)).clamp(-0.7, 0.7);
        search.temperature *= growth(step);
        search.x *= growth(-alpha * step);
        search.found = (step.abs() < 1e-5).then_some(true);
    }

    /// Takes the searches a step at a time in turn, so that none waits on its own last result.
    #[inline]
    fn finish(&self, searches: &mut [Search], weight: f64) {
        for _ in 0..24 {
            let mut done = true;
            for search in searches.iter_mut().filter(|search| search.found.is_none()) {
                self.refine(search, weight);
                done &= search.found.is_some();
            }
            if done {
                return;
            }
        }
    }

    fn solve(&self, rho: f64, dilute: f64, weight: f64) -> Search {
        let mut searches = [self.begin(rho, dilute)];
        self.finish(&mut searches, weight);
        searches[0]
    }

    fn energy_weight(&self) -> f64 {
        self.alpha * self.gas_constant / self.cv
    }

    #[inline]
    fn thermo(&self, rho: f64, Search { temperature, dilute, x, found }: Search) -> Thermo {
        if found != Some(true) {
            return Thermo::outside(if dilute <= 0.0 { Limit::Cold } else { Limit::Anomalous });
        }
        let [s0, s1, _] = self.sums(x);
        let ideal = rho * self.gas_constant * temperature;
        let capacity = self.cv / self.gas_constant;
        let by_temperature = 1.0 + s0 - self.alpha * s1;
        let grueneisen = by_temperature / (capacity + self.alpha * (by_temperature - 1.0));
        let stiffness = ideal * (1.0 + s0 + s1 + grueneisen * by_temperature);
        Thermo::new(ideal * (1.0 + s0), ideal * (capacity + self.alpha * s0), stiffness, grueneisen)
    }
}

impl Law for Virial {
    fn at_energy(&self, rho: f64, energy: f64, _: Mix) -> Thermo {
        let search = self.solve(rho, energy / (rho * self.cv), self.energy_weight());
        Thermo { energy, ..self.thermo(rho, search) }
    }

    fn at_energies(&self, states: &[(f64, f64, Mix)], found: &mut Vec<Thermo>) {
        let begin = |&(rho, energy, _): &(f64, f64, Mix)| self.begin(rho, energy / (rho * self.cv));
        let mut searches: Vec<_> = states.iter().map(begin).collect();
        self.finish(&mut searches, self.energy_weight());
        let ends = states.iter().zip(searches);
        found.extend(
            ends.map(|(&(rho, energy, _), search)| Thermo { energy, ..self.thermo(rho, search) }),
        );
    }

    fn at_pressure(&self, rho: f64, p: f64, _: Mix) -> Thermo {
        Thermo { p, ..self.thermo(rho, self.solve(rho, p / (rho * self.gas_constant), 1.0)) }
    }

    fn pressure_at(&self, rho: f64, temperature: f64, _: Mix) -> Option<f64> {
        let x = self.omega * rho / temperature.powf(self.alpha);
        Some(rho * self.gas_constant * temperature * (1.0 + self.sums(x)[0]))
    }

    fn temperature(&self, rho: f64, p: f64, _: Mix) -> Option<f64> {
        let search = self.solve(rho, p / (rho * self.gas_constant), 1.0);
        Some(if search.found == Some(true) { search.temperature } else { f64::NAN })
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/virial.wgsl");
        shaders.reals.extend([
            ("VIRIAL_OMEGA", self.omega),
            ("VIRIAL_ALPHA", self.alpha),
            ("GAS_CONSTANT", self.gas_constant),
            ("HEAT_CAPACITY", self.cv),
        ]);
        let names = ["VIRIAL_1", "VIRIAL_2", "VIRIAL_3", "VIRIAL_4", "VIRIAL_5"];
        shaders.reals.extend(names.into_iter().zip(self.coefficients));
    }
}
