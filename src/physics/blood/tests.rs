use proptest::prelude::*;

use super::grp::Section;
use super::*;
use crate::physics::slopes::{Rates, Slopes};
use crate::physics::testing::{assert_conserves, assert_near, assert_on_device, edges_of};
use crate::physics::{Limiter, Stages};

const SLOPES: [[f64; 3]; 2] = [[0.4, -0.3, 0.7], [-0.2, 0.5, -0.6]];
const TAPER: f64 = -1.5;

/// Left and right values, the face's values and their rates, for k = 6.
#[rustfmt::skip]
const VECTORS: [[[f64; 3]; 4]; 7] = [
    [[2.0, 0.3, 0.5], [1.0, -0.2, -0.4], [1.63365735, 0.69658624, 0.5], [-0.45968436, 0.85918035, -0.39829413]],
    [[1.0, 0.2, 0.5], [2.0, -0.3, -0.4], [1.63365735, -0.69658624, -0.4], [-1.13037533, 0.94017683, -0.34139497]],
    [[1.2, 1.5, 0.5], [1.0, -0.5, -0.4], [1.86311902, 0.66689112, 0.5], [-1.10158416, 0.43027892, -0.72479023]],
    [[2.0, 1.0, 0.5], [0.5, 1.5, -0.4], [1.30926434, 1.80810152, 0.5], [0.09039908, 0.14647017, -0.82854900]],
    [[0.5, -1.5, 0.5], [2.0, -1.0, -0.4], [1.30926434, -1.80810152, -0.4], [-1.25641863, 1.01354383, -0.71018485]],
    [[1.5, 0.5, 0.5], [1.5, 0.5, 0.5], [1.5, 0.5, 0.5], [-0.60081671, 0.59896952, -0.35]],
    [[1.2, 3.5, 0.5], [1.5, 2.5, -0.4], [1.2, 3.5, 0.5], [-1.04, 0.14306910, -2.45]],
];

fn artery(stiffness: f64) -> Blood {
    Blood {
        dimensions: 2,
        ends: [0.0, 1.0],
        density: 1.05,
        rest_area: 1.0,
        stiffness: Some(stiffness),
        forcing: None,
    }
}

/// The face's values and then their rates.
fn on_face(left: [f64; 3], right: [f64; 3], acoustic: bool) -> Vec<f64> {
    let (vessel, waves) = artery(6.0).waves(State::new(left), State::new(right)).unwrap();
    let values = riemann::upwind_wave(&waves).sample(0.0);
    let section = Section { vessel, taper: TAPER };
    let rates = section.face_rates(&waves, SLOPES.map(State::new), values, acoustic);
    [&values.0[..3], &rates.0[..3]].concat()
}

#[test]
fn grp_meets_its_vectors() {
    for [left, right, values, rates] in VECTORS {
        assert_near(&on_face(left, right, false), &[values, rates].concat(), 1e-8);
    }
}

#[test]
fn acoustic_rates_are_off_by_no_more_than_the_jump() {
    for jump in [0.0, 1e-6, 1e-2] {
        let (left, right) = ([1.5, 0.5, 0.5], [1.5 * (1.0 + jump), 0.5, 0.5]);
        assert_near(&on_face(left, right, true), &on_face(left, right, false), jump + 1e-14);
    }
}

#[test]
fn device_meets_the_vectors() {
    let body = "let waves = solve(6.0, real4(given(i), given(i + 1u), given(i + 2u), 0.0),
            real4(given(i + 3u), given(i + 4u), given(i + 5u), 0.0));
        let values = sample_vessel_wave(upwind_wave(waves));
        let rates = face_rates(Section(6.0, -1.5), waves,
            real4(0.4, -0.3, 0.7, 0.0), real4(-0.2, 0.5, -0.6, 0.0), values);
        for (var k = 0u; k < 3u; k++) {
            answer(o + k, values[k]);
            answer(o + 3u + k, rates[k]);
        }";
    let slopes = Slopes { limiter: Limiter::Flat, evolved: false };
    let shaders = BloodScheme { model: artery(6.0), rates: Rates::Exact, slopes }.shaders();
    let rows = VECTORS.map(|vector| (vector[..2].concat(), vector[2..].concat()));
    assert_on_device((shaders, 3), body, &rows, 1e-8);
}

#[test]
fn two_fans_have_the_known_star_state() {
    let [left, right] = [[3.5, 3.5], [2.5, 5.0]].map(|values| (State::new(values), Fixed::UNIT));
    let pattern = artery(10.0).pattern(left, right).unwrap();
    assert_near(&pattern.states[0].0, &[2.26428809, 4.73160239], 1e-8);
    let indices: Vec<f64> = edges_of(&pattern)[1..5].iter().map(|s| 0.3 + 0.75 * s).collect();
    assert_near(&indices, &[0.68644, 1.84107, 5.85634, 6.10796], 1e-5);
}

#[test]
fn a_collapse_is_reported() {
    let [left, right] = [-7.0, 7.0].map(|u| (State::new([1.0, u]), Fixed::UNIT));
    assert_eq!(artery(6.0).pattern(left, right).unwrap_err(), COLLAPSE);
    assert_eq!(artery(6.0).conserved(State::ZERO, Fixed::UNIT).unwrap_err().variable, "A");
}

proptest! {
    #![proptest_config(crate::physics::testing::seeded())]
    #[test]
    fn exact_solutions_conserve(areas in [0.05..20.0, 0.05..20.0], speeds in [-3.0..30.0, -30.0..3.0]) {
        let model = Blood { rest_area: 1.3, ..artery(6.0) };
        let [left, right] = [0, 1].map(|k| (State::new([areas[k], speeds[k]]), Fixed::UNIT));
        let solution = model.riemann(left, right).unwrap();
        assert_conserves(
            |ray| model.conserved(solution(ray), Fixed::UNIT).unwrap(),
            |ray| model.vessel(0.0).flux(solution(ray)),
            &edges_of(&model.pattern(left, right).unwrap()),
        );
    }
}
