//! The side `ambient`.

use super::kind::{BoundaryReader, Side, Type};
use crate::case::reader::{Form, Key, Kind, Object, Read};
use crate::expression::Expression;
use crate::grid::{Grid, Symmetry};
use crate::scheme::boundaries::{Condition, GivenState, Number, ambient};

pub(super) const TYPE: Kind<Type> = Kind {
    name: "ambient",
    about: "Lets waves out and returns to a state: the one given, or else the initial one.",
    keys: &[Key::optional(
        "center",
        Form::VECTOR,
        "Where the waves come from. By default the middle of an `energy` layer, or the centre of a radial grid.",
    )],
    with: Type {
        refusal: |rules| {
            (!rules.atmosphere).then_some("only the `euler` model has an ambient side")
        },
        takes_state: true,
        read,
    },
};

fn number(formula: Expression) -> Number {
    Number { key: "center", positive: None, formula }
}

/// Holds the initial state of the edge cells.
pub(super) fn initial_state() -> Condition {
    let numbers = vec![number(Expression::constant(-0.5))];
    Condition { rule: ambient::RULE, state: Some(GivenState::Initial), numbers }
}

fn read(reader: &BoundaryReader, object: &Object, (axis, end): Side) -> Read<Condition> {
    let grid = &reader.domain.grid;
    let given = object.optional("center", |node| node.vector(grid.dimensions));
    let mut condition = initial_state();
    if let GivenState::Formulas(formulas) = reader.given_state(object, "ambient side")? {
        // The state holds on the side itself, and is carried to the ghost cells hydrostatically.
        let mut place = ["x", "y", "t"].map(|name| Expression::spelt(name, &["x", "y", "t"]));
        place[axis] = Expression::constant([grid.lower, grid.upper][end][axis]);
        let on_side = formulas.iter().map(|formula| formula.of(&place.each_ref())).collect();
        condition.state = Some(GivenState::Formulas(on_side));
        condition.numbers = vec![number(Expression::constant(0.0))];
    }
    let centre = match (given?, grid.symmetry, grid.dimensions) {
        // Plane waves need no centre.
        (_, Symmetry::Planar, 1) => None,
        (Some(centre), ..) => Some(centre),
        (None, _, 1) => (end == 1).then_some([0.0; 2]),
        (None, ..) => reader.initial.ok().and_then(|initial| initial.blast_centre()),
    };
    if let Some(centre) = centre {
        condition.rule = ambient::RULE_WITH_CENTRE;
        condition.numbers.extend(incidence(grid, centre, (axis, end)).map(number));
    }
    Ok(condition)
}

/// For the edge cell behind the face at (x, y): the cosine of the angle at which waves from
/// `centre` meet the side, and the rate k/r at which their amplitude falls with the distance.
fn incidence(grid: &Grid, centre: [f64; 2], (axis, end): Side) -> [Expression; 2] {
    let (h, outward) = (grid.spacing()[axis], if end == 0 { -1.0 } else { 1.0 });
    let normal = outward * ([grid.lower, grid.upper][end][axis] - centre[axis]) - 0.5 * h;
    let along = match grid.dimensions {
        1 => Expression::constant(centre[1]),
        _ => Expression::spelt(["y", "x"][axis], &["x", "y", "t"]),
    };
    let k = if matches!(grid.symmetry, Symmetry::Spherical | Symmetry::Axial) { 1.0 } else { 0.5 };
    let [normal, from, h, k] = [normal, centre[1 - axis], h, k].map(Expression::constant);
    ["max(n, 0) / max(hypot(n, s - s0), h)", "k / max(hypot(n, s - s0), h)"].map(|text| {
        Expression::spelt(text, &["n", "s", "s0", "h", "k"]).of(&[&normal, &along, &from, &h, &k])
    })
}
