//! The `machstem` command.

fn main() -> std::process::ExitCode {
    machstem::cli::main()
}
