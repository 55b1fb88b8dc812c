"""A gas with radiation pressure and energy."""

from dataclasses import replace

import numpy as np

from .gas_tubes import Tube, hot
from .harness import crossing, ending
from .rows import (
    EXACT_WITH_REGRESSION_LIMIT,
    REGRESSION,
    Basis,
    Kind,
    Rows,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Radiating gas",
    """
    The problems are those of Kuang and Tang (2017). Exact solutions of tubes are sampled by
    `machstem riemann`, whose solvers the unit tests hold to separately computed values.
    """,
)

MISPRINT_REASON = (
    "Kuang and Tang's L1 errors for their 1-D wave are a tenth of what a separate implementation "
    "of their scheme gives, while its largest errors are within 8 % of theirs. We take that column "
    "for a misprint."
)


@TOPIC.section("Shock tubes")
def _tubes() -> Results:
    """The L1 error of the density on 200 and 400 cells, against the exact solution at the cell
    centres. The separate implementation has the paper's slopes; the default scheme is held to its
    errors too.
    """
    rows = Rows("default", EXACT_WITH_REGRESSION_LIMIT)
    eos = {"type": "radiation", "gamma": 5 / 3, "a": 1}
    printed = {"slopes": "evolved", "characteristic": True, "cfl": 0.45}
    for name, tube, alpha, known in [
        ("`rad-rp1`", Tube(eos, hot(1, 50, 0.5), hot(2, -40, 1), 0.04, 0.6), 1, [9.31e-2, 5.91e-2]),
        (
            "`rad-rp2`",
            Tube(eos, hot(1, 150, 0.5), hot(2, -100, 1), 0.018, 0.6),
            1,
            [8.07e-2, 5.41e-2],
        ),
        ("`rad-rp3`", Tube(eos, hot(1, -1, 1), hot(1, 1, 1), 0.2), 1.5, [3.56e-3, 1.79e-3]),
        ("`rad-rp4`", Tube(eos, hot(1, 0, 6), hot(1, 0, 1.5), 0.01), 1.5, [5.58e-2, 3.22e-2]),
        (
            "a sonic fan",
            Tube(eos, hot(1, 1, 2), hot(0.125, 0, 0.8), 0.08, 0.4),
            1.5,
            [1.93e-3, 1.35e-3],
        ),
    ]:
        yield rows.below(name, [tube.error_at_centres(n) for n in (200, 400)], known)
        errors = [tube.error_at_centres(n, {**printed, "alpha": alpha}) for n in (200, 400)]
        yield replace(rows, scheme="the paper's slopes").below(name, errors, known)


@TOPIC.section("Smooth waves")
def _smooth_waves() -> Results:
    """The L1 error of the density against exact cell averages."""

    def sine_error(cells: list[int]) -> float:
        frame = ending("rad-sine" if len(cells) == 1 else "rad-sine-2d", {"grid.cells": cells})
        phase = frame["x"] - 0.1 + (frame["y"][:, None] - 0.1 if len(cells) == 2 else 0)
        exact = 1 + 0.2 * np.sinc(1 / cells[0]) ** len(cells) * np.sin(2 * np.pi * phase)
        return float(np.abs(frame["rho"] - exact).mean())

    errors = [sine_error([n]) for n in (80, 160, 320)]
    case = "`rad-sine`, 80 to 320 cells"
    yield Rows("default", EXACT_WITH_REGRESSION_LIMIT).second_order(
        case, errors, [1.39e-4, 3.21e-5, 7.56e-6]
    )
    paper = Rows("default", Basis(Kind.PUBLISHED, "Kuang and Tang 2017, table 4.1"))
    check = paper.at_most(case, errors, [1.40e-5, 3.37e-6, 8.14e-7])
    yield check.known_miss("8.99e-05, 2.02e-05, 4.60e-06", MISPRINT_REASON)
    errors = [sine_error([n, n]) for n in (40, 80, 160)]
    paper = Rows("default", Basis(Kind.PUBLISHED, "Kuang and Tang 2017, table 4.2"))
    case = "`rad-sine-2d`, 40² to 160² cells"
    yield paper.second_order(case, errors, [1.08e-3, 2.67e-4, 6.35e-5], margin=1)


@TOPIC.section("Clouds")
def _clouds() -> Results:
    """The paper shows only pictures, on a grid twice as fine; we have not compared with them."""
    rows = Rows("the paper's limiter and splitting", REGRESSION)
    like_paper = {"alpha": 1.5, "cfl": 0.45, "damping": False, "splitting": "strang"}
    for name, dense, bow, mass, places in [
        ("rad-shock-cloud", 20, 9, 18.44, [0.461, 0.10]),
        ("rad-wind-cloud", 10, 3, 6.12, [0.638, 0.445]),
    ]:
        frame = ending(name, {"grid.cells": [128, 64], "scheme": like_paper})
        rho, case = frame["rho"], f"`{name}` on 128 x 64"
        cloud = np.where(rho > dense, rho, 0).sum(axis=0)
        found = [cloud @ frame["x"] / cloud.sum(), crossing(frame["x"][::-1], rho[32, ::-1], bow)]
        yield rows.near(f"{case}: mass", [2 * rho.mean()], [mass], round(0.01 * mass, 2))
        yield rows.near(f"{case}: centre of the cloud, bow shock", found, places, 0.03)
