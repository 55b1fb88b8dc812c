//! Takes a chunk through each stage, and hands what vectors cannot do to the scalar scheme:
//! the positivity guard, the cells that bodies touch, and the search for a bad state.

use fearless_simd::Simd;

use super::Kernel;
use super::faces::{Side, Unfinished};
use super::mixture::{level_fluxes, mixture_profiles};
use super::real::stored_cell;
use super::scratch::{
    Arrays, CHUNK, CellView, Cells, DAMPING, FluxView, Fluxes, MIXTURE_SLOPES, Profiles, Row,
    SOUND, SWEPT,
};
use crate::backend::host::Findings;
use crate::backend::host::slab::{PAD, Real, Slab, Spot};
use crate::grid::Axis;
use crate::physics::euler::{Cell, Face, Fit, Profile};
use crate::physics::{Flags, Notes, Stages, State};
use crate::scheme::Rule;

/// Runs a stage with the kernel's instruction set, as a function of its own.
macro_rules! vectorized {
    ($kernel:expr, $call:expr) => {
        $kernel.simd.vectorize(
            #[inline(always)]
            || $call,
        )
    };
}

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
    masks: Arrays<T, 2>,
    unfinished: Unfinished,
    places: Vec<usize>,
    pub fastest: [f64; 2],
}

impl Chunk {
    pub fn spot(self, place: usize) -> Spot {
        [self.first[0] + place, self.first[1]]
    }
}

impl<T: Real> Slab<T> {
    fn row(&mut self, [column, row]: Spot, along: usize) -> Row<'_, T> {
        let (pitch, start) = (self.shape.pitch, row * self.shape.stride() + column);
        Row {
            stride: self.shape.stride(),
            numbers: &mut self.arrays().0[start..],
            starts: [0, 1 + along, 2 - along, 3].map(|k| k * pitch),
        }
    }

    /// The marks of a chunk, if any is set.
    #[inline(always)]
    fn marks_of(&self, chunk: Chunk) -> Option<&[u32]> {
        let marks = self
            .marks
            .get(chunk.first[1] * self.shape.pitch + chunk.first[0]..)?
            .get(..chunk.count)?;
        let mut any = 0;
        for mark in &marks[self.marked_places(chunk)] {
            any |= mark;
        }
        (any != 0).then_some(marks)
    }

    /// Undoes the update of the dry and listed cells of a chunk.
    #[inline(always)]
    fn restore_marked(&mut self, chunk: Chunk, cells: CellView<T>, along: usize) {
        let (shape, places) = (self.shape, self.marked_places(chunk));
        let ([column, row], (numbers, marks)) = (chunk.first, self.arrays());
        let marks = &marks[row * shape.pitch + column..][places.clone()];
        for (variable, number) in [0, 1 + along, 2 - along, 3].into_iter().enumerate() {
            let stored = &mut numbers[row * shape.stride() + number * shape.pitch + column..]
                [places.clone()];
            for ((new, &old), &mark) in
                stored.iter_mut().zip(cells.slice(variable, places.clone())).zip(marks)
            {
                *new = if mark == 0 { *new } else { old };
            }
        }
    }

    /// The places of a chunk that may have a mark.
    #[inline(always)]
    fn marked_places(&self, chunk: Chunk) -> std::ops::Range<usize> {
        let marked = &self.marked[chunk.first[1]];
        let place = |column: usize| column.saturating_sub(chunk.first[0]).min(chunk.count);
        place(marked.start)..place(marked.end)
    }

    /// The cell at a spot, if it is one of the slab's own and not dry.
    pub(super) fn wet_cell(&self, spot: Spot) -> Option<[usize; 2]> {
        let cell =
            [spot[0].checked_sub(PAD)?, self.rows.start + spot[1].checked_sub(self.shape.halo)?];
        (cell[0] < self.shape.columns
            && cell[1] < self.rows.end
            && !self.flags(spot).has(Flags::DRY))
        .then_some(cell)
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
    fn along(&self, mut spot: Spot, steps: isize) -> Spot {
        spot[self.kernel.sweep.axis] = spot[self.kernel.sweep.axis].wrapping_add_signed(steps);
        spot
    }

    /// The face areas of a row of the slab along `axis`.
    pub fn ring(&self, axis: Axis, row: usize) -> crate::physics::Fixed {
        let job = self.kernel.job;
        if !job.problem.is_radial(axis) {
            return crate::physics::Fixed::UNIT;
        }
        let place = (self.slab.rows.start + row) as isize - self.slab.shape.halo as isize;
        let outside = place < 0 || place as usize >= job.problem.grid.cells[1];
        let walled = outside && job.edges.faces[1][usize::from(place >= 0)][0].0 == Rule::Wall;
        job.problem.ring(place, if walled { Flags::MIRRORED } else { Flags::default() })
    }

    /// Floors are counted at the places in `updated`.
    #[inline(never)]
    pub fn cells(&mut self, chunk: Chunk, updated: std::ops::Range<usize>, cells: &mut Cells<T>) {
        let kernel = self.kernel;
        if !kernel.perfect {
            let survey = &mut self.findings.survey;
            self.slab.real_cells((kernel.scheme, kernel.sweep), (chunk, updated), cells, survey);
            return vectorized!(kernel, kernel.reciprocals(chunk.count, cells));
        }
        let row = self.slab.row(chunk.first, kernel.sweep.axis);
        self.places.clear();
        vectorized!(kernel, kernel.cells(&row, chunk.count, cells, &mut self.places));
        let counted = |place: &&usize| {
            updated.contains(place) && self.slab.wet_cell(chunk.spot(**place)).is_some()
        };
        self.findings.survey.floors += self.places.iter().filter(counted).count() as u64;
    }

    #[inline(always)]
    fn find_openness(&mut self, chunk: Chunk) -> bool {
        let lines = [self.along(chunk.first, -1), chunk.first, self.along(chunk.first, 1)];
        let mut marks = [&[0; CHUNK + 2][..]; 3];
        let mut touched = false;
        for (marks, first) in marks.iter_mut().zip(lines) {
            if let Some(found) = self.slab.marks_of(Chunk { first, ..chunk }) {
                (*marks, touched) = (found, true);
            }
        }
        if touched {
            let factor = |blocked: u32| T::rounded(if blocked == 0 { 1.0 } else { 0.0 });
            let [dry, listed, closed] =
                [Flags::DRY, Flags::LISTED, Flags::CLOSED].map(|flag| u32::from(flag.0));
            let three = marks[0].iter().zip(marks[1]).zip(marks[2]);
            for (place, ((before, here), after)) in (0..chunk.count.min(CHUNK + 2)).zip(three) {
                self.masks[0][place] = factor((before | here | after) & dry | here & closed);
                self.masks[1][place] = factor((before | here | after) & (dry | listed));
            }
        }
        touched
    }

    #[inline(never)]
    pub fn profiles(&mut self, chunk: Chunk, cells: [CellView<T>; 3], profiles: &mut Profiles<T>) {
        let (kernel, ring) = (self.kernel, self.ring(self.kernel.job.pass.axis, chunk.first[1]));
        let touched =
            self.slab.shape.layout.flags && vectorized!(kernel, self.find_openness(chunk));
        let openness = touched.then(|| self.masks.from(0));
        let extent = (chunk.count, ring);
        if kernel.perfect {
            return vectorized!(
                kernel,
                kernel.profiles::<T, true>(cells, extent, openness, profiles)
            );
        }
        vectorized!(kernel, kernel.profiles::<T, false>(cells, extent, openness, profiles));
        if kernel.scheme.euler.eos.is_mixture() {
            mixture_profiles((kernel.scheme, kernel.sweep), cells, extent, openness, profiles);
        }
    }

    fn scalar_cell(&self, side: &Side<T>, place: usize) -> Cell {
        if !self.kernel.perfect {
            return stored_cell(side.cells, place, side.ring);
        }
        Cell {
            state: State::new([0, 1, 2, 3].map(|variable| side.cells.one(variable, place).into())),
            w: side.primitive(place),
            gas: Fit::perfect(self.kernel.gamma),
            c: side.cells.one(SOUND, place).into(),
            kept_slope: State::ZERO,
            fixed: side.ring,
            flags: Flags::default(),
        }
    }

    /// The faces above the cells of `chunk`.
    #[inline(never)]
    pub fn faces(&mut self, chunk: Chunk, sides: &[Side<T>; 2], fluxes: &mut Fluxes<T>) {
        let kernel = self.kernel;
        if sides[0].ring.upper == 0.0 {
            return (0..=SWEPT).for_each(|variable| fluxes[variable].fill(T::rounded(0.0)));
        }
        let mixed = kernel.scheme.euler.eos.is_mixture();
        if kernel.perfect {
            vectorized!(
                kernel,
                kernel.weak_faces(*sides, chunk.count, fluxes, &mut self.unfinished)
            );
            if self.unfinished.count == 0 {
                return;
            }
            vectorized!(kernel, kernel.strong_faces(sides, fluxes, &mut self.unfinished));
        } else {
            vectorized!(
                kernel,
                kernel.real_faces(*sides, chunk.count, fluxes, &mut self.unfinished)
            );
        }
        if mixed {
            level_fluxes(sides, chunk.count, fluxes);
        }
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
                if mixed {
                    [slope[4], slope[5]] =
                        [0, 1].map(|k| side.profiles.one(MIXTURE_SLOPES + k, place).into());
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
        if kernel.scheme.euler.eos.is_mixture() {
            self.slab.update_mixture(chunk, side, fluxes);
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

    #[inline(always)]
    fn find_unmarked(&mut self, chunk: Chunk) -> bool {
        let Some(marks) = self.slab.marks_of(chunk) else { return false };
        for (factor, &mark) in self.masks[0].iter_mut().zip(marks) {
            *factor = T::rounded(if mark == 0 { 1.0 } else { 0.0 });
        }
        true
    }

    /// Inspects the new states, at the end of a step.
    #[inline(never)]
    pub fn finish(&mut self, chunk: Chunk) {
        let (kernel, shape, ring) =
            (self.kernel, self.slab.shape, self.ring(Axis::Y, chunk.first[1]));
        if !kernel.perfect {
            let survey = &mut self.findings.survey;
            let speeds = self.slab.real_finish((kernel.scheme, kernel.job), (chunk, ring), survey);
            self.fastest = [0, 1].map(|axis| self.fastest[axis].max(speeds[axis]));
            return;
        }
        let touched = shape.layout.flags && vectorized!(kernel, self.find_unmarked(chunk));
        let (counted, mut row) =
            (touched.then(|| self.masks.from(0)), self.slab.row(chunk.first, 0));
        let Some(speeds) = vectorized!(kernel, kernel.speeds(&row, (chunk.count, ring), counted))
        else {
            for spot in (0..chunk.count).map(|place| chunk.spot(place)) {
                if let Some(cell) = self.slab.wet_cell(spot).filter(|_| self.slab.mark(spot) == 0) {
                    self.slab.finish_cell(kernel.job, cell, &mut self.findings.survey);
                }
            }
            return;
        };
        self.fastest = [0, 1].map(|axis| self.fastest[axis].max(speeds[axis]));
        if shape.layout.peaks {
            vectorized!(kernel, kernel.peaks(&mut row, chunk.count, counted, shape.pitch));
        }
    }
}
