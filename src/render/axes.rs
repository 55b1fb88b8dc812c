//! The frame of a plot, with its ticks and labels.

use super::canvas::{Anchor, Area, Canvas, FOREGROUND, Point};
use super::scale::Scale;

pub(super) const MAX_VERTICAL_TICKS: usize = 10;

/// Two scales laid over an area, x to the right and y upward.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axes {
    pub area: Area,
    pub scales: [Scale; 2],
}

impl Axes {
    pub fn pixel(&self, [x, y]: Point) -> Point {
        let [left, top, right, bottom] = self.area.edges();
        let fractions = [self.scales[0].fraction(x), self.scales[1].fraction(y)];
        [left + fractions[0] * (right - left), bottom + fractions[1] * (top - bottom)]
    }

    pub fn pixels(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.pixel(point)).collect()
    }

    /// The position of the middle of a column (`axis` 0) or a row (1) of the area's pixels.
    pub fn position(&self, axis: usize, pixel: usize) -> f64 {
        let fraction = (pixel as f64 + 0.5) / self.area.size()[axis] as f64;
        self.scales[axis].value(if axis == 0 { fraction } else { 1.0 - fraction })
    }

    pub fn draw(&self, canvas: &mut Canvas, [x_name, y_name]: [&str; 2]) {
        let em = canvas.em;
        let [left, top, right, bottom] = self.area.edges();
        self.draw_box(canvas);

        let mut limit = ((right - left) / (4.5 * em)).min(11.0) as usize + 1;
        let widths = self.scales[0].ticks(limit).into_iter().map(|tick| canvas.text_width(&tick.1));
        limit = limit.min(((right - left) / (widths.fold(0.0, f64::max) + em)) as usize + 1);
        let mut free_from = f64::MIN;
        for (value, label) in self.scales[0].ticks(limit) {
            let x = snap_to_pixel(canvas, self.pixel([value, 0.0])[0], [left, right]);
            let half = 0.5 * canvas.text_width(&label) + 0.2 * em;
            if x - half > free_from {
                tick(canvas, [x, bottom], [0.0, 1.0]);
                canvas.text(&label, [x, bottom + 1.05 * em], Anchor::Middle);
                free_from = x + half;
            }
        }
        canvas.text(x_name, [0.5 * (left + right), bottom + 2.3 * em], Anchor::Middle);

        let reach = self.draw_vertical_ticks(canvas, left, -1.0);
        let position = [(left - reach - 0.9 * em).max(0.6 * em), 0.5 * (top + bottom)];
        let anchor = if y_name.chars().count() == 1 { Anchor::Middle } else { Anchor::Upright };
        canvas.text(y_name, position, anchor);
    }

    /// A line just outside the area.
    pub fn draw_box(&self, canvas: &mut Canvas) {
        let [left, top, right, bottom] = self.area.edges();
        let half = 0.5 * canvas.hairline();
        let [left, top, right, bottom] = [left - half, top - half, right + half, bottom + half];
        let corners = vec![[left, top], [right, top], [right, bottom], [left, bottom]];
        canvas.stroke(&[corners], true, FOREGROUND, 2.0 * half);
    }

    /// Ticks of the y scale from the edge at `x`, toward the sign of `outward`. Returns their
    /// reach.
    pub fn draw_vertical_ticks(&self, canvas: &mut Canvas, x: f64, outward: f64) -> f64 {
        let em = canvas.em;
        let [_, top, _, bottom] = self.area.edges();
        let anchor = if outward > 0.0 { Anchor::Start } else { Anchor::End };
        let (mut widest, mut free_from) = (0.0f64, f64::MAX);
        let limit = (((bottom - top) / (1.7 * em)) as usize + 1).min(MAX_VERTICAL_TICKS);
        for (value, label) in self.scales[1].ticks(limit) {
            let y = snap_to_pixel(canvas, self.pixel([0.0, value])[1], [top, bottom]);
            if y < free_from {
                tick(canvas, [x, y], [outward, 0.0]);
                canvas.text(&label, [x + 0.6 * em * outward, y], anchor);
                (widest, free_from) = (widest.max(canvas.text_width(&label)), y - 0.9 * em);
            }
        }
        widest + 0.6 * em
    }
}

/// The nearest place where a hairline covers whole pixels; at an end, in line with the box.
fn snap_to_pixel(canvas: &Canvas, position: f64, [start, end]: [f64; 2]) -> f64 {
    let half = 0.5 * canvas.hairline();
    match position {
        _ if position < start + 0.5 => start - half,
        _ if position > end - 0.5 => end + half,
        _ => (position - half).round() + half,
    }
}

fn tick(canvas: &mut Canvas, foot: Point, direction: Point) {
    let tip = [0, 1].map(|k| foot[k] + (0.35 * canvas.em).round() * direction[k]);
    canvas.stroke(&[vec![foot, tip]], false, FOREGROUND, canvas.hairline());
}
