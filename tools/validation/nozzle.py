"""Isentropic nozzle flow: the error tables of Cuong and Thanh, steady flow and order."""

import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np

from .harness import Array, Settings, orders, run
from .jumps import BALANCED, GODUNOV, PAPER, Stream, drift, over_jump
from .rows import (
    EXACT,
    EXACT_WITH_REGRESSION_LIMIT,
    REGRESSION,
    Basis,
    Kind,
    Rows,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Nozzle flow",
    """
    The model, the schemes and tests 2 to 9 are those of Cuong and Thanh (2017). An error is the L1
    error of p plus that of u, against the exact solution.
    """,
)

GAMMA = 1.6
SCHEMES = {"Godunov": GODUNOV, "van Leer, paper's slopes": PAPER, "van Leer, balanced": BALANCED}

# The two areas, then the exact (p, u) from left to right on each side of the jump.
TESTS: dict[int, tuple[tuple[float, float], list[list[tuple[float, float]]]]] = {
    2: ((2, 2), [[(5, 2), (2, 2.900031)]]),
    3: ((2.5, 2.5), [[(7, 2.372451), (5, 2)]]),
    4: ((1.5, 1), [[(40, -3), (5.0270357, -0.2871030)], [(4.8773089, -0.4388704), (1, -2)]]),
    5: ((1.5, 2.5), [[(5, 0.5), (4.6813575, 0.5699637)], [(4.9706328, 0.3294), (9, 1)]]),
    6: ((1.5, 2.5), [[(3, 1), (1.8976239, 1.4263444)],
                     [(0.4077599, 2.2374542), (1.8160209, 1.0138730), (5, 2)]]),
    7: ((1.5, 1), [[(2, -6), (0.0585128, -3.6747172), (0.6497368, -2.2620867)],
                   [(2.4176107, -1.4926052), (4, -1)]]),
    8: ((1.5, 1), [[(3.5, -3), (0.0931348, -0.3690095)], [(0.0582435, -0.7422393), (1, 1)]]),
    9: ((2, 3), [[(3, 2)], [(7.4728266, 0.7537225), (20, 2)]]),
    10: ((1.5, 0.5), [[(1, 2), (5.2888005, 0.3343437)],
                      [(2.7066618, 1.5245489), (1.2724458, 2.1951599), (1, 2)]]),
    11: ((2, 1.5), [[(5, 0.5), (5.4582744, 0.4054551)], [(5.2555699, 0.5535461), (5, 0.5)]]),
}  # fmt: skip

# The paper's errors on its finest grid, for Godunov and for van Leer.
PUBLISHED = {
    2: (0.02886, 0.00733), 3: (0.03403, 0.00697), 4: (0.32367, 0.05812), 5: (0.04565, 0.00923),
    6: (0.046281, 0.014887), 7: (0.07678, 0.01572), 8: (0.06784, 0.01281), 9: (0.12441, 0.021262),
}  # fmt: skip

# Errors of a separate implementation with the jump on a face, for each of SCHEMES.
SEPARATE = {
    2: ([0.06747, 0.02713], [0.01783, 0.00433], [0.02098, 0.00509]),
    3: ([0.08351, 0.03405], [0.02814, 0.00710], [0.02918, 0.00742]),
    4: ([0.85893, 0.32349], [0.16023, 0.03838], [0.11263, 0.02523]),
    5: ([0.10671, 0.04500], [0.02841, 0.00719], [0.02365, 0.00579]),
    6: ([0.11011, 0.04583], [0.03024, 0.00930], [0.02953, 0.00845]),
    7: ([0.19371, 0.07713], [0.05645, 0.01481], [0.04444, 0.00986]),
    8: ([0.19123, 0.06835], [0.04741, 0.01158], [0.03667, 0.00870]),
    9: ([0.30830, 0.12169], [0.05964, 0.01470], [0.04390, 0.01041]),
    10: ([0.05259], [0.02774], [0.03222]),
    11: ([0.01808], [0.00716], [0.00692]),
}


def grids(test: int) -> list[int]:
    """The coarse and the fine count of cells."""
    return [160, 640] if test < 4 else [250, 1000]


def error(test: int, scheme: Settings, cells: int, *, nodes: bool = False) -> float:
    """The L1 error of p plus that of u. With `nodes`, a cell is centred on the jump."""
    areas, sides = TESTS[test]
    dx = 2 / cells
    shift = dx / 2 if nodes else 0.0
    (p_left, u_left), (p_right, u_right) = sides[0][0], sides[-1][-1]
    sets = {
        "model.area": f"if(x < {-shift}, {areas[0]}, {areas[1]})",
        "grid": {"x": [-1 - shift, 1 + shift], "cells": [cells + nodes], "sampling": "center"},
        "initial": [
            {"p": p_right, "u": u_right},
            {"where": f"x < {-shift}", "p": p_left, "u": u_left},
        ],
        "scheme": scheme,
        "output.frames": 1,
    }
    frame = run("nozzle-sonic", sets).last
    streams = [[Stream(p ** (1 / GAMMA), u, 1) for p, u in side] for side in sides]
    rho, u, _ = over_jump(streams, GAMMA, frame["x"].round(12) / 0.1)
    return float(dx * (np.abs(frame["p"] - rho**GAMMA) + np.abs(frame["u"] - u)).sum())


@TOPIC.section("The paper's tables")
def _published() -> Results:
    """These use the paper's finest grids, with a cell centred on the jump and gamma = 1.6. The
    paper states neither; they are what reproduces its tables. Its coarser grids are not checked
    here.
    """
    tables = Basis(Kind.PUBLISHED, "Cuong and Thanh 2017, tables 2, 3, 5, 7, 9, 11, 13, 15")
    for k, (name, percent) in enumerate([("Godunov", 2), ("van Leer, paper's slopes", 10)]):
        ours = [error(test, SCHEMES[name], grids(test)[1], nodes=True) for test in PUBLISHED]
        expected = [errors[k] for errors in PUBLISHED.values()]
        yield Rows(name, tables).within("errors in tests 2 to 9", ours, expected, percent)


@TOPIC.section("With the jump on a face")
def _on_a_face() -> Results:
    """Tests 2 and 3 run on 160 and 640 cells, and the others on 250 and 1000. Tests 10 and 11 are
    ours: a choked and a subsonic narrowing.
    """
    for k, (name, scheme) in enumerate(SCHEMES.items()):
        for level, grid in enumerate(["coarse", "fine"]):
            tests = [test for test, errors in SEPARATE.items() if level < len(errors[k])]
            ours = [error(test, scheme, grids(test)[level]) for test in tests]
            expected = [SEPARATE[test][k][level] for test in tests]
            case = f"errors in tests 2 to {tests[-1]}, {grid} grid"
            yield Rows(name, REGRESSION).within(case, ours, expected, 3)


def carried(area: Array, speed: float) -> dict[str, Array]:
    """The steady flow that has density 1 and this speed where the area is 1."""
    total = speed**2 / 2 + GAMMA / (GAMMA - 1)
    rho = np.ones_like(area) * (1.2 if speed < 1 else 0.3)
    for _ in range(50):
        u = speed / (area * rho)
        sound_sq = GAMMA * rho ** (GAMMA - 1)
        rho -= rho * (u * u / 2 + sound_sq / (GAMMA - 1) - total) / (sound_sq - u * u)
    return {"rho": rho, "u": speed / (area * rho)}


def steady_drift(area: str, speed: float, scheme: Settings, backend: str, precision: str) -> float:
    """The drift by t = 1 of steady flow through a duct of this area."""
    x = (np.arange(100) + 0.5) / 100
    areas = 1 + 0.5 * (np.sin(np.pi * x) ** 2 if area == "smooth" else x < 0.5)
    formula = "1 + 0.5 * sin(pi * x)^2" if area == "smooth" else "if(x < 0.5, 1.5, 1)"
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "steady.npz"
        state = carried(areas, speed)
        np.savez(file, rho=state["rho"], u=state["u"])
        sets = {"model.area": formula, "initial": [{"file": str(file)}], "scheme": scheme}
        return drift(run("nozzle-steady", sets, backend=backend, precision=precision))


@TOPIC.section("Steady flow")
def _steady() -> Results:
    """The largest change of a conserved variable by t = 1, in subsonic and supersonic flow through
    a smooth bulge, and in supersonic flow into a sudden narrowing.
    """
    flows = [("smooth", 0.5), ("smooth", 2.5), ("jump", 2.0)]
    for name, precision, bound, basis in [
        ("Godunov", "f64", 1e-12, EXACT),
        ("Godunov", "f32", 0, EXACT),
        ("van Leer, balanced", "f64", 1e-12, EXACT),
        ("van Leer, balanced", "f32", 2.3e-6, EXACT_WITH_REGRESSION_LIMIT),
    ]:
        for backend in ["cpu", "gpu"]:
            ours = [steady_drift(*flow, SCHEMES[name], backend, precision) for flow in flows]
            yield Rows(name, basis).at_most(f"`{backend}`, {precision}", ours, [bound], ".2g")


@TOPIC.section("Order of accuracy")
def _order() -> Results:
    """A smooth pulse in a smooth duct, from the differences between 200, 400 and 800 cells."""
    rho = "1 + 0.1 * exp(-25 * (x + 0.1)^2)"
    sets = {
        "model.area": "1 + 0.3 * exp(-25 * x^2)",
        "initial": [{"rho": rho, "u": f"0.3 / ({rho})"}],
        "grid.sampling": "center",
        "time.end": 0.15,
        "output.frames": 1,
    }
    ours = []
    for scheme in SCHEMES.values():
        frames = [
            run("nozzle-sonic", {**sets, "scheme": scheme, "grid.cells": [cells]}).last
            for cells in (200, 400, 800)
        ]
        states = [np.array([frame["rho"], frame["rho"] * frame["u"]]) for frame in frames]
        gaps = [coarse - fine.reshape(2, -1, 2).mean(axis=2) for coarse, fine in pairwise(states)]
        ours += orders([np.abs(gap).mean() for gap in gaps])
    rows = Rows("Godunov; van Leer with the paper's and with balanced slopes", REGRESSION)
    yield rows.within("order", ours, [0.96, 0.99, 2.04], 1, ".3g")
