//! Tells a wall that parts the gas from a corner or a sharp tip that the gas passes close by.
//!
//! Every tip is thinner than a cell somewhere. Cut cells treat it better than stairs would, and gas
//! that crosses it could as well have gone round.

use std::collections::BTreeMap;

use super::survey::{Survey, segment};
use crate::geometry::Mesh;
use crate::geometry::plane::{Point, dot, length, minus, normal};

/// Two faces are those of a plate, and not of a tip, if their normals' cosine is below this.
pub(crate) const PARALLEL: f64 = -0.995;
/// The same for a body that is thin nearly all over.
const OPPOSED: f64 = -0.5;
/// A way round a corner of this many cells is below what the grid resolves.
const SHORT_WAY: f64 = 3.0;
/// The longest way round a tip, over its thickness: that of a wedge of 4 degrees.
const MAX_SLENDERNESS: f64 = 30.0;

/// The outlines of the solids as chains of facets along which gas can pass. A chain ends at a side
/// of the domain, at a sheet, and where solids touch in a point.
pub(super) struct Chains<'a> {
    survey: &'a Survey,
    /// For each facet, its chain and the distance along that to its start.
    places: Vec<Option<(usize, f64)>>,
    /// For each chain, its length if it is a closed loop, and otherwise infinity.
    periods: Vec<f64>,
}

impl<'a> Chains<'a> {
    pub fn new(mesh: &Mesh, survey: &'a Survey) -> Self {
        let facets = &survey.facets[..survey.solid_count];
        // Adding zero makes −0 and 0 the same key.
        let key = |at: Point| at.map(|x| (x + 0.0).to_bits());
        let mut starting = BTreeMap::new();
        for (number, facet) in facets.iter().enumerate() {
            let entry = starting.entry(key(segment(facet)[0]));
            entry.and_modify(|only| *only = None).or_insert(Some(number));
        }
        let successor = |number: usize| {
            let end = segment(&facets[number])[1];
            let next = (*starting.get(&key(end))?)?;
            let is_clear = [number, next].iter().all(|&k| !survey.has_sheet(facets[k].cell));
            (is_clear && mesh.contains(end, 0.0)).then_some(next)
        };
        let successors: Vec<_> = (0..facets.len()).map(successor).collect();
        let mut is_head = vec![true; facets.len()];
        successors.iter().flatten().for_each(|&next| is_head[next] = false);

        // What is left once the open chains have been followed from their heads are loops.
        let mut chains = Self { survey, places: vec![None; facets.len()], periods: Vec::new() };
        for start in (0..facets.len()).filter(|&k| is_head[k]).chain(0..facets.len()) {
            let (mut along, mut next) = (0.0, Some(start));
            while let Some(number) = next.filter(|&k| chains.places[k].is_none()) {
                chains.places[number] = Some((chains.periods.len(), along));
                let [a, b] = segment(&facets[number]);
                (along, next) = (along + length(minus(b, a)), successors[number]);
            }
            chains.periods.push(if next == Some(start) { along } else { f64::INFINITY });
        }
        chains
    }

    /// The distance along the wall between two points, each given with its facet.
    fn way_round(&self, points: [(usize, Point); 2]) -> Option<f64> {
        let [first, second] = points.map(|(facet, at)| {
            let (chain, along) = (*self.places.get(facet)?)?;
            Some((chain, along + length(minus(at, segment(&self.survey.facets[facet])[0]))))
        });
        let ((chain, from), (other, to)) = (first?, second?);
        let apart = (to - from).abs();
        (chain == other).then(|| apart.min(self.periods[chain] - apart))
    }

    /// Whether a path that goes into a solid and out again at these points only cuts a corner, or,
    /// if `with_tips`, a tip.
    pub fn is_shortcut(&self, points: [(usize, Point); 2], with_tips: bool) -> bool {
        let normals = points.map(|(facet, _)| normal(segment(&self.survey.facets[facet])));
        let through = minus(points[0].1, points[1].1);
        let thickness = 0.5 * dot(through, minus(normals[0], normals[1]));
        // A plate is closed right up to its ends, or it would bear less than its load.
        if dot(normals[0], normals[1]) <= if with_tips { PARALLEL } else { OPPOSED } {
            return false;
        }
        let longest =
            if with_tips { SHORT_WAY.max(MAX_SLENDERNESS * thickness) } else { SHORT_WAY };
        self.way_round(points).is_some_and(|way| way <= longest)
    }
}
