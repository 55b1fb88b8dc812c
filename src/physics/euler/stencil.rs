//! The frame of the schemes whose flux reads further than the two cells beside a face. They
//! share the floors, the positivity limiter and the update of [`EulerScheme`].
//! Twin: `physics/euler/stencil.wgsl`.

use std::fmt::Debug;

use super::face::is_closed;
use super::flux::FaceFlux;
use super::{Cell, Conserved, EulerScheme, Face, Linear};
use crate::physics::{
    Diagnostics, Outlet, Shaders, Site, Stages, State, Sweep, Update, Walls, Window,
};

/// A flux in two parts: each cell makes a contribution from its neighbours, and a face joins two.
pub(crate) trait Stencil: Debug + Send + Sync + 'static {
    type Contribution: Copy;
    /// How many neighbours on each side a contribution needs.
    const REACH: usize;

    fn contribution(
        &self,
        base: &EulerScheme,
        cells: Window<Cell>,
        sweep: &Sweep,
    ) -> Self::Contribution;

    fn flux(
        &self,
        base: &EulerScheme,
        cells: [&Cell; 2],
        contributions: [&Self::Contribution; 2],
        sweep: &Sweep,
    ) -> Conserved;

    fn add_to(&self, base: &EulerScheme, shaders: &mut Shaders);
}

#[derive(Clone, Debug)]
pub(crate) struct StencilScheme<S> {
    pub base: EulerScheme,
    pub stencil: S,
}

impl<S: Stencil> Stages for StencilScheme<S> {
    type Cell = Cell;
    type Reconstruction = (Linear, S::Contribution);
    type Face = Face;

    fn components(&self) -> usize {
        self.base.components()
    }

    fn reach(&self) -> usize {
        S::REACH
    }

    fn cell(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> Cell {
        self.base.cell(site, sweep, diagnostics)
    }

    fn reconstruct(&self, cells: Window<Cell>, sweep: &Sweep) -> Self::Reconstruction {
        (self.base.reconstruct(cells, sweep), self.stencil.contribution(&self.base, cells, sweep))
    }

    fn face(
        &self,
        (a, (la, from_a)): (&Cell, &Self::Reconstruction),
        (b, (lb, from_b)): (&Cell, &Self::Reconstruction),
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Face {
        if is_closed(a, b) {
            return Face::default();
        }
        let flux = self.stencil.flux(&self.base, [a, b], [from_a, from_b], sweep);
        let arrivals =
            [self.base.arrival(a, la, 1.0, sweep), self.base.arrival(b, lb, -1.0, sweep)];
        let arriving = arrivals.map(|arrival| arrival.scalars);
        let high = FaceFlux { flux, velocity: 0.0 };
        self.base.finish_face([(a, la), (b, lb)], arriving, high, 1.0, sweep, diagnostics)
    }

    fn update(
        &self,
        (cell, (linear, _)): (&Cell, &Self::Reconstruction),
        faces: [&Face; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update {
        self.base.update((cell, linear), faces, sweep, diagnostics)
    }

    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        self.base.signals(site, sweep, diagnostics)
    }

    fn faults(&self) -> &'static [&'static str] {
        self.base.faults()
    }

    fn outlet(&self) -> Option<&dyn Outlet> {
        self.base.outlet()
    }

    fn walls(&self) -> Option<&dyn Walls> {
        self.base.walls()
    }

    fn excess(&self, cell: &Cell, face: &Face, sweep: &Sweep) -> State {
        self.base.excess(cell, face, sweep)
    }

    fn fit_units(&mut self, typical: State) {
        self.base.fit_units(typical);
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = self.base.shared_shaders();
        shaders.files.push("physics/euler/stencil.wgsl");
        self.stencil.add_to(&self.base, &mut shaders);
        shaders
    }
}
