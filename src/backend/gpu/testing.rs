//! Runs WGSL statements on the device, so that tests can hold shader functions to known values.

use super::adapters::choose;
use super::commands::Commands;
use super::device::{Access, Device};
use super::source::Source;
use crate::backend::Precision;
use crate::error::Result;
use crate::physics::Shaders;

/// Runs `body` once beside `shaders` and returns its `outputs` answers.
///
/// The statements read `given(k)` and call `answer(k, value)`. `DIMENSIONS` is 2 unless `shaders`
/// gives it, and `DUCT` is true; `sweep` starts fresh, with `h` and `scale` 1.
pub(crate) fn evaluate(
    shaders: &Shaders,
    components: usize,
    precision: Precision,
    body: &str,
    inputs: &[f64],
    outputs: usize,
) -> Vec<f64> {
    let run = || -> Result<Vec<f64>> {
        let mut shaders = shaders.clone();
        if shaders.counts.iter().all(|count| count.0 != "DIMENSIONS") {
            shaders.counts.push(("DIMENSIONS", 2));
        }
        shaders.switches.push(("DUCT", true));
        shaders.files.push("evaluate.wgsl");
        let mut source = Source::join(&shaders, components, precision)?;
        source.0 += &format!("\nfn statements() {{\n{body}\n}}\n");
        if source.0.contains("\nstruct Cell ") && !source.0.contains("\nfn cell_at(") {
            source.0 += "var<private> window: array<Cell, 7>;\n";
            source.0 += "fn cell_at(offset: i32) -> Cell { return window[offset + 3]; }\n";
        }

        let device = Device::open(choose(None, 0)?, precision)?;
        let layout = device.layout(&[Access::Read, Access::Write]);
        let kernel = device.kernel(&device.compile(&source)?, "evaluate", &layout)?;
        let bytes = |count: usize| (count * precision.bytes()) as u64;
        let given = device.buffer("given", bytes(inputs.len()))?;
        let answers = device.buffer("answers", bytes(outputs))?;
        let mut commands = Commands::new(&device, device.buffer("receipt", 0)?)?;
        commands.upload(&given, 0, &device.encode(inputs));
        commands.dispatch(&kernel, &device.bind(&layout, &[&given, &answers]), 1);
        Ok(device.decode(&commands.read(&[(&answers, 0..bytes(outputs))])?))
    };
    run().unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn shader_mathematics_matches_the_host() {
    let points = [1e-25, 3e-7, 0.01, 0.3, 0.708, 0.999, 1.0, 1.5, 2.9, 7.0, 31.4, 80.0];
    let body = "for (var k = 0u; k < 12u; k++) {
        let x = given(k);
        answer(6u * k, real_exp(-x));
        answer(6u * k + 1u, real_log(x));
        answer(6u * k + 2u, real_pow(x, 0.3));
        answer(6u * k + 3u, real_sin(-x));
        answer(6u * k + 4u, real_cos(x));
        answer(6u * k + 5u, real_atan(-x));
    }";
    for (precision, tolerance) in [(Precision::F32, 2e-6), (Precision::F64, 2e-15)] {
        let found = evaluate(&Shaders::default(), 4, precision, body, &points, 72);
        for (x, found) in points.map(|x| precision.round(x)).into_iter().zip(found.chunks(6)) {
            let exact = [(-x).exp(), x.ln(), x.powf(0.3), (-x).sin(), x.cos(), (-x).atan()];
            for (found, exact) in found.iter().zip(exact) {
                assert!(
                    (found - exact).abs() <= tolerance * exact.abs().max(1.0),
                    "{x}: {found} {exact}"
                );
            }
        }
    }
}

#[test]
fn shaders_tell_finite_numbers_from_the_rest() {
    let body = "for (var k = 0u; k < 5u; k++) {
        answer(k, select(real(0.0), real(1.0), is_finite(real4(1.0, 0.0, given(k), -2.0))));
    }";
    let numbers = [0.0, -3e38, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
    for precision in [Precision::F32, Precision::F64] {
        assert_eq!(
            evaluate(&Shaders::default(), 4, precision, body, &numbers, 5),
            [1.0, 1.0, 0.0, 0.0, 0.0]
        );
    }
}
