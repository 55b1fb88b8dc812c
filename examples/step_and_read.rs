//! Steps a simulation by hand and reads its fields: follows the shock of Sod's tube.

use machstem::{Case, Error, Options, Simulation};

fn main() -> Result<(), Error> {
    let mut simulation = Simulation::new(&Case::open("sod")?, &Options::default())?;
    for time in [0.05, 0.1, 0.15, 0.2] {
        simulation.advance_to(time)?;
        let pressure = simulation.field("p")?;
        // The gas ahead of the shock is still at 0.1, and the gas behind it is at 0.303.
        let shocked = pressure.iter().filter(|&&p| p > 0.2).count();
        let position = shocked as f64 / pressure.len() as f64;
        println!("t = {time}: the shock is at x = {position} after {} steps", simulation.steps());
    }
    Ok(())
}
