//! The frame of the schemes whose flux reads further than the two profiles beside a face. They
//! share the floors, the guard and the update of [`EulerScheme`].
//! Twin: `physics/euler/stencil.wgsl`.

use std::fmt::Debug;

use super::face::is_shut;
use super::flux::Crossing;
use super::{Cell, EulerScheme, Face, Profile};
use crate::physics::{Notes, Shaders, Site, Stages, State, Sweep, Update, Walls, Window};

/// A flux in two parts: each cell reads its neighbours, and a face joins two readings.
pub(crate) trait Stencil: Debug + Send + Sync + 'static {
    type Reading: Copy;
    /// How many neighbours on each side a reading takes.
    const REACH: usize;

    fn read(&self, base: &EulerScheme, cells: Window<Cell>, sweep: &Sweep) -> Self::Reading;

    fn flux(
        &self,
        base: &EulerScheme,
        cells: [&Cell; 2],
        readings: [&Self::Reading; 2],
        sweep: &Sweep,
    ) -> State;

    fn add_to(&self, base: &EulerScheme, shaders: &mut Shaders);
}

#[derive(Clone, Debug)]
pub(crate) struct StencilScheme<S> {
    pub base: EulerScheme,
    pub stencil: S,
}

impl<S: Stencil> Stages for StencilScheme<S> {
    type Cell = Cell;
    type Profile = (Profile, S::Reading);
    type Face = Face;

    fn components(&self) -> usize {
        self.base.components()
    }

    fn reach(&self) -> usize {
        S::REACH
    }

    fn cell(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> Cell {
        self.base.cell(site, sweep, notes)
    }

    fn profile(&self, cells: Window<Cell>, sweep: &Sweep) -> Self::Profile {
        (self.base.profile(cells, sweep), self.stencil.read(&self.base, cells, sweep))
    }

    fn face(
        &self,
        (a, (pa, ra)): (&Cell, &Self::Profile),
        (b, (pb, rb)): (&Cell, &Self::Profile),
        sweep: &Sweep,
        notes: &mut Notes,
    ) -> Face {
        if is_shut(a, b) {
            return Face::default();
        }
        let flux = self.stencil.flux(&self.base, [a, b], [ra, rb], sweep);
        let arriving = [a.w + 0.5 * pa.slope + pa.advance, b.w - 0.5 * pb.slope + pb.advance];
        let high = Crossing { flux, velocity: 0.0 };
        self.base.finish_face([(a, pa), (b, pb)], arriving, high, 1.0, sweep, notes)
    }

    fn update(
        &self,
        (cell, (shape, _)): (&Cell, &Self::Profile),
        faces: [&Face; 2],
        sweep: &Sweep,
        notes: &mut Notes,
    ) -> Update {
        self.base.update((cell, shape), faces, sweep, notes)
    }

    fn signals(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> [f64; 4] {
        self.base.signals(site, sweep, notes)
    }

    fn faults(&self) -> &'static [&'static str] {
        self.base.faults()
    }

    fn with_pressure(&self, state: State, p: f64) -> State {
        self.base.with_pressure(state, p)
    }

    fn walls(&self) -> Option<&dyn Walls> {
        self.base.walls()
    }

    fn excess(&self, cell: &Cell, face: &Face, sweep: &Sweep) -> State {
        self.base.excess(cell, face, sweep)
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = self.base.shared_shaders();
        shaders.files.push("physics/euler/stencil.wgsl");
        self.stencil.add_to(&self.base, &mut shaders);
        shaders
    }
}
