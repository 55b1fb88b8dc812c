use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::case::Case;
use crate::case::tests::{assert_says, read, refusal};
use crate::physics::State;

fn states(case: &Case) -> Vec<State> {
    case.initial_states(0..case.grid.cells[1]).unwrap()
}

fn values(layers: Value) -> Vec<State> {
    let case = read(json!({ "grid": { "x": [0, 1], "cells": [4] }, "initial": layers }));
    states(&case).into_iter().map(|state| case.model.values(state, case.fixed([0, 0]))).collect()
}

fn total(case: &Case, component: usize) -> f64 {
    let columns = case.grid.cells[0];
    let amount = |(k, state): (usize, State)| {
        let cell = [k % columns, k / columns];
        state[component] * case.grid.volume(cell) * case.model.volume_factor(case.fixed(cell))
    };
    states(case).into_iter().enumerate().map(amount).sum()
}

#[track_caller]
fn assert_close(value: f64, exact: f64, tolerance: f64) {
    assert!((value - exact).abs() <= tolerance * exact.abs(), "{value} is not {exact}");
}

#[test]
fn a_jump_on_a_face_leaves_pure_cells() {
    let case = read(json!({
        "grid": { "x": [0, 1.1], "y": [-0.3, 0.8], "cells": [110, 11] },
        "initial": [{ "rho": 0.1, "p": 1 }, { "where": "x < 0.7 and y >= 0.1", "rho": 0.3 }],
    }));
    for (k, state) in states(&case).into_iter().enumerate() {
        assert_eq!(state[0], if k % 110 < 70 && k / 110 >= 4 { 0.3 } else { 0.1 });
    }
}

#[test]
fn cells_hold_averages() {
    let mass = |rho: &str| total(&read(json!({ "initial": { "rho": rho, "p": 1 } })), 0);
    assert_close(mass("1 + x^3 * y^2"), 1.0 + 1.0 / 12.0, 1e-14);
    assert_close(mass("if(y < 1/3, 2, 1)"), 4.0 / 3.0, 1e-12);
    assert_close(mass("1 + (hypot(x - 0.5, y - 0.47) < 0.3)"), 1.0 + 0.09 * PI, 2e-4);
    let sine = values(json!({ "rho": "2 + sin(2 * pi * x)", "p": 1 }));
    assert_close(sine[0][0], 2.0 + 2.0 / PI, 1e-13);
}

#[test]
fn centre_sampling_takes_centre_values() {
    let grid = json!({ "x": [0, 1], "cells": [2], "sampling": "center" });
    let case = read(json!({ "grid": grid, "initial": { "rho": "x^2 + (x < 0.3)", "p": 1 } }));
    assert_eq!(states(&case).iter().map(|state| state[0]).collect::<Vec<_>>(), [1.0625, 0.5625]);
}

#[test]
fn symmetric_data_give_symmetric_bits() {
    let n = 37;
    let case = read(json!({
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [n, n] },
        "initial": [
            { "rho": "2 + cos(9 * hypot(x - 0.5, y - 0.5))", "p": 1, "u": "x - 0.5", "v": "y - 0.5" },
            { "where": "abs(x - 0.5) + abs(y - 0.5) < 0.31", "p": 7 },
            { "where": "hypot(x - 0.5, y - 0.5) < 0.2", "energy": 3 },
        ],
    }));
    let all = states(&case);
    for (i, j) in (0..n * n).map(|k| (k % n, k / n)) {
        assert_eq!(all[j * n + i], all[j * n + n - 1 - i].mirrored());
        assert_eq!(all[j * n + i], all[i * n + j].swapped());
    }
}

#[test]
fn a_layer_keeps_the_pair_given_before() {
    let warm = values(json!([
        { "T": 300, "p": 1e5, "u": 5 },
        { "where": "x > 0.25", "p": 4e5 },
        { "where": "x > 0.5", "rho": 2 },
        { "where": "x > 0.75", "T": 600 },
    ]));
    let rho = 1e5 / (287.05 * 300.0);
    for (cell, [rho, p]) in
        [[rho, 1e5], [4.0 * rho, 4e5], [2.0, 4e5], [2.0 * rho, 4e5]].into_iter().enumerate()
    {
        assert_close(warm[cell][0], rho, 1e-14);
        assert_close(warm[cell][1], 5.0, 1e-14);
        assert_close(warm[cell][2], p, 1e-14);
    }
}

#[test]
fn shocks_run_into_the_gas_ahead() {
    let cells = values(json!([
        { "rho": 1.4, "p": 1, "u": 1 },
        { "where": "x < 0.3", "rho": 9 },
        { "shock": { "mach": 2, "x": 0.5 } },
        { "shock": { "mach": 2, "x": 0.25 } },
    ]));
    assert_close(cells[1][0], 1.4 * 8.0 / 3.0, 1e-13);
    assert_close(cells[1][1], 2.25, 1e-13);
    assert_close(cells[1][2], 4.5, 1e-13);
    assert_close(cells[0][2], 4.5 * 4.5, 1e-13);
    assert_close(cells[2][0], 1.4, 1e-15);
}

#[test]
fn a_blast_gets_its_energy_in_every_symmetry() {
    for (grid, region) in [
        (json!({ "x": [0, 1], "cells": 10, "symmetry": "spherical" }), "x < 0.23"),
        (json!({ "x": [0, 1], "cells": 10, "symmetry": "cylindrical" }), "x < 1e-6"),
        (
            json!({ "x": [0, 1], "y": [0, 1], "cells": [9, 9], "symmetry": "axial" }),
            "hypot(x, y) < 0.3",
        ),
        (json!({ "x": [0, 1], "y": [0, 1], "cells": [9, 9] }), "hypot(x - 0.52, y - 0.31) < 1e-4"),
    ] {
        let layers = json!([{ "rho": 1, "p": 1e-30 }, { "where": region, "energy": 7 }]);
        assert_close(total(&read(json!({ "grid": grid, "initial": layers })), 3), 7.0, 1e-13);
    }
}

#[test]
fn a_blast_leaves_the_density_alone() {
    let cells = values(json!([{ "T": 300, "p": 1e5 }, { "where": "x < 0.25", "energy": 1e6 }]));
    assert_eq!(cells[0][0], cells[3][0]);
    assert_close(cells[0][2], 0.4 * 4e6, 1e-14);
}

#[test]
fn bad_layers_are_blamed_with_the_cell() {
    let gas = json!({ "rho": 1, "p": 1 });
    for (layers, words) in [
        (json!({ "rho": 1, "p": "0.8 - y" }), ["initial.p", "cell (0, 8)"]),
        (json!({ "rho": "sqrt(0.5 - x)", "p": 1 }), ["NaN", "cell (5, 0)"]),
        (json!([gas, { "where": "x > 0.99", "rho": "-x" }]), ["initial[1].rho", "cell (9, 0)"]),
        (json!([gas, { "where": "log(x - 0.5) < 0", "p": 2 }]), ["initial[1].where", "NaN"]),
        (json!({ "where": "x < 0.5", "rho": 1, "p": 1 }), ["no layer gives", "cell (5, 0)"]),
        (json!({ "rho": 1, "p": 1, "T": 1 }), ["one too many", "`T`"]),
        (json!({ "T": -5, "p": 1 }), ["initial.T", "positive"]),
        (json!([gas, { "where": "x > 2", "energy": 1 }]), ["initial[1].where", "covers no gas"]),
        (json!([gas, { "shock": { "mach": 0.5, "x": 0.1 } }]), ["shock.mach", "at least 1"]),
        (json!([{ "shock": { "mach": 2, "x": 0.1 } }]), ["initial[0].shock", "needs gas"]),
    ] {
        assert_says(&refusal(json!({ "initial": layers })), &words);
    }
}
