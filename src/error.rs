//! The one error type that leaves the library.

use std::path::{Path, PathBuf};

/// Why a case could not be read, run or written. The text is meant for the user.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The case, an option or a stored file is wrong. Nothing was run.
    #[error("{0}")]
    Input(String),
    /// The flow or a body reached a state that the solver cannot continue from.
    #[error("{0}")]
    Run(String),
    /// There is no usable adapter, or the device failed.
    #[error("{0}")]
    Device(String),
    /// The run was asked to stop, and left a checkpoint.
    #[error("{0}")]
    Interrupted(String),
    /// A result could not be written.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
}

impl Error {
    /// For `map_err`: blames a failed write on `path`.
    pub(crate) fn writing(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |source| Self::Write { path: path.to_owned(), source }
    }
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
