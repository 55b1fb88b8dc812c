//! The lists that tell a backend how bodies cut the grid during one step.
//!
//! Volumes and areas are in cell units; in axial symmetry they are weighted by the radius in
//! cells. Normals and velocities are physical and always given as (x, y).

use std::ops::Range;

use crate::grid::Axis;

/// Everything about the bodies for one step.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct StepCuts {
    pub panels: Vec<Panel>,
    /// In the order that they are run: one in 1-D, two in 2-D.
    pub sweeps: Vec<SweepCuts>,
}

/// The part of a body's edge that lies in one cell in the middle position.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Panel {
    /// Unit normal, into the gas.
    pub normal: [f64; 2],
    /// The wall's velocity at the panel's middle.
    pub velocity: [f64; 2],
    /// The cell whose gas the slip transfer holds, as an index in the first sweep's `cells`.
    /// `None` if there is no transfer; otherwise the panel has a piece in that cell.
    pub owner: Option<u32>,
    /// The summed area of the panel's pieces in the first sweep.
    pub area: f64,
}

/// The cells that one sweep updates in groups. Any other cell is whole or dry, and stays so.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct SweepCuts {
    pub axis: Axis,
    /// The pockets come first.
    pub groups: Vec<Group>,
    /// Sorted by group, with the member of largest old volume first.
    pub cells: Vec<CutCell>,
    /// Sorted by group.
    pub pieces: Vec<Piece>,
}

impl SweepCuts {
    pub fn pockets(&self) -> &[Group] {
        &self.groups[..self.groups.partition_point(|group| group.pocket.is_some())]
    }
}

/// Cells that share one state during a sweep.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Group {
    pub cells: Range<u32>,
    pub pieces: Range<u32>,
    pub old_volume: f64,
    pub new_volume: f64,
    /// The sum of upper less lower face areas, plus the pieces' areas: zero unless the sweep
    /// runs along a radius.
    pub area_change: f64,
    pub pocket: Option<Pocket>,
}

/// A group that is too small or too thin for the usual update, and has no neighbour to join.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Pocket {
    /// Closed all round. Its gas is compressed or expanded as one lump.
    Sealed = 1,
    /// Crushed to nothing, or open to a periodic side. It keeps its state, which is a repair.
    Frozen,
    /// On an open side. It keeps its state, and exchanges gas with the outside to do so.
    Vented,
}

/// A cell that is wet in this sweep and either cut or merged with a cut cell.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct CutCell {
    /// Column and row.
    pub index: [u32; 2],
    pub old_volume: f64,
    pub new_volume: f64,
    /// The open areas of its lower and upper face along the sweep, averaged over the sweep.
    pub areas: [f64; 2],
    /// For each of those faces, whether it lies on a wall side of the domain.
    pub walled: [bool; 2],
    /// A body closes one of those faces.
    pub closed: bool,
    /// It is dry after the sweep. A mere trace of gas counts as none here, so that round-off
    /// cannot leave a cell wet that the next sweep finds solid and does not list.
    pub dries: bool,
}

/// The part of a panel that acts on one cell during one sweep.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Piece {
    pub panel: u32,
    /// Projected across the sweep; positive where the wall lies ahead of the gas.
    pub area: f64,
    /// The physical speed along the sweep at which it changes the cell's volume.
    pub speed: f64,
    /// Its fraction of the panel's area in this sweep; zero where the panel has no slip transfer.
    pub fraction: f64,
}
