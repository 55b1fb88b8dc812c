//! What a case asks of a picture.

use std::ops::RangeInclusive;

/// One entry of `output.images`. The default is the picture of an empty entry.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ImageSpec {
    /// One of the model's fields; `None` is the model's leading field.
    pub field: Option<String>,
    pub style: Style,
    pub levels: Option<Levels>,
    /// Increasing. `None` is the range of the whole series.
    pub range: Option<[f64; 2]>,
    pub log: bool,
    pub colormap: Option<ColourMap>,
    /// The width of the whole picture in pixels, within [`Self::SIZES`].
    pub width: Option<u32>,
    /// Its height. `None` is what the true aspect ratio needs.
    pub height: Option<u32>,
    /// The increasing range shown of each of the grid's coordinates.
    pub crop: [Option<[f64; 2]>; 2],
    /// Adds the image in the lower side of the domain, which is the axis if there is one.
    pub mirror: bool,
    pub optics: Option<Optics>,
}

impl ImageSpec {
    pub const SIZES: RangeInclusive<u32> = 200..=8192;
    pub const MAX_LEVELS: usize = 1000;
}

/// How a field is turned into a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Style {
    /// The value as a colour
    #[default]
    Filled,
    /// Lines of equal value
    Contours,
    /// Dark where the gradient is steep
    Schlieren,
    /// Dark and light bands from the Laplacian
    Shadowgraph,
    /// Fringes of equal value
    Interferogram,
}

/// Contour lines, colour bands or fringes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Levels {
    /// This many over the range.
    Count(usize),
    /// At these increasing values.
    Values(Vec<f64>),
}

/// A map from numbers to colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ColourMap {
    Viridis,
    Inferno,
    Magma,
    Plasma,
    Cividis,
    Turbo,
    #[value(alias = "grey")]
    Gray,
    #[value(alias = "coolwarm")]
    BlueRed,
}

/// An interferometer, in the units of the case. All three are positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Optics {
    pub wavelength: f64,
    pub gladstone_dale: f64,
    pub path_length: f64,
}

impl Optics {
    /// The change of density from one fringe to the next.
    pub fn fringe(&self) -> f64 {
        self.wavelength / (self.gladstone_dale * self.path_length)
    }
}
