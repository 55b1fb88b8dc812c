"""What second-order walls gain over first-order ones, and that they are stable."""

import math
import random
from typing import Any

import numpy as np

from .bodies import body, ring
from .harness import Array, Frame, Settings, crossing, orders, run
from .rows import EXACT_WITH_REGRESSION_LIMIT, REQUIREMENT, Rows, listed
from .topic import Results, Topic

TOPIC = Topic(
    "The order of the walls",
    """
    Rows with no expected value are there for comparison. They pass if they are no better than the
    default.
    """,
)

Json = dict[str, Any]
Point = tuple[float, float]

AIR = {"type": "euler", "eos": {"type": "ideal", "gamma": 1.4}}
SIDES = ["left", "right", "bottom", "top"]
FIRST_ORDER: Settings = {"scheme.walls": "first-order"}
LONG_STEPS: Settings = {"scheme.cfl": 0.8}
RADII = (1, 1.384)


def _rows(scheme: str) -> Rows:
    return Rows(scheme, EXACT_WITH_REGRESSION_LIMIT)


def vortex(cells: int, drift: Point) -> Json:
    """Gas that circles between two polygons at Mach 2.25 inside, while all of it drifts."""
    heat = "(1 + 1.0125 * (1 - 1 / max(x^2 + y^2, 0.7)))"
    swirl = "2.25 / max(x^2 + y^2, 0.7)"
    frame: list[list[float]] = [[-3, -3], [3, -3], [3, 3], [-3, 3]]
    inner, outer = (ring(0, 0, [radius] * 12 * cells) for radius in RADII)
    bodies = [
        body(points, "prescribed", velocity=drift) if any(drift) else body(points)
        for points in (inner, frame)
    ]
    bodies[1]["shape"]["holes"] = [outer]
    return {
        "model": AIR,
        "grid": {
            "x": [-1.5, 1.5 + drift[0] / 2],
            "y": [-1.5, 1.5 + drift[1] / 2],
            "cells": [round(cells * (1 + speed / 6)) for speed in drift],
        },
        "initial": {
            "rho": f"{heat}^2.5",
            "p": f"{heat}^3.5 / 1.4",
            "u": f"{drift[0]} - y * {swirl}",
            "v": f"{drift[1]} + x * {swirl}",
        },
        "boundaries": dict.fromkeys(SIDES, "wall"),
        "bodies": bodies,
        "time": {"end": 0.5},
        "output": {"frames": 1},
    }


def _centroid_radius(x: float, y: float, width: float) -> float:
    """How far from the origin the gas of the ring lies in the cell around (x, y), by its centroid.

    The cell is cut into strips along its direction that is nearer to the radius.
    """
    along, across = max(abs(x), abs(y)), min(abs(x), abs(y))
    strips = across + width * (np.arange(400) - 199.5) / 400
    low, high = (
        np.clip(np.sqrt(radius**2 - strips**2), along - width / 2, along + width / 2)
        for radius in RADII
    )
    if not (high > low).any():
        return min(RADII, key=lambda radius: abs(radius - math.hypot(x, y)))
    centre = np.average([(low + high) / 2, strips], axis=1, weights=high - low)
    return math.hypot(*centre)


def _vortex_errors(frame: Frame, drift: Point) -> list[float]:
    """Of the density in the field, and of the pressure and the density in cut cells."""
    xs, ys = frame["x"] - drift[0] / 2, frame["y"] - drift[1] / 2
    (x, y), wet, width = np.meshgrid(xs, ys), frame["wet"], float(xs[1] - xs[0])
    radius = np.hypot(x, y)
    for j, i in np.argwhere((wet > 0) & (wet < 1)):
        radius[j, i] = _centroid_radius(xs[i], ys[j], width)
    heat = 1 + 1.0125 * (1 - 1 / np.maximum(radius, 0.9) ** 2)

    angles = 2 * math.pi * (np.arange(400_000) + 0.5) / 400_000
    edges = [np.append(along - width / 2, along[-1] + width / 2) for along in (ys, xs)]
    lengths = sum(
        r * np.histogram2d(r * np.sin(angles), r * np.cos(angles), edges)[0] for r in RADII
    )

    def error(name: str, exact: Array, weights: Array) -> float:
        misses = np.abs(frame[name] - exact)[wet > 0]
        return float(misses @ weights[wet > 0] / (exact[wet > 0] @ weights[wet > 0]))

    rho, p, wall = heat**2.5, heat**3.5 / 1.4, np.asarray(lengths)
    return [error("rho", rho, wet), error("p", p, wall), error("rho", rho, wall)]


def vortex_errors(drift: Point, sets: Settings, backend: str, grids: list[int]) -> Array:
    """The three errors of `_vortex_errors`, each on every grid."""
    runs = (run(vortex(cells, drift), sets, backend=backend) for cells in grids)
    return np.array([_vortex_errors(result.last, drift) for result in runs]).T


@TOPIC.section("A supersonic vortex")
def _vortex() -> Results:
    """Isentropic gas circles between radii 1 and 1.384 at the speed 2.25/r, which is a steady
    solution. The walls are polygons of 12 N sides in a square of N x N cells and side 3. "Moving"
    adds the velocity (0.75, 0.375) to the gas and the walls. Errors are relative, in the L1 norm,
    at the centroids at t = 0.5, and weighted by volume or by length of wall. The limit is for
    N = 192, and the order is from the last two grids.
    """
    names = ["density in the field", "pressure in cut cells", "density in cut cells"]
    limits = [(4e-4, 1.8), (7e-4, 1.7), (1.6e-3, 1.4)]
    default: Array = np.zeros((3, 3))
    for label, drift, cfl, backend, grids in [
        ("fixed", (0, 0), 0.5, "cpu", [96, 192, 384]),
        ("fixed", (0, 0), 0.8, "cpu", [96, 192, 384]),
        ("moving", (0.75, 0.375), 0.8, "cpu", [96, 192, 384]),
        ("moving, `gpu` in f32", (0.75, 0.375), 0.8, "gpu", [96, 192]),
    ]:
        found = vortex_errors(drift, {"scheme.cfl": cfl}, backend, grids)
        default = found if cfl == 0.5 else default
        for name, errors, (most, least) in zip(names, found, limits, strict=True):
            order = orders(list(errors))[-1]
            yield _rows(f"`cfl` {cfl}").row(
                f"{label}, N = {listed(grids)}: {name}",
                f"at most {most:.1e}; order {least} or more",
                f"{listed(errors, '.1e')}; order {order:.2f}",
                errors[1] <= most and order >= least,
            )
    first = vortex_errors((0, 0), FIRST_ORDER, "cpu", [96, 192, 384])
    for name, errors, better in zip(names, first, default, strict=True):
        ours = f"{listed(errors, '.1e')}; order {orders(list(errors))[-1]:.2f}"
        case = f"fixed, N = 96, 192, 384: {name}"
        yield _rows("first-order walls").row(case, "", ours, bool(np.all(errors > better)))


def cylinder(cells: int, moving: bool) -> Json:
    """Half of a cylinder that is `cells` across, in potential flow at Mach 0.3."""
    square = "max(x^2 + y^2, 0.16)"
    u, v = f"0.3 * (1 - 0.25 * (x^2 - y^2) / {square}^2)", f"-0.15 * x * y / {square}^2"
    heat, left = f"(1 + 0.2 * (0.09 - ({u})^2 - ({v})^2))", -6 if moving else -3
    points = ring(0, 0, [0.5] * 32 * cells)
    return {
        "model": AIR,
        "grid": {"x": [left, 3], "y": [0, 3], "cells": [(3 - left) * cells, 3 * cells]},
        "initial": {
            "rho": f"1.4 * {heat}^2.5",
            "p": f"{heat}^3.5",
            "u": f"{u} - 0.3" if moving else u,
            "v": v,
        },
        "boundaries": dict.fromkeys(SIDES, "inflow") | {"bottom": "wall"},
        "bodies": [body(points, "prescribed", velocity=[-0.3, 0]) if moving else body(points)],
        "time": {"end": 10},
        "output": {"frames": 1},
    }


def cylinder_errors(cells: int, moving: bool, sets: Settings) -> tuple[float, float]:
    """The mean drag coefficient, and the largest change of p / rho^1.4 in per cent."""
    result = run(cylinder(cells, moving), sets)
    rows, frame = result.tables["bodies"], result.last
    late = rows["t"][1:] > 5
    drag = np.average(rows["fx"][1:][late], weights=np.diff(rows["t"])[late])
    entropy = np.nanmax(np.abs(frame["p"] / (frame["rho"] / 1.4) ** 1.4 - 1))
    return float(drag / (0.5 * 1.4 * 0.09 * 0.5)), 100 * float(entropy)


@TOPIC.section("A cylinder at Mach 0.3")
def _cylinder() -> Results:
    """Smooth subsonic flow has no drag and makes no entropy. The cylinder is n cells across, in a
    half domain that reaches three diameters from its centre, and starts from potential flow. The
    drag coefficient is the mean from t = 5 to 10, and the entropy is the largest change of
    p/rho^1.4 at the end, in per cent. A moving cylinder runs through still gas.
    """
    for label, moving, grids, most_drag, most_entropy in [
        ("fixed", False, [16, 17, 19, 20], 0.12, 1.3),
        ("fixed", False, [32, 41], 0.03, 0.25),
        ("moving", True, [16], 0.12, 1.3),
        ("moving", True, [32], 0.03, 0.25),
    ]:
        case, worst = f"{label}, n = {listed(grids)}: drag; entropy", 0.0
        for scheme, sets in [
            ("default", {}),
            ("`cfl` 0.8", LONG_STEPS),
            ("first-order walls", FIRST_ORDER),
        ]:
            drag, entropy = np.array([cylinder_errors(n, moving, sets) for n in grids]).T
            expected, passed = f"within {most_drag} of 0", np.abs(drag).max() < most_drag
            if scheme == "default":
                expected, worst = f"{expected}; at most {most_entropy}", entropy.max()
                passed = passed and worst < most_entropy
            elif sets is FIRST_ORDER:
                expected, passed = "", entropy.max() > worst
            ours = f"{listed(drag, '.3f')}; {listed(entropy, '.2f')}"
            yield _rows(scheme).row(case, expected, ours, passed)


def _noisy_box(seed: int) -> Json:
    """Still gas round a random star, plate, ellipse or triangle."""
    dice = random.Random(seed)
    size, thin = dice.uniform(0.2, 0.35), dice.uniform(0.3, 0.7)
    points = [
        ring(0, 0, [1, thin] * dice.randint(3, 6)),
        [[-1, -thin / 2], [1, -thin / 2], [1, thin / 2], [-1, thin / 2]],
        [[x, thin * y] for x, y in ring(0, 0, [1] * 64)],
        ring(0, 0, [1, thin + 0.3, 1]),
    ][seed % 4]
    place = {"translate": [dice.uniform(0.4, 0.6), dice.uniform(0.2, 0.6)]}
    place_and_turn = place | {"scale": size, "rotate": dice.uniform(0, 2 * math.pi)}
    return {
        "model": AIR,
        "grid": {"x": [0, 1], "y": [0, 1], "cells": [24, 24]},
        "initial": {
            "rho": 1.4,
            "p": "1 + 1e-6 * sin(1e4 * sin(91 * floor(24 * x) + 7 * floor(24 * y)))",
        },
        "boundaries": dict.fromkeys(SIDES, "wall"),
        "bodies": [{"shape": {"type": "polygon", "points": points} | place_and_turn}],
        "time": {"end": 12},
        "output": {"frames": 1},
    }


def noise_after(seed: int, sets: Settings) -> float:
    """The largest |p - 1| + rho c |u| that is left of the noise."""
    frame = run(_noisy_box(seed), sets).last
    return float(np.nanmax(np.abs(frame["p"] - 1) + 1.4 * np.hypot(frame["u"], frame["v"])))


@TOPIC.section("Noise in still gas")
def _noise() -> Results:
    """Gas at rest with a noise of 1e-6 in its pressure surrounds a random fixed shape, in a closed
    box of 24 x 24 cells. Each row shows the largest |p - 1| + rho c |u| over 100 shapes, after 320
    steps or more. At a Courant number of 0.9 the noise grows round about one shape in twelve.
    """
    for walls in ("second-order", "first-order"):
        for cfl in (0.5, 0.8):
            sets = {"scheme.walls": walls, "scheme.cfl": cfl}
            worst = max(noise_after(seed, sets) for seed in range(100))
            rows = Rows(f"{walls} walls, `cfl` {cfl}", REQUIREMENT)
            yield rows.at_most("100 shapes", [worst], [3e-6], ".1e")


def head_on(mach: float, place: float, cfl: float) -> tuple[float, float]:
    """The dip and the overshoot of the pressure on a wall at `place`, in per cent of its jump."""
    incident = 1 + 7 / 6 * (mach**2 - 1)
    reflected = incident * (8 * incident - 1) / (incident + 6)
    case = {
        "model": AIR,
        "grid": {"x": [0, 1], "y": [0, 0.06], "cells": [100, 6]},
        "initial": [{"rho": 1.4, "p": 1}, {"shock": {"mach": mach, "x": 0.5}}],
        "boundaries": {"left": "inflow", "right": "wall", "bottom": "wall", "top": "wall"},
        "bodies": [body([[place, -1], [2, -1], [2, 1], [place, 1]])],
        "scheme": {"cfl": cfl},
        "time": {"end": 0.6 / mach},
        "output": {"frames": 1},
    }
    pressure = run(case).tables["bodies"]["fx"][1:] / 0.06
    jump = (reflected - 1) / 100
    return float(1 - pressure.min()) / jump, float(pressure.max() - reflected) / jump


@TOPIC.section("A shock meets a wall head-on")
def _head_on() -> Results:
    """The pressure on the wall dips just before the shock arrives, and then overshoots that of the
    reflected shock. Both are in per cent of the jump, and the worst of five places of the wall in
    its cell and of Courant numbers of 0.5 and 0.8.
    """
    for mach in (1.1, 1.5, 3):
        places = 0.9 + 0.002 * np.arange(5)
        worst = np.max([head_on(mach, x, cfl) for x in places for cfl in (0.5, 0.8)], axis=0)
        yield _rows("default").at_most(f"Mach {mach}: dip, overshoot", worst, [9, 4], ".1f")


def triple_point_angle(along_grid: bool, sets: Settings) -> float:
    """In degrees, from where a straight Mach stem stands on a wedge of 49 degrees."""
    cos, sin = math.cos(math.radians(49)), math.sin(math.radians(49))
    case: Json = {
        "model": AIR,
        "grid": {"x": [-0.1, 0.9], "y": [0, 1], "cells": [300, 300]},
        "initial": [{"rho": 1.4, "p": 1}, {"shock": {"mach": 3, "x": -0.02}}],
        "boundaries": {"left": "inflow", "bottom": "wall", "top": "wall"},
        "bodies": [body([[0, 0], [2, 0], [2, 2 * sin / cos]])],
        "time": {"end": (cos + 0.02) / 3},
        "output": {"frames": 1},
    }
    if along_grid:
        # The same flow, turned so that the wedge is the lower side and the floor is a body.
        passed = f"{cos} * x - {sin} * y < 3 * t - 0.02"
        jumps = {"rho": (5.4, 1.4), "u": (20 / 9 * cos, 0), "v": (-20 / 9 * sin, 0)}
        values = {
            k: f"if({passed}, {a}, {b})" for k, (a, b) in (jumps | {"p": (31 / 3, 1)}).items()
        }
        case["grid"] = {"x": [-0.3, 1.2], "y": [0, 0.5], "cells": [450, 150]}
        case["initial"][1]["shock"]["x"] = f"({sin} * y - 0.02) / {cos}"
        case["boundaries"] = {
            "left": "inflow",
            "bottom": "wall",
            "top": {"type": "inflow"} | values,
        }
        case["bodies"] = [body([[0, 0], [-cos, sin], [-1, -1], [0, -1]])]
    frame = run(case, sets).last
    # The pressure along a line two cells from the wall, between the centres of the cells.
    (c, s), places = (1, 0) if along_grid else (cos, sin), np.linspace(0.9, 1.1, 601)
    i = 300 * (c * places - s / 150 - frame["x"][0])
    j = 300 * (s * places + c / 150 - frame["y"][0])
    columns = np.arange(len(frame["x"]))
    rows = np.array([np.interp(i, columns, row) for row in frame["p"]])
    p = np.array([np.interp(at, np.arange(len(rows)), rows[:, k]) for k, at in enumerate(j)])
    # Half of the pressure behind a stem of Mach 3 / cos 49°.
    stem = crossing(places, p, 12.6)
    return math.degrees(math.atan(cos * (1 - 1 / stem) / sin))


@TOPIC.section("A short Mach stem")
def _mach_stem() -> Results:
    """A Mach 3 shock meets a wedge of 49 degrees, just below the angle at which the reflection
    turns regular. The stem is some nine cells tall, so a wall that smears it shows. The angle
    between the wall and the path of the triple point is compared with that of the same flow on the
    same cells, turned so that the wall lies along the grid. That flow is run at a Courant number of
    0.9, the default without bodies, and at 0.5.
    """
    usual, short = (round(triple_point_angle(True, {"scheme.cfl": cfl}), 2) for cfl in (0.9, 0.5))
    case, default = "wedge as a body: angle in degrees", triple_point_angle(False, {})
    yield Rows("default", REQUIREMENT).near(f"{case}, against 0.9", [default], [usual], 0.25)
    alike = Rows("default", REQUIREMENT).near(f"{case}, against 0.5", [default], [short], 0.25)
    yield alike.known_miss(
        "1.49",
        "The Mach stem on a wedge made as a body is shorter than on a wall along the grid at the "
        "same Courant number, since walls fall back to first order at a shock.",
    )
    for scheme, sets in [("`cfl` 0.8", LONG_STEPS), ("first-order walls", FIRST_ORDER)]:
        angle = triple_point_angle(False, sets)
        yield Rows(scheme, REQUIREMENT).row(case, "", f"{angle:.2f}", angle < default)
