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

mod carried;
mod chunk;
mod exponential;
mod faces;
mod finish;
mod gravity;
mod lanes;
mod laws;
mod marks;
mod order;
mod real;
mod real_faces;
mod scratch;
mod stages;

use std::any::Any;

use fearless_simd::{Level, Simd, dispatch};

use self::chunk::Sweeper;
pub(super) use self::scratch::Scratch;
use super::slab::{Real, Slab};
use super::{Findings, Job};
use crate::backend::Problem;
use crate::error::{Error, Result};
use crate::grid::Axis;
use crate::physics::Sweep;
use crate::physics::euler::{EulerScheme, Settings};
use crate::scheme::{Edges, Rule};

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
    tracer: bool,
    /// Gravity along the sweep, and the speed of a fall through half a cell in x and in y.
    pull: f64,
    falling: [f64; 2],
    lambda: f64,
    threshold: f64,
    least_density: f64,
    least_energy: f64,
    epsilon: f64,
    scheme: &'a EulerScheme,
    sweep: &'a Sweep,
    job: &'a Job<'a>,
}

/// The instruction sets that this machine can run, the best first.
pub(crate) fn instruction_sets() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let known = [
        ("AVX-512", best.as_avx512().map(Level::Avx512)),
        ("AVX2", best.as_avx2().map(Level::Avx2)),
        ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("SSE2", Some(Level::baseline())),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let known =
        [(if cfg!(target_arch = "aarch64") { "NEON" } else { "portable vectors" }, Some(best))];
    known.into_iter().filter_map(|(name, level)| Some((name, level?))).collect()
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
fn covered<'a>(problem: &'a Problem, edges: &Edges, axis: Axis) -> Option<&'a EulerScheme> {
    let scheme: &EulerScheme = (&*problem.scheme as &dyn Any).downcast_ref()?;
    // A row of ghost rings has one shape only if its side is all wall, or has no wall.
    let alike = |faces: &Vec<(Rule, u32)>| {
        faces.iter().all(|face| (face.0 == Rule::Wall) == (faces[0].0 == Rule::Wall))
    };
    let rings = !problem.is_radial(axis) || edges.faces[1].iter().all(alike);
    (scheme.settings == Settings::default() && rings && !problem.layout.fixed).then_some(scheme)
}

/// Whether the vector kernels make every sweep of `problem`.
pub(crate) fn runs_in_vectors(problem: &Problem, edges: &Edges) -> bool {
    problem.grid.axes().iter().all(|&axis| covered(problem, edges, axis).is_some())
}

/// Adds to `places` those of the lanes in `bits`, of a vector at `first`, that lie before `end`.
#[cold]
fn list_lanes(mut bits: u64, first: usize, end: usize, places: &mut Vec<usize>) {
    while bits != 0 {
        places.extend(Some(first + bits.trailing_zeros() as usize).filter(|&place| place < end));
        bits &= bits - 1;
    }
}

impl<T: Real> Slab<T> {
    /// Sweeps the slab, or returns false if the scheme is not one that the kernels cover.
    pub(super) fn sweep_vectors(
        &mut self,
        (level, scratch): (Level, &mut Scratch<T>),
        job: &Job,
        findings: &mut Findings,
    ) -> bool {
        let Some(scheme) = covered(job.problem, job.edges, job.pass.axis) else {
            return false;
        };
        let sweep = &job.sweeps[job.pass.axis as usize];
        let (gamma, gravity) = (scheme.euler.eos.perfect(), scheme.euler.gravity);
        let (perfect, gamma) = (gamma.is_some(), gamma.unwrap_or(f64::NAN));
        dispatch!(level, simd => {
            let kernel = Kernel {
                simd,
                perfect,
                gamma,
                mixed: scheme.euler.eos.is_mixture(),
                tracer: scheme.euler.tracer,
                pull: gravity[sweep.axis],
                falling: [0, 1].map(|axis| (gravity[axis].abs() * job.sweeps[axis].h).sqrt()),
                lambda: sweep.lambda,
                threshold: scheme.settings.threshold,
                least_density: 1e-15 * sweep.scale[0],
                least_energy: 1e-22 * sweep.scale[3],
                epsilon: sweep.epsilon,
                scheme,
                sweep,
                job,
            };
            self.sweep_with(&kernel, scratch, findings);
        });
        true
    }

    #[inline(never)]
    fn sweep_with<S: Simd>(
        &mut self,
        kernel: &Kernel<S>,
        scratch: &mut Scratch<T>,
        findings: &mut Findings,
    ) {
        let mut sweeper = Sweeper::new(kernel, self, findings);
        match kernel.job.pass.axis {
            Axis::X => sweeper.sweep_x(scratch),
            Axis::Y => sweeper.sweep_y(scratch),
        }
        let (fastest, grid) = (sweeper.fastest, &kernel.job.problem.grid);
        for &axis in grid.axes() {
            findings.survey.raise([
                (fastest[axis as usize] / grid.spacing()[axis as usize]) as f32,
                0.0,
                0.0,
                0.0,
            ]);
        }
    }
}
