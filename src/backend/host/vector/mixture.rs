//! What a mixture adds to the vector sweep. Away from interfaces it is one gas; the few cells
//! whose neighbours differ in composition, and their faces, are left to the scalar scheme.

use super::chunk::Chunk;
use super::faces::Side;
use super::real::stored_cell;
use super::scratch::{
    CellView, FRACTION, FRACTION_FLUX, FluxView, Fluxes, HALF_SLOPE, MASS_SHARE, MIXTURE_SLOPES,
    Profiles, SECOND_FLUX, SECOND_MASS, SWEPT, UNMIXED, View,
};
use crate::backend::host::slab::{Real, Slab};
use crate::physics::euler::EulerScheme;
use crate::physics::{Fixed, Stages, Sweep, Window};

/// Marks the cells at interfaces, and gives them the mixture's slopes.
#[inline(never)]
pub(super) fn mixture_profiles<T: Real>(
    (scheme, sweep): (&EulerScheme, &Sweep),
    cells: [CellView<T>; 3],
    (count, ring): (usize, Fixed),
    openness: Option<View<T, 2>>,
    profiles: &mut Profiles<T>,
) {
    for place in 0..count {
        // Interfaces trail ever smaller differences, which round-off would swamp anyway.
        let is_level = |variable| {
            let at = |cell: usize| cells[cell].one(variable, place).into();
            (at(0) - at(1)).abs() + (at(2) - at(1)).abs() <= sweep.epsilon
        };
        let unmixed = is_level(MASS_SHARE) && is_level(FRACTION);
        profiles[UNMIXED][place] = T::rounded(if unmixed { 1.0 } else { 0.0 });
        let mut own = [0.0; 2];
        if !unmixed && openness.is_none_or(|openness| openness.one(0, place).into() != 0.0) {
            let at = |cell: usize| stored_cell(cells[cell], place, ring);
            let around = [at(0), at(1), at(2)];
            let slope = scheme.profile(Window(&around), sweep).slope;
            (0..4).for_each(|k| profiles[HALF_SLOPE + k][place] = T::rounded(0.5 * slope[k]));
            own = [slope[4], slope[5]];
        }
        (0..2).for_each(|k| profiles[MIXTURE_SLOPES + k][place] = T::rounded(own[k]));
    }
}

/// The mixture's own fluxes, as they are where the composition is level.
#[inline(never)]
pub(super) fn level_fluxes<T: Real>(sides: &[Side<T>; 2], count: usize, fluxes: &mut Fluxes<T>) {
    for place in 0..count {
        let mass: f64 = fluxes[0][place].into();
        let share = sides[usize::from(mass < 0.0)].cells.one(MASS_SHARE, place).into();
        fluxes[SECOND_FLUX][place] = T::rounded(mass * share);
    }
    for variable in [FRACTION_FLUX, SWEPT] {
        fluxes[variable][..count].fill(T::rounded(0.0));
    }
}

impl<T: Real> Slab<T> {
    /// Stage 4 for the second material's mass and volume, in the cells that no body touches.
    #[inline(never)]
    pub(super) fn update_mixture(
        &mut self,
        chunk: Chunk,
        side: &Side<T>,
        fluxes: [FluxView<T>; 2],
    ) {
        for place in 0..chunk.count {
            let spot = chunk.spot(place);
            if self.mark(spot) != 0 {
                continue;
            }
            let [mass, fraction] = [SECOND_MASS, FRACTION].map(|k| side.cells.one(k, place).into());
            let [entering, leaving] =
                [(0, side.ring.lower), (1, side.ring.upper)].map(|(face, area)| {
                    let at = |variable| fluxes[face].one(variable, place).into();
                    [area * at(SECOND_FLUX), area * (at(FRACTION_FLUX) - fraction * at(SWEPT))]
                });
            self.set(spot, 4, mass - (leaving[0] - entering[0]));
            self.set(spot, 5, fraction - (leaving[1] - entering[1]));
        }
    }
}
