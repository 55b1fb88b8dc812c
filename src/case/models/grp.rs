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

/// Reads [`SCHEME`], given the model's default `alpha` and whether its slopes normally evolve.
pub(super) fn read(scheme: &Object, alpha: f64, evolve: bool) -> Read<(Rates, Slopes)> {
    let rates = scheme.or("method", "grp", |node| node.choice(&METHODS));
    let solver = scheme.or("riemann", "exact", |node| node.choice(&SOLVERS));
    let limiter = limiter::read(scheme, Limiter::Minmod { alpha });
    let can_evolve = matches!(limiter, Ok(Limiter::Minmod { .. }));
    let usual = if evolve && can_evolve { "evolved" } else { "fresh" };
    let evolved = scheme.or("slopes", usual, |node| node.choice(&limiter::SLOPES));
    let (rates, evolved, limiter) = (solver.and(rates)?, evolved?, limiter?);
    if rates == Rates::Frozen {
        return Ok((rates, Slopes { limiter: Limiter::Flat, evolved: false }));
    }
    if evolved && !can_evolve {
        let message = ("this limiter has no use for evolved slopes", "set `slopes` to \"fresh\"");
        return Err(scheme.place("limiter").refuse(message));
    }
    Ok((rates, Slopes { limiter, evolved }))
}
