"""Hard flows of a perfect gas in 2-D, with the default scheme in both precisions."""

from collections.abc import Iterator

import numpy as np

from .euler import PRECISIONS, between
from .harness import Check, Frame, Settings, crossing, ending


def _both(case: str, sets: Settings | None = None) -> list[Frame]:
    return [ending(case, sets, precision) for precision in PRECISIONS]


def _sedov() -> Iterator[Check]:
    for case in ("sedov", "sedov-axial"):
        frames, misses = _both(case), []
        for frame in frames:
            x, rho = frame["x"], frame["rho"]
            rays = [(x, rho[0]), (x, rho[:, 0]), (x * np.sqrt(2), np.diagonal(rho))]
            # A captured shock stands half way up its jump, which is from 1 to 6.
            misses.append(max(abs(crossing(*ray, 3.5) - 1) for ray in rays) / (x[1] - x[0]))
        name = "cells between the exact radius and rho = 3.5, on the axes and the diagonal,"
        yield between("Sedov 1959", f"`{case}`", name, misses, 0, 2)
        if case == "sedov":
            fronts = [crossing(frame["x"], frame["rho"][0], 2) for frame in frames]
            yield between("Sedov 1959", "`sedov`", "x at which rho = 2", fronts, 1, 1.03)
            peaks = [frame["rho"][:3].max(axis=1) for frame in frames]
            ranges = [100 * float(np.ptp(peak) / peak.max()) for peak in peaks]
            yield between("Sedov 1959", "`sedov`", "% range of the peaks of 3 rows", ranges, 0, 2)


def _jets() -> Iterator[Check]:
    for paper, case, head, margin in [
        ("Ha and others 2005", "jet-80", 1.707, 0.04),
        ("Zhang and Shu 2010", "jet-2000", 0.686, 0.02),
    ]:
        heads = [crossing(frame["x"], frame["rho"][0], 1) for frame in _both(case)]
        yield between(paper, f"`{case}`", "head of the jet", heads, head - margin, head + margin)


def _planar_shocks() -> Iterator[Check]:
    for case, mach in [("quirk", 6), ("quirk", 20), ("standing-shock", 20)]:
        densities = [frame["rho"] for frame in _both(case, {"constants.mach": mach})]
        spreads = [float(np.ptp(rho, axis=0).max() / rho.max()) for rho in densities]
        name = "range of rho across the duct, over its peak,"
        yield between("Quirk 1994", f"`{case}`, Mach {mach}", name, spreads, 0, 3e-3)
    leads = []
    for frame in _both("double-mach"):
        fronts = np.array([crossing(frame["x"], row, 4) for row in frame["rho"][:20]])
        leads.append(abs(float(fronts[0] - np.interp(0.1, frame["y"][:20], fronts))))
    name = "lead of the Mach stem's foot over y = 0.1"
    yield between("Woodward and Colella 1984", "`double-mach`", name, leads, 0, 0.009)


def checks() -> list[Check]:
    """The rows of this module."""
    return [*_sedov(), *_jets(), *_planar_shocks()]
