//! Pictures of made-up fields, judged by their pixels.

use std::collections::BTreeSet;
use std::ops::Range;

use clap::ValueEnum;
use proptest::prelude::*;

use super::canvas::Colour;
use super::colour_scale::ColourScale;
use super::field_plot::FieldPlot;
use super::raster::Raster;
use super::*;
use crate::case::image_spec::{ImageSpec, Levels, Optics, Style};
use crate::grid::{Grid, Symmetry};

fn unit_square(cells: usize) -> Grid {
    let symmetry = Symmetry::Planar;
    Grid { dimensions: 2, cells: [cells; 2], lower: [0.0; 2], upper: [1.0; 2], symmetry }
}

fn rows_of(grid: &Grid, rows: Range<usize>, field: impl Fn([f64; 2]) -> f64) -> Vec<f64> {
    let cells = rows.flat_map(|j| (0..grid.cells[0]).map(move |i| [i, j]));
    cells.map(|cell| field(grid.centre(cell))).collect()
}

fn small(style: Style) -> ImageSpec {
    ImageSpec { style, width: Some(400), ..ImageSpec::default() }
}

/// The rows of pixels inside the axes, from the top.
fn plot(spec: &ImageSpec, grid: &Grid, field: impl Fn([f64; 2]) -> f64) -> Vec<Vec<Colour>> {
    let map = FieldPlot::new(spec, (crate::physics::Field::DENSITY, false), grid, ["x", "y"], None);
    let rows = &mut |rows| Ok(rows_of(grid, rows, &field));
    let raster = map.raster(grid, rows, 0.0, rounding_noise(Precision::F32)).unwrap();
    let colours = ColourScale::new(spec, "rho", raster.extrema.as_slice());
    let mut canvas = map.draw(raster, &[], &colours, "");
    let area = map.layout.axes.area;
    let row = |row| canvas.row(area, row).iter().map(|&[r, g, b, _]| [r, g, b]).collect();
    (0..area.size()[1]).map(row).collect()
}

/// Irregular, and between -1 and 1.
fn noise([x, y]: [f64; 2]) -> f64 {
    (1e4 * (12.9 * x + 78.2 * y).sin()).sin()
}

#[test]
fn rounding_on_a_constant_draws_nothing_in_any_style() {
    for &style in Style::value_variants() {
        let pixels = plot(&small(style), &unit_square(50), |at| 1.4 + 1e-6 * noise(at));
        assert_eq!(pixels.concat().iter().collect::<BTreeSet<_>>().len(), 1, "{style:?}");
    }
}

#[test]
fn a_level_that_meets_a_rippled_plateau_draws_no_specks() {
    let spec =
        ImageSpec { levels: Some(Levels::Values(vec![1.5, 2.0, 2.5])), ..small(Style::Contours) };
    let terraces = |at: [f64; 2]| 1.0 + (3.0 * at[0]).floor() + 1e-3 * noise(at);
    for row in plot(&spec, &unit_square(90), terraces) {
        let plateau = &row[row.len() * 36 / 100..row.len() * 64 / 100];
        assert!(plateau.iter().all(|&pixel| pixel == canvas::BACKGROUND));
        assert!(row.iter().any(|&pixel| pixel != canvas::BACKGROUND), "the steps are drawn");
    }
}

#[test]
fn a_shock_one_cell_thick_is_unbroken_on_a_grid_finer_than_the_picture() {
    let shock = |[x, y]: [f64; 2]| 1.0 + f64::from(x > 0.2 + 0.57 * y);
    for row in plot(&small(Style::Schlieren), &unit_square(1100), shock) {
        assert!(row.iter().any(|pixel| pixel[0] < 40));
    }
}

#[test]
fn a_hole_in_a_uniform_gradient_has_no_edge() {
    let ramp =
        |[x, y]: [f64; 2]| if (x - 0.5).hypot(y - 0.5) < 0.2 { f64::NAN } else { 1.0 + x + y };
    let grid = unit_square(40);
    let read = &mut |rows| Ok(rows_of(&grid, rows, ramp));
    let slopes =
        fields::stencil(&grid, 3..37, read, |[x, y], bend| x + y + bend.abs().max(0.0)).unwrap();
    assert!(slopes.iter().all(|slope| slope.is_nan() || (slope - 2.0).abs() < 1e-9));
    assert!(slopes.iter().filter(|slope| slope.is_nan()).count() < 220);
}

/// States 1 and 2 of case 2 in Falcovitz, Alfandary and Ben-Dor (1993), with their interferometer.
#[test]
fn the_reflected_shock_on_the_wedge_spans_29_fringes() {
    let optics = Optics { wavelength: 694.3e-9, gladstone_dale: 0.225e-3, path_length: 0.06 };
    let spec = ImageSpec { optics: Some(optics), ..small(Style::Interferogram) };
    let pixels = plot(&spec, &unit_square(400), |[x, _]| 1.2 * (1.8415 + x * (3.0926 - 1.8415)));
    let darkenings = pixels[9].array_windows().filter(|[a, b]| a[0] >= 128 && b[0] < 128);
    assert_eq!(darkenings.count(), 29);
}

#[test]
fn contours_of_a_cone_are_circles() {
    let grid = unit_square(64);
    let rows = &mut |rows| Ok(rows_of(&grid, rows, |[x, y]| (x - 0.5).hypot(y - 0.5)));
    let raster = Raster::reduce(&grid, [[0.0, 1.0]; 2], [64; 2], rows).unwrap();
    let (levels, mut lengths) = ([0.2, 0.4], [0.0; 2]);
    contour::trace(&raster, &levels, 0.0, |k, ends| {
        let [a, b] = ends.map(|[i, j]| [raster.position(0, i) - 0.5, raster.position(1, j) - 0.5]);
        assert!((a[0].hypot(a[1]) - levels[k]).abs() < 3e-4);
        lengths[k] += (a[0] - b[0]).hypot(a[1] - b[1]);
    });
    for (length, radius) in lengths.into_iter().zip(levels) {
        assert!((length / (std::f64::consts::TAU * radius) - 1.0).abs() < 2e-3);
    }
}

#[test]
fn a_cropped_and_mirrored_plot_is_symmetric_and_true_to_scale() {
    let crop = [Some([0.1, 0.9]), Some([0.0, 0.2])];
    let spec = ImageSpec { crop, mirror: true, ..small(Style::Filled) };
    let pixels = plot(&spec, &unit_square(50), |[x, y]| (x + 3.0 * y).exp());
    assert!(pixels[0].len().abs_diff(2 * pixels.len()) <= 1);
    for (row, (above, below)) in pixels.iter().zip(pixels.iter().rev()).enumerate() {
        assert_eq!(
            above.iter().zip(below).enumerate().find(|(_, (a, b))| a != b),
            None,
            "row {row}"
        );
    }
    assert_ne!(pixels[0], pixels[pixels.len() / 2]);
}

#[test]
fn a_body_on_the_mirror_is_drawn_whole() {
    let (grid, spec) = (unit_square(20), ImageSpec { mirror: true, ..small(Style::Filled) });
    let map =
        FieldPlot::new(&spec, (crate::physics::Field::DENSITY, false), &grid, ["x", "y"], None);
    let raster = map.raster(&grid, &mut |rows| Ok(rows_of(&grid, rows, noise)), 0.0, 0.0).unwrap();
    let colours = ColourScale::new(&spec, "rho", raster.extrema.as_slice());
    let cone = vec![vec![[0.2, 0.0], [0.8, 0.0], [0.8, 0.6]]];
    let mut canvas = map.draw(raster, &[cone], &colours, "");
    let area = map.layout.axes.area;
    let [width, height] = area.size();
    for row in height * 45 / 100..height * 55 / 100 {
        assert_eq!(canvas.row(area, row)[width * 6 / 10][..3], canvas::SOLID, "row {row}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: prop::test_runner::RngSeed::Fixed(6), ..Default::default() })]

    #[test]
    fn averaging_down_keeps_the_mean(cells in 1..60usize, limit in [1..60usize, 1..60]) {
        let grid = unit_square(cells);
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let raster = Raster::reduce(&grid, [[0.0, 1.0]; 2], limit, &mut |rows| Ok(rows_of(&grid, rows, noise)))?;
        prop_assert_eq!(raster.values.len(), limit[0].min(cells) * limit[1].min(cells));
        prop_assert!((mean(&raster.values) - mean(&rows_of(&grid, 0..cells, noise))).abs() < 1e-13);
    }

    #[test]
    fn the_plot_lies_on_the_canvas(aspect in -4.0..4.0f64, size in [prop::option::of(200..900u32), prop::option::of(200..900u32)]) {
        let spec = ImageSpec { width: size[0], height: size[1], ..ImageSpec::default() };
        let layout = layout::Layout::new(&spec, [[0.0, 1.0]; 2], [100.0; 2], 10f64.powf(aspect));
        for (k, asked) in size.into_iter().enumerate() {
            prop_assert!(asked.is_none_or(|asked| asked as usize == layout.size[k]));
            prop_assert!(layout.axes.area.upper[k].max(layout.bar.unwrap().upper[k]) < layout.size[k]);
        }
    }
}
