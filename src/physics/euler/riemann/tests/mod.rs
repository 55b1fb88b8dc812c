//! Star states, fluxes and iteration counts of the solvers. States are written as (ρ, u, p).

mod perfect;
mod radiation;
mod real;

use super::Solver;
use super::general::Exact;
use crate::physics::eos::{Eos, Law, Mix};
use crate::physics::euler::exact::Side;
use crate::physics::euler::{Euler, EulerScheme, Method, Settings};
use crate::physics::testing::assert_on_device;
use crate::physics::{Shaders, Stages, State};

type Data = [[f64; 3]; 2];

const AIR: Eos = Eos::ideal(1.4, None);
const SOD: Data = [[1.0, 0.0, 1.0], [0.125, 0.0, 0.1]];

fn states(data: Data) -> [State; 2] {
    data.map(|[rho, u, p]| State::new([rho, u, 0.0, p]))
}

fn sides(eos: &Eos, data: Data) -> [Side; 2] {
    let [l, r] = states(data);
    [(-1.0, l), (1.0, r)].map(|(sign, w)| Side::new(sign, w, eos.fit(w).unwrap()))
}

/// The data with each temperature turned into a pressure.
fn heated(eos: &Eos, data: Data) -> Data {
    data.map(|[rho, u, t]| [rho, u, eos.pressure_at(rho, t, Mix::PURE).unwrap()])
}

/// p*, u* and the two star densities.
fn star_of(solver: Solver, eos: &Eos, [l, r]: Data) -> [f64; 4] {
    let left_star = |data| {
        solver
            .trial(eos, states(data))
            .and_then(|trial| trial.star)
            .unwrap_or_else(|| panic!("{solver:?} fails on {data:?}"))
    };
    let (left, right) = (left_star([l, r]), left_star([r, l].map(|[rho, u, p]| [rho, -u, p])));
    assert_eq!((left[3], left[1]), (right[3], -right[1]), "{solver:?} is not symmetric");
    [left[3], left[1], left[0], right[0]]
}

/// The edges of all waves but the contact, a shock counted once.
fn speeds(eos: &Eos, data: Data) -> Vec<f64> {
    let waves = Exact::solve(eos, states(data)).unwrap().pattern().waves;
    let mut edges = [waves[0].speeds, waves[2].speeds].concat();
    edges.dedup();
    edges
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let close =
        |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * if *b == 0.0 { 1.0 } else { b.abs() };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(close),
        "found {found:?}, expected {expected:?}"
    );
}

fn shaders(solver: Solver, eos: &Eos) -> (Shaders, usize) {
    let euler = Euler { eos: *eos, dimensions: 2, tracer: false, gravity: [0.0; 2] };
    let method = if solver.yields_state() { Method::Grp } else { Method::Godunov };
    let scheme =
        EulerScheme { euler, settings: Settings { method, solver, ..Settings::default() } };
    (scheme.shaders(), scheme.components())
}

/// WGSL that makes `left` and `right` of the first six inputs of a row.
const SIDES: &str = "let l = real4(given(i), given(i + 1u), 0.0, given(i + 2u));
    let r = real4(given(i + 3u), given(i + 4u), 0.0, given(i + 5u));
    let left = new_side(-1.0, l, fit(l, Mix(), SOLE_FIT).gas);
    let right = new_side(1.0, r, fit(r, Mix(), SOLE_FIT).gas);";

/// Holds the device's star states to the host's, which the other tests hold to the truth.
#[track_caller]
fn assert_device_stars(solver: Solver, eos: &Eos, problems: &[Data]) {
    let solve = if solver == Solver::Exact {
        "let found = solve_exact(left, right); let a = left; let b = right;"
    } else {
        "let tried = solve_riemann(left, right);
        let found = tried.solution; let a = tried.left; let b = tried.right;"
    };
    let body = format!(
        "{SIDES} {solve}
        answer(o, found.star.p / given(i + 6u));
        answer(o + 1u, found.star.u / left.c);
        answer(o + 2u, star_density(a, found.left) / l.x);
        answer(o + 3u, star_density(b, found.right) / r.x);"
    );
    let row = |&data: &Data| {
        let [p, u, left, right] = star_of(solver, eos, data);
        let expected = vec![1.0, u / sides(eos, data)[0].c, left / data[0][0], right / data[1][0]];
        ([data.as_flattened(), &[p]].concat(), expected)
    };
    assert_on_device(
        shaders(solver, eos),
        &body,
        &problems.iter().map(row).collect::<Vec<_>>(),
        1e-10,
    );
}

#[test]
fn the_registry_is_in_the_order_of_the_enum() {
    assert!(Solver::all().enumerate().all(|(place, solver)| solver as usize == place));
}
