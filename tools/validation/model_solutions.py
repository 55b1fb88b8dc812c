"""Exact solutions for `models`, computed without the program under test."""

from collections.abc import Callable

import numpy as np

from .harness import Array

Profile = Callable[[Array], Array]
Waves = tuple[Array, Array]

BLOOD_DENSITY = 1.05
G = 9.81
GAMMA = 1.4


def averages(profile: Profile, centres: Array, points: int = 200) -> Array:
    """The mean of a function over each cell of a line."""
    offsets = ((np.arange(points) + 0.5) / points - 0.5) * (centres[1] - centres[0])
    return np.asarray(profile(centres[:, None] + offsets).mean(axis=1))


def self_similar(waves: Waves, origin: float, time: float) -> Profile:
    """The profile at one time of values tabulated against x/t, where a jump repeats its speed."""
    return lambda x: np.asarray(np.interp((x - origin) / time, *waves))


def root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function passes zero."""
    for _ in range(60):
        middle = 0.5 * (low + high)
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return low


def _joined(*parts: Waves) -> Waves:
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


def _jump(speed: float, left: float, right: float) -> Waves:
    return np.array([speed, speed]), np.array([left, right])


def burgers(x: Array, time: float) -> Array:
    """The wave 0.5 + sin 2 pi x before it breaks, by iterating along characteristics."""
    u = np.zeros_like(x)
    for _ in range(80):
        u = 0.5 + np.sin(2 * np.pi * (x - u * time))
    return u


def oleinik(flux: Profile, left: float, right: float) -> Waves:
    """The entropy solution of a scalar law, as the extremum of f(u) - u x/t over u."""
    u = np.linspace(left, right, 4001)
    speeds = np.diff(flux(u)) / np.diff(u)
    rays = np.linspace(speeds.min() - 0.01, speeds.max() + 0.01, 20001)
    sign, values = np.sign(right - left), flux(u)
    return rays, np.array([u[np.argmin(sign * (values - ray * u))] for ray in rays])


def guckenheimer(x: Array, y: Array) -> Array:
    """Guckenheimer's solution at t = 1."""
    foot, sonic, corner = 0.2823057, 0.6087418, 0.3519610

    def fan(x: Array, y: Array) -> Array:
        slope = (y - foot) / np.maximum(x, 1e-12)
        return np.asarray(np.minimum(0.5 * (slope + np.sqrt(slope**2 + 4 * foot)), 1.0))

    # The shock between the fan and u = 0, from where the fan's head meets the straight shock.
    start = (5 / 6 - foot) / (2 - foot)
    heights = np.linspace(5 / 6 - start, 1 / 3, 4000)
    places = np.full_like(heights, start)
    for k in range(1, heights.size):
        u = fan(places[k - 1], heights[k - 1])
        run = (places[k - 1] - u / 2) / (heights[k - 1] - u**2 / 3)
        places[k] = places[k - 1] + run * (heights[k] - heights[k - 1])
    front = np.where(y > heights[0], 5 / 6 - y, np.interp(y, heights[::-1], places[::-1]))
    below = (x > 0) & (y < np.where(x < corner, foot + (sonic - foot / sonic) * x, 1 / 3))
    behind = np.where(x > 0, fan(x, y), 1.0)
    return np.where(below, -1.0, np.where(x < np.where(y < 1 / 3, corner, front), behind, 0.0))


def _barotropic(
    sides: list[tuple[float, float]], pressures: list[Profile], speeds: list[Profile]
) -> Waves:
    """The density between two (density, velocity) states, each with its own pressure law."""

    def wave(k: int, p: float) -> tuple[float, Waves]:
        """The velocity behind the wave on side k, and the wave."""
        (density, u), sign = sides[k], 2 * k - 1
        star = root(lambda r: float(pressures[k](np.array(r))) - p, 0.0, 1e3)
        if star > density * (1 + 1e-9):
            change = np.sqrt((p - pressures[k](np.array(density))) * (1 / density - 1 / star))
            speed = u + sign * change * star / (star - density)
            return u + sign * change, _jump(speed, *[density, star][::-sign])
        levels = np.linspace(density, star, 2001)
        middles = 0.5 * (levels[1:] + levels[:-1])
        gains = np.cumsum(speeds[k](middles) / middles * np.diff(levels))
        velocities = u + sign * np.concatenate([[0.0], gains])
        return velocities[-1], ((velocities + sign * speeds[k](levels))[::-sign], levels[::-sign])

    p = root(lambda p: wave(1, p)[0] - wave(0, p)[0], 1e-3, 1e4)
    (contact, left), (_, right) = wave(0, p), wave(1, p)
    return _joined(left, _jump(contact, left[1][-1], right[1][0]), right)


def blood(stiffness: float, left: tuple[float, float], right: tuple[float, float]) -> Waves:
    """The area between two states (A, u) of a vessel whose rest area is 1."""

    def thrust(area: Array) -> Array:
        return stiffness * area**1.5 / (3 * BLOOD_DENSITY)

    def speed(area: Array) -> Array:
        return np.sqrt(stiffness * np.sqrt(area) / (2 * BLOOD_DENSITY))

    return _barotropic([left, right], [thrust] * 2, [speed] * 2)


def two_layer(*sides: tuple[float, float, float]) -> Waves:
    """The depth between two states (h, u1, u2)."""

    def laws(shear: float) -> tuple[Profile, Profile]:
        return (
            lambda h: G * h**2 / 2 + shear**2 * h**3,
            lambda h: np.sqrt(G * h + 3 * (shear * h) ** 2),
        )

    left, right = (laws((u2 - u1) / (2 * h)) for h, u1, u2 in sides)
    states = [(h, (u1 + u2) / 2) for h, u1, u2 in sides]
    return _barotropic(states, [left[0], right[0]], [left[1], right[1]])


def steady_fan_and_shock(
    below: tuple[float, float, float], stars: tuple[float, float], above: float, *slopes: float
) -> Waves:
    """The density in a fan from (rho, u, p) along x, then a slip line and a shock of two slopes."""
    rho, u, p = below
    densities = np.linspace(rho, stars[0], 2001)
    sound = GAMMA * p / rho * (densities / rho) ** (GAMMA - 1)
    cotangent = np.sqrt((u**2 + 2 * (sound[0] - sound) / (GAMMA - 1)) / sound - 1)
    k = np.sqrt((GAMMA + 1) / (GAMMA - 1))
    prandtl_meyer = k * np.arctan(cotangent / k) - np.arctan(cotangent)
    rays = np.tan(prandtl_meyer - prandtl_meyer[0] - np.arctan(1 / cotangent))
    return _joined((rays, densities), _jump(slopes[0], *stars), _jump(slopes[1], stars[1], above))


def blood_vortex(x: Array, y: Array, time: float) -> Array:
    """The area in the drifting vortex on the periodic unit square."""
    offsets = [(place - time) % 1 - 0.5 for place in (x, y)]
    return np.asarray((1 - 0.02625 * np.exp(1 - 100 * (offsets[0] ** 2 + offsets[1] ** 2))) ** 2)


def blood_manufactured(x: Array, time: float) -> Array:
    """The area that the forcing of `blood-manufactured` sustains."""
    return np.asarray(1 + 0.2 * np.sin(2 * np.pi * x) * np.cos(2 * np.pi * time / 3))
