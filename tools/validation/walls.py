"""Flows along fixed and expanding walls, against shock theory and similarity solutions."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .harness import Array, Frame, crossing, run
from .rows import (
    EXACT,
    EXACT_WITH_REGRESSION_LIMIT,
    REGRESSION,
    REQUIREMENT,
    Basis,
    Kind,
    Rows,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Fixed and expanding walls",
    """
    Walls are cut cells. [Their order](wall_order.md) has a page of its own.
    """,
)

THEORY = Rows("default", EXACT)
# For errors at a wall, whose limits were set a little above those of the separate implementation.
TUNED = Rows("default", EXACT_WITH_REGRESSION_LIMIT)
SEPARATE = Rows("default", REGRESSION)


def _coordinates(frame: Frame) -> tuple[Array, Array]:
    x, y = np.meshgrid(frame["x"], frame["y"])
    return x, y


def _is_cut(frame: Frame) -> np.typing.NDArray[np.bool_]:
    return (frame["wet"] > 0) & (frame["wet"] < 1)


def _farthest(values: Array, exact: float) -> float:
    return float(values[np.argmax(np.abs(values - exact))])


@dataclass(frozen=True)
class Wedge:
    """A head-on reflection. State 2 is uniform from the share `uniform` of the wetted wall on."""

    case: str
    mach: float
    degrees: float
    tip: float
    uniform: float
    p2: float
    rho2: float
    p5: float


WEDGES = [
    Wedge("head-on-1", 1.263, 55, 63.6, 0.721, 2.72755, 2.03265, 2.76470),
    Wedge("head-on-2", 1.488, 55, 54.6, 0.770, 5.07636, 3.09260, 5.26339),
    Wedge("head-on-3", 1.26, 65, 62.4, 0.488, 2.69919, 2.01799, 2.73796),
    Wedge("double-wedge", 1.488, 55, 54.6, 0.770, 5.07636, 3.09260, 5.26339),
]


def _wedge(wedge: Wedge) -> Results:
    frames, case = run(wedge.case).frames, f"`{wedge.case}`"
    early, late = frames[1], frames[-1]
    x, y = _coordinates(early)
    cos, sin = math.cos(math.radians(wedge.degrees)), math.sin(math.radians(wedge.degrees))
    along, off = (x - wedge.tip) * cos + y * sin, y * cos - (x - wedge.tip) * sin
    wetted = (wedge.mach * 0.33899 * float(early["t"]) - 1) / cos
    share = (along / wetted - wedge.uniform) / (1 - wedge.uniform)
    stretch = (share > 0.3) & (share < 0.6)
    layer, wall = stretch & (off > 0.8) & (off < 2), stretch & _is_cut(early)
    p, rho = early["p"] / 0.0985, early["rho"] / 1.2
    yield THEORY.close(f"{case}: p2/p0", float(p[layer].mean()), wedge.p2, 0.5)
    yield TUNED.close(
        f"{case}: p2/p0 in each cut cell", _farthest(p[wall], wedge.p2), wedge.p2, 1.5
    )
    worst = _farthest(rho[wall], wedge.rho2)
    yield TUNED.close(f"{case}: rho2/rho0 in each cut cell", worst, wedge.rho2, 1.5)
    top = (y > y.max() - 4) & (x > x.max() - 15) & (x < x.max() - 5)
    yield THEORY.close(f"{case}: p5/p0", float(late["p"][top].mean()) / 0.0985, wedge.p5, 0.5)
    if wedge.case == "double-wedge":
        shock = crossing(late["x"], late["p"][-1], (0.238025 + 0.518444) / 2)
        yield THEORY.close(f"{case}: x of the reflected shock", shock, 71.7, 0.5)


@TOPIC.section("Regular reflection on a wedge")
def _wedges() -> Results:
    """The set-ups are those of Falcovitz, Alfandary and Ben-Dor (1993) and of Ben-Artzi and
    Falcovitz's review, with sizes that we chose where they give none. The expected values are from
    two-shock theory, not from those papers. State 0 is the gas at rest, 2 is behind the reflected
    shock, and 5 is behind the shock that returns from the end wall. "Each cut cell" shows the worst
    one.
    """
    for wedge in WEDGES:
        yield from _wedge(wedge)


@TOPIC.section("Ramp at Mach 2")
def _ramp() -> Results:
    """Against the oblique-shock relations."""
    frame = run("ramp").last
    x, y = _coordinates(frame)
    cos, sin = math.cos(math.radians(15)), math.sin(math.radians(15))
    along, off = (x - 0.25) * cos + y * sin, y * cos - (x - 0.25) * sin
    stretch = (along > 0.5) & (along < 0.9)
    layer, wall = stretch & (off > 0.05) & (off < 0.15), stretch & _is_cut(frame)
    yield THEORY.close("`ramp`: p off the wall", float(frame["p"][layer].mean()), 2.19465, 0.2)
    yield THEORY.close("`ramp`: p in cut cells", float(frame["p"][wall].mean()), 2.19465, 0.2)
    ratio = float(frame["rho"][wall].mean()) / 1.4
    yield TUNED.close("`ramp`: density ratio in cut cells", ratio, 1.72892, 2)


def _runge_kutta(
    rate: Callable[[float, Array], Array], start: float, end: float, state: Array
) -> Array:
    step = (end - start) / 400
    for at in start + step * np.arange(400):
        k1 = rate(at, state)
        k2 = rate(at + step / 2, state + step / 2 * k1)
        k3 = rate(at + step / 2, state + step / 2 * k2)
        state = state + step / 6 * (k1 + 2 * k2 + 2 * k3 + rate(at + step, state + step * k3))
    return state


def _cone_pressure(angle: float) -> float:
    """Taylor and Maccoll's pressure on a ray, integrated from the cone of the shipped case."""
    surface_p, shock = 1.91153, math.radians(37.796)
    normal_sq = (2 * math.sin(shock)) ** 2
    p, rho = 1 + 7 / 6 * (normal_sq - 1), 1.4 * 6 * normal_sq / (normal_sq + 5)
    surface_c_sq = 1.4 * p / rho * (surface_p / p) ** (2 / 7)

    def sound_sq(velocity: Array) -> float:
        return 1.8 - 0.2 * float(velocity @ velocity)

    def rate(theta: float, velocity: Array) -> Array:
        u, v, c_sq = velocity[0], velocity[1], sound_sq(velocity)
        return np.array([v, (u * v * v - c_sq * (2 * u + v / math.tan(theta))) / (c_sq - v * v)])

    at_surface = np.array([math.sqrt(5 * (1.8 - surface_c_sq)), 0])
    velocity = _runge_kutta(rate, math.radians(20), angle, at_surface)
    return float(surface_p * (sound_sq(velocity) / surface_c_sq) ** 3.5)


@TOPIC.section("Cone at Mach 2")
def _cone() -> Results:
    """Against the conical flow of Taylor and Maccoll (1933). "Mid-layer" is half way from the wall
    to the shock.
    """
    result = run("cone")
    frame = result.last
    x, y = _coordinates(frame)
    stretch, middle = (x > 0.6) & (x < 0.9), math.radians((20 + 37.796) / 2)
    layer = stretch & (np.abs(np.arctan2(y, x - 0.1) - middle) < 0.01)
    exact = round(_cone_pressure(middle), 4)
    yield TUNED.close("`cone`: p mid-layer", float(frame["p"][layer].mean()), exact, 0.3)
    wall = float(frame["p"][stretch & _is_cut(frame)].mean())
    yield TUNED.close("`cone`: p in cut cells", wall, 1.91153, 0.4)
    drag = round(1.91153 * math.pi * (0.9 * math.tan(math.radians(20))) ** 2, 5)
    yield TUNED.close("`cone`: drag", float(result.tables["bodies"]["fx"][-1]), drag, 1)
    columns = np.flatnonzero((frame["x"] > 0.4) & (frame["x"] < 0.85))
    heights = [crossing(frame["y"], frame["p"][:, i], 1.293) for i in columns]
    angle = math.degrees(math.atan(np.polyfit(frame["x"][columns], heights, 1)[0]))
    yield THEORY.close("`cone`: shock angle", angle, 37.796, 0.5)


@TOPIC.section("Sphere at Mach 3")
def _sphere() -> Results:
    """The stand-off of the bow shock is in radii. Billig's fit to experiments is 0.143
    exp(3.24/M²). The nose pressure is Rayleigh's pitot formula.
    """
    result = run("sphere")
    axis = result.last["p"][0]
    stand_off = -1 - crossing(result.last["x"], axis, (1 + 31 / 3) / 2)
    billig = Rows("default", Basis(Kind.EXPERIMENT, "fit of Billig 1967, at second hand"))
    yield billig.close("`sphere`: stand-off, against a fit", stand_off, 0.205, 12)
    yield SEPARATE.close("`sphere`: stand-off", stand_off, 0.2166, 1.8)
    yield SEPARATE.close("`sphere`: drag", float(result.tables["bodies"]["fx"][-1]), 19.83, 1)
    yield TUNED.close("`sphere`: p at the nose", float(np.nanmax(axis)), 12.061, 1.5)


def _piston_pressure(curvature: int, wall_p: float, shock_speed: float, ray: float) -> float:
    """The similarity solution at r/t = `ray`, integrated from a piston of speed 1."""
    p, rho = 1 + 7 / 6 * (shock_speed**2 - 1), 1.4 * 6 * shock_speed**2 / (shock_speed**2 + 5)
    wall_c = math.sqrt(1.4 * p / rho) * (wall_p / p) ** (1 / 7)

    def rate(xi: float, state: Array) -> Array:
        u, c = state
        du = curvature * u * c * c / (xi * ((xi - u) ** 2 - c * c))
        return np.array([du, 0.2 * (xi - u) * du / c])

    return float(wall_p * (_runge_kutta(rate, 1, ray, np.array([1, wall_c]))[1] / wall_c) ** 7)


@TOPIC.section("Expanding pistons")
def _pistons() -> Results:
    """A cylinder and a sphere that grow at a steady speed, against the similarity solution (Taylor
    1946).
    """
    for symmetry, curvature, speed, wall_p, limits in [
        ("planar", 1, 1.44965, 2.67331, (0.3, 0.3)),
        ("axial", 2, 1.32811, 2.41355, (0.4, 0.5)),
    ]:
        frame = run("piston", {"grid.symmetry": symmetry}).last
        case, middle = f"`piston`, {symmetry}", (1 + speed) / 2
        rays = np.hypot(*_coordinates(frame)) / 0.6
        exact = round(_piston_pressure(curvature, wall_p, speed, middle), 4)
        layer = float(frame["p"][np.abs(rays - middle) < 0.005].mean())
        yield TUNED.close(f"{case}: p mid-layer", layer, exact, limits[0])
        wall = float(frame["p"][_is_cut(frame)].mean())
        yield TUNED.close(f"{case}: p in cut cells", wall, wall_p, limits[1])
        shock = crossing(rays.diagonal(), frame["p"].diagonal(), 1 + 7 / 12 * (speed**2 - 1))
        yield TUNED.close(f"{case}: shock speed", shock, speed, 0.4)


@TOPIC.section("Contraction")
def _contraction() -> Results:
    """Upstream of the contraction, the 2-D flow must match a separate 1-D run of the duct."""
    frame = run("contraction-2d").last
    means = np.nanmean(frame["p"], axis=0)
    for x, p in [(4, 0.3819), (6, 0.5387), (8, 0.7279)]:
        ours = float(np.interp(x, frame["x"], means))
        yield SEPARATE.close(f"`contraction-2d`: mean p at x = {x}", ours, p, 2)


@TOPIC.section("Cavity")
def _cavity() -> Results:
    """Against the jump conditions of the incident shock. The flow in the cavity is not checked."""
    frame, case = run("cavity", {"grid.cells": [440, 220]}).last, "`cavity`, 440 x 220"
    behind = float(frame["p"][frame["y"] > 0.05][:, frame["x"] < 0.04].mean()) / 1e5
    yield THEORY.close(f"{case}: p/p0 behind the shock", behind, 4.65053, 0.1)
    shock = crossing(frame["x"], frame["p"][-1], 2.8e5)
    yield THEORY.close(f"{case}: x of the shock on the top wall", shock, 0.15506, 1)


@TOPIC.section("Diffraction at a corner")
def _corner() -> Results:
    """The near vacuum behind the corner (Quirk 1994) must need no floor. The separate
    implementation's least density was 0.068.
    """
    for precision in ("f64", "f32"):
        result = run("corner", {"output.frames": 100}, precision=precision)
        least = min(float(np.nanmin(frame["rho"])) for frame in result.frames)
        floors = result.summary["repairs"]["floors"]
        yield Rows("default", REQUIREMENT).row(
            f"`corner`, {precision}",
            "least density in 100 frames above 0.02; no floor",
            f"{least:.3f}; {floors} floors",
            least > 0.02 and floors == 0,
        )
