//! The keys `limiter` and `alpha`, which most schemes share.

use crate::case::reader::{Form, Key, Object, Read, names};
use crate::physics::Limiter;

pub(super) const LIMITERS: [(&str, Limiter); 5] = [
    ("mc", Limiter::Minmod { alpha: 2.0 }),
    ("minmod", Limiter::Minmod { alpha: 1.0 }),
    ("van-leer", Limiter::VanLeer),
    ("superbee", Limiter::Superbee),
    ("none", Limiter::Flat),
];

/// Whether slopes evolve.
pub(super) const SLOPES: [(&str, bool); 2] = [("fresh", false), ("evolved", true)];

pub(super) const LIMITER: Key = Key::optional(
    "limiter",
    Form::Choice(|| names(&LIMITERS)),
    "How slopes are limited. `none` gives no slopes, and so first order.",
);

pub(super) const ALPHA: Key = Key::optional(
    "alpha",
    Form::Real,
    "For `mc` and `minmod`: the most that a slope may be, in one-sided differences, from 0 to 2.",
);

/// The limiter that a scheme asks for.
pub(super) fn read(scheme: &Object, default: Limiter) -> Read<Limiter> {
    let known = LIMITERS.iter().find(|known| known.1 == default);
    let named =
        scheme.or("limiter", known.unwrap_or(&LIMITERS[0]).0, |node| node.choice(&LIMITERS))?;
    let limiter = if scheme.get("limiter").is_some() { named } else { default };
    let Limiter::Minmod { alpha } = limiter else {
        scheme.forbid("alpha", "only the limiters `mc` and `minmod` take `alpha`")?;
        return Ok(limiter);
    };
    Ok(Limiter::Minmod { alpha: scheme.or("alpha", alpha, |node| node.within(0.0..=2.0))? })
}
