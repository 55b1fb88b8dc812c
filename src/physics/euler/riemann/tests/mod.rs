//! Star states, fluxes and iteration counts of the solvers. States are written as (ρ, u, p).

mod perfect;
mod radiation;
mod real;

use super::Solver;
use super::general::Exact;
use crate::physics::eos::{Eos, Law, Mix};
use crate::physics::euler::exact::SideState;
use crate::physics::euler::{Euler, EulerScheme, Method, Primitive, Settings};
use crate::physics::testing::assert_on_device;
use crate::physics::{Shaders, Stages, State};

type Data = [[f64; 3]; 2];

const AIR: Eos = Eos::ideal(1.4, None);
const SOD: Data = [[1.0, 0.0, 1.0], [0.125, 0.0, 0.1]];

fn states(data: Data) -> [Primitive; 2] {
    data.map(|[rho, u, p]| Primitive::along(rho, u, p))
}

fn pure(data: Data) -> [(Primitive, Mix); 2] {
    states(data).map(|w| (w, Mix::PURE))
}

fn sides(eos: &Eos, data: Data) -> [SideState; 2] {
    let [l, r] = states(data);
    [(-1.0, l), (1.0, r)]
        .map(|(sign, w)| SideState::new(sign, w, eos.local_gas(w, Mix::PURE).unwrap()))
}

/// The data with each temperature turned into a pressure.
fn heated(eos: &Eos, data: Data) -> Data {
    data.map(|[rho, u, t]| [rho, u, eos.pressure_at(rho, t, Mix::PURE).unwrap()])
}

/// p*, u* and the two star densities.
fn star_of(solver: Solver, eos: &Eos, [l, r]: Data) -> [f64; 4] {
    let left_star = |data| {
        solver
            .trial(eos, pure(data))
            .and_then(|trial| trial.1)
            .unwrap_or_else(|| panic!("{solver:?} fails on {data:?}"))
    };
    let (left, right) = (left_star([l, r]), left_star([r, l].map(|[rho, u, p]| [rho, -u, p])));
    assert_eq!((left.p, left.u), (right.p, -right.u), "{solver:?} is not symmetric");
    [left.p, left.u, left.rho, right.rho]
}

/// The edges of all waves but the contact, a shock counted once.
fn speeds(eos: &Eos, data: Data) -> Vec<f64> {
    let waves = Exact::solve(eos, pure(data)).unwrap().waves();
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
    let euler = Euler::new(*eos, 2);
    let method = if solver.returns_state() { Method::Grp } else { Method::Godunov };
    let scheme =
        EulerScheme { euler, settings: Settings { method, solver, ..Settings::default() } };
    (scheme.test_shaders(), scheme.components())
}

/// WGSL that makes `left` and `right` of the first six inputs of a row.
const SIDES: &str = "let l = Primitive(given(i), given(i + 1u), 0.0, given(i + 2u));
    let r = Primitive(given(i + 3u), given(i + 4u), 0.0, given(i + 5u));
    let left = new_side_state(-1.0, l, local_gas(l, Mix(), CONSTANT_GAS).gas);
    let right = new_side_state(1.0, r, local_gas(r, Mix(), CONSTANT_GAS).gas);";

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
        answer(o + 2u, star_density(a, found.left) / l.rho);
        answer(o + 3u, star_density(b, found.right) / r.rho);"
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
    assert!(Solver::all().enumerate().all(|(index, solver)| solver as usize == index));
}
