//! The command line: one file per command, which parses, calls the library and prints.

#[macro_use]
mod print;

mod arguments;
mod bench;
mod cases;
mod check;
mod completions;
mod converge;
mod devices;
mod kernels;
mod launcher;
mod progress;
mod render;
mod riemann;
mod run;
mod verify;

use std::process::ExitCode;

use clap::Parser;

use crate::error::{Error, Result};

const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;
const INTERRUPTED: u8 = 130;

/// Shock flows with moving bodies, on any desktop GPU or on tuned CPU code.
#[derive(Debug, Parser)]
#[command(name = "machstem", version, arg_required_else_help = true, after_help = AFTER_HELP)]
enum Command {
    /// Run a case and write its frames, pictures and report
    Run(run::Arguments),
    /// Validate a case and show its grid, memory and warnings, without running it
    Check(check::Arguments),
    /// List the built-in cases, or print one
    Cases(cases::Arguments),
    /// Draw new pictures from the saved frames of a run
    Render(render::Arguments),
    /// Print the errors and observed orders of a case over refined grids
    Converge(converge::Arguments),
    /// Print the JSON Schema of case files, for editors
    Schema,
    /// Print a script that completes these commands in a shell
    Completions(completions::Arguments),
    /// Solve one Riemann problem exactly, and compare the solvers on it
    Riemann(Box<riemann::Arguments>),
    /// Compare this machine's GPU with the reference backend on short runs
    Verify(verify::Arguments),
    /// Measure cell updates per second and their share of the copy bandwidth
    Bench(bench::Arguments),
    /// Write a case's GPU kernels as WGSL and SPIR-V
    Kernels(kernels::Arguments),
    /// List the processor and the GPU adapters
    Devices,
}

const AFTER_HELP: &str = "Start with `machstem run liftoff`; `machstem cases` lists the others.
Exit codes: 0 done, 1 the run failed, 2 bad input, 130 interrupted.";

impl Command {
    fn execute(self) -> Result<()> {
        match self {
            Self::Run(arguments) => run::execute(arguments),
            Self::Check(arguments) => check::execute(arguments),
            Self::Cases(arguments) => cases::execute(arguments),
            Self::Schema => {
                say!("{:#}", crate::case::schema());
                Ok(())
            }
            Self::Completions(arguments) => {
                completions::execute(arguments);
                Ok(())
            }
            Self::Render(arguments) => render::execute(arguments),
            Self::Riemann(arguments) => riemann::execute(*arguments),
            Self::Converge(arguments) => converge::execute(arguments),
            Self::Verify(arguments) => verify::execute(arguments),
            Self::Bench(arguments) => bench::execute(arguments),
            Self::Kernels(arguments) => kernels::execute(arguments),
            Self::Devices => devices::execute(),
        }
    }
}

/// Runs the command in the process's arguments and returns its exit code.
pub fn main() -> ExitCode {
    let command = Command::parse();
    let fills_a_folder = matches!(command, Command::Run(_) | Command::Render(_));
    let execute = || command.execute().and_then(|()| print::finish()).map_or_else(report, |()| 0);
    launcher::once(fills_a_folder, execute).into()
}

/// Prints an error and returns its exit code.
fn report(error: Error) -> u8 {
    let text = error.to_string();
    // Reports on a case file come with their own heading.
    let is_headed = text.starts_with("error") || matches!(error, Error::Interrupted(_));
    let heading = if is_headed { "" } else { "error: " };
    note!("{heading}{text}");
    match error {
        Error::Input(_) => BAD_INPUT,
        Error::Interrupted(_) => INTERRUPTED,
        Error::Run(_) | Error::Device(_) | Error::Write { .. } => FAILED,
    }
}
