//! The Godunov and van Leer schemes. Twin: `physics/jump/godunov.wgsl`.

use super::cells::{Cell, Fluxes};
use super::junction::Construction;
use super::slopes::{Reconstruction, Reconstructor};
use super::waves::Medium;
use crate::physics::{
    Diagnostics, Outlet, Shaders, Site, Stages, State, Sweep, Update, Window, mass_unit,
};

/// Each cell is updated with the fluxes of the exact solution on its own side of each face.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Godunov {
    pub medium: Medium,
    pub reconstructor: Reconstructor,
}

impl Medium {
    /// The fluxes of the exact solution between two sets of primitive variables and levels.
    pub fn exact_fluxes(self, a: (State, f64), b: (State, f64), epsilon: f64) -> Fluxes {
        let junction = self.junction(self.stream_of(a.0, a.1), self.stream_of(b.0, b.1), epsilon);
        let (left, right) = (junction.left, junction.right);
        let rightward = junction.is_rightward();
        let mut mass = [left.r * left.u, right.r * right.u];
        // One mass flux, so that conservation does not rest on the solver's tolerance. The ends of
        // a stationary wave agree to rounding already, and with their own they stay put exactly.
        if junction.construction != Construction::Steady {
            if rightward {
                mass[0] = mass[1] * (self.width(right) / self.width(left));
            } else {
                mass[1] = mass[0] * (self.width(left) / self.width(right));
            }
        }
        let source = if rightward { a.0 } else { b.0 };
        Fluxes {
            left: self.stream_flux(left, mass[0], source),
            right: self.stream_flux(right, mass[1], source),
        }
    }
}

impl Stages for Godunov {
    type Cell = Cell;
    type Reconstruction = Reconstruction;
    type Face = Fluxes;

    fn components(&self) -> usize {
        if self.medium.shallow { 4 } else { 2 }
    }

    fn cell(&self, site: &Site, sweep: &Sweep, _: &mut Diagnostics) -> Cell {
        self.medium.cell(site, sweep)
    }

    fn reconstruct(&self, cells: Window<Cell>, sweep: &Sweep) -> Reconstruction {
        self.reconstructor.reconstruct(self.medium, cells, sweep)
    }

    fn face(
        &self,
        a: (&Cell, &Reconstruction),
        b: (&Cell, &Reconstruction),
        sweep: &Sweep,
        _: &mut Diagnostics,
    ) -> Fluxes {
        self.medium.exact_fluxes((a.1.upper, a.0.level), (b.1.lower, b.0.level), sweep.epsilon)
    }

    fn update(
        &self,
        (cell, _): (&Cell, &Reconstruction),
        faces: [&Fluxes; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update {
        Update { state: self.medium.stepped(cell, faces, sweep, diagnostics), slope: State::ZERO }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, _: &mut Diagnostics) -> [f64; 4] {
        self.medium.stream_signals(site, sweep)
    }

    fn outlet(&self) -> Option<&dyn Outlet> {
        Some(&self.medium)
    }

    fn fit_units(&mut self, typical: State) {
        // A depth is added to the bottom's height, so it cannot have a unit of its own.
        if !self.medium.shallow {
            self.medium.mass_unit = mass_unit(typical[0]);
        }
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = self.medium.shaders();
        self.reconstructor.add_to(&mut shaders);
        shaders.files.extend(["physics/jump/junction.wgsl", "physics/jump/godunov.wgsl"]);
        shaders
    }
}
