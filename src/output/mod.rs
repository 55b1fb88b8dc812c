//! Frames to data files.

/// A kind of file that is written for every frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Png,
    Vti,
    Npz,
    Csv,
}
