//! Where the bodies of a run are: placed at the start, saved, restored and clipped to the grid.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::algebra::Triple;
use super::contact::{Contact, Touch};
use super::faults::Scene;
use super::solid::{Move, Pose, Solid};
use super::{Body, Surroundings};
use crate::geometry::plane::Point;
use crate::geometry::{Clipper, Coverage, Facet, Mesh, Outline, Shape, StepCuts, cut};
use crate::grid::Axis;

/// All that changes about the bodies during a run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BodiesProgress {
    time: f64,
    /// Of the solids that move.
    poses: Vec<Pose>,
    forces: Vec<Triple>,
    work: f64,
}

/// Where to find a body.
pub(super) enum Seat {
    /// Part of the united solid, with its own centroid in cells and its own outlines.
    Fixed(Point, Vec<Outline>),
    /// A place in the list of solids.
    Moving(usize),
}

/// A step that is chosen but not yet made.
pub(super) struct Plan {
    pub time: f64,
    pub dt: f64,
    pub gas_dt: f64,
    pub moves: Vec<Move>,
    pub contacts: Vec<(Contact, Touch)>,
    pub facets: Vec<Facet>,
    pub cuts: Arc<StepCuts>,
}

/// The bodies of a run. Errors are messages for the user.
pub(crate) struct Bodies {
    pub(super) mesh: Mesh,
    pub(super) names: Vec<String>,
    pub(super) seats: Vec<Seat>,
    /// One for each moving body, then one for all fixed bodies.
    pub(super) solids: Vec<Solid>,
    pub(super) time: f64,
    pub(super) forces: Vec<Triple>,
    pub(super) work: f64,
    /// By first axis. If nothing moves, each is made once and kept.
    pub(super) plans: [Option<Plan>; 2],
    pub(super) planned: Axis,
    pub(super) coverage: OnceLock<Option<Coverage>>,
}

impl Bodies {
    pub fn new(bodies: &[Body], surroundings: Surroundings) -> Result<Self, String> {
        let Surroundings { grid, sides, gravity, sections } = surroundings;
        let mesh = Mesh::new(grid, sides, sections);
        let (mut seats, mut solids, mut fixed) = (Vec::new(), Vec::new(), Vec::new());
        for (number, body) in bodies.iter().enumerate() {
            let solid = Solid::of(number, body, &mesh, gravity)
                .map_err(|problem| format!("body {:?} {problem}", body.name))?;
            if solid.is_fixed() {
                seats.push(Seat::Fixed(solid.origin, body.outlines.clone()));
                fixed.extend(body.outlines.iter().map(|outline| (number, outline)));
            } else {
                seats.push(Seat::Moving(solids.len()));
                solids.push(solid);
            }
        }
        if !fixed.is_empty() {
            solids.push(Solid::fixed(Shape::new(&mesh, fixed)));
        }
        let bodies = Self {
            mesh,
            names: bodies.iter().map(|body| body.name.clone()).collect(),
            seats,
            solids,
            time: 0.0,
            forces: vec![[0.0; 3]; bodies.len()],
            work: 0.0,
            plans: [None, None],
            planned: Axis::X,
            coverage: OnceLock::new(),
        };
        bodies.lists(&bodies.no_moves(), Axis::X, 0.0, 1.0)?;
        if bodies.coverage().is_some_and(|coverage| !coverage.has_gas()) {
            return Err("the bodies cover the whole domain and leave no gas".into());
        }
        Ok(bodies)
    }

    /// False if all are fixed, so that the lists depend only on the first axis.
    pub fn moves(&self) -> bool {
        self.solids.first().is_some_and(|solid| !solid.is_fixed())
    }

    pub fn progress(&self) -> BodiesProgress {
        let moving = self.solids.iter().filter(|solid| !solid.is_fixed());
        let poses = moving.map(|solid| solid.pose.clone()).collect();
        BodiesProgress { time: self.time, poses, forces: self.forces.clone(), work: self.work }
    }

    pub fn restore(&mut self, progress: BodiesProgress) -> Result<(), String> {
        let sizes = |progress: &BodiesProgress| {
            let points: Vec<usize> = progress.poses.iter().map(|pose| pose.points.len()).collect();
            (progress.forces.len(), points)
        };
        if sizes(&progress) != sizes(&self.progress()) {
            return Err("the saved bodies are not those of this case".into());
        }
        for (solid, pose) in self.solids.iter_mut().zip(progress.poses) {
            solid.pose = pose;
        }
        self.work = progress.work;
        (self.time, self.forces, self.coverage) = (progress.time, progress.forces, OnceLock::new());
        self.lists(&self.no_moves(), Axis::X, self.time, 1.0).map(drop)
    }

    pub(super) fn no_moves(&self) -> Vec<Move> {
        vec![Move::default(); self.solids.len()]
    }

    pub(super) fn scene<'a>(&'a self, moves: &'a [Move], time: f64) -> Scene<'a> {
        Scene { mesh: &self.mesh, solids: &self.solids, names: &self.names, moves, time }
    }

    /// None only if the solids overlap, which the step that led here would have reported.
    pub(super) fn coverage(&self) -> Option<&Coverage> {
        let measure = || Coverage::new(&self.mesh, &self.facets(&self.no_moves(), Axis::X)).ok();
        self.coverage.get_or_init(measure).as_ref()
    }

    pub(super) fn facets(&self, moves: &[Move], first: Axis) -> Vec<Facet> {
        let mut clipper = Clipper::new(&self.mesh, first);
        for (solid, step) in self.solids.iter().zip(moves).filter(|(solid, _)| !solid.pose.gone) {
            clipper.add(&solid.shape.edges, |point| solid.track(step, point), solid.is_fixed());
        }
        clipper.facets
    }

    /// The lists for moves that take `dt` and end at `time`.
    pub(super) fn lists(
        &self,
        moves: &[Move],
        first: Axis,
        time: f64,
        dt: f64,
    ) -> Result<(Vec<Facet>, StepCuts), String> {
        let scene = self.scene(moves, time);
        scene.check_crossings()?;
        let facets = self.facets(moves, first);
        let cuts = cut(&self.mesh, &facets, first, dt).map_err(|flaw| scene.explain(flaw))?;
        Ok((facets, cuts))
    }
}
