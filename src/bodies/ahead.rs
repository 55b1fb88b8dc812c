//! Plans steps ahead of the flow, for bodies whose motion does not depend on it.

use std::sync::OnceLock;

use super::solid::Pose;
use super::state::{Bodies, Plan};
use crate::grid::Axis;

/// The steps that are planned and not yet taken, and where the bodies were before them.
pub(crate) struct Itinerary {
    time: f64,
    poses: Vec<Pose>,
    plans: std::collections::VecDeque<(Axis, Plan)>,
}

impl Bodies {
    /// Whether some bodies move, and none is free.
    pub fn are_driven(&self) -> bool {
        self.moves() && self.solids.iter().all(|solid| solid.free().is_none())
    }

    pub fn itinerary(&self) -> Itinerary {
        let poses = self.solids.iter().map(|solid| solid.pose.clone()).collect();
        Itinerary { time: self.time, poses, plans: Default::default() }
    }

    /// Adds the planned step to `itinerary`, and moves the bodies on to its end.
    pub fn look_past_plan(&mut self, itinerary: &mut Itinerary) {
        if let Some(plan) = self.plans[self.planned as usize].take() {
            self.advance(&plan, &vec![Default::default(); self.placements.len()]);
            itinerary.plans.push_back((self.planned, plan));
        }
    }

    /// Puts the bodies back where `itinerary` began.
    pub fn rewind(&mut self, itinerary: &mut Itinerary) {
        for (solid, pose) in self.solids.iter_mut().zip(itinerary.poses.drain(..)) {
            solid.pose = pose;
        }
        (self.time, self.coverage) = (itinerary.time, OnceLock::new());
    }

    /// Makes the next step of `itinerary` the planned one, for [`Self::finish`].
    pub fn follow(&mut self, itinerary: &mut Itinerary) {
        if let Some((first, plan)) = itinerary.plans.pop_front() {
            (self.planned, self.plans[first as usize]) = (first, Some(plan));
        }
    }
}
