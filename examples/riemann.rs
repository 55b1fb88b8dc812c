//! Sizes a shock tube: the shock that helium at each driver pressure sends into air.

use machstem::riemann::Problem;

const GASES: &str = r#"{"type": "mixture", "gases": ["air", "helium"]}"#;

fn main() -> Result<(), machstem::Error> {
    println!("driver (bar)  shock (m/s)  pressure behind it (bar)");
    for bar in [2.0, 5.0, 20.0, 100.0] {
        let driver = [("fraction", 1.0), ("T", 293.0), ("p", bar * 1e5)];
        let solution = Problem::gas(GASES, &driver, &[("T", 293.0), ("p", 1e5)])?.solve()?;
        let (shock, behind) = (solution.waves[2].speeds[0], solution.states[2][2]);
        println!("{bar:>12}  {shock:>11.1}  {:>24.3}", behind / 1e5);
    }

    let tube = Problem::gas("tnt", &[("rho", 1.7), ("p", 10.0)], &[("rho", 1.0), ("p", 0.5)])?;
    println!("\nErrors of the flux in a tube of detonation products:");
    for row in tube.compare() {
        if let Some(error) = row.flux_error {
            println!("{:<20} {error:.1e} in {} iterations", row.solver, row.iterations);
        }
    }
    Ok(())
}
