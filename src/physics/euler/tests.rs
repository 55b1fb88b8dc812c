//! Regression values of the Euler schemes, from a separate implementation of the same formulas.
//! States are written as (ρ, u, p, v).

mod walls;

use super::exact::{SideState, sample_solution, solve_exact};
use super::grp::{self, Evolution, grp_acoustic};
use super::{Eos, Euler, EulerScheme, Primitive, Settings, Stiffened};
use crate::backend::Precision;
use crate::backend::gpu::testing::evaluate;
use crate::physics::{
    Diagnostics, Fixed, Flags, Model, Site, Stages, State, Sweep, Walls, Window, testing,
};

const SLOPES: [[f64; 4]; 2] = [[0.3, -0.2, 0.5, 0.4], [-0.1, 0.4, 0.2, -0.3]];

/// γ, p∞, A′/A; the left and right (ρ, u, p); the face value; its rate.
type GrpVector = ([f64; 3], [[f64; 3]; 2], [f64; 4], [f64; 4]);

#[rustfmt::skip]
const GRP_VECTORS: [GrpVector; 8] = [
    ([1.4, 0.0, 0.0], [[1.0, 0.0, 1.0], [0.125, 0.0, 0.1]], [0.4263194, 0.9274526, 0.3031302, 0.5], [-0.0466026, -0.1873735, -0.0559793, -0.1581564]),
    ([1.4, 0.0, 0.0], [[1.0, -1.2, 1.0], [0.125, -1.2, 0.1]], [0.2655737, -0.2725474, 0.3031302, -0.5], [-0.2183258, -0.5640977, 0.1678662, -0.1737154]),
    ([1.4, 0.0, 0.0], [[1.0, 0.75, 1.0], [0.125, 0.0, 0.1]], [0.7299216, 1.1110133, 0.6435565, 0.5], [-0.1541530, -0.1591493, -0.2320303, -0.3243810]),
    ([1.4, 0.0, 0.0], [[1.0, 2.0, 1.0], [2.0, -0.5, 1.5]], [2.7562729, 0.4459759, 4.7900569, 0.5], [-0.9396414, -0.0719562, -2.4653984, -0.4916925]),
    ([1.4, 0.0, 0.0], [[1.0, -1.0, 1.0], [0.8, 0.4, 0.6]], [0.4921496, -0.0744054, 0.3039214, -0.5], [-0.0722098, -0.0229212, -0.0553576, -0.0137320]),
    ([4.4, 6.0, 0.0], [[1.0, 2.5, 1.0], [1.2, 2.8, 9.0]], [1.0711398, 2.0931306, 3.4925483, 0.5], [-0.7593725, 1.1031576, -3.0514400, -0.8968142]),
    ([5.0 / 3.0, 0.0, 0.5], [[1.0, 0.2, 1.0], [0.125, -0.3, 0.1]], [0.5816530, 0.8400237, 0.4052969, 0.5], [-0.2060274, -0.1334952, -0.2392671, -0.1954409]),
    ([1.4, 0.0, 0.5], [[0.125, 0.0, 0.1], [1.0, -0.75, 1.0]], [0.7299216, -1.1110133, 0.6435565, -0.5], [-0.0520523, 0.0932726, 0.1131931, -0.2432858]),
];

/// Four cells and the flux (mass, momentum, energy, cross momentum) between the middle two at
/// dt/h = 0.25: a weak face, a blended one, a shock, and one that needs the positivity limiter.
#[rustfmt::skip]
const FLUX_VECTORS: [([[f64; 4]; 4], [f64; 4]); 4] = [
    ([[1.0, 0.3, 1.0, 0.5], [1.1, 0.32, 1.05, 0.4], [1.3, 0.3, 1.12, 0.1], [1.35, 0.25, 1.15, 0.0]], [0.3487606, 1.1939253, 1.1981781, 0.1201003]),
    ([[1.0, 0.0, 1.0, 0.2], [1.0, 0.0, 1.0, 0.2], [0.9, 0.0, 0.86, 0.0], [0.9, 0.0, 0.86, 0.0]], [0.0596953, 0.9309343, 0.2163959, 0.1184285]),
    ([[4.0, 0.9, 6.0, 0.0], [3.5, 0.8, 5.0, 0.1], [1.5, 0.1, 1.6, 0.3], [1.0, 0.0, 1.0, 0.4]], [2.7103053, 6.4242811, 13.6494965, 0.3606092]),
    ([[1.0, 1.0, 0.01, 0.0], [1.0, 2.0, 0.01, 0.0], [1.0, 3.0, 0.01, 0.0], [1.0, 3.5, 0.01, 0.0]], [2.3025318, 4.6962003, 4.8395424, 0.0]),
];

const ACOUSTIC_SOD_RATE: [f64; 4] = [-0.2125690, -0.9414754, -0.3983579, -0.3709810];

const SWEEP: Sweep = Sweep {
    axis: 0,
    h: 1.0,
    dt: 0.25,
    lambda: 0.25,
    time: 0.0,
    fresh: true,
    epsilon: f64::EPSILON,
    scale: State([1.0; State::LEN]),
    signals: [0.0; 4],
};

fn state([rho, u, p, v]: [f64; 4]) -> State {
    State::new([rho, u, v, p])
}

fn primitive([rho, u, p, v]: [f64; 4]) -> Primitive {
    Primitive::of([rho, u, v, p])
}

fn air() -> EulerScheme {
    let euler = Euler::new(Eos::ideal(1.4, None), 2);
    EulerScheme { euler, settings: Settings::default() }
}

fn sides(([gamma, p_inf, _], [l, r], ..): &GrpVector) -> [SideState; 2] {
    let gas = Stiffened { gamma: *gamma, p_inf: *p_inf, base: 0.0 };
    [(-1.0, l), (1.0, r)]
        .map(|(s, w)| SideState::new(s, primitive([w[0], w[1], w[2], -0.5 * s]), gas))
}

fn grp_nonlinear(
    sides: [SideState; 2],
    slopes: [Primitive; 2],
    area_change: f64,
    half: f64,
) -> Evolution {
    grp::grp_nonlinear(sides, &solve_exact(&sides[0], &sides[1]), slopes, area_change, half)
}

#[track_caller]
fn assert_near(found: &[f64], expected: [f64; 4], tolerance: f64) {
    let near = (0..4)
        .all(|k| (found[k] - state(expected)[k]).abs() <= tolerance * expected[k].abs().max(1.0));
    assert!(near, "found {found:?} (ρ, u, v, p), expected {expected:?} (ρ, u, p, v)");
}

#[test]
fn nonlinear_grp_meets_its_vectors() {
    for vector in &GRP_VECTORS {
        let face = grp_nonlinear(sides(vector), SLOPES.map(primitive), vector.0[2], 0.0);
        assert_near(&face.value.list(), vector.2, 1e-6);
        assert_near(&face.rate.list(), vector.3, 1e-6);
    }
}

#[test]
fn acoustic_grp_meets_its_vectors() {
    let [left, right] = sides(&GRP_VECTORS[0]);
    let face = grp_acoustic(
        sample_solution(&[left, right], &solve_exact(&left, &right)),
        left.gas,
        SLOPES.map(primitive),
        0.0,
    );
    assert_near(&face.rate.list(), ACOUSTIC_SOD_RATE, 1e-6);

    let w = primitive([1.0, 0.3, 1.0, 0.5]);
    let equal = [-1.0, 1.0].map(|sign| SideState::new(sign, w, left.gas));
    let expected = [-0.2085664, -0.0630672, -0.3159930, -0.12];
    assert_near(&grp_acoustic(w, left.gas, SLOPES.map(primitive), 0.0).rate.list(), expected, 1e-6);
    assert_near(&grp_nonlinear(equal, SLOPES.map(primitive), 0.0, 0.0).rate.list(), expected, 1e-6);
}

#[test]
fn default_flux_meets_its_vectors() {
    let scheme = air();
    for (row, (values, expected)) in FLUX_VECTORS.into_iter().enumerate() {
        let mut diagnostics = Diagnostics::default();
        let cells = values.map(|w| {
            let state = scheme.euler.conserved(state(w), Fixed::UNIT).unwrap();
            let site = Site {
                state,
                slope: State::ZERO,
                fixed: Fixed::UNIT,
                flags: Flags(0),
                position: 0.0,
            };
            scheme.cell(&site, &SWEEP, &mut diagnostics)
        });
        let linears = [0, 1].map(|k| scheme.reconstruct(Window(&cells[k..k + 3]), &SWEEP));
        let face = scheme.face(
            (&cells[1], &linears[0]),
            (&cells[2], &linears[1]),
            &SWEEP,
            &mut diagnostics,
        );
        assert_near(&(face.flux / SWEEP.lambda).list(), expected, 1e-6);
        assert_eq!(diagnostics.fallback, row == 3);
    }
}

#[test]
fn wall_pressure_meets_its_vectors() {
    let scheme = air();
    let gas = scheme.euler.conserved(state([1.0, 0.5, 1.0, 0.0]), Fixed::UNIT).unwrap();
    let fluid = scheme.fluid(gas, &SWEEP);
    for (closing, expected) in [(0.5, 1.7603278), (-0.5, 0.5389608), (-9.0, 0.0)] {
        assert!((scheme.wall_pressure(gas, &fluid, closing)[0] - expected).abs() < 1e-6);
    }
}

/// The device's answers to `body`, with the tolerance of each precision.
fn on_device(body: &str, inputs: &[f64], outputs: usize) -> [(Vec<f64>, f64); 2] {
    [(Precision::F32, 1e-5), (Precision::F64, 1e-6)].map(|(precision, tolerance)| {
        (evaluate(&air().test_shaders(), 4, precision, body, inputs, outputs), tolerance)
    })
}

#[test]
fn device_grp_meets_its_vectors() {
    let body = "let slopes = array(Primitive(0.3, -0.2, 0.4, 0.5), Primitive(-0.1, 0.4, -0.3, 0.2));
    for (var row = 0u; row < 8u; row++) {
        let k = 9u * row;
        let gas = Stiffened(given(k), given(k + 1u), 0.0);
        let left = new_side_state(-1.0, Primitive(given(k + 3u), given(k + 4u), 0.5, given(k + 5u)), gas);
        let right = new_side_state(1.0, Primitive(given(k + 6u), given(k + 7u), -0.5, given(k + 8u)), gas);
        let solved = grp_nonlinear(left, right, solve_exact(left, right), slopes[0], slopes[1], given(k + 2u), 0.0);
        let acoustic = grp_acoustic(sample_solution(left, right, solve_exact(left, right)), gas, slopes[0], slopes[1], 0.0);
        for (var m = 0u; m < 4u; m++) {
            answer(12u * row + m, list(solved.value)[m]);
            answer(12u * row + 4u + m, list(solved.rate)[m]);
            answer(12u * row + 8u + m, list(acoustic.rate)[m]);
        }
    }";
    let inputs: Vec<f64> =
        GRP_VECTORS.iter().flat_map(|v| [v.0, v.1[0], v.1[1]]).flatten().collect();
    for (found, tolerance) in on_device(body, &inputs, 96) {
        for (vector, found) in GRP_VECTORS.iter().zip(found.chunks(12)) {
            assert_near(found, vector.2, tolerance);
            assert_near(&found[4..], vector.3, tolerance);
        }
        assert_near(&found[8..], ACOUSTIC_SOD_RATE, tolerance);
    }
}

#[test]
fn device_flux_and_wall_pressure_meet_their_vectors() {
    let body = "sweep.lambda = 0.25;
    let unit = Fixed(1.0, 1.0, 1.0);
    for (var row = 0u; row < 4u; row++) {
        var cells: array<Cell, 4>;
        for (var m = 0u; m < 4u; m++) {
            let k = 16u * row + 4u * m;
            let values = real4(given(k), given(k + 1u), given(k + 3u), given(k + 2u));
            cells[m] = cell(Site(conserved(values, unit), State(), unit, 0u, 0.0));
        }
        let left = reconstruct(cells[0], cells[1], cells[2]);
        let flux = face(cells[1], left, cells[2], reconstruct(cells[1], cells[2], cells[3])).flux;
        for (var m = 0u; m < 4u; m++) {
            answer(4u * row + m, 4.0 * flux_list(flux)[m]);
        }
    }
    let gas = conserved(real4(1.0, 0.5, 0.0, 1.0), unit);
    answer(16u, wall_pressure(gas, fluid(gas), 0.5).x);
    answer(17u, wall_pressure(gas, fluid(gas), -0.5).x);";
    let inputs: Vec<f64> = FLUX_VECTORS.iter().flat_map(|vector| vector.0).flatten().collect();
    for (found, tolerance) in on_device(body, &inputs, 18) {
        for (vector, found) in FLUX_VECTORS.iter().zip(found.chunks(4)) {
            assert_near(found, vector.1, tolerance);
        }
        assert!((found[16] - 1.7603278).abs().max((found[17] - 0.5389608).abs()) < tolerance);
    }
}

/// The row "shock" of [`FLUX_VECTORS`] with these third velocities, and its fluxes of ρw and of E.
const THIRD_VELOCITIES: ([f64; 4], [f64; 2]) = ([0.5, 0.3, -0.2, -0.3], [0.6531837, 13.7004259]);

#[test]
fn a_third_momentum_is_carried_like_the_second() {
    let scheme = EulerScheme { euler: Euler::new(Eos::ideal(1.4, None), 3), ..air() };
    let ((plane, [mass, momentum, _, second]), (velocities, [third, energy])) =
        (FLUX_VECTORS[2], THIRD_VELOCITIES);
    let values: [_; 4] = std::array::from_fn(|k| {
        let [rho, u, p, v] = plane[k];
        [rho, u, v, velocities[k], p]
    });
    let expected = [mass, momentum, second, energy, third];

    let mut diagnostics = Diagnostics::default();
    let cells = values.map(|values| {
        let state = scheme.euler.conserved(State::new(values), Fixed::UNIT).unwrap();
        let site =
            Site { state, slope: State::ZERO, fixed: Fixed::UNIT, flags: Flags(0), position: 0.0 };
        scheme.cell(&site, &SWEEP, &mut diagnostics)
    });
    let [left, right] = [0, 1].map(|k| scheme.reconstruct(Window(&cells[k..k + 3]), &SWEEP));
    let face = scheme.face((&cells[1], &left), (&cells[2], &right), &SWEEP, &mut diagnostics);
    let flux = scheme.euler.pack(face.flux / SWEEP.lambda, Default::default());
    testing::assert_near(&flux.0, &expected, 1e-6);

    let body = "sweep.lambda = 0.25;
    let unit = Fixed(1.0, 1.0, 1.0);
    var cells: array<Cell, 4>;
    for (var m = 0u; m < 4u; m++) {
        let k = 5u * m;
        let values = joined(real4(given(k), given(k + 1u), given(k + 2u), given(k + 3u)), real4(given(k + 4u), 0.0, 0.0, 0.0));
        cells[m] = cell(Site(conserved(values, unit), State(), unit, 0u, 0.0));
    }
    let left = reconstruct(cells[0], cells[1], cells[2]);
    let flux = pack(face(cells[1], left, cells[2], reconstruct(cells[1], cells[2], cells[3])).flux, Scalars());
    for (var m = 0u; m < 4u; m++) {
        answer(m, 4.0 * head(flux)[m]);
    }
    answer(4u, 4.0 * tail(flux).x);";
    let rows = [(values.concat(), expected.to_vec())];
    testing::assert_on_device((scheme.test_shaders(), scheme.components()), body, &rows, 1e-6);
}
