//! Points, vectors and segments in the plane.

pub(crate) type Point = [f64; 2];
pub(crate) type Segment = [Point; 2];

/// `f64::floor` for coordinates, which on baseline x86-64 would be a call into the maths library.
pub(crate) fn floor(x: f64) -> i32 {
    let toward_zero = x as i32;
    toward_zero.saturating_sub(i32::from(f64::from(toward_zero) > x))
}

/// The greatest whole number below `x`.
pub(crate) fn below(x: f64) -> i32 {
    !floor(-x)
}

pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(crate) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub(crate) fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

pub(crate) fn unit(a: Point) -> Point {
    let size = length(a);
    [a[0] / size, a[1] / size]
}

/// The point a fraction `t` of the way along. A coordinate that both ends share comes back exactly.
pub(crate) fn between([a, b]: Segment, t: f64) -> Point {
    [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]
}

/// The unit normal to the right of a segment, which for a body's edge is into the gas.
pub(crate) fn normal([a, b]: Segment) -> Point {
    unit([b[1] - a[1], a[0] - b[0]])
}

/// The fraction of the way along a segment's line at which it is nearest to `point`.
pub(crate) fn foot([a, b]: Segment, point: Point) -> f64 {
    let along = minus(b, a);
    dot(minus(point, a), along) / dot(along, along)
}

pub(crate) fn distance(segment: Segment, point: Point) -> f64 {
    length(minus(point, between(segment, foot(segment, point).clamp(0.0, 1.0))))
}

/// Where two segments cross, if each has an end more than `margin` to either side of the other.
pub(crate) fn crossing(first: Segment, second: Segment, margin: f64) -> Option<Point> {
    let straddle = |[a, b]: Segment, ends: Segment| {
        let along = minus(b, a);
        let [d0, d1] = ends.map(|end| cross(along, minus(end, a)));
        let apart = d0 * d1 < 0.0 && d0.abs().min(d1.abs()) > margin * length(along);
        apart.then(|| d0 / (d0 - d1))
    };
    straddle(first, second)?;
    Some(between(first, straddle(second, first)?))
}

/// What a segment adds to the winding number of `point`, by a ray toward +x.
pub(crate) fn winding([a, b]: Segment, point: Point) -> i32 {
    let left = cross(minus(b, a), minus(point, a));
    match (a[1] <= point[1], b[1] <= point[1]) {
        (true, false) if left > 0.0 => 1,
        (false, true) if left < 0.0 => -1,
        _ => 0,
    }
}
