//! Frames to pictures.

mod spec;

pub(crate) use spec::{ColourMap, ImageSpec, Levels, Optics, Style, field_names};
