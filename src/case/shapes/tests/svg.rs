use std::f64::consts::PI;

use super::{assert_measures, from_file, measures, with_warnings};
use crate::case::tests::assert_says;
use crate::geometry::Outline;

const PLATE: &str = r#"<rect x="1" y="2" width="4" height="3"/>"#;
const PLATE_MEASURES: [f64; 5] = [1.0, 5.0, -5.0, -2.0, 12.0];

fn page(contents: &str) -> String {
    format!(r#"<svg width="20mm" height="20mm" viewBox="0 0 10 10">{contents}</svg>"#)
}

/// The outlines, which must come with a warning that has these words, or with none.
#[track_caller]
fn read(contents: &str, words: &str) -> Vec<Outline> {
    let (outlines, warnings) = with_warnings("a.svg", page(contents));
    assert!(
        warnings.contains(words) && warnings.is_empty() == words.is_empty(),
        "{contents}\n{warnings}"
    );
    outlines
}

fn strokes(paths: &[&str]) -> String {
    paths.iter().map(|data| format!(r#"<path fill="none" stroke="red" d="{data}"/>"#)).collect()
}

#[test]
fn loose_lines_and_arcs_are_joined_in_any_order_and_direction() {
    let sides = [
        ["M1 2H5", "M5 2H1"],
        ["M5 2A1.5 1.5 0 0 1 5 5", "M5 5A1.5 1.5 0 0 0 5 2"],
        ["M5 5H1", "M1 5H5"],
        ["M1 5V2", "M1 2V5"],
    ];
    let slot = [1.0, 6.5, -5.0, -2.0, 12.0 + 1.125 * PI];
    for turned in 0..16 {
        let mut paths = [0, 1, 2, 3].map(|k| sides[k][turned >> k & 1]);
        paths.swap(turned % 4, turned % 3);
        assert_measures(&read(&strokes(&paths), ""), slot);
        assert_measures(&read(&strokes(&[&paths.concat()]), ""), slot);
        // Without `fill="none"` the arc alone is painted.
        assert_measures(&read(&strokes(&paths).replace(r#"fill="none""#, ""), ""), slot);
    }
}

#[test]
fn a_line_drawing_has_holes_and_survives_stray_lines() {
    let frame = ["M1 2H5", "M5 2V5", "M5 5H1", "M1 5V2"];
    let drawn = |more: &[&str], words| read(&strokes(&[&frame, more].concat()), words);
    assert_measures(&drawn(&["M5 2H1"], ""), PLATE_MEASURES);
    assert_measures(&drawn(&["M0 3.5H9", "M5 2l1 -1h2"], "2 lines"), PLATE_MEASURES);
    assert_measures(&drawn(&["M1 2L5 5"], "a line at (1, -2)"), PLATE_MEASURES);
    let [hole, island] = ["M2 3h2v1h-2z", "M2.5 3.25h1v.5h-1z"];
    assert_eq!(measures(&drawn(&[hole, hole], ""))[4], 10.0);
    assert_eq!(measures(&drawn(&[island, "M2 3h2v1", "M2 3v1h2"], ""))[4], 10.5);
    // A leader from a corner to the hole's corner joins the two, and encloses nothing.
    assert_eq!(measures(&drawn(&["M2 3h2v1", "M2 3v1h2", "M1 2L2 3"], "a line"))[4], 10.0);
    assert_eq!(drawn(&["M5 5h1v1", "M5 5v1h1"], "meet at (5, -5)").len(), 2);
    assert_eq!(drawn(&["M4 3h2v1h-2z"], "neither is a hole").len(), 2);
}

#[test]
fn small_gaps_and_loops_are_healed_with_a_warning() {
    for (paths, words) in [
        (&["M1 2H4.996", "M5 2.003V5H1V2"][..], "a gap at"),
        (&["M1 2H5.004", "M5 1.997V5H1V2.002"], "2 gaps"),
        (&["M1 2H5V5H1V2.004"], "a gap at"),
        (&["M1 2H5V5H1L1.0001 1.999Z"], "a loop"),
        (&["M1 2H5.003L5 1.997V5H.997L1 5.003Z"], "2 loops"),
        (&["M1 2H5.5H5V5H1Z"], "0.5 long"),
        (&["M1 2H5V5H1V3"], "closed by a straight edge"),
        (&["M1 2H5V5", "M1 3V5H5"], "closed by a straight edge"),
    ] {
        assert_measures(&read(&strokes(paths), words), PLATE_MEASURES);
    }
    // The two halves of the second loop have areas that cancel.
    for data in ["M1 2H5.3L5 1.7V5H1Z", "M1 2H6L7 1V2.5L6 1.5L5 3V5H1Z"] {
        assert_says(&from_file("a.svg", page(&strokes(&[data]))).unwrap_err(), &["crosses itself"]);
    }
}

#[test]
fn markers_and_what_is_invisible_are_no_part_of_the_body() {
    let marker = r#"<marker id="m" overflow="visible"><path d="M0 -2L3 0L0 2Z"/></marker>"#;
    for style in [r##"marker-mid="url(#m)""##, r##"style="marker:url(#m)""##, r#"class="dotted""#] {
        let sheet = "<style>.dotted { marker-start: url(#m) }</style>";
        let drawing = format!(r#"{marker}{sheet}<g {style}><path d="M1 2H5V5H1Z"/></g>"#);
        assert_measures(&read(&drawing, ""), PLATE_MEASURES);
    }
    for style in [
        r#"opacity="0""#,
        r#"style="fill-opacity:0""#,
        r#"fill="transparent""#,
        r#"fill="none" stroke="red" stroke-opacity="0""#,
        r#"visibility="hidden""#,
        r#"visibility="hidden" fill="none""#,
        r#"display="none""#,
    ] {
        let drawing = format!(r#"{PLATE}<g {style}><circle cx="8" cy="8" r="1"/></g>"#);
        assert_measures(&read(&drawing, ""), PLATE_MEASURES);
    }
}

#[test]
fn a_background_is_left_out_unless_it_is_all_there_is() {
    for background in [
        r#"<rect width="100%" height="100%" fill="white"/>"#,
        r#"<rect x="-1" y="-1" width="12" height="12" fill="blue"/>"#,
        r#"<path d="M.05 .05H9.95V9.95H.05Z" fill="none" stroke="red"/>"#,
        r#"<path d="M0 0h10v10H0z" fill="none"/>"#,
    ] {
        assert_measures(&read(&format!("{background}{PLATE}"), "background"), PLATE_MEASURES);
    }
    assert_eq!(measures(&read(r#"<rect width="10" height="10"/>"#, ""))[4], 100.0);
    let channel = r#"<path fill-rule="evenodd" d="M0 0h10v10H0zM1 1h8v8H1z"/>"#;
    assert_eq!(measures(&read(&format!("{channel}{PLATE}"), ""))[4], 48.0);
}

#[test]
fn a_shape_without_paint_counts_if_no_other_does() {
    let unpainted = format!(r#"<g fill="none">{PLATE}</g>"#);
    assert_measures(&read(&unpainted, ""), PLATE_MEASURES);
    let on_white = format!(r#"<rect width="10" height="10" fill="white"/>{unpainted}"#);
    assert_measures(&read(&on_white, "background"), PLATE_MEASURES);
    let beside = format!(r#"{PLATE}<circle cx="8" cy="8" r="1" fill="none"/>"#);
    assert_measures(&read(&beside, "neither fill nor stroke"), PLATE_MEASURES);
}

#[test]
fn a_shape_that_is_solid_against_its_looks_is_pointed_out() {
    assert_eq!(
        read(&format!(r#"{PLATE}<circle cx="3" cy="3" r=".5" fill="white"/>"#), "is solid too")
            .len(),
        2
    );
    assert_eq!(
        read(&format!(r#"{PLATE}<circle cx="13" cy="3" r=".5"/>"#), "off the page").len(),
        2
    );
}
