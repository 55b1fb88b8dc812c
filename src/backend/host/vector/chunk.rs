//! Takes a chunk through each stage, and hands to the scalar scheme what vectors cannot do: cells
//! near the end of a law's range, the positivity guard, and the cells that bodies touch.

use fearless_simd::Simd;

use super::Kernel;
use super::faces::{Side, Unfinished};
use super::real::{store_cell, stored_cell};
use super::scratch::{
    Arrays, CARRIED_SLOPES, CHUNK, CellView, Cells, DAMPING, FluxView, Fluxes, KICK, Profiles, Row,
    SWEPT,
};
use crate::backend::host::Findings;
use crate::backend::host::slab::{Real, Slab, Spot};
use crate::grid::Axis;
use crate::physics::eos::Eos;
use crate::physics::euler::{Cell, Face, Fit, Profile};
use crate::physics::{Fixed, Flags, Notes, Stages, State};
use crate::scheme::Rule;

/// Some consecutive places of one row of a slab.
#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub first: Spot,
    pub count: usize,
}

/// A sweep over one slab.
pub(super) struct Sweeper<'a, S, T> {
    pub kernel: &'a Kernel<'a, S>,
    pub slab: &'a mut Slab<T>,
    pub findings: &'a mut Findings,
    /// Factors of 0 or 1 for the places of a chunk near a body.
    pub masks: Arrays<T, 2>,
    unfinished: Unfinished,
    pub places: Vec<usize>,
    pub fastest: [f64; 2],
}

impl Chunk {
    pub fn spot(self, place: usize) -> Spot {
        [self.first[0] + place, self.first[1]]
    }
}

impl<T: Real> Slab<T> {
    pub(super) fn row(&mut self, [column, row]: Spot, along: usize) -> Row<'_, T> {
        let (pitch, start) = (self.shape.pitch, row * self.shape.stride() + column);
        Row {
            pitch,
            stride: self.shape.stride(),
            numbers: &mut self.arrays().0[start..],
            starts: [0, 1 + along, 2 - along, 3].map(|k| k * pitch),
        }
    }
}

impl<'a, S: Simd, T: Real> Sweeper<'a, S, T> {
    pub fn new(
        kernel: &'a Kernel<'a, S>,
        slab: &'a mut Slab<T>,
        findings: &'a mut Findings,
    ) -> Self {
        let unfinished = Unfinished { vectors: [(0, 0); CHUNK / 2 + 2], count: 0 };
        Self {
            kernel,
            slab,
            findings,
            masks: Arrays::new(),
            unfinished,
            places: Vec::new(),
            fastest: [0.0; 2],
        }
    }

    /// The spot `steps` further along the sweep.
    pub fn along(&self, mut spot: Spot, steps: isize) -> Spot {
        spot[self.kernel.sweep.axis] = spot[self.kernel.sweep.axis].wrapping_add_signed(steps);
        spot
    }

    /// The face areas of a row of the slab along `axis`.
    pub fn ring(&self, axis: Axis, row: usize) -> Fixed {
        let job = self.kernel.job;
        if !job.problem.is_radial(axis) {
            return Fixed::UNIT;
        }
        let place = (self.slab.rows.start + row) as isize - self.slab.shape.halo as isize;
        let outside = place < 0 || place as usize >= job.problem.grid.cells[1];
        let walled = outside && job.edges.faces[1][usize::from(place >= 0)][0].0 == Rule::Wall;
        job.problem.ring(place, if walled { Flags::MIRRORED } else { Flags::default() })
    }

    /// Stage 1 for a real gas, with the momentum in direction `along` first. Leaves in `places`
    /// those that it could not do.
    #[inline(never)]
    pub fn real_cells(&mut self, chunk: Chunk, along: usize, cells: &mut Cells<T>) {
        let (kernel, count, row) = (self.kernel, chunk.count, self.slab.row(chunk.first, along));
        vectorized!(kernel, kernel.questions(&row, count, cells));
        match kernel.scheme.euler.eos {
            Eos::Material(law) => vectorized!(kernel, kernel.answers(law, count, cells)),
            Eos::Covolume(law) => vectorized!(kernel, kernel.answers(law, count, cells)),
            Eos::VanDerWaals(law) => vectorized!(kernel, kernel.answers(law, count, cells)),
            Eos::Virial(law) => vectorized!(kernel, kernel.answers(law, count, cells)),
            Eos::Osborne(law) => vectorized!(kernel, kernel.answers(law, count, cells)),
            Eos::Radiation(law) => vectorized!(kernel, kernel.answers(law, count, cells)),
            Eos::Mixture(law) => vectorized!(kernel, kernel.answers(law, count, cells)),
        }
        self.places.clear();
        vectorized!(kernel, kernel.fits(count, cells, &mut self.places));
    }

    /// Floors and faults are noted at the places in `updated`.
    #[inline(never)]
    pub fn cells(&mut self, chunk: Chunk, updated: std::ops::Range<usize>, cells: &mut Cells<T>) {
        let (kernel, along) = (self.kernel, self.kernel.sweep.axis);
        if kernel.perfect {
            let row = self.slab.row(chunk.first, along);
            self.places.clear();
            vectorized!(kernel, kernel.cells(&row, chunk.count, cells, &mut self.places));
        } else {
            self.real_cells(chunk, along, cells);
        }
        for &place in &self.places {
            let (spot, mut notes) =
                (chunk.spot(place), Notes { floor: kernel.perfect, ..Notes::default() });
            if !kernel.perfect {
                let (axis, state) = (kernel.job.pass.axis, self.slab.state(spot, 0));
                let site = kernel.job.problem.site(axis, 0, state, Fixed::UNIT, Flags::default());
                store_cell(
                    kernel.scheme,
                    &kernel.scheme.cell(&site, kernel.sweep, &mut notes),
                    cells,
                    place,
                );
            }
            if let Some(cell) = self.slab.wet_cell(spot).filter(|_| updated.contains(&place)) {
                self.findings.survey.note(notes, cell);
            }
        }
        if kernel.tracer {
            let row = self.slab.row(chunk.first, along);
            vectorized!(kernel, kernel.tracer_cells(&row, chunk.count, cells));
        }
    }

    #[inline(never)]
    pub fn profiles(&mut self, chunk: Chunk, cells: [CellView<T>; 3], profiles: &mut Profiles<T>) {
        let (kernel, ring) = (self.kernel, self.ring(self.kernel.job.pass.axis, chunk.first[1]));
        let touched =
            self.slab.shape.layout.flags && vectorized!(kernel, self.find_openness(chunk));
        let openness = touched.then(|| self.masks.from(0));
        let extent = (chunk.count, ring);
        if kernel.perfect {
            vectorized!(kernel, kernel.profiles::<T, true>(cells, extent, openness, profiles));
        } else {
            vectorized!(kernel, kernel.profiles::<T, false>(cells, extent, openness, profiles));
        }
        if kernel.tracer {
            vectorized!(kernel, kernel.tracer_profiles(cells, chunk.count, openness, profiles));
        } else if let Eos::Mixture(law) = kernel.scheme.euler.eos {
            vectorized!(kernel, kernel.arrivals(law, cells[1], chunk.count, profiles));
        }
        if kernel.pull != 0.0 {
            self.kick(chunk, profiles);
        }
    }

    fn scalar_cell(&self, side: &Side<T>, place: usize) -> Cell {
        let (kernel, mut cell) = (self.kernel, stored_cell(side.cells, place, side.ring));
        if kernel.perfect {
            cell.gas = Fit::perfect(kernel.gamma);
        }
        if kernel.pull != 0.0 && side.profiles.one(KICK, place).into() * kernel.pull < 0.0 {
            cell.flags = Flags::MIRRORED;
        }
        cell
    }

    /// The faces above the cells of `chunk`.
    #[inline(never)]
    pub fn faces(&mut self, chunk: Chunk, sides: &[Side<T>; 2], fluxes: &mut Fluxes<T>) {
        let kernel = self.kernel;
        if sides[0].ring.upper == 0.0 {
            return (0..=SWEPT).for_each(|variable| fluxes[variable].fill(T::rounded(0.0)));
        }
        if kernel.perfect {
            vectorized!(
                kernel,
                kernel.weak_faces(*sides, chunk.count, fluxes, &mut self.unfinished)
            );
            if self.unfinished.count > 0 {
                vectorized!(kernel, kernel.strong_faces(sides, fluxes, &mut self.unfinished));
            }
        } else {
            vectorized!(
                kernel,
                kernel.real_faces(*sides, chunk.count, fluxes, &mut self.unfinished)
            );
        }
        if self.unfinished.count > 0 {
            self.scalar_faces(chunk, sides, fluxes);
        }
        if kernel.tracer {
            vectorized!(kernel, kernel.tracer_fluxes(*sides, chunk.count, fluxes));
        }
    }

    /// The faces that the vectors have left unfinished.
    #[inline(never)]
    fn scalar_faces(&mut self, chunk: Chunk, sides: &[Side<T>; 2], fluxes: &mut Fluxes<T>) {
        let kernel = self.kernel;
        self.places.clear();
        for &(first, lanes) in &self.unfinished.vectors[..self.unfinished.count] {
            super::list_lanes(lanes.into(), first as usize, chunk.count, &mut self.places);
        }
        for &place in &self.places {
            let (below, above) = (chunk.spot(place), self.along(chunk.spot(place), 1));
            if (self.slab.flags(below) | self.slab.flags(above)).has(Flags::DRY) {
                continue;
            }
            let [a, b] = sides.each_ref().map(|side| -> (Cell, Profile) {
                let (cell, undamped) = (
                    self.scalar_cell(side, place),
                    side.profiles.one(DAMPING, place).into() == 0.0,
                );
                let mut slope = side.slope(place);
                if kernel.mixed {
                    [slope[4], slope[5]] =
                        [0, 1].map(|k| 2.0 * side.profiles.one(CARRIED_SLOPES + k, place).into());
                }
                (cell, kernel.scheme.profile_with(&cell, slope, undamped, kernel.sweep))
            });
            let mut notes = Notes::default();
            let face = kernel.scheme.face((&a.0, &a.1), (&b.0, &b.1), kernel.sweep, &mut notes);
            (0..SWEPT)
                .for_each(|variable| fluxes[variable][place] = T::rounded(face.flux[variable]));
            fluxes[SWEPT][place] = T::rounded(face.swept);

            // In x a chunk's first face is the last one of the chunk before it.
            let axis = kernel.job.pass.axis;
            let own = self.slab.wet_cell(below).filter(|_| place > 0 || axis == Axis::Y);
            let on_side =
                |cell: &[usize; 2]| cell[axis as usize] == 0 && !kernel.job.edges.is_periodic(axis);
            if let Some(cell) = own.or(self.slab.wet_cell(above).filter(on_side)) {
                self.findings.survey.note(notes, cell);
            }
        }
    }

    #[inline(never)]
    pub fn update(&mut self, chunk: Chunk, side: &Side<T>, fluxes: [FluxView<T>; 2]) {
        let (kernel, along) = (self.kernel, self.kernel.sweep.axis);
        let mut row = self.slab.row(chunk.first, along);
        vectorized!(
            kernel,
            kernel.update((side.cells, side.profiles), fluxes, (chunk.count, side.ring), &mut row)
        );
        if kernel.mixed || kernel.tracer {
            vectorized!(kernel, kernel.update_carried(*side, fluxes, chunk.count, &mut row));
        }
        if kernel.pull != 0.0 {
            self.fall(chunk, side, fluxes);
        }
        let places = self.slab.marked_places(chunk);
        if places.is_empty() {
            return;
        }
        vectorized!(kernel, self.slab.restore_marked(chunk, side.cells, along));
        for place in places {
            let mark = self.slab.mark(chunk.spot(place));
            if Flags(mark as u8).has(Flags::LISTED) {
                let cell = self.scalar_cell(side, place);
                let excess = fluxes.map(|fluxes| {
                    let at = |variable| fluxes.one(variable, place).into();
                    let face =
                        Face { flux: State::from_fn(at), swept: at(SWEPT), ..Face::default() };
                    kernel.scheme.excess(&cell, &face, kernel.sweep)
                });
                self.findings.excess.push((mark >> 8, excess));
            }
        }
    }
}
