//! Printing that survives a closed pipe, where `println!` would panic.

use std::fmt::Arguments;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::OnceLock;

use crate::error::{Error, Result};

/// Prints a line of a command's answer to standard output.
macro_rules! say {
    () => { say!("") };
    ($($text:tt)*) => { $crate::cli::print::answer(format_args!($($text)*)) };
}

/// Prints a line of progress or a warning to standard error.
macro_rules! note {
    ($($text:tt)*) => { $crate::cli::print::remark(format_args!($($text)*)) };
}

static LOST_ANSWER: OnceLock<ErrorKind> = OnceLock::new();

pub(super) fn answer(text: Arguments) {
    // A reader such as `head` that has had enough is no failure; a full disk is.
    if let Err(error) = writeln!(io::stdout(), "{text}")
        && error.kind() != ErrorKind::BrokenPipe
    {
        LOST_ANSWER.get_or_init(|| error.kind());
    }
}

pub(super) fn remark(text: Arguments) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{text}");
}

/// Fails if some of the answer could not be written.
pub(super) fn finish() -> Result<()> {
    match LOST_ANSWER.get() {
        Some(&kind) => Err(Error::writing(Path::new("standard output"))(kind.into())),
        None => Ok(()),
    }
}
