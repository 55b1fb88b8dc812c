//! The picture of a field over a plane.

use std::f64::consts::TAU;
use std::io;

use super::axes::Axes;
use super::canvas::{Anchor, Area, BACKGROUND, Canvas, Colour, FOREGROUND, Point, SOLID};
use super::colour_scale::ColourScale;
use super::contour;
use super::fields::{derivatives, finest, stencil};
use super::layout::Layout;
use super::raster::{Extrema, Raster, Rows};
use super::scale::Scale;
use crate::case::{ImageSpec, Style};
use crate::digits::significant;
use crate::geometry::sheet_line;
use crate::grid::Grid;
use crate::physics::Field;

/// The rings of one solid.
pub(super) type Solid = Vec<Vec<Point>>;

/// How one field is pictured.
#[derive(Clone, Debug)]
pub(super) struct FieldPlot {
    pub spec: ImageSpec,
    pub field: String,
    symbol: &'static str,
    /// The field in words.
    pub title: String,
    pub coordinates: [&'static str; 2],
    pub layout: Layout,
    /// Where the picture is mirrored, and whether the field changes sign there.
    mirror: Option<(f64, bool)>,
}

impl FieldPlot {
    /// `aspect` is the plot's width over its height; `None` is the true one.
    pub fn new(
        spec: &ImageSpec,
        (field, is_odd): (Field, bool),
        grid: &Grid,
        coordinates: [&'static str; 2],
        aspect: Option<f64>,
    ) -> Self {
        let axis = grid.lower[1];
        let mut view = [0, 1].map(|k| {
            let is_mirrored = spec.mirror && k == 1;
            let minimum = if is_mirrored { 2.0 * axis - grid.upper[1] } else { grid.lower[k] };
            let crop = spec.crop[k].map(|[low, high]| [low.max(minimum), high.min(grid.upper[k])]);
            crop.filter(|[low, high]| low < high).unwrap_or([minimum, grid.upper[k]])
        });
        if spec.mirror && view[1][0] >= axis {
            view[1][0] = 2.0 * axis - view[1][1];
        }
        let lengths = view.map(|[low, high]| high - low);
        let cells = [0, 1].map(|k| lengths[k] / grid.spacing()[k]);
        let layout = Layout::new(spec, view, cells, aspect.unwrap_or(lengths[0] / lengths[1]));
        let mirror = spec.mirror.then_some((axis, is_odd && spec.style != Style::Schlieren));
        let (spec, title, symbol) = (spec.clone(), field.title(), field.symbol);
        Self { spec, field: field.name.to_owned(), title, symbol, coordinates, layout, mirror }
    }

    pub fn heading(&self) -> String {
        let style = match self.spec.style {
            Style::Filled => "",
            Style::Contours => ", contours",
            Style::Schlieren => ", schlieren",
            Style::Shadowgraph => ", shadowgraph",
            Style::Interferogram => ", interferogram",
        };
        format!("{}{style}", self.title)
    }

    /// The numbers to be drawn. Rounding is `precision` times the larger of `magnitude` and the
    /// field's own size.
    pub fn raster(
        &self,
        grid: &Grid,
        rows: &mut Rows,
        magnitude: f64,
        precision: f64,
    ) -> io::Result<Raster> {
        let order = derivatives(self.spec.style);
        let takes_log = self.spec.log && order > 0;
        let mut magnitude = if takes_log { 1.0 } else { magnitude };
        let mut read = |range| {
            let mut values = rows(range)?;
            if takes_log {
                values.iter_mut().for_each(|x| *x = if *x > 0.0 { x.ln() } else { f64::NAN });
            }
            for size in values.iter().map(|value| value.abs()) {
                if size > magnitude && size.is_finite() {
                    magnitude = size;
                }
            }
            Ok(values)
        };
        let mut view = self.layout.axes.scales.map(|scale| scale.range);
        let mut pixels = self.layout.axes.area.size();
        if let Some((axis, _)) = self.mirror {
            let [low, high] = view[1];
            view[1] = [axis, high.max(2.0 * axis - low)];
            pixels[1] = (pixels[1] as f64 * (view[1][1] - axis) / (high - low)).ceil() as usize;
        }
        let mut raster = Raster::reduce(grid, view, pixels, &mut |range| match order {
            0 => read(range),
            1 => stencil(grid, range, &mut read, |[x, y], _| (x * x + y * y).sqrt()),
            _ => stencil(grid, range, &mut read, |_, laplacian| laplacian),
        })?;
        raster.extend_into_bodies();
        if let Some((_, is_odd)) = self.mirror {
            raster.mirror(if is_odd { -1.0 } else { 1.0 });
        }
        raster.extrema =
            Extrema::of(&raster.values, precision * magnitude / finest(grid).powi(order));
        Ok(raster)
    }

    /// `moment` is written at the top right.
    pub fn draw(
        &self,
        mut raster: Raster,
        solids: &[Solid],
        colours: &ColourScale,
        moment: &str,
    ) -> Canvas {
        let Layout { size, em, axes, bar } = self.layout;
        let mut canvas = Canvas::new(size, em);
        if let Some(constant) = colours.constant {
            raster.values.fill(constant);
        } else if derivatives(self.spec.style) > 0 {
            let is_noise = |value: &&mut f64| value.is_nan() || value.abs() <= colours.noise;
            raster.values.iter_mut().filter(is_noise).for_each(|value| *value = 0.0);
        }
        self.draw_field(&mut canvas, &raster, colours);
        self.draw_solids(&mut canvas, solids);
        axes.draw(&mut canvas, self.coordinates);
        let mut heading = self.heading();
        match bar {
            Some(bar) => self.draw_bar(&mut canvas, bar, colours, raster.extrema),
            None if colours.constant.is_some() || colours.scale.log => {}
            None => {
                let [low, high] = colours.scale.range;
                heading +=
                    &format!(", {} per fringe", significant(colours.fringe * (high - low), 3));
            }
        }

        let [mut left, top, mut right, _] = axes.area.edges();
        let needed = canvas.text_width(&heading) + canvas.text_width(moment) + em;
        if needed > right - left {
            (left, right) = (0.5 * em, size[0] as f64 - 0.5 * em);
        }
        let line = bar.map_or(top, |bar| bar.edges()[1]) - 1.15 * em;
        let heading = if needed > right - left { self.symbol } else { &heading };
        canvas.text(heading, [left, line], Anchor::Start);
        canvas.text(moment, [right, line], Anchor::End);
        canvas
    }

    fn draw_field(&self, canvas: &mut Canvas, raster: &Raster, colours: &ColourScale) {
        let axes = &self.layout.axes;
        if self.spec.style == Style::Interferogram {
            return draw_fringes(canvas, axes, raster, colours);
        }
        if colours.levels.is_empty() {
            return paint(canvas, axes, raster, |value| colours.colour(value));
        }
        let span = colours.scale.range[1] - colours.scale.range[0];
        let levels = contour::clear_of_plateaus(raster, &colours.levels, span);
        let is_banded = self.spec.style == Style::Filled;
        if is_banded {
            paint(canvas, axes, raster, |value| colours.band_colour(&levels, value));
        }
        let colour = |level| if is_banded { FOREGROUND } else { colours.colour(level) };
        let lines: Vec<_> = levels.iter().map(|&level| (level, colour(level))).collect();
        let width = canvas.em / if is_banded { 30.0 } else { 17.0 };
        // A wave that is resolved by many cells changes little in each.
        contour::draw(canvas, axes, raster, &lines, colours.noise / 16.0, width.max(0.7));
    }

    fn draw_solids(&self, canvas: &mut Canvas, solids: &[Solid]) {
        let axes = &self.layout.axes;
        let draw = |canvas: &mut Canvas, area, position: &dyn Fn(Point) -> Point| {
            canvas.clipped(area, |canvas| {
                for solid in solids {
                    let ring = |ring: &Vec<Point>| {
                        let points = self.hide_edges_on_axis(ring).into_iter();
                        points.map(|point| axes.pixel(position(point))).collect()
                    };
                    let rings: Vec<_> = solid.iter().map(ring).collect();
                    let width = (canvas.em / 15.0).max(1.0);
                    if solid.iter().any(|ring| sheet_line(ring).is_some()) {
                        // A dark line with a light core shows on every colour, and among contours.
                        canvas.stroke(&rings, true, FOREGROUND, 3.5 * width);
                        canvas.stroke(&rings, true, SOLID, 1.5 * width);
                    } else {
                        canvas.fill(&rings, SOLID);
                        canvas.stroke(&rings, true, FOREGROUND, width);
                    }
                }
            });
        };
        match self.mirror {
            _ if solids.is_empty() => {}
            None => draw(canvas, axes.area, &|point| point),
            Some((axis, _)) => {
                let (mut above, mut below) = (axes.area, axes.area);
                let row = axes.pixel([0.0, axis])[1].round() as usize;
                above.upper[1] = row.clamp(above.lower[1], above.upper[1]);
                below.lower[1] = above.upper[1];
                draw(canvas, above, &|point| point);
                draw(canvas, below, &|[x, y]| [x, 2.0 * axis - y]);
            }
        }
    }

    /// The ring with its edges on the mirror moved behind it, since they lie inside the whole body.
    fn hide_edges_on_axis(&self, ring: &[Point]) -> Vec<Point> {
        let Some((axis, _)) = self.mirror else { return ring.to_vec() };
        let pixel = self.layout.axes.position(1, 0) - self.layout.axes.position(1, 1);
        let behind = axis - self.layout.em * pixel;
        let mut points = Vec::new();
        for (&start, &end) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            points.push(start);
            if start[1].max(end[1]) < axis + 0.25 * pixel {
                points.extend([[start[0], behind], [end[0], behind]]);
            }
        }
        points
    }

    fn draw_bar(
        &self,
        canvas: &mut Canvas,
        area: Area,
        colours: &ColourScale,
        extrema: Option<Extrema>,
    ) {
        let axes = Axes { area, scales: [Scale::linear([0.0, 1.0]), colours.scale] };
        let [left, top, right, bottom] = area.edges();
        let (style, em) = (self.spec.style, canvas.em);
        let colour = |value| match style {
            Style::Contours => BACKGROUND,
            _ if colours.levels.is_empty() => colours.colour(value),
            _ => colours.band_colour(&colours.levels, value),
        };
        for row in 0..area.size()[1] {
            let [red, green, blue] = colour(axes.position(1, row));
            canvas.row(area, row).fill([red, green, blue, 255]);
        }
        let [low, high] = colours.scale.range;
        if style == Style::Contours {
            for &level in colours.levels.iter().filter(|level| (low..=high).contains(level)) {
                let line = axes.pixels(&[[0.0, level], [1.0, level]]);
                canvas.stroke(&[line], false, colours.colour(level), em / 7.0);
            }
        } else if let Some(Extrema { range, noise, .. }) = extrema {
            // A point on an end of the bar says that values go on beyond it.
            let ends = [(low - range[0], low, bottom, 0.6), (range[1] - high, high, top, -0.6)];
            for (_, value, y, rise) in ends.into_iter().filter(|end| end.0 > noise) {
                let point = [vec![[left, y], [0.5 * (left + right), y + rise * em], [right, y]]];
                canvas.fill(&point, colour(value));
                canvas.stroke(&point, false, FOREGROUND, canvas.hairline());
            }
        }
        axes.draw_box(canvas);
        let reach = axes.draw_vertical_ticks(canvas, right, 1.0);
        let symbol = self.symbol;
        let operand = if self.spec.log { format!(" ln {symbol}") } else { symbol.to_owned() };
        let (label, anchor) = match style {
            Style::Schlieren => (format!("|∇{operand}|"), Anchor::Upright),
            Style::Shadowgraph => (format!("∇²{operand}"), Anchor::Upright),
            _ if symbol.chars().count() > 2 => (symbol.to_owned(), Anchor::Upright),
            _ => (symbol.to_owned(), Anchor::Middle),
        };
        let beside = right + reach + 0.9 * em;
        if beside + 0.6 * em <= self.layout.size[0] as f64 {
            canvas.text(&label, [beside, 0.5 * (top + bottom)], anchor);
        } else {
            canvas.text(&label, [left, bottom + 2.3 * em], Anchor::Start);
        }
    }
}

/// Calls `visit` with each row of the plot's pixels and the raster's values there, interpolated.
fn sample(axes: &Axes, raster: &Raster, mut visit: impl FnMut(usize, &[f64])) {
    let [width, height] = axes.area.size();
    let columns: Vec<_> = (0..width).map(|i| raster.bracket(0, axes.position(0, i))).collect();
    let mix = |a: f64, b: f64, weight: f64| a + weight * (b - a);
    let (mut between, mut values) = (Vec::new(), Vec::new());
    for row in 0..height {
        let (lower, upper, weight) = raster.bracket(1, axes.position(1, row));
        between.clear();
        between.extend(
            raster.row(lower).iter().zip(raster.row(upper)).map(|(&a, &b)| mix(a, b, weight)),
        );
        values.clear();
        values.extend(
            columns.iter().map(|&(left, right, weight)| mix(between[left], between[right], weight)),
        );
        visit(row, &values);
    }
}

fn paint(canvas: &mut Canvas, axes: &Axes, raster: &Raster, colour: impl Fn(f64) -> Colour) {
    sample(axes, raster, |row, values| {
        for (pixel, &value) in canvas.row(axes.area, row).iter_mut().zip(values) {
            pixel[..3].copy_from_slice(&colour(value));
        }
    });
}

/// The intensity is (1 + cos 2πφ) / 2, with φ the field in fringes.
/// Fringes too close for the pixels fade to a dark line, as a shock does in a photograph.
fn draw_fringes(canvas: &mut Canvas, axes: &Axes, raster: &Raster, colours: &ColourScale) {
    const UNRESOLVED: f64 = 0.2;
    let mut above = Vec::new();
    sample(axes, raster, |row, values| {
        let origin = colours.scale.fraction(colours.brightest);
        let phase = |&value| (colours.scale.fraction(value) - origin) / colours.fringe;
        let phases: Vec<_> = values.iter().map(phase).collect();
        for (i, pixel) in canvas.row(axes.area, row).iter_mut().enumerate() {
            let change = |other: Option<&f64>| other.map_or(0.0, |other| phases[i] - other);
            let [across, down] = [change(phases.get(i + 1)), change(above.get(i))];
            let per_pixel = (across * across + down * down).sqrt();
            let contrast = ((0.5 - per_pixel) / 0.3).clamp(0.0, 1.0);
            let light = 0.5 + 0.5 * (TAU * phases[i]).cos();
            pixel[..3]
                .copy_from_slice(&colours.colour_at(UNRESOLVED + contrast * (light - UNRESOLVED)));
        }
        above = phases;
    });
}
