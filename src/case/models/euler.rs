//! The `euler` model of a case.

use serde_json::json;

use super::{FixedData, Profile, Request, Rules, Setup, Variable, limiter};
use crate::case::domain::Domain;
use crate::case::reader::{Form, Key, Kind, Node, Object, Read, names, tags};
use crate::grid::{Axis, Symmetry};
use crate::physics::Fixed;
use crate::physics::euler::{Eos, Euler, EulerScheme, Method, Settings};

pub(super) const MODEL: Kind<Rules> = Kind {
    name: "euler",
    about: "The Euler equations of a compressible fluid.",
    keys: &[
        Key::optional(
            "eos",
            Form::Either(&[Form::Tagged(|| tags(LAWS, &[])), Form::Choice(|| names(&PRESETS))]),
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
        ],
        scheme: SCHEME,
        dimensions: &[1, 2],
        bodies: &[1, 2],
        symmetry: true,
        walls: true,
        pressure_outlet: true,
        marched: false,
        read,
    },
};

const LAWS: &[Kind<fn(&Object) -> Read<Eos>>] = &[Kind {
    name: "ideal",
    about: "A perfect gas.",
    keys: &[
        Key::required("gamma", Form::Real, "The ratio of specific heats."),
        Key::optional("R", Form::Real, "The gas constant per unit mass, which gives it a `T`."),
    ],
    with: |law| {
        let gamma = law.required("gamma", |node| node.above(1.0));
        let gas_constant = law.optional("R", Node::positive);
        Ok(Eos::ideal(gamma?, gas_constant?))
    },
}];

const PRESETS: [(&str, Eos); 3] = [
    ("air", Eos::ideal(1.4, Some(287.05))),
    ("helium", Eos::ideal(5.0 / 3.0, Some(2077.3))),
    ("argon", Eos::ideal(5.0 / 3.0, Some(208.13))),
];

const METHODS: [(&str, Method); 4] = [
    ("grp", Method::Grp),
    ("grp-acoustic", Method::GrpAcoustic),
    ("godunov", Method::Godunov),
    ("muscl-hancock", Method::MusclHancock),
];

const SCHEME: &[Key] = &[
    Key::optional("method", Form::Choice(|| names(&METHODS)), "The numerical method."),
    limiter::LIMITER,
    limiter::ALPHA,
    Key::optional(
        "slopes",
        Form::Choice(|| names(&limiter::SLOPES)),
        "`evolved` keeps slopes between steps, and runs the GRP scheme as its authors print it.",
    ),
    Key::optional("characteristic", Form::Flag, "Whether wave strengths are limited, not ρ, u, p."),
    Key::optional("damping", Form::Flag, "Whether ripples in and behind shocks are damped."),
    Key::optional(
        "threshold",
        Form::Real,
        "The relative jump in pressure from which a face takes the nonlinear solver.",
    ),
];

fn read(request: &Request) -> Read<Setup> {
    let Request { model, domain, .. } = request;
    let dimensions = domain.grid.dimensions;
    if model.get("eos").is_none() {
        model.node.place.warn(("no `eos` is given", "a perfect gas with gamma 1.4 is assumed"));
    }
    let eos = model.or("eos", json!({ "type": "ideal", "gamma": 1.4 }), read_eos);
    let gravity = model.optional("gravity", |node| read_gravity(node, domain));
    let duct = model.optional("area", |node| read_duct(node, domain));
    let settings = read_settings(request.scheme);
    let (gravity, tracer) = (gravity?.unwrap_or_default(), (request.mentions)("tracer"));
    let euler = Euler { eos: eos?, dimensions, tracer, gravity };
    let scheme = settings.map(|settings| EulerScheme { euler: euler.clone(), settings });
    let fixed = duct?.or_else(|| shells(domain));
    Ok(Setup { gravity, fixed, ..Setup::new(euler, scheme, 0.9) })
}

fn read_eos(node: &Node) -> Read<Eos> {
    if node.as_text().is_some() {
        return node.choice(&PRESETS);
    }
    let (law, object) = node.tagged(LAWS, &[])?;
    (law.with)(&object)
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
    let area = Profile::read(node, domain, "positive", |area| area > 0.0)?;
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

fn read_settings(scheme: &Object) -> Read<Settings> {
    let method = scheme.or("method", "grp", |node| node.choice(&METHODS));
    let evolved = scheme.or("slopes", "fresh", |node| node.choice(&limiter::SLOPES));
    let base =
        if matches!(evolved, Ok(true)) { Settings::as_printed() } else { Settings::default() };
    let limiter = limiter::read(scheme, base.limiter);
    let characteristic = scheme.or("characteristic", base.characteristic, Node::flag);
    let damping = scheme.or("damping", base.damping, Node::flag);
    let threshold = scheme.or("threshold", base.threshold, |node| node.within(0.0..=0.5));
    let settings = Settings {
        method: method?,
        limiter: limiter?,
        characteristic: characteristic?,
        evolved: evolved?,
        threshold: threshold?,
        damping: damping?,
        ..base
    };
    if settings.evolved && !matches!(settings.method, Method::Grp | Method::GrpAcoustic) {
        let message =
            ("this method cannot evolve slopes", "the choices are `grp` and `grp-acoustic`");
        return Err(scheme.place("method").refuse(message));
    }
    if settings.evolved && settings.threshold != 0.0 {
        let message = ("evolved slopes need the nonlinear solver at every face", "set it to 0");
        return Err(scheme.place("threshold").refuse(message));
    }
    Ok(settings)
}
