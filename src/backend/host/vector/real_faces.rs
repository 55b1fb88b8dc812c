//! The default scheme's flux for gases that are not perfect, where faces are weak and safe.
//! Twins: `face.rs`, `mixture.rs` and `positivity.rs` of `physics/euler`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::faces::{Side, Unfinished, moved, odd_even_damping};
use super::lanes::Lanes;
use super::scratch::{
    COLD, COLD_SLOPE, DAMPING, FRACTION_FLUX, Fluxes, GAMMA, LOWER_ARRIVAL, RESERVE, RHO,
    SECOND_FLUX, SWEPT, UPPER_ARRIVAL,
};
use crate::backend::host::slab::Real;

impl<S: Simd> Kernel<'_, S> {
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
        let mut gas = left.cells.load_four(simd, GAMMA, place);
        let mut other = right.cells.load_four(simd, GAMMA, place);
        let ([rho, u, v, p], [jump, admittance]) =
            self.solve_weak(&a, &b, Some([gas[0], other[0]]));
        let scale = (a.middle[3] + gas[1]).min(b.middle[3] + other[1]);
        let mut done = jump.below(scale * (0.5 * self.threshold));

        let weight =
            left.profiles.load(simd, DAMPING, place).min(right.profiles.load(simd, DAMPING, place));
        let mut damping = odd_even_damping([&a, &b], admittance, weight);
        damping[3] = (damping[0] * 0.5).mul_add(gas[2] + other[2], damping[3]);
        let zero = u.all(0.0);
        if self.mixed {
            gas = left.profiles.load_four(simd, UPPER_ARRIVAL + 2, place);
            other = right.profiles.load_four(simd, LOWER_ARRIVAL + 2, place);
            done &= zero.below(gas[0].min(other[0]));
        }
        for (own, other) in gas.iter_mut().zip(other) {
            *own = Lanes::choose(u.below(zero), other, *own);
        }
        let ([gamma, p_inf, base, heat], mass) = (gas, rho * u);
        let per_mass = u.mul_add(u, v * v).mul_add(u.all(0.5), base);
        let enthalpy = rho.mul_add(per_mass, (p + p_inf) * (gamma * heat));
        let mut flux = moved([mass, mass.mul_add(u, p), mass * v, u * enthalpy], damping, -1.0);
        for flux in &mut flux {
            *flux = *flux * self.lambda;
        }
        fluxes.store_four(0, place, flux);
        if self.mixed {
            let swept = u * self.lambda;
            self.carried_flux(sides, (flux[0], 0), place).store(&mut fluxes[SECOND_FLUX], place);
            self.carried_flux(sides, (swept, 1), place).store(&mut fluxes[FRACTION_FLUX], place);
            swept.store(&mut fluxes[SWEPT], place);
        }

        for (side, next, loaded, sign) in [(left, right, &a, 1.0), (right, left, &b, -1.0)] {
            let [mut cold, mut slope, reserve, rho] =
                side.cells.load_each(simd, [COLD, COLD_SLOPE, RESERVE, RHO], place);
            if self.mixed {
                let line =
                    [next.cells.load(simd, COLD, place), next.cells.load(simd, COLD_SLOPE, place)];
                let lower = line[1].mul_add(rho, line[0]).below(slope.mul_add(rho, cold));
                (cold, slope) =
                    (Lanes::choose(lower, line[0], cold), Lanes::choose(lower, line[1], slope));
            }
            done &=
                self.keeps_enough((side, loaded), sign, flux, place, Some([cold + reserve, slope]));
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
