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
    /// For each sweep, the stairs across it that have ribbons, sorted by slot. The first also lists
    /// those of the second, without areas, since all hold their gas from then on.
    pub stairs: [Vec<Stair>; 2],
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
    /// At its start and at its end, with the solid on the left.
    pub joints: [Joint; 2],
}

/// Where the gas that one panel holds can drift to another. Only second-order walls have any.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Joint {
    /// The other panel; on an open side, the panel itself.
    pub panel: u32,
    /// 1, or the radius in axial symmetry. Zero where there is no joint.
    pub weight: f64,
}

/// The cells that one sweep updates in groups. Any other cell is whole or dry, and stays so.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct SweepCuts {
    pub axis: Axis,
    /// The pockets come first.
    pub groups: Vec<Group>,
    /// Sorted by group, with the member of largest old volume first. The ghosts come last.
    pub cells: Vec<CutCell>,
    /// Sorted by group.
    pub pieces: Vec<Piece>,
    /// If the walls are of second order.
    pub stencils: Option<Stencils>,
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
    /// A body closes one of those faces, and there is no ghost behind it.
    pub closed: bool,
    /// It is dry after the sweep. A mere trace of gas counts as none here, so that round-off
    /// cannot leave a cell wet that the next sweep finds solid and does not list.
    pub dries: bool,
}

impl CutCell {
    /// A dry cell that continues a group's gradient during the sweep, so that the member beside it
    /// can have a slope. It belongs to no group's `cells`.
    pub(super) fn ghost(index: [u32; 2]) -> Self {
        let (areas, walled) = ([0.0; 2], [false; 2]);
        Self { index, old_volume: 0.0, new_volume: 0.0, areas, walled, closed: true, dries: true }
    }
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

/// What second-order walls add to the lists of a sweep. Offsets are in cells, along the sweep and
/// then across it, and from the group's centroid before the sweep unless said otherwise.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Stencils {
    /// One for each group.
    pub groups: Vec<Stencil>,
    /// Sorted by group.
    pub samples: Vec<Sample>,
    /// One for each cell.
    pub cells: Vec<CellOffsets>,
    /// For each piece, the offset of its panel's midpoint halfway through the sweep.
    pub pieces: Vec<[f64; 2]>,
}

/// Where a group takes its gradient from. It has no samples, and so no gradient, if it is a pocket,
/// touches an open side or a closed face, or lies in an acute corner.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Stencil {
    pub samples: Range<u32>,
    /// Its ghosts, as a range of the sweep's `cells`.
    pub ghosts: Range<u32>,
    /// The entries 11, 12 and 22 of the inverse of Σ d dᵀ, over the inner samples' offsets d.
    pub inverse: [f64; 3],
    /// The offsets of the lowest and the highest corner of the box around its members.
    pub corners: [[f64; 2]; 2],
    /// The relative change of a duct's or a ring's area over one cell along the sweep, h A′/A.
    pub area_change: f64,
    /// Whether it has no samples only because a thin wall closes one of its faces.
    pub sealed: bool,
}

/// A cell near a group that holds gas at the start of the sweep.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Sample {
    /// Column and row.
    pub index: [u32; 2],
    /// Of its centroid.
    pub offset: [f64; 2],
    /// Whether it is a member or one of a member's eight neighbours, to which the gradient is
    /// fitted. The others lie two cells from a member, and serve only to find shocks.
    pub inner: bool,
}

/// Where a member or a ghost lies.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct CellOffsets {
    /// The middle of the whole cell.
    pub centre: [f64; 2],
    /// Its centroid after the sweep, from the group's centroid then.
    pub centroid: [f64; 2],
    /// How far across the line the open part of its lower and its upper face lies from the middle
    /// of the face. Zero between members of one group.
    pub faces: [f64; 2],
    /// Where that is not zero, the group behind the face; on a wall or an open side, its own.
    pub neighbours: [u32; 2],
}

/// One side of a face that a thin wall closes, with the ribbons at its two ends.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Stair {
    /// Its cell, as an index in the sweep's `cells`.
    pub slot: u32,
    pub panel: u32,
    /// The panels of the stairs that the ribbons lead to.
    pub partners: [u32; 2],
    /// Times a velocity and a time, the volume that flows to each; zero if there is no ribbon.
    pub areas: [[f64; 2]; 2],
}
