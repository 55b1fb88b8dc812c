//! Walls too thin for cut cells: sheets, and fixed solids that have gas on both sides in one cell.
//!
//! A cell holds one state, so it stands for the gas at one point of it. A face is closed if a wall
//! parts the points of its two cells. Any way through open faces is then a way through the gas, so
//! nothing leaks, however the walls meet. Each side of a closed face is a *stair*: a panel that
//! takes the face's open area. Ribbons carry the flow between the stairs and the true wall.

mod faces;
mod lines;
mod lists;
mod ribbons;
mod survey;
mod tips;

pub(crate) use lines::sheet_edges;
pub(crate) use tips::PARALLEL;

use std::collections::BTreeSet;

use self::faces::{ClosedFace, closed_faces};
use self::ribbons::Ribbon;
use self::survey::Survey;
use super::plane::Point;
use super::{Facet, Mesh};

/// What is closed for the sake of one body.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sealing {
    /// For a sheet, whether it closes any face.
    pub closes_faces: bool,
    /// For a solid, whether it is thin nearly all over, and so is sealed right up to its tips.
    pub is_thin: bool,
    /// For a solid, a place where it is too thin and faces are closed, in cells.
    pub thin_at: Option<Point>,
    /// Another body that it closes faces with, because no cell holds the gas between them.
    pub backed_by: Option<usize>,
}

/// The closed faces of a case, found once at the start.
#[derive(Default)]
pub(crate) struct Seals {
    faces: Vec<ClosedFace>,
    /// For each stair, at its lower and upper end. Stairs 2k and 2k + 1 are the sides of face k.
    ribbons: Vec<[Option<Ribbon>; 2]>,
    /// The cells of the closed faces, and their eight neighbours.
    near: BTreeSet<[i32; 2]>,
    /// None if no cell is parted by a wall.
    survey: Option<Survey>,
    /// How many of a step's facets are those of fixed solids. They come last.
    fixed_facets: usize,
    /// One for each body.
    pub bodies: Vec<Sealing>,
}

impl Seals {
    /// From the facets of the fixed solids and of both sides of the sheets. `is_thin` has each
    /// body's [`Sealing::is_thin`].
    pub fn new(mesh: &Mesh, solids: Vec<Facet>, sheets: Vec<Facet>, is_thin: &[bool]) -> Self {
        let mut bodies = Vec::from_iter(
            is_thin.iter().map(|&is_thin| Sealing { is_thin, ..Sealing::default() }),
        );
        let fixed_facets = solids.len();
        // Solids that have no survey are refused when the lists are made.
        let Some(mut survey) = Survey::new(mesh, solids, sheets, is_thin) else {
            return Self { bodies, fixed_facets, ..Self::default() };
        };
        let faces = closed_faces(mesh, &survey, &mut bodies);
        let ribbons = ribbons::join(mesh, &survey, &faces);
        survey.mark_parted(|body| {
            bodies[body].is_thin || bodies[body].closes_faces || bodies[body].thin_at.is_some()
        });
        let survey = Some(survey).filter(|survey| survey.parted_cells().next().is_some());
        let around = |[i, j]: [i32; 2]| (0..9).map(move |k| [i + k % 3 - 1, j + k / 3 - 1]);
        let near = faces.iter().flat_map(|face| face.cells).flat_map(around).collect();
        Self { faces, ribbons, near, survey, fixed_facets, bodies }
    }

    /// The facets of both sides of the sheets, in order round each.
    pub fn sheet_facets(&self) -> &[Facet] {
        self.survey.as_ref().map_or(&[], Survey::sheet_facets)
    }

    /// Each wet cell that a sheet or a thin solid passes through, and the point, in cells, whose
    /// gas it holds.
    pub fn parted_cells(&self) -> impl Iterator<Item = ([usize; 2], Point)> {
        let cells = self.survey.iter().flat_map(Survey::parted_cells);
        cells.map(|(cell, point)| (cell.map(|k| k as usize), point))
    }

    /// The cell that holds the gas at a point of `cell`: that one, or a neighbour if the point lies
    /// behind a thin wall. None if no cell near it does.
    pub fn gas_cell(&self, at: Point, cell: [usize; 2]) -> Option<[usize; 2]> {
        let Some(survey) = &self.survey else { return Some(cell) };
        Some(survey.gas_cell(at, cell.map(|k| k as i32))?.map(|k| k as usize))
    }
}
