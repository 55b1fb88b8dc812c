//! The `two-layer` model of a case.

use super::{Request, Rules, Setup, Variable, grp};
use crate::case::reader::{Form, Key, Kind, Node, Read};
use crate::physics::two_layer::{TwoLayer, TwoLayerScheme};

pub(super) const MODEL: Kind<Rules> = Kind {
    name: "two-layer",
    about: "Shallow water in two layers of equal depth, each with its own velocity.",
    keys: &[Key::optional("g", Form::Real, "The acceleration of gravity.")],
    with: Rules {
        state: &[
            Variable::needed("h", "The depth of both layers together."),
            Variable::or("u1", 0.0, "The velocity of the first layer."),
            Variable::or("u2", 0.0, "The velocity of the second layer."),
        ],
        scheme: grp::SCHEME,
        dimensions: &[1],
        bodies: &[1],
        symmetry: false,
        walls: true,
        pressure_outlet: false,
        atmosphere: false,
        marched: false,
        read,
    },
};

fn read(request: &Request) -> Read<Setup> {
    let g = request.assumed("g", 9.81, Node::positive);
    let settings = grp::read(request.scheme, 1.9, true);
    let model = TwoLayer { g: g? };
    let scheme = settings.map(|(rates, slopes)| TwoLayerScheme { model, rates, slopes });
    Ok(Setup::new(model, scheme, 0.5))
}
