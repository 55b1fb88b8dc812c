//! The `ripa` model of a case.

use std::sync::Arc;

use super::{GridFormula, Request, Rules, Setup, Variable, jump, limiter};
use crate::case::reader::{Form, Key, Kind, Node, Read, names};
use crate::physics::jump::{Godunov, Medium};
use crate::physics::ripa::{Central, CentralFlux, Relaxation, Ripa, SemiImplicit, Speeds};
use crate::scheme::Scheme;

pub(super) const MODEL: Kind<Rules> = Kind {
    name: "ripa",
    about: "Shallow water over a bottom, with a temperature field theta.",
    keys: &[
        Key::optional("g", Form::Real, "The acceleration of gravity."),
        Key::optional("bottom", Form::Real, "The height of the bottom, as a formula of x and y."),
    ],
    with: Rules {
        state: &[
            Variable::needed("h", "The depth; 0 is dry land."),
            Variable::or("u", 0.0, "The velocity along x."),
            Variable::or("v", 0.0, "The velocity along y."),
            Variable::or("theta", 1.0, "The temperature, which multiplies g."),
        ],
        scheme: SCHEME,
        dimensions: &[1, 2],
        bodies: &[],
        symmetry: false,
        pressure_outlet: true,
        atmosphere: false,
        marched: false,
        walls: true,
        read,
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    VanLeer,
    Godunov,
    Relaxation,
    SemiImplicit,
}

const METHODS: [(&str, Method); 4] = [
    ("van-leer", Method::VanLeer),
    ("godunov", Method::Godunov),
    ("relaxation", Method::Relaxation),
    ("semi-implicit", Method::SemiImplicit),
];

const SOLVERS: [(&str, Option<CentralFlux>); 3] = [
    ("exact", None),
    ("rusanov", Some(CentralFlux::Rusanov)),
    ("central-upwind", Some(CentralFlux::Upwind)),
];

const SPEEDS: [(&str, Speeds); 2] = [("two", Speeds::Two), ("one", Speeds::One)];

/// Whether the logarithm is transported.
const TRANSPORTED: [(&str, bool); 2] = [("theta", false), ("log-theta", true)];

const SCHEME: &[Key] = &[
    Key::optional("method", Form::Choice(|| names(&METHODS)), "The numerical method."),
    Key::optional(
        "riemann",
        Form::Choice(|| names(&SOLVERS)),
        "The flux of `van-leer` and `godunov`. All but `exact` add the fields \
         `entropy_production` and `weak_residual`, and are not well balanced.",
    ),
    limiter::LIMITER,
    limiter::ALPHA,
    jump::SLOPES,
    Key::optional(
        "speeds",
        Form::Choice(|| names(&SPEEDS)),
        "For `relaxation`: a wave speed for each side, or the paper's `one`, which allows no dry cell.",
    ),
    Key::optional(
        "transported",
        Form::Choice(|| names(&TRANSPORTED)),
        "For `relaxation`: whether h theta is conserved, or h ln(theta).",
    ),
    Key::optional(
        "min_froude",
        Form::Real,
        "For `semi-implicit`: the least Froude number that the time step is taken for.",
    ),
];

fn read(request: &Request) -> Read<Setup> {
    let Request { model, scheme, domain, .. } = request;
    let g = request.assumed("g", 9.81, Node::positive);
    let bottom =
        model.or("bottom", 0.0, |node| GridFormula::read(node, domain, "finite", |_| true));
    let flux = scheme.optional("riemann", |node| node.choice(&SOLVERS)).map(Option::flatten);
    let indicators = !matches!(flux, Ok(None));
    // The indicators are published for the first-order scheme.
    let usual = if indicators { "godunov" } else { "van-leer" };
    let method = scheme.or("method", usual, |node| node.choice(&METHODS));

    let (ripa, bottom) = (Ripa::new(g?, domain.grid.dimensions, indicators), bottom?);
    if matches!(flux, Ok(Some(_))) && bottom.formula.as_constant().is_none() {
        scheme.place("riemann").warn((
            "this flux is not well balanced, so still water over an uneven bottom will move",
            "`exact` and the method `relaxation` keep it still",
        ));
    }
    let cfl = if matches!(method, Ok(Method::SemiImplicit)) { 0.45 } else { 0.5 };
    let scheme = method.and_then(|method| read_scheme(request, ripa.medium, method, flux?));
    let fixed = Some(jump::levels("bottom", bottom));
    Ok(Setup { fixed, ..Setup::shared(Arc::new(ripa), scheme, cfl) })
}

fn read_scheme(
    Request { scheme, domain, .. }: &Request,
    medium: Medium,
    method: Method,
    flux: Option<CentralFlux>,
) -> Read<Arc<dyn Scheme>> {
    let reconstructor = jump::read_reconstruction(scheme, method == Method::VanLeer)?;
    if method != Method::Relaxation {
        jump::unused(scheme, &["speeds", "transported"], "relaxation");
    }
    if method != Method::SemiImplicit {
        jump::unused(scheme, &["min_froude"], "semi-implicit");
    }
    if matches!(method, Method::Relaxation | Method::SemiImplicit) {
        let help = "the methods that take `riemann` are `van-leer` and `godunov`";
        scheme.forbid("riemann", ("this method has a flux of its own", help))?;
    }
    Ok(match (method, flux) {
        (Method::Relaxation, _) => {
            let speeds = scheme.or("speeds", "two", |node| node.choice(&SPEEDS));
            let logarithmic = scheme.or("transported", "theta", |node| node.choice(&TRANSPORTED));
            Arc::new(Relaxation { medium, speeds: speeds?, logarithmic: logarithmic? })
        }
        (Method::SemiImplicit, _) if domain.grid.dimensions == 2 => {
            let help = "in 2-D the methods are `van-leer`, `godunov` and `relaxation`";
            return Err(scheme.place("method").refuse(("`semi-implicit` is for 1-D grids", help)));
        }
        (Method::SemiImplicit, _) => {
            let min_froude = scheme.or("min_froude", 0.1, |node| node.within(1e-3..=1.0))?;
            Arc::new(SemiImplicit { medium, min_froude })
        }
        (_, Some(flux)) => Arc::new(Central { medium, flux, reconstructor }),
        (_, None) => Arc::new(Godunov { medium, reconstructor }),
    })
}
