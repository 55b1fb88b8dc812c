//! The orders in which airfoil files list their points.

use crate::case::reader::{Place, shown};
use crate::geometry::Bounds;
use crate::geometry::plane::{Point, length, minus};

/// The row that parts the elements of an MSES file.
const NEXT_ELEMENT: Point = [999.0; 2];

/// A ring for each element, with its points in order round it.
pub(super) fn rings(points: &[Point], file: &Place) -> Vec<Vec<Point>> {
    // In a drawing of about that size, it is a point like any other.
    let is_parted = points.iter().all(|&at| at == NEXT_ELEMENT || length(at) < 200.0);
    let elements = points.split(|&at| is_parted && at == NEXT_ELEMENT);
    let rings =
        elements.filter(|element| !element.is_empty()).map(|element| in_order(element, file));
    rings.inspect(|ring| note_open_trailing_edge(ring, file)).collect()
}

/// Selig's order runs round the outline already. Lednicer's starts with the two counts, and then
/// runs along each surface from the leading edge.
fn in_order(points: &[Point], file: &Place) -> Vec<Point> {
    let joined = |points: &[Point], count: usize| {
        points[..count].iter().rev().chain(&points[count..]).copied().collect()
    };
    let is_count = |count: f64| count >= 2.0 && count.fract() == 0.0;
    if let [[upper, lower], ref rest @ ..] = *points
        && is_count(upper)
        && is_count(lower)
    {
        if upper + lower == rest.len() as f64 && run_aft(rest, upper as usize) {
            return joined(rest, upper as usize);
        }
        if let Some(count) = second_surface(rest)
            && rest.iter().all(|&[_, y]| y < lower)
        {
            let found = format!("the surfaces have {count} and {} points", rest.len() - count);
            file.warn((format!("{found}, but the file says {upper} and {lower}"), "all are used"));
            return joined(rest, count);
        }
    }
    second_surface(points).map_or_else(|| points.to_vec(), |count| joined(points, count))
}

/// Whether the first `count` points, and then the rest, each go from the front half to the rear.
fn run_aft(points: &[Point], count: usize) -> bool {
    let (first, second) = points.split_at(count);
    let middle = 0.5 * (first[0][0] + first[first.len() - 1][0]);
    [first, second].iter().all(|side| side[0][0] < middle && side[side.len() - 1][0] > middle)
}

/// Where the second surface starts, if both start from one point and run the same way along the
/// whole chord. Taken in that order the points would bound no solid.
fn second_surface(points: &[Point]) -> Option<usize> {
    let count = 1 + points.iter().skip(1).position(|&at| at == points[0])?;
    let (first, second) = points.split_at(count);
    let chord = first[count - 1][0] - first[0][0];
    let is_surface = |side: &[Point]| {
        let shortfall = side[side.len() - 1][0] - side[0][0] - chord;
        // A cambered nose may reach a little ahead of the first point.
        let goes_on = |a: &Point, b: &Point| (b[0] - a[0]) / chord > -0.01;
        side.len() > 2 && shortfall.abs() < 0.02 * chord.abs() && side.is_sorted_by(goes_on)
    };
    (is_surface(first) && is_surface(second)).then_some(count)
}

/// Says so if an airfoil's two surfaces end apart, since the gap is then closed for the user.
fn note_open_trailing_edge(points: &[Point], file: &Place) {
    let [first, .., last] = points[..] else { return };
    let Bounds { lower, upper } = Bounds::around(points.iter().copied());
    let (chord, gap) = (upper[0] - lower[0], length(minus(first, last)));
    let is_airfoil = lower[0].abs() < 0.01 && (upper[0] - 1.0).abs() < 0.01 && points.len() > 10;
    if is_airfoil && first[0].min(last[0]) > 0.999 * upper[0] && gap > 1e-9 && gap < 0.1 * chord {
        let cause = format!("the trailing edge is open by {} of the chord", shown(gap / chord));
        file.warn((cause, "it is closed by a straight segment"));
    }
}
