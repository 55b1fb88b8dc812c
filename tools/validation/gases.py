"""Real gases and condensed materials."""

from dataclasses import replace

import numpy as np

from .gas_tubes import AIR, FIRST_ORDER, Tube, hot, ideal, state
from .harness import Array, Settings, crossing, ending, run
from .rows import (
    EXACT,
    EXACT_WITH_REGRESSION_LIMIT,
    Rows,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Real gases and materials",
    """
    The papers supply most problems and the gas laws; no expected value is from them. Exact
    solutions of tubes are sampled by `machstem riemann`, whose solvers the unit tests hold to
    separately computed values.
    """,
)


@TOPIC.section("Reflection from a wall")
def _reflections() -> Results:
    """The three shock strengths of Glaister (1988), in each of three gases. A row shows the larger
    relative error of rho and p behind the shock, against the jump conditions. The default scheme is
    held to the separate implementation's error at first order.
    """
    stiffened = {"type": "stiffened", "gamma": 5 / 3, "p_inf": 0.6}
    # The pressure of the stream; the density and pressure behind the shock; the end time.
    table: list[tuple[str, object, float, list[tuple[float, float, float, float]]]] = [
        (
            "ideal",
            ideal(5 / 3),
            1,
            [(1e-6, 4, 4 / 3, 0.9), (0.1687243, 2.928571, 1.687243, 0.57857), (3, 1.5, 6, 0.15)],
        ),
        (
            "stiffened",
            stiffened,
            1,
            [
                (0, 2.151388, 1.868517, 0.34542),
                (0.2238707, 1.985380, 2.238707, 0.29561),
                (3.302776, 1.434259, 6.605551, 0.13028),
            ],
        ),
        (
            "osborne",
            "copper",
            8.9,
            [
                (0, 18.13377, 17.47829, 0.31125),
                (2.012976, 17.49411, 20.12976, 0.28969),
                (27.99585, 13.04802, 55.99169, 0.13982),
            ],
        ),
    ]
    schemes: list[tuple[str, Settings, float]] = [
        ("`glaister`, `superbee`", {}, 4e-4),
        ("default", {"scheme": None}, 2e-3),
    ]
    for law, eos, rho, rows in table:
        for name, scheme, limit in schemes:
            errors = []
            for p, rho_behind, p_behind, end in rows:
                sets = {"model.eos": eos, "initial.0.rho": rho, "initial.0.p": p, "time.end": end}
                frame = ending("reflection-copper", {**sets, **scheme})
                plateau = (frame["x"] > 0.1) & (frame["x"] < 0.25)
                means = np.array([frame[field][plateau].mean() for field in ("rho", "p")])
                errors.append(float(np.abs(means / [rho_behind, p_behind] - 1).max()))
            yield Rows(name, EXACT_WITH_REGRESSION_LIMIT).below(f"`{law}`", errors, [limit])


@TOPIC.section("Dense gases")
def _dense_gases() -> Results:
    """The tubes of Saurel, Larini and Loraud (1994), on 200 cells. The last five second-order
    schemes are all held to the error of a separate MUSCL-Hancock code with HLLC.
    """
    vdw = Tube("saurel-van-der-waals", hot(100, 0, 5000), hot(10, 0, 3000), 8e-5, 0.2, 0.4)
    virial = Tube("saurel-virial", hot(1800, 0, 5000), hot(100, 0, 3000), 2.4e-5, 0.2, 0.4)
    rows: list[tuple[str, Settings, list[float]]] = [
        ("`glaister`, first order", {**FIRST_ORDER, "riemann": "glaister"}, [0.0101, 0.0100]),
        ("`glaister`, `minmod`", {"riemann": "glaister", "limiter": "minmod"}, [0.0034, 0.0039]),
        ("`hllc`", {"riemann": "hllc"}, [0.0021, 0.0026]),
        ("default", {}, [0.0021, 0.0026]),
        ("`saurel`", {"riemann": "saurel"}, [0.0021, 0.0026]),
        ("`saurel-mixed`", {"riemann": "saurel-mixed"}, [0.0021, 0.0026]),
        ("`colella-glaz`", {"riemann": "colella-glaz"}, [0.0021, 0.0026]),
    ]
    for name, scheme, known in rows:
        errors = [t.error(200, {**scheme, "cfl": 0.5}) / t.left["rho"] for t in (vdw, virial)]
        yield Rows(name, EXACT_WITH_REGRESSION_LIMIT).below(
            "`vdw-tube`, `virial-tube`: L1 of rho over its left value", errors, known
        )
    tubes = [
        (replace(vdw, eos={**AIR, "gamma": 1 + 231.11 / 577.8, "R": 231.11}), 2.865806e7),
        (vdw, 2.870391e7),
        (replace(vdw, eos="saurel-van-der-waals-dense"), 2.984262e7),
        (virial, 1.205371e9),
    ]
    errors = []
    for tube, star in tubes:
        frame = tube.run(70, {"method": "random-choice"})
        shocked = np.flatnonzero(frame["u"] > 1)[-1]
        errors.append(abs(frame["p"][shocked] / star - 1))
    case = "the four tubes on 70 cells: error of p in the first cell behind the shock"
    yield Rows("`random-choice`", EXACT).at_most(case, errors, [1e-3])
    frame = ending("covolume-tube")
    found = [float(np.interp(0.75, frame["x"], frame[field])) for field in ("rho", "u", "p")]
    case = "`covolume-tube`: rho, u, p behind the shock"
    yield Rows("default", EXACT).near(case, found, [0.2421713, 0.8285807, 0.2773704], 1e-3)


def _simple_wave_error(cells: int) -> float:
    """Each density of `tnt-wave` moves at its own u + c."""

    def sound_speed(rho: Array) -> Array:
        def terms(volume: Array | float) -> tuple[Array, Array]:
            return np.asarray(8.545 * np.exp(-4.6 * volume)), np.asarray(
                0.205 * np.exp(-1.35 * volume)
            )

        (a, b), heat = terms(1.84 / rho), 0.5 - np.sum(terms(1.84 / 1.7))
        return np.asarray(
            np.sqrt(((4.6 * a + 1.35 * b) * 1.84 / rho + 1.25 * heat * (rho / 1.7) ** 1.25) / rho)
        )

    start = np.linspace(0, 1, 200_001)[:-1]
    rho = 1.7 * (1 + 0.05 * np.sin(2 * np.pi * start))
    nodes, weights = np.polynomial.legendre.leggauss(6)
    between = 1.7 + np.outer(rho - 1.7, (nodes + 1) / 2)
    arrival = (
        start + (rho - 1.7) / 2 * ((sound_speed(between) / between) @ weights) + sound_speed(rho)
    )
    x = (np.arange(cells)[:, None] + (nodes + 1) / 2) / cells
    exact = np.interp(x, arrival, rho, period=1) @ weights / 2
    return float(np.abs(ending("tnt-wave", {"grid.cells": [cells]})["rho"] - exact).mean())


@TOPIC.section("Explosives and water")
def _materials() -> Results:
    """The problems follow Wang and Li. Tubes run on 100, 200 and 400 cells. The default scheme is
    held to the errors of a separate GRP code with other slopes. In `moving-contact` p and u should
    not change, but a conservative scheme cannot keep them flat in this material.
    """
    rows = Rows("default", EXACT_WITH_REGRESSION_LIMIT)
    shyue = Tube("tnt", state(1.7, 0, 10), state(1, 0, 0.5), 12, 50, 100)
    lee = Tube("lx-17", state(0.9525, 0, 1), state(3.81, 0, 2), 20, 50, 100)
    contact = Tube("nitromethane", state(1.134, 0.1, 0.2), state(0.5, 0.1, 0.2), 40, 50, 100)
    water = Tube("water", state(1000, 0, 1e9), state(1000, 0, 1e5), 1e-4)
    for name, tube, known, first_order in [
        ("shyue-tube", shyue, [3.72e-2, 2.05e-2, 1.18e-2], [1.20e-1, 8.64e-2, 5.70e-2]),
        ("lee-tube", lee, [1.70e-2, 1.27e-2, 7.18e-3], [3.25e-2, 2.75e-2, 1.90e-2]),
        ("moving-contact", contact, [4.58e-3, 2.79e-3, 1.70e-3], [9.78e-3, 6.99e-3, 4.97e-3]),
        ("water-tube", water, [1.70, 0.915, 0.623], []),
    ]:
        case = f"`{name}`: L1 of rho"
        yield rows.below(case, [tube.error(n) for n in (100, 200, 400)], known)
        if first_order:
            errors = [tube.error(n, {**FIRST_ORDER, "cfl": 0.5}) for n in (100, 200, 400)]
            yield replace(rows, scheme="`godunov`").below(case, errors, first_order)
    frame = contact.run(100)
    errors = [
        float(np.abs(frame[field] / level - 1).max()) for field, level in (("p", 0.2), ("u", 0.1))
    ]
    yield rows.below("`moving-contact`: largest error of p and u", errors, [1.2e-3, 5.3e-3])
    errors = [_simple_wave_error(n) for n in (100, 200, 400, 800)]
    yield rows.second_order(
        "`tnt-wave`: L1 of rho on 100 to 800 cells", errors, [8.52e-5, 1.80e-5, 3.67e-6, 7.45e-7]
    )


@TOPIC.section("Explosives in 2-D")
def _materials_in_planes() -> Results:
    """Shocks that nothing has disturbed yet must stand where the jump conditions put them, and a
    symmetric flow must stay so.
    """
    rows = Rows("default", EXACT)
    # In the unit square, sound from the centre reaches the top edge and moves the shock there.
    frame = ending("pbx-quadrants", {"grid.cells": [150, 240], "grid.y": [0, 1.6]})
    fronts = [
        crossing(frame["x"][::-1], frame["rho"][row, ::-1], level)
        for row, level in ((-1, 0.835), (0, 0.325))
    ]
    yield rows.near(
        "`pbx-quadrants` up to y = 1.6: the shocks on the top and bottom edge",
        fronts,
        [0.33239, 0.50919],
        0.005,
    )
    frames = run(
        "tnt-bubble", {"grid.cells": [300, 100], "output.frames": None, "output.times": [8.71, 70]}
    ).frames
    front = crossing(frames[1]["x"], frames[1]["rho"][0], 2.38)
    yield rows.near("`tnt-bubble`: the shock at t = 8.71", [front], [25], 0.5)
    rho = frames[-1]["rho"]
    yield rows.at_most(
        "`tnt-bubble`: mean mirror error of rho at t = 70",
        [np.abs(rho - rho[::-1]).mean()],
        [1e-6],
    )
