use super::{TRIANGLE, assert_measures, from_file, with_warnings};
use crate::case::tests::assert_says;
use crate::geometry::plane::Point;

/// A biconvex section of chord 1, from the trailing edge over the top and back.
fn section() -> Vec<Point> {
    let point = |k: i32| {
        let x = f64::from(k.abs()) / 8.0;
        [x, f64::from(-k.signum()) * x * (1.0 - x) / 4.0]
    };
    (-8..=8).map(point).collect()
}

fn rows(points: impl IntoIterator<Item = Point>) -> String {
    points.into_iter().map(|[x, y]| format!("{x:.7}\t{y:.8}\n")).collect()
}

#[test]
fn what_surrounds_the_points_of_an_airfoil_is_passed_over() {
    let (points, selig) = (section(), rows(section()));
    let upper = rows(points[..=8].iter().rev().copied());
    let lower = rows(points[8..].iter().copied());
    for (contents, words) in [
        (format!("Lens\n-2 3 -2.5 3.5\n{selig}"), ""),
        (format!("Lens\n-2.0, 3.0, -2.5, 3.5, 0.8\n{selig}"), ""),
        (format!("NACA 23012 12\n{selig}"), ""),
        (format!("2412 modified\n17\n{selig}"), ""),
        (format!("6\" chord, \"lens\n{selig}drawn by \"eye\""), ""),
        (format!("Lens\n{selig}Thickness:\t12.5\t%\nCamber 0\n3 May 2004\n\n1999\n"), ""),
        (format!("Lens\n{selig}01/02/2003 see page 4 of 7\n"), ""),
        (format!("Lens\n{}", selig.replacen('\t', "  ", 2)), ""),
        (format!("Lens\n9. 9.\n\n{upper}\n{lower}\nRe 100000 to 300000\n"), ""),
        (format!("Lens\n{upper}\n{lower}"), ""),
        (format!("Lens\n9. 10.\n\n{upper}\n{lower}"), "have 9 and 9 points"),
        (format!("Lens\n1.0 ......\n{selig}"), "has no y"),
        (format!("4412 12 percent\n{selig}"), "taken for a remark"),
        (format!("Lens\n{selig}\nremoved 0.01 0.002\n"), "taken for a remark"),
        (format!("Lens\n{selig}Camber line\n0 0\n1 0\n"), "points below it are left out"),
    ] {
        let (outlines, warnings) = with_warnings("a.dat", &contents);
        assert_eq!(outlines[0].outer, points[..16], "{contents}");
        assert!(
            warnings.contains(words) && warnings.is_empty() == words.is_empty(),
            "{contents}{warnings}"
        );
    }
}

#[test]
fn each_element_of_an_mses_file_is_an_outline() {
    let flap = section().into_iter().map(|[x, y]| [1.1 + 0.5 * x, y]);
    let contents = format!("Two\n-2 3 -2 2\n{}999.0 999.0\n{}", rows(section()), rows(flap));
    let (outlines, _) = with_warnings("blade.two", contents);
    assert_eq!(outlines.iter().map(|it| it.outer[0]).collect::<Vec<_>>(), [[1.0, 0.0], [1.6, 0.0]]);
}

#[test]
fn a_trailing_edge_whose_surfaces_cross_by_a_hair_is_healed() {
    let (outlines, warnings) = with_warnings("a.dat", "1 -1e-5\n.5 .5\n0 0\n.5 -.5\n1 1e-5\n");
    assert_measures(&outlines, [0.0, 1.0, -0.5, 0.5, 0.5]);
    assert_says(&warnings, &["a loop", "(0.99999, 0)"]);
    assert_says(&from_file("a.dat", "0 0\n1 0\n0 1\n1 1\n").unwrap_err(), &["crosses itself"]);
}

#[test]
fn a_row_that_a_spreadsheet_may_mean_otherwise_gets_a_warning() {
    assert_says(&with_warnings("a.csv", "0,0\n1,(0.5)\n1,2\n").1, &["a.csv:2:1", "as positive"]);
    assert_says(&with_warnings("a.csv", "a,0,0\nb,1,0\nc,2,1\nTotal,3,4\n").1, &["a.csv:4:1"]);
    assert_eq!(with_warnings("a.csv", "(0,0)\n(1,0.5)\n(1,2)\n").1, "");
}

#[test]
fn odd_names_lose_no_point() {
    for name in ["\"tip\nof it\"", "\"a \"\"b\"\"\n\nc, d\"", "5\" rod", "pin #1", "\"\n\""] {
        for contents in [
            format!("name,x,y\n{name},0.25,0.5\nb,1.5,-0.5\nc,1,2\n"),
            format!("a;0,25;0,5\n{name};1,5;-0,5\n{name};1;2"),
            format!("x,y,name\n0.25,0.5,{name}\n1.5,-0.5,b\n1,2,{name}\n"),
        ] {
            let (outlines, warnings) = with_warnings("a.csv", &contents);
            assert_eq!((&outlines[0].outer[..], &*warnings), (&TRIANGLE[..], ""), "{contents}");
        }
    }
}

#[test]
fn a_first_or_last_row_that_is_not_read_is_named() {
    let (bare, named) = ("1,0\n1,1\n0,1\n", "b,1,0\nc,1,1\nd,0,1\n");
    let odd =
        ["0 0", "0;0", "0mm,0mm", "O.1,O.1", "0,", "0,n/a", "0,0,0"].map(|row| (row, "x,y", bare));
    let with_names =
        ["#1,0,0", "a,0,", "a;0;0", "a,0mm,0mm", "\"a,0,0"].map(|row| (row, "n,x,y", named));
    for (row, heading, rest) in odd.into_iter().chain(with_names) {
        for (contents, place) in [
            (format!("{heading}\n{row}\n{rest}"), "a.csv:2:1"),
            (format!("{heading}\n{rest}{row}\n"), "a.csv:5:1"),
        ] {
            let said = from_file("a.csv", &contents).err();
            let said = said.unwrap_or_else(|| with_warnings("a.csv", &contents).1);
            assert!(said.contains(place), "{contents}{said}");
        }
    }
    assert_says(&with_warnings("a.txt", "nose 0 0\n1 0\n1 1\n0 1\n").1, &["a.txt:1:1"]);
}
