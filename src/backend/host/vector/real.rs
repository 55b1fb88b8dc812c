//! The default scheme for gases that are not perfect. Each cell meets its law in scalar code, and
//! profiles and weak faces then run in vectors on its fit.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::Kernel;
use super::chunk::Chunk;
use super::faces::{Side, Unfinished, moved, odd_even_damping};
use super::lanes::Lanes;
use super::scratch::{
    BASE, COLD_SLOPE, CellView, Cells, DAMPING, FRACTION, Fluxes, GAMMA, HEAT, MASS_SHARE, P,
    P_INF, RESERVE, RHO, SECOND_MASS, SLOWNESS, SOUND, U, UNMIXED, V, VOLUME,
};
use crate::backend::host::Job;
use crate::backend::host::slab::{Real, Slab};
use crate::physics::eos::{Eos, Law, Thermo};
use crate::physics::euler::{Cell, EulerScheme, Fit};
use crate::physics::{Fixed, Flags, Notes, Site, State, Sweep};
use crate::scheme::Survey;

#[inline(always)]
fn cell_of(
    scheme: &EulerScheme,
    state: State,
    known: Option<&Thermo>,
    sweep: &Sweep,
    notes: &mut Notes,
) -> Cell {
    let site =
        Site { state, slope: State::ZERO, fixed: Fixed::UNIT, flags: Flags(0), position: 0.0 };
    scheme.cell_knowing(&site, known.copied(), sweep, notes)
}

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

impl<T: Real> Slab<T> {
    /// The law's answers for a whole chunk, if it iterates. Other laws are cheaper cell by cell.
    fn thermos(&self, scheme: &EulerScheme, chunk: Chunk) -> Vec<Thermo> {
        let mut found = Vec::new();
        if matches!(scheme.euler.eos, Eos::Virial(_) | Eos::Radiation(_)) {
            let arguments = |place| scheme.law_arguments(self.state(chunk.spot(place), 0));
            scheme
                .euler
                .eos
                .at_energies(&Vec::from_iter((0..chunk.count).map(arguments)), &mut found);
        }
        found
    }

    /// Stage 1. Floors and faults are noted at the places in `updated`.
    #[inline(never)]
    pub(super) fn real_cells(
        &self,
        (scheme, sweep): (&EulerScheme, &Sweep),
        (chunk, updated): (Chunk, Range<usize>),
        cells: &mut Cells<T>,
        survey: &mut Survey,
    ) {
        let thermos = self.thermos(scheme, chunk);
        for place in 0..chunk.count {
            let (state, mut notes) = (self.state(chunk.spot(place), 0), Notes::default());
            let turned = if sweep.axis == 0 { state } else { state.swapped() };
            let cell = cell_of(scheme, turned, thermos.get(place), sweep, &mut notes);
            let [cold, cold_slope] = scheme.cold_line(&cell);
            let mut store = |variable: usize, value| cells[variable][place] = T::rounded(value);
            (0..4).for_each(|k| store(k, cell.state[k]));
            (1..4).for_each(|k| store(U + k - 1, cell.w[k]));
            store(SOUND, cell.c);
            store(GAMMA, cell.gas.gamma);
            store(P_INF, cell.gas.p_inf);
            store(BASE, cell.gas.base);
            store(RESERVE, cold + 0.01 * scheme.spare_energy(&cell));
            store(COLD_SLOPE, cold_slope);
            if scheme.euler.eos.is_mixture() {
                store(SECOND_MASS, cell.state[4]);
                store(MASS_SHARE, cell.w[4]);
                store(FRACTION, cell.w[5]);
            }
            if notes != Notes::default()
                && updated.contains(&place)
                && let Some(wet) = self.wet_cell(chunk.spot(place))
            {
                survey.note(notes, wet);
            }
        }
    }

    /// Inspects the new states, and returns the fastest signal speed in x and in y.
    #[inline(never)]
    pub(super) fn real_finish(
        &mut self,
        (scheme, job): (&EulerScheme, &Job),
        (chunk, ring): (Chunk, Fixed),
        survey: &mut Survey,
    ) -> [f64; 2] {
        let (mut fastest, mut last) = ([0.0; 2], (State::from_fn(|_| f64::NAN), 0.0));
        let thermos = self.thermos(scheme, chunk);
        for place in 0..chunk.count {
            let spot = chunk.spot(place);
            if self.mark(spot) != 0 {
                continue;
            }
            let state = self.state(spot, 0);
            // Undisturbed gas meets its law once in a row.
            if state != last.0 {
                let mut notes = Notes::default();
                let cell = cell_of(scheme, state, thermos.get(place), &job.sweeps[0], &mut notes);
                let speeds = [(1, 0.0), (2, ring.upper - ring.lower)]
                    .map(|(k, spread)| scheme.signal_speed(&cell, cell.w[k], spread, cell.c));
                if notes.fault != 0
                    || !(speeds[0] + speeds[1] + state.0.iter().sum::<f64>()).is_finite()
                {
                    if let Some(wet) = self.wet_cell(spot) {
                        self.finish_cell(job, wet, survey);
                    }
                    continue;
                }
                fastest =
                    [0, 1].map(|k| if speeds[k] > fastest[k] { speeds[k] } else { fastest[k] });
                last = (state, cell.w[3]);
            }
            if self.shape.layout.peaks {
                self.raise_peak(spot, last.1, job.step_dt);
            }
        }
        fastest
    }
}

impl<S: Simd> Kernel<'_, S> {
    /// The rest of stage 1: the reciprocals.
    #[inline(always)]
    pub(super) fn reciprocals<T: Real>(&self, count: usize, cells: &mut Cells<T>) {
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let [rho, sound, gamma, _] =
                cells.from(0).load_each(self.simd, [RHO, SOUND, GAMMA, RHO], place);
            rho.recip().store(&mut cells[VOLUME], place);
            sound.recip().store(&mut cells[SLOWNESS], place);
            (gamma - 1.0).recip().store(&mut cells[HEAT], place);
        }
    }

    /// One vector of faces, taken as weak and safe. Returns the lanes that are not.
    #[inline(always)]
    fn real_face<T: Real>(
        &self,
        sides: &[Side<T>; 2],
        place: usize,
        fluxes: &mut Fluxes<T>,
    ) -> u64 {
        let (simd, [left, right]) = (self.simd, sides);
        let (a, b) = (self.load_side(left, 1.0, place), self.load_side(right, -1.0, place));
        let mut gas = left.cells.load_each(simd, [GAMMA, P_INF, BASE, HEAT], place);
        let other = right.cells.load_each(simd, [GAMMA, P_INF, BASE, HEAT], place);
        let ([rho, u, v, p], [jump, admittance]) =
            self.solve_weak(&a, &b, Some([gas[0], other[0]]));
        let scale = (a.middle[3] + gas[1]).min(b.middle[3] + other[1]);
        let mut done = jump.below(scale * (0.5 * self.threshold));

        let weight =
            left.profiles.load(simd, DAMPING, place).min(right.profiles.load(simd, DAMPING, place));
        let mut damping = odd_even_damping([&a, &b], admittance, weight);
        damping[3] = (damping[0] * 0.5).mul_add(gas[2] + other[2], damping[3]);
        for (own, other) in gas.iter_mut().zip(other) {
            *own = Lanes::choose(u.below(u.all(0.0)), other, *own);
        }
        let ([gamma, p_inf, base, heat], mass) = (gas, rho * u);
        let per_mass = u.mul_add(u, v * v).mul_add(u.all(0.5), base);
        let enthalpy = rho.mul_add(per_mass, (p + p_inf) * (gamma * heat));
        let mut flux = moved([mass, mass.mul_add(u, p), mass * v, u * enthalpy], damping, -1.0);
        for flux in &mut flux {
            *flux = *flux * self.lambda;
        }
        fluxes.store_four(0, place, flux);

        for (side, loaded, sign) in [(left, &a, 1.0), (right, &b, -1.0)] {
            let cold =
                [side.cells.load(simd, RESERVE, place), side.cells.load(simd, COLD_SLOPE, place)];
            done &= self.keeps_enough((side, loaded), sign, flux, place, Some(cold));
            if self.scheme.euler.eos.is_mixture() {
                done &= u.all(0.0).below(side.profiles.load(simd, UNMIXED, place));
            }
        }
        (!done).to_bitmask()
    }

    /// Stage 3. The faces that it lists in `unfinished` are left to the scalar scheme.
    #[inline(always)]
    pub(super) fn real_faces<T: Real>(
        self,
        sides: [Side<T>; 2],
        count: usize,
        fluxes: &mut Fluxes<T>,
        unfinished: &mut Unfinished,
    ) {
        unfinished.count = 0;
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let lanes = self.real_face(&sides, place, fluxes);
            unfinished.vectors[unfinished.count] = (place as u32, lanes as u32);
            unfinished.count += usize::from(lanes != 0);
        }
    }
}
