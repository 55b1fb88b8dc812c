"""The Euler equations of a perfect gas in 1-D, and the order of the schemes."""

from collections.abc import Callable

import numpy as np

from . import euler_solutions as exact
from .euler_solutions import Tube
from .harness import Array, Frame, Settings, crossing, ending, orders, run
from .model_solutions import averages
from .plots import Curve, Plot
from .rows import EXACT, EXACT_WITH_REGRESSION_LIMIT, REGRESSION, Basis, Kind, Rows
from .topic import Results, Topic

TOPIC = Topic(
    "Perfect gas in 1-D",
    """
    Where the scheme reads "f64 and f32", a row shows one number for each. "As printed" is the
    scheme of Ben-Artzi and Falcovitz's review "Generalized Riemann Problems": primitive slopes, the
    exact solver at every face and no damping. That review has no table of errors.
    """,
)

DEFAULT = "default, f64 and f32"
PRECISIONS = ("f64", "f32")

TUBES = {
    "sod": Tube((1, 0, 1), (0.125, 0, 0.1), 0.2),
    "double-rarefaction": Tube((1, -2, 0.4), (1, 2, 0.4), 0.15),
    "vacuum": Tube((1, -4, 0.4), (1, 4, 0.4), 0.1),
    "wide-vacuum": Tube((1, -12, 0.1), (0.1, 4, 0.1), 0.035),
    "leblanc": Tube((1, 0, 1 / 15), (1e-3, 0, 2e-10 / 3), 2 / 3, 1 / 3, 5 / 3),
    "large-ratio": Tube((1e4, 0, 1e4), (1, 0, 1), 0.12, 0.3),
    "strong-tube": Tube((1, 0, 1000), (1, 0, 0.01), 0.012),
}

PYCLAW = Basis(Kind.EXACT, "the limit is PyClaw's error")

# The case, its cells, and the most that the mean error of the density may be.
DEFAULT_ERRORS = [
    ("sod", 100, 4.05e-3, PYCLAW),
    ("sod", 200, 2.07e-3, PYCLAW),
    ("sod", 400, 1.14e-3, PYCLAW),
    ("double-rarefaction", 200, 4.5e-3, EXACT_WITH_REGRESSION_LIMIT),
    ("vacuum", 200, 5e-3, EXACT_WITH_REGRESSION_LIMIT),
    ("wide-vacuum", 200, 3e-3, EXACT_WITH_REGRESSION_LIMIT),
    ("leblanc", 900, 4.5e-4, EXACT_WITH_REGRESSION_LIMIT),
    ("large-ratio", 200, 15, EXACT_WITH_REGRESSION_LIMIT),
]

# Errors of a separate implementation on 100, 200 and 400 cells: of `sod` and
# `double-rarefaction` in thousandths, and of `large-ratio`.
PRINTED_ERRORS = {
    ("godunov", 1.5): [13.95, 9.32, 5.92, 20.95, 13.94, 9.14, 107.0, 69.2, 44.4],
    ("grp", 1.0): [5.24, 3.18, 1.77, 9.82, 5.78, 3.24, 39.3, 22.3, 12.5],
    ("grp", 1.5): [3.00, 1.77, 0.902, 7.53, 4.33, 2.44, 18.8, 10.7, 5.90],
    ("grp", 1.9): [2.39, 1.49, 0.760, 7.23, 4.14, 2.32, 17.7, 8.84, 3.93],
    ("grp-acoustic", 1.5): [2.98, 1.79, 0.902, 7.53, 4.33, 2.44, 19.5, 11.2, 6.13],
    ("grp-acoustic", 1.9): [2.33, 1.46, 0.750, 7.23, 4.14, 2.33, 18.3, 9.18, 4.10],
    ("muscl-hancock", 1.5): [2.97, 1.85, 0.961, 6.18, 3.41, 1.98, 19.9, 10.8, 5.83],
    ("muscl-hancock", 1.9): [2.66, 1.66, 0.871, 5.87, 3.14, 1.73, 14.0, 6.71, 3.23],
}


def as_printed(method: str = "grp", alpha: float = 1.5, cfl: float = 0.8) -> Settings:
    """The review's scheme: slopes of rho, u and p, the exact solver at each face, no damping."""
    slopes = "evolved" if method.startswith("grp") else "fresh"
    plain = {"characteristic": False, "damping": False, "threshold": 0}
    return {"scheme": {"method": method, "alpha": alpha, "cfl": cfl, "slopes": slopes} | plain}


def _error(frame: Frame, truth: Array) -> float:
    return float(np.abs(frame["rho"] - truth).mean())


@TOPIC.section("Shock tubes")
def _tubes() -> Results:
    """The mean error of the density, against the exact solution at the cell centres."""
    for case, cells, most, basis in DEFAULT_ERRORS:
        frames = [ending(case, {"grid.cells": [cells]}, precision) for precision in PRECISIONS]
        errors = [_error(frame, TUBES[case].density(frame["x"])) for frame in frames]
        yield Rows(DEFAULT, basis).at_most(f"`{case}`, {cells} cells", errors, [most])
        if (case, cells) == ("sod", 100):
            x = np.linspace(0, 1, 2001)
            curves = [
                Curve("exact", x, TUBES[case].density(x), "k-"),
                Curve("100 cells", frames[0]["x"], frames[0]["rho"], "C0o"),
            ]
            yield Plot("sod", "Sod's tube at t = 0.2", "x", "density", curves)


@TOPIC.section("Shock tubes with the review's schemes")
def _printed_tubes() -> Results:
    """Each row shows our L1 error of the density, against exact cell averages, divided by the error
    of the separate implementation. "Three tubes" is the largest such ratio for `sod`,
    `double-rarefaction` and `large-ratio` on 100, 200 and 400 cells.
    """

    def ratio(case: str, cells: int, settings: Settings, known: float) -> float:
        frame = ending(case, {"grid.cells": [cells], **settings})
        return _error(frame, averages(TUBES[case].density, frame["x"])) / known

    units = {"sod": 1e-3, "double-rarefaction": 1e-3, "large-ratio": 1}
    runs = [(case, cells) for case in units for cells in (100, 200, 400)]
    for (method, alpha), errors in PRINTED_ERRORS.items():
        ratios = [
            ratio(case, cells, as_printed(method, alpha), error * units[case])
            for (case, cells), error in zip(runs, errors, strict=True)
        ]
        how = f"`{method}` as printed" + ("" if method == "godunov" else f", alpha {alpha}")
        yield Rows(how, EXACT_WITH_REGRESSION_LIMIT).between("three tubes", [max(ratios)], 0, 1.3)
    rows = Rows("`grp` as printed", EXACT_WITH_REGRESSION_LIMIT)
    for case, error in {"leblanc": 2.37e-3, "vacuum": 4.22e-3, "strong-tube": 5.48e-2}.items():
        ours = [ratio(case, 200, as_printed(), error)]
        yield rows.between(f"`{case}`, 200 cells", ours, 0, 1.3)


@TOPIC.section("Walls and axes")
def _walls_and_axes() -> Results:
    """The problems are those of Noh (1987) and of Woodward and Colella (1984). The blast waves have
    no exact solution, and their peak is not converged on these 400 cells: the separate
    implementation gave 5.54.
    """

    def mean_within(frame: Frame, low: float, high: float) -> float:
        return float(frame["rho"][(frame["x"] > low) & (frame["x"] < high)].mean())

    frames = [ending("noh", precision=precision) for precision in PRECISIONS]
    plateaus = [frame["rho"][(frame["x"] > 0.54) & (frame["x"] < 0.67)] for frame in frames]
    ripples = [100 * float(np.ptp(plateau) / plateau.mean()) for plateau in plateaus]
    yield Rows(DEFAULT, EXACT_WITH_REGRESSION_LIMIT).between(
        "`noh`: range of rho behind the shock, in %", ripples, 0, 1
    )
    rows = Rows(DEFAULT, EXACT)
    for case, plateau in {"noh-cylindrical": 16, "noh-spherical": 64}.items():
        frames = [ending(case, precision=precision) for precision in PRECISIONS]
        means = [mean_within(frame, 0.1, 0.18) for frame in frames]
        yield rows.near(f"`{case}`: rho behind the shock", means, [plateau], plateau / 20)
        fronts = [crossing(frame["x"], frame["rho"], 0.6 * plateau) for frame in frames]
        yield rows.near(f"`{case}`: radius of the shock", fronts, [0.2], 0.005)
    peaks = [float(ending("blast-waves", precision=each)["rho"].max()) for each in PRECISIONS]
    yield Rows(DEFAULT, REGRESSION).between("`blast-waves`: peak rho", peaks, 5.3, 5.9)


@TOPIC.section("Ducts")
def _ducts() -> Results:
    """`contraction` is from the review, and the cylindrical shocks are from Glaister (1994). Both
    papers show only plots, so all expected values are from separate implementations: on 550 cells
    for `contraction`, and on 3200 for the others.
    """
    places = [-1, 0, 1.5, 2.1, 2.6, 4, 6, 8]
    pressures = [0.1237, 0.1457, 0.0497, 0.0953, 0.2773, 0.3819, 0.5387, 0.7279]
    machs = [1.264, 1.126, 2.197, 1.776, 1.005, 0.737, 0.462, 0.232]
    for how, frames in {
        DEFAULT: [ending("contraction", precision=precision) for precision in PRECISIONS],
        "`grp` as printed": [ending("contraction", as_printed(cfl=0.7))],
    }.items():
        offs, fronts = [], []
        for frame in frames:
            x, p = frame["x"], frame["p"]
            mach = np.abs(frame["u"]) / np.sqrt(1.4 * p / frame["rho"])
            ratios = [np.interp(places, x, p) / pressures, np.interp(places, x, mach) / machs]
            offs.append(100 * float(np.abs(np.array(ratios) - 1).max()))
            fronts.append(crossing(x[x < 1.5], p[x < 1.5], 0.1))
        rows = Rows(how, REGRESSION)
        yield rows.between("`contraction`: % off in p and Mach number at 8 places", offs, 0, 1)
        yield rows.near("`contraction`: x of the shock", fronts, [0.53], 0.02)
    for case, (radii, densities) in {
        "converging-shock": (
            [20, 60, 120, 140],
            [
                [2.196, 1.973, 2.719, 3.145],
                [3.518, 3.576, 2.942, 2.866],
                [3.064, 4.948, 3.205, 3.076],
            ],
        ),
        "colliding-cylindrical-shocks": (
            [60, 80, 120, 140],
            [
                [2.029, 1.412, 1.692, 2.532],
                [1.912, 1.353, 1.737, 2.589],
                [1.668, 2.405, 3.646, 2.706],
            ],
        ),
    }.items():
        offs = []
        for precision in PRECISIONS:
            frames = run(case, {"grid.cells": [1600]}, precision=precision).frames[1:]
            ours = np.array([np.interp(radii, frame["x"], frame["rho"]) for frame in frames])
            offs.append(100 * float(np.abs(ours / densities - 1).max()))
        label = f"`{case}`, 1600 cells: % off in rho at 12 points"
        yield Rows(DEFAULT, REGRESSION).between(label, offs, 0, 0.5)


@TOPIC.section("Order of accuracy")
def _orders() -> Results:
    """Smooth flows on three grids, each twice as fine as the last. The error is the L1 error of the
    density against exact cell averages. "Error ratio" divides it by that of the separate
    implementation.
    """
    source = exact.SourceFlow()
    inflow = {"type": "inflow", **source.ghosts()}
    source_case = {
        "model": {"type": "euler", "eos": {"type": "ideal", "gamma": 1.4}},
        "grid": {"x": [1, 2], "symmetry": "spherical"},
        "initial": source.formulas(),
        "boundaries": {"left": inflow, "right": inflow},
        "time": {"end": 1.5},
    }

    def in_shells(frame: Frame) -> Array:
        mass = averages(lambda r: r**2 * source.density(r), frame["x"])
        return mass / averages(np.square, frame["x"])

    flows: list[tuple[str | Settings, Callable[[Frame], Array], int, list[float]]] = [
        (
            "density-wave",
            lambda f: averages(exact.density_wave, f["x"]),
            100,
            [3.27e-4, 7.18e-5, 1.52e-5],
        ),
        (
            "simple-wave",
            lambda f: averages(exact.simple_wave, f["x"]),
            100,
            [9.38e-5, 2.17e-5, 5e-6],
        ),
        (source_case, in_shells, 50, [5.66e-5, 1.37e-5, 3.37e-6]),
        ("vortex", lambda f: exact.vortex(f["x"], f["y"], 1), 32, [1.26e-3, 2.66e-4, 4.9e-5]),
    ]
    curves: list[Curve] = []
    for case, truth, coarsest, known in flows:
        label = f"`{case}`" if isinstance(case, str) else "spherical source flow"
        label += f", {coarsest} to {4 * coarsest} cells"
        for how, settings in {"default": {}, "`grp` as printed": as_printed()}.items():
            errors, grids = [], [coarsest, 2 * coarsest, 4 * coarsest]
            for cells in grids:
                grid: Settings = {"grid.cells": [cells], "constants.h": 1 / cells}
                if case == "vortex":
                    grid = {"grid.cells": [cells, cells], "time.end": 1}
                frame = ending(case, {**grid, **settings})
                errors.append(_error(frame, truth(frame)))
            yield Rows(how, EXACT).between(f"{label}: order", orders(errors), 1.9, 3)
            if how == "default" and isinstance(case, str):
                curves.append(Curve(case, grids, errors, f"C{len(curves)}o-"))
        ratios = [ours / theirs for ours, theirs in zip(errors, known, strict=True)]
        yield Rows(how, EXACT_WITH_REGRESSION_LIMIT).between(
            f"{label}: error ratio", ratios, 0, 1.3
        )
    curves.append(Curve("second order", [32, 400], [2e-4, 2e-4 * (32 / 400) ** 2], "k--"))
    title, ticks = "Convergence of the default scheme", [32, 64, 100, 200, 400]
    yield Plot("order", title, "cells along x", "L1 error of density", curves, ticks)
