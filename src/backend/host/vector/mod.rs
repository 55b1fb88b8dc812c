//! The Godunov-type schemes of the Euler equations, in the widest vectors that the processor has.

/// Runs a stage with the kernel's instruction set, as a function of its own.
macro_rules! vectorized {
    ($kernel:expr, $call:expr) => {
        $kernel.simd.vectorize(
            #[inline(always)]
            || {
                // The compiler aligns the stack only for a variable that asks. Otherwise the vectors
                // that it spills would straddle cache lines, and now and then pages.
                std::hint::black_box(&mut super::CacheLine(0));
                $call
            },
        )
    };
}

/// As `vectorized!`, for a stage that is compiled apart for a `PERFECT` gas.
macro_rules! by_gas {
    ($kernel:expr, $stage:ident $arguments:tt) => {
        match $kernel.perfect {
            true => vectorized!($kernel, $kernel.$stage::<T, true> $arguments),
            false => vectorized!($kernel, $kernel.$stage::<T, false> $arguments),
        }
    };
}

/// As `vectorized!`, for a stage that is compiled three times: for a real gas, for a `PERFECT` one,
/// and for the `PLAIN` case of [`Kernel::plain`]. All other choices are made as it runs.
macro_rules! specialized {
    ($kernel:expr, $stage:ident $arguments:tt) => {
        match ($kernel.perfect, $kernel.plain) {
            (true, true) => vectorized!($kernel, $kernel.$stage::<T, true, true> $arguments),
            (true, false) => vectorized!($kernel, $kernel.$stage::<T, true, false> $arguments),
            (false, _) => vectorized!($kernel, $kernel.$stage::<T, false, false> $arguments),
        }
    };
}

mod areas;
mod arrays;
mod chunk;
mod damping;
mod exact;
mod faces;
mod finish;
mod gravity;
mod grp;
mod hllc;
mod limiter;
mod listed;
mod marks;
mod order;
mod positivity;
mod real;
mod row;
mod scalars;
mod scratch;
mod sides;
mod signals;
mod stages;
mod strong;
mod variables;
mod weak;

use std::any::Any;

use fearless_simd::{Level, Simd, dispatch};

pub(super) use self::arrays::Scratch;
use self::chunk::Sweeper;
use self::strong::StrongSolver;
use super::slab::Slab;
use super::{Job, SweepOutput};
use crate::backend::Problem;
use crate::error::{Error, Result};
use crate::grid::Axis;
use crate::physics::euler::tuning::{DENSITY_FLOOR, ENERGY_FLOOR};
use crate::physics::euler::{EulerScheme, Method, Settings};
use crate::physics::{Limiter, Sweep};
use crate::scheme::{Boundaries, Rule};
use crate::simd::Real;
use crate::simd::instruction_sets;

/// The environment variable that asks for a narrower instruction set than the best.
const CHOICE: &str = "MACHSTEM_SIMD";

/// See `vectorized!`.
#[repr(align(64))]
struct CacheLine(#[expect(dead_code)] u8);

/// What is the same for all the chunks of a sweep. The stages take it by value and read only its
/// own numbers, which lets the compiler keep them out of the loops.
#[derive(Clone, Copy)]
struct Kernel<'a, S> {
    simd: S,
    /// Whether the gas is perfect. If not, `gamma` is unused: each cell has its own.
    perfect: bool,
    gamma: f64,
    /// Whether the gas is perfect, the slopes are the default ones, and the sweep has no sources.
    plain: bool,
    /// The scheme's, but with no limiter for a method of first order.
    settings: Settings,
    strong_solver: Option<StrongSolver>,
    /// The direction along which the area changes, and whether it is that of the sweep.
    widening: Option<Axis>,
    areas: bool,
    mixed: bool,
    /// Whether a material of the mixture has a cold curve.
    curved: bool,
    condensed: bool,
    /// How many scalars there are, and the number in a record of the first.
    scalars: usize,
    scalars_at: usize,
    /// Gravity along the sweep, and √(|g| h) in x and in y.
    gravity: f64,
    gravity_speeds: [f64; 2],
    lambda: f64,
    least_density: f64,
    least_energy: f64,
    epsilon: f64,
    scheme: &'a EulerScheme,
    sweep: &'a Sweep,
    job: &'a Job<'a>,
}

impl<'a, S> Kernel<'a, S> {
    fn new(simd: S, scheme: &'a EulerScheme, job: &'a Job) -> Self {
        let (euler, sweep) = (&scheme.euler, &job.sweeps[job.pass.axis as usize]);
        let (gamma, scale) = (euler.eos.perfect(), euler.unpack(sweep.scale).0);
        let (mut settings, default) = (scheme.settings, Settings::default());
        if settings.method == Method::Godunov {
            settings.limiter = Limiter::Flat;
        }
        let widening = areas::widening_axis(job.problem);
        let (areas, gravity) = (widening == Some(job.pass.axis), euler.gravity[sweep.axis]);
        let usual_slopes = settings.limiter == default.limiter
            && settings.characteristic == default.characteristic;
        Self {
            simd,
            perfect: gamma.is_some(),
            gamma: gamma.unwrap_or(f64::NAN),
            plain: gamma.is_some() && usual_slopes && !areas && gravity == 0.0,
            settings,
            strong_solver: StrongSolver::of(scheme),
            widening,
            areas,
            mixed: euler.eos.is_mixture(),
            curved: euler.eos.curved_parts() != [false; 2],
            condensed: euler.eos.is_condensed(),
            scalars: euler.carried.count(),
            scalars_at: euler.scalars_at(),
            gravity,
            gravity_speeds: [0, 1]
                .map(|axis| (euler.gravity[axis].abs() * job.sweeps[axis].h).sqrt()),
            lambda: sweep.lambda,
            least_density: DENSITY_FLOOR * scale.mass,
            least_energy: ENERGY_FLOOR * scale.energy,
            epsilon: sweep.epsilon,
            scheme,
            sweep,
            job,
        }
    }
}

/// The best instruction set, or the one that the environment names.
pub(crate) fn instruction_set() -> Result<(&'static str, Level)> {
    let plain = |name: &str| name.replace(['-', '.'], "").to_lowercase();
    let (sets, wanted) = (instruction_sets(), std::env::var(CHOICE).unwrap_or_default());
    sets.iter().copied().find(|set| wanted.is_empty() || plain(set.0) == plain(&wanted)).ok_or_else(
        || {
            let names: Vec<_> = sets.iter().map(|set| set.0).collect();
            Error::Input(format!(
                "{CHOICE} is {wanted:?}, but this processor offers {}",
                names.join(", ")
            ))
        },
    )
}

/// The scheme, if the vector kernels can sweep `problem` along `axis`.
fn covered<'a>(
    problem: &'a Problem,
    boundaries: &Boundaries,
    axis: Axis,
) -> Option<&'a EulerScheme> {
    let scheme: &EulerScheme = (&*problem.scheme as &dyn Any).downcast_ref()?;
    // A row of ghost rings has one shape only if its side is all wall, or has no wall.
    let alike = |faces: &Vec<(Rule, u32)>| {
        faces.iter().all(|face| (face.0 == Rule::Wall) == (faces[0].0 == Rule::Wall))
    };
    let rings = !problem.is_radial(axis) || boundaries.faces[1].iter().all(alike);
    // With a threshold few faces are strong, and scalar code will do for those.
    let solvable = scheme.settings.threshold > 0.0 || StrongSolver::of(scheme).is_some();
    let usual_slopes = !scheme.settings.evolved && !scheme.reconstructs_exponent();
    // Where a face is at rest the flux of `grp-acoustic` can turn on round-off, so that only the
    // reference's own arithmetic agrees with the reference.
    let continuous = scheme.settings.method != Method::GrpAcoustic;
    (rings && solvable && usual_slopes && continuous).then_some(scheme)
}

/// Whether the vector kernels make every sweep of `problem`.
pub(crate) fn runs_in_vectors(problem: &Problem, boundaries: &Boundaries) -> bool {
    problem.grid.axes().iter().all(|&axis| covered(problem, boundaries, axis).is_some())
}

impl<T: Real> Slab<T> {
    /// Sweeps the slab, or returns false if the scheme is not one that the kernels cover.
    pub(super) fn sweep_vectors(
        &mut self,
        (level, scratch): (Level, &mut Scratch<T>),
        job: &Job,
        output: &mut SweepOutput,
    ) -> bool {
        let Some(scheme) = covered(job.problem, job.boundaries, job.pass.axis) else {
            return false;
        };
        dispatch!(level, simd => self.sweep_with(&Kernel::new(simd, scheme, job), scratch, output));
        true
    }

    #[inline(never)]
    fn sweep_with<S: Simd>(
        &mut self,
        kernel: &Kernel<S>,
        scratch: &mut Scratch<T>,
        output: &mut SweepOutput,
    ) {
        let mut sweeper = Sweeper::new(kernel, self, output);
        match kernel.job.pass.axis {
            Axis::X => sweeper.sweep_x(scratch),
            Axis::Y => sweeper.sweep_y(scratch),
        }
        let (fastest, grid) = (sweeper.fastest, &kernel.job.problem.grid);
        for &axis in grid.axes() {
            output.reduction.raise([
                (fastest[axis as usize] / grid.spacing()[axis as usize]) as f32,
                0.0,
                0.0,
                0.0,
            ]);
        }
    }
}
