//! The default scheme of the Euler equations, in the widest vectors that the processor has.

/// Runs a stage with the kernel's instruction set, as a function of its own.
macro_rules! vectorized {
    ($kernel:expr, $call:expr) => {
        $kernel.simd.vectorize(
            #[inline(always)]
            || $call,
        )
    };
}

/// As `vectorized!`, for a stage that is compiled apart for a perfect gas, with and without gravity.
macro_rules! specialized {
    ($kernel:expr, $stage:ident $arguments:tt) => {
        match ($kernel.perfect, $kernel.gravity != 0.0) {
            (true, false) => vectorized!($kernel, $kernel.$stage::<T, true, false> $arguments),
            (true, true) => vectorized!($kernel, $kernel.$stage::<T, true, true> $arguments),
            (false, _) => vectorized!($kernel, $kernel.$stage::<T, false, true> $arguments),
        }
    };
}

mod arrays;
mod chunk;
mod faces;
mod finish;
mod gravity;
mod marks;
mod order;
mod real;
mod row;
mod scalars;
mod scratch;
mod signals;
mod stages;
mod variables;

use std::any::Any;

use fearless_simd::{Level, Simd, dispatch};

pub(super) use self::arrays::Scratch;
use self::chunk::Sweeper;
use super::slab::Slab;
use super::{Job, SweepOutput};
use crate::backend::Problem;
use crate::error::{Error, Result};
use crate::grid::Axis;
use crate::physics::Sweep;
use crate::physics::euler::tuning::{DENSITY_FLOOR, ENERGY_FLOOR};
use crate::physics::euler::{EulerScheme, Settings};
use crate::scheme::{Boundaries, Rule};
use crate::simd::Real;
use crate::simd::instruction_sets;

/// The environment variable that asks for a narrower instruction set than the best.
const CHOICE: &str = "MACHSTEM_SIMD";

/// What is the same for all the chunks of a sweep. The stages take it by value and read only its
/// own numbers, which lets the compiler keep them out of the loops.
#[derive(Clone, Copy)]
struct Kernel<'a, S> {
    simd: S,
    /// Whether the gas is perfect. If not, `gamma` is unused: each cell has its own.
    perfect: bool,
    gamma: f64,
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
    threshold: f64,
    least_density: f64,
    least_energy: f64,
    epsilon: f64,
    scheme: &'a EulerScheme,
    sweep: &'a Sweep,
    job: &'a Job<'a>,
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
    (scheme.settings == Settings::default() && rings && !problem.layout.fixed).then_some(scheme)
}

/// Whether the vector kernels make every sweep of `problem`.
pub(crate) fn runs_in_vectors(problem: &Problem, boundaries: &Boundaries) -> bool {
    problem.grid.axes().iter().all(|&axis| covered(problem, boundaries, axis).is_some())
}

/// Adds to `indices` those of the lanes in `bits`, of a vector at `first`, that lie before `end`.
#[cold]
fn list_lanes(mut bits: u64, first: usize, end: usize, indices: &mut Vec<usize>) {
    while bits != 0 {
        indices.extend(Some(first + bits.trailing_zeros() as usize).filter(|&index| index < end));
        bits &= bits - 1;
    }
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
        let sweep = &job.sweeps[job.pass.axis as usize];
        let (gamma, gravity) = (scheme.euler.eos.perfect(), scheme.euler.gravity);
        let (perfect, gamma) = (gamma.is_some(), gamma.unwrap_or(f64::NAN));
        let scale = scheme.euler.unpack(sweep.scale).0;
        dispatch!(level, simd => {
                    let kernel = Kernel {
                        simd,
                        perfect,
                        gamma,
                        mixed: scheme.euler.eos.is_mixture(),
                        curved: scheme.euler.eos.curved_parts() != [false; 2],
        condensed: scheme.euler.eos.is_condensed(),
                        scalars: scheme.euler.carried.count(),
                        scalars_at: scheme.euler.scalars_at(),
                        gravity: gravity[sweep.axis],
                        gravity_speeds: [0, 1].map(|axis| (gravity[axis].abs() * job.sweeps[axis].h).sqrt()),
                        lambda: sweep.lambda,
                        threshold: scheme.settings.threshold,
                        least_density: DENSITY_FLOOR * scale.mass,
                        least_energy: ENERGY_FLOOR * scale.energy,
                        epsilon: sweep.epsilon,
                        scheme,
                        sweep,
                        job,
                    };
                    self.sweep_with(&kernel, scratch, output);
                });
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
