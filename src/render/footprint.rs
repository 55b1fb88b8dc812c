//! The memory that drawing a picture takes.

use super::chart::canvas_size;
use super::diagram::ASPECT;
use super::field_plot::FieldPlot;
use super::series::{Image, images};
use crate::case::{Case, Format};
use crate::physics::Field;

/// The canvas has four. One more covers a clipping mask, and then the compressed file.
const BYTES_PER_PIXEL: u64 = 5;
const BYTES_PER_VALUE: u64 = size_of::<f64>() as u64;

/// A picture's width and height, and the bytes that are needed to draw it.
pub(crate) struct Footprint {
    pub size: [usize; 2],
    pub bytes: u64,
}

/// The picture of a case that takes the most memory, if it has any.
pub(crate) fn largest_picture(case: &Case) -> Option<Footprint> {
    let [first, second, clock] = case.model.coordinates();
    let footprint = |size: [usize; 2]| {
        let pixels = (size[0] * size[1]) as u64;
        let values = pixels.min(case.grid.cell_count() as u64);
        Footprint { size, bytes: BYTES_PER_PIXEL * pixels + BYTES_PER_VALUE * values }
    };
    let sizes = |Image { spec, .. }: Image| {
        let is_line = case.grid.dimensions == 1;
        // A marched flow's diagram has the shape of its field, for which a square stands in.
        let aspect = is_line.then_some(if clock == "t" { ASPECT } else { 1.0 });
        // The layout is the same for every field.
        let plot =
            FieldPlot::new(&spec, (Field::DENSITY, false), &case.grid, [first, second], aspect);
        let chart = is_line.then(|| canvas_size(1, [spec.width, spec.height]).map(|n| n as usize));
        chart.into_iter().chain([plot.layout.size])
    };
    let all = images(case).into_iter().flat_map(sizes).map(footprint);
    all.max_by_key(|picture| picture.bytes).filter(|_| case.output.formats.contains(&Format::Png))
}
