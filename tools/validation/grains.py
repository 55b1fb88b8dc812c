"""Many bodies and long outlines: the grain bed, and how the cost of a step grows."""

import math
from collections.abc import Iterator

import numpy as np

from .bodies import Json, body, ring, unit_box
from .harness import Check, Table, run
from .walls import REVIEW, near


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


def _bed() -> Iterator[Check]:
    for rows in (40, 80):
        sets = {"grid.x": [180, 240], "grid.cells": [3 * rows, rows], "output.frames": 1}
        result = run("grain-bed", {**sets, "output.probes": [], "output.images": []})
        case, table = (
            f"`grain-bed`, x from 180 to 240, {3 * rows} x {rows}",
            result.tables["bodies"],
        )
        moved = float(table["x"][-64:].mean() - table["x"][:64].mean())
        paper = "a separate cut-cell code"
        yield near(paper, case, "mean travel", moved, 6.5, 10.7)
        p = float(np.interp(185, result.last["x"], result.last["p"].mean(axis=0)))
        yield near(paper, case, "p at x = 185", p, 0.292, 2)
        gap = _least_gap(table) * rows / 20
        yield Check(
            REVIEW, "contact", case, "no overlap at any step", f"least gap {gap:.2f} cell", gap > 0
        )

    probes = run("grain-bed", {"grid.cells": [1200, 40], "time.end": 450}).tables["probes"]
    plateau = float(probes["p"][probes["probe"] == "upstream"][-1])
    yield Check(
        REVIEW,
        "64 free grains",
        "`grain-bed`, 1200 x 40, t = 450",
        "p at x = 90 between 0.1805 and the solid wall's 0.3108",
        f"{plateau:.4f}",
        0.1805 < plateau < 0.310816,
    )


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


def _growth() -> Iterator[Check]:
    for name, make, full in [
        ("points in one free outline", _outline, 100_000),
        ("free bodies", _swarm, 1000),
    ]:
        summaries = [run(make(size), {"time.max_steps": 60}).summary for size in (full // 10, full)]
        small, large = (1e3 * summary["solver_seconds"] / summary["steps"] for summary in summaries)
        yield Check(
            "-",
            "cost by perimeter",
            f"{full // 10:,} and {full:,} {name}, one thread, wall clock",
            "ten times the size costs under 25 times as much",
            f"{small:.1f} and {large:.1f} ms per step",
            large < 25 * small,
        )


def checks() -> list[Check]:
    """Every row of this topic."""
    return [*_bed(), *_growth()]
