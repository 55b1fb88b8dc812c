//! Lines of equal value, by marching squares.

use std::collections::BTreeMap;

use super::axes::Axes;
use super::canvas::{Canvas, Colour, Point};
use super::raster::Raster;

/// How far a level may be moved off a plateau, in fractions of the gap to the next, in increasing
/// order.
const SHIFTS: [f64; 7] = [-0.1, -0.03, -0.004, 0.0, 0.004, 0.03, 0.1];

/// The levels, with any that meets a nearly uniform state moved just off it.
///
/// Such a level would trace every ripple of the plateau. That shows as a line much longer than the
/// lines of slightly different levels, whereas a true line hardly changes in length.
pub(super) fn clear_of_plateaus(raster: &Raster, levels: &[f64], span: f64) -> Vec<f64> {
    let gap = |k: usize| {
        let neighbours = [k.wrapping_sub(1), k + 1].into_iter().filter_map(|k| levels.get(k));
        neighbours.fold(0.1 * span, |gap, other| gap.min((other - levels[k]).abs()))
    };
    let trials = (0..levels.len()).flat_map(|k| SHIFTS.map(|shift| levels[k] + shift * gap(k)));
    let trials: Vec<_> = trials.collect();
    let lengths = crossings(raster, &trials);
    let choose = |(trials, lengths): (&[f64], &[i64])| {
        let stated = SHIFTS.len() / 2;
        // A level that just misses a plateau has no line at all, which says nothing of the others.
        let shortest =
            lengths.iter().filter(|&&length| length > 0).min().map_or(0, |&minimum| minimum);
        let smooth = (0..SHIFTS.len()).filter(|&k| 2 * lengths[k] <= 3 * shortest);
        trials[smooth.min_by_key(|k| k.abs_diff(stated)).unwrap_or(stated)]
    };
    trials.chunks(SHIFTS.len()).zip(lengths.chunks(SHIFTS.len())).map(choose).collect()
}

/// For each of some increasing levels, how many pairs of neighbouring cells it separates.
fn crossings(raster: &Raster, levels: &[f64]) -> Vec<i64> {
    let mut changes = vec![0; levels.len() + 1];
    let mut below = vec![None; raster.size[0]];
    for j in 0..raster.size[1] {
        let (mut left, mut rank) = (None, 0);
        for (&value, below) in raster.row(j).iter().zip(&mut below) {
            rank = rank_near(levels, value, rank);
            let here = (!value.is_nan()).then_some(rank);
            for other in [left, *below] {
                if let (Some(here), Some(other)) = (here, other)
                    && here != other
                {
                    changes[here.min(other)] += 1;
                    changes[here.max(other)] -= 1;
                }
            }
            (left, *below) = (here, here);
        }
    }
    let mut length = 0;
    changes[..levels.len()]
        .iter()
        .map(|change| {
            length += change;
            length
        })
        .collect()
}

/// How many levels are at or below the value, searching from a neighbour's answer.
fn rank_near(levels: &[f64], value: f64, mut rank: usize) -> usize {
    while rank > 0 && levels[rank - 1] > value {
        rank -= 1;
    }
    while rank < levels.len() && levels[rank] <= value {
        rank += 1;
    }
    rank
}

/// Calls `segment` with the index of a level and two points, in fractional columns and rows.
/// Segments come row by row, from the lowest.
/// Squares with a NaN corner are left out, and so are those that vary by no more than `noise`.
pub(super) fn trace(
    raster: &Raster,
    levels: &[f64],
    noise: f64,
    mut segment: impl FnMut(usize, [Point; 2]),
) {
    const CORNERS: [Point; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let [columns, rows] = raster.size;
    // One more square on each side repeats the outer cells, so that lines reach the frame.
    for j in 0..=rows {
        let (lower, upper) = (raster.row(j.saturating_sub(1)), raster.row(j.min(rows - 1)));
        let mut first = 0;
        for i in 0..=columns {
            let (left, right) = (i.saturating_sub(1), i.min(columns - 1));
            let values = [lower[left], lower[right], upper[right], upper[left]];
            let mean = 0.25 * values.iter().sum::<f64>();
            let low = values[0].min(values[1]).min(values[2].min(values[3]));
            let high = values[0].max(values[1]).max(values[2].max(values[3]));
            if mean.is_nan() || high - low <= noise {
                continue;
            }
            first = rank_near(levels, low, first);
            for (k, &level) in
                levels.iter().enumerate().skip(first).take_while(|(_, l)| **l <= high)
            {
                let (mut points, mut count) = ([[0.0; 2]; 4], 0);
                for (a, b) in [(0, 1), (1, 2), (2, 3), (3, 0)] {
                    if (values[a] >= level) != (values[b] >= level) {
                        let fraction = (level - values[a]) / (values[b] - values[a]);
                        let along =
                            |n: usize| CORNERS[a][n] + fraction * (CORNERS[b][n] - CORNERS[a][n]);
                        points[count] = [i as f64 - 1.0 + along(0), j as f64 - 1.0 + along(1)];
                        count += 1;
                    }
                }
                // At a saddle the lines cut off the two corners that disagree with the middle.
                if count == 4 && (mean >= level) != (values[0] >= level) {
                    points.rotate_left(1);
                }
                points[..count].as_chunks().0.iter().for_each(|&ends| segment(k, ends));
            }
        }
    }
}

/// Draws the lines of the levels, each in its colour and `width` pixels wide.
pub(super) fn draw(
    canvas: &mut Canvas,
    axes: &Axes,
    raster: &Raster,
    lines: &[(f64, Colour)],
    noise: f64,
    width: f64,
) {
    let (area, [columns, rows]) = (axes.area, axes.area.size());
    let reach = 0.5 * width + 0.5;
    let to_pixel = |[i, j]: Point| {
        let pixel = axes.pixel([raster.position(0, i), raster.position(1, j)]);
        [0, 1].map(|k| pixel[k] - area.lower[k] as f64 - 0.5)
    };
    let within_reach = |a: f64, b: f64, count: usize| {
        (a.min(b) - reach + 1.0) as usize..((a.max(b) + reach + 1.0) as usize).min(count)
    };
    let mut paint_row = |(j, nearest): (usize, Vec<(u8, u16)>)| {
        for (i, &(opacity, line)) in nearest.iter().enumerate().filter(|(_, pixel)| pixel.0 > 0) {
            let pixel = [area.lower[0] + i, area.lower[1] + j].map(|c| c as i64);
            canvas.blend(pixel, lines[usize::from(line)].1, f32::from(opacity) / 255.0);
        }
    };
    // Each pixel keeps its nearest line, so that the joints of the segments do not darken. Only
    // the rows of pixels near the row being traced are held, which saves memory in a preview.
    let mut open_rows = BTreeMap::new();
    let levels: Vec<_> = lines.iter().map(|&(level, _)| level).collect();
    trace(raster, &levels, noise, |line, ends| {
        let [below, above] = [-2.0, 2.0].map(|rows| to_pixel([0.0, ends[0][1] + rows])[1]);
        let near = within_reach(below, above, rows);
        open_rows.extract_if(.., |j, _| !near.contains(j)).for_each(&mut paint_row);

        let [a, b] = ends.map(to_pixel);
        let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
        let per_length = 1.0 / (dx * dx + dy * dy).max(1e-12);
        for j in within_reach(a[1], b[1], rows) {
            let nearest = open_rows.entry(j).or_insert_with(|| vec![(0, 0); columns]);
            for i in within_reach(a[0], b[0], columns) {
                let (x, y) = (i as f64 - a[0], j as f64 - a[1]);
                let fraction = ((x * dx + y * dy) * per_length).clamp(0.0, 1.0);
                let distance = ((x - fraction * dx).powi(2) + (y - fraction * dy).powi(2)).sqrt();
                let opacity = (255.0 * (reach - distance).min(width)) as u8;
                nearest[i] = nearest[i].max((opacity, line as u16));
            }
        }
    });
    open_rows.into_iter().for_each(paint_row);
}
