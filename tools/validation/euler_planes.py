"""Hard flows of a perfect gas in 2-D, with the default scheme in both precisions."""

import numpy as np

from .euler import DEFAULT, PRECISIONS
from .harness import Frame, Settings, crossing, ending
from .rows import (
    EXACT,
    EXACT_WITH_REGRESSION_LIMIT,
    REGRESSION,
    Rows,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Perfect gas in 2-D",
    """
    Each row shows one number for f64 and one for f32.
    """,
)


def _both(case: str, sets: Settings | None = None) -> list[Frame]:
    return [ending(case, sets, precision) for precision in PRECISIONS]


@TOPIC.section("Sedov's blast")
def _sedov() -> Results:
    """In the similarity solution (Sedov 1959) the shock is a circle of radius 1. We place ours
    where rho = 3.5, half way up its jump, and take the worst of the two axes and the diagonal.
    """
    for case in ("sedov", "sedov-axial"):
        frames, misses = _both(case), []
        for frame in frames:
            x, rho = frame["x"], frame["rho"]
            rays = [(x, rho[0]), (x, rho[:, 0]), (x * np.sqrt(2), np.diagonal(rho))]
            # A captured shock stands half way up its jump, which is from 1 to 6.
            misses.append(max(abs(crossing(*ray, 3.5) - 1) for ray in rays) / (x[1] - x[0]))
        label = f"`{case}`: cells from the exact radius"
        yield Rows(DEFAULT, EXACT).between(label, misses, 0, 2)
        if case == "sedov":
            rows = Rows(DEFAULT, EXACT_WITH_REGRESSION_LIMIT)
            fronts = [crossing(frame["x"], frame["rho"][0], 2) for frame in frames]
            yield rows.between("`sedov`: x at which rho = 2", fronts, 1, 1.03)
            peaks = [frame["rho"][:3].max(axis=1) for frame in frames]
            ranges = [100 * float(np.ptp(peak) / peak.max()) for peak in peaks]
            yield rows.between(
                "`sedov`: range of the peaks of the first 3 rows, in %", ranges, 0, 2
            )


@TOPIC.section("Jets")
def _jets() -> Results:
    """The set-ups follow Ha, Gardner, Gelb and Shu (2005) and Zhang and Shu (2010). The expected
    positions are not from those papers. The head is the last point on the axis at which rho = 1.
    """
    for case, head, margin in [("jet-80", 1.707, 0.04), ("jet-2000", 0.686, 0.02)]:
        heads = [crossing(frame["x"], frame["rho"][0], 1) for frame in _both(case)]
        yield Rows(DEFAULT, REGRESSION).near(f"`{case}`: x of the head", heads, [head], margin)


@TOPIC.section("Shocks that must stay straight")
def _planar_shocks() -> Results:
    """A disturbed plane shock (Quirk 1994) must stay planar: the spread is the largest range of rho
    across the duct, over the peak of rho. In the double Mach reflection (Woodward and Colella 1984)
    the foot of the stem must not run ahead. The separate implementation gave a lead of 0.006, and
    0.011 without damping.
    """
    for case, mach in [("quirk", 6), ("quirk", 20), ("standing-shock", 20)]:
        densities = [frame["rho"] for frame in _both(case, {"constants.mach": mach})]
        spreads = [float(np.ptp(rho, axis=0).max() / rho.max()) for rho in densities]
        label = f"`{case}`, Mach {mach}: spread"
        yield Rows(DEFAULT, EXACT_WITH_REGRESSION_LIMIT).at_most(label, spreads, [3e-3])
    leads = []
    for frame in _both("double-mach"):
        fronts = np.array([crossing(frame["x"], row, 4) for row in frame["rho"][:20]])
        leads.append(abs(float(fronts[0] - np.interp(0.1, frame["y"][:20], fronts))))
    label = "`double-mach`: lead of the stem's foot over y = 0.1"
    yield Rows(DEFAULT, REGRESSION).between(label, leads, 0, 0.009)
