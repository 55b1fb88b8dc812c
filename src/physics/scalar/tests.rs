use proptest::prelude::*;

use super::*;
use crate::expression::Scope;
use crate::physics::slopes::Slopes;
use crate::physics::testing::{assert_conserves, assert_near, assert_on_device, edges_of, seeded};
use crate::physics::{Limiter, Stages};

const BUCKLEY_LEVERETT: &str = "u^2 / (u^2 + (1 - u)^2 / 2)";
const FLUXES: [&str; 6] =
    ["u^2/2", "u^3", BUCKLEY_LEVERETT, "sin(3*u)", "(u^2 - 1) * (u^2 - 4) / 4", "abs(u - 0.3)"];

fn law(formula: &str) -> Scalar {
    let scope = Scope { variables: &["u"], constants: &Default::default() };
    Scalar { fluxes: vec![Flux::new(Expression::parse(formula, scope).unwrap())] }
}

fn scheme(formula: &str, range: [f64; 2]) -> Result<ScalarScheme, String> {
    let slopes = Slopes { limiter: Limiter::Flat, evolved: false };
    ScalarScheme::new(&law(formula), range, slopes).map_err(|(_, reason)| reason)
}

fn pattern(formula: &str, left: f64, right: f64) -> Pattern {
    EntropySolution::new(&law(formula).fluxes[0], left, right).pattern()
}

fn kinds(pattern: &Pattern) -> Vec<&str> {
    pattern.waves.iter().map(|wave| wave.kind).collect()
}

#[test]
fn compound_waves_touch_the_flux_where_theory_says() {
    let cubic = pattern("u^3", 1.0, -1.0);
    assert_eq!(kinds(&cubic), ["shock", "rarefaction"]);
    assert_near(&[cubic.states[0][0], cubic.waves[0].speeds[0]], &[-0.5, 0.75], 1e-12);
    let flood = pattern(BUCKLEY_LEVERETT, 1.0, 0.0);
    assert_eq!(kinds(&flood), ["rarefaction", "shock"]);
    assert_near(&flood.states[0].0, &[(1.0f64 / 3.0).sqrt()], 1e-12);
    assert_eq!(kinds(&pattern(FLUXES[4], 2.0, -2.0)), ["shock", "rarefaction", "shock"]);
    assert_eq!(kinds(&pattern("2*u", 0.3, 1.0)), ["contact"]);
    assert_eq!(kinds(&pattern(FLUXES[5], -1.0, 1.0)), ["contact", "contact"]);
    assert!(pattern("u^2", 1.0, 1.0).waves.is_empty());
}

#[test]
fn a_flat_spot_is_no_sonic_point() {
    assert_eq!(scheme("u^3", [-1.0, 1.0]).unwrap().godunov(-1.0, 1.0, 0), [-1.0, -1.0]);
    assert_near(&scheme("u^2/2", [-1.0, 2.0]).unwrap().godunov(-1.0, 2.0, 0), &[0.0; 2], 1e-15);
}

#[test]
fn a_flux_that_is_not_regular_over_the_data_is_refused() {
    let refusal = |formula, range| scheme(formula, range).unwrap_err();
    assert_eq!(refusal("sqrt(u)", [0.0, 1.0]), "has no finite derivative at u = 0");
    assert_eq!(refusal("log(u)", [-1.0, 1.0]), "has no value at u = -1");
    assert!(refusal("if(u < 0.3, u, u + 1)", [0.0, 1.0]).starts_with("jumps near u = 0.3"));
    assert!(refusal("1 / (u - 0.3)", [0.0, 1.0]).starts_with("jumps near u = 0.3"));
    assert!(refusal("sin(1000 * u)", [0.0, 1.0]).starts_with("turns more than"));
    assert_eq!(scheme("u^1.5", [0.0, 1.0]).unwrap().godunov(-1e-17, 0.0, 0), [0.0; 2]);
}

#[test]
fn the_device_finds_the_same_face_values() {
    let body = "let start = godunov(given(i), given(i + 1u));
        for (var k = 0u; k < 2u; k++) { answer(o + k, start[k]); }";
    let scheme = scheme("sin(3*u) + u/4", [-2.0, 2.0]).unwrap();
    let pairs = [[-2.0, 2.0], [2.0, -2.0], [0.1, 0.2], [0.9, 0.7], [0.0, 1.0], [1.0, 0.0]];
    let rows = pairs.map(|[a, b]| (vec![a, b], scheme.godunov(a, b, 0).to_vec()));
    assert_on_device((scheme.shaders(), 1), body, &rows, 1e-13);
}

proptest! {
    #![proptest_config(seeded())]
    /// The hull and the list of extrema are independent routes to the flux at the face.
    #[test]
    fn godunovs_flux_is_that_of_the_entropy_solution(
        formula in prop::sample::select(&FLUXES[..]),
        left in -2.0..2.0,
        right in -2.0..2.0,
    ) {
        let flux = &law(formula).fluxes[0];
        let solution = EntropySolution::new(flux, left, right);
        let found = scheme(formula, [-2.0, 2.0]).unwrap().godunov(left, right, 0)[1];
        assert_near(&[found], &[flux.at(solution.sample(0.0))], 1e-11);
        let edges = edges_of(&solution.pattern());
        assert!(edges.windows(2).all(|pair| pair[0] <= pair[1] + 1e-9), "{edges:?}");
        if formula == FLUXES[0] || formula == FLUXES[5] {
            // The other fans may end on an inflection, where quadrature converges slowly.
            let state = |ray| State::new([solution.sample(ray)]);
            assert_conserves(state, |ray| State::new([flux.at(solution.sample(ray))]), &edges);
        }
    }
}
