use super::balance::{imbalance, logarithmic_mean};
use super::{CentralFlux, Speeds};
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
