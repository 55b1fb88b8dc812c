//! Reads a `sheet`: a wall of no thickness along an open line.

use super::simple::written;
use crate::case::reader::{Node, Object, Read};
use crate::geometry::Outline;
use crate::geometry::plane::Point;

pub(super) fn read(shape: &Object, _: f64) -> Read<Vec<Outline>> {
    shape.required("points", |node| {
        let mut points: Vec<Point> = node.each(Node::reals::<2>)?;
        let repeat = points.windows(2).position(|pair| pair[0] == pair[1]).map(|k| (k, points[k]));
        points.dedup();
        if points.len() < 2 {
            let help = "list its two ends, and any corners between: [[0, 0], [1, 0.5]]";
            return Err(node.refuse(("a sheet needs at least two different points", help)));
        }
        if let Some((k, at)) = repeat {
            let cause = format!("points[{}] repeats the point before it, {}", k + 1, written(at));
            node.place.warn((cause, "the repeat is ignored; remove it, or correct it"));
        }
        Ok(vec![Outline::of_sheet(&points)])
    })
}
