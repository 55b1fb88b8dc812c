//! Every valid combination of gas, solver and method of the `euler` model, as a small case.

use serde_json::{Value, json};

use super::euler_scheme::{Choice, METHODS};
use crate::case::Case;
use crate::error::Result;
use crate::physics::eos::{Covolume, Eos, Mixture, Radiation, presets};
use crate::physics::euler::Solver;

#[derive(Clone, Debug)]
pub(crate) struct Combination {
    pub gas: &'static str,
    pub solver: &'static str,
    pub method: &'static str,
    pub runs_on_gpu: bool,
    /// The case, as it would be written in a file.
    pub text: Value,
}

impl Combination {
    pub fn name(&self) -> String {
        format!("{} {} {}", self.gas, self.solver, self.method)
    }

    pub fn case(&self) -> Result<Case> {
        Case::parse(&self.text.to_string())
    }
}

/// Each law, as a case writes it, with (ρ, p) inside and outside a blast, and a sound speed.
fn gases() -> Vec<(Eos, Value, [f64; 5])> {
    let preset = |name, states| presets::named(name).map(|eos| (eos, json!(name), states));
    let mixture = match [presets::named("tnt"), presets::named("helium")] {
        [Some(Eos::Material(a)), Some(Eos::Material(b))] => Some(Eos::Mixture(Mixture([a, b]))),
        _ => None,
    };
    let covolume = Eos::Covolume(Covolume { gamma: 1.4, b: 0.3, gas_constant: None });
    let radiation = Eos::Radiation(Radiation { gamma: 1.6, a: 1.0 });
    let all = [
        preset("air", [3.0, 4e5, 1.2, 1e5, 400.0]),
        preset("water", [1100.0, 1e9, 1000.0, 1e8, 2500.0]),
        Some((covolume, json!({ "type": "covolume", "gamma": 1.4, "b": 0.3 }), [1.0, 1.0, 0.4, 0.3, 1.4])),
        preset("saurel-van-der-waals-dense", [100.0, 1.2e8, 40.0, 3e7, 1400.0]),
        preset("saurel-virial", [1200.0, 5e9, 700.0, 1.5e9, 3200.0]),
        preset("copper", [13.0, 21.0, 10.0, 6.0, 1.8]),
        preset("tnt", [1.7, 2.0, 1.0, 0.5, 1.3]),
        preset("nitromethane", [1.4, 0.6, 1.134, 0.2, 1.0]),
        Some((radiation, json!({ "type": "radiation", "gamma": 1.6, "a": 1 }), [1.0, 4.0, 0.5, 1.0, 2.4])),
        mixture.map(|eos| (eos, json!({ "type": "mixture", "gases": ["tnt", "helium"] }), [1.7, 2.0, 0.6, 0.5, 1.3])),
    ];
    all.into_iter().flatten().collect()
}

/// An off-centre blast in a stream: shocks, rarefactions and shear in both directions.
fn blast(eos: &Eos, law: &Value, [rho, p, rho_out, p_out, c]: [f64; 5], plane: bool) -> Value {
    let mut inside = json!({ "where": "x < 0.43", "rho": rho, "p": p, "u": 0.4 * c });
    let mut outside = json!({ "rho": rho_out, "p": p_out, "u": -0.1 * c });
    let mut grid = json!({ "x": [0, 1], "cells": [48] });
    if plane {
        grid = json!({ "x": [0, 1], "y": [0, 0.75], "cells": [24, 18] });
        inside["where"] = json!("(x - 0.43)^2 + (y - 0.3)^2 < 0.05");
        outside["v"] = json!(0.2 * c);
    }
    if eos.is_mixture() {
        (inside["fraction"], outside["fraction"]) = (json!(0), json!(1));
    }
    json!({
        "model": { "type": "euler", "eos": law },
        "grid": grid,
        "initial": [outside, inside],
        "time": { "end": 0.2 / c },
        "output": { "frames": 1, "formats": [] },
    })
}

/// Every pairing of a gas, a solver and a method, with whether the reader should accept it.
pub(super) fn pairings() -> Vec<(Combination, bool)> {
    let mut all = Vec::new();
    for (eos, law, states) in gases() {
        for solver in Solver::all() {
            for (method, choice) in METHODS {
                let line = choice == Choice::RandomChoice;
                let mut text = blast(&eos, &law, states, !line);
                text["scheme"] = json!({ "method": method, "riemann": solver.name() });
                let runs_on_gpu = solver.runs_on_gpu() && !line;
                let valid = solver.serves(&eos) && choice.serves(&eos) && choice.takes(solver);
                all.push((Combination { gas: eos.name(), solver: solver.name(), method, runs_on_gpu, text }, valid));
            }
        }
    }
    all
}

pub(crate) fn combinations() -> Vec<Combination> {
    pairings().into_iter().filter_map(|(combination, valid)| valid.then_some(combination)).collect()
}
