//! How a backend that holds only some of the rows reaches the rest.

use std::ops::Range;
use std::sync::Arc;

/// The other holders of the grid. All of them make the same calls in the same order.
pub(crate) trait Link: Send + Sync {
    /// Sends the lowest and the highest rows to the neighbours there and returns theirs, in the
    /// same order. The holders form a ring. `meanwhile` runs while the rows travel.
    fn trade(&self, rows: [Vec<f64>; 2], meanwhile: &mut dyn FnMut()) -> [Vec<f64>; 2];

    /// Completes a list in which each holder has filled its own entries and left the rest zero.
    fn complete(&self, numbers: &mut [f64]);
}

/// The part of the grid that one backend holds.
#[derive(Clone)]
pub(crate) struct Subdomain {
    pub rows: Range<usize>,
    /// `None` if these are all the rows.
    pub link: Option<Arc<dyn Link>>,
}

/// `rows` in `count` consecutive parts whose sizes differ by at most one.
pub(crate) fn split_rows(rows: Range<usize>, count: usize) -> impl Iterator<Item = Range<usize>> {
    let cut = move |part: usize| rows.start + rows.len() * part / count;
    (0..count).map(move |part| cut(part)..cut(part + 1))
}
