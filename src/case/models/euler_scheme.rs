//! The `scheme` of the `euler` model, and which methods, solvers and gases go together.

use std::sync::Arc;

use super::{Request, limiter};
use crate::case::reader::{Form, Key, Node, Object, Read, names};
use crate::geometry::WallOrder;
use crate::physics::Limiter;
use crate::physics::euler::{
    Eos, Euler, EulerScheme, LagrangeRemap, Method, RandomChoice, Settings, Solver, StencilScheme,
    WaveLimited,
};
use crate::scheme::Scheme;
use crate::spelling::listed;

/// What `scheme.method` can name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Choice {
    Godunov(Method),
    WaveLimited,
    LagrangeRemap,
    Random,
}

pub(super) const METHODS: [(&str, Choice); 7] = [
    ("grp", Choice::Godunov(Method::Grp)),
    ("grp-acoustic", Choice::Godunov(Method::GrpAcoustic)),
    ("godunov", Choice::Godunov(Method::Godunov)),
    ("muscl-hancock", Choice::Godunov(Method::MusclHancock)),
    ("wave-limited", Choice::WaveLimited),
    ("lagrange-remap", Choice::LagrangeRemap),
    ("random-choice", Choice::Random),
];

/// Sun's name for the acoustic solver within his scheme.
const SUN: &str = "sun";

/// Whether slopes evolve.
const SLOPES: [(&str, bool); 2] = [("fresh", false), ("evolved", true)];

const WALLS: [(&str, WallOrder); 2] =
    [("second-order", WallOrder::Second), ("first-order", WallOrder::First)];

fn solvers() -> Vec<(&'static str, Solver)> {
    Solver::all().map(|solver| (solver.name(), solver)).chain([(SUN, Solver::Acoustic)]).collect()
}

pub(super) const KEYS: &[Key] = &[
    Key::optional("method", Form::Choice(|| names(&METHODS)), "The numerical method."),
    Key::optional("riemann", Form::Choice(|| names(&solvers())), "The Riemann solver."),
    limiter::LIMITER,
    limiter::ALPHA,
    Key::optional(
        "slopes",
        Form::Choice(|| names(&SLOPES)),
        "`evolved` keeps slopes between steps, and runs the GRP scheme as its authors print it.",
    ),
    Key::optional("characteristic", Form::Flag, "Whether wave strengths are limited, not ρ, u, p."),
    Key::optional("damping", Form::Flag, "Whether ripples in and behind shocks are damped."),
    Key::optional(
        "threshold",
        Form::Real,
        "The relative jump in pressure from which a face takes the nonlinear solver.",
    ),
    Key::optional(
        "contact_limiter",
        Form::Choice(|| names(&limiter::LIMITERS)),
        "For `wave-limited`: the limiter of the entropy and shear waves.",
    ),
    Key::optional(
        "lagrange_order",
        Form::Count,
        "For `lagrange-remap`: 1 or 2, in its first step.",
    ),
    Key::optional("remap_order", Form::Count, "For `lagrange-remap`: 1 or 2, in its second step."),
    Key::optional("walls", Form::Choice(|| names(&WALLS)), "The accuracy at the walls of bodies."),
];

/// The order of the walls. Only a case with bodies has the default written into it.
pub(super) fn read_walls(request: &Request) -> Read<WallOrder> {
    let read = |node: &Node| node.choice(&WALLS);
    match request.bodies {
        Some(_) => request.scheme.or("walls", "second-order", read),
        None => Ok(request.scheme.optional("walls", read)?.unwrap_or_default()),
    }
}

impl Choice {
    pub fn takes(self, solver: Solver) -> bool {
        match self {
            Self::Godunov(Method::Godunov | Method::MusclHancock) => true,
            Self::Godunov(_) | Self::Random => solver.returns_state(),
            Self::WaveLimited => solver.is_linearised(),
            Self::LagrangeRemap => solver == Solver::Acoustic,
        }
    }

    pub fn serves(self, eos: &Eos) -> bool {
        !(eos.is_mixture() && matches!(self, Self::WaveLimited | Self::LagrangeRemap))
    }

    fn default_solver(self, eos: &Eos) -> Solver {
        match self {
            Self::WaveLimited if Solver::RoePike.serves(eos) => Solver::RoePike,
            Self::WaveLimited => Solver::Glaister,
            Self::LagrangeRemap => Solver::Acoustic,
            Self::Random => Solver::ExactGeneral,
            Self::Godunov(_) => Solver::Exact,
        }
    }

    /// The default and the largest Courant number.
    fn courant_numbers(self, eos: &Eos) -> [f64; 2] {
        match self {
            // Its predictor can leave a face at a sharp interface stiffer than either cell.
            Self::Godunov(Method::MusclHancock) if eos.is_mixture() => [0.5, 1.0],
            Self::Godunov(_) => [0.9, 1.0],
            Self::WaveLimited | Self::LagrangeRemap => [0.8, 1.0],
            // Waves from two faces must not meet within a cell.
            Self::Random => [0.45, 0.5],
        }
    }
}

fn methods_where(wanted: impl Fn(Choice) -> bool) -> String {
    listed(
        &METHODS
            .iter()
            .filter(|method| wanted(method.1))
            .map(|method| method.0)
            .collect::<Vec<_>>(),
    )
}

/// The method and the solver. Each has a default that suits the other.
fn read_pairing(scheme: &Object, eos: &Eos) -> Read<(Choice, Solver)> {
    let named = scheme.optional("riemann", |node| node.choice(&solvers()));
    let text = scheme.get("riemann").and_then(Node::as_text);
    let is_sun = text.is_some_and(|text| text.trim().eq_ignore_ascii_case(SUN));
    let natural = match named {
        _ if is_sun => "lagrange-remap",
        Ok(Some(solver)) if solver.is_linearised() && !eos.is_mixture() => "wave-limited",
        Ok(Some(solver)) if !solver.returns_state() => "muscl-hancock",
        _ => "grp",
    };
    let choice = scheme.or("method", natural, |node| node.choice(&METHODS))?;
    named?;
    let (method, law) = (methods_where(|other| other == choice), eos.name());
    if !choice.serves(eos) {
        let help = format!("for it the choices are {}", methods_where(|other| other.serves(eos)));
        return Err(scheme
            .place("method")
            .refuse((format!("{method} does not serve the `{law}` law"), help)));
    }
    let solver =
        scheme.or("riemann", choice.default_solver(eos).name(), |node| node.choice(&solvers()))?;
    let name = if is_sun { SUN } else { solver.name() };
    let takes =
        |other: Choice| if is_sun { other == Choice::LagrangeRemap } else { other.takes(solver) };
    if solver.serves(eos) && takes(choice) {
        return Ok((choice, solver));
    }
    let valid: Vec<_> = Solver::all()
        .filter(|&other| other.serves(eos) && choice.takes(other))
        .map(Solver::name)
        .collect();
    let mut help = format!("for {method} and the `{law}` law the choices are {}", listed(&valid));
    let mut cause = format!("the solver `{name}` does not serve the `{law}` law");
    if solver.serves(eos) {
        cause = format!("the method {method} cannot use the solver `{name}`");
        help += &format!("; `{name}` goes with {}", methods_where(takes));
    }
    Err(scheme.place("riemann").refuse((cause, help)))
}

/// Refuses the keys that belong to other methods.
fn forbid_foreign_keys(scheme: &Object, choice: Choice) -> Read<()> {
    type Owners = fn(Choice) -> bool;
    let owned: [(&[&str], Owners); 4] = [
        (&["slopes", "characteristic", "threshold"], |choice| matches!(choice, Choice::Godunov(_))),
        (&["limiter", "alpha", "damping"], |choice| choice != Choice::Random),
        (&["contact_limiter"], |choice| choice == Choice::WaveLimited),
        (&["lagrange_order", "remap_order"], |choice| choice == Choice::LagrangeRemap),
    ];
    let foreign = owned.into_iter().filter(|(_, owners)| !owners(choice));
    let refusals = foreign.flat_map(|(keys, owners)| {
        keys.iter().map(move |key| {
            let help = format!("it is for {}", methods_where(owners));
            scheme.forbid(key, (format!("this method has no `{key}`"), help))
        })
    });
    refusals.collect::<Vec<_>>().into_iter().collect()
}

fn read_godunov(scheme: &Object, method: Method, solver: Solver) -> Read<Settings> {
    let evolved = scheme.or("slopes", "fresh", |node| node.choice(&SLOPES));
    let base =
        if matches!(evolved, Ok(true)) { Settings::as_printed() } else { Settings::default() };
    let limiter = limiter::read(scheme, base.limiter);
    let characteristic = scheme.or("characteristic", base.characteristic, Node::flag);
    let damping = scheme.or("damping", base.damping, Node::flag);
    // Whoever picks a solver wants to see it at work on every face.
    let threshold = if solver == Solver::Exact { base.threshold } else { 0.0 };
    let threshold = scheme.or("threshold", threshold, |node| node.within(0.0..=0.5));
    let settings = Settings {
        method,
        solver,
        limiter: limiter?,
        characteristic: characteristic?,
        evolved: evolved?,
        threshold: threshold?,
        damping: damping?,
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

/// The settings of the scheme beneath a stencil.
fn read_base(scheme: &Object, solver: Solver, default: Limiter) -> Read<Settings> {
    let (limiter, damping) =
        (limiter::read(scheme, default), scheme.or("damping", false, Node::flag));
    Ok(Settings {
        method: Method::MusclHancock,
        solver,
        limiter: limiter?,
        damping: damping?,
        ..Settings::default()
    })
}

/// The scheme, with its default and its largest Courant number. `sources` says whether there is
/// a duct, a symmetry or gravity.
pub(super) fn read(
    request: &Request,
    euler: &Euler,
    sources: bool,
) -> Read<(Arc<dyn Scheme>, [f64; 2])> {
    let scheme = request.scheme;
    let (choice, solver) = read_pairing(scheme, &euler.eos)?;
    forbid_foreign_keys(scheme, choice)?;
    let with = |settings| EulerScheme { euler: euler.clone(), settings };
    let built: Arc<dyn Scheme> = match choice {
        Choice::Godunov(method) => Arc::new(with(read_godunov(scheme, method, solver)?)),
        Choice::WaveLimited => {
            // Roe and Pike's advice, unless the case names one limiter for all waves.
            let named = scheme.get("limiter").and_then(Node::as_text);
            let settings = read_base(scheme, solver, Limiter::VanLeer)?;
            let contact_limiter =
                scheme.or("contact_limiter", named.unwrap_or("superbee"), |node| {
                    node.choice(&limiter::LIMITERS)
                })?;
            Arc::new(StencilScheme {
                base: with(settings),
                stencil: WaveLimited { contact_limiter },
            })
        }
        Choice::LagrangeRemap => {
            let settings = read_base(scheme, solver, Settings::default().limiter);
            let [lagrange, remap] = ["lagrange_order", "remap_order"]
                .map(|key| scheme.or(key, 2, |node| node.count(1..=2)));
            let stencil =
                LagrangeRemap { sharp_lagrange: lagrange? == 2, sharp_remap: remap? == 2 };
            Arc::new(StencilScheme { base: with(settings?), stencil })
        }
        Choice::Random => {
            if euler.dimensions == 2 || sources || request.bodies.is_some() {
                let cause =
                    "`random-choice` is for planar 1-D cases without an area, gravity or bodies";
                let others = methods_where(|other| other != choice && other.serves(&euler.eos));
                return Err(scheme
                    .place("method")
                    .refuse((cause, format!("here the choices are {others}"))));
            }
            Arc::new(RandomChoice(with(Settings { solver, ..Settings::default() })))
        }
    };
    Ok((built, choice.courant_numbers(&euler.eos)))
}
