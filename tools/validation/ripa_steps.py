"""The Ripa model over steps: the tests of Thanh, Thanh and Cuong, and a dry bed."""

import numpy as np

from .harness import Array, Settings, run
from .jumps import BALANCED, GODUNOV, PAPER, Stream, drift, over_jump, waves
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
    "Ripa model over steps",
    """
    The schemes and the tests are those of Thanh, Thanh and Cuong (2021); the balanced slopes and
    the choked test are ours.
    """,
)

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

# Errors of a separate implementation on the coarse and the fine grid, for each of SCHEMES.
SEPARATE = {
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
PAPER_VAN_LEER = [0.0093, 0.0118, 0.0135, 0.0172, 0.0139, 0.0132]
PUBLISHED = {
    "Godunov": [0.0235, 0.0232, 0.0389, 0.0396, 0.0374, 0.0269],
    "paper's slopes, superbee": [0.0076, 0.0113, 0.0106, 0.0162, 0.0108, 0.0114],
    "paper's slopes, van Leer": PAPER_VAN_LEER,
    "balanced slopes": PAPER_VAN_LEER,
}
KNOWN_MISSES = {
    "paper's slopes, superbee": "0.0143, 0.00996, 0.00565, 0.00858, 0.00562, 0.00629",
    "paper's slopes, van Leer": "0.011, 0.0101, 0.00706, 0.00901, 0.00803, 0.00692",
}
A1_REASON = (
    "With the slopes of Thanh, Thanh and Cuong, our error in their test A1 is above theirs, as is "
    "the separate implementation's. They state neither their norm nor their grid, and only this "
    "test triggers our guard on the slopes. We have not isolated the cause."
)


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


@TOPIC.section("Riemann problems")
def _riemann_problems() -> Results:
    """An error is the sum of the L1 errors of h, u and theta, against the exact solution. The paper
    does not state its norm and we do not reproduce its digits, so its errors serve only as upper
    bounds. Balanced slopes are held to its van Leer column.
    """
    tables = Basis(Kind.PUBLISHED, "Thanh, Thanh and Cuong 2021, tables 8, 10, 13, 16, 19, 23")
    for k, (name, scheme) in enumerate(SCHEMES.items()):
        ours: list[float] = []
        for level, cells in enumerate([200, 800]):
            ours = [error(test, scheme, cells) for test in SEPARATE]
            expected = [errors[k][level] for errors in SEPARATE.values()]
            case = f"A1 to B3, choked, test 8; dx = 2/{cells}"
            yield Rows(name, REGRESSION).within(case, ours, expected, 3, ".3g")
        check = Rows(name, tables).at_most("A1 to B3; dx = 2/800", ours[:6], PUBLISHED[name], ".3g")
        yield check.known_miss(KNOWN_MISSES[name], A1_REASON) if name in KNOWN_MISSES else check


@TOPIC.section("Steady states")
def _steady() -> Results:
    """The largest change of a conserved variable in the paper's tests 1.1 to 1.4. The data of test
    1.1 have 13 digits.
    """

    def jump(bottom: str, left: Water, right: Water) -> Settings:
        layers = [dict(zip(("h", "u", "theta"), side, strict=True)) for side in (right, left)]
        initial = [layers[0], {"where": "x < 0", **layers[1]}]
        return {"model.bottom": bottom, "initial": initial, "grid.cells": [400]}

    single = [
        jump("if(x < 0, 1, 1.2)", (2, 0.5, 2), (1.798490811703, 0.556021745284, 2)),
        jump("1", (2, 0, 0.2), (8**0.5, 0, 0.1)),
        jump("if(x < 0, 1.5, 1.45)", (0.7, 0, 2), (0.7, 0, 2.30712998979022)),
    ]
    for name, scheme in SCHEMES.items():
        ours = [drift(run("ripa-step", {**sets, "scheme": scheme})) for sets in single]
        yield Rows(name, EXACT).at_most("tests 1.1, 1.2, 1.4b", ours, [5e-12, 1e-12, 1e-12], ".2g")
    layered = {"model.bottom": "2 - atan(x)", "initial": [{"h": 2, "theta": "exp(-bottom)"}]}
    still = drift(run("ripa-steady-flow", {**layered, "scheme": GODUNOV}))
    yield Rows("Godunov", EXACT).at_most("test 1.4a", [still], [1e-12], ".2g")
    for name, precision, bound, basis in [
        ("Godunov", "f64", 1e-12, EXACT),
        ("Godunov", "f32", 0, EXACT),
        ("balanced slopes", "f64", 1e-12, EXACT),
        ("balanced slopes", "f32", 1.3e-5, EXACT_WITH_REGRESSION_LIMIT),
    ]:
        sets = {"scheme": SCHEMES[name]}
        ours = [
            drift(run("ripa-steady-flow", sets, backend=backend, precision=precision))
            for backend in ("cpu", "gpu")
        ]
        case = f"test 1.3 to t = 1 in {precision}: `cpu`, `gpu`"
        yield Rows(name, basis).at_most(case, ours, [bound], ".2g")


def depth_error(case: str, scheme: Settings, cells: int, exact: list[Stream]) -> float:
    """The L1 error of h against cell averages, for a case on [-1, 1] with a flat bottom."""
    frame = run(case, {"scheme": scheme, "grid.cells": [cells], "output.frames": 1}).last
    points = -1 + (np.arange(200 * cells) + 0.5) / (100 * cells)
    means = waves(exact, 2, points / frame["t"])[0].reshape(cells, -1).mean(axis=1)
    return float(2 * np.abs(frame["h"] - means).mean())


@TOPIC.section("Dam break onto a dry bed")
def _dry_bed() -> Results:
    """The L1 error of h against Ritter's solution (1892) must equal that of the separate
    implementation.
    """
    exact = streams([(1, 0, 2), (0, 2 * 19.6**0.5, 2)])
    for name, scheme, expected in [
        ("Godunov", GODUNOV, [0.01144, 0.00478]),
        ("balanced slopes", BALANCED, [0.00228, 0.00050]),
        ("relaxation", {"method": "relaxation"}, [0.01044, 0.00432]),
    ]:
        ours = [depth_error("ripa-dry-bed", scheme, cells, exact) for cells in (200, 800)]
        yield Rows(name, REGRESSION).within("`ripa-dry-bed`, 200 and 800 cells", ours, expected, 3)
