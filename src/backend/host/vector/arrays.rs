//! What each scratch array holds. An array has one meaning in all stages.

use super::scratch::{Arrays, View};
use super::variables::{Flows, Gases, Primitives};
use crate::physics::euler::Scalars;
use crate::simd::Real;

/// Numbers consecutive arrays from `$first`, each name taking so many, and names their end.
macro_rules! arrays {
    ($end:ident, $first:expr;) => {
        const $end: usize = $first;
    };
    ($end:ident, $first:expr; $(#[$doc:meta])* $name:ident: $count:expr, $($rest:tt)*) => {
        $(#[$doc])*
        pub(super) const $name: usize = $first;
        arrays!($end, $name + $count; $($rest)*);
    };
}

/// What stage 1 leaves for each cell.
pub(super) type Cells<T> = Arrays<T, CELL_ARRAYS>;
pub(super) type CellView<'a, T> = View<'a, T, CELL_ARRAYS>;

pub(super) const FLOW: Flows<usize> = Flows { mass: 0, momentum: 1, transverse: 2, energy: 3 };
pub(super) const W: Primitives<usize> = Primitives { rho: FLOW.mass, u: 4, v: 5, p: 6 };
/// Unless the gas is perfect.
pub(super) const GAS: Gases<usize> = gas_at(7);

arrays! { CELL_ARRAYS, GAS.heat + 1;
    SOUND: 1,
    /// 1/c.
    SLOWNESS: 1,
    /// 1/ρ.
    VOLUME: 1,
    /// Under gravity: the hydrostatic change of pressure across the cell.
    WEIGHT: 1,
    /// For a real gas, down to `RESERVE`: the internal energy per volume.
    INTERNAL: 1,
    /// How far the internal energy must stay above the least that the law has.
    MARGIN: 1,
    GRUENEISEN: 1,
    /// The cold line at no density, and its slope by density.
    COLD: 1,
    COLD_SLOPE: 1,
    /// The energy that the positivity limiter keeps above that line.
    RESERVE: 1,
    /// The areas of the cell's faces over its mean area, if they change along the sweep.
    LOWER_AREA: 1,
    UPPER_AREA: 1,
    /// The scalars as they are stored.
    AMOUNTS: Scalars::LEN,
    /// The scalars per mass.
    SCALARS: Scalars::LEN,
}

/// What stage 2 leaves for each cell.
pub(super) type Reconstructions<T> = Arrays<T, RECONSTRUCTION_ARRAYS>;
pub(super) type ReconstructionView<'a, T> = View<'a, T, RECONSTRUCTION_ARRAYS>;

pub(super) const HALF_SLOPE: Primitives<usize> = primitives_at(0);
/// The cell's values at mid-step.
pub(super) const MIDDLE: Primitives<usize> = primitives_at(4);
/// For a mixture, the gas that arrives at the upper and at the lower face.
pub(super) const UPPER_GAS: Gases<usize> = gas_at(8);
pub(super) const LOWER_GAS: Gases<usize> = gas_at(12);

arrays! { RECONSTRUCTION_ARRAYS, LOWER_GAS.heat + 1;
    /// The weight of odd-even damping, times dt/h.
    DAMPING: 1,
    /// The change of velocity by gravity in half a step.
    GRAVITY_DU: 1,
    /// Half the slopes of a mixture's two scalars.
    HALF_MIXTURE_SLOPES: 2,
    /// The scalars per mass that arrive at the upper face.
    UPPER_SCALARS: Scalars::LEN,
    /// The same at the lower face.
    LOWER_SCALARS: Scalars::LEN,
}

/// What stage 3 leaves for each face, times dt/h. They begin with the fluxes of [`FLOW`].
pub(super) type Fluxes<T> = Arrays<T, FLUX_ARRAYS>;
pub(super) type FluxView<'a, T> = View<'a, T, FLUX_ARRAYS>;

arrays! { FLUX_ARRAYS, FLOW.energy + 1;
    /// On strong faces, the weight of the nonlinear solver.
    STRONG_WEIGHT: 1,
    SCALAR_FLUXES: Scalars::LEN,
    /// For a mixture, the speed of the contact.
    VOLUME_FLUX: 1,
}

/// The strong faces of a chunk, packed side by side for the exact solver.
pub(super) type Batch<T> = Arrays<T, BATCH_ARRAYS>;

/// Left, then right.
pub(super) const BATCH_STATES: [Primitives<usize>; 2] = [primitives_at(0), primitives_at(4)];
pub(super) const BATCH_SLOPES: [Primitives<usize>; 2] = [primitives_at(8), primitives_at(12)];
/// The solution at mid-step.
pub(super) const BATCH_MIDDLE: Primitives<usize> = primitives_at(16);

arrays! { BATCH_ARRAYS, BATCH_MIDDLE.p + 1;
    BATCH_AREA_CHANGE: 1,
}

const fn primitives_at(first: usize) -> Primitives<usize> {
    Primitives { rho: first, u: first + 1, v: first + 2, p: first + 3 }
}

const fn gas_at(first: usize) -> Gases<usize> {
    Gases { gamma: first, p_inf: first + 1, base: first + 2, heat: first + 3 }
}

/// One thread's arrays, kept from sweep to sweep: enough for the rows in flight in a sweep in y.
pub(in crate::backend::host) struct Scratch<T> {
    /// The last is for the new states at the end of a step.
    pub(super) cells: Vec<Cells<T>>,
    pub(super) reconstructions: Vec<Reconstructions<T>>,
    pub(super) fluxes: Vec<Fluxes<T>>,
    pub(super) batch: Box<Batch<T>>,
}

impl<T: Real> Scratch<T> {
    pub fn new() -> Self {
        Self {
            cells: vec![Cells::new(); 4],
            reconstructions: vec![Reconstructions::new(); 2],
            fluxes: vec![Fluxes::new(); 2],
            batch: Box::new(Batch::new()),
        }
    }
}
