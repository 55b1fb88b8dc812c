//! The `blood` model of a case.

use super::{FixedData, GridFormula, Request, Rules, Setup, Variable, grp};
use crate::case::domain::Domain;
use crate::case::reader::{Form, Key, Kind, Node, Read};
use crate::expression::Expression;
use crate::physics::Fixed;
use crate::physics::blood::{Blood, BloodScheme};

pub(super) const MODEL: Kind<Rules> = Kind {
    name: "blood",
    about: "Blood flow in an elastic artery, with the pressure k (sqrt(A / rest_area) - 1).",
    keys: &[
        Key::optional("density", Form::Real, "The density of the blood."),
        Key::optional("rest_area", Form::Real, "The area of the vessel at zero pressure."),
        Key::required(
            "stiffness",
            Form::Real,
            "The stiffness k of the wall; in 1-D a formula of x.",
        ),
        Key::optional("forcing", Form::Real, "A source of A u in 1-D, as a formula of x and t."),
    ],
    with: Rules {
        state: &[
            Variable::needed("A", "The area of the cross-section."),
            Variable::or("u", 0.0, "The velocity along x."),
            Variable::or("v", 0.0, "The velocity along y."),
        ],
        scheme: grp::SCHEME,
        dimensions: &[1, 2],
        bodies: &[],
        symmetry: false,
        walls: true,
        pressure_outlet: false,
        atmosphere: false,
        marched: false,
        read,
    },
};

fn read(request: &Request) -> Read<Setup> {
    let Request { model, domain, .. } = request;
    let dimensions = domain.grid.dimensions;
    let density = request.assumed("density", 1.05, Node::positive);
    let rest_area = request.assumed("rest_area", 1.0, Node::positive);
    let profile = model.required("stiffness", |node| read_stiffness(node, domain));
    let forcing = model.optional("forcing", |node| read_forcing(node, domain));
    let settings = grp::read(request.scheme, 1.9, true);
    let (density, rest_area, profile, forcing) =
        (density?, rest_area?, profile?, forcing?.flatten());
    let stiffness = profile.formula.as_constant();
    let model = Blood {
        dimensions,
        ends: [domain.grid.lower[0], domain.grid.upper[0]],
        density,
        rest_area,
        stiffness,
        forcing,
    };
    let scheme =
        settings.map(|(rates, slopes)| BloodScheme { model: model.clone(), rates, slopes });
    let fixed = (dimensions == 1).then(|| {
        FixedData::new("stiffness", move |cell| {
            let [lower, upper] = profile.faces(cell);
            Fixed { lower, upper, centre: profile.mean(cell) }
        })
    });
    Ok(Setup { fixed, ..Setup::new(model, scheme, 0.5) })
}

fn read_stiffness(node: &Node, domain: &Domain) -> Read<GridFormula> {
    let profile = GridFormula::read(node, domain, "positive", |stiffness| stiffness > 0.0)?;
    if profile.formula.as_constant().is_some() {
        return Ok(profile);
    }
    if domain.grid.dimensions == 2 {
        return Err(node.refuse("in 2-D the stiffness must be a constant"));
    }
    if let Some(x) = profile.find_jump(domain) {
        let place = domain.describe([x, 0.0]);
        let cause = format!("the stiffness jumps at {place}, but the model needs it continuous");
        node.place.warn((cause, "it is spread over a cell or two; a tanh would be more accurate"));
    }
    Ok(profile)
}

/// `None` for a forcing of zero.
fn read_forcing(node: &Node, domain: &Domain) -> Read<Option<Expression>> {
    let forcing = node.expression(&["x", "t"])?;
    if forcing.as_constant() == Some(0.0) {
        return Ok(None);
    }
    if domain.grid.dimensions == 2 {
        return Err(node.refuse("only a 1-D case has a `forcing`"));
    }
    for cell in domain.grid.spread(0, 1 << 16).map(|i| [i, 0]) {
        let centre = domain.grid.centre(cell);
        if !forcing.evaluate(&[centre[0], 0.0]).is_finite() {
            return Err(
                node.refuse(format!("has no value at t = 0 {}", domain.locate(centre, cell)))
            );
        }
    }
    Ok(Some(forcing))
}
