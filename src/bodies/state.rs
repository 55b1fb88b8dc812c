//! Where the bodies of a run are: placed at the start, saved, restored and clipped to the grid.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::algebra::Vector3;
use super::checks::Configuration;
use super::impulses::Impact;
use super::loads::Spring;
use super::solid::{Pose, Solid, StepMotion};
use super::{Body, Surroundings, sealing};
use crate::geometry::plane::Point;
use crate::geometry::{Clipper, Coverage, Facet, Mesh, Outline, Polygons, Seals, StepCuts, cut};
use crate::grid::Axis;
use crate::threads::Threads;

/// All that changes about the bodies during a run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BodiesProgress {
    time: f64,
    /// Of the solids that move.
    poses: Vec<Pose>,
    forces: Vec<Vector3>,
    work: f64,
    #[serde(default)]
    springs: Vec<Spring>,
}

/// Where to find a body.
pub(super) enum Placement {
    /// Part of the union of fixed bodies, with its own centroid in cells and its own outlines.
    Fixed(Point, Vec<Outline>),
    /// An index in the list of solids.
    Moving(usize),
}

/// A step that is chosen but not yet taken.
pub(super) struct Plan {
    pub time: f64,
    pub dt: f64,
    pub gas_dt: f64,
    pub motions: Vec<StepMotion>,
    pub impacts: Vec<Impact>,
    pub facets: Vec<Facet>,
    pub cuts: Arc<StepCuts>,
}

/// The bodies of a run. Errors are messages for the user.
pub(crate) struct Bodies {
    pub(super) mesh: Mesh,
    pub(super) names: Vec<String>,
    pub(super) placements: Vec<Placement>,
    /// One for each moving body, then one for all fixed solids, then one for all sheets.
    pub(super) solids: Vec<Solid>,
    pub(super) seals: Seals,
    pub(super) time: f64,
    pub(super) forces: Vec<Vector3>,
    pub(super) work: f64,
    /// The sealed pockets that free bodies bounded in the last step.
    pub(super) springs: Vec<Spring>,
    /// By first axis. If nothing moves, each is made once and kept.
    pub(super) plans: [Option<Plan>; 2],
    pub(super) planned: Axis,
    pub(super) coverage: OnceLock<Option<Arc<Coverage>>>,
}

impl Bodies {
    pub fn new(bodies: &[Body], surroundings: Surroundings) -> Result<Self, String> {
        let Surroundings { grid, sides, gravity, sections, method } = surroundings;
        let mesh = Mesh::new(grid, sides, sections, method);
        let (mut placements, mut solids, mut fixed) = (Vec::new(), Vec::new(), Vec::new());
        for (number, body) in bodies.iter().enumerate() {
            if let Some(line) = body.sheet() {
                let centroid = sealing::line_centroid(&mesh, line);
                placements.push(Placement::Fixed(centroid, body.outlines.clone()));
                continue;
            }
            let solid = Solid::of(number, body, &mesh, gravity)
                .map_err(|problem| format!("body {:?} {problem}", body.name))?;
            if solid.is_fixed() {
                placements.push(Placement::Fixed(solid.origin, body.outlines.clone()));
                fixed.extend(body.outlines.iter().map(|outline| (number, outline)));
            } else {
                placements.push(Placement::Moving(solids.len()));
                solids.push(solid);
            }
        }
        if !fixed.is_empty() {
            solids.push(Solid::fixed(Polygons::new(&mesh, fixed)));
        }
        let placed = Self {
            seals: sealing::seal(&mesh, bodies, &mut solids),
            mesh,
            names: bodies.iter().map(|body| body.name.clone()).collect(),
            placements,
            solids,
            time: 0.0,
            forces: vec![[0.0; 3]; bodies.len()],
            work: 0.0,
            springs: Vec::new(),
            plans: [None, None],
            planned: Axis::X,
            coverage: OnceLock::new(),
        };
        placed.lists(&placed.at_rest(), Axis::X, 0.0, 1.0)?;
        if placed.coverage().is_some_and(|coverage| !coverage.has_gas()) {
            return Err("the bodies cover the whole domain and leave no gas".into());
        }
        sealing::check_sheets(&placed.mesh, bodies, &placed.seals)?;
        Ok(placed)
    }

    pub fn use_threads(&mut self, threads: &Threads) {
        self.mesh.threads = threads.clone();
    }

    /// False if all are fixed, so that the lists depend only on the first axis.
    pub fn moves(&self) -> bool {
        self.solids.first().is_some_and(|solid| !solid.is_fixed())
    }

    pub fn progress(&self) -> BodiesProgress {
        let moving = self.solids.iter().filter(|solid| !solid.is_fixed());
        let poses = moving.map(|solid| solid.pose.clone()).collect();
        BodiesProgress {
            time: self.time,
            poses,
            forces: self.forces.clone(),
            work: self.work,
            springs: self.springs.clone(),
        }
    }

    pub fn restore(&mut self, progress: BodiesProgress) -> Result<(), String> {
        let sizes = |progress: &BodiesProgress| {
            let points: Vec<usize> = progress.poses.iter().map(|pose| pose.points.len()).collect();
            (progress.forces.len(), points)
        };
        let mut walls = progress.springs.iter().flat_map(|spring| &spring.walls);
        let are_free = walls.all(|wall| self.solids.get(wall.0).and_then(Solid::free).is_some());
        if sizes(&progress) != sizes(&self.progress()) || !are_free {
            return Err("the saved bodies are not those of this case".into());
        }
        for (solid, pose) in self.solids.iter_mut().zip(progress.poses) {
            solid.pose = pose;
        }
        (self.work, self.springs) = (progress.work, progress.springs);
        (self.time, self.forces, self.coverage) = (progress.time, progress.forces, OnceLock::new());
        self.lists(&self.at_rest(), Axis::X, self.time, 1.0).map(drop)
    }

    /// The index of a body's solid, if the body is free.
    pub(super) fn free_solid(&self, body: usize) -> Option<usize> {
        match *self.placements.get(body)? {
            Placement::Moving(solid) => self.solids[solid].free().map(|_| solid),
            Placement::Fixed(..) => None,
        }
    }

    pub(super) fn at_rest(&self) -> Vec<StepMotion> {
        vec![StepMotion::default(); self.solids.len()]
    }

    pub(super) fn configuration<'a>(
        &'a self,
        motions: &'a [StepMotion],
        time: f64,
    ) -> Configuration<'a> {
        Configuration { mesh: &self.mesh, solids: &self.solids, names: &self.names, motions, time }
    }

    /// None only if the solids overlap, which the step that led here would have reported.
    pub fn coverage(&self) -> Option<&Arc<Coverage>> {
        let measure = || Coverage::new(&self.mesh, &self.facets(&self.at_rest(), Axis::X)).ok();
        self.coverage.get_or_init(|| measure().map(Arc::new)).as_ref()
    }

    pub(super) fn facets(&self, motions: &[StepMotion], first: Axis) -> Vec<Facet> {
        let mut clipper = Clipper::new(&self.mesh, first);
        let solids = self.solids.iter().zip(motions);
        for (solid, step) in solids.filter(|(solid, _)| !solid.pose.removed && !solid.is_sheets) {
            clipper.add(
                &solid.polygons.edges,
                |point| solid.trajectory(step, point),
                solid.is_fixed(),
            );
        }
        clipper.facets
    }

    /// The lists for motions that take `dt` and end at `time`.
    pub(super) fn lists(
        &self,
        motions: &[StepMotion],
        first: Axis,
        time: f64,
        dt: f64,
    ) -> Result<(Vec<Facet>, StepCuts), String> {
        let configuration = self.configuration(motions, time);
        configuration.check_crossings()?;
        let mut facets = self.facets(motions, first);
        facets.extend(self.seals.stair_facets());
        let cuts = cut(&self.mesh, &facets, &self.seals, first, dt)
            .map_err(|error| configuration.explain(error))?;
        Ok((facets, cuts))
    }
}
