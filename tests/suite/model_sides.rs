//! Walls and `pressure` sides of the models other than `euler`, under each of their schemes.

use machstem::BackendChoice::{Cpu, Gpu};
use machstem::Precision::F32;
use machstem::{Case, Simulation};
use serde_json::{Value, json};

use crate::support::{Engine, REFERENCE, start, under_every_scheme};

fn parse(case: &Value) -> Case {
    Case::parse(&case.to_string()).unwrap_or_else(|error| panic!("{error}"))
}

fn finished(case: &Value, engine: Engine) -> Simulation {
    let mut simulation = start(&parse(case), engine);
    simulation.advance_by(u64::MAX).unwrap_or_else(|error| panic!("{error}\n{case}"));
    simulation
}

#[test]
fn no_scheme_lets_mass_through_a_wall() {
    let tube = |model, initial| {
        json!({
            "model": model, "grid": { "x": [0, 1], "cells": [24] }, "initial": initial,
            "boundaries": { "left": "wall", "right": "wall" }, "time": { "end": 0.5 }
        })
    };
    // The fluid strikes one wall and leaves the other, in states that differ.
    let blood = json!({ "type": "blood", "density": 1, "rest_area": 1, "stiffness": "3 + x" });
    let nozzle = json!({ "type": "nozzle", "gamma": 1.4, "area": "1 + x" });
    let ripa = json!({ "type": "ripa", "g": 1, "bottom": "0.3 * x" });
    let two_layer = json!({ "type": "two-layer", "g": 1 });
    let steady = json!({
        "model": { "type": "steady", "gamma": 1.4 }, "grid": { "y": [0, 1], "cells": [24] },
        "initial": { "rho": "1 + y", "u": 5, "v": "0.4 + 0.5 * y", "p": "2 - y" },
        "boundaries": { "bottom": "wall", "top": "wall" }, "march": { "end": 2 }
    });
    for (case, schemes) in [
        (tube(blood, json!({ "A": "1 + x", "u": "0.5 + x" })), 3),
        (tube(two_layer, json!({ "h": "1 + x", "u1": "0.5 + x", "u2": 0.2 })), 3),
        (tube(nozzle, json!({ "rho": "1 + x", "u": "0.5 + x" })), 2),
        (tube(ripa, json!({ "h": "1 + x", "u": "0.5 + x", "theta": "2 - x" })), 8),
        (steady, 12),
    ] {
        let cases = under_every_scheme(&case);
        assert!(cases.len() >= schemes, "{case}");
        for case in cases {
            for (engine, round_off) in [(REFERENCE, 1e-13), ((Cpu, F32), 2e-6), ((Gpu, F32), 2e-6)]
            {
                let mut simulation = start(&parse(&case), engine);
                let first = simulation.totals().unwrap()[0].1;
                simulation.advance_by(u64::MAX).unwrap();
                let change = simulation.totals().unwrap()[0].1 / first - 1.0;
                assert!(change.abs() < round_off, "{change:e} on {engine:?}: {case}");
            }
        }
    }
}

/// A fluid with p = `stiffness` r^`gamma`, where r is the density or the depth.
struct Fluid {
    model: Value,
    r: &'static str,
    stiffness: f64,
    gamma: f64,
}

impl Fluid {
    fn both() -> [Self; 2] {
        let nozzle = json!({ "type": "nozzle", "kappa": 1, "gamma": 1.4 });
        [
            Self { model: nozzle, r: "rho", stiffness: 1.0, gamma: 1.4 },
            Self { model: json!({ "type": "ripa", "g": 1 }), r: "h", stiffness: 0.5, gamma: 2.0 },
        ]
    }

    fn pressure(&self, r: f64) -> f64 {
        self.stiffness * r.powf(self.gamma)
    }

    fn sound(&self, r: f64) -> f64 {
        (self.gamma * self.pressure(r) / r).sqrt()
    }

    fn side(&self, r: f64) -> Value {
        json!({ "type": "pressure", "p": self.pressure(r) })
    }

    /// Runs of a uniform stream between two sides, the upstream one first: every scheme, toward
    /// each end, and the default on the other backends. Each gives r and u, counted downstream.
    fn runs(
        &self,
        [r, u]: [f64; 2],
        sides: [Value; 2],
        cells: usize,
        end: f64,
    ) -> Vec<(Value, [Vec<f64>; 2])> {
        let mut runs = Vec::new();
        for (sign, [left, right]) in [(1.0, [0, 1]), (-1.0, [1, 0])] {
            let case = json!({
                "model": self.model, "grid": { "x": [0, 1], "cells": [cells] },
                "initial": { self.r: r, "u": sign * u },
                "boundaries": { "left": sides[left], "right": sides[right] }, "time": { "end": end }
            });
            let schemes = under_every_scheme(&case).into_iter().map(|case| (case, REFERENCE));
            for (case, engine) in schemes.chain([Cpu, Gpu].map(|on| (case.clone(), (on, F32)))) {
                let mut simulation = finished(&case, engine);
                let mut fields = [self.r, "u"].map(|name| simulation.field(name).unwrap());
                if sign < 0.0 {
                    fields.iter_mut().for_each(|field| field.reverse());
                    fields[1].iter_mut().for_each(|u| *u = -*u);
                }
                runs.push((case, fields));
            }
        }
        runs
    }
}

/// A standing shock compresses a Mach 2 stream 2.37 times in water and 3.05 times in the gas.
/// The expected values are those of the jump conditions.
#[test]
fn a_back_pressure_above_that_of_a_standing_shock_sends_the_shock_in() {
    for fluid in Fluid::both() {
        let (u, behind) = (2.0 * fluid.sound(1.0), 3.5);
        let thrust = fluid.pressure(behind) - fluid.pressure(1.0);
        let slowed = u - (thrust * (1.0 - 1.0 / behind)).sqrt();
        let speed = (u - behind * slowed) / (behind - 1.0);
        let sides = [json!("inflow"), fluid.side(behind)];
        for (case, [r, u]) in fluid.runs([1.0, u], sides, 60, 0.5 / speed) {
            let travelled = r.iter().map(|r| (r - 1.0) / (behind - 1.0)).sum::<f64>() / 60.0;
            assert!((travelled - 0.5).abs() < 2.0 / 60.0, "{travelled}: {case}");
            // A slow shock leaves ripples behind it, with or without a side nearby.
            let [r, u] = [r, u].map(|field| field[40..].iter().sum::<f64>() / 20.0);
            assert!((r / behind - 1.0).abs() < 2e-3, "{r}: {case}");
            assert!((u - slowed).abs() < 5e-3, "{u} for {slowed}: {case}");
        }
    }
}

#[test]
fn a_lower_back_pressure_leaves_a_supersonic_stream_alone() {
    for fluid in Fluid::both() {
        for outside in [0.01, 2.3] {
            let sides = [json!("inflow"), fluid.side(outside)];
            for (case, [r, _]) in fluid.runs([1.0, 2.0 * fluid.sound(1.0)], sides, 20, 0.5) {
                assert!(r.iter().all(|r| (r - 1.0).abs() < 1e-6), "{r:?}: {case}");
            }
        }
    }
}

/// The discharge between two basins is Bernoulli's, and no more than the sonic one.
#[test]
fn fluid_enters_a_pressure_side_from_rest() {
    for fluid in Fluid::both() {
        let gamma = fluid.gamma;
        let sonic = (2.0 / (gamma + 1.0)).powf(1.0 / (gamma - 1.0));
        for outside in [0.85, 0.1] {
            let r = sonic.max(outside);
            let cooling = fluid.sound(1.0).powi(2) - fluid.sound(r).powi(2);
            let discharge = r * (2.0 * cooling / (gamma - 1.0)).sqrt();
            let sides = [fluid.side(1.0), fluid.side(outside)];
            for (case, [r, u]) in fluid.runs([outside, 0.0], sides, 20, 16.0) {
                let found = r[10] * u[10];
                assert!((found / discharge - 1.0).abs() < 0.005, "{found}, {discharge}: {case}");
            }
        }
    }
}

#[test]
fn water_that_enters_has_the_temperature_that_the_side_began_with() {
    let case = json!({
        "model": { "type": "ripa", "g": 1 }, "grid": { "x": [0, 1], "cells": [50] },
        "initial": [{ "h": 1, "u": -0.5, "theta": 1 }, { "where": "x < 0.1", "h": 0.5, "theta": 4 }],
        // The warm water leaves, and then the tide turns.
        "boundaries": { "left": { "type": "pressure", "p": "if(t < 1, 0.5, 3)" }, "right": "inflow" },
        "time": { "end": 2 }
    });
    for engine in [REFERENCE, (Gpu, F32)] {
        let mut simulation = start(&parse(&case), engine);
        for (time, theta) in [(0.9, 1.0), (2.0, 4.0)] {
            simulation.advance_to(time).unwrap();
            let found = simulation.field("theta").unwrap()[0];
            assert!((found - theta).abs() < 1e-3, "{found} at {time}");
        }
    }
}
