use proptest::prelude::*;

use super::*;
use crate::physics::slopes::{Rates, Slopes};
use crate::physics::testing::{assert_conserves, assert_near, assert_on_device, edges_of, seeded};
use crate::physics::{Fluid, Limiter, Stages, Walls};

const MODEL: TwoLayer = TwoLayer { g: 9.81 };
const SCHEME: TwoLayerScheme = TwoLayerScheme {
    model: MODEL,
    rates: Rates::Exact,
    slopes: Slopes { limiter: Limiter::Flat, evolved: false },
};
const SLOPES: [[f64; 3]; 2] = [[0.4, -0.3, 0.2], [-0.2, 0.5, -0.3]];

/// Left and right primitives, the face's primitives and their rates.
#[rustfmt::skip]
const VECTORS: [[[f64; 3]; 4]; 7] = [
    [[4.0, 0.75, 0.5], [1.0, -0.5, 1.0], [2.54645026, 3.57880957, 0.5], [-2.21383827, -1.88890590, -0.45566303]],
    [[1.0, 0.5, 1.0], [4.0, -0.75, -0.5], [2.54645026, -3.57880957, -0.5], [-1.48063754, -0.89838504, -0.68349454]],
    [[2.0, 1.0, 0.5], [1.5, -3.0, 1.0], [2.34682972, -0.52184476, 1.0], [-2.61619509, 2.81586208, -0.24493616]],
    [[4.0, 4.0, 0.5], [1.0, 5.0, 1.0], [2.96065684, 5.96809520, 0.5], [-1.90435474, -4.62620823, -0.88347409]],
    [[1.0, -5.0, 1.0], [4.0, -4.0, -0.5], [2.96065684, -5.96809520, -0.5], [-1.80576294, 0.32559696, -1.32521114]],
    [[2.0, 0.5, 0.5], [2.0, 0.5, 0.5], [2.0, 0.5, 0.5], [-1.96901968, 0.45958657, -0.1]],
    [[2.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.45384089, 1.30583375, 0.0], [-1.11916258, 0.15766603, -0.18984745]],
];

/// The face's primitives and then their rates.
fn on_face(left: [f64; 3], right: [f64; 3], acoustic: bool) -> Vec<f64> {
    let waves = riemann::solve(&MODEL, State::new(left), State::new(right), f64::EPSILON).unwrap();
    let start = riemann::upwind_wave(&waves).sample(0.0);
    let rates = grp::face_rates(&waves, SLOPES.map(State::new), start, acoustic);
    [&start.0[..3], &rates.0[..3]].concat()
}

fn side(values: [f64; 3]) -> (State, Fixed) {
    (State::new(values), Fixed::UNIT)
}

#[test]
fn grp_meets_its_vectors() {
    for [left, right, start, rates] in VECTORS {
        assert_near(&on_face(left, right, false), &[start, rates].concat(), 1e-8);
    }
}

#[test]
fn acoustic_rates_are_off_in_proportion_to_the_jump() {
    for jump in [0.0, 1e-6, 1e-2] {
        let (left, right) = ([2.0, 0.5, 0.5], [2.0 * (1.0 + jump), 0.5, 0.5]);
        assert_near(&on_face(left, right, true), &on_face(left, right, false), 3.0 * jump + 1e-14);
    }
}

#[test]
fn device_meets_the_vectors() {
    let body = "let waves = solve(real4(given(i), given(i + 1u), given(i + 2u), 0.0),
            real4(given(i + 3u), given(i + 4u), given(i + 5u), 0.0));
        let start = sample_water_wave(upwind_wave(waves));
        let rates = face_rates(waves, real4(0.4, -0.3, 0.2, 0.0), real4(-0.2, 0.5, -0.3, 0.0), start);
        for (var k = 0u; k < 3u; k++) {
            answer(o + k, start[k]);
            answer(o + 3u + k, rates[k]);
        }";
    let mut rows = VECTORS.map(|vector| (vector[..2].concat(), vector[2..].concat())).to_vec();
    // Shears on both sides of where the shader leaves its series for the logarithm.
    for shear in [0.02, 0.09, 0.4] {
        let (left, right) = ([2.0, 0.0, shear], [1.0, 0.0, -shear]);
        rows.push(([left, right].concat(), on_face(left, right, false)));
    }
    assert_on_device((SCHEME.shaders(), 3), body, &rows, 1e-8);
}

#[test]
fn the_papers_riemann_problems_have_the_known_star_states() {
    let problems = [
        ([2.56, 2.5, 4.5], [3.25, 0.871, 3.409], [3.24962237, 3.24974172, 2.13951847]),
        ([4.0, 0.25, 1.25], [1.0, 1.0, 3.0], [2.00698898, 1.73099333, 4.42964078]),
        ([50.0, 1.5, 5.0], [1.0, 0.5, 1.5], [11.9470002, 9.77503502, 26.0144261]),
    ];
    for (left, right, expected) in problems {
        let Pattern { waves, states } = MODEL.pattern(side(left), side(right)).unwrap();
        assert_near(&[states[0][0], states[1][0], waves[1].speeds[0]], &expected, 1e-8);
    }
    let sonic = MODEL.riemann(side(problems[2].0), side(problems[2].1)).unwrap()(0.0);
    assert_near(&[sonic[0], 0.5 * (sonic[1] + sonic[2])], &[25.6151251, 15.9278270], 1e-8);
}

#[test]
fn a_wall_raises_a_bore_or_leaves_a_fan_or_a_dry_bed() {
    for (h, shear, closing, depth) in
        [(5.249193, 0.375, 1.0, 5.925525), (5.0, 0.15, -1.0, 4.321941)]
    {
        let water = Water { g: MODEL.g, shear };
        let (p, c) = (water.thrust(h), water.celerity(h));
        let fluid = Fluid { rho: h, velocity: [0.0; 2], p, c, spare_energy: 0.0 };
        let state = State::new([h, 0.0, shear * h]);
        let [pressure, speed] = SCHEME.wall_pressure(state, &fluid, closing);
        assert_near(&[water.depth_at(pressure)], &[depth], 1e-6);
        // The momentum that a bore takes from the water it overruns is the wall's extra push.
        let expected = if closing > 0.0 { (pressure - p) / (h * closing) } else { c };
        assert_near(&[speed], &[expected], 1e-12);
        assert_eq!(SCHEME.wall_pressure(state, &fluid, 0.0), [p, c]);
        assert_eq!(SCHEME.wall_pressure(state, &fluid, -50.0), [0.0, c]);
    }
}

#[test]
fn a_dry_bed_is_reported() {
    let (left, right) = (side([1.0, -7.0, -7.0]), side([1.0, 7.0, 7.0]));
    assert_eq!(MODEL.pattern(left, right).unwrap_err(), DRY_BED);
    assert_eq!(MODEL.conserved(State::ZERO, Fixed::UNIT).unwrap_err().variable, "h");
}

proptest! {
    #![proptest_config(seeded())]
    #[test]
    fn exact_solutions_conserve(
        powers in [-6.0..3.0, -6.0..3.0],
        speeds in [-5.0..15.0, -15.0..5.0],
        shears in [-2.0..2.0, -2.0..2.0],
    ) {
        let [left, right] = [0, 1].map(|k| {
            side([f64::exp(powers[k]), speeds[k] - shears[k], speeds[k] + shears[k]])
        });
        if let Some(solution) = MODEL.riemann(left, right) {
            let state = |ray| MODEL.conserved(solution(ray), Fixed::UNIT).unwrap();
            let edges = edges_of(&MODEL.pattern(left, right).unwrap());
            assert_conserves(state, |ray| MODEL.flux(primitives_of(state(ray))), &edges);
        } else {
            assert!(speeds[1] > speeds[0], "only parting water leaves a dry bed");
        }
    }
}
