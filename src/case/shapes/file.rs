//! Finds out what kind of outline a file holds.

use std::path::Path;

use super::drawing::Solids;
use super::heal::Healer;
use super::{columns, dxf, svg};
use crate::case::reader::{Node, Place, Read};
use crate::case::{files, text};
use crate::geometry::Outline;

const CAD: &str =
    "export a 2-D section or sketch as DXF or SVG, or its points as CSV with columns x and y";
const SPREADSHEET: &str = "save or export the table as CSV, with columns x and y";
const PICTURE: &str = "trace the outline in a drawing program, and export it as plain SVG";

/// What to export in place of a format that is not read.
fn instead(ending: &str, bytes: &[u8]) -> Option<&'static str> {
    let starts = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
    match ending {
        "dwg" | "stl" | "step" | "stp" | "iges" | "igs" | "obj" | "ply" | "3mf" | "msh" | "vtk"
        | "vtp" | "sldprt" | "fcstd" | "json" | "geojson" => Some(CAD),
        "xls" | "xlsx" | "ods" | "numbers" | "mat" | "npy" | "npz" => Some(SPREADSHEET),
        "png" | "jpg" | "jpeg" | "gif" | "bmp" | "tif" | "tiff" | "pdf" | "eps" | "ai" | "svgz" => {
            Some(PICTURE)
        }
        _ if starts(&[b"PK\x03\x04", b"\xd0\xcf\x11\xe0"]) => Some(SPREADSHEET),
        _ if starts(&[b"\x89PNG", b"%PDF", b"\xff\xd8\xff"]) => Some(PICTURE),
        _ if starts(&[b"ISO-10303", b"AC10"]) => Some(CAD),
        _ if starts(&[b"AutoCAD Binary DXF"]) => Some("this DXF is binary: save it as ASCII DXF"),
        _ => None,
    }
}

/// The outlines in the file that `path` names. Curves are flattened to suit cells of size `cell`.
pub(super) fn read(path: &Node, cell: f64) -> Read<Vec<Outline>> {
    let (name, bytes) = files::read(path)?;
    let ending = Path::new(&name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let text = instead(&ending, &bytes).map_or_else(|| text::decode(&bytes).ok_or(CAD), Err);
    let text = text.map_err(|help| {
        path.refuse((
            format!("{name} is not a table of points, an airfoil .dat, an SVG or a DXF"),
            help,
        ))
    })?;
    let file = Place::start(&name, text, path.place.session()).in_place_of(&path.place);
    let Solids { outlines, warnings } =
        if ending == "svg" || file.text().trim_start().starts_with('<') {
            svg::read(&file, cell)?
        } else if ending == "dxf" || is_dxf(file.text()) {
            dxf::read(&file, cell)?
        } else {
            table(&file, cell)?
        };
    if outlines.is_empty() {
        let causes: Vec<_> = warnings.into_iter().map(|warning| warning.cause + "; ").collect();
        let help = causes.concat() + "draw the body as a closed outline, and convert text to paths";
        return Err(file.refuse(("the outline is empty: the drawing has no closed shape", help)));
    }
    warnings.into_iter().for_each(|warning| path.place.warn(warning));
    Ok(outlines)
}

/// Whether a text starts with a DXF section, perhaps after comments.
fn is_dxf(text: &str) -> bool {
    let mut lines = text.trim_start().lines().map(str::trim);
    let mut groups = std::iter::from_fn(|| lines.next().zip(lines.next()));
    groups.find(|&(code, _)| code != "999") == Some(("0", "SECTION"))
}

fn table(file: &Place, cell: f64) -> Read<Solids> {
    let mut healer = Healer::new(cell);
    let outline = |mut outer| {
        healer.heal(&mut outer);
        Outline { outer, holes: Vec::new() }
    };
    let outlines = columns::read(file)?.into_iter().map(outline).collect();
    Ok(Solids { outlines, warnings: healer.warning().into_iter().collect() })
}
