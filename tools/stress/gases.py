"""Each equation of state, with a range of states in which it is valid."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from .dice import Dice, Json, short


@dataclass(frozen=True)
class Gas:
    """A law, valid at every pair of `rho` and `p` within the two ranges.

    `gamma` and `p_inf` only estimate its sound speed. Gases mix if their `units` agree.
    """

    eos: Json | str
    law: str
    units: str
    rho: tuple[float, float]
    p: tuple[float, float]
    gamma: float
    p_inf: float = 0
    gas_constant: float | None = None

    def sound(self, rho: float, p: float) -> float:
        """Roughly the speed of sound."""
        return math.sqrt(self.gamma * (p + self.p_inf) / rho)

    def narrowed(self, dice: Dice, share: float) -> "Gas":
        """The same gas over a share of each range, in the logarithm."""

        def part(low: float, high: float) -> tuple[float, float]:
            start = low * (high / low) ** dice.uniform(0, 1 - share)
            return start, start * (high / low) ** share

        return replace(self, rho=part(*self.rho), p=part(*self.p))

    def draw(self, dice: Dice) -> Json:
        """A density and a pressure."""
        ranges = {"rho": self.rho, "p": self.p}
        return {name: dice.decades(*map(math.log10, ends)) for name, ends in ranges.items()}


def _perfect(name: str, gamma: float, gas_constant: float) -> Gas:
    return Gas(name, "ideal", "si", (1e-2, 1e2), (1e3, 1e9), gamma, gas_constant=gas_constant)


PRESETS = {
    str(gas.eos): gas
    for gas in [
        _perfect("air", 1.4, 287.05),
        _perfect("nitrogen", 1.4, 296.8),
        _perfect("hydrogen", 1.405, 4124.5),
        _perfect("helium", 5 / 3, 2077.3),
        _perfect("argon", 5 / 3, 208.13),
        Gas("water", "stiffened", "si", (800, 1300), (1e5, 1e10), 4.4, 6e8),
        Gas("saurel-van-der-waals", "van-der-waals", "si", (0.1, 100), (1e5, 1e8), 1.4),
        Gas("saurel-van-der-waals-dense", "van-der-waals", "si", (5, 500), (2e7, 3e8), 2),
        Gas("saurel-virial", "virial", "si", (100, 1200), (1e9, 1e10), 2.5),
        Gas("tnt-si", "jwl", "si", (200, 1630), (8e9, 5e10), 2),
        Gas("tnt", "jwl", "megabar", (0.2, 1.84), (0.15, 3), 2),
        Gas("lx-17", "jwl", "megabar", (1, 2), (0.05, 2), 2.5),
        Gas("pbx-9502", "jwl", "megabar", (0.3, 1.895), (0.12, 2), 2),
        Gas("nitromethane", "cochran-chan", "megabar", (1, 1.4), (0.02, 1), 2.2, 0.02),
        Gas("copper", "osborne", "megabar", (8.5, 12), (1, 20), 2, 0.7),
    ]
}


def _gamma(dice: Dice) -> float:
    return dice.choice([1.1, 1.2, 1.4, 1.4, 1.667, 3])


def _ideal(dice: Dice) -> Gas:
    eos: Json = {"type": "ideal", "gamma": _gamma(dice)}
    return Gas(eos, "ideal", "none", (1e-3, 1e3), (1e-3, 1e3), eos["gamma"])


def _stiffened(dice: Dice) -> Gas:
    gamma, p_inf = dice.between(1.5, 7), dice.decades(-1, 2)
    eos = {"type": "stiffened", "gamma": gamma, "p_inf": p_inf}
    return Gas(eos, "stiffened", "none", (0.1, 100), (1e-2, 1e3), gamma, p_inf)


def _covolume(dice: Dice) -> Gas:
    gamma, b = _gamma(dice), dice.decades(-2, 0)
    eos = {"type": "covolume", "gamma": gamma, "b": b}
    return Gas(eos, "covolume", "none", (1e-3 / b, 0.7 / b), (1e-2, 1e2), 2 * gamma)


def _radiation(dice: Dice) -> Gas:
    eos = {"type": "radiation", "gamma": dice.choice([1.4, 1.667]), "a": dice.decades(-3, 1)}
    return Gas(eos, "radiation", "none", (1e-2, 1e2), (1e-2, 1e3), 1.5)


def _like(preset: str, varied: str, **constants: float) -> Callable[[Dice], Gas]:
    """A preset written out, with one constant up to a fifth lower."""

    def make(dice: Dice) -> Gas:
        changed = {varied: short(constants[varied] * dice.uniform(0.8, 1))}
        return replace(PRESETS[preset], eos={"type": PRESETS[preset].law} | constants | changed)

    return make


LAWS: dict[str, Callable[[Dice], Gas]] = {
    "ideal": _ideal,
    "stiffened": _stiffened,
    "covolume": _covolume,
    "radiation": _radiation,
    "van-der-waals": _like("saurel-van-der-waals-dense", "a", a=106, b=9e-4, R=231, cv=578),
    "virial": _like("saurel-virial", "omega", omega=0.0187, alpha=0.33, R=231, cv=578),
    "jwl": _like("tnt", "A", rho0=1.84, grueneisen=0.25, A=8.5, B=0.2, R1=4.6, R2=1.35),
    "cochran-chan": _like(
        "nitromethane", "A", rho0=1.134, grueneisen=1.19, A=0.0082, B=0.015, eps1=4.53, eps2=1.42
    ),
    "osborne": _like(
        "copper", "a2", rho0=8.9, a1=5, a2=3.7, b0=7.5, b1=11.5, b2=5.5, c0=0.39, c1=0.53, phi0=3.6
    ),
}

NAMES = [*PRESETS, *LAWS, "mixture"]
MIXABLE = ["ideal", "stiffened", "jwl", "cochran-chan"]


def _single(dice: Dice, name: str) -> Gas:
    return PRESETS[name] if name in PRESETS else LAWS[name](dice)


def materials(dice: Dice, offered: list[str]) -> list[Gas]:
    """One gas, or the two of a mixture. The perfect gas and mixtures are the most used."""
    name = dice.choice(["ideal", "mixture", dice.choice(offered), dice.choice(offered)])
    if name != "mixture":
        return [_single(dice, name)]
    singles = [name for name in offered if name != "mixture"]
    while True:
        first, second = (_single(dice, dice.choice(singles)) for _ in range(2))
        if first.units == second.units and first.law in MIXABLE and second.law in MIXABLE:
            return [first, second]
