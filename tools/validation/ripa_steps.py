"""The Ripa model over steps: the tests of Thanh, Thanh and Cuong, and a dry bed."""

import numpy as np

from .harness import Array, Check, Settings, run
from .jumps import (
    BALANCED,
    GODUNOV,
    PAPER,
    Stream,
    drift,
    figures,
    over_jump,
    waves,
    within,
)

SOURCE = "Thanh, Thanh and Cuong 2021"
HALF_G = 4.9
SCHEMES = {
    "Godunov": GODUNOV,
    "paper's slopes, superbee": {**PAPER, "limiter": "superbee"},
    "paper's slopes, van Leer": PAPER,
    "balanced slopes": BALANCED,
}

Water = tuple[float, float, float]

# The two bottoms, then the exact (h, u, theta) from left to right on each side of the step.
TESTS: dict[str, tuple[tuple[float, float], list[list[Water]]]] = {
    "A1": ((1.2, 1), [[(0.01, 3, 2)], [(0.007288, 4.116592, 2), (0.045990, 2.589042, 2),
                                       (0.037550, 2.589042, 3), (0.02, 2, 3)]]),
    "A2": ((1.5, 1), [[(0.5, 4, 3), (0.780210, 2.053777, 3)],
                      [(1.327153, 1.207380, 3), (1.149348, 1.207380, 4), (1.2, 1.5, 4)]]),
    "A3": ((1.5, 1), [[(0.5, 4, 3)],
                      [(1.036363, 1.929827, 3), (0.897516, 1.929827, 4), (1.1, 3.2, 4)]]),
    "B1": ((1.5, 1.3), [[(0.5, 1, 3), (0.283962, 2.889372, 3)],
                        [(0.156098, 5.256125, 3), (0.252117, 4.070458, 3),
                         (0.308780, 4.070458, 2), (0.3, 4, 2)]]),
    "B2": ((1.5, 1), [[(0.6, 3, 4), (0.518204, 3.685367, 4)],
                      [(1.156671, 1.651092, 4), (1.335608, 1.651092, 3), (1.5, 2.4, 3)]]),
    "B3": ((1.5, 1), [[(0.5, 2, 4), (0.333950, 3.618126, 4)],
                      [(0.785288, 1.538636, 4), (0.906773, 1.538636, 3), (0.9, 1.5, 3)]]),
    "choked": ((0, 0.5), [[(2, 1, 3), (1.630932, 2.487131, 3)],
                          [(0.824089, 4.922215, 3), (0.738375, 5.448227, 3),
                           (0.904321, 5.448227, 2), (0.2, 0, 2)]]),
}  # fmt: skip

# Errors of an independent implementation on the coarse and the fine grid, for each of SCHEMES.
RECOMPUTED = {
    "A1": [(0.0587, 0.0217), (0.0355, 0.0143), (0.0345, 0.0110), (0.0275, 0.0075)],
    "A2": [(0.0481, 0.0214), (0.0310, 0.0100), (0.0292, 0.0101), (0.0235, 0.0084)],
    "A3": [(0.0744, 0.0336), (0.0178, 0.0056), (0.0229, 0.0071), (0.0227, 0.0071)],
    "B1": [(0.0797, 0.0336), (0.0377, 0.0086), (0.0324, 0.0090), (0.0327, 0.0096)],
    "B2": [(0.0681, 0.0318), (0.0208, 0.0056), (0.0264, 0.0080), (0.0244, 0.0075)],
    "B3": [(0.0465, 0.0210), (0.0209, 0.0063), (0.0229, 0.0069), (0.0215, 0.0067)],
    "choked": [(0.1751, 0.0627), (0.1772, 0.0532), (0.0867, 0.0232), (0.0738, 0.0189)],
    "test 8": [(0.1835, 0.0697), (0.0567, 0.0131), (0.0473, 0.0131), (0.0457, 0.0138)],
}

# The paper's errors for A1 to B3 on 800 cells. It does not state its norm.
PUBLISHED = {
    "Godunov": [0.0235, 0.0232, 0.0389, 0.0396, 0.0374, 0.0269],
    "balanced slopes": [0.0093, 0.0118, 0.0135, 0.0172, 0.0139, 0.0132],
}


def streams(states: list[Water]) -> list[Stream]:
    """States of this model in the terms that it shares with the nozzle."""
    return [Stream(h, u, HALF_G * theta) for h, u, theta in states]


def two_steps(x: Array) -> Array:
    """Test 8 at t = 0.15. The shock from the first step met the second at t = 0.103851."""
    behind = (0.442026, 6.487372, 4)
    first = streams([(0.412437, 7.273837, 3), (0.510407, 6.487372, 3), behind])
    second = streams([(0.333005, 8.611224, 4), (0.308124, 8.886415, 4), (0.199774, 7.508502, 4)])
    early = over_jump([streams([(0.5, 6, 3)]), first], 2, x / 0.15)
    return np.where(x < 1, early, waves(second, 2, (x - 1) / (0.15 - 0.103851)))


def error(test: str, scheme: Settings, cells: int) -> float:
    """The sum of the L1 errors of h, u and theta, for `cells` in a length of 2."""
    sets = {"scheme": scheme, "output.frames": 1}
    if test == "test 8":
        frame = run("ripa-two-steps", {**sets, "grid.cells": [3 * cells // 2]}).last
        exact = two_steps(frame["x"])
    else:
        bottoms, sides = TESTS[test]
        ends = (sides[0][0], sides[1][-1])
        left, right = (dict(zip(("h", "u", "theta"), end, strict=True)) for end in ends)
        problem = {
            "model.bottom": f"if(x < 0, {bottoms[0]}, {bottoms[1]})",
            "initial": [right, {"where": "x < 0", **left}],
            "grid.cells": [cells],
        }
        frame = run("ripa-step", {**sets, **problem}).last
        exact = over_jump([streams(side) for side in sides], 2, frame["x"] / 0.05)
    ours = np.array([frame["h"], frame["u"], frame["theta"]])
    return float(2 / cells * np.abs(ours - exact / [[1], [1], [HALF_G]]).sum())


def tables() -> list[Check]:
    """Errors of each scheme in each construction."""
    rows = []
    for k, (name, scheme) in enumerate(SCHEMES.items()):
        ours: list[float] = []
        for level, cells in enumerate([200, 800]):
            ours = [error(test, scheme, cells) for test in RECOMPUTED]
            expected = [errors[k][level] for errors in RECOMPUTED.values()]
            case = f"L1 error in {', '.join(RECOMPUTED)}; dx = 2/{cells}"
            wanted = f"{figures(expected)} (recomputed), within 3%"
            passed = within(ours, expected, 0.03)
            rows.append(Check(SOURCE, name, case, wanted, figures(ours, 3), passed))
        if bounds := PUBLISHED.get(name):
            wanted = f"at most {figures(bounds)} (published)"
            passed = all(a <= b for a, b in zip(ours, bounds, strict=False))
            rows.append(Check(SOURCE, name, "A1 to B3", wanted, figures(ours[:6], 3), passed))
    return rows


def steady() -> list[Check]:
    """Tests 1.1 to 1.4."""

    def jump(bottom: str, left: Water, right: Water) -> Settings:
        layers = [dict(zip(("h", "u", "theta"), side, strict=True)) for side in (right, left)]
        initial = [layers[0], {"where": "x < 0", **layers[1]}]
        return {"model.bottom": bottom, "initial": initial, "grid.cells": [400]}

    single = [
        jump("if(x < 0, 1, 1.2)", (2, 0.5, 2), (1.798490811703, 0.556021745284, 2)),
        jump("1", (2, 0, 0.2), (8**0.5, 0, 0.1)),
        jump("if(x < 0, 1.5, 1.45)", (0.7, 0, 2), (0.7, 0, 2.30712998979022)),
    ]
    rows = []
    for name, scheme in SCHEMES.items():
        ours = [drift(run("ripa-step", {**sets, "scheme": scheme})) for sets in single]
        case = "drift in tests 1.1 (data of 13 digits), 1.2 and 1.4b"
        passed = ours[0] <= 5e-12 and max(ours[1:]) <= 1e-12
        rows.append(
            Check(SOURCE, name, case, "at most 5e-12, 1e-12, 1e-12", figures(ours, 2), passed)
        )
    layered = {"model.bottom": "2 - atan(x)", "initial": [{"h": 2, "theta": "exp(-bottom)"}]}
    still = drift(run("ripa-steady-flow", {**layered, "scheme": GODUNOV}))
    rows.append(
        Check(
            SOURCE, "Godunov", "drift in test 1.4a", "at most 1e-12", f"{still:.2g}", still <= 1e-12
        )
    )
    for name, single_bound in [("Godunov", 0.0), ("balanced slopes", 1.3e-5)]:
        for precision, bound in [("f64", 1e-12), ("f32", single_bound)]:
            sets = {"scheme": SCHEMES[name]}
            ours = [
                drift(run("ripa-steady-flow", sets, backend=backend, precision=precision))
                for backend in ("cpu", "gpu")
            ]
            case = f"drift in test 1.3 by t = 1 in {precision}: cpu, gpu"
            passed = max(ours) <= bound
            rows.append(Check(SOURCE, name, case, f"at most {bound:g}", figures(ours, 2), passed))
    return rows


def depth_error(case: str, scheme: Settings, cells: int, exact: list[Stream]) -> float:
    """The L1 error of h against cell averages, for a case on [-1, 1] with a flat bottom."""
    frame = run(case, {"scheme": scheme, "grid.cells": [cells], "output.frames": 1}).last
    points = -1 + (np.arange(200 * cells) + 0.5) / (100 * cells)
    means = waves(exact, 2, points / frame["t"])[0].reshape(cells, -1).mean(axis=1)
    return float(2 * np.abs(frame["h"] - means).mean())


def dry_bed() -> list[Check]:
    """Ritter's solution."""
    exact = streams([(1, 0, 2), (0, 2 * 19.6**0.5, 2)])
    rows = []
    for name, scheme, expected in [
        ("Godunov", GODUNOV, [0.01144, 0.00478]),
        ("balanced slopes", BALANCED, [0.00228, 0.00050]),
        ("relaxation", {"method": "relaxation"}, [0.01044, 0.00432]),
    ]:
        ours = [depth_error("ripa-dry-bed", scheme, cells, exact) for cells in (200, 800)]
        case = "dry bed, L1 error of h on 200 and 800 cells"
        wanted = f"{figures(expected)} (recomputed), within 3%"
        passed = within(ours, expected, 0.03)
        rows.append(Check("Ritter 1892", name, case, wanted, figures(ours), passed))
    return rows


def checks() -> list[Check]:
    """All rows."""
    return [*tables(), *steady(), *dry_bed()]
