//! The `euler` model of a case.

use std::sync::Arc;

use serde_json::json;

use super::{FixedData, GridFormula, Request, Rules, Setup, Variable, eos, euler_scheme};
use crate::case::domain::Domain;
use crate::case::reader::{Form, Key, Kind, Node, Read};
use crate::grid::{Axis, Symmetry};
use crate::physics::Fixed;
use crate::physics::euler::{Carried, Euler};

pub(super) const MODEL: Kind<Rules> = Kind {
    name: "euler",
    about: "The Euler equations of a compressible fluid.",
    keys: &[
        Key::optional(
            "eos",
            eos::FORM,
            "The equation of state, or the name of a preset such as \"air\".",
        ),
        Key::optional("area", Form::Real, "The cross-section of a 1-D duct, as a formula of x."),
        Key::optional("gravity", Form::VECTOR, "The acceleration of gravity, as [0, -9.81]."),
    ],
    with: Rules {
        state: &[
            Variable::needed("rho", "The density."),
            Variable::or("u", 0.0, "The velocity along x."),
            Variable::or("v", 0.0, "The velocity along y."),
            Variable::needed("p", "The pressure."),
            Variable::needed("T", "The temperature, in place of `rho` or `p`."),
            Variable::or("tracer", 0.0, "A dye that moves with the fluid, per unit mass."),
            Variable::or("fraction", 0.0, "In a mixture, the second gas's share of the volume."),
        ],
        scheme: euler_scheme::KEYS,
        dimensions: &[1, 2],
        bodies: &[1, 2],
        symmetry: true,
        walls: true,
        pressure_outlet: true,
        atmosphere: true,
        marched: false,
        read,
    },
};

fn read(request: &Request) -> Read<Setup> {
    let Request { model, domain, .. } = request;
    let dimensions = domain.grid.dimensions;
    if model.get("eos").is_none() {
        model.node.place.warn(("no `eos` is given", "a perfect gas with gamma 1.4 is assumed"));
    }
    let eos = model.or("eos", json!({ "type": "ideal", "gamma": 1.4 }), eos::read);
    let gravity = model.optional("gravity", |node| read_gravity(node, domain));
    let duct = model.optional("area", |node| read_duct(node, domain));
    let (gravity, eos) = (gravity?.unwrap_or_default(), eos?);
    let carried = Carried::new(eos.is_mixture(), request.mentions);
    let euler = Euler { gravity, carried, ..Euler::new(eos, dimensions) };
    let fixed = duct?.or_else(|| shells(domain));
    let scheme = euler_scheme::read(request, &euler, fixed.is_some() || gravity != [0.0; 2]);
    let [cfl, most_cfl] = scheme.as_ref().map_or([0.9, 1.0], |read| read.1);
    let setup = Setup::shared(Arc::new(euler), scheme.map(|read| read.0), cfl);
    let walls = euler_scheme::read_walls(request)?;
    Ok(Setup { gravity, fixed, most_cfl, walls, ..setup })
}

fn read_gravity(node: &Node, domain: &Domain) -> Read<[f64; 2]> {
    let gravity = node.vector(domain.grid.dimensions)?;
    if domain.grid.symmetry == Symmetry::Axial && gravity[1] != 0.0 {
        node.place.warn("y is the radius here, so this pulls toward or away from the axis");
    }
    Ok(gravity)
}

fn read_duct(node: &Node, domain: &Domain) -> Read<FixedData> {
    if domain.grid.dimensions == 2 {
        return Err(node.refuse(("only a 1-D case has an `area`", "in 2-D, make the walls bodies")));
    }
    if domain.grid.symmetry != Symmetry::Planar {
        return Err(node.refuse("the grid's `symmetry` already sets the area"));
    }
    let area = GridFormula::read(node, domain, "positive", |area| area > 0.0)?;
    if let Some(x) = area.find_jump(domain) {
        let place = domain.describe([x, 0.0]);
        let cause =
            format!("the area jumps at {place}, and the flow through a step comes out wrong");
        node.place.warn((cause, "spread the change over 20 cells or more, as with a tanh"));
    }
    Ok(FixedData::new("area", move |cell| {
        let (centre, [lower, upper]) = (area.mean(cell), area.faces(cell));
        Fixed { lower: lower / centre, upper: upper / centre, centre }
    }))
}

/// The faces of a cylinder or sphere. The grid's volumes already hold the mean area.
fn shells(domain: &Domain) -> Option<FixedData> {
    let power = match domain.grid.symmetry {
        Symmetry::Cylindrical => 1,
        Symmetry::Spherical => 2,
        Symmetry::Planar | Symmetry::Axial => return None,
    };
    let grid = domain.grid.clone();
    Some(FixedData::new("", move |[i, _]| {
        let [inner, outer] = [i, i + 1].map(|face| grid.coordinate(Axis::X, face as f64));
        let ratio = inner / outer;
        let mean = (0..=power).map(|k| ratio.powi(k)).sum::<f64>() / f64::from(power + 1);
        Fixed { lower: ratio.powi(power) / mean, upper: 1.0 / mean, centre: 1.0 }
    }))
}
