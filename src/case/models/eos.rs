//! The `eos` of the `euler` model: a law with its constants, or the name of a preset.

use crate::case::reader::{Form, Key, Kind, Node, Object, Read, names, tags};
use crate::physics::eos::{
    Covolume, Curve, Eos, Material, Mixture, Osborne, Radiation, VanDerWaals, Virial, presets,
};

type Law = Kind<fn(&Object) -> Read<Eos>>;

const PRESET: Form = Form::Choice(|| names(presets::ALL));
pub(super) const FORM: Form = Form::Either(&[Form::Tagged(|| tags(LAWS, &[])), PRESET]);

const fn real(name: &'static str, about: &'static str) -> Key {
    Key::required(name, Form::Real, about)
}

const GAMMA: Key = real("gamma", "The ratio of specific heats.");
const GAS_CONSTANT: Key = real("R", "The gas constant per unit mass.");
const MAYBE_GAS_CONSTANT: Key =
    Key::optional("R", Form::Real, "The gas constant per unit mass, which gives it a `T`.");
const CV: Key = real("cv", "The specific heat of the dilute gas at constant volume.");
const COVOLUME: Key = real("b", "The volume that a unit mass of molecules takes up.");
const RHO0: Key = real("rho0", "The reference density.");
const GRUENEISEN: Key = real("grueneisen", "The Grüneisen coefficient.");

/// The laws that can be mixed come first.
const MIXABLE: usize = 4;

const LAWS: &[Law] = &[
    Kind {
        name: "ideal",
        about: "A perfect gas.",
        keys: &[GAMMA, MAYBE_GAS_CONSTANT],
        with: |law| {
            let (gamma, gas_constant) = (gamma(law), law.optional("R", Node::positive));
            Ok(Eos::ideal(gamma?, gas_constant?))
        },
    },
    Kind {
        name: "stiffened",
        about: "A liquid or solid: p = (gamma - 1) rho e - gamma p_inf.",
        keys: &[GAMMA, real("p_inf", "The tension at which the sound speed vanishes.")],
        with: |law| {
            let (gamma, p_inf) = (gamma(law), law.required("p_inf", Node::not_negative));
            Ok(Eos::stiffened(gamma?, p_inf?))
        },
    },
    Kind {
        name: "jwl",
        about: "Detonation products, by Jones, Wilkins and Lee.",
        keys: &[
            RHO0,
            GRUENEISEN,
            real("A", "The pressure in A exp(-R1 rho0/rho)."),
            real("B", "The pressure in B exp(-R2 rho0/rho)."),
            real("R1", "The rate in A exp(-R1 rho0/rho)."),
            real("R2", "The rate in B exp(-R2 rho0/rho)."),
        ],
        with: |law| {
            let positive = all(law, ["rho0", "grueneisen", "R1", "R2"], Node::positive);
            let ([a, b], [rho0, grueneisen, r1, r2]) =
                (all(law, ["A", "B"], Node::real)?, positive?);
            Ok(Eos::Material(Material {
                gamma: 1.0 + grueneisen,
                curve: Curve::Jwl { rho0, a, b, r1, r2 },
            }))
        },
    },
    Kind {
        name: "cochran-chan",
        about: "An unreacted explosive or a metal, by Cochran and Chan.",
        keys: &[
            RHO0,
            GRUENEISEN,
            real("A", "The pressure in the repulsion A (rho/rho0)^eps1."),
            real("B", "The pressure in the attraction B (rho/rho0)^eps2."),
            real("eps1", "The exponent of the repulsion."),
            real("eps2", "The exponent of the attraction."),
        ],
        with: |law| {
            let exponent =
                |node: &Node| node.real_if("positive and not 1", |eps| eps > 0.0 && eps != 1.0);
            let (exponents, pressures) =
                (all(law, ["eps1", "eps2"], exponent), all(law, ["A", "B"], Node::real));
            let [rho0, grueneisen] = all(law, ["rho0", "grueneisen"], Node::positive)?;
            let ([eps1, eps2], [a, b]) = (exponents?, pressures?);
            let curve = Curve::CochranChan { rho0, a, b, eps1, eps2 };
            Ok(Eos::Material(Material { gamma: 1.0 + grueneisen, curve }))
        },
    },
    Kind {
        name: "covolume",
        about: "A dense, hot gas: p (1 - b rho) = (gamma - 1) rho e.",
        keys: &[GAMMA, COVOLUME, MAYBE_GAS_CONSTANT],
        with: |law| {
            let (gamma, b) = (gamma(law), law.required("b", Node::not_negative));
            let gas_constant = law.optional("R", Node::positive)?;
            Ok(Eos::Covolume(Covolume { gamma: gamma?, b: b?, gas_constant }))
        },
    },
    Kind {
        name: "van-der-waals",
        about: "p = rho R T / (1 - b rho) - a rho^2, with all constants per unit mass.",
        keys: &[real("a", "The attraction between molecules."), COVOLUME, GAS_CONSTANT, CV],
        with: |law| {
            let forces = all(law, ["a", "b"], Node::not_negative);
            let ([gas_constant, cv], [a, b]) = (all(law, ["R", "cv"], Node::positive)?, forces?);
            Ok(Eos::VanDerWaals(VanDerWaals { a, b, gas_constant, cv }))
        },
    },
    Kind {
        name: "virial",
        about: "p = rho R T (1 + k1 x + ... + k5 x^5), with x = omega rho / T^alpha.",
        keys: &[
            real("omega", "The factor in x."),
            real("alpha", "The exponent of the temperature in x."),
            Key::optional("coefficients", Form::REALS, "k1 to k5."),
            GAS_CONSTANT,
            CV,
        ],
        with: |law| {
            let alpha = law.required("alpha", |node| node.within(0.0..=1.0));
            let coefficients = law.or("coefficients", presets::VIRIAL_COEFFICIENTS, Node::reals);
            let [omega, gas_constant, cv] = all(law, ["omega", "R", "cv"], Node::positive)?;
            Ok(Eos::Virial(Virial {
                omega,
                alpha: alpha?,
                coefficients: coefficients?,
                gas_constant,
                cv,
            }))
        },
    },
    Kind {
        name: "osborne",
        about: "A metal: p = (A + B E + C E^2) / (E + phi0), with E = rho0 e and z = rho/rho0 - 1.",
        keys: &[
            RHO0,
            real("a1", "In A = z (a1 + a2 |z|)."),
            real("a2", "In A = z (a1 + a2 |z|)."),
            real("b0", "In B = b0 + b1 z + b2 z^2."),
            real("b1", "In B = b0 + b1 z + b2 z^2."),
            real("b2", "In B = b0 + b1 z + b2 z^2."),
            real("c0", "In C = c0 + c1 z."),
            real("c1", "In C = c0 + c1 z."),
            real("phi0", "The energy per volume in the denominator."),
        ],
        with: |law| {
            let positive = all(law, ["rho0", "phi0"], Node::positive);
            let [a1, a2, b0, b1, b2, c0, c1] =
                all(law, ["a1", "a2", "b0", "b1", "b2", "c0", "c1"], Node::real)?;
            let [rho0, phi0] = positive?;
            Ok(Eos::Osborne(Osborne { rho0, a: [a1, a2], b: [b0, b1, b2], c: [c0, c1], phi0 }))
        },
    },
    Kind {
        name: "radiation",
        about: "A perfect gas with cv = 1 in equilibrium with radiation; `p` is that of both.",
        keys: &[GAMMA, real("a", "The radiation constant: its energy per volume is a T^4.")],
        with: |law| {
            // Beyond this bound the law is not convex.
            let convex =
                |node: &Node| node.real_if("above 1 and at most 14.39", |g| g > 1.0 && g <= 14.39);
            let (gamma, a) = (law.required("gamma", convex), law.required("a", Node::not_negative));
            Ok(Eos::Radiation(Radiation { gamma: gamma?, a: a? }))
        },
    },
    Kind {
        name: "mixture",
        about: "Two materials at one pressure; `fraction` is the second one's share of the volume.",
        keys: &[Key::required(
            "gases",
            Form::List(&Form::Either(&[Form::Tagged(|| tags(&LAWS[..MIXABLE], &[])), PRESET])),
            "The two materials, each a law or a preset.",
        )],
        with: |law| {
            let pair = law.required("gases", |node| node.exactly(2, read_material))?;
            Ok(Eos::Mixture(Mixture([pair[0], pair[1]])))
        },
    },
];

fn gamma(law: &Object) -> Read<f64> {
    law.required("gamma", |node| node.above(1.0))
}

/// Reads each of these keys, and reports on every one.
fn all<const N: usize>(
    law: &Object,
    keys: [&str; N],
    read: fn(&Node) -> Read<f64>,
) -> Read<[f64; N]> {
    let values: Vec<f64> =
        keys.map(|key| law.required(key, read)).into_iter().collect::<Read<_>>()?;
    Ok(std::array::from_fn(|k| values[k]))
}

pub(super) fn read(node: &Node) -> Read<Eos> {
    // A law's name alone goes on to be told which constants it lacks.
    if node.as_text().is_some_and(|text| LAWS.iter().all(|law| law.name != text)) {
        return node.choice(presets::ALL);
    }
    let (law, object) = node.tagged(LAWS, &[])?;
    (law.with)(&object)
}

fn read_material(node: &Node) -> Read<Material> {
    match read(node)? {
        Eos::Material(material) => Ok(material),
        other => {
            let mixable: Vec<_> = LAWS[..MIXABLE].iter().map(|law| law.name).collect();
            let help = format!("the choices are {}", crate::spelling::listed(&mixable));
            Err(node
                .refuse((format!("the `{}` law cannot be part of a mixture", other.name()), help)))
        }
    }
}
