//! Line plots, one or several to a canvas.

use super::axes::{Axes, MAX_VERTICAL_TICKS};
use super::canvas::{Anchor, Area, Canvas, Colour, FOREGROUND, Point, SOLID};
use super::scale::Scale;

/// Colours that stay apart for readers who confuse red and green (Okabe and Ito, 2008).
pub(crate) const PALETTE: [Colour; 6] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233]];

/// How a curve is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pen {
    Line(Colour),
    Dots(Colour),
    Both(Colour),
    /// A thin dark line, for what the others are compared with.
    Reference,
    /// Solid from the bottom of the plot up to the curve.
    Ground,
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// For the legend; empty to stay out of it.
    pub name: String,
    pub pen: Pen,
    pub points: Vec<Point>,
}

/// One plot.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub labels: [String; 2],
    pub scales: [Scale; 2],
    pub curves: Vec<Curve>,
    /// Ranges of x that bodies take up.
    pub solids: Vec<[f64; 2]>,
}

impl Chart {
    fn draw(&self, canvas: &mut Canvas, area: Area) {
        let axes = Axes { area, scales: self.scales };
        let [_, top, _, bottom] = area.edges();
        canvas.clipped(area, |canvas| {
            for solid in &self.solids {
                let [left, right] = solid.map(|x| axes.pixel([x, 0.0])[0]);
                let corners = vec![[left, top], [right, top], [right, bottom], [left, bottom]];
                canvas.fill(&[corners], SOLID);
            }
            for curve in &self.curves {
                draw_curve(canvas, curve.pen, axes.pixels(&curve.points), area);
            }
        });
        axes.draw(canvas, [&self.labels[0], &self.labels[1]]);
    }
}

fn draw_curve(canvas: &mut Canvas, pen: Pen, mut pixels: Vec<Point>, area: Area) {
    let em = canvas.em;
    if let Pen::Dots(colour) | Pen::Both(colour) = pen {
        let radius = if matches!(pen, Pen::Dots(_)) { 0.125 * em } else { 0.22 * em };
        pixels.iter().for_each(|&pixel| canvas.dot(pixel, radius, colour));
    }
    match pen {
        Pen::Dots(_) => {}
        Pen::Line(colour) | Pen::Both(colour) => canvas.stroke(&[pixels], false, colour, 0.11 * em),
        Pen::Reference => canvas.stroke(&[pixels], false, FOREGROUND, 0.055 * em),
        Pen::Ground => {
            let [left, _, right, bottom] = area.edges();
            let (Some(&[_, first]), Some(&[_, last])) = (pixels.first(), pixels.last()) else {
                return;
            };
            let (right, bottom, left) = (right + em, bottom + em, left - em);
            pixels.extend([[right, last], [right, bottom], [left, bottom], [left, first]]);
            let ground = [pixels];
            canvas.fill(&ground, SOLID);
            canvas.stroke(&ground, true, FOREGROUND, 0.055 * em);
        }
    }
}

fn columns_for(charts: usize) -> usize {
    if charts > 3 { 2 } else { 1 }
}

/// The width and height of a canvas of this many charts, as far as they are not given.
pub(super) fn canvas_size(charts: usize, size: [Option<u32>; 2]) -> [f64; 2] {
    let columns = columns_for(charts);
    let width = size[0].map_or([960.0, 1440.0][columns - 1], f64::from);
    let fraction = if charts == 1 { 0.64 } else { [0.32, 0.27][columns - 1] };
    [width, size[1].map_or((width * fraction * charts.div_ceil(columns) as f64).round(), f64::from)]
}

/// Draws charts under a line that holds the legend of the first and, at the right, `note`.
/// `size` is the canvas's width and height, where they are asked for.
pub(crate) fn draw_charts(charts: &[Chart], note: &str, size: [Option<u32>; 2]) -> Canvas {
    let columns = columns_for(charts.len());
    let rows = charts.len().div_ceil(columns);
    let [width, height] = canvas_size(charts.len(), size);
    let em = (width / [48.0, 72.0][columns - 1]).min(height / 14.0).max(9.0).round();
    let mut canvas = Canvas::new([width as usize, height as usize], em);

    let header = 1.8 * em;
    let cell = [width / columns as f64, (height - header) / rows as f64];
    let labels = charts.iter().flat_map(|chart| chart.scales[1].ticks(MAX_VERTICAL_TICKS));
    let widest = labels.map(|(_, label)| canvas.text_width(&label)).fold(0.0, f64::max);
    let (left, right) = ((widest + 2.3 * em).min(0.4 * cell[0]).max(6.0 * em), 1.5 * em);
    for (k, chart) in charts.iter().enumerate() {
        let corner = [
            (k % columns) as f64 * cell[0] + left,
            (k / columns) as f64 * cell[1] + header + 0.5 * em,
        ];
        let size = [cell[0] - left - right, cell[1] - 3.7 * em];
        chart.draw(&mut canvas, Area::new(corner.map(|c| c as usize), size.map(|c| c as usize)));
    }

    let (mut x, y) = (left, 1.2 * em);
    let whole = Area::new([0; 2], [width as usize, height as usize]);
    for curve in charts[0].curves.iter().filter(|curve| !curve.name.is_empty()) {
        if x + 2.5 * em + canvas.text_width(&curve.name) > width - right - canvas.text_width(note) {
            break;
        }
        let positions: &[f64] =
            if matches!(curve.pen, Pen::Both(_)) { &[0.7] } else { &[0.0, 0.7, 1.4] };
        draw_curve(
            &mut canvas,
            curve.pen,
            positions.iter().map(|at| [x + at * em, y]).collect(),
            whole,
        );
        canvas.text(&curve.name, [x + 1.9 * em, y], Anchor::Start);
        x += 3.0 * em + canvas.text_width(&curve.name);
    }
    canvas.text(note, [width - right, y], Anchor::End);
    canvas
}
