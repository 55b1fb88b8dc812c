//! Finds out what kind of outline a file holds.

use std::path::Path;

use super::{columns, solid, svg};
use crate::case::reader::{Node, Place, Read};
use crate::case::{files, text};
use crate::geometry::Outline;

const CAD: &str =
    "export a 2-D section or sketch as SVG, or its points as CSV with columns x and y";
const SPREADSHEET: &str = "save or export the table as CSV, with columns x and y";
const PICTURE: &str = "trace the outline in a drawing program, and export it as plain SVG";

/// What to export in place of a format that is not read.
fn instead(ending: &str, bytes: &[u8]) -> Option<&'static str> {
    let starts = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
    let is_dxf = bytes.trim_ascii_start().strip_prefix(b"0").map(<[u8]>::trim_ascii_start);
    match ending {
        "dxf" | "dwg" | "stl" | "step" | "stp" | "iges" | "igs" | "obj" | "ply" | "3mf" | "msh"
        | "vtk" | "vtp" | "sldprt" | "fcstd" | "json" | "geojson" => Some(CAD),
        "xls" | "xlsx" | "ods" | "numbers" | "mat" | "npy" | "npz" => Some(SPREADSHEET),
        "png" | "jpg" | "jpeg" | "gif" | "bmp" | "tif" | "tiff" | "pdf" | "eps" | "ai" | "svgz" => {
            Some(PICTURE)
        }
        _ if starts(&[b"PK\x03\x04", b"\xd0\xcf\x11\xe0"]) => Some(SPREADSHEET),
        _ if starts(&[b"\x89PNG", b"%PDF", b"\xff\xd8\xff"]) => Some(PICTURE),
        _ if starts(&[b"ISO-10303"]) || is_dxf.is_some_and(|rest| rest.starts_with(b"SECTION")) => {
            Some(CAD)
        }
        _ => None,
    }
}

/// The outlines in the file that `path` names. Curves are flattened to suit cells of size `cell`.
pub(super) fn read(path: &Node, cell: f64) -> Read<Vec<Outline>> {
    let (name, bytes) = files::read(path)?;
    let ending = Path::new(&name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let text = instead(&ending, &bytes).map_or_else(|| text::decode(&bytes).ok_or(CAD), Err);
    let text = text.map_err(|help| {
        path.refuse((format!("{name} is not a table of points, an airfoil .dat or an SVG"), help))
    })?;
    let file = Place::start(&name, text, path.place.session()).in_place_of(&path.place);
    if ending == "svg" || file.text().trim_start().starts_with('<') {
        return svg::read(&file, cell);
    }
    columns::read(&file).map(solid)
}
