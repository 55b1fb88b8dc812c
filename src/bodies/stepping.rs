//! The bodies of a run, from one step to the next.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::contact::{self, Contact, Touch};
use super::faults::Scene;
use super::free::{Matrix, Triple};
use super::impulses::Collision;
use super::loads::{Wrench, wrenches};
use super::solid::{Move, Pose, Solid};
use super::{Body, BodyRecord, Load, StepLimit, SurfacePoint, Surroundings, warnings};
use crate::geometry::plane::Point;
use crate::geometry::{Clipper, Coverage, Facet, Mesh, Outline, Shape, StepCuts, cut};
use crate::grid::Axis;

/// How often a step is shortened before the bodies count as jammed.
const HALVINGS: usize = 10;

/// All that changes about the bodies during a run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BodiesProgress {
    time: f64,
    /// Of the solids that move.
    poses: Vec<Pose>,
    forces: Vec<Triple>,
    work: f64,
}

/// A step that is chosen but not yet made.
struct Plan {
    time: f64,
    dt: f64,
    gas_dt: f64,
    moves: Vec<Move>,
    contacts: Vec<(Contact, Touch)>,
    facets: Vec<Facet>,
    cuts: Arc<StepCuts>,
}

impl StepLimit {
    /// A wall that starts suddenly drives a shock that the gas does not show yet.
    fn with_walls(&self, mesh: &Mesh, moves: &[Move]) -> f64 {
        let speeds = moves.iter().flat_map(|step| &step.tracks).flat_map(|track| track.velocity);
        let fastest = speeds.map(f64::abs).fold(0.0, f64::max);
        if fastest == 0.0 {
            return f64::INFINITY;
        }
        self.cfl * mesh.finest() / (self.sound_speed + self.shock_factor * fastest)
    }
}

/// Where to find a body.
enum Seat {
    /// Part of the united solid, with its own centroid in cells and its own outlines.
    Fixed(Point, Vec<Outline>),
    /// A place in the list of solids.
    Moving(usize),
}

/// The bodies of a run. Errors are messages for the user.
pub(crate) struct Bodies {
    mesh: Mesh,
    names: Vec<String>,
    seats: Vec<Seat>,
    /// One for each moving body, then one for all fixed bodies.
    solids: Vec<Solid>,
    time: f64,
    forces: Vec<Triple>,
    work: f64,
    /// By first axis. If nothing moves, each is made once and kept.
    plans: [Option<Plan>; 2],
    planned: Axis,
    coverage: OnceLock<Option<Coverage>>,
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

    /// What the user should know about these bodies on this grid.
    pub fn warnings(&self) -> Vec<String> {
        warnings::warnings(&self.mesh, &self.solids, &self.names)
    }

    /// False if all are fixed, so that the lists depend only on the first axis.
    pub fn moves(&self) -> bool {
        self.solids.first().is_some_and(|solid| !solid.is_fixed())
    }

    /// Chooses the step from `time` and builds its lists. The step is exactly
    /// `limit.gas.min(limit.remaining)` unless the bodies need a shorter one.
    pub fn plan(
        &mut self,
        time: f64,
        limit: StepLimit,
        first: Axis,
    ) -> Result<(f64, Arc<StepCuts>), String> {
        let first = if self.mesh.grid.dimensions == 1 { Axis::X } else { first };
        self.planned = first;
        if let Some(kept) = self.plans[first as usize].as_ref().filter(|_| !self.moves()) {
            return Ok((limit.gas.min(limit.remaining), kept.cuts.clone()));
        }
        let plan = self.choose_step(time, limit, first)?;
        let chosen = (plan.dt, plan.cuts.clone());
        self.plans[first as usize] = Some(plan);
        Ok(chosen)
    }

    /// Ends the planned step. `loads` has one entry per piece, the first sweep's and then the second's.
    pub fn finish(&mut self, loads: &[Load]) {
        let Some(plan) = self.plans[self.planned as usize].take() else { return };
        let centre_between_sweeps = |seat: &Seat| match *seat {
            Seat::Fixed(centre, _) => centre,
            Seat::Moving(solid) => {
                let (mut centre, k) =
                    (self.solids[solid].centre(&self.mesh), self.planned as usize);
                centre[k] += plan.moves[solid].rate[k] * plan.dt / self.mesh.spacing[k];
                centre
            }
        };
        let centres: Vec<Point> = self.seats.iter().map(centre_between_sweeps).collect();
        let felt = wrenches(&self.mesh, &plan.cuts, &plan.facets, &centres, loads);
        self.forces = felt.iter().map(|wrench| wrench.force).collect();
        if self.moves() {
            self.work += plan.dt * felt.iter().map(|wrench| wrench.power).sum::<f64>();
            self.advance(&plan, &felt);
        } else {
            self.plans[self.planned as usize] = Some(plan);
        }
    }

    /// The work that the gas has done on all walls so far, which is energy that it has lost.
    pub fn work(&self) -> f64 {
        self.work
    }

    pub fn records(&self) -> Vec<BodyRecord> {
        let record = |(seat, &[fx, fy, torque]): (&Seat, &Triple)| {
            let (centre, angle, [u, v, omega]) = match *seat {
                Seat::Fixed(centre, _) => (centre, 0.0, [0.0; 3]),
                Seat::Moving(solid) => {
                    let solid = &self.solids[solid];
                    (solid.centre(&self.mesh), solid.pose.shift[2], solid.velocity(self.time))
                }
            };
            let position = self.position(centre);
            BodyRecord { position, angle, velocity: [u, v], omega, force: [fx, fy], torque }
        };
        self.seats.iter().zip(&self.forces).map(record).collect()
    }

    /// Each body's present outlines; none once it has left.
    pub fn outlines(&self) -> Vec<Vec<Outline>> {
        let outlines = |seat: &Seat| match seat {
            Seat::Fixed(_, outlines) => outlines.clone(),
            &Seat::Moving(solid) => match &self.solids[solid] {
                Solid { pose: Pose { gone: true, .. }, .. } => Vec::new(),
                Solid { shape, pose, .. } => shape.outlines(&self.mesh, &pose.points),
            },
        };
        self.seats.iter().map(outlines).collect()
    }

    /// The gas fraction of the volume of each cell in these rows; exactly 0 where the cell is dry.
    pub fn wet(&self, rows: Range<usize>) -> Vec<f64> {
        match self.coverage() {
            Some(coverage) => coverage.rows(rows),
            None => vec![f64::NAN; rows.len() * self.mesh.grid.cells[0]],
        }
    }

    /// The middle of each stretch of wall that lies in one wet cell.
    pub fn surface(&self) -> Vec<SurfacePoint> {
        let point = |facet: &Facet| {
            let cell = facet.cell.map(|k| k as usize);
            let inside = (0..2).all(|k| cell[k] < self.mesh.grid.cells[k]);
            let (body, centre) = (facet.body as usize, facet.centre(Axis::X));
            (inside && self.coverage()?.is_wet(cell)).then(|| SurfacePoint {
                body,
                position: self.position(centre),
                normal: facet.normal,
                velocity: match self.seats[body] {
                    Seat::Fixed(..) => [0.0; 2],
                    Seat::Moving(solid) => {
                        self.solids[solid].wall_velocity(&self.mesh, centre, self.time)
                    }
                },
                cell,
            })
        };
        let mut points: Vec<_> =
            self.facets(&self.no_moves(), Axis::X).iter().filter_map(point).collect();
        points.sort_by_key(|point| point.body);
        points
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

    /// A point given in cells, as results show it: in 1-D, y is 0.
    fn position(&self, at: Point) -> Point {
        let [x, y] = self.mesh.physical(at);
        [x, if self.mesh.grid.dimensions == 1 { 0.0 } else { y }]
    }

    fn no_moves(&self) -> Vec<Move> {
        vec![Move::default(); self.solids.len()]
    }

    fn scene<'a>(&'a self, moves: &'a [Move], time: f64) -> Scene<'a> {
        Scene { mesh: &self.mesh, solids: &self.solids, names: &self.names, moves, time }
    }

    /// None only if the solids overlap, which the step that led here would have reported.
    fn coverage(&self) -> Option<&Coverage> {
        let measure = || Coverage::new(&self.mesh, &self.facets(&self.no_moves(), Axis::X)).ok();
        self.coverage.get_or_init(measure).as_ref()
    }

    fn facets(&self, moves: &[Move], first: Axis) -> Vec<Facet> {
        let mut clipper = Clipper::new(&self.mesh, first);
        for (solid, step) in self.solids.iter().zip(moves).filter(|(solid, _)| !solid.pose.gone) {
            clipper.add(&solid.shape.edges, |point| solid.track(step, point), solid.is_fixed());
        }
        clipper.facets
    }

    /// The lists for moves that take `dt` and end at `time`.
    fn lists(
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

    fn choose_step(&self, time: f64, limit: StepLimit, first: Axis) -> Result<Plan, String> {
        let contacts = contact::find(&self.mesh, &self.solids);
        let mut dt = limit.gas.min(limit.remaining);
        let (mut slack, mut halvings) = (1.0, 0);
        loop {
            let moves = self.trial(time, dt, limit.gas, &contacts);
            let scene = self.scene(&moves, time);
            scene.check_numbers()?;
            let allowed = limit.with_walls(&self.mesh, &moves);
            if dt > slack * allowed {
                // The walls' speeds depend a little on the step; the slack grows to end the search.
                (dt, slack) = (allowed, 1.1 * slack);
                continue;
            }
            let lists = scene
                .check_gaps(&contacts, first)
                .and_then(|()| self.lists(&moves, first, time + dt, dt));
            match lists {
                Ok((facets, cuts)) => {
                    let (gas_dt, cuts) = (limit.gas, Arc::new(cuts));
                    return Ok(Plan { time, dt, gas_dt, moves, contacts, facets, cuts });
                }
                // A shorter step can only help bodies that are free to give way.
                Err(fault) if contacts.is_empty() || halvings == HALVINGS => return Err(fault),
                Err(_) => (dt, halvings) = (0.5 * dt, halvings + 1),
            }
        }
    }

    /// What each solid would do in a step of `dt`.
    fn trial(&self, time: f64, dt: f64, gas_dt: f64, contacts: &[(Contact, Touch)]) -> Vec<Move> {
        let (mesh, solids) = (&self.mesh, &self.solids);
        let mut moves: Vec<Move> =
            solids.iter().map(|solid| solid.given_move(mesh, time, dt)).collect();
        let drift = |solid: &Solid| {
            let Pose { dynamics, rate, .. } = &solid.pose;
            solid.free().map(|free| free.drift(dynamics, *rate, dt, gas_dt)).unwrap_or_default()
        };
        let (mut velocities, mobilities): (Vec<Triple>, Vec<Matrix>) =
            solids.iter().map(drift).unzip();
        Collision { mesh, solids, moves: &moves, mobilities: &mobilities, dt }
            .keep_apart(contacts, &mut velocities);
        for ((solid, step), velocity) in solids.iter().zip(&mut moves).zip(velocities) {
            if solid.free().is_some() {
                *step = solid.rigid_move(mesh, velocity, dt);
            }
        }
        moves
    }

    /// Makes the planned moves, and gives free bodies the impulses of the gas and of their contacts.
    fn advance(&mut self, plan: &Plan, felt: &[Wrench]) {
        let mesh = &self.mesh;
        for (seat, felt) in self.seats.iter().zip(felt) {
            if let &Seat::Moving(solid) = seat {
                self.solids[solid].make(mesh, &plan.moves[solid], felt, [plan.dt, plan.gas_dt]);
            }
        }
        let inertial = |solid: &Solid| {
            let mobility = solid.free().map(|free| free.mobility(&Matrix::default(), 0.0));
            (solid.pose.dynamics.velocity, mobility.unwrap_or_default())
        };
        let (mut velocities, mobilities): (Vec<Triple>, Vec<Matrix>) =
            self.solids.iter().map(inertial).unzip();
        Collision {
            mesh,
            solids: &self.solids,
            moves: &plan.moves,
            mobilities: &mobilities,
            dt: plan.dt,
        }
        .rebound(&plan.contacts, &mut velocities);
        for (solid, velocity) in self.solids.iter_mut().zip(velocities) {
            solid.pose.dynamics.velocity = velocity;
        }
        (self.time, self.coverage) = (plan.time + plan.dt, OnceLock::new());
    }
}
