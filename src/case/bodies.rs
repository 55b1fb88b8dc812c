//! Reads `bodies` and how they move.

use serde_json::json;

use super::domain::Domain;
use super::output::Names;
use super::reader::{Form, Key, Kind, Node, Object, Read, tags};
use super::{limits, shapes};
use crate::bodies::{Body, Motion};
use crate::expression::Expression;
use crate::grid::Symmetry;

pub(super) const KEYS: &[Key] = &[
    Key::optional("name", Form::Text, "Its name in the results; by default body1, body2, ..."),
    Key::required("shape", shapes::FORM, "Its outline at the start."),
    Key::optional(
        "motion",
        Form::Tagged(|| tags(MOTIONS, &[])),
        "How it moves; `fixed` by default.",
    ),
];

const FREEDOMS: [&str; 3] = ["x", "y", "angle"];
const FREEDOM: Form = Form::Choice(|| FREEDOMS.map(String::from).to_vec());

type ReadMotion = fn(&Object, &Domain) -> Read<Motion>;

const MOTIONS: &[Kind<ReadMotion>] = &[
    Kind { name: "fixed", about: "It does not move.", keys: &[], with: |_, _| Ok(Motion::Fixed) },
    Kind {
        name: "prescribed",
        about: "A rigid body that follows a given law.",
        keys: &[
            Key::optional("velocity", Form::VECTOR, "The velocity of the pivot, as formulas of t."),
            Key::optional("omega", Form::Real, "Radians per unit time, counter-clockwise, of t."),
            Key::optional(
                "pivot",
                Form::REALS,
                "The point it turns about; by default the centroid.",
            ),
        ],
        with: prescribed,
    },
    Kind {
        name: "free",
        about: "A rigid body that the gas, gravity and collisions move.",
        keys: &[
            Key::required("density", Form::Real, "Its mass per volume."),
            Key::optional("velocity", Form::VECTOR, "Its velocity at the start."),
            Key::optional("omega", Form::Real, "Its rate of turning at the start."),
            Key::optional("restitution", Form::Real, "From 0, no bounce, to 1, an elastic one."),
            Key::optional(
                "lock",
                Form::Either(&[Form::List(&FREEDOM), FREEDOM]),
                "The ways in which it cannot move.",
            ),
        ],
        with: free,
    },
    Kind {
        name: "deforming",
        about: "Each point of its outline follows a given velocity.",
        keys: &[Key::required(
            "velocity",
            Form::VECTOR,
            "The velocity, as formulas of x, y and t.",
        )],
        with: |motion, domain| {
            let velocity =
                motion.required("velocity", |node| velocity(node, domain, &domain.names))?;
            Ok(Motion::Deforming { velocity })
        },
    },
];

pub(super) fn read(list: &Node, domain: &Domain) -> Read<Vec<Body>> {
    list.within_limit(list.items().len(), limits::BODIES, "bodies")?;
    let (mut names, mut points) = (Names::new("body"), 0);
    let mut within_limit = Ok(());
    list.each(|node| {
        within_limit?;
        let object = node.object(KEYS)?;
        let name = names.read(&object);
        let label = name.as_deref().unwrap_or_default();
        let outlines = object.required("shape", |shape| shapes::read(shape, label, domain));
        let motion = object.or("motion", json!({ "type": "fixed" }), |node| {
            let (kind, motion) = node.tagged(MOTIONS, &[])?;
            (kind.with)(&motion, domain)
        });
        let outlines = outlines?;
        points += outlines.iter().flat_map(shapes::rings).map(Vec::len).sum::<usize>();
        within_limit = node.within_limit(points, limits::POINTS, "points in the bodies so far");
        let body = Body { name: name?, outlines, motion: motion? };
        if body.sheet().is_some() && !matches!(body.motion, Motion::Fixed) {
            let help = "remove `motion`, or make it a `polygon` at least two cells thick";
            return Err(object.place("motion").refuse(("a sheet cannot move", help)));
        }
        Ok(body)
    })
}

fn at_rest(domain: &Domain) -> Vec<f64> {
    vec![0.0; domain.grid.dimensions]
}

fn velocity(node: &Node, domain: &Domain, scope: &[&str]) -> Read<[Expression; 2]> {
    let given = node.components(domain.grid.dimensions, |node| node.expression(scope))?;
    let zero = Expression::constant(0.0).with_arity(scope.len());
    Ok([0, 1].map(|k| given.get(k).unwrap_or(&zero).clone()))
}

/// Refuses a turn where the body stands for a slab, a shell or a solid of revolution.
fn check_turning(motion: &Object, domain: &Domain, turns: bool) -> Read<()> {
    match (domain.grid.dimensions, domain.grid.symmetry) {
        (1, _) if turns => motion.forbid("omega", "a body cannot turn in 1-D"),
        (_, Symmetry::Axial) if turns => {
            motion.forbid("omega", "a body cannot turn in axial symmetry")
        }
        _ => Ok(()),
    }
}

fn prescribed(motion: &Object, domain: &Domain) -> Read<Motion> {
    let velocity = motion.or("velocity", at_rest(domain), |node| velocity(node, domain, &["t"]));
    let omega = motion.or("omega", 0, |node| node.expression(&["t"]));
    let pivot = motion.optional("pivot", |node| node.vector(domain.grid.dimensions));
    let (velocity, omega) = (velocity?, omega?);
    check_turning(motion, domain, omega.as_constant() != Some(0.0))?;
    for (name, formula) in
        [("velocity", &velocity[0]), ("velocity", &velocity[1]), ("omega", &omega)]
    {
        if !formula.evaluate(&[0.0]).is_finite() {
            return Err(motion.place(name).refuse("this is not a finite number at t = 0"));
        }
    }
    Ok(Motion::Prescribed { velocity, omega, pivot: pivot? })
}

fn free(motion: &Object, domain: &Domain) -> Read<Motion> {
    let density = motion.required("density", Node::positive);
    let velocity =
        motion.or("velocity", at_rest(domain), |node| node.vector(domain.grid.dimensions));
    let omega = motion.or("omega", 0, Node::real);
    let restitution = motion.or("restitution", 0, |node| node.within(0.0..=1.0));
    let locked = motion.or("lock", json!([]), |node| node.each(|item| item.one_of(&FREEDOMS)))?;
    check_turning(motion, domain, omega? != 0.0)?;
    Ok(Motion::Free {
        density: density?,
        velocity: velocity?,
        omega: omega?,
        restitution: restitution?,
        lock: FREEDOMS.map(|freedom| locked.contains(&freedom)),
    })
}
