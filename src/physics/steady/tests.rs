//! Streams are written as (ρ, u, v, p).

use proptest::prelude::*;

use super::*;
use crate::physics::testing::{assert_conserves, assert_near, assert_on_device, edges_of, seeded};
use crate::physics::{Limiter, Stages};

const AIR: Steady = Steady { gamma: 1.4 };

/// 2 tan 5°.
const SPREAD: f64 = 0.174_977_327_051_848;

const TEST_1: [[f64; 4]; 2] = [[2.0, 2.0, 0.0, 2.0], [1.0, 2.0, 0.0, 1.0]];
const TEST_2: [[f64; 4]; 2] = [[2.0, 2.0, -SPREAD, 2.0], [1.0, 2.0, SPREAD, 1.0]];
const TWO_SHOCKS: [[f64; 4]; 2] = [[1.0, 3.0, 0.6, 1.0], [0.8, 2.5, 0.2, 0.7]];
const FAN_ON_FACE: [[f64; 4]; 2] = [[1.0, 3.0, 0.9, 1.0], [0.3, 3.0, 1.2, 0.2]];
const PARTING: [[f64; 4]; 2] = [[1.0, 4.0, -1.0, 1.0], [1.0, 4.0, 1.0, 1.0]];

fn stream([rho, u, v, p]: [f64; 4]) -> Stream {
    Stream { rho, u, v, w: 0.0, p }
}

fn listed(stream: Stream) -> [f64; 4] {
    [stream.rho, stream.u, stream.v, stream.p]
}

fn solved(solver: Solver, pair: [[f64; 4]; 2]) -> Result<waves::Waves, Breakdown> {
    AIR.solve(solver, pair.map(stream).each_ref(), f64::EPSILON)
}

/// A Mach 2 stream aimed at its image in a wall.
fn wedge(degrees: f64) -> [[f64; 4]; 2] {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    [1.0, -1.0].map(|sign| [1.0, 5.6f64.sqrt() * cosine, sign * 5.6f64.sqrt() * sine, 1.0])
}

fn shaders(method: Method, solver: Solver) -> (Shaders, usize) {
    (
        SteadyScheme { model: AIR, method, solver, limiter: Limiter::Superbee, mass_unit: 1.0 }
            .shaders(),
        5,
    )
}

#[test]
fn the_stream_is_recovered_from_its_flux() {
    let values = State::new([1.0, 3.0, 0.6, 0.5, 1.0]);
    let state = AIR.conserved(values, Fixed::UNIT).unwrap();
    assert_near(&state.0, &[3.0, 1.8, 1.5, 10.0, 24.915], 1e-14);
    assert_near(&AIR.values(state, Fixed::UNIT).0, &values.0, 1e-14);
    let slopes = [-1.0, 1.0].map(|sign| mach_line(sign, &Stream::from_values(values), 1.4));
    assert_near(&slopes, &[-0.2024030, 0.6760872], 1e-7);

    let body =
        "let stream = recover(State(real4(given(i), given(i + 1u), given(i + 2u), given(i + 3u)),
            real4(given(i + 4u), 0.0, 0.0, 0.0)));
        for (var k = 0u; k < 4u; k++) { answer(o + k, head(stream_values(stream))[k]); }
        answer(o + 4u, stream.p);
        answer(o + 5u, mach_line(1.0, stream, sound_squared(stream)));";
    let row = (state.0[..5].to_vec(), [&values.0[..5], &slopes[1..]].concat());
    assert_on_device(shaders(Method::Waf, Solver::Adaptive), body, &[row], 1e-13);
}

#[test]
fn the_star_states_are_those_of_toro_and_chous_tables() {
    let tables = [
        (Solver::Exact, TEST_1, [1.3998621, 1.5500838, 1.2701821, 1.9236182, 1.4592037]),
        (Solver::Linearized, TEST_1, [1.5, 1.6428571, 1.3571429, 1.9268840, 1.4850877]),
        (Solver::Exact, TEST_2, [1.0736137, 1.2824572, 1.0520340, 2.1003972, 1.6494374]),
        (Solver::Linearized, TEST_2, [1.1148052, 1.3677180, 1.0820037, 2.1589675, 1.6443034]),
    ];
    for (solver, pair, expected) in tables {
        let waves = solved(solver, pair).unwrap();
        let (below, above) = (waves.below.star, waves.above.star);
        let mach = |star: Stream| AIR.derived()[1].at(star.values(), Fixed::UNIT);
        assert_near(&[below.p, below.rho, above.rho, mach(below), mach(above)], &expected, 1e-7);
    }
}

#[test]
fn the_solvers_meet_their_vectors() {
    let linear = solved(Solver::Linearized, TEST_1).unwrap();
    let found = [linear.below.star.u, linear.above.star.u, linear.below.star.v];
    assert_near(&found, &[2.1666667, 1.8333333, 0.2271284], 1e-7);
    let waves::Waves { below, slip, above, .. } = solved(Solver::Exact, TEST_1).unwrap();
    let found = [below.star.u, below.star.v, below.head, below.tail, slip, above.head];
    assert_near(
        &found,
        &[2.1480654, 0.2533749, -0.7337994, -0.4577344, 0.1179549, 0.9416184],
        1e-7,
    );

    let linear = solved(Solver::Linearized, TWO_SHOCKS).unwrap();
    assert_near(&listed(linear.below.star), &[1.0252781, 2.9911051, 0.5690951, 1.0331406], 1e-7);
    assert_near(&listed(linear.above.star), &[1.0541040, 2.3257873, 0.4723216, 1.0331406], 1e-7);
    let waves::Waves { below, slip, above, .. } = solved(Solver::Exact, TWO_SHOCKS).unwrap();
    assert_near(&listed(below.star), &[1.0163091, 2.9961194, 0.5812238, 1.0229074], 1e-7);
    assert_near(&listed(above.star), &[1.0473009, 2.3185636, 0.4497833, 1.0229074], 1e-7);
    assert_near(&[below.head, slip, above.head], &[-0.2066754, 0.1939922, 0.7263752], 1e-7);

    let fan = solved(Solver::Adaptive, FAN_ON_FACE).unwrap();
    assert_near(&[fan.below.star.p], &[0.3725112], 1e-7);
    assert_near(
        &listed(AIR.sample(&fan, 0.0)),
        &[0.8156102, 3.0112552, 1.1359535, 0.7517539],
        1e-7,
    );

    let [below, above] = PARTING.map(stream);
    assert_near(&[AIR.solve_linearly(&below, &above).below.star.p], &[-0.2386471], 1e-7);
    assert_near(&[solved(Solver::Adaptive, PARTING).unwrap().below.star.p], &[0.2439459], 1e-7);
    assert_eq!(solved(Solver::Adaptive, TWO_SHOCKS).unwrap().steps, 0);
}

#[test]
fn wedges_and_corners_follow_oblique_shock_theory() {
    let shock = solved(Solver::Exact, wedge(10.0)).unwrap().above;
    assert_near(
        &[shock.star.p, shock.star.rho, shock.head],
        &[1.7065786, 1.4584256, 0.5614936],
        1e-7,
    );
    let fan = solved(Solver::Exact, wedge(-10.0)).unwrap().above;
    assert_near(&[fan.star.p, fan.tail, fan.head], &[0.5479687, 0.4618710, 0.8390996], 1e-7);
}

#[test]
fn each_breakdown_is_told_apart() {
    assert_eq!(solved(Solver::Adaptive, wedge(25.0)).unwrap_err(), Breakdown::Detached);
    assert_eq!(solved(Solver::Linearized, PARTING).unwrap_err(), Breakdown::TooStrongToLinearize);
    let hypersonic = [[1.0, 20.0, -10.0, 1.0], [1.0, 20.0, 10.0, 1.0]];
    assert_eq!(solved(Solver::Exact, hypersonic).unwrap_err(), Breakdown::Vacuum);
    assert_eq!(
        AIR.recover(State::new([1.0, 0.0, 0.0, 2.0, 9.0])).unwrap_err().0,
        Breakdown::Subsonic
    );
    // Mach 2.6, but not along x.
    let sideways = stream([1.0, 1.0, 3.0, 1.0]).values();
    assert_eq!(AIR.conserved(sideways, Fixed::UNIT).unwrap_err().variable, "u");
}

#[test]
fn the_device_solves_as_the_host_does() {
    let body =
        "let waves = solve(Stream(given(i), given(i + 1u), given(i + 2u), 0.0, given(i + 3u)),
            Stream(given(i + 4u), given(i + 5u), given(i + 6u), 0.0, given(i + 7u)));
        answer(o, real(waves.breakdown));
        var streams = array(waves.below.star, waves.above.star, sample_waves(waves));
        for (var k = 0u; k < 3u; k++) {
            answer(o + 4u * k + 1u, streams[k].rho);
            answer(o + 4u * k + 2u, streams[k].u);
            answer(o + 4u * k + 3u, streams[k].v);
            answer(o + 4u * k + 4u, streams[k].p);
        }";
    let pairs = [TEST_1, TEST_2, TWO_SHOCKS, FAN_ON_FACE, PARTING, wedge(10.0), wedge(25.0)];
    for (_, solver) in Solver::NAMED {
        let rows = pairs.map(|pair| {
            let expected = match solved(solver, pair) {
                Ok(waves) => {
                    let streams = [waves.below.star, waves.above.star, AIR.sample(&waves, 0.0)];
                    [vec![0.0], streams.map(listed).concat()].concat()
                }
                Err(why) => [vec![f64::from(why as u8)], vec![0.0; 12]].concat(),
            };
            (pair.concat(), expected)
        });
        assert_on_device(shaders(Method::Grp, solver), body, &rows, 1e-12);
    }
}

proptest! {
    #![proptest_config(seeded())]
    #[test]
    fn exact_solutions_conserve(
        powers in [-1.5..1.5, -1.5..1.5],
        machs in [4.0..10.0, 4.0..10.0],
        slopes in [-0.2..0.2, -0.2..0.2],
    ) {
        let [below, above] = [0, 1].map(|k| {
            let p = f64::exp(powers[k]);
            let u = machs[k] * (1.4 * p).sqrt();
            (State::new([1.0, u, slopes[k] * u, 0.3, p]), Fixed::UNIT)
        });
        let solution = AIR.riemann(below, above).unwrap();
        assert_conserves(
            |ray| AIR.marched(&Stream::from_values(solution(ray))),
            |ray| AIR.flux(&Stream::from_values(solution(ray))),
            &edges_of(&AIR.pattern(below, above).unwrap()),
        );
    }
}
