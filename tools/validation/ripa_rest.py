"""The Ripa model at and near rest: relaxation, the semi-implicit scheme and the indicators."""

import tempfile
from pathlib import Path

import numpy as np

from .harness import Frame, Settings, orders, run
from .jumps import BALANCED, GODUNOV, Stream, drift
from .ripa_steps import depth_error
from .rows import (
    EXACT,
    EXACT_WITH_REGRESSION_LIMIT,
    REGRESSION,
    REQUIREMENT,
    Basis,
    Check,
    Kind,
    Rows,
    listed,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Ripa model near rest",
    """
    `relaxation` is the scheme of Desveaux, Zenk, Berthon and Klingenberg (2016), and
    `semi-implicit` that of Franck and Navoret (2020). F is `min_froude`, and ST1 to ST3 are the
    latter paper's three states of rest.
    """,
)

RELAXATION = {"method": "relaxation"}
FROUDES = (1, 0.1, 0.005)
REST_STATES = ["ripa-rest-lake", "ripa-rest-isobaric", "ripa-rest-isodepth"]
ENDS = {"output.frames": 1}

# Franck and Navoret's time steps for each of REST_STATES, at each of FROUDES.
PUBLISHED_STEPS = [[7.1e-4, 7.1e-3, 0.142], [2.3e-3, 2.3e-2, 0.47], [1.8e-3, 1.8e-2, 0.49]]
ST3_REASON = (
    "Franck and Navoret's time steps for ST3 are at Courant numbers 0.51, 0.51 and 0.69. Those for "
    "ST1 and ST2 are at 0.45, our default, so no one Courant number gives all nine. The scheme is "
    "stable at their steps if you set `time.dt`."
)
RESIDUAL_REASON = (
    "Mungkasi and Roberts give no formula for their weak residual, so ours is a guess at it. It "
    "scales with the grid as theirs does, but is about a quarter smaller."
)

Cases = list[tuple[str, Settings]]


def semi_implicit(min_froude: float) -> Settings:
    """The `scheme` of a case."""
    return {"method": "semi-implicit", "min_froude": min_froude}


@TOPIC.section("Dam break")
def _dam_break() -> Results:
    """The L1 error of h against the exact solution must equal that of the separate implementation.
    The two variants of `relaxation` are held to the errors of its default form.
    """
    exact = [
        Stream(5, 0, 1.5),
        Stream(2.681741, 2.073146, 1.5),
        Stream(2.077268, 2.073146, 2.5),
        Stream(1, 0, 2.5),
    ]
    relaxed = [0.0933, 0.0594, 0.0367, 0.0227]
    for name, scheme, expected, percent in [
        ("relaxation", RELAXATION, relaxed, 3),
        ("relaxation, one speed", {**RELAXATION, "speeds": "one"}, relaxed, 3),
        ("relaxation, ln theta", {**RELAXATION, "transported": "log-theta"}, relaxed, 4),
        ("semi-implicit", semi_implicit(0.1), [0.1351, 0.0849, 0.0521, 0.0319], 3),
    ]:
        ours = [depth_error("ripa-dam-break", scheme, n, exact) for n in (200, 400, 800, 1600)]
        case = "`ripa-dam-break`, 200 to 1600 cells"
        yield Rows(name, REGRESSION).within(case, ours, expected, percent)


@TOPIC.section("Uneven bottoms")
def _uneven_bottoms() -> Results:
    """The problems of sections 5.2 to 5.4 of Desveaux and others. No expected value is from that
    paper.
    """
    bumps = run("ripa-bumps", {"grid.sampling": "center", "output.frames": 100})
    depths = [float(frame["h"].min()) for frame in bumps.frames]
    coldest = min(float(frame["theta"].min()) for frame in bumps.frames)
    yield Rows("relaxation", REQUIREMENT).row(
        "dam break over bumps: least h and theta in 100 frames",
        "never below the initial 0.006156 and 1",
        listed([min(depths), coldest]),
        min(depths) >= depths[0] and coldest >= 1 - 1e-12,
    )
    last = run("ripa-bumps", {"grid.sampling": "center", **ENDS}).last
    levels = np.interp([-0.1, 0.1, 0.5], last["x"], last["h"]).tolist()

    calm = run("ripa-two-lakes", {"constants.ripple": 0, **ENDS}).last
    ripple = run("ripa-two-lakes", ENDS).last["h"] - calm["h"]
    lakes = [ripple[calm["x"] > -1.45].max(), np.abs(ripple[calm["x"] > 0]).max()]

    frames = run("ripa-stratified", {"output.frames": 2}).frames[1:]
    x = frames[0]["x"]
    peaks = [(f["h"] - np.exp(x))[side].max() for f in frames for side in (x < -0.05, x > -0.05)]
    unrippled = [
        run("ripa-stratified", {"constants.ripple": 0, "grid.cells": [n], **ENDS}).frames
        for n in (100, 200, 400)
    ]
    moved = [np.abs(end["h"] - start["h"]).max() for start, end in unrippled]
    for case, expected, ours in [
        ("bumps: surface at x = -0.1, 0.1, 0.5", [3.096, 3.501, 1.350], levels),
        ("two lakes: the ripple's peak, and the change beyond the contact", [0.0232, 0], lakes),
        ("stratified: the two peaks at t = 0.2 and 0.4", [0.0459, 0.0296, 0.0418, 0.0146], peaks),
        ("stratified: drift of point values, 100 to 400 cells", [2.7e-4, 7.8e-5, 2.2e-5], moved),
    ]:
        yield Rows("relaxation", REGRESSION).within(case, ours, expected, 3)
    yield marched_rest()


def marched_rest() -> Check:
    """A state of rest in none of the families: each depth is the one that balances the last."""
    x = -1 + (np.arange(200) + 0.5) / 100
    bottom, theta, h = 6 - 2 * np.exp(x), np.exp(2 * x), np.exp(x)
    push = np.diff(theta) / np.diff(np.log(theta)) * np.diff(bottom)
    for k, force in enumerate(push):
        rest_of_it = force * h[k] - theta[k] * h[k] ** 2
        h[k + 1] = (np.sqrt(force**2 - 4 * theta[k + 1] * rest_of_it) - force) / (2 * theta[k + 1])
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "rest.npz"
        np.savez(file, h=h, u=0 * h, theta=theta)
        moved = drift(run("ripa-stratified", {"initial": [{"file": str(file)}], **ENDS}))
    case = "stratified: drift of the discrete state of rest"
    return Rows("relaxation", EXACT).at_most(case, [moved], [1e-12], ".2g")


@TOPIC.section("Moving shores")
def _bowl() -> Results:
    """After one period the water in Thacker's bowl (1981) is back where it began."""
    for name, scheme in [("relaxation", RELAXATION), ("balanced slopes", BALANCED)]:
        runs = [run("ripa-bowl", {"scheme": scheme, "grid.cells": [n], **ENDS}) for n in (400, 800)]
        errors = [float(np.abs(one.last["h"] - one.frames[0]["h"]).mean()) for one in runs]
        order = orders(errors)[0]
        case = "`ripa-bowl`: mean error of h on 400 and 800 cells"
        ours = f"{listed(errors, '.2g')}; order {order:.2f}"
        yield Rows(name, EXACT).row(case, "order above 0.8", ours, order > 0.8)


@TOPIC.section("States of rest")
def _rest() -> Results:
    """The largest change of a conserved variable, on the worse of `cpu` and `gpu`. These rows show
    that the forces balance. They cannot show stability, because `relaxation` and `semi-implicit`
    drop a force that is within rounding; the next section does.
    """
    island = {
        "model": {"type": "ripa", "g": 1, "bottom": "exp(-50 * (x - 0.5)^2)"},
        "initial": [{"h": "max(0.6 - bottom, 0)", "theta": 2}],
    }
    families: Cases = [(case, {}) for case in REST_STATES]
    lakes: Cases = [
        ("ripa-rest-lake", island),
        ("ripa-island", {"constants.mound": 0, "grid.cells": [48, 24]}),
    ]
    all_three, islands = "ST1 to ST3", "a dry island in 1-D and 2-D"
    for name, scheme, what, cases, end, single in [
        ("semi-implicit, F = 0.1", semi_implicit(0.1), all_three, families, 20, 5e-7),
        ("semi-implicit, F = 0.005", semi_implicit(0.005), all_three, families, 20, 5e-7),
        ("relaxation", RELAXATION, all_three, families, 1, 5.4e-6),
        ("relaxation", RELAXATION, islands, lakes, 1, 1.4e-7),
        ("Godunov", GODUNOV, f"{all_three}, {islands}", families + lakes, 0.3, None),
        ("balanced slopes", BALANCED, f"ST1, {islands}", families[:1] + lakes, 0.3, None),
    ]:
        for precision, bound in [("f64", 1e-12), ("f32", single)]:
            if bound is None:
                continue
            common = {"scheme": scheme, "time.end": end, **ENDS}
            ours = [
                max(
                    drift(run(case, {**sets, **common}, backend=backend, precision=precision))
                    for backend in ("cpu", "gpu")
                )
                for case, sets in cases
            ]
            basis = EXACT if precision == "f64" else EXACT_WITH_REGRESSION_LIMIT
            title = f"{what}; to t = {end} in {precision}"
            yield Rows(name, basis).at_most(title, ours, [bound], ".2g")


def noise_left(case: str, min_froude: float, dt: float) -> float:
    """The departure from rest at the end of a disturbed run, over that at its start."""
    sets = {
        "scheme": semi_implicit(min_froude),
        # A chirp that aliases on the grid, and so holds every wavelength.
        "initial.0.u": "1e-6 * sin(4000 * x^2)",
        "time": {"dt": dt, "end": max(20, 2000 * dt)},
        **ENDS,
    }
    start, end = run(case, sets).frames

    def departure(frame: Frame) -> float:
        heat = frame["h"] * frame["theta"] - start["h"] * start["theta"]
        return float(np.abs([frame["h"] - start["h"], frame["h"] * frame["u"], heat]).max())

    return departure(end) / departure(start)


@TOPIC.section("Long time steps")
def _long_steps() -> Results:
    """Each row has F = 1, 0.1 and 0.005. To test stability, noise of 1e-6 is added to u, and the
    run takes the paper's time step until t = 20 or for 2000 steps, whichever is longer. "Noise
    left" is the largest departure of a conserved variable from rest at the end, over that at the
    start. It need not vanish: before the noise dies it displaces theta, and that displacement
    stays.
    """
    table = Basis(Kind.PUBLISHED, "Franck and Navoret 2020, unnumbered table")
    for k, (case, steps) in enumerate(zip(REST_STATES, PUBLISHED_STEPS, strict=True), 1):
        first_steps = [
            run(case, {"scheme": semi_implicit(froude), "time.max_steps": 1, **ENDS})
            for froude in FROUDES
        ]
        ours = [result.summary["time"] for result in first_steps]
        check = Rows("semi-implicit", table).within(f"ST{k}: automatic dt", ours, steps, 5, ".3g")
        yield check.known_miss("0.00159, 0.0159, 0.319", ST3_REASON) if k == 3 else check

        left = [noise_left(case, *pair) for pair in zip(FROUDES, steps, strict=True)]
        yield Rows("semi-implicit", REQUIREMENT).at_most(f"ST{k}: noise left", left, [1], ".2g")


@TOPIC.section("Slow flows")
def _slow_flows() -> Results:
    """The scheme damps gravity waves in return for its long steps. These two problems are ours."""
    rows = Rows("semi-implicit", REGRESSION)
    left = []
    for froude in (0.1, 1):
        for cells in (100, 200, 400):
            wave = {"initial": [{"h": "1 + 1e-4 * cos(pi * x)"}], "time.end": 2, **ENDS}
            sets = {**wave, "scheme": semi_implicit(froude), "grid.cells": [cells]}
            frame = run("ripa-rest-isobaric", sets).last
            left.append(2e4 * np.mean((frame["h"] - 1) * np.cos(np.pi * frame["x"])))
    expected = [0.6408, 0.8021, 0.8957, 0.9471, 0.9732, 0.9865]
    title = "standing wave: amplitude left on 100 to 400 cells, F = 0.1 and 1"
    yield rows.within(title, left, expected, 0.1)

    depth = "1 + 0.2 * exp(-200 * (x - 0.3)^2)"
    contact = {
        "initial": [{"h": depth, "u": 0.01, "theta": f"1 / ({depth})^2"}],
        "boundaries": {},
        "time.end": 30,
        **ENDS,
    }
    results = [run("ripa-rest-isobaric", {**contact, "grid.cells": [n]}) for n in (200, 400, 800)]
    ours = [result.summary["steps"] for result in results]
    for frame in (result.last for result in results):
        ours.append(np.abs(frame["h"] - 1 - 0.2 * np.exp(-200 * (frame["x"] - 0.6) ** 2)).mean())
    expected = [279, 558, 1117, 4.70e-3, 2.59e-3, 1.36e-3]
    title = "slow contact on 200 to 800 cells: steps, then L1 error of h"
    yield rows.within(title, ours, expected, 3)


@TOPIC.section("Smoothness indicators")
def _indicators() -> Results:
    """The dam break of Mungkasi and Roberts (2016) on 100 to 3200 cells. The largest entropy
    production is multiplied by dx, and the largest weak residual divided by it. On the finest grid
    their figures are those of one step past t = 0.2, so ours are too.
    """
    for table, flux, published, published_residual, known_residual in [
        (1, "rusanov", [1.067, 1.020, 1.036, 1.107, 1.138, 1.142],
         [0.272, 0.271, 0.274, 0.273, 0.261, 0.264], "0.191, 0.2, 0.209, 0.215, 0.211, 0.214"),
        (2, "central-upwind", [1.161, 1.125, 1.090, 1.084, 1.157, 1.093],
         [0.280, 0.280, 0.283, 0.284, 0.282, 0.285], "0.219, 0.21, 0.208, 0.218, 0.228, 0.219"),
    ]:  # fmt: skip
        production, residual = [], []
        for cells in (100, 200, 400, 800, 1600, 3200):
            dx = 4 / cells
            time = {"dt": 0.1 * dx, "end": 0.2 + (0.1 * dx if cells == 3200 else 0)}
            sets = {"scheme.riemann": flux, "grid.cells": [cells], "time": time, **ENDS}
            frame = run("ripa-indicators", sets).last
            production.append(dx * frame["entropy_production"].max())
            residual.append(frame["weak_residual"].max() / dx)
        rows = Rows(f"`{flux}`", Basis(Kind.PUBLISHED, f"Mungkasi and Roberts 2016, table {table}"))
        yield rows.near("entropy production", production, published, 5e-4)
        check = rows.within("weak residual", residual, published_residual, 5, ".3g")
        yield check.known_miss(known_residual, RESIDUAL_REASON)
        ratio = max(residual) / min(residual)
        case = "weak residual: largest of the six over the least"
        yield Rows(f"`{flux}`", REQUIREMENT).at_most(case, [ratio], [1.25], ".3g")
