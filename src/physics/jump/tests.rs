use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::junction::Construction::{Choked, Sonic, Subsonic, Supersonic};
use super::waves::Stream;
use super::{Godunov, Medium, Reconstructor, Slopes, Solution};
use crate::backend::Precision;
use crate::backend::gpu::testing::evaluate;
use crate::physics::testing::seeded;
use crate::physics::{Limiter, Pattern, Stages, State};

/// Primitive variables and a level.
type Data = (State, f64);

/// The tables of Cuong and Thanh were computed with γ = 1.6, though their text says 1.4.
const GAS: Medium = Medium { gamma: 1.6, kappa: 1.0, shallow: false, mass_unit: 1.0 };
const LAYER: Medium = Medium { gamma: 2.0, kappa: 4.9, shallow: true, mass_unit: 1.0 };

fn duct([p, u, area]: [f64; 3]) -> Data {
    (State::new([p.powf(1.0 / 1.6), u]), area)
}

fn water([h, u, theta, bottom]: [f64; 4]) -> Data {
    (State::new([h, u, 0.0, theta]), bottom)
}

/// A problem, the start of its construction's name, and the states between its waves.
type Example<const N: usize> = ([f64; N], [f64; N], &'static str, &'static [[f64; 2]]);

/// Tests 1 to 9 of Cuong and Thanh and three of ours. Data are (p, u, a); states are (p, u).
#[rustfmt::skip]
const NOZZLE_TESTS: [Example<3>; 12] = [
    ([0.4027329, -2.3539815, 1.5], [1.0, -2.0, 1.0], "supersonic, flowing left (C1", &[]),
    ([5.0, 2.0, 2.0], [2.0, 2.900031, 2.0], "no jump", &[]),
    ([7.0, 2.372451, 2.5], [5.0, 2.0, 2.5], "no jump", &[]),
    ([40.0, -3.0, 1.5], [1.0, -2.0, 1.0], "subsonic, flowing left (C3",
        &[[5.0270357, -0.2871030], [4.8773089, -0.4388704]]),
    ([5.0, 0.5, 1.5], [9.0, 1.0, 2.5], "subsonic, flowing right (B3",
        &[[4.6813575, 0.5699637], [4.9706328, 0.3294000]]),
    ([3.0, 1.0, 1.5], [5.0, 2.0, 2.5], "sonic, flowing right (B1",
        &[[1.8976239, 1.4263444], [0.4077599, 2.2374542], [1.8160209, 1.0138730]]),
    ([2.0, -6.0, 1.5], [4.0, -1.0, 1.0], "sonic, flowing left (D1",
        &[[0.0585128, -3.6747172], [0.6497368, -2.2620867], [2.4176107, -1.4926052]]),
    ([3.5, -3.0, 1.5], [1.0, 1.0, 1.0], "resonant, flowing left (D2",
        &[[0.0931348, -0.3690095], [0.0783747, -0.5228533], [0.0279141, -0.9967816],
          [0.0582435, -0.7422393]]),
    ([3.0, 2.0, 2.0], [20.0, 2.0, 3.0], "resonant, flowing right (A2",
        &[[2.5840830, 2.1067208], [5.7382918, 1.2795562], [7.4728266, 0.7537225]]),
    ([1.0, 2.0, 1.5], [1.0, 2.0, 0.5], "choked",
        &[[5.2888005, 0.3343437], [2.7066618, 1.5245489], [1.2724458, 2.1951599]]),
    ([5.0, 0.5, 2.0], [5.0, 0.5, 1.5], "subsonic", &[[5.4582744, 0.4054551], [5.2555699, 0.5535461]]),
    ([1.0, 2.0, 1.5], [1.5849655, 1.7304758, 1.3], "supersonic", &[]),
];

/// Tests 2 to 7 of Thanh et al. and four of ours. Data are (h, u, θ, z); states are (h, u).
#[rustfmt::skip]
const RIPA_TESTS: [Example<4>; 10] = [
    ([0.01, 3.0, 2.0, 1.2], [0.02, 2.0, 3.0, 1.0], "supersonic, flowing right (A1",
        &[[0.007288, 4.116592], [0.045990, 2.589042], [0.037550, 2.589042]]),
    ([0.5, 4.0, 3.0, 1.5], [1.2, 1.5, 4.0, 1.0], "subsonic, flowing right (A2",
        &[[0.780210, 2.053777], [1.327153, 1.207380], [1.149348, 1.207380]]),
    ([0.5, 4.0, 3.0, 1.5], [1.1, 3.2, 4.0, 1.0], "resonant, flowing right (A3",
        &[[0.288128, 2.0 / 0.288128], [0.838360, 2.0 / 0.838360], [1.036363, 1.929827],
          [0.897516, 1.929827]]),
    ([0.5, 1.0, 3.0, 1.5], [0.3, 4.0, 2.0, 1.3], "sonic, flowing right (B1",
        &[[0.283962, 2.889372], [0.156098, 5.256125], [0.252117, 4.070458], [0.308780, 4.070458]]),
    ([0.6, 3.0, 4.0, 1.5], [1.5, 2.4, 3.0, 1.0], "subsonic, flowing right (B2",
        &[[0.518204, 3.685367], [1.156671, 1.651092], [1.335608, 1.651092]]),
    ([0.5, 2.0, 4.0, 1.5], [0.9, 1.5, 3.0, 1.0], "resonant, flowing right (B3",
        &[[0.333950, 3.618126], [0.168242, 1.208273 / 0.168242], [0.586556, 1.208273 / 0.586556],
          [0.785288, 1.538636], [0.906773, 1.538636]]),
    ([2.0, 1.0, 3.0, 0.0], [0.2, 0.0, 2.0, 0.5], "choked",
        &[[1.630932, 2.487131], [0.824089, 4.922215], [0.738375, 5.448227], [0.904321, 5.448227]]),
    ([1.0, 0.0, 2.0, 0.5], [0.0; 4], "sonic", &[[0.444444, 2.951459], [0.214738, 6.108650]]),
    ([0.5, 1.0, 2.0, 0.0], [0.0, 0.0, 0.0, 1.0], "blocked", &[[0.670983, 0.0]]),
    ([1.0, 0.0, 4.0, 0.0], [1.3, 0.0, 1.0, 0.5], "blocked", &[]),
];

#[track_caller]
fn assert_near(ours: f64, expected: f64, tolerance: f64) {
    assert!((ours - expected).abs() <= tolerance, "{ours} is not {expected} to {tolerance:e}");
}

#[test]
fn building_blocks_give_known_values() {
    let stream = |u| GAS.stream_of(State::new([1.0, u]), 1.0);
    let standing = GAS.stand(stream(2.0));
    assert_near(standing.r, 1.9776387, 1e-7);
    assert_near(standing.u, 1.0113071, 1e-7);
    assert_near(GAS.wall(stream(2.0)), 3.2960753, 1e-7);
    assert!(GAS.carry(stream(0.5), 0.6319486, false).choking > 0.0);
    assert!(GAS.carry(stream(0.5), 0.6319488, false).choking < 0.0);
    for (supersonic, r, u) in [(false, 1.0468725, 0.3184087), (true, 0.1727401, 1.9296809)] {
        let carried = GAS.carry(stream(0.5), 1.5, supersonic).stream;
        assert_near(carried.r, r, 1e-7);
        assert_near(carried.u, u, 1e-7);
    }
}

#[test]
fn nozzle_tests_have_their_exact_states() {
    for (left, right, name, expected) in NOZZLE_TESTS {
        let solution = Solution::new(GAS, duct(left), duct(right));
        assert!(solution.construction().starts_with(name), "{}", solution.construction());
        let mut states = solution.pattern().states;
        // Data of seven digits leave waves of that size.
        states.retain(|w| [left, right].iter().all(|&end| (w[0] - duct(end).0[0]).abs() > 1e-6));
        assert_eq!(states.len(), expected.len(), "{name}: {states:?}");
        for (ours, [p, u]) in states.iter().zip(expected) {
            assert_near(ours[0].powf(1.6), *p, 1e-7);
            assert_near(ours[1], *u, 1e-7);
        }
    }
    let waves = |k: usize| Solution::new(GAS, duct(NOZZLE_TESTS[k].0), duct(NOZZLE_TESTS[k].1));
    let fan = waves(1).pattern().waves[0];
    assert_near(fan.speeds[0], 0.289524, 1e-6);
    assert_near(fan.speeds[1], 1.459565, 1e-6);
    assert_near(waves(2).pattern().waves.last().unwrap().speeds[0], 3.963835, 1e-6);
    assert!(waves(7).construction().ends_with("area 1.179190"));
    assert!(waves(8).construction().ends_with("area 2.084310"));
}

#[test]
fn ripa_tests_have_their_exact_states() {
    for (left, right, name, expected) in RIPA_TESTS {
        let solution = Solution::new(LAYER, water(left), water(right));
        assert!(solution.construction().starts_with(name), "{}", solution.construction());
        let Pattern { waves, states } = solution.pattern();
        assert_eq!(states.len(), expected.len(), "{name}: {states:?}");
        for (k, (ours, [h, u])) in states.iter().zip(expected).enumerate() {
            assert_near(ours[0], *h, 1e-6);
            assert_near(ours[1], *u, 5e-6 * u);
            let crossed = waves[..=k].iter().any(|wave| wave.kind == "contact");
            assert_eq!(ours[3], if crossed { right[2] } else { left[2] }, "{name}");
        }
    }
}

#[test]
fn a_dam_break_onto_a_dry_bed_is_ritters_solution() {
    let solution = Solution::new(LAYER, water([1.0, 0.0, 2.0, 0.0]), water([0.0; 4]));
    let c = 19.6f64.sqrt();
    for ray in (-12..24).map(|k| 0.1 * c * f64::from(k)) {
        let depth = ((2.0 - ray / c) / 3.0).clamp(0.0, 1.0).powi(2);
        assert_near(solution.sample(ray)[0], depth, 1e-14);
    }
}

/// Densities over six decades, Mach numbers up to 12, and some sides that are empty or at rest.
fn sides(medium: Medium) -> impl Strategy<Value = Data> {
    let r = prop_oneof![1 => Just(0.0), 8 => 0.2..3.0, 3 => (-9.0..5.0).prop_map(f64::exp)];
    let mach = prop_oneof![1 => Just(0.0), 6 => -2.0..2.0, 2 => -12.0..12.0];
    let level = prop_oneof![1 => Just(0.0), 3 => -0.1..0.1, 3 => -2.0..2.0];
    (r, mach, 0.2..5.0, level).prop_map(move |(r, mach, theta, level): (f64, f64, f64, f64)| {
        let theta = if medium.shallow && r > 0.0 { theta } else { 0.0 };
        let c = medium.stream_of(State::new([r, 0.0, 0.0, theta]), 0.0).c;
        (State::new([r, mach * c, 0.0, theta]), if medium.shallow { level } else { level.exp() })
    })
}

fn problems() -> impl Strategy<Value = (Medium, Data, Data)> {
    let gas = (1.05..3.0).prop_map(|gamma| Medium::gas(0.7, gamma));
    prop_oneof![Just(LAYER), gas]
        .prop_flat_map(|medium| (Just(medium), sides(medium), sides(medium)))
}

/// The sizes of the mass and momentum fluxes among some streams.
fn flux_scales(medium: Medium, streams: &[Stream]) -> [f64; 2] {
    let most = |f: &dyn Fn(&Stream) -> f64| streams.iter().map(f).fold(0.0, f64::max);
    let speed = most(&|s| s.u.abs() + s.c);
    let mass = most(&|s| s.r * medium.width(*s)) * speed;
    [mass, most(&|s| s.r) * speed * speed]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, ..seeded() })]

    #[test]
    fn the_solver_always_answers_keeps_the_mass_flux_and_mirrors((medium, a, b) in problems()) {
        let [left, right] = [a, b].map(|side| medium.stream_of(side.0, side.1));
        let ends = medium.junction(left, right, f64::EPSILON);
        for end in [ends.left, ends.right] {
            prop_assert!(end.r >= 0.0 && end.r.is_finite() && end.u.is_finite(), "{ends:?}");
        }
        let [mass_scale, scale] = flux_scales(medium, &[left, right, ends.left, ends.right]);
        let mass = |end: Stream| medium.width(end) * end.r * end.u;
        prop_assert!((mass(ends.left) - mass(ends.right)).abs() <= 1e-12 * mass_scale, "{ends:?}");

        let image = medium.junction(right.reversed(), left.reversed(), f64::EPSILON);
        prop_assert_eq!((image.left, image.right), (ends.right.reversed(), ends.left.reversed()));

        // No wave of either half may cross the jump: that makes the halves one solution.
        let solution = Solution::new(medium, a, b);
        for (ray, end) in [(-1e-300, ends.left), (1e-300, ends.right)] {
            let ours = medium.own_flux(solution.sample(ray))[1];
            let expected = end.r * end.u * end.u + medium.pressure(end);
            prop_assert!((ours - expected).abs() <= 1e-11 * scale, "{ours} {expected} {ends:?}");
        }
        if matches!(ends.construction, Supersonic | Subsonic | Choked | Sonic) {
            let potential = |s: Stream| if medium.shallow { 2.0 * s.stiffness * s.level } else { 0.0 };
            let [ours, theirs] = [ends.left, ends.right].map(|s| medium.bernoulli(s) + potential(s));
            let size: f64 = [ends.left, ends.right].map(|s| medium.bernoulli(s) + potential(s).abs()).iter().sum();
            prop_assert!((ours - theirs).abs() <= 1e-12 * size, "{ends:?}");
        }
    }
}

/// The twin's fluxes on random problems, against ours on the same rounded data.
#[test]
fn the_device_gives_the_same_fluxes() {
    // One invocation solves them all, and a software adapter limits its loop count.
    const COUNT: usize = 250;
    let body = format!(
        "for (var k = 0u; k < {COUNT}u; k++) {{
            let a = State(given(8u * k), given(8u * k + 1u), 0.0, given(8u * k + 2u));
            let b = State(given(8u * k + 4u), given(8u * k + 5u), 0.0, given(8u * k + 6u));
            let fluxes = face(
                Cell(a, a, given(8u * k + 3u)), Reconstruction(a, a),
                Cell(b, b, given(8u * k + 7u)), Reconstruction(b, b)).fluxes;
            answer(4u * k, fluxes.left.x);
            answer(4u * k + 1u, fluxes.left.y);
            answer(4u * k + 2u, fluxes.right.x);
            answer(4u * k + 3u, fluxes.right.y);
        }}"
    );
    let reconstructor = Reconstructor { slopes: Slopes::Balanced, limiter: Limiter::Flat };
    let mut runner = TestRunner::deterministic();
    for medium in [GAS, LAYER] {
        for (precision, tolerance) in [(Precision::F32, 5e-6), (Precision::F64, 1e-13)] {
            let mut draw = || {
                let (w, level) = sides(medium).new_tree(&mut runner).unwrap().current();
                (State(w.0.map(|value| precision.round(value))), precision.round(level))
            };
            let pairs: Vec<_> = (0..COUNT).map(|_| [draw(), draw()]).collect();
            let inputs: Vec<_> =
                pairs.iter().flatten().flat_map(|&(w, level)| [w[0], w[1], w[3], level]).collect();
            let shaders = Godunov { medium, reconstructor }.shaders();
            let found = evaluate(&shaders, 4, precision, &body, &inputs, 4 * COUNT);
            for ([a, b], found) in pairs.into_iter().zip(found.chunks(4)) {
                let [left, right] = [a, b].map(|side| medium.stream_of(side.0, side.1));
                let ends = medium.junction(left, right, f64::EPSILON);
                let [mass, momentum] = flux_scales(medium, &[left, right, ends.left, ends.right]);
                let ours = medium.exact_fluxes(a, b, f64::EPSILON);
                for (flux, side, found) in
                    [(ours.left, left, found), (ours.right, right, &found[2..])]
                {
                    assert_near(found[0], flux[0], tolerance * mass / medium.width(side));
                    assert_near(found[1], flux[1], tolerance * momentum);
                }
            }
        }
    }
}
