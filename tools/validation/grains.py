"""Many bodies and long outlines: the grain bed, and how the cost of a step grows."""

import math

import numpy as np

from .bodies import Json, body, ring, unit_box
from .euler_solutions import Gas
from .harness import Table, run
from .model_solutions import root
from .rows import (
    EXACT,
    REGRESSION,
    REQUIREMENT,
    Basis,
    Kind,
    Rows,
)
from .topic import Results, Topic

TOPIC = Topic("Many bodies")

# The air (rho, u, p) ahead of the bed's Mach 1.3 shock, and the pressure behind it.
STILL = (1.29, 0.0, 0.1)
INCIDENT = 0.1805


def _least_gap(rows: Table) -> float:
    """The least gap between two grains at any step, by the separating-axis test."""
    x, y, angle = (rows[name].reshape(-1, 64) for name in ("x", "y", "angle"))
    wider = 1 + 0.03 * np.sin(7 * (np.arange(64) // 8) + 13 * (np.arange(64) % 8) + 1)
    halves = np.stack([wider, 1 / wider])
    centres = x + 1j * y
    least = math.inf
    for a in range(64):
        for b in range(a):
            apart = centres[:, b] - centres[:, a]
            if np.abs(apart).min() > 4:
                continue
            sides = [
                halves[k, g] * 1j**k * np.exp(1j * angle[:, g]) for g in (a, b) for k in (0, 1)
            ]
            axes = np.conj(sides) / np.abs(sides)
            gaps = np.abs((apart * axes).real) - sum(np.abs((side * axes).real) for side in sides)
            least = min(least, float(gaps.max(axis=0).min()))
    return least


@TOPIC.section("A shock on a bed of grains")
def _bed() -> Results:
    """The set-up is from Ben-Artzi and Falcovitz's review, whose pressure traces we do not have as
    numbers. The separate implementation moved the grains by 6.77 and 6.24 on these two grids, so
    the travel is not converged. The last row takes the whole tube, before any wave reaches an end:
    what the gas lacks of the momentum that came in must be in the 64 grains.
    """
    for rows in (40, 80):
        sets = {"grid.x": [180, 240], "grid.cells": [3 * rows, rows], "output.frames": 1}
        result = run("grain-bed", {**sets, "output.probes": [], "output.images": []})
        case = f"`grain-bed`, x from 180 to 240, {3 * rows} x {rows}"
        table = result.tables["bodies"]
        moved = float(table["x"][-64:].mean() - table["x"][:64].mean())
        separate = Rows("default", REGRESSION)
        yield separate.close(f"{case}: mean travel", moved, 6.5, 10.7)
        p = float(np.interp(185, result.last["x"], result.last["p"].mean(axis=0)))
        yield separate.close(f"{case}: p at x = 185", p, 0.292, 2)
        gap = _least_gap(table) * rows / 20
        yield Rows("default", REQUIREMENT).row(
            f"{case}: least gap between grains at any step", "above 0", f"{gap:.2f} cell", gap > 0
        )

    result = run("grain-bed", {"grid.cells": [1200, 40], "time.end": 450})
    rho, u, p = _behind_shock(STILL, INCIDENT)
    came_in = (rho * u * u + p - STILL[2]) * 20 * 450
    before, after = (result.summary["totals"][when]["momentum_x"] for when in ("initial", "final"))
    in_grains = 1100 * 4 * float(result.tables["bodies"]["vx"][-64:].sum())
    case = "`grain-bed`, 1200 x 40, t = 450: momentum of the grains, over what the gas lacks"
    yield Rows("default", EXACT).close(case, in_grains / (before + came_in - after), 1, 0.5)


def _behind_shock(ahead: Gas, p_behind: float, direction: int = 1) -> Gas:
    """The air behind a shock that runs to the right, or with `direction` -1 to the left."""
    rho, u, p = ahead
    rho_behind = rho * (6 * p_behind + p) / (p_behind + 6 * p)
    du = math.sqrt((p_behind - p) * (1 / rho - 1 / rho_behind))
    return rho_behind, u + direction * du, p_behind


def _choked_reflection(open_fraction: float) -> float:
    """The pressure behind the shock that a grating reflects, once its gaps are sonic."""
    incident = _behind_shock(STILL, INCIDENT)

    def spare_area(p_reflected: float) -> float:
        rho, u, p = _behind_shock(incident, p_reflected, -1)
        mach = u / math.sqrt(1.4 * p / rho)
        # A*/A of isentropic flow.
        return open_fraction - mach * (1.2 / (1 + 0.2 * mach**2)) ** 3

    return root(spare_area, INCIDENT, 2 * INCIDENT)


@TOPIC.section("A shock on one row of fixed grains")
def _grating() -> Results:
    """A bed has no exact reflection, but one row of round grains has, in the limit of quasi-1-D
    flow: its gaps choke, and the reflected shock slows the gas to just the mass flux that they
    pass. The shock, the size of the grains and their pitch are those of the bed, which leaves a
    fifth of the tube open. The gaps are 20 cells wide. A row shows the rise of pressure across the
    reflected shock; a solid wall would give 0.1303.
    """
    grain = {"shape": {"type": "circle", "center": [0, 0], "radius": 1, "sides": 256}}
    case = {
        "model": {"type": "euler", "eos": {"type": "ideal", "gamma": 1.4}},
        # Half a grain and half a gap, between two planes of symmetry.
        "grid": {"x": [-14, 10], "y": [0, 1.25], "cells": [960, 50]},
        "initial": [{"rho": STILL[0], "p": STILL[2]}, {"shock": {"mach": 1.3, "x": -1.25}}],
        "boundaries": {"left": "inflow", "right": "outflow", "bottom": "wall", "top": "wall"},
        "bodies": [grain],
        "time": {"end": 40},
        "output": {"frames": 1},
    }
    frame = run(case).last
    rise = float(frame["p"][:, (frame["x"] > -6) & (frame["x"] < -3)].mean()) - INCIDENT
    exact = round(_choked_reflection(0.2) - INCIDENT, 5)
    rows = Rows("default", Basis(Kind.EXACT, "quasi-1-D theory"))
    yield rows.close("rise of p, 2 to 5 radii ahead of the grains", rise, exact, 2)


def _outline(points: int) -> Json:
    radii = 0.3 + 0.03 * np.cos(np.linspace(0, 24 * math.pi, points, endpoint=False))
    case = unit_box([0.5, 0], "inflow", [body(ring(0.5, 0.5, list(radii)), "free", density=10)], 1)
    return {**case, "grid": {**case["grid"], "cells": [256, 256]}}


def _swarm(count: int) -> Json:
    """Octagons a cell apart, ten rows of them, on a grid that grows with their number."""
    columns = count // 10
    grains = [
        body(ring(0.15 + 0.1 * (k // 10), 0.05 + 0.1 * (k % 10), [0.045] * 8), "free", density=3)
        for k in range(count)
    ]
    grid = {"x": [0, 0.1 * (columns + 2)], "y": [0, 1], "cells": [10 * (columns + 2), 100]}
    return {**unit_box([0.5, 0], "wall", grains, 1), "grid": grid}


@TOPIC.section("Cost of a step")
def _growth() -> Results:
    """The cost must grow with the perimeter of the bodies, not with its square. Times are by the
    wall clock, on one thread.
    """
    for name, make, full in [
        ("points in one free outline", _outline, 100_000),
        ("free bodies", _swarm, 1000),
    ]:
        summaries = [run(make(size), {"time.max_steps": 60}).summary for size in (full // 10, full)]
        small, large = (1e3 * summary["solver_seconds"] / summary["steps"] for summary in summaries)
        yield Rows("default", REQUIREMENT).row(
            f"{full // 10:,} and {full:,} {name}",
            "ten times the size costs under 25 times as much",
            f"{small:.1f} and {large:.1f} ms per step",
            large < 25 * small,
        )
