//! `machstem kernels`

use std::fs;
use std::path::PathBuf;

use super::arguments::CaseArguments;
use crate::backend::gpu::kernel_files;
use crate::error::{Error, Result};
use crate::simulation::Precision;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The width of numbers
    #[arg(long, value_enum, default_value = "f32", ignore_case = true)]
    precision: Precision,
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let case = arguments.case.load()?;
    if let Some(reason) = case.scheme.host_only() {
        return Err(Error::Input(format!("this case has no kernels: {reason}")));
    }
    let files = kernel_files(&case.problem(arguments.precision), &case.boundary_faces())?;
    fs::create_dir_all(&arguments.out).map_err(Error::writing(&arguments.out))?;
    for (name, contents) in files {
        let path = arguments.out.join(name);
        fs::write(&path, contents).map_err(Error::writing(&path))?;
        say!("{}", path.display());
    }
    Ok(())
}
