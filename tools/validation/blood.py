"""Blood flow in arteries."""

from dataclasses import replace
from functools import partial

import numpy as np

from . import model_solutions as exact
from .harness import ending
from .lines import endings, l1_errors, steepest, values_at
from .rows import (
    EXACT,
    EXACT_WITH_REGRESSION_LIMIT,
    REGRESSION,
    Rows,
    listed,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Blood flow",
    """
    The problems are those of Sheng, Zhang and Zheng. Their tables of errors define neither the norm
    nor the reference, so no expected value is from them. L1 errors are of the area A, against cell
    averages.
    """,
)

BOUNDED = Rows("`grp`", EXACT_WITH_REGRESSION_LIMIT)
SEPARATE = Rows("`grp`", REGRESSION)


@TOPIC.section("Exact solutions")
def _exact_flows() -> Results:
    """A manufactured solution, and a Riemann problem."""
    for stiffness, time, known in [
        (6, 0.1, [6.87e-6, 1.71e-6]),
        (60, 0.1, [1.92e-5, 4.70e-6]),
        (300, 0.02, [9.04e-6, 2.29e-6]),
        (600, 0.01, [5.06e-6, 1.29e-6]),
    ]:
        frames = endings(
            "blood-manufactured", [200, 400], {"constants.k0": stiffness, "time.end": time}
        )
        errors = l1_errors(frames, "A", partial(exact.blood_manufactured, time=time))
        label = f"`blood-manufactured`, k0 = {stiffness}: L1 on 200, 400 cells"
        yield BOUNDED.second_order(label, errors, known)

    truth = exact.self_similar(exact.blood(10, (3.5, 3.5), (2.5, 5)), 0.3, 0.75)
    for method, known in [("grp", [0.0492, 0.0249, 0.0125]), ("godunov", [0.2840, 0.1877, 0.1215])]:
        frames = endings("blood-rarefactions", [100, 200, 400], {"scheme.method": method})
        label = "`blood-rarefactions`: L1 on 100, 200, 400 cells"
        yield replace(BOUNDED, scheme=f"`{method}`").below(
            label, l1_errors(frames, "A", truth), known
        )


@TOPIC.section("Vessels that soften")
def _tapers() -> Results:
    """Just behind the taper the flow is steady and known exactly. The other states and the shocks
    are from a separate MUSCL code on 12,000 cells.
    """
    for case, cells, known, places, plateaus, shocks in [
        ("blood-taper", [100, 200, 400, 4800], [0.0164, 0.0097, 0.0036],
         (1.2, 2.0), [1.17062559, 1.9771, 3.58782521, 2.8791], [1.723, 3.057]),
        ("blood-shock-taper", [200, 400, 1000, 8000], [0.0463, 0.0239, 0.0066],
         (1.5, 5.0), [1.74826252, 1.9575, 3.50176242, 3.3434], [3.514, 7.269]),
    ]:  # fmt: skip
        *frames, fine = endings(case, cells)
        label = f"`{case}`: L1 on {listed(cells[:-1], 'd')} cells, from our run on {cells[-1]}"
        yield SEPARATE.below(label, l1_errors(frames, "A", fine), known)
        for k, rows in enumerate([Rows("`grp`", EXACT), SEPARATE]):
            found = values_at(fine, "A", places[k]) + values_at(fine, "u", places[k])
            yield rows.near(f"`{case}`: A and u at x = {places[k]}", found, plateaus[k::2], 2e-4)
        yield SEPARATE.near(f"`{case}`: shocks", steepest(fine, "A", *shocks), shocks, 0.003)


@TOPIC.section("In 2-D")
def _planes() -> Results:
    """The top row of a quadrant problem has an exact 1-D solution, and its interior has none. The
    vortex is exact.
    """
    for number, left, right, mean, centre, known_top in [
        (5, (0.5179, -0.9316), (1, 0), 0.4103406, 0.2041, 7.5e-4),
        (6, (1.552, -0.7169), (1, 0), 1.0131345, 0.8075, 1.4e-3),
        (7, (1.5, 0.6655), (1, 0), 1.5095275, 1.8411, 9.6e-4),
        (8, (1.428, 1.7849), (3.5, 0), 2.2459880, 3.460, 2.6e-3),
    ]:
        case = f"blood-quadrants-{number}"
        frame = ending(case)
        top = {"x": frame["x"], "A": frame["A"][-1]}
        [error] = l1_errors([top], "A", exact.self_similar(exact.blood(5, left, right), 0.5, 0.15))
        yield BOUNDED.below(f"`{case}`: L1 of the top row", [error], [known_top])
        yield SEPARATE.near(f"`{case}`: mean A", [frame["A"].mean()], [mean], 1e-6)
        middle = frame["A"][99:101, 99:101].mean()
        yield SEPARATE.near(f"`{case}`: A at the centre", [middle], [centre], 2e-3)

    errors = []
    for n in [32, 64, 128]:
        frame = ending("blood-vortex", {"grid.cells": [n, n]})
        (x, y), gauss = np.meshgrid(frame["x"], frame["y"]), np.array([-1, 1]) / (n * 12**0.5)
        area = np.mean(
            [exact.blood_vortex(x + a, y + b, 0.1) for a in gauss for b in gauss], axis=0
        )
        errors.append(float(np.abs(frame["A"] - area).mean()))
    label = "`blood-vortex`: L1 on 32², 64², 128² cells"
    yield BOUNDED.second_order(label, errors, [4.08e-4, 8.94e-5, 1.93e-5])
