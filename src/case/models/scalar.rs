//! The `scalar` model of a case.

use std::sync::Arc;

use super::{Plan, Request, Rules, Setup, Variable, grp};
use crate::case::reader::{Form, Key, Kind, Node, Read, shown};
use crate::physics::scalar::{Flux, Scalar, ScalarScheme};

pub(super) const MODEL: Kind<Rules> = Kind {
    name: "scalar",
    about: "A scalar conservation law with any flux, such as Burgers' equation.",
    keys: &[Key::required(
        "flux",
        Form::VECTOR,
        "One formula of u for each direction, as [\"u^2/2\"].",
    )],
    with: Rules {
        state: &[Variable::needed("u", "The conserved quantity.")],
        scheme: grp::SCHEME,
        dimensions: &[1, 2],
        bodies: &[],
        symmetry: false,
        walls: false,
        pressure_outlet: false,
        atmosphere: false,
        marched: false,
        read,
    },
};

fn read(request: &Request) -> Read<Setup> {
    let fluxes =
        request.model.required("flux", |node| read_fluxes(node, request.domain.grid.dimensions));
    // With one equation the acoustic derivative is the exact one, so only the slopes matter.
    let slopes = grp::read(request.scheme, 1.5, false).map(|(_, slopes)| slopes);
    let model = Arc::new(Scalar { fluxes: fluxes? });
    let items = request.model.get("flux").map_or(&[][..], Node::items);
    let (law, places): (_, Vec<_>) =
        (model.clone(), items.iter().map(|n| n.place.clone()).collect());
    let plan = slopes.map(|slopes| {
        Plan::ForRange(Box::new(move |range| match ScalarScheme::new(&law, range, slopes) {
            Ok(scheme) => Ok(Arc::new(scheme)),
            Err((axis, flaw)) => {
                let [least, most] = range.map(shown);
                let help = format!("the initial and inflow values reach from {least} to {most}");
                Err(places[axis].refuse((format!("this flux {flaw}"), help)))
            }
        }))
    });
    Ok(Setup::planned(model, plan, 0.8))
}

fn read_fluxes(node: &Node, dimensions: usize) -> Read<Vec<Flux>> {
    if node.items().len() != dimensions {
        let example = ["[\"u^2/2\"]", "[\"u^2/2\", \"u^3/3\"]"][dimensions - 1];
        let cause = format!("the grid is {dimensions}-D, and each direction needs one flux");
        return Err(node.refuse((cause, format!("write it as {example}"))));
    }
    node.each(|flux| flux.expression(&["u"]).map(Flux::new))
}
