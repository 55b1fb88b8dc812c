//! The short arrays that pass between the stages of the vector sweep.

use std::ops::{Index, IndexMut};

use fearless_simd::Simd;

use super::lanes::Lanes;
use crate::backend::host::slab::Real;

/// The cells that go through the stages together, few enough for the arrays to stay in the caches, and
/// enough to pay for the calls between stages.
pub(super) const CHUNK: usize = 512;

/// With room for the neighbours of a chunk and for a whole last vector.
const CAPACITY: usize = CHUNK + 48;

/// `N` variables at each place of a chunk.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Arrays<T, const N: usize>([[T; CAPACITY]; N]);

/// The conserved state, which begins with the density, and then the variables named below.
pub(super) type Cells<T> = Arrays<T, 20>;
pub(super) type CellView<'a, T> = View<'a, T, 20>;
pub(super) const RHO: usize = 0;
pub(super) const U: usize = 4;
pub(super) const V: usize = 5;
pub(super) const P: usize = 6;
pub(super) const SOUND: usize = 7;
/// 1/c and 1/ρ.
pub(super) const SLOWNESS: usize = 8;
pub(super) const VOLUME: usize = 9;
/// For a real gas: its fit, and 1/(γ − 1).
pub(super) const GAMMA: usize = 10;
pub(super) const P_INF: usize = 11;
pub(super) const BASE: usize = 12;
pub(super) const HEAT: usize = 13;
/// Its cold line, at no density and as a slope, and the energy that the guard keeps above that.
pub(super) const COLD: usize = 14;
pub(super) const COLD_SLOPE: usize = 15;
pub(super) const RESERVE: usize = 16;
/// The mass of a tracer or of a mixture's second material, and its shares of the mass and volume.
pub(super) const SECOND_MASS: usize = 17;
pub(super) const MASS_SHARE: usize = 18;
pub(super) const FRACTION: usize = 19;

/// Half the slope of (ρ, u, v, p), their values at mid-step, and the weight of odd-even damping.
pub(super) type Profiles<T> = Arrays<T, 24>;
pub(super) type ProfileView<'a, T> = View<'a, T, 24>;
pub(super) const HALF_SLOPE: usize = 0;
pub(super) const MIDDLE: usize = 4;
pub(super) const DAMPING: usize = 8;
/// The speed that gravity gives in half a step.
pub(super) const KICK: usize = 9;
/// For a mixture: half the slopes of the second material's mass and of its share of the volume.
pub(super) const CARRIED_SLOPES: usize = 10;
/// What the flow brings to a face: the two shares, and then γ, p∞, the base energy and 1/(γ − 1).
pub(super) const UPPER_ARRIVAL: usize = 12;
pub(super) const LOWER_ARRIVAL: usize = 18;

/// Times dt/h.
pub(super) type Fluxes<T> = Arrays<T, 7>;
pub(super) type FluxView<'a, T> = View<'a, T, 7>;
/// The mass of a tracer or second material, that material's volume, and all volume.
pub(super) const SECOND_FLUX: usize = 4;
pub(super) const FRACTION_FLUX: usize = 5;
pub(super) const SWEPT: usize = 6;

/// One thread's arrays, kept from sweep to sweep: enough for the rows in flight in a sweep in y.
pub(in crate::backend::host) struct Scratch<T> {
    /// The last is for the new states at the end of a step.
    pub(super) cells: Vec<Cells<T>>,
    pub(super) profiles: Vec<Profiles<T>>,
    pub(super) fluxes: Vec<Fluxes<T>>,
}

impl<T: Real> Scratch<T> {
    pub fn new() -> Self {
        Self {
            cells: vec![Cells::new(); 4],
            profiles: vec![Profiles::new(); 2],
            fluxes: vec![Fluxes::new(); 2],
        }
    }
}

/// Arrays as seen from some places further on. In x a cell's neighbours are the same arrays
/// shifted; in y they are the arrays of other rows.
#[derive(Clone, Copy)]
pub(super) struct View<'a, T, const N: usize>(&'a Arrays<T, N>, usize);

/// One row of a slab from some column on, with momentum along the sweep as variable 1.
pub(super) struct Row<'a, T> {
    pub numbers: &'a mut [T],
    pub starts: [usize; 4],
    /// The numbers from one variable to the next, and from this row to the next.
    pub pitch: usize,
    pub stride: usize,
}

impl<T: Real, const N: usize> Arrays<T, N> {
    pub fn new() -> Self {
        Self([[T::rounded(0.0); CAPACITY]; N])
    }

    pub fn from(&self, shift: usize) -> View<'_, T, N> {
        View(self, shift)
    }

    #[inline(always)]
    pub fn store_four<S: Simd>(&mut self, first: usize, place: usize, values: [Lanes<S, T>; 4]) {
        values[0].store(&mut self[first], place);
        values[1].store(&mut self[first + 1], place);
        values[2].store(&mut self[first + 2], place);
        values[3].store(&mut self[first + 3], place);
    }
}

impl<T, const N: usize> Index<usize> for Arrays<T, N> {
    type Output = [T; CAPACITY];
    #[inline(always)]
    fn index(&self, variable: usize) -> &[T; CAPACITY] {
        &self.0[variable]
    }
}

impl<T, const N: usize> IndexMut<usize> for Arrays<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, variable: usize) -> &mut [T; CAPACITY] {
        &mut self.0[variable]
    }
}

impl<'a, T: Real, const N: usize> View<'a, T, N> {
    #[inline(always)]
    pub fn slice(self, variable: usize, places: std::ops::Range<usize>) -> &'a [T] {
        &self.0[variable][self.1..][places]
    }

    #[inline(always)]
    pub fn one(self, variable: usize, place: usize) -> T {
        self.0[variable][place + self.1]
    }

    #[inline(always)]
    pub fn load<S: Simd>(self, simd: S, variable: usize, place: usize) -> Lanes<S, T> {
        Lanes::load(simd, &self.0[variable], place + self.1)
    }

    #[inline(always)]
    pub fn load_four<S: Simd>(self, simd: S, first: usize, place: usize) -> [Lanes<S, T>; 4] {
        self.load_each(simd, [first, first + 1, first + 2, first + 3], place)
    }

    #[inline(always)]
    pub fn load_each<S: Simd>(
        self,
        simd: S,
        [a, b, c, d]: [usize; 4],
        place: usize,
    ) -> [Lanes<S, T>; 4] {
        [
            self.load(simd, a, place),
            self.load(simd, b, place),
            self.load(simd, c, place),
            self.load(simd, d, place),
        ]
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn prefetch(sse2: Sse2, address: *const i8) {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address);
    }
);

impl<T: Real> Row<'_, T> {
    /// Asks for the next row's cells at `place`. A chunk is too short for the processor to see the
    /// pattern by itself.
    #[inline(always)]
    pub fn anticipate<S: Simd>(&self, simd: S, place: usize) {
        #[cfg(target_arch = "x86_64")]
        if let Some(sse2) = simd.level().as_sse2() {
            for start in self.starts {
                prefetch(
                    sse2,
                    self.numbers.as_ptr().wrapping_add(self.stride + start + place).cast(),
                );
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = (simd, place, self.stride);
    }

    /// One of the numbers that follow the energy.
    #[inline(always)]
    pub fn load_extra<S: Simd>(&self, simd: S, extra: usize, place: usize) -> Lanes<S, T> {
        Lanes::load(simd, self.numbers, (4 + extra) * self.pitch + place)
    }

    #[inline(always)]
    pub fn store_extra<S: Simd>(&mut self, extra: usize, place: usize, values: Lanes<S, T>) {
        values.store(self.numbers, (4 + extra) * self.pitch + place);
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, place: usize) -> [Lanes<S, T>; 4] {
        let [a, b, c, d] = self.starts;
        [
            Lanes::load(simd, self.numbers, a + place),
            Lanes::load(simd, self.numbers, b + place),
            Lanes::load(simd, self.numbers, c + place),
            Lanes::load(simd, self.numbers, d + place),
        ]
    }
}
