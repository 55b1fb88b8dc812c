use super::balance::{imbalance, logarithmic_mean};
use super::{CentralFlux, Speeds};
use crate::backend::Precision;
use crate::backend::gpu::testing::evaluate;
use crate::physics::State;
use crate::physics::jump::Medium;

fn water(h: f64, u: f64, theta: f64) -> State {
    State::new([h, u, 0.0, theta])
}

#[test]
fn the_logarithmic_mean_is_accurate_on_both_branches() {
    for step in [1e-12f64, 1e-6, 0.0201, 0.0203, 0.5, 1e3] {
        let expected = step / step.ln_1p();
        assert!((logarithmic_mean(1.0, 1.0 + step) / expected - 1.0).abs() < 2e-14, "{step}");
    }
    assert_eq!(logarithmic_mean(3.0, 3.0), 3.0);
}

#[test]
fn the_three_families_of_rest_states_have_no_imbalance() {
    let medium = Medium::layer(9.8);
    let left = water(2.0, 0.0, 3.0);
    let lake = (water(1.25, 0.0, 3.0), 0.75);
    let isobaric = (water(1.0, 0.0, 12.0), 0.0);
    let constant_depth = (water(2.0, 0.0, 3.0 * (-0.4f64).exp()), 0.4);
    for (right, rise) in [lake, isobaric, constant_depth] {
        assert!(imbalance(medium, [left, right], rise, [0.0; 2], 0.0).abs() < 2e-14);
        assert!(imbalance(medium, [left, right], rise + 0.01, [0.0; 2], 0.0) > 0.1);
    }
}

#[test]
fn fluxes_between_equal_states_are_those_of_the_equations() {
    let medium = Medium::layer(2.0);
    for u in [-5.0, -0.5, 0.0, 1.0, 5.0] {
        let side = (State::new([2.0, u, 0.25, 3.0]), 0.5);
        let convected = u * medium.state_of(side.0);
        let pressure = State::new([0.0, 12.0]);
        for (ours, expected) in [
            (Speeds::One.solve(medium, side, side, 0.0).fluxes, convected),
            (Speeds::Two.solve(medium, side, side, 0.0).fluxes, convected),
            (CentralFlux::Rusanov.solve(medium, side, side).fluxes, convected + pressure),
            (CentralFlux::Upwind.solve(medium, side, side).fluxes, convected + pressure),
        ] {
            for flux in [ours.left, ours.right] {
                assert!((flux - expected).0.iter().all(|error| error.abs() < 1e-13), "{flux:?}");
            }
        }
    }
}

#[test]
fn relaxation_lets_no_water_up_a_high_bank() {
    let medium = Medium::layer(9.8);
    let stream = (water(0.5, 1.0, 2.0), 0.0);
    let mass = |bank| Speeds::Two.solve(medium, stream, (State::ZERO, bank), 0.0).fluxes.right[0];
    // At a wall this stream piles up to 0.671.
    assert_eq!(mass(0.68), 0.0);
    assert!(mass(0.66) > 0.0);
}

/// A card's division may leave each θ up to 2.5 units in the last place from hθ / h.
#[test]
fn an_inexact_division_does_not_stir_a_state_of_rest() {
    let medium = Medium::layer(1.0);
    let mut shaders = medium.shaders();
    shaders.files.push("physics/ripa/balance.wgsl");
    // h, hθ and θ at one pressure, with θ just above a power of two, where its last place is largest.
    let isobaric = |theta: f64, off: i32| {
        let [h, heat] = [theta.powf(-0.5), theta.sqrt()].map(|exact| exact as f32);
        [h, heat, f32::from_bits((heat / h).to_bits().wrapping_add_signed(off))].map(f64::from)
    };
    let pair = |k: u8| {
        let theta = 1.0 + 0.001 * f64::from(k);
        [isobaric(theta, -2), isobaric(theta + 0.001, 2)].concat()
    };
    let mut given: Vec<_> = (0..41).flat_map(pair).collect();
    given[6 * 40 + 4] *= 1.0 + 1e-6;
    let body = "for (var k = 0u; k < 41u; k++) {
        let a = State(given(6u * k), 0.0, 0.0, given(6u * k + 2u));
        let b = State(given(6u * k + 3u), 0.0, 0.0, given(6u * k + 5u));
        answer(k, imbalance(a, b, real2(given(6u * k + 1u), given(6u * k + 4u)), 0.0, real2()));
    }";
    let forces = evaluate(&shaders, 4, Precision::F32, body, &given, 41);
    assert_eq!(forces[..40], [0.0; 40]);
    assert!(forces[40] > 0.0, "a force beyond rounding must stay");
}
