//! `machstem completions`: a script that makes a shell complete the commands and options.

use clap::CommandFactory;
use clap_complete::Shell;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    /// The shell to write the script for
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

pub(super) fn execute(arguments: Arguments) {
    // The generator panics if it cannot write, as into a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut super::Command::command(),
        "machstem",
        &mut script,
    );
    say!("{}", String::from_utf8_lossy(&script).trim_end());
}
