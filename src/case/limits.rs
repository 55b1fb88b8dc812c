//! How large a case may be. All lie far above real use; `docs/cases.md` lists them.

/// A case file or an outline file, in bytes.
pub(super) const FILE_BYTES: u64 = 64 << 20;
/// Numbers, strings, lists and objects in a case file.
pub(super) const VALUES: usize = 4_000_000;
/// Lists and objects inside one another.
pub(super) const NESTING: usize = 200;
pub(super) const CONSTANTS: usize = 1000;
pub(super) const LAYERS: usize = 1000;
/// Parts of one side of the domain.
pub(super) const PARTS: usize = 100;
pub(super) const BODIES: usize = 100_000;
/// Points in the outlines of all bodies together.
pub(super) const POINTS: usize = 2_000_000;
pub(super) const FRAMES: usize = 100_000;
pub(super) const IMAGES: usize = 100;
pub(super) const PROBES: usize = 10_000;
/// Cells along one direction: f32 still tells their centres apart.
pub(super) const CELLS_ALONG: usize = 1 << 24;
pub(super) const CELLS: usize = u32::MAX as usize;
