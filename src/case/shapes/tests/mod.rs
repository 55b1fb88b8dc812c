mod columns;
mod dxf;
mod svg;

use std::f64::consts::PI;

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::case::Case;
use crate::case::tests::{assert_says, square};
use crate::geometry::plane::{Point, cross};
use crate::geometry::{Bounds, Outline};
use crate::physics::testing::seeded;

const TRIANGLE: [Point; 3] = [[0.25, 0.5], [1.5, -0.5], [1.0, 2.0]];

const DRAWING: &str = r#"<?xml version="1.0"?>
<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="50mm" viewBox="0 0 10 5">
  <g transform="translate(1, 0)"><path fill-rule="evenodd" d="M0 0H4V3H0Z M1 1h1v1h-1z"/></g>
  <circle cx="8" cy="2" r="1" fill="none" stroke="black"/>
  <line x1="0" y1="4" x2="9" y2="4" stroke="black"/>
  <rect width="1" height="1" display="none"/>
</svg>"#;

fn drawn(shape: Value) -> Result<Vec<Outline>, String> {
    let case = Case::parse(&square(json!({ "bodies": [{ "shape": shape }] })).to_string());
    case.map(|mut case| case.bodies.remove(0).outlines).map_err(|error| error.to_string())
}

fn from_file(name: &str, contents: impl AsRef<[u8]>) -> Result<Vec<Outline>, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    drawn(json!({ "type": "file", "path": path }))
}

/// A file's outlines on cells of 0.1, and the warnings about it.
fn with_warnings(name: &str, contents: impl AsRef<[u8]>) -> (Vec<Outline>, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    let bodies = json!({ "bodies": [{ "shape": { "type": "file", "path": path } }] });
    let case = Case::parse(&square(bodies).to_string());
    let mut case = case.unwrap_or_else(|error| panic!("{error}"));
    case.remarks.retain(|remark| remark.contains("bodies[0].shape"));
    (case.bodies.remove(0).outlines, case.remarks.join("\n"))
}

/// Left, right, bottom and top, and the area less that of the holes.
fn measures(outlines: &[Outline]) -> [f64; 5] {
    let Bounds { lower, upper } = Bounds::around(outlines.iter().flat_map(|it| it.outer.clone()));
    let net = |it: &Outline| area(&it.outer) - it.holes.iter().map(|hole| area(hole)).sum::<f64>();
    [lower[0], upper[0], lower[1], upper[1], outlines.iter().map(net).sum()]
}

/// Curves may stray by a hundredth of a cell, which over 20 units of length is an area of 0.02.
#[track_caller]
fn assert_measures(outlines: &[Outline], expected: [f64; 5]) {
    let (found, allowed) = (measures(outlines), [1e-3, 1e-3, 1e-3, 1e-3, 0.02]);
    let is_close = |k: usize| (found[k] - expected[k]).abs() <= allowed[k];
    assert!((0..5).all(is_close), "{found:?} is not {expected:?}");
}

fn area(ring: &[Point]) -> f64 {
    let twice: f64 = (0..ring.len()).map(|k| cross(ring[k], ring[(k + 1) % ring.len()])).sum();
    0.5 * twice.abs()
}

#[test]
fn a_circle_has_a_vertex_straight_down_and_exact_symmetry() {
    let ring = &drawn(json!({ "type": "circle", "radius": 2, "sides": 50 })).unwrap()[0].outer;
    assert_eq!((ring.len(), ring[0], ring[25]), (50, [0.0, -2.0], [0.0, 2.0]));
    assert!((1..50).all(|k| ring[k] == [-ring[50 - k][0], ring[50 - k][1]]));
    assert!((area(ring) - 100.0 * (2.0 * PI / 50.0).sin()).abs() < 1e-13);
}

#[test]
fn a_shape_is_scaled_then_turned_then_shifted() {
    let shape = json!({
        "type": "rectangle", "min": [1, 0], "max": [2, 1],
        "translate": [10, 0], "rotate": "pi / 2", "scale": [2, 3],
    });
    assert_eq!(drawn(shape).unwrap()[0].outer, [[10.0, 2.0], [10.0, 4.0], [7.0, 4.0], [7.0, 2.0]]);
}

#[test]
fn a_curve_is_closed() {
    let ring = |y: &str, x: &str| {
        drawn(json!({ "type": "curve", "x": x, "y": y, "sides": 400 })).unwrap().remove(0).outer
    };
    let (ellipse, arch) =
        (ring("sin(2 * pi * s)", "2 * cos(2 * pi * s)"), ring("s * (1 - s)", "s"));
    assert_eq!([ellipse.len(), arch.len()], [400, 401]);
    assert!((area(&ellipse) - 2.0 * PI).abs() < 1e-3 && (area(&arch) - 1.0 / 6.0).abs() < 1e-5);
}

#[test]
fn outlines_that_bound_no_solid_are_refused_with_the_place() {
    let frame = json!([[0, 0], [4, 0], [4, 4], [0, 4]]);
    for (points, holes, words) in [
        (json!([[0, 0], [1, 0], [0, 1], [1, 1]]), json!([]), "(0.5, 0.5), where edges 2 and 4"),
        (json!([[0, 0], [2, 0], [2, 2], [1, 0], [0, 2]]), json!([]), "crosses itself at (1, 0)"),
        (json!([[0, 0], [2, 0], [1, 0], [1, 1]]), json!([]), "crosses itself at (1, 0)"),
        (json!([[0, 0], [1, 1], [2, 2]]), json!([]), "is empty"),
        (json!([]), json!([]), "is empty"),
        (frame.clone(), json!([[[1, 1], [5, 1], [1, 2]]]), "crosses the outline at (4, 1)"),
        (frame, json!([[[5, 1], [6, 1], [6, 2]]]), "not in the solid"),
    ] {
        let shape = json!({ "type": "polygon", "points": points, "holes": holes });
        assert_says(&drawn(shape).unwrap_err(), &[words, "bodies[0].shape"]);
    }
}

#[test]
fn columns_are_read_as_people_save_them() {
    let utf16: Vec<u8> = "\u{feff}x\ty\r\n0,25\t0,5\r\n1,5\t-0,5\r\n1\t2\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for contents in [
        &b"0.25,0.5\n1.5,-0.5\n1,2"[..],
        b"\xef\xbb\xbfx,y\r\n0.25, 0.5\r\n\r\n,\r\n1.5, -5e-1\r\n1, 2\r\n0.25, 0.5\r\n",
        b"Keil f\xfcr Versuch 3;\rX (\xb5m);Y (\xb5m)\r0,25;0,5\r1,5;-0,5\r1;2;;\r",
        b"sep=,\n\"x\",\"y\"\n\"0,25\",\"0,5\"\n\"1,5\",\"-0,5\"\n\"1\",\"2\"\n",
        b"Wedge 23 12\n  0,25   0,5\n  1,5   -0,5\n  1   2\n",
        b"# y x\n5.0D-1 .25 # tip\n-0.5 1.5\n2 1\nmeasured in May\n",
        b",x,y,note\n0,0.25,0.5,tip\n1,1.5,-0.5,\n2,1,2,top\n",
        b"0.25|0.5|0\n1.5|-0.5|0\n1|2|0\n",
        b"1 0.25 0.5\n2 1.5 -0.5\n3 1 2\n",
        b"Run;12\nx;y\nmm;mm\n0.25;0.5\n1.5;-0.5\n1;2\n",
        b"3\n0.25,0.5\n1.5,-0.5\n1,2\n",
        &utf16,
    ] {
        let outlines = from_file("wedge.csv", contents).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(outlines[0].outer, TRIANGLE, "{}", String::from_utf8_lossy(contents));
    }
}

#[test]
fn columns_that_could_be_misread_are_refused() {
    for (name, contents, words) in [
        ("a.csv", "0,25,0,5\n1,5,3,5\n1,1,2,2\n", ["a.csv:1:1", "decimal commas"]),
        ("a.csv", "x,y\n0,0\n1,5,0\n1,2\n", ["a.csv:3:1", "decimal commas"]),
        ("a.csv", "0,0\n1,O\n1,2\n0,2\n", ["a.csv:2:1", "not a point"]),
        ("a.csv", "x,y\n0,\n1,0\n1,2\n0,2\n", ["a.csv:2:1", "two numbers"]),
        ("a.csv", "x,y\nn/a,0\n1,0\n1,2\n0,2\n", ["a.csv:2:1", "two numbers"]),
        ("a.txt", "NaN 0\n1 0\n1 2\n0 2\n", ["a.txt:1:1", "two numbers"]),
        ("a.csv", "0,0\n1,0\n#N/A,2\n0,2\n", ["a.csv:3:1", "not a point"]),
        ("a.csv", "x,y\n", ["a.csv:1:1", "empty"]),
        ("a.dwg", "AC1032", ["bodies[0].shape.path", "export"]),
        ("a.csv", "PK\x03\x04", ["bodies[0].shape.path", "as CSV"]),
        ("a.svg", "<svg>\n<path></svg>", ["a.svg:2:", "not valid XML"]),
        ("a.svg", "<svg><text>A</text></svg>", ["a.svg:1:1", "no closed shape"]),
    ] {
        assert_says(&from_file(name, contents).unwrap_err(), &words);
    }
}

#[test]
fn both_orders_of_an_airfoil_give_one_outline() {
    let selig = "NACA 0012\n1.0 0.001\n0.3 0.06\n0.0 0.0\n0.3 -0.06\n1.0 -0.001\n";
    let lednicer = "NACA 0012\n 3. 3.\n\n0 0\n.3 .06\n1 .001\n\n0 0\n.3 -.06\n1 -.001\n";
    let outline = from_file("a.dat", selig).unwrap();
    assert_eq!(outline[0].outer.len(), 5);
    assert_eq!(from_file("a.dat", lednicer).unwrap(), outline);
}

#[test]
fn a_drawing_keeps_its_units_with_y_upward() {
    let [frame, disc] = &from_file("a.svg", DRAWING).unwrap()[..] else { panic!() };
    assert_eq!(frame.outer, [[1.0, 0.0], [5.0, 0.0], [5.0, -3.0], [1.0, -3.0]]);
    assert_eq!(frame.holes.iter().map(|hole| area(hole)).collect::<Vec<_>>(), [1.0]);
    // Cells are 0.1 wide, and edges stray by a hundredth of that at most.
    assert!((area(&disc.outer) - PI).abs() < 2.0 * PI * 1e-3);
    let bare = from_file("a.svg", r#"<svg><polygon points="0.25,-0.5 1.5,0.5 1,-2"/></svg>"#);
    assert_eq!(bare.unwrap()[0].outer, TRIANGLE);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, ..seeded() })]

    #[test]
    fn a_damaged_file_is_read_or_refused(
        is_drawing: bool,
        edits in prop::collection::vec((0..1000usize, any::<u8>(), "[-0-9.,; \n\"e#]"), 1..5),
    ) {
        let table = "Wing\nx;y\n3;3\n0;0\n0,3;0,06\n1;0\n0;0\n0,3;-0,06\n1;0\n";
        let mut bytes = Vec::from(if is_drawing { DRAWING } else { table });
        for (place, wild, likely) in edits {
            let at = place % bytes.len();
            bytes[at] = if place % 4 == 0 { wild } else { likely.as_bytes()[0] };
        }
        match from_file("outline", bytes) {
            Ok(outlines) => prop_assert!(outlines.iter().all(|outline| area(&outline.outer) > 0.0)),
            Err(error) => prop_assert!(error.contains("bodies[0].shape"), "{error}"),
        }
    }
}
