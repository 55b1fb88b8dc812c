//! A study in a few lines: what a gauge in the floor reads behind the lift-off cylinder.
//!
//!     cargo run --release --example run_case

use machstem::{Case, Error, RunOptions};

fn main() -> Result<(), Error> {
    for mach in [1.5, 2.0, 3.0] {
        let changes = [
            format!("constants.mach={mach}"),
            "grid.cells=[200,40]".to_owned(),
            r#"output.probes=[{"name": "floor", "at": [0.3, 0]}]"#.to_owned(),
        ];
        let case = Case::load("liftoff", &changes)?;
        let summary = machstem::run(&case, &RunOptions::new(format!("out/liftoff-mach-{mach}")))?;
        let gauge = &summary.probes["floor"];
        println!(
            "Mach {mach}: peak overpressure {:.2} and impulse {:.3}, after {} steps on {}",
            gauge.peak_overpressure, gauge.impulse, summary.steps, summary.backend
        );
    }
    Ok(())
}
