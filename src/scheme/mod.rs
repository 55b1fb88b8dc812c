//! The numerical machinery that all models share.

mod boundary;
pub(crate) mod cut;

pub(crate) use boundary::{Boundary, Condition, Part};

use crate::physics::Stages;

/// Any [`Stages`], with its types hidden: what a case holds and a backend runs.
pub(crate) trait Scheme: std::fmt::Debug + Send + Sync {}

impl<S: Stages> Scheme for S {}
