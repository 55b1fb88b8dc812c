//! Stage 1 for gases that are not perfect: each cell calls its law, and keeps the local stiffened
//! gas on which the later stages run. Twin: `physics/euler/cell.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{
    AMOUNTS, COLD, COLD_SLOPE, CellView, Cells, FLOW, GAS, GRUENEISEN, INTERNAL, MARGIN, RESERVE,
    SCALARS, SLOWNESS, SOUND, VOLUME, W,
};
use super::listed::list_lanes;
use super::row::Row;
use super::scratch::{View, vectors};
use super::variables::Primitives;
use crate::physics::eos::vector::{EosInput, EosOutput, VectorLaw};
use crate::physics::euler::tuning::{POSITIVITY_BOUND, ROUNDING_MARGIN};
use crate::physics::euler::{
    Cell, Conserved, EulerScheme, FRACTION, Primitive, SECOND_MASS, Scalars, Stiffened, Transverse,
};
use crate::physics::{Fixed, Flags};
use crate::simd::Real;

/// One cell's primitive variables, as the scalar scheme takes them.
#[inline(always)]
pub(super) fn one_primitive<T: Real, const N: usize>(
    arrays: Primitives<usize>,
    from: View<T, N>,
    index: usize,
) -> Primitive {
    let at = |array| from.one(array, index).into();
    let v = Transverse([at(arrays.v), 0.0]);
    Primitive { rho: at(arrays.rho), u: at(arrays.u), v, p: at(arrays.p) }
}

/// The flow or flux at one index, as the scalar scheme takes it.
#[inline]
pub(super) fn one_flow<T: Real, const N: usize>(from: View<T, N>, index: usize) -> Conserved {
    let [mass, momentum, across, energy] = FLOW.each().map(|array| from.one(array, index).into());
    Conserved { mass, momentum, transverse: Transverse([across, 0.0]), energy }
}

/// The same for the `count` scalars whose arrays begin at `first`.
#[inline]
pub(super) fn one_scalars<T: Real, const N: usize>(
    from: View<T, N>,
    (first, count): (usize, usize),
    index: usize,
) -> Scalars {
    let mut scalars = Scalars::ZERO;
    (0..count).for_each(|k| scalars[k] = from.one(first + k, index).into());
    scalars
}

#[inline]
pub(super) fn store_flow<T: Real, const N: usize>(
    flow: Conserved,
    to: &mut super::scratch::Arrays<T, N>,
    index: usize,
) {
    let values = [flow.mass, flow.momentum, flow.transverse.0[0], flow.energy];
    FLOW.each()
        .into_iter()
        .zip(values)
        .for_each(|(array, value)| to[array][index] = T::rounded(value));
}

/// The cell at one index, as the scalar scheme takes it.
#[inline(always)]
pub(super) fn stored_cell<T: Real>(
    cells: CellView<T>,
    scalars: usize,
    index: usize,
    fixed: Fixed,
) -> Cell {
    let at = |array| cells.one(array, index).into();
    Cell {
        flow: one_flow(cells, index),
        w: one_primitive(W, cells, index),
        amounts: one_scalars(cells, (AMOUNTS, scalars), index),
        scalars: one_scalars(cells, (SCALARS, scalars), index),
        gas: Stiffened { gamma: at(GAS.gamma), p_inf: at(GAS.p_inf), base: at(GAS.base) },
        c: at(SOUND),
        weight: 0.0,
        kept_slope: Primitive::ZERO,
        fixed,
        flags: Flags::default(),
    }
}

/// Stores a cell that the scalar scheme made.
pub(super) fn store_cell<T: Real>(
    scheme: &EulerScheme,
    cell: &Cell,
    cells: &mut Cells<T>,
    index: usize,
) {
    store_flow(cell.flow, cells, index);
    let [cold, cold_slope] = scheme.cold_line(cell);
    let mut store = |array: usize, value| cells[array][index] = T::rounded(value);
    store(W.u, cell.w.u);
    store(W.v, cell.w.v.0[0]);
    store(W.p, cell.w.p);
    store(SOUND, cell.c);
    store(SLOWNESS, 1.0 / cell.c);
    store(VOLUME, 1.0 / cell.w.rho);
    store(GAS.gamma, cell.gas.gamma);
    store(GAS.p_inf, cell.gas.p_inf);
    store(GAS.base, cell.gas.base);
    store(GAS.heat, 1.0 / (cell.gas.gamma - 1.0));
    store(COLD, cold);
    store(COLD_SLOPE, cold_slope);
    store(RESERVE, POSITIVITY_BOUND * scheme.spare_energy(cell));
    for k in 0..scheme.euler.carried.count() {
        store(AMOUNTS + k, cell.amounts[k]);
        store(SCALARS + k, cell.scalars[k]);
    }
}

impl<S: Simd> Kernel<'_, S> {
    /// All that comes before the law.
    #[inline(always)]
    pub(super) fn before_law<T: Real>(self, row: &Row<T>, count: usize, cells: &mut Cells<T>) {
        let given = row.flow::<S>(count);
        for index in vectors::<S, T>(count) {
            let flow = given.load(self.simd, index);
            row.anticipate(self.simd, index);
            let volume = flow.mass.recip();
            let (u, v) = (flow.momentum * volume, flow.transverse * volume);
            let kinetic = flow.momentum.mul_add(u, flow.transverse * v) * 0.5;
            let internal = flow.energy - kinetic;
            let rounding = kinetic.max(internal.abs() * ROUNDING_MARGIN) * self.epsilon;
            FLOW.store(flow, cells, index);
            u.store(&mut cells[W.u], index);
            v.store(&mut cells[W.v], index);
            volume.store(&mut cells[VOLUME], index);
            internal.store(&mut cells[INTERNAL], index);
            rounding.max(u.all(self.least_energy)).store(&mut cells[MARGIN], index);
            if self.mixed {
                let mass = row.load_number(self.simd, self.scalars_at + SECOND_MASS, index);
                let fraction =
                    row.load_number(self.simd, self.scalars_at + FRACTION, index).clamp_to_unit();
                mass.store(&mut cells[AMOUNTS + SECOND_MASS], index);
                (mass / flow.mass).clamp_to_unit().store(&mut cells[SCALARS + SECOND_MASS], index);
                fraction.store(&mut cells[AMOUNTS + FRACTION], index);
                fraction.store(&mut cells[SCALARS + FRACTION], index);
            }
        }
    }

    /// The law alone, so that no more than it is compiled once for each law.
    #[inline(always)]
    pub(super) fn apply_law<T: Real>(
        self,
        law: impl VectorLaw,
        count: usize,
        cells: &mut Cells<T>,
    ) {
        let simd = self.simd;
        for index in vectors::<S, T>(count) {
            let view = cells.from(0);
            let EosOutput { p, grueneisen, p_inf, base, cold } = law.at_energies(&EosInput {
                rho: view.load(simd, W.rho, index),
                volume: view.load(simd, VOLUME, index),
                energy: view.load(simd, INTERNAL, index),
                mix: [
                    view.load(simd, SCALARS + SECOND_MASS, index),
                    view.load(simd, SCALARS + FRACTION, index),
                ],
            });
            p.store(&mut cells[W.p], index);
            grueneisen.store(&mut cells[GRUENEISEN], index);
            p_inf.store(&mut cells[GAS.p_inf], index);
            base.store(&mut cells[GAS.base], index);
            (if self.condensed { p_inf } else { cold }).store(&mut cells[COLD], index);
        }
    }

    /// All that follows from the law. Adds to `doubtful` the cells that are near a floor or the
    /// end of the law's range, which the scalar scheme must do again.
    #[inline(always)]
    pub(super) fn after_law<T: Real>(
        self,
        count: usize,
        cells: &mut Cells<T>,
        doubtful: &mut Vec<usize>,
    ) {
        let simd = self.simd;
        for index in vectors::<S, T>(count) {
            let view = cells.from(0);
            let (rho, base) = (view.load(simd, W.rho, index), view.load(simd, GAS.base, index));
            let (grueneisen, margin) =
                (view.load(simd, GRUENEISEN, index), view.load(simd, MARGIN, index));
            let scale = view.load(simd, W.p, index) + view.load(simd, GAS.p_inf, index);
            let (gamma, heat) = (grueneisen + 1.0, grueneisen.recip());
            let sound = (gamma * scale * view.load(simd, VOLUME, index)).sqrt();
            let (spare, cold_slope) = match self.condensed {
                true => (scale * heat, base),
                false => {
                    (view.load(simd, INTERNAL, index) - view.load(simd, COLD, index), rho.all(0.0))
                }
            };
            gamma.store(&mut cells[GAS.gamma], index);
            heat.store(&mut cells[GAS.heat], index);
            sound.store(&mut cells[SOUND], index);
            sound.recip().store(&mut cells[SLOWNESS], index);
            (spare * POSITIVITY_BOUND).store(&mut cells[RESERVE], index);
            cold_slope.store(&mut cells[COLD_SLOPE], index);

            let plain = rho.all(self.least_density).below(rho)
                & rho.all(0.0).below(grueneisen)
                & (margin * 4.0).below(scale * heat)
                & (sound + base.abs()).below(rho.all(f64::INFINITY));
            if plain.any_false() {
                list_lanes((!plain).to_bitmask(), index, count, doubtful);
            }
        }
    }
}
