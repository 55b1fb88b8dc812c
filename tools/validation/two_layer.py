"""Two-layer shallow water."""

import numpy as np

from . import model_solutions as exact
from .lines import endings, l1_errors, steepest, values_at
from .rows import EXACT, EXACT_WITH_REGRESSION_LIMIT, REGRESSION, Rows, listed
from .topic import Results, Topic

TOPIC = Topic(
    "Two-layer water",
    """
    The problems are those of Liu and Zhang (2024). No expected value is from that paper: its table
    1 is for a time at which a shock has formed, and the separate implementation did not reproduce
    its orders. L1 errors are of the depth h, against cell averages.
    """,
)

SEPARATE = Rows("`grp`", REGRESSION)


@TOPIC.section("Smooth flow")
def _smooth() -> Results:
    """At t = 0.05, before the shock forms."""
    *frames, fine = endings("two-layer-smooth", [100, 200, 400, 3200])
    label = "`two-layer-smooth`: L1 on 100, 200, 400 cells, from our run on 3200"
    yield SEPARATE.second_order(label, l1_errors(frames, "h", fine), [1.60e-4, 4.54e-5, 1.05e-5])
    label = "`two-layer-smooth`: h at x = 0.25, 0.5, 0.75"
    yield SEPARATE.near(
        label, values_at(fine, "h", 0.25, 0.5, 0.75), [5.9907, 6.0418, 7.1359], 1e-4
    )


@TOPIC.section("Riemann problems")
def _riemann_problems() -> Results:
    """Against their exact solutions."""
    rows = Rows("`grp`", EXACT_WITH_REGRESSION_LIMIT)
    dam = exact.two_layer((50, 1.5, 5), (1, 0.5, 1.5))
    for case, waves, time, cells, known in [
        ("two-layer-jump", exact.two_layer((2.56, 2.5, 4.5), (3.25, 0.871, 3.409)), 2,
         [100, 200, 400], [0.152, 0.049, 0.042]),
        ("two-layer-riemann", exact.two_layer((4, 0.25, 1.25), (1, 1, 3)), 3,
         [100, 200, 400], [0.637, 0.323, 0.232]),
        ("two-layer-dam-break", dam, 1, [150, 400], [6.11, 2.44]),
        ("two-layer-dam-break", dam, 3, [150, 400], [3.09, 1.26]),
    ]:  # fmt: skip
        frames = endings(case, cells, {"time.end": time})
        errors = l1_errors(frames, "h", exact.self_similar(waves, 50, time))
        yield rows.below(f"`{case}`, t = {time}: L1 on {listed(cells, 'd')} cells", errors, known)


@TOPIC.section("Periodic waves")
def _waves() -> Results:
    """They are smooth at t = 0.4, and have broken into bores by t = 6."""
    for end, known in [(0.4, [1.17e-3, 2.42e-4]), (6, [0.0360, 0.0164])]:
        *frames, fine = endings("two-layer-waves", [200, 400, 2400], {"time.end": end})
        label = f"`two-layer-waves`, t = {end}: L1 on 200, 400 cells, from our run on 2400"
        yield (SEPARATE.second_order if end < 1 else SEPARATE.below)(
            label, l1_errors(frames, "h", fine), known
        )
    yield SEPARATE.near(
        "`two-layer-waves`: bores", steepest(fine, "h", 5.27, 6.06), [5.27, 6.06], 0.01
    )


@TOPIC.section("A moving wall")
def _wall() -> Results:
    """The wall is a cut-cell body in a closed tank. The depths and the bore follow from Riemann
    problems.
    """
    rows = Rows("`grp`", EXACT)
    *frames, fine = endings("two-layer-wall", [202, 404, 1616])
    found, depths = (
        values_at(fine, "h", 7, 30, 50, 75, 94),
        [4.321941, 3.847, 3.691948, 5.249193, 5.925525],
    )
    yield rows.near("`two-layer-wall`: h at x = 7, 30, 50, 75, 94", found, depths, 1e-3)
    yield rows.near("`two-layer-wall`: bore", steepest(fine, "h", 88.573), [88.573], 0.04)
    for frame in [*frames, fine]:
        frame["h"] = np.where(np.abs(frame["x"] - 64) < 1, 0.0, frame["h"])
    label = "`two-layer-wall`: L1 on 202, 404 cells away from the plate, from our run on 1616"
    yield SEPARATE.below(label, l1_errors(frames, "h", fine), [0.39, 0.20])
