//! Frames to data files.

mod checkpoint;
pub(crate) mod coarsen;
mod folder;
mod frame;
pub(crate) mod gauges;
mod latch;
mod logs;
pub(crate) mod names;
pub(crate) mod npz;
mod summary;
pub(crate) mod table;
mod vtk;
pub(crate) mod waves;

pub(crate) use checkpoint::Checkpoint;
pub(crate) use folder::{Contents, Folder, results_in};
pub(crate) use frame::{Field, Frame};
pub use gauges::Gauge;
pub(crate) use logs::{LogLengths, Logs};
pub(crate) use summary::write_json;
pub use summary::{Status, Summary, Totals};

use crate::case::{Case, Format};
use crate::error::Result;

/// Writes the data files that the case asks of one frame.
pub(crate) fn write_frame(folder: &Folder, case: &Case, index: usize, frame: &Frame) -> Result<()> {
    let name = |ending| names::frame(index, ending);
    let wants = |format| case.output.formats.contains(&format);
    let has_bodies = !case.bodies.is_empty();
    if wants(Format::Npz) {
        folder.write(&name(".npz"), |file| npz::write(file, frame, case))?;
    }
    if wants(Format::Vti) {
        folder.write(&name(".vti"), |file| {
            vtk::write_image(file, frame, &case.grid, case.output.precision)
        })?;
    }
    if wants(Format::Vti) && has_bodies {
        folder.write(&name(".vtp"), |file| vtk::write_outlines(file, frame))?;
    }
    if wants(Format::Csv) {
        folder.write(&name(".csv"), |file| table::write_cells(file, frame, case))?;
    }
    if has_bodies {
        folder.write(&name("_surface.csv"), |file| table::write_surface(file, frame, case))?;
    }
    Ok(())
}

/// Writes the files by which ParaView finds the frames, whose times these are.
pub(crate) fn write_lists(folder: &Folder, case: &Case, times: &[f64]) -> Result<()> {
    if case.output.formats.contains(&Format::Vti) {
        folder.write(names::FRAME_LIST, |file| vtk::write_list(file, times, ".vti"))?;
        if !case.bodies.is_empty() {
            folder.write(names::BODY_LIST, |file| vtk::write_list(file, times, ".vtp"))?;
        }
    }
    Ok(())
}
