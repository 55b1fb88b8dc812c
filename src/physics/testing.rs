//! What the unit tests of several models share.

use super::{Shaders, State};
use crate::backend::Precision;
use crate::backend::gpu::testing::evaluate;

/// Asserts agreement to a relative `tolerance`, or an absolute one for numbers below 1.
#[track_caller]
pub(crate) fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let near = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * b.abs().max(1.0);
    let all = found.len() >= expected.len() && found.iter().zip(expected).all(near);
    assert!(all, "found {found:?}, expected {expected:?}");
}

/// Runs `body` on the device once for each row of inputs, in both precisions, and holds its
/// answers to the row's expected ones: to `tolerance` in f64, and to 1e-5 at least in f32.
///
/// `body` reads `given(i + k)` and calls `answer(o + k, value)`.
#[track_caller]
pub(crate) fn assert_on_device(
    (shaders, components): (Shaders, usize),
    body: &str,
    rows: &[(Vec<f64>, Vec<f64>)],
    tolerance: f64,
) {
    let (count, inputs, outputs) = (rows.len(), rows[0].0.len(), rows[0].1.len());
    let program = format!(
        "for (var row = 0u; row < {count}u; row++) {{
            let i = row * {inputs}u;
            let o = row * {outputs}u;
            {body}
        }}"
    );
    let given: Vec<f64> = rows.iter().flat_map(|row| row.0.clone()).collect();
    for (precision, tolerance) in
        [(Precision::F64, tolerance), (Precision::F32, tolerance.max(1e-5))]
    {
        let found = evaluate(&shaders, components, precision, &program, &given, count * outputs);
        for (found, (_, expected)) in found.chunks(outputs).zip(rows) {
            assert_near(found, expected, tolerance);
        }
    }
}

/// Asserts that a self-similar solution conserves: between two rays outside all waves, the
/// integral of the state over x/t must balance the fluxes. Both are functions of the ray.
#[track_caller]
pub(crate) fn assert_conserves(
    state: impl Fn(f64) -> State,
    flux: impl Fn(f64) -> State,
    edges: &[f64],
) {
    // Two-point Gauss between the edges of waves, so that no jump is integrated across.
    const PIECES: usize = 200;
    let mut integral = State::ZERO;
    for pair in edges.windows(2) {
        let width = (pair[1] - pair[0]) / PIECES as f64;
        for k in 0..PIECES {
            for offset in [-0.5, 0.5] {
                let ray = pair[0] + width * (k as f64 + 0.5 + offset / 3f64.sqrt());
                integral += 0.5 * width * state(ray);
            }
        }
    }
    let carried = |ray: f64| ray * state(ray) - flux(ray);
    assert_near(&integral.0, &(carried(edges[edges.len() - 1]) - carried(edges[0])).0, 1e-7);
}

/// The edges of all waves of a pattern, between two rays that lie outside them.
pub(crate) fn edges_of(pattern: &super::Pattern) -> Vec<f64> {
    let inner: Vec<f64> = pattern.waves.iter().flat_map(|wave| wave.speeds).collect();
    [&[inner[0] - 1.0], &inner[..], &[inner[inner.len() - 1] + 1.0]].concat()
}

/// The same few cases on every run.
pub(crate) fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases: 64,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
