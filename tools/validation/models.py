"""Scalar laws, blood flow, two-layer water and steady supersonic flow.

A limit on an L1 error is 1.3 times (steady flow: 1.2 times) the error of a separate
implementation of the paper's scheme.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from . import model_solutions as exact
from .harness import Check, Frame, Settings, ending, orders
from .topic import Topic, listed


def _ends(case: str, cells: Sequence[int], sets: Settings | None = None) -> list[Frame]:
    """The last frame of a 1-D case on each grid."""
    return [ending(case, {"grid.cells": [n], **(sets or {})}) for n in cells]


def _errors(frames: list[Frame], field: str, truth: exact.Profile | Frame) -> list[float]:
    """L1 errors against the cell averages of a function, or of a finer run."""
    errors = []
    for frame in frames:
        x = frame["x"]
        if isinstance(truth, dict):
            wanted = truth[field].reshape(x.size, -1).mean(axis=1)
        else:
            wanted = exact.averages(truth, x)
        errors.append(float(np.abs(frame[field] - wanted).sum() * (x[1] - x[0])))
    return errors


def _at(frame: Frame, field: str, *places: float) -> list[float]:
    return [float(np.interp(place, frame["x"], frame[field])) for place in places]


def _steepest(frame: Frame, field: str, *guesses: float, reach: float = 0.2) -> list[float]:
    """The face with the largest jump near each guess."""
    faces, jumps = 0.5 * (frame["x"][1:] + frame["x"][:-1]), np.abs(np.diff(frame[field]))
    return [float(faces[np.nanargmax(jumps * (np.abs(faces - x) < reach))]) for x in guesses]


def _scalar() -> Iterator[Check]:
    topic = Topic("Ben-Artzi and Falcovitz, GRP review", "GRP for scalar laws")
    errors = _errors(_ends("burgers", [100, 200, 400]), "u", partial(exact.burgers, time=0.1))
    label = "`burgers`: L1 on 100, 200, 400 cells"
    yield topic.second_order(label, errors, [3.64e-4, 8.99e-5, 2.21e-5])

    problems: list[tuple[str, exact.Profile, float, float, float]] = [
        ("burgers-fan", lambda u: u**2 / 2, -0.5, 1, 0.6),
        ("cubic-flux", lambda u: u**3, 1, -1, 0.4),
        ("buckley-leverett", lambda u: u**2 / (u**2 + (1 - u) ** 2 / 2), 1, 0, 0.6),
    ]
    for case, flux, left, right, time in problems:
        truth = exact.self_similar(exact.oleinik(flux, left, right), 0, time)
        errors = _errors(_ends(case, [200, 3200]), "u", truth)
        order = orders(errors, 16)[0]
        label = f"`{case}`: L1 from the entropy solution on 200, 3200 cells"
        yield topic.row(
            label, "order 0.8", f"{listed(errors, '.2e')}; order {order:.2f}", order > 0.8
        )

    for method, known in [("godunov", 5.56e-3), ("grp", 2.62e-3)]:
        frame = ending("guckenheimer", {"scheme.method": method, "time.dt": 0.003125})
        (x, y), u, h = np.meshgrid(frame["x"], frame["y"]), frame["u"], 2 / 320
        offsets = h * (np.arange(4) - 1.5) / 4
        mean = np.mean([exact.guckenheimer(x + a, y + b) for a in offsets for b in offsets], axis=0)
        inside = (x > -0.05) & (x < 0.6) & (y > 0) & (y < 0.65)
        error = float(np.abs(u - mean)[inside].sum() * h * h)
        yield topic.below(f"`guckenheimer`, {method}: L1 around the fan", [error], [known])
    # The fan's upper shock comes down to the triple point, on the shock along y = 1/3.
    column = u[:, np.searchsorted(frame["x"], 0.45)]
    height = -1 - h * column.sum()
    row = u[np.searchsorted(frame["y"], height + 1.5 * h)]
    place = frame["x"][np.nonzero(row > 0.3)[0][-1]] + h / 2
    yield topic.near("`guckenheimer`: triple point", [place, height], [0.35196, 1 / 3], 2 * h)
    yield topic.near("`guckenheimer`: least and largest u", [u.min(), u.max()], [-1, 1], 1e-9)


def _blood() -> Iterator[Check]:
    topic = Topic("Sheng, Zhang and Zheng", "GRP for blood flow")
    for stiffness, time, known in [
        (6, 0.1, [6.87e-6, 1.71e-6]),
        (60, 0.1, [1.92e-5, 4.70e-6]),
        (300, 0.02, [9.04e-6, 2.29e-6]),
        (600, 0.01, [5.06e-6, 1.29e-6]),
    ]:
        frames = _ends(
            "blood-manufactured", [200, 400], {"constants.k0": stiffness, "time.end": time}
        )
        errors = _errors(frames, "A", partial(exact.blood_manufactured, time=time))
        label = f"`blood-manufactured`, k0 = {stiffness}: L1 on 200, 400 cells"
        yield topic.second_order(label, errors, known)

    truth = exact.self_similar(exact.blood(10, (3.5, 3.5), (2.5, 5)), 0.3, 0.75)
    for method, known in [("grp", [0.0492, 0.0249, 0.0125]), ("godunov", [0.2840, 0.1877, 0.1215])]:
        frames = _ends("blood-rarefactions", [100, 200, 400], {"scheme.method": method})
        label = f"`blood-rarefactions`, {method}: L1 on 100, 200, 400 cells"
        yield topic.below(label, _errors(frames, "A", truth), known)

    for case, cells, known, places, plateaus, shocks in [
        ("blood-taper", [100, 200, 400, 4800], [0.0164, 0.0097, 0.0036],
         (1.2, 2.0), [1.17062559, 1.9771, 3.58782521, 2.8791], [1.723, 3.057]),
        ("blood-shock-taper", [200, 400, 1000, 8000], [0.0463, 0.0239, 0.0066],
         (1.5, 5.0), [1.74826252, 1.9575, 3.50176242, 3.3434], [3.514, 7.269]),
    ]:  # fmt: skip
        *frames, fine = _ends(case, cells)
        label = f"`{case}`: L1 on {listed(cells[:-1], 'd')} cells, from our run on {cells[-1]}"
        yield topic.below(label, _errors(frames, "A", fine), known)
        found = _at(fine, "A", *places) + _at(fine, "u", *places)
        yield topic.near(
            f"`{case}`: A, then u, at x = {listed(places, 'g')}", found, plateaus, 2e-4
        )
        yield topic.near(f"`{case}`: shocks", _steepest(fine, "A", *shocks), shocks, 0.003)

    for number, left, right, mean, centre, known_top in [
        (5, (0.5179, -0.9316), (1, 0), 0.4103406, 0.2041, 7.5e-4),
        (6, (1.552, -0.7169), (1, 0), 1.0131345, 0.8075, 1.4e-3),
        (7, (1.5, 0.6655), (1, 0), 1.5095275, 1.8411, 9.6e-4),
        (8, (1.428, 1.7849), (3.5, 0), 2.2459880, 3.460, 2.6e-3),
    ]:
        case = f"blood-quadrants-{number}"
        frame = ending(case)
        top = {"x": frame["x"], "A": frame["A"][-1]}
        [error] = _errors([top], "A", exact.self_similar(exact.blood(5, left, right), 0.5, 0.15))
        found = [frame["A"].mean(), frame["A"][99:101, 99:101].mean(), error]
        passed = abs(found[0] - mean) < 1e-6 and abs(found[1] - centre) < 2e-3
        yield topic.row(
            f"`{case}`: mean A; A at the centre; L1 of the top row",
            f"{mean} within 1e-6; {centre} within 0.002; at most {1.3 * known_top:.2e}",
            f"{found[0]:.7f}; {found[1]:.4f}; {error:.2e}",
            passed and error <= 1.3 * known_top,
        )

    errors = []
    for n in [32, 64, 128]:
        frame = ending("blood-vortex", {"grid.cells": [n, n]})
        (x, y), gauss = np.meshgrid(frame["x"], frame["y"]), np.array([-1, 1]) / (n * 12**0.5)
        area = np.mean(
            [exact.blood_vortex(x + a, y + b, 0.1) for a in gauss for b in gauss], axis=0
        )
        errors.append(float(np.abs(frame["A"] - area).mean()))
    label = "`blood-vortex`: L1 on 32², 64², 128² cells"
    yield topic.second_order(label, errors, [4.08e-4, 8.94e-5, 1.93e-5])


def _two_layer() -> Iterator[Check]:
    topic = Topic("Liu and Zhang (2024)", "GRP for two-layer water")
    *frames, fine = _ends("two-layer-smooth", [100, 200, 400, 3200])
    label = "`two-layer-smooth`: L1 on 100, 200, 400 cells, from our run on 3200"
    yield topic.second_order(label, _errors(frames, "h", fine), [1.60e-4, 4.54e-5, 1.05e-5])
    label = "`two-layer-smooth`: h at x = 0.25, 0.5, 0.75"
    yield topic.near(label, _at(fine, "h", 0.25, 0.5, 0.75), [5.9907, 6.0418, 7.1359], 1e-4)

    dam = exact.two_layer((50, 1.5, 5), (1, 0.5, 1.5))
    for case, waves, time, cells, known in [
        ("two-layer-jump", exact.two_layer((2.56, 2.5, 4.5), (3.25, 0.871, 3.409)), 2,
         [100, 200, 400], [0.152, 0.049, 0.042]),
        ("two-layer-riemann", exact.two_layer((4, 0.25, 1.25), (1, 1, 3)), 3,
         [100, 200, 400], [0.637, 0.323, 0.232]),
        ("two-layer-dam-break", dam, 1, [150, 400], [6.11, 2.44]),
        ("two-layer-dam-break", dam, 3, [150, 400], [3.09, 1.26]),
    ]:  # fmt: skip
        frames = _ends(case, cells, {"time.end": time})
        errors = _errors(frames, "h", exact.self_similar(waves, 50, time))
        yield topic.below(f"`{case}`, t = {time}: L1 on {listed(cells, 'd')} cells", errors, known)

    for end, known in [(0.4, [1.17e-3, 2.42e-4]), (6, [0.0360, 0.0164])]:
        *frames, fine = _ends("two-layer-waves", [200, 400, 2400], {"time.end": end})
        label = f"`two-layer-waves`, t = {end}: L1 on 200, 400 cells, from our run on 2400"
        yield (topic.second_order if end < 1 else topic.below)(
            label, _errors(frames, "h", fine), known
        )
    yield topic.near(
        "`two-layer-waves`: bores", _steepest(fine, "h", 5.27, 6.06), [5.27, 6.06], 0.01
    )

    topic = Topic(topic.paper, "Moving wall, as a cut-cell body")
    *frames, fine = _ends("two-layer-wall", [202, 404, 1616])
    found, depths = (
        _at(fine, "h", 7, 30, 50, 75, 94),
        [4.321941, 3.847, 3.691948, 5.249193, 5.925525],
    )
    yield topic.near("`two-layer-wall`: h at x = 7, 30, 50, 75, 94", found, depths, 1e-3)
    yield topic.near("`two-layer-wall`: bore", _steepest(fine, "h", 88.573), [88.573], 0.04)
    for frame in [*frames, fine]:
        frame["h"] = np.where(np.abs(frame["x"] - 64) < 1, 0.0, frame["h"])
    label = "`two-layer-wall`: L1 on 202, 404 cells away from the plate, from our run on 1616"
    yield topic.below(label, _errors(frames, "h", fine), [0.39, 0.20])


def _steady() -> Iterator[Check]:
    paper = "Toro and Chou (1993)"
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
        frames = _ends(
            "steady-rp", [100, 200, 400], {"scheme.method": method, f"scheme.{key}": choice}
        )
        errors = [float(np.abs(frame["rho"] - truth(frame["y"])).mean()) for frame in frames]
        topic = Topic(paper, f"Marching: {method}, {choice}")
        yield topic.below("`steady-rp`: L1 on 100, 200, 400 cells", errors, known, 1.2)

    topic = Topic(paper, "Marching: grp-acoustic, adaptive")
    for case, places, table in [
        ("steady-star1", [-0.08, 0.24], [1.399, 1.550, 1.270, 1.923, 1.459]),
        ("steady-star2", [-0.1, 0.2], [1.074, 1.282, 1.052, 2.100, 1.649]),
    ]:
        [frame] = _ends(case, [800])
        rho, u, v, p = (
            np.interp(places, frame["y"], frame[name]) for name in ["rho", "u", "v", "p"]
        )
        found = [p[0], *rho, *(np.hypot(u, v) / np.sqrt(1.4 * p / rho))]
        yield topic.near(
            f"`{case}`: p, densities and Mach numbers of Tables I and II", found, table, 0.0015
        )

    frames = _ends("steady-sine", [100, 200, 400], {"grid.sampling": "center"})
    errors = [
        float(np.abs(frame["rho"] - 1 - 0.2 * np.sin(2 * np.pi * (frame["y"] - 0.2))).mean())
        for frame in frames
    ]
    yield topic.second_order(
        "`steady-sine`: L1 on 100, 200, 400 cells", errors, [1.23e-4, 2.79e-5, 6.20e-6]
    )

    topic = Topic(paper, "Marching along a slip wall")
    for case, pressure in [("steady-wedge", 1.7065786), ("steady-corner", 0.5479687)]:
        found = [
            ending(case, {"scheme.method": m})["p"][0] for m in ["godunov", "waf", "grp-acoustic"]
        ]
        label = f"`{case}`: wall pressure by godunov, waf, grp-acoustic"
        yield topic.near(label, found, [pressure], round(5e-4 * pressure, 5))

    waves = exact.steady_fan_and_shock(
        (1, 3.35, 1), (0.6118832, 0.8154833), 0.5, 0.068887 / 0.45, 0.199527 / 0.45
    )
    for method, known_line, least in [("godunov", 2.48e-2, 0.415), ("waf", 1.28e-2, 0.390)]:
        topic = Topic(paper, f"Marching in 3-D: {method}")
        frame = ending("steady-square", {"scheme.method": method})
        line = exact.self_similar(waves, 0.25, 0.45)(np.abs(frame["y"]))
        error = float(np.abs(frame["rho"][50] - line).mean())
        yield topic.below("`steady-square`: L1 on a centre line", [error], [known_line], 1.2)
        yield topic.near("`steady-square`: least density", [frame["rho"].min()], [least], 0.005)


def checks() -> list[Check]:
    """All rows of the four models."""
    return [*_scalar(), *_blood(), *_two_layer(), *_steady()]
