"""What each kind of open side sends back, and the flows that they drive."""

import numpy as np

from .harness import Array, Settings, ending, run
from .plots import Curve, Plot
from .rows import EXACT, REQUIREMENT, Rows, listed
from .topic import Results, Topic

TOPIC = Topic("Open sides and gravity")

AMBIENT = 101325
SIDES: dict[str, Settings] = {
    "`outflow`": {"type": "outflow"},
    "`inflow`, or `ambient` without a centre": {"type": "inflow"},
    "`pressure`": {"type": "pressure", "p": AMBIENT},
}


def _air(grid: Settings, initial: list[Settings], sides: Settings, end: float) -> dict[str, object]:
    return {
        "model": {"type": "euler", "eos": "air"},
        "grid": grid,
        "initial": initial,
        "boundaries": sides,
        "time": {"end": end},
        "output": {"frames": 1, "images": []},
    }


def _gauges(size: list[float], h: float, side: Settings, at: list[list[float]]) -> list[Array]:
    """The time and the overpressure at each point, after 1 kg of TNT bursts at the origin."""
    cells = [round(length / h) for length in size]
    grid: dict[str, object] = {"x": [0, size[0]], "cells": cells, "symmetry": "spherical"}
    radius, sides, end = "x", {"right": side}, 0.03
    if len(size) == 2:
        grid |= {"y": [0, size[1]], "symmetry": "axial"}
        radius, end = "hypot(x, y)", 0.036
        sides |= {"left": {"type": "symmetry"}, "top": side}
    charge = {"where": f"{radius} < 0.05271", "rho": 1630, "p": 8.3837e9, "fraction": 1}
    case = _air(grid, [{"rho": 1.225, "p": AMBIENT}, charge], sides, end)
    probes = [{"name": str(k), "at": point} for k, point in enumerate(at)]
    sets = {"model.eos": {"type": "mixture", "gases": ["air", "tnt-si"]}, "output.probes": probes}
    table = run(case, sets).tables["probes"]
    rows = [table["probe"].astype(float) == k for k in range(len(at))]
    return [np.array([table["t"][own], table["p"][own] - AMBIENT]) for own in rows]


def _impulses(trace: Array) -> Array:
    """The integrals of the positive and of the negative overpressure."""
    parts = (np.maximum(trace[1], 0), np.minimum(trace[1], 0))
    return np.array([np.trapezoid(part, trace[0]) for part in parts])


@TOPIC.section("A blast leaves the grid")
def _blast() -> Results:
    """1 kg of TNT bursts at the origin. Each row gives the errors of the positive and of the
    negative impulse in %, against the same run on a grid that reaches 10 m or more. The sphere has
    cells of 0.02 m and runs to 30 ms; the axial grids have cells of 0.08 m and run to 36 ms.
    """
    rows = Rows("default", REQUIREMENT)
    outflow = SIDES["`outflow`"]
    points = [[4.02, 4.02], [4.02, 2.02], [8.02, 2.02]]
    (sphere,) = _gauges([12], 0.02, outflow, [[4.01]])
    square, near, far = _gauges([12.8, 10.4], 0.08, outflow, points)
    layouts = [
        ("sphere of 4.3 m, at 4 m", [4.3], 0.02, [4.01], sphere),
        ("4.32 by 4.32 m, at (4, 4)", [4.32, 4.32], 0.08, points[0], square),
        ("8.32 by 2.32 m, at (4, 2)", [8.32, 2.32], 0.08, points[1], near),
        ("8.32 by 2.32 m, at (8, 2)", [8.32, 2.32], 0.08, points[2], far),
    ]
    for name, size, h, point, free in layouts:
        centred = {"type": "ambient", "center": [0] * len(size)}
        sides = {"`ambient`": centred, **SIDES}
        traces = {kind: _gauges(size, h, side, [point])[0] for kind, side in sides.items()}
        errors = {kind: 100 * (_impulses(t) / _impulses(free) - 1) for kind, t in traces.items()}
        own = errors.pop("`ambient`")
        others = "; ".join(f"{kind}: {listed(list(e), '+.0f')}" for kind, e in errors.items())
        ours = f"{listed(list(own), '+.1f')} ({others})"
        yield rows.row(f"`ambient`, {name}", "within 6, 12", ours, bool(all(abs(own) <= [6, 12])))
        if free is square:
            shown = {"large grid": (free, "k-"), "ambient": (traces["`ambient`"], "C0-")}
            shown["outflow"] = (traces["`outflow`"], "C3-")
            curves = [Curve(k, 1e3 * t[0], 1e-3 * t[1], line) for k, (t, line) in shown.items()]
            yield Plot(
                "sides", "A gauge 0.3 m from two sides", "t (ms)", "overpressure (kPa)", curves
            )


@TOPIC.section("A plane pulse meets a side")
def _plane_pulse() -> Results:
    """A Gaussian pulse of 100 Pa, 10 cells wide, meets the side squarely. Each row gives the peak
    that comes back, over the peak that arrived. Acoustics gives 0 for a side that absorbs, 1 for a
    rigid one and -1 for one at a fixed pressure.
    """
    rows = Rows("default", EXACT)
    rise = "100 * exp(-((x - 0.75) / 0.025)^2)"
    pulse = {"rho": f"1.4 + {rise} / {AMBIENT}", "p": f"{AMBIENT} + {rise}"}
    pulse["u"] = f"{rise} / (1.4 * sqrt({AMBIENT}))"
    grid, end = {"x": [0, 1], "cells": [400]}, 0.5 / np.sqrt(AMBIENT)
    reservoir = {"type": "reservoir", "p": AMBIENT, "rho": 1.4}
    sides = {**SIDES, "`reservoir`": reservoir, "`wall`, `symmetry`": {"type": "symmetry"}}
    for (kind, side), exact in zip(sides.items(), [0, 0, -1, -1, 1], strict=True):
        echo = (ending(_air(grid, [pulse], {"right": side}, end))["p"] - AMBIENT) / 100
        yield rows.near(kind, [float(echo[np.abs(echo).argmax()])], [exact], 0.1 if exact else 0.01)


@TOPIC.section("Ducts")
def _ducts() -> Results:
    """The expected values are those of steady quasi-1-D flow, and of the jump conditions."""
    rows = Rows("default", EXACT)
    frame = ending("laval")
    area = 1 + 2.2 * (3 * frame["x"] - 1.5) ** 2
    flow = float(np.median(frame["rho"] * frame["u"] * area))
    choked = 1e5 * np.sqrt(1.4 / (287.05 * 300)) / 1.2**3
    yield rows.close("`laval`: the choked mass flow", flow, round(choked, 2), 0.5)
    shock = float(frame["x"][np.diff(frame["p"]).argmax()]) + 0.0025
    yield rows.near("`laval`: the place of the shock", [shock], [0.7], 0.01)

    grid, still = {"x": [0, 1], "cells": [200]}, {"p": 1e5, "T": 300}
    reservoir = {"type": "reservoir", "p": 1.2e5, "T": 300}
    sides = {"left": reservoir, "right": {"type": "pressure", "p": 1e5}}
    speed = float(ending(_air(grid, [still], sides, 0.1))["u"][100])
    exact = np.sqrt(7 * 287.05 * 300 * (1 - 1.2 ** (-2 / 7)))
    yield rows.close("1.2 bar into 1 bar: the speed", speed, round(exact, 2), 0.1)

    sound = np.sqrt(1.4 * 287.05 * 300)
    fed = {"left": {"type": "inflow"}, "right": {"type": "pressure", "p": 6e5}}
    frame = ending(_air(grid, [{**still, "u": 2 * sound}], fed, 0.004))
    front = 1 - 0.004 * sound * (np.sqrt(1 + 5 * 6 / 7) - 2)
    found = float(np.mean((6e5 - frame["p"]) / 5e5))
    yield rows.near("6 bar behind a Mach 2 stream: the shock", [found], [round(front, 3)], 0.01)


@TOPIC.section("Atmospheres at rest")
def _atmospheres() -> Results:
    """Isothermal air at 288 K on 64 cells, above a wall. Each row gives the largest speed in m/s
    and the relative change of the mass after 10,000 steps.
    """
    rows = Rows("default", EXACT)
    profile = "101325 * exp(-9.81 * x / (287.05 * 288))"
    tops: list[Settings] = [{"type": kind} for kind in ("wall", "outflow", "inflow", "ambient")]
    tops += [{"type": "pressure", "p": profile}, {"type": "reservoir", "p": profile, "T": 288}]
    for height in (1000, 100_000):
        grid = {"x": [0, height], "cells": [64]}
        for top in tops:
            case = _air(grid, [{"T": 288, "p": profile}], {"left": "wall", "right": top}, 1e6)
            result = run(case, {"model.gravity": [-9.81], "time.max_steps": 10_000})
            masses = [result.summary["totals"][when]["mass"] for when in ("initial", "final")]
            errors = [float(np.abs(result.last["u"]).max()), abs(masses[1] / masses[0] - 1)]
            yield rows.at_most(f"{height / 1000:g} km under `{top['type']}`", errors, [0.5, 1e-3])
