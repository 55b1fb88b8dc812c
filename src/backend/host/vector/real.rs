//! Stage 1 for gases that are not perfect: each cell meets its law, and keeps the fit on which the
//! later stages run. Twin: `physics/euler/cell.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::lanes::Lanes;
use super::laws::{Answer, Question, VectorLaw};
use super::scratch::{
    BASE, COLD, COLD_SLOPE, CellView, Cells, FRACTION, GAMMA, HEAT, MASS_SHARE, P, P_INF, RESERVE,
    RHO, Row, SECOND_MASS, SLOWNESS, SOUND, U, V, VOLUME, View,
};
use crate::backend::host::slab::Real;
use crate::physics::euler::{Cell, EulerScheme, Fit};
use crate::physics::{Fixed, Flags, State};

/// The cell at a place, as the scalar scheme takes it.
#[inline]
pub(super) fn stored_cell<T: Real>(cells: CellView<T>, place: usize, ring: Fixed) -> Cell {
    let at = |variable| cells.one(variable, place).into();
    Cell {
        state: State([at(0), at(1), at(2), at(3), at(SECOND_MASS), at(FRACTION)]),
        w: State([at(RHO), at(U), at(V), at(P), at(MASS_SHARE), at(FRACTION)]),
        gas: Fit { gamma: at(GAMMA), p_inf: at(P_INF), base: at(BASE) },
        c: at(SOUND),
        kept_slope: State::ZERO,
        fixed: ring,
        flags: Flags::default(),
    }
}

/// Puts a cell that the scalar scheme made at a place.
pub(super) fn store_cell<T: Real>(
    scheme: &EulerScheme,
    cell: &Cell,
    cells: &mut Cells<T>,
    place: usize,
) {
    let [cold, cold_slope] = scheme.cold_line(cell);
    let mut store = |variable: usize, value| cells[variable][place] = T::rounded(value);
    (0..4).for_each(|k| store(k, cell.state[k]));
    (1..4).for_each(|k| store(U + k - 1, cell.w[k]));
    store(SOUND, cell.c);
    store(SLOWNESS, 1.0 / cell.c);
    store(VOLUME, 1.0 / cell.w[0]);
    store(GAMMA, cell.gas.gamma);
    store(P_INF, cell.gas.p_inf);
    store(BASE, cell.gas.base);
    store(HEAT, 1.0 / (cell.gas.gamma - 1.0));
    store(COLD, cold);
    store(COLD_SLOPE, cold_slope);
    store(RESERVE, 0.01 * scheme.spare_energy(cell));
    store(SECOND_MASS, cell.state[4]);
    store(MASS_SHARE, cell.w[4]);
    store(FRACTION, cell.w[5]);
}

impl<S: Simd> Kernel<'_, S> {
    /// All that comes before the law. The internal energy waits in the place of the pressure.
    #[inline(always)]
    pub(super) fn questions<T: Real>(self, row: &Row<T>, count: usize, cells: &mut Cells<T>) {
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let state = row.load(self.simd, place);
            row.anticipate(self.simd, place);
            let volume = state[0].recip();
            let (u, v) = (state[1] * volume, state[2] * volume);
            let kinetic = state[1].mul_add(u, state[2] * v) * 0.5;
            cells.store_four(RHO, place, state);
            cells.store_four(U, place, [u, v, state[3] - kinetic, kinetic]);
            volume.store(&mut cells[VOLUME], place);
            if self.mixed {
                let [mass, fraction] =
                    [row.load_extra(self.simd, 0, place), row.load_extra(self.simd, 1, place)];
                mass.store(&mut cells[SECOND_MASS], place);
                (mass / state[0]).share().store(&mut cells[MASS_SHARE], place);
                fraction.share().store(&mut cells[FRACTION], place);
            }
        }
    }

    /// The law alone, so that no more than it is compiled once for each law. Γ waits in the place
    /// of γ, and the least margin over the law's coldest state in that of the reserve.
    #[inline(always)]
    pub(super) fn answers<T: Real>(self, law: impl VectorLaw, count: usize, cells: &mut Cells<T>) {
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let view = cells.from(0);
            let [rho, volume, energy, kinetic] =
                view.load_each(self.simd, [RHO, VOLUME, P, SOUND], place);
            let mix =
                [view.load(self.simd, MASS_SHARE, place), view.load(self.simd, FRACTION, place)];
            let Answer { p, grueneisen, p_inf, base, cold } =
                law.answer(&Question { rho, volume, energy, mix });
            let margin =
                (kinetic.max(energy.abs() * 32.0) * self.epsilon).max(rho.all(self.least_energy));
            p.store(&mut cells[P], place);
            cells.store_four(GAMMA, place, [grueneisen, p_inf, base, energy - cold]);
            cold.store(&mut cells[COLD], place);
            margin.store(&mut cells[RESERVE], place);
        }
    }

    /// All that follows from the law. Adds to `doubtful` the places that are near a floor or the
    /// end of the law's range, which the scalar scheme must do again.
    #[inline(always)]
    pub(super) fn fits<T: Real>(
        self,
        count: usize,
        cells: &mut Cells<T>,
        doubtful: &mut Vec<usize>,
    ) {
        let condensed = self.scheme.euler.eos.is_condensed();
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let view = cells.from(0);
            let [rho, volume, p, margin] =
                view.load_each(self.simd, [RHO, VOLUME, P, RESERVE], place);
            let [grueneisen, p_inf, base, warmth] = view.load_four(self.simd, GAMMA, place);
            let (gamma, heat, scale) = (grueneisen + 1.0, grueneisen.recip(), p + p_inf);
            let sound = (gamma * scale * volume).sqrt();
            gamma.store(&mut cells[GAMMA], place);
            heat.store(&mut cells[HEAT], place);
            sound.store(&mut cells[SOUND], place);
            sound.recip().store(&mut cells[SLOWNESS], place);
            if condensed {
                p_inf.store(&mut cells[COLD], place);
            }
            let (spare, cold_slope) =
                if condensed { (scale * heat, base) } else { (warmth, rho.all(0.0)) };
            (spare * 0.01).store(&mut cells[RESERVE], place);
            cold_slope.store(&mut cells[COLD_SLOPE], place);

            let plain = rho.all(self.least_density).below(rho)
                & rho.all(0.0).below(grueneisen)
                & (margin * 4.0).below(scale * heat)
                & (sound + base.abs()).below(rho.all(f64::INFINITY));
            if plain.any_false() {
                super::list_lanes((!plain).to_bitmask(), place, count, doubtful);
            }
        }
    }

    /// The fastest signal speed in x and in y over `cells`, which have the momentum in x first.
    /// Places where `counted` holds zero are left out.
    #[inline(always)]
    pub(super) fn real_speeds<T: Real>(
        self,
        cells: CellView<T>,
        (count, ring): (usize, Fixed),
        counted: Option<View<T, 2>>,
    ) -> [f64; 2] {
        let zero = Lanes::<S, T>::splat(self.simd, 0.0);
        let (spread, covolume) = (ring.upper - ring.lower, self.scheme.euler.eos.covolume());
        let mut fastest = [zero; 2];
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let [u, v, sound, gamma] = cells.load_each(self.simd, [U, V, SOUND, GAMMA], place);
            let mut drift = [u.abs(), v.abs()];
            if covolume > 0.0 {
                let free =
                    (cells.load(self.simd, RHO, place) * -covolume + 1.0).max(zero.all(1e-3));
                drift = [drift[0] / free, drift[1] / free];
            }
            let speed = self.signal_speeds(drift, sound, (v * spread).max(zero) * gamma);
            let wanted = self.wanted(count, counted, place);
            for (fastest, speed) in fastest.iter_mut().zip(speed) {
                *fastest = fastest.max(Lanes::choose(wanted, speed, zero));
            }
        }
        [fastest[0].largest(), fastest[1].largest()]
    }
}
