//! The `steady` model of a case.

use super::{Request, Rules, Setup, Variable, limiter};
use crate::case::reader::{Form, Key, Kind, Object, Read, names};
use crate::physics::Limiter;
use crate::physics::steady::{Method, Solver, Steady, SteadyScheme};

pub(super) const MODEL: Kind<Rules> = Kind {
    name: "steady",
    about: "Steady flow of a perfect gas that is supersonic along x, marched in x.",
    keys: &[Key::optional("gamma", Form::Real, "The ratio of specific heats.")],
    with: Rules {
        state: &[
            Variable::needed("rho", "The density."),
            Variable::needed("u", "The velocity along x, above the speed of sound."),
            Variable::or("v", 0.0, "The velocity along y."),
            Variable::or("w", 0.0, "The velocity along z."),
            Variable::needed("p", "The pressure."),
        ],
        scheme: SCHEME,
        dimensions: &[1, 2],
        bodies: &[],
        symmetry: false,
        walls: true,
        pressure_outlet: false,
        atmosphere: false,
        marched: true,
        read,
    },
};

/// `None` is Godunov's scheme. The only GRP is the acoustic one, so it answers to both names.
const METHODS: [(&str, Option<Method>); 4] = [
    ("grp-acoustic", Some(Method::Grp)),
    ("grp", Some(Method::Grp)),
    ("waf", Some(Method::Waf)),
    ("godunov", None),
];

const SCHEME: &[Key] = &[
    Key::optional("method", Form::Choice(|| names(&METHODS)), "The numerical method."),
    Key::optional("riemann", Form::Choice(|| names(&Solver::NAMED)), "The Riemann solver."),
    limiter::LIMITER,
    limiter::ALPHA,
];

fn read(request: &Request) -> Read<Setup> {
    let gamma = request.assumed("gamma", 1.4, |node| node.above(1.0));
    let settings = read_settings(request.scheme);
    let model = Steady { gamma: gamma? };
    let scheme = settings.map(|(method, solver, limiter)| SteadyScheme {
        model,
        method,
        solver,
        limiter,
        mass_unit: 1.0,
    });
    Ok(Setup::new(model, scheme, 0.8))
}

fn read_settings(scheme: &Object) -> Read<(Method, Solver, Limiter)> {
    let method = scheme.or("method", "grp-acoustic", |node| node.choice(&METHODS));
    let solver = scheme.or("riemann", "adaptive", |node| node.choice(&Solver::NAMED));
    let alpha = if matches!(method, Ok(Some(Method::Waf))) { 1.0 } else { 1.5 };
    let limiter = limiter::read(scheme, Limiter::Minmod { alpha });
    let (solver, limiter) = (solver?, limiter?);
    Ok(method?.map_or((Method::Grp, solver, Limiter::Flat), |method| (method, solver, limiter)))
}
