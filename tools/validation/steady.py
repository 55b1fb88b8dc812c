"""Steady supersonic flow, marched in space."""

from dataclasses import replace

import numpy as np

from . import model_solutions as exact
from .harness import ending
from .lines import endings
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
    "Steady supersonic flow",
    """
    The method and most of the problems are those of Toro and Chou (1993). L1 errors are of the
    density, at the cell centres.
    """,
)


@TOPIC.section("Two streams")
def _streams() -> Results:
    """The star states are p, the two densities and the two Mach numbers, from the lines marked
    "exact" in the paper's table.
    """
    waves = exact.steady_fan_and_shock(
        (1, 2.28, 1), (0.6823070, 0.9022425), 0.5, 0.121200 / 0.75, 0.295196 / 0.75
    )
    truth = exact.self_similar(waves, 0, 0.75)
    for method, key, choice, known in [
        ("godunov", "riemann", "linearized", [1.663e-2, 1.039e-2, 6.44e-3]),
        ("godunov", "riemann", "exact", [1.676e-2, 1.041e-2, 6.45e-3]),
        ("waf", "limiter", "minmod", [7.70e-3, 4.22e-3, 2.44e-3]),
        ("waf", "limiter", "superbee", [4.79e-3, 2.25e-3, 1.23e-3]),
        ("grp-acoustic", "riemann", "adaptive", [6.16e-3, 3.13e-3, 1.76e-3]),
    ]:
        frames = endings(
            "steady-rp", [100, 200, 400], {"scheme.method": method, f"scheme.{key}": choice}
        )
        errors = [float(np.abs(frame["rho"] - truth(frame["y"])).mean()) for frame in frames]
        rows = Rows(f"`{method}`, `{choice}`", EXACT_WITH_REGRESSION_LIMIT)
        yield rows.below("`steady-rp`: L1 on 100, 200, 400 cells", errors, known, 1.2)

    rows = Rows("default", Basis(Kind.PUBLISHED, "Toro and Chou 1993, table II"))
    for case, places, table in [
        ("steady-star1", [-0.08, 0.24], [1.399, 1.550, 1.270, 1.923, 1.459]),
        ("steady-star2", [-0.1, 0.2], [1.074, 1.282, 1.052, 2.100, 1.649]),
    ]:
        [frame] = endings(case, [800])
        rho, u, v, p = (
            np.interp(places, frame["y"], frame[name]) for name in ["rho", "u", "v", "p"]
        )
        found = [p[0], *rho, *(np.hypot(u, v) / np.sqrt(1.4 * p / rho))]
        yield rows.near(f"`{case}`: star states", found, table, 0.0015)

    frames = endings("steady-sine", [100, 200, 400], {"grid.sampling": "center"})
    errors = [
        float(np.abs(frame["rho"] - 1 - 0.2 * np.sin(2 * np.pi * (frame["y"] - 0.2))).mean())
        for frame in frames
    ]
    yield Rows("default", EXACT_WITH_REGRESSION_LIMIT).second_order(
        "`steady-sine`: L1 on 100, 200, 400 cells", errors, [1.23e-4, 2.79e-5, 6.20e-6]
    )


@TOPIC.section("Slip walls")
def _walls() -> Results:
    """Against the oblique-shock relations and the Prandtl-Meyer fan."""
    rows = Rows("`godunov`, `waf`, `grp-acoustic`", EXACT)
    for case, pressure in [("steady-wedge", 1.7065786), ("steady-corner", 0.5479687)]:
        found = [
            ending(case, {"scheme.method": m})["p"][0] for m in ["godunov", "waf", "grp-acoustic"]
        ]
        label = f"`{case}`: wall pressure"
        yield rows.near(label, found, [pressure], round(5e-4 * pressure, 5))


@TOPIC.section("A square jet in 3-D")
def _square_jet() -> Results:
    """Near a centre line the flow is the exact 2-D solution."""
    waves = exact.steady_fan_and_shock(
        (1, 3.35, 1), (0.6118832, 0.8154833), 0.5, 0.068887 / 0.45, 0.199527 / 0.45
    )
    for method, known_line, least in [("godunov", 2.48e-2, 0.415), ("waf", 1.28e-2, 0.390)]:
        rows = Rows(f"`{method}`", EXACT_WITH_REGRESSION_LIMIT)
        frame = ending("steady-square", {"scheme.method": method})
        line = exact.self_similar(waves, 0.25, 0.45)(np.abs(frame["y"]))
        error = float(np.abs(frame["rho"][50] - line).mean())
        yield rows.below("`steady-square`: L1 on a centre line", [error], [known_line], 1.2)
        yield replace(rows, basis=REGRESSION).near(
            "`steady-square`: least density", [frame["rho"].min()], [least], 0.005
        )
