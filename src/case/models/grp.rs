//! The keys of `scheme` for models whose only schemes are GRP and Godunov's.

use super::limiter;
use crate::case::reader::{Form, Key, Object, Read, names};
use crate::physics::Limiter;
use crate::physics::slopes::{Rates, Slopes};

const METHODS: [(&str, Rates); 3] =
    [("grp", Rates::Exact), ("grp-acoustic", Rates::Acoustic), ("godunov", Rates::Frozen)];

const SOLVERS: [(&str, ()); 1] = [("exact", ())];

pub(super) const SCHEME: &[Key] = &[
    Key::optional("method", Form::Choice(|| names(&METHODS)), "The numerical method."),
    Key::optional("riemann", Form::Choice(|| names(&SOLVERS)), "The Riemann solver."),
    limiter::LIMITER,
    limiter::ALPHA,
    Key::optional(
        "slopes",
        Form::Choice(|| names(&limiter::SLOPES)),
        "`evolved` keeps slopes between steps, as the authors of the GRP scheme do.",
    ),
];

/// Reads [`SCHEME`]. `alpha` is that of the model's default limiter.
pub(super) fn read(scheme: &Object, alpha: f64) -> Read<(Rates, Slopes)> {
    let rates = scheme.or("method", "grp", |node| node.choice(&METHODS));
    let solver = scheme.or("riemann", "exact", |node| node.choice(&SOLVERS));
    let evolved = scheme.or("slopes", "fresh", |node| node.choice(&limiter::SLOPES));
    let limiter = limiter::read(scheme, Limiter::Minmod { alpha });
    let (rates, evolved, limiter) = (solver.and(rates)?, evolved?, limiter?);
    if rates == Rates::Frozen {
        return Ok((rates, Slopes { limiter: Limiter::Flat, evolved: false }));
    }
    if evolved && !matches!(limiter, Limiter::Minmod { .. }) {
        let message = ("this limiter has no use for evolved slopes", "choose `mc` or `minmod`");
        return Err(scheme.place("limiter").refuse(message));
    }
    Ok((rates, Slopes { limiter, evolved }))
}
