//! The expected extents and areas are those of the exact figures.

use std::f64::consts::PI;

use super::{assert_measures, from_file, with_warnings};
use crate::case::tests::assert_says;

/// A file from its groups, written on one line with spaces between them.
fn file(tables: &str, blocks: &str, entities: &str) -> String {
    let groups = format!(
        "999 made-up 0 SECTION 2 TABLES {tables} 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC \
         0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    groups.split_whitespace().flat_map(|word| ["  ", word, "\r\n"]).collect()
}

fn line([x, y]: [i32; 2], [to_x, to_y]: [i32; 2]) -> String {
    format!(" 0 LINE 10 {x} 20 {y} 11 {to_x} 21 {to_y} ")
}

const DISC: &str = "0 CIRCLE 10 3 20 1 40 1";
const DISC_MEASURES: [f64; 5] = [2.0, 4.0, 0.0, 2.0, PI];
const MIRRORED: &str = "210 0 220 0 230 -1";

#[test]
fn each_entity_has_its_exact_shape() {
    let sides = [line([0, 2], [3, 2]), line([0, 0], [3, 0]), line([0, 0], [0, 2])].concat();
    let (slot, mirrored) =
        ([0.0, 4.0, 0.0, 2.0, 6.0 + PI / 2.0], [-4.0, 0.0, 0.0, 2.0, 6.0 + PI / 2.0]);
    let vertices = ["10 0 20 0", "10 3 20 0 42 1", "10 3 20 2", "10 0 20 2"];
    let light = format!("0 LWPOLYLINE 90 4 70 1 {}", vertices.join(" "));
    let heavy = format!("0 POLYLINE 70 1 0 VERTEX {} 0 SEQEND", vertices.join(" 0 VERTEX "));
    let chord = line([-1, 0], [1, 0]);
    let quarter = "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067812 41 1 10 2 20 0 10 2 20 2 10 0 20 2";
    for (entities, expected) in [
        (DISC.to_owned(), DISC_MEASURES),
        (format!("{DISC} {MIRRORED}"), [-4.0, -2.0, 0.0, 2.0, PI]),
        (format!("{sides} 0 ARC 10 3 20 1 40 1 50 270 51 90"), slot),
        (format!("{sides} 0 ARC 10 -3 20 1 40 1 50 90 51 270 {MIRRORED}"), slot),
        (format!("{light} {MIRRORED}"), mirrored),
        (light.replace("42 1", "42 -1"), [0.0, 3.0, 0.0, 2.0, 6.0 - PI / 2.0]),
        (format!("{light} 0 CIRCLE 10 1 20 1 40 0,5"), [0.0, 4.0, 0.0, 2.0, 6.0 + PI / 4.0]),
        (light, slot),
        (heavy, slot),
        (
            "0 ELLIPSE 10 1 20 0 11 0 21 2 40 0.5 41 0 42 6.2832".into(),
            [0.0, 2.0, -2.0, 2.0, 2.0 * PI],
        ),
        (
            format!("{chord} 0 ELLIPSE 10 0 20 0 11 1 21 0 40 0.5 41 0 42 {PI} {MIRRORED}"),
            [-1.0, 1.0, -0.5, 0.0, PI / 4.0],
        ),
        (
            format!("{quarter} {} {}", line([0, 0], [2, 0]), line([0, 0], [0, 2])),
            [0.0, 2.0, 0.0, 2.0, PI],
        ),
        // Through three evenly spaced points the natural spline is y = 1 - 3 x² / 2 + |x|³ / 2.
        (
            format!("{chord} 0 SPLINE 71 3 11 -1 21 0 11 0 21 1 11 1 21 0"),
            [-1.0, 1.0, 0.0, 1.0, 1.25],
        ),
        // Through the corners of a diamond the periodic one has slopes of 3/2 per segment.
        (
            "0 SPLINE 70 1 71 3 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1".into(),
            [-1.0, 1.0, -1.0, 1.0, 3.05],
        ),
    ] {
        let (outlines, warnings) = with_warnings("a.dxf", file("", "", &entities));
        assert_measures(&outlines, expected);
        assert_eq!(warnings, "", "{entities}");
    }
}

#[test]
fn blocks_are_scaled_turned_mirrored_and_repeated() {
    let blocks = format!(
        "0 BLOCK 2 Disc 10 1 20 1 {DISC} 0 ENDBLK 0 BLOCK 2 outer 0 INSERT 2 DISC 10 0 20 0 50 90 0 ENDBLK"
    );
    for (insert, expected) in [
        ("2 disc 10 1 20 1", DISC_MEASURES),
        ("2 disc 10 1 20 0 41 -2 42 0.5 50 90", [0.5, 1.5, -6.0, -2.0, PI]),
        (&format!("2 disc 10 1 20 0 {MIRRORED}"), [-4.0, -2.0, -1.0, 1.0, PI]),
        ("2 outer 10 5 20 0 41 2", [3.0, 7.0, 1.0, 3.0, 2.0 * PI]),
        ("2 disc 10 0 20 0 41 0.5 42 0.5 70 3 71 2 44 2 45 4", [0.5, 5.5, -0.5, 4.5, 1.5 * PI]),
    ] {
        let contents = file("", &blocks, &format!("0 INSERT {insert}"));
        assert_measures(&from_file("no-ending", contents).unwrap(), expected);
    }
}

#[test]
fn annotations_and_hidden_entities_are_left_out() {
    let layers = "0 LAYER 2 off 62 -7 0 LAYER 2 frozen 70 1 0 LAYER 2 axes 6 Center2";
    let other = "0 CIRCLE 10 9 20 9 40 1";
    for (entities, words) in [
        ("0 TEXT 10 9 20 9 1 A 0 MTEXT 1 B 0 DIMENSION 2 *D1 0 POINT 10 9 20 9".to_owned(), ""),
        (format!("{other} 8 OFF {other} 8 frozen {other} 60 1 {other} 67 1"), ""),
        (format!("{other} 8 axes {other} 6 HIDDEN"), "2 in all"),
        (format!("{other} 8 Border"), "1 in all"),
        (line([0, 1], [6, 1]), "a line at (0, 1)"),
        ("0 REGION 0 HATCH".to_owned(), "`HATCH`, `REGION`"),
        ("0 LINE 10 0 20 0 11 1 21 0 31 1".to_owned(), "from above"),
    ] {
        let (outlines, warnings) =
            with_warnings("a.dxf", file(layers, "", &format!("{DISC} {entities}")));
        assert_measures(&outlines, DISC_MEASURES);
        assert!(warnings.contains(words) && warnings.is_empty() == words.is_empty(), "{warnings}");
    }
}

#[test]
fn a_faulty_drawing_is_refused_with_the_place() {
    let of = |entities: &str| {
        file("", "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK 0 BLOCK 2 B 0 ENDBLK", entities)
    };
    for (contents, words) in [
        (of("0 CIRCLE 10 1 20 x 40 1"), ["a.dxf:40:3", "not a finite number"]),
        (of("0 CIRCLE 10 1 20 1"), ["a.dxf:36:3", "group code 40"]),
        (of("0 INSERT 2 C"), ["a.dxf:36:3", "`C`"]),
        (of("0 INSERT 2 A"), ["a.dxf:18:3", "inside itself"]),
        (of("0 INSERT 2 B 70 1e9 71 1e9"), ["a.dxf:1:1", "limit"]),
        (of("0 SPLINE 71 1 40 0 10 0 20 0 10 1 20 1"), ["SPLINE", "4 knots"]),
        (of("0 LWPOLYLINE 90 4 10 0 20 0"), ["LWPOLYLINE", "vertices"]),
        (of("0 LWPOLYLINE 10 0 20 0 10 2 20 0 10 2 20 2 10 0 20 1"), ["not closed", "(0, 1)"]),
        (of("0 3DSOLID"), ["no closed shape", "`3DSOLID`"]),
        (of("0 CIRCLE 10 1 20 1 40 1e300"), ["a.dxf:1:1", "too far"]),
        ("0\nSECTION\n2\nENTITIES\n0\nLINE\n".into(), ["a.dxf:2:1", "cut short"]),
        ("0\nSECTION\nENTITIES\n".into(), ["a.dxf:3:1", "group code"]),
        ("AutoCAD Binary DXF\r\n\x1a\0".into(), ["binary", "ASCII DXF"]),
    ] {
        assert_says(&from_file("a.dxf", contents).unwrap_err(), &words);
    }
}
