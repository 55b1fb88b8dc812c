//! The `nozzle` model of a case.

use super::{GridFormula, Request, Rules, Setup, StandIn, Variable, jump, limiter};
use crate::case::reader::{Form, Key, Kind, Node, Object, Read, names};
use crate::expression::Expression;
use crate::physics::jump::{Godunov, Reconstructor};
use crate::physics::nozzle::Nozzle;

pub(super) const MODEL: Kind<Rules> = Kind {
    name: "nozzle",
    about: "Isentropic flow, p = kappa rho^gamma, in a duct whose area may jump.",
    keys: &[
        Key::optional("kappa", Form::Real, "The factor in p = kappa rho^gamma."),
        Key::optional("gamma", Form::Real, "The exponent in p = kappa rho^gamma."),
        Key::optional("area", Form::Real, "The cross-section, as a formula of x."),
    ],
    with: Rules {
        state: &[
            Variable::needed("rho", "The density."),
            Variable::or("u", 0.0, "The velocity."),
            Variable::needed("p", "The pressure, in place of `rho`."),
        ],
        scheme: &[
            Key::optional("method", Form::Choice(|| names(&METHODS)), "The numerical method."),
            Key::optional("riemann", Form::Choice(|| names(&SOLVERS)), "The Riemann solver."),
            limiter::LIMITER,
            limiter::ALPHA,
            jump::SLOPES,
        ],
        dimensions: &[1],
        bodies: &[],
        symmetry: false,
        pressure_outlet: true,
        atmosphere: false,
        marched: false,
        walls: true,
        read,
    },
};

/// Whether the method has slopes.
const METHODS: [(&str, bool); 2] = [("van-leer", true), ("godunov", false)];

const SOLVERS: [(&str, ()); 1] = [("exact", ())];

fn read(request: &Request) -> Read<Setup> {
    let Request { model, domain, .. } = request;
    let kappa = model.or("kappa", 1.0, Node::positive);
    let gamma = request.assumed("gamma", 1.4, |node| node.above(1.0));
    let area =
        model.or("area", 1.0, |node| GridFormula::read(node, domain, "positive", |a| a > 0.0));
    let reconstructor = read_scheme(request.scheme);
    let (kappa, gamma) = (kappa?, gamma?);
    let nozzle = Nozzle::new(kappa, gamma);
    let scheme =
        reconstructor.map(|reconstructor| Godunov { medium: nozzle.medium, reconstructor });
    let [kappa, gamma] = [kappa, gamma].map(Expression::constant);
    let formula = Expression::spelt("(p / kappa)^(1 / gamma)", &["p", "kappa", "gamma"]).of(&[
        &Expression::spelt("p", &["p"]),
        &kappa,
        &gamma,
    ]);
    Ok(Setup {
        fixed: Some(jump::levels("area", area?)),
        stand_in: Some(StandIn { name: "p", replaces: "rho", formula }),
        ..Setup::new(nozzle, scheme, 0.5)
    })
}

fn read_scheme(scheme: &Object) -> Read<Reconstructor> {
    let sloped = scheme.or("method", "van-leer", |node| node.choice(&METHODS));
    scheme.optional("riemann", |node| node.choice(&SOLVERS))?;
    jump::read_reconstruction(scheme, sloped?)
}
