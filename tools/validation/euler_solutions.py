"""Exact flows of a perfect gas, computed without the program under test."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from .harness import Array
from .model_solutions import root

Gas = tuple[float, float, float]


@dataclass(frozen=True)
class Tube:
    """A Riemann problem between two states (rho, u, p)."""

    left: Gas
    right: Gas
    time: float
    origin: float = 0.5
    gamma: float = 1.4

    def _kick(self, gas: Gas, star: float) -> float:
        """The change of velocity across the wave that takes a gas to the pressure `star`."""
        (rho, _, p), g = gas, self.gamma
        if star > p:
            return (star - p) / math.sqrt(rho * ((g + 1) * star + (g - 1) * p) / 2)
        return 2 * math.sqrt(g * p / rho) / (g - 1) * (math.pow(star / p, (g - 1) / (2 * g)) - 1)

    def _side(self, gas: Gas, star: float, ray: Array) -> Array:
        """The density on the rays, if the wave that runs to the right into `gas` were all."""
        (rho, u, p), g = gas, self.gamma
        if star > p:
            flux = (star - p) / self._kick(gas, star)
            behind = 1 / (1 / rho - (star - p) / flux**2)
            return np.where(ray > u + flux / rho, rho, behind)
        sound = (2 + (g - 1) * (ray - u) / math.sqrt(g * p / rho)) / (g + 1)
        return np.asarray(
            rho * np.clip(sound, (star / p) ** ((g - 1) / (2 * g)), 1) ** (2 / (g - 1))
        )

    def density(self, x: Array) -> Array:
        """The density at the end. Where a vacuum opens, the star pressure comes out as e^-200."""
        left, right = self.left, self.right

        def gap(log_star: float) -> float:
            star = math.exp(log_star)
            return self._kick(left, star) + self._kick(right, star) + right[1] - left[1]

        star, ray = math.exp(root(gap, -200, 50)), (x - self.origin) / self.time
        from_left = self._side((left[0], -left[1], left[2]), star, -ray)
        contact = right[1] + self._kick(right, star)
        return np.where(ray < contact, from_left, self._side(right, star, ray))


def density_wave(x: Array) -> Array:
    """The density of the case of that name after one period."""
    return 1 + 0.2 * np.sin(2 * np.pi * x)


def simple_wave(x: Array, time: float = 0.3) -> Array:
    """The density of the case of that name, by iterating along characteristics."""
    u, sound = np.zeros_like(x), math.sqrt(1.4)
    for _ in range(60):
        u = 0.2 * np.sin(2 * np.pi * (x - (sound + 1.2 * u) * time))
    return (1 + 0.2 * u / sound) ** 5


def vortex(x: Array, y: Array, time: float) -> Array:
    """The mean density of each cell in the case of that name."""
    nodes, weights = np.polynomial.legendre.leggauss(4)
    offsets = nodes / 2 * (x[1] - x[0])
    xs, ys = (((along[:, None] + offsets - time + 5) % 10 - 5) ** 2 for along in (x, y))
    radius_sq = ys[:, None, :, None] + xs[None, :, None, :]
    density = (1 - 25 / (28 * np.pi**2) * np.exp(1 - radius_sq)) ** 2.5
    return np.asarray(density @ weights @ weights / 4)


class SourceFlow:
    """Steady spherical flow with Mach number 1.5 at radius 1 and stagnation rho = p = 1."""

    def __init__(self) -> None:
        def radius(mach: Array) -> Array:
            return np.sqrt((1 + 0.2 * mach**2) ** 3 / mach / (1.45**3 / 1.5))

        self.sonic = float(radius(np.ones(1))[0])
        # The Mach number is smooth in the root of the distance from the sonic sphere.
        machs = np.linspace(1.1, 3.3, 400)
        self.mach = Polynomial.fit(np.sqrt(radius(machs) - self.sonic), machs, 14).convert()

    def density(self, x: Array) -> Array:
        """At these radii."""
        return np.asarray((1 + 0.2 * self.mach(np.sqrt(x - self.sonic)) ** 2) ** -2.5)

    def formulas(self, x: str = "x") -> dict[str, str]:
        """The state at the radius `x`, as a case file writes it."""
        mach = "0"
        for coefficient in reversed(self.mach.coef):
            mach = f"({float(coefficient)} + sqrt({x} - {self.sonic}) * {mach})"
        heat = f"(1 + 0.2 * {mach}^2)"
        return {"rho": f"{heat}^-2.5", "u": f"{mach} * sqrt(1.4 / {heat})", "p": f"{heat}^-3.5"}

    def ghosts(self) -> dict[str, str]:
        """The state of a shell of width `h` that holds the means of the conserved variables."""
        radii = [f"(x {sign} h / sqrt(12))" for sign in "-+"]

        def mean(quantity: str) -> str:
            parts = [f"{r}^2 * ({quantity.format(**self.formulas(r))})" for r in radii]
            return f"(({' + '.join(parts)}) / (2 * x^2 + h^2 / 6))"

        rho, momentum = mean("{rho}"), mean("{rho} * {u}")
        energy = mean("2.5 * {p} + {rho} * ({u})^2 / 2")
        p = f"0.4 * ({energy} - {momentum}^2 / (2 * {rho}))"
        return {"rho": rho, "u": f"{momentum} / {rho}", "p": p}
