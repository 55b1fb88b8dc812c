//! Every valid combination of gas, solver and method of the `euler` model, as a small case.

use serde_json::{Value, json};

use super::euler_scheme::{Choice, METHODS};
use crate::case::Case;
use crate::error::Result;
use crate::physics::eos::definition::{Definition, Example, Sample};
use crate::physics::eos::{Eos, Mixture, definitions, presets};
use crate::physics::euler::Solver;

#[derive(Clone, Debug)]
pub(crate) struct Combination {
    pub gas: &'static str,
    pub solver: &'static str,
    pub method: &'static str,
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
    let example = |law: &Definition| {
        let Example { law: sample, states: [[rho, p], [rho_out, p_out]], sound_speed } =
            law.example;
        let text = match sample {
            Sample::Preset(name) => json!(name),
            Sample::Constants(given) => {
                let named =
                    law.parameters.iter().zip(given).map(|(one, value)| (one.name, json!(value)));
                [("type", json!(law.name))].into_iter().chain(named).collect()
            }
        };
        (law.sample(), text, [rho, p, rho_out, p_out, sound_speed])
    };
    let mut all: Vec<_> = definitions().map(example).collect();
    if let [Some(Eos::Material(a)), Some(Eos::Material(b))] = ["tnt", "helium"].map(presets::named)
    {
        let text = json!({ "type": "mixture", "gases": ["tnt", "helium"] });
        all.push((Eos::Mixture(Mixture([a, b])), text, [1.7, 2.0, 0.6, 0.5, 1.3]));
    }
    all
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
fn pairings() -> Vec<(Combination, bool)> {
    let mut all = Vec::new();
    for (eos, law, states) in gases() {
        for solver in Solver::all() {
            for (method, choice) in METHODS {
                let line = choice == Choice::Random;
                let mut text = blast(&eos, &law, states, !line);
                text["scheme"] = json!({ "method": method, "riemann": solver.name() });
                let valid = solver.serves(&eos) && choice.serves(&eos) && choice.takes(solver);
                all.push((
                    Combination { gas: eos.name(), solver: solver.name(), method, text },
                    valid,
                ));
            }
        }
    }
    all
}

pub(crate) fn combinations() -> Vec<Combination> {
    pairings().into_iter().filter_map(|(combination, valid)| valid.then_some(combination)).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::simulation::BackendChoice::{Cpu, Gpu};
    use crate::simulation::Options;
    use crate::simulation::Precision::{self, F32, F64};
    use crate::verify::tests::disagreements;

    /// Those that each bring the most options that the ones before them have not used.
    fn covering(mut all: Vec<Combination>) -> Vec<Combination> {
        let (mut used, mut chosen) = (HashSet::new(), Vec::new());
        let options = |one: &Combination| [one.gas, one.solver, one.method];
        // Kuang and Tang's solver is reached by this pairing alone.
        let mut next = all.iter().position(|one| one.name() == "radiation exact grp");
        while let Some(place) = next {
            used.extend(options(&all[place]));
            chosen.push(all.remove(place));
            let fresh =
                |k: &usize| options(&all[*k]).iter().filter(|name| !used.contains(*name)).count();
            next = (0..all.len()).max_by_key(fresh).filter(|k| fresh(k) > 0);
        }
        chosen
    }

    #[test]
    fn invalid_pairings_are_refused_with_the_valid_choices() {
        for (combination, valid) in pairings() {
            let (name, refusal) = (combination.name(), combination.case().err());
            assert_eq!(refusal.is_none(), valid, "{name}: {refusal:?}");
            assert!(
                refusal.is_none_or(|error| error.to_string().contains("the choices are")),
                "{name}"
            );
        }
    }

    #[test]
    fn every_gas_agrees_in_vectors_with_a_body_and_about_an_axis() {
        let mut faults = Vec::new();
        let defaults = combinations().into_iter().filter(|one| one.name().ends_with(" exact grp"));
        for (place, mut combination) in defaults.enumerate() {
            let speed = 0.02 / combination.text["time"]["end"].as_f64().unwrap();
            let motion = json!({ "type": "prescribed", "velocity": [-speed, 0] });
            let shape =
                json!({ "type": "circle", "center": [0.75, 0.35], "radius": 0.12, "sides": 7 });
            combination.text["bodies"] = json!([{ "shape": shape, "motion": motion }]);
            let mut candidates = vec![Options::on(Cpu, F64), Options::on(Cpu, F32)];
            if place % 2 == 1 {
                combination.text["grid"]["symmetry"] = json!("axial");
            }
            if combination.gas == "mixture" {
                candidates.push(Options::on(Gpu, F64));
            }
            let found = disagreements(&combination.case().unwrap(), &candidates, 12);
            faults.extend(found.iter().map(|fault| format!("{}: {fault}", combination.name())));
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }

    fn check_on_device(name: &str, precision: Precision) {
        let combination = combinations().into_iter().find(|one| one.name() == name).unwrap();
        let faults = disagreements(&combination.case().unwrap(), &[Options::on(Gpu, precision)], 9);
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }

    /// The water parts so fast that a fan with a frozen exponent all but reaches zero pressure.
    #[test]
    fn saurels_solver_converges_near_a_vacuum_in_f32() {
        check_on_device("stiffened saurel grp", F32);
    }

    /// At the foot of the blast the limiter gives a face the same state on both sides.
    #[test]
    fn round_off_does_not_choose_colella_and_glazs_wave() {
        check_on_device("virial colella-glaz grp", F64);
    }

    #[test]
    fn each_option_agrees_with_the_reference() {
        let mut faults = Vec::new();
        for on_gpu in [true, false] {
            let all = combinations()
                .into_iter()
                .filter(|one| !on_gpu || one.case().unwrap().scheme.host_only().is_none());
            for (place, combination) in covering(all.collect()).iter().enumerate() {
                let backend = if on_gpu { Gpu } else { Cpu };
                let options = Options::on(backend, if place % 3 == 2 { F32 } else { F64 });
                let found = disagreements(&combination.case().unwrap(), &[options], 8);
                faults.extend(found.iter().map(|fault| format!("{}: {fault}", combination.name())));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}
