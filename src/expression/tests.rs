use std::collections::BTreeMap;
use std::f64::consts::PI;

use proptest::prelude::*;

use super::parse::{MOST_BYTES, MOST_DEPTH};
use super::*;
use crate::physics::Shaders;
use crate::physics::testing::{assert_on_device, seeded};

fn parse(text: &str) -> Result<Expression, Fault> {
    let constants = BTreeMap::from([("mach".to_owned(), 3.0)]);
    Expression::parse(text, Scope { variables: &["x", "y"], constants: &constants })
}

/// Between them these use every operation, and all are smooth near (0.3, 0.7).
const EVERY_OPERATION: [&str; 14] = [
    "-x^3 + x^-2 - y",
    "abs(x - 1) * sign(y) + floor(4 * x)",
    "sqrt(x + y) / cbrt(x - 2)",
    "exp(x * y) + log(x) + log10(x) + log2(y)",
    "sin(x) * cos(3 * x) + tan(x)",
    "asin(x) + acos(x * y) + atan(5 * x)",
    "sinh(x) + cosh(2 * x) + tanh(x) + tanh(-500 * x)",
    "x^y + y^x + 2^x + (-x)^floor(5 * y) + max(x - y, 0)^1.5",
    "min(x, y, 1) + max(x^2, y) + clamp(x, 0, 1)",
    "atan2(x, y) + 2 * atan2(y, -x) + 3 * atan2(-x, -y) + 4 * atan2(-y, x)",
    "if(x < y and not x >= 1, x^2, sqrt(x - y))",
    "if(x == y or x != x, 1, x) + (0 <= x <= 1)",
    "hypot(x, y) + mod(-7 * x, y) + ceil(x) + round(y)",
    "min(x, 1e300) + 1e-300",
];

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, value) in [
        ("-x^2", -4.0),
        ("-3^2", -9.0),
        ("2^3^2", 512.0),
        ("2**-x", 0.25),
        ("2^-1*4", 2.0),
        ("1 - 2 - 3", -4.0),
        ("12 / x / 3", 2.0),
        ("1 + x * y", 11.0),
        ("(-x)^3", -8.0),
        ("1 < x < 3", 1.0),
        ("1 < y < 3", 0.0),
        ("not x > 3 and y > 9", 0.0),
        ("x > 1 or y > 9 and x > 9", 1.0),
        ("x > 9 AND sqrt(-x) > 0", 0.0),
        ("if(mach > 5, sqrt(mach - 5), .5e1)", 5.0),
        ("mod(-x, 3) + round(-2.5) + log10(1000)", 1.0),
        ("\u{2212}2 × pi", -2.0 * PI),
    ] {
        assert_eq!(parse(text).unwrap().evaluate(&[2.0, 5.0]), value, "{text}");
    }
}

#[test]
fn constants_are_folded_and_dead_branches_dropped() {
    assert_eq!(parse("mach^2 + cos(0)").unwrap().as_constant(), Some(10.0));
    let expression = parse("if(mach > 1, y, x)").unwrap();
    assert!(expression.uses(1) && !expression.uses(0));
}

#[test]
fn a_bad_value_is_not_hidden_by_a_comparison() {
    for text in ["sqrt(x) < 1", "max(log(x), 0)", "if(sqrt(x) > 0, 1, 2)"] {
        assert!(parse(text).unwrap().evaluate(&[-1.0, 0.0]).is_nan(), "{text}");
    }
}

#[test]
fn faults_name_the_place_and_the_cure() {
    for (text, place, words) in [
        ("2 * mahc", "mahc", "did you mean `mach`"),
        ("sqr(x)", "sqr", "did you mean `sqrt`"),
        ("x + t", "t", "no meaning here"),
        ("0,5", ",", "decimal comma"),
        ("2x", "x", "product"),
        ("x = 1", "=", "`==`"),
        ("(x + 1", "", "expected `)`"),
        ("atan2(x)", "atan2", "2 arguments"),
        ("1.2.3", "1.2.3", "not a number"),
        ("1 / 0", "1 / 0", "not a finite number"),
        ("", "", "expression ends"),
    ] {
        let fault = parse(text).unwrap_err();
        assert_eq!(&text[fault.span.clone()], place);
        assert!(format!("{fault:?}").contains(words), "{fault:?}");
    }
}

#[test]
fn size_and_depth_are_limited() {
    let nested = |depth: usize| format!("{}x{}", "sin(".repeat(depth), ")".repeat(depth));
    assert!(parse(&nested(MOST_DEPTH - 1)).is_ok());
    for text in [nested(MOST_DEPTH), "-".repeat(MOST_BYTES), "x^".repeat(MOST_BYTES / 2)] {
        assert!(parse(&text).unwrap_err().message.contains("nested"));
    }
    let sum = |terms: usize| "x+".repeat(terms - 1) + "x";
    assert_eq!(parse(&sum(MOST_BYTES / 2)).unwrap().derivative(0).as_constant(), Some(50_000.0));
    assert!(parse(&sum(MOST_BYTES)).unwrap_err().message.contains("longer"));
}

#[test]
fn derivatives_match_differences() {
    for text in EVERY_OPERATION {
        let mut expression = parse(text).unwrap();
        for _order in 1..=2 {
            let at = |x: f64| expression.evaluate(&[x, 0.71]);
            let difference = (at(0.3 + 1e-6) - at(0.3 - 1e-6)) / 2e-6;
            expression = expression.derivative(0);
            let exact = expression.evaluate(&[0.3, 0.71]);
            assert!((exact - difference).abs() < 1e-7 * (1.0 + exact.abs()), "{text}: {exact}");
        }
    }
    assert_eq!(parse("x^3 / 3 + sqrt(y)").unwrap().derivative(0).evaluate(&[0.0, 0.0]), 0.0);
}

#[test]
fn bounds_tell_where_a_jump_may_lie() {
    let disc = parse("hypot(x, y) < 1e-6").unwrap();
    let over = |from: f64, to: f64| disc.bounds(&[Bounds::between(from, to); 2]);
    assert_eq!(over(-1.0, 1.0).truth(), None);
    assert_eq!(over(0.1, 1.0).truth(), Some(false));
    assert_eq!(over(0.0, 1e-7).truth(), Some(true));
    assert!(over(-1.0, 1.0).rough && !over(0.1, 1.0).rough);
}

#[test]
fn the_device_gives_the_values_of_the_host() {
    let formulas = EVERY_OPERATION.map(|text| parse(text).unwrap());
    let mut shaders = Shaders::default();
    let mut body = String::new();
    for (k, formula) in formulas.iter().enumerate() {
        shaders.functions.push(formula.to_wgsl(&format!("formula{k}")));
        body += &format!("answer(o + {k}u, formula{k}(given(i), given(i + 1u)));\n");
    }
    let points = [[0.3, 0.71], [0.9, 0.21], [0.05, 1.1], [0.5, 0.5], [0.8125, 0.0625], [1.0, 0.75]];
    let row = |at: [f64; 2]| (at.to_vec(), formulas.iter().map(|f| f.evaluate(&at)).collect());
    assert_on_device((shaders, 4), &body, &points.map(row), 1e-12);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, ..seeded() })]

    #[test]
    fn bounds_hold_every_value(
        which in 0..EVERY_OPERATION.len(),
        corner in [-2.0..2.0, -2.0..2.0],
        size in 0.0..1.5f64,
        inside in [0.0..1.0, 0.0..1.0],
    ) {
        let expression = parse(EVERY_OPERATION[which]).unwrap();
        let bounds = expression.bounds(&corner.map(|least| Bounds::between(least, least + size)));
        let value = expression.evaluate(&[0, 1].map(|k| corner[k] + size * inside[k]));
        prop_assert!(!(value < bounds.least - 1e-9 || value > bounds.most + 1e-9));
    }

    #[test]
    fn damaged_text_is_read_or_refused_with_a_valid_place(
        which in 0..EVERY_OPERATION.len(),
        edits in prop::collection::vec((0..80usize, any::<char>(), "[-+*/^(),.<=!xe0-9 ]"), 1..4),
    ) {
        let mut text: Vec<char> = EVERY_OPERATION[which].chars().collect();
        for (place, wild, likely) in edits {
            let at = place % text.len();
            text[at] = if place % 4 == 0 { wild } else { likely.chars().next().unwrap() };
        }
        let text: String = text.into_iter().collect();
        match parse(&text) {
            Ok(expression) => prop_assert!(expression.derivative(0).to_wgsl("f").is_ascii()),
            Err(fault) => prop_assert!(text.get(fault.span).is_some()),
        }
    }
}
