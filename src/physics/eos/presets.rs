//! Named gases and materials. `docs/gases.md` gives the units and source of each.

use super::{Curve, Eos, Material, Osborne, VanDerWaals, Virial};

const fn jwl(rho0: f64, grueneisen: f64, [a, b, r1, r2]: [f64; 4]) -> Eos {
    Eos::Material(Material { gamma: 1.0 + grueneisen, curve: Curve::Jwl { rho0, a, b, r1, r2 } })
}

const fn van_der_waals(a: f64, b: f64) -> Eos {
    Eos::VanDerWaals(VanDerWaals { a, b, gas_constant: 231.11, cv: 577.8 })
}

/// Those of Saurel, Larini and Loraud, but for the last: with their 0.0014 the gas is not convex.
pub(crate) const VIRIAL_COEFFICIENTS: [f64; 5] = [1.0, 0.625, 0.287, -0.093, 0.014];

/// The preset with this name.
pub(crate) fn named(name: &str) -> Option<Eos> {
    ALL.iter().find(|(known, _)| *known == name).map(|&(_, eos)| eos)
}

pub(crate) const ALL: &[(&str, Eos)] = &[
    // SI units.
    ("air", Eos::ideal(1.4, Some(287.05))),
    ("nitrogen", Eos::ideal(1.4, Some(296.80))),
    ("hydrogen", Eos::ideal(1.405, Some(4124.5))),
    ("helium", Eos::ideal(5.0 / 3.0, Some(2077.3))),
    ("argon", Eos::ideal(5.0 / 3.0, Some(208.13))),
    ("water", Eos::stiffened(4.4, 6e8)),
    ("saurel-van-der-waals", van_der_waals(0.138, 3.258e-5)),
    ("saurel-van-der-waals-dense", van_der_waals(106.6, 9.056e-4)),
    (
        "saurel-virial",
        Eos::Virial(Virial {
            omega: 18.66e-3,
            alpha: 0.33,
            coefficients: VIRIAL_COEFFICIENTS,
            gas_constant: 231.11,
            cv: 577.8,
        }),
    ),
    ("tnt-si", jwl(1630.0, 0.3, [3.712e11, 3.231e9, 4.15, 0.95])),
    // Grams, centimetres and microseconds, so that pressures are in megabars.
    ("tnt", jwl(1.84, 0.25, [8.545, 0.205, 4.6, 1.35])),
    ("lx-17", jwl(1.905, 0.8938, [632.1, -0.04472, 11.3, 1.13])),
    ("pbx-9502", jwl(1.895, 0.5, [13.62, 0.7199, 6.2, 2.2])),
    (
        "nitromethane",
        Eos::Material(Material {
            gamma: 2.19,
            curve: Curve::CochranChan {
                rho0: 1.134,
                a: 0.008192,
                b: 0.01508,
                eps1: 4.53,
                eps2: 1.42,
            },
        }),
    ),
    (
        "copper",
        Eos::Osborne(Osborne {
            rho0: 8.9,
            a: [4.9578, 3.6884],
            b: [7.4727, 11.519, 5.5251],
            c: [0.39493, 0.52883],
            phi0: 3.6,
        }),
    ),
];
