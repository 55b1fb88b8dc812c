"""Scalar conservation laws."""

from functools import partial

import numpy as np

from . import model_solutions as exact
from .harness import ending, orders
from .lines import endings, l1_errors
from .rows import (
    EXACT,
    EXACT_WITH_REGRESSION_LIMIT,
    Rows,
    listed,
)
from .topic import Results, Topic

TOPIC = Topic("Scalar laws")


@TOPIC.section("In 1-D")
def _lines() -> Results:
    """L1 errors against exact cell averages: of a smooth wave, and of the entropy solutions of
    three Riemann problems.
    """
    errors = l1_errors(endings("burgers", [100, 200, 400]), "u", partial(exact.burgers, time=0.1))
    label = "`burgers`: L1 on 100, 200, 400 cells"
    yield Rows("`grp`", EXACT_WITH_REGRESSION_LIMIT).second_order(
        label, errors, [3.64e-4, 8.99e-5, 2.21e-5]
    )

    problems: list[tuple[str, exact.Profile, float, float, float]] = [
        ("burgers-fan", lambda u: u**2 / 2, -0.5, 1, 0.6),
        ("cubic-flux", lambda u: u**3, 1, -1, 0.4),
        ("buckley-leverett", lambda u: u**2 / (u**2 + (1 - u) ** 2 / 2), 1, 0, 0.6),
    ]
    for case, flux, left, right, time in problems:
        truth = exact.self_similar(exact.oleinik(flux, left, right), 0, time)
        errors = l1_errors(endings(case, [200, 3200]), "u", truth)
        order = orders(errors, 16)[0]
        label = f"`{case}`: L1 on 200, 3200 cells"
        yield Rows("`grp`", EXACT).row(
            label, "order above 0.8", f"{listed(errors, '.2e')}; order {order:.2f}", order > 0.8
        )


@TOPIC.section("Guckenheimer's problem")
def _guckenheimer() -> Results:
    """On 320² cells. The solution is exact, with constants that we take from section 5 of Ben-Artzi
    and Falcovitz's review; a separate integration confirms them to 2e-4.
    """
    for method, known in [("godunov", 5.56e-3), ("grp", 2.62e-3)]:
        frame = ending("guckenheimer", {"scheme.method": method, "time.dt": 0.003125})
        (x, y), u, h = np.meshgrid(frame["x"], frame["y"]), frame["u"], 2 / 320
        offsets = h * (np.arange(4) - 1.5) / 4
        mean = np.mean([exact.guckenheimer(x + a, y + b) for a in offsets for b in offsets], axis=0)
        inside = (x > -0.05) & (x < 0.6) & (y > 0) & (y < 0.65)
        error = float(np.abs(u - mean)[inside].sum() * h * h)
        yield Rows(f"`{method}`", EXACT_WITH_REGRESSION_LIMIT).below(
            "`guckenheimer`: L1 around the fan", [error], [known]
        )
    # The fan's upper shock comes down to the triple point, on the shock along y = 1/3.
    column = u[:, np.searchsorted(frame["x"], 0.45)]
    height = -1 - h * column.sum()
    row = u[np.searchsorted(frame["y"], height + 1.5 * h)]
    place = frame["x"][np.nonzero(row > 0.3)[0][-1]] + h / 2
    rows = Rows("`grp`", EXACT)
    yield rows.near("`guckenheimer`: triple point", [place, height], [0.35196, 1 / 3], 2 * h)
    yield rows.near("`guckenheimer`: least and largest u", [u.min(), u.max()], [-1, 1], 1e-9)
