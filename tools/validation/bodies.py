"""Moving bodies: the cylinder lift-off, what cut cells must conserve, and collisions."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .harness import Frame, Result, run
from .plots import Curve, Plot
from .rows import (
    EXACT,
    REGRESSION,
    REQUIREMENT,
    Basis,
    Check,
    Kind,
    Rows,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Moving bodies",
    """
    "All backends" shows the worst of `reference`, `cpu` and `gpu` in f64, then the worse of `cpu`
    and `gpu` in f32.
    """,
)

ENGINES = [("reference", "f64"), ("cpu", "f64"), ("cpu", "f32"), ("gpu", "f64"), ("gpu", "f32")]
Json = dict[str, Any]

# The cylinder's centre on 3200 x 640 cells, where both kinds of wall give it to 0.0002.
PATH = {
    0.14: (0.3114, 0.0802),
    0.1641: (0.3538, 0.0842),
    0.255: (0.5324, 0.1173),
    0.30085: (0.6327, 0.1445),
}


def unit_box(velocity: Sequence[float], sides: str, bodies: list[Json], end: float) -> Json:
    """64 x 64 cells of gas with a sound speed of 1."""
    return {
        "model": {"type": "euler", "eos": {"type": "ideal", "gamma": 1.4}},
        "grid": {"x": [0, 1], "y": [0, 1], "cells": [64, 64]},
        "initial": [{"rho": 1.4, "u": velocity[0], "v": velocity[1], "p": 1}],
        "boundaries": dict.fromkeys(["left", "right", "bottom", "top"], sides),
        "bodies": bodies,
        "time": {"end": end},
        "output": {"frames": 1},
    }


def body(points: Sequence[Sequence[float]], kind: str = "fixed", **motion: object) -> Json:
    """A polygon with a law of motion."""
    return {"shape": {"type": "polygon", "points": points}, "motion": {"type": kind, **motion}}


def ring(x: float, y: float, radii: Sequence[float], start: float = 0) -> list[list[float]]:
    """Vertices at equal angles round a centre."""
    angles = start + np.linspace(0, 2 * math.pi, len(radii), endpoint=False)
    return [[x + r * math.cos(a), y + r * math.sin(a)] for r, a in zip(radii, angles, strict=True)]


def _star(x: float, y: float) -> list[list[float]]:
    return ring(x, y, [0.2, 0.08] * 5)


def _axial(case: Json) -> Json:
    boundaries = {**case["boundaries"], "bottom": "wall"}
    return {**case, "grid": {**case["grid"], "symmetry": "axial"}, "boundaries": boundaries}


def _path_error(result: Result, path: Mapping[float, tuple[float, float]]) -> float:
    rows = result.tables["bodies"]
    return max(
        abs(float(np.interp(t, rows["t"], rows[name])) - value)
        for t, point in path.items()
        for name, value in zip("xy", point, strict=True)
    )


@TOPIC.section("A shock lifts a cylinder")
def _liftoff() -> Results:
    """The set-up is that of Falcovitz, Alfandary and Hanoch (1997), who print no positions. The
    expected path is our own on 3200 x 640 cells, where both kinds of wall agree to 0.0002. It has
    four points and ends at (0.6327, 0.1445); a row shows the largest difference in x or y. The one
    published point comes from another method, and we have seen it only in a summary of its paper.

    These are the ends of the path on `cpu` in f32. The two finest grids are not run again here.

    | Cells | Second-order walls, `cfl` 0.8 | First-order walls, `cfl` 0.5 |
    |---|---|---|
    | 200 x 40 | 0.6292, 0.1430 | 0.6269, 0.1405 |
    | 400 x 80 | 0.6290, 0.1444 | 0.6311, 0.1442 |
    | 800 x 160 | 0.6304, 0.1444 | 0.6336, 0.1452 |
    | 1600 x 320 | 0.6333, 0.1445 | 0.6332, 0.1450 |
    | 3200 x 640 | 0.6328, 0.1445 | 0.6327, 0.1446 |
    """
    curves: list[Curve] = []
    for backend, grids in [("cpu", 3), ("gpu", 2)]:
        for ny, limit in [(40, 0.010), (80, 0.004), (160, 0.004)][:grids]:
            sets = {"grid.cells": [5 * ny, ny], "output.frames": 1}
            result, grid = run("liftoff", sets, backend=backend), f"{5 * ny} x {ny}"
            error, table = _path_error(result, PATH), result.tables["bodies"]
            yield Rows("default", REGRESSION).row(
                f"`liftoff`, {grid}, `{backend}`: path",
                f"within {limit}",
                f"{error:.4f}; ends at ({table['x'][-1]:.4f}, {table['y'][-1]:.4f})",
                error <= limit,
            )
            if backend == "cpu":
                curves.append(Curve(grid, table["x"], table["y"], f"C{len(curves)}-"))
    x, y = zip(*PATH.values(), strict=True)
    curves.append(Curve("3200 x 640", x, y, "ko"))
    yield Plot("liftoff", "Path of the lifted cylinder", "x of the centre", "y", curves)

    lighter = run("liftoff", {"bodies.0.motion.density": 7.6, "time.end": 0.255})
    label = "`liftoff`, density 7.6: centre at t = 0.255"
    yield Rows("default", REGRESSION).near(label, _last_centre(lighter), [0.5649, 0.1084], 0.004)
    raised = run("liftoff", {"bodies.0.shape.center": [0.15, 0.055], "time.end": 0.16})
    liu = Rows("default", Basis(Kind.PUBLISHED, "Liu et al. 2025, table 7, at second hand"))
    label = "`liftoff` from y = 0.055: centre at t = 0.16"
    yield liu.near(label, _last_centre(raised), [0.33987, 0.076657], 0.001)


def _last_centre(result: Result) -> list[float]:
    return [float(result.tables["bodies"][name][-1]) for name in "xy"]


def _departure(result: Result, case: Json) -> float:
    frame = result.last
    wet = frame["wet"] > 0
    return max(float(np.abs(frame[k][wet] - v).max()) for k, v in case["initial"][0].items())


def _imbalance(result: Result, total: str) -> float:
    before, after = (result.summary["totals"][when][total] for when in ("initial", "final"))
    work = result.summary["work_on_bodies"] if total == "energy" else 0
    return float(abs(after + work - before) / before)


def _on_engines(
    name: str, errors: Sequence[float], limits: tuple[float, float], basis: Basis
) -> Check:
    """`errors` has one entry for each of `ENGINES`."""
    double, single = (
        max(error for error, engine in zip(errors, ENGINES, strict=True) if engine[1] == precision)
        for precision in ("f64", "f32")
    )
    return Rows("default, all backends", basis).row(
        name,
        f"at most {limits[0]:.0e} in f64, {limits[1]:.0e} in f32",
        f"{double:.0e}, {single:.0e}",
        double <= limits[0] and single <= limits[1],
    )


def _everywhere(case: Json) -> list[Result]:
    return [run(case, backend=backend, precision=precision) for backend, precision in ENGINES]


def _sliding(degrees: float) -> Json:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    ends = [[0.5 + s * cos, 0.43 + s * sin] for s in (-3, 3)]
    return unit_box([2 * cos, 2 * sin], "inflow", [body([*ends, [3 * sin, -3 * cos]])], 0.5)


@TOPIC.section("Uniform flows")
def _uniform_flows() -> Results:
    """Gas that moves with a body, or along it, must stay uniform. A row shows the largest error of
    any variable in any cell.
    """
    ell = [[k / 16 for k in at] for at in [(2, 2), (7, 2), (7, 4), (4, 4), (4, 8), (2, 8)]]
    shapes, stream = [_star(0.3, 0.3), ell], [0.7, 0.43]
    carried = [
        unit_box(stream, "inflow", [body(s, "prescribed", velocity=stream)], 0.5) for s in shapes
    ]
    resting = [unit_box([0, 0], "wall", [body(s)], 0.5) for s in shapes]
    along_axis = [body(shapes[0], "prescribed", velocity=[0.7, 0])]
    carried.append(_axial(unit_box([0.7, 0], "inflow", along_axis, 0.5)))
    resting.append(_axial(resting[0]))
    leaving = [body(shapes[0], "free", density=1, velocity=stream)]
    for name, cases, limits in [
        ("gas moving with a star, an L on grid lines, an axial star", carried, (1e-12, 1e-5)),
        ("gas at rest round the same", resting, (1e-13, 1e-6)),
        (
            "Mach 2 along a wall at 3, 30, 45, 80 degrees",
            [_sliding(d) for d in (3, 30, 45, 80)],
            (1e-11, 1e-4),
        ),
        (
            "a free star carried out of the domain",
            [unit_box(stream, "inflow", leaving, 1.4)],
            (1e-12, 1e-5),
        ),
    ]:
        errors = np.max(
            [[_departure(r, case) for r in _everywhere(case)] for case in cases], axis=0
        )
        yield _on_engines(name, list(errors), limits, EXACT)


@TOPIC.section("Conservation in a closed box")
def _closed_boxes() -> Results:
    """The relative change of the mass, and of the gas's energy plus the work that it did on the
    body.
    """
    star = _star(0.5, 0.5)
    shaken = body(star, "prescribed", velocity=["0.8 * cos(4 * t)", "0.6 * cos(3 * t)"], omega=3)
    # A solid of revolution cannot be turned, but its vertices can be given the same velocities.
    turning = [
        "0.8 * cos(4 * t) - 3 * (y - 0.5 - 0.2 * sin(3 * t))",
        "0.6 * cos(3 * t) + 3 * (x - 0.5 - 0.2 * sin(4 * t))",
    ]
    squeezing = ["2 * cos(4 * t) * (x - 0.5)", "2 * cos(4 * t) * (0.5 - y)"]
    turned, squeezed = (
        unit_box([0, 0], "wall", [body(star, "deforming", velocity=field)], 2)
        for field in (turning, squeezing)
    )
    for name, case in [
        ("star shaken and spun", unit_box([0, 0], "wall", [shaken], 2)),
        ("the same, axial", _axial(turned)),
        ("deforming star", squeezed),
        ("deforming star, axial", _axial(squeezed)),
    ]:
        results = _everywhere(case)
        for total, label, limit in [("mass", "mass", 1e-13), ("energy", "energy + work", 1e-12)]:
            errors = [_imbalance(result, total) for result in results]
            yield _on_engines(f"{name}: {label}", errors, (limit, 1e-6), EXACT)


def _differences(a: Frame, b: Frame) -> list[Any]:
    return [np.abs(a[name] - b[name]) for name in ("rho", "u", "v", "p")]


def _agreement() -> Check:
    sets = {"grid.cells": [203, 41], "time.end": 0.08, "output.frames": 1}
    frames = [run("liftoff", sets, backend=b, precision=p).last for b, p in ENGINES]
    errors = [max(float(np.nanmean(d)) for d in _differences(f, frames[0])) for f in frames]
    name = "`liftoff`, 203 x 41, t = 0.08: mean difference from `reference`"
    return _on_engines(name, errors, (1e-9, 1e-4), REQUIREMENT)


def _nudges() -> Check:
    corners = [(24, 16), (44, 16), (44, 28), (36, 36), (24, 48)]

    def flow(nudge: float) -> Frame:
        points = [[(x + nudge) / 64, (y - nudge) / 64] for x, y in corners]
        return run(unit_box([2, 0.3], "inflow", [body(points)], 0.3)).last

    plain = flow(0)
    gaps = (d for nudge in (1e-12, -1e-12, 1e-7, -1e-7) for d in _differences(flow(nudge), plain))
    worst = max(float(np.nanmax(gap)) for gap in gaps)
    case = "a polygon on grid lines, moved by 1e-12 and 1e-7 cell"
    return Rows("default", REQUIREMENT).at_most(
        f"{case}: change of the flow", [worst], [1e-5], ".0e"
    )


@TOPIC.section("Consistency")
def _consistency() -> Results:
    """These rows compare the program with itself."""
    yield _agreement()
    yield _nudges()


@TOPIC.section("Collisions")
def _collisions() -> Results:
    """The largest error of a velocity after the impact, against rigid-body mechanics."""
    errors = []
    for e in (0, 0.5, 1):
        discs = [
            body(ring(x, 0.5, [0.1] * 64), "free", density=density, velocity=[u, 0], restitution=e)
            for x, density, u in [(0.3, 1e7, 0.5), (0.6, 2e7, 0)]
        ]
        speeds = run(unit_box([0, 0], "wall", discs, 0.4)).tables["bodies"]["vx"][-2:]
        errors.append(float(np.abs(speeds - [(1 - 2 * e) / 6, (1 + e) / 6]).max()))

    radius, corner = math.sqrt(0.02), 0.3 + 1.25 * math.pi
    square = body(ring(0.5, 0.2, [radius] * 4, corner), "free", density=1e7, velocity=[0, -0.5])
    rows = run(unit_box([0, 0], "wall", [square], 0.2)).tables["bodies"]
    hit = int(np.argmax(np.abs(rows["omega"]) > 0.01))
    arm, gyration = radius * math.cos(corner), 0.04 / 6
    impulse = 0.5 / (1 + arm**2 / gyration)
    misses = [rows["vy"][hit] + 0.5 - impulse, rows["omega"][hit] - impulse * arm / gyration]
    for case, error in [
        ("two discs head-on, restitution 0, 0.5, 1", max(errors)),
        ("a tilted square falls on the floor without turning", max(map(abs, misses))),
    ]:
        yield Rows("default", EXACT).at_most(case, [error], [1e-4], ".0e")
