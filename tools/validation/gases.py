"""Real gases, the library of Riemann solvers, radiation and mixtures.

A limit on an L1 error is 1.3 times the error of a separate implementation of the paper's scheme.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .gas_tubes import Tube, hot, ideal, state
from .harness import Array, Check, Frame, Settings, crossing, ending, run
from .topic import Topic

AIR = ideal(1.4)
SOD = Tube(AIR, state(1, 0, 1), state(0.125, 0, 0.1), 0.144)
FIRST_ORDER = {"method": "godunov", "threshold": 0, "damping": False}


def _end(case: str, sets: Settings | None = None) -> Frame:
    return ending(case, {"output.images": None, **(sets or {})})


def _solvers() -> Iterator[Check]:
    tubes = [
        SOD,
        replace(SOD, left=state(1, 0.75, 1), time=0.2, origin=0.3),
        Tube(AIR, state(8 / 3, 0.887412, 4.5), state(1, 2.366432, 1), 0.1),
        Tube(AIR, state(1, -2, 0.4), state(1, 2, 0.4), 0.15),
    ]
    review, roe = "Gottlieb and Groth 1988", "Roe and Pike 1984"
    waves, sun = {"method": "wave-limited"}, {"method": "lagrange-remap"}
    rows: list[tuple[str, Settings, list[float]]] = [
        (review, {**FIRST_ORDER, "riemann": "gottlieb-groth"}, [118, 127, 179, 210]),
        ("Pike 1993", {**FIRST_ORDER, "riemann": "pike"}, [118, 127, 179, 210]),
        ("Pike 1993", {**FIRST_ORDER, "riemann": "hllc"}, [125, 133, 170, 197]),
        (roe, {**FIRST_ORDER, "riemann": "roe-pike"}, [119, 124, 159]),
        (roe, {**waves, "limiter": "minmod"}, [50, 72, 122]),
        (roe, {**waves, "limiter": "superbee"}, [22, 46, 120]),
        ("Glaister 1994", {**waves, "riemann": "glaister-mean", "limiter": "superbee"}, [22]),
        ("Sun", {**sun, "lagrange_order": 1, "remap_order": 1}, [156, 232, 448, 315]),
        ("Sun", {**sun, "remap_order": 1}, [102, 175, 316, 235]),
        ("Sun", {**sun, "lagrange_order": 1}, [114, 136, 340, 211]),
        ("Sun", sun, [47, 65, 143, 90]),
    ]
    names = ["Sod", "sonic", "expansion shock", "double rarefaction"]
    for paper, scheme, known in rows:
        shown = ", ".join(
            f"{k} {v}" for k, v in scheme.items() if k not in ("threshold", "damping")
        )
        errors = [tube.error(100, {**scheme, "cfl": 0.8}) for tube in tubes[: len(known)]]
        case = ", ".join(names[: len(known)]) + ": L1 of rho on 100 cells"
        yield Topic(paper, shown).below(case, errors, 1e-4 * np.array(known))

    def peak(cells: int, limiter: str, solver: str = "roe-pike") -> float:
        scheme = {**waves, "riemann": solver, "limiter": limiter, "cfl": 0.45}
        return float(_end("blast-waves", {"grid.cells": [cells], "scheme": scheme})["rho"].max())

    peaks = [peak(cells, limiter) for cells in (400, 1200) for limiter in ("minmod", "superbee")]
    case = "`blast-waves`: peak rho on 400 and 1200 cells"
    yield Topic(roe, "minmod, superbee").near(case, peaks, [5.06, 5.99, 6.10, 6.47], 0.05)
    found = [peak(400, "superbee", "glaister-mean")]
    yield Topic("Glaister 1994", "superbee").near("`blast-waves`: peak rho", found, [5.97], 0.05)

    for mach, behind in ((1.5, 2.606897), (8, 7.791304)):
        frame = _end("sun-corner", {"constants.mach": mach, "grid.cells": [128, 128]})
        front = crossing(frame["x"], frame["rho"][-1], (1.4 + behind) / 2)
        case = f"`sun-corner`, Mach {mach}: the shock on the far wall"
        yield Topic("Sun", "lagrange-remap with a body").near(case, [front], [1.9], 0.016)


def _reflections() -> Iterator[Check]:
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
        ("glaister, superbee", {}, 4e-4),
        ("default", {"scheme": None}, 2e-3),
    ]
    for law, eos, rho, rows in table:
        for name, scheme, limit in schemes:
            errors = []
            for p, rho_behind, p_behind, end in rows:
                sets = {"model.eos": eos, "initial.0.rho": rho, "initial.0.p": p, "time.end": end}
                frame = _end("reflection-copper", {**sets, **scheme})
                plateau = (frame["x"] > 0.1) & (frame["x"] < 0.25)
                means = np.array([frame[field][plateau].mean() for field in ("rho", "p")])
                errors.append(float(np.abs(means / [rho_behind, p_behind] - 1).max()))
            case = "three reflections: error of rho and p behind the shock"
            yield Topic("Glaister 1988", f"`{law}`, {name}").below(case, errors, [limit] * 3)


def _dense_gases() -> Iterator[Check]:
    paper = "Saurel, Larini and Loraud 1994"
    vdw = Tube("saurel-van-der-waals", hot(100, 0, 5000), hot(10, 0, 3000), 8e-5, 0.2, 0.4)
    virial = Tube("saurel-virial", hot(1800, 0, 5000), hot(100, 0, 3000), 2.4e-5, 0.2, 0.4)
    rows: list[tuple[str, Settings, list[float]]] = [
        ("glaister, first order", {**FIRST_ORDER, "riemann": "glaister"}, [0.0101, 0.0100]),
        ("glaister, minmod", {"riemann": "glaister", "limiter": "minmod"}, [0.0034, 0.0039]),
        ("hllc", {"riemann": "hllc"}, [0.0021, 0.0026]),
        ("default", {}, [0.0021, 0.0026]),
        ("saurel", {"riemann": "saurel"}, [0.0021, 0.0026]),
        ("saurel-mixed", {"riemann": "saurel-mixed"}, [0.0021, 0.0026]),
        ("colella-glaz", {"riemann": "colella-glaz"}, [0.0021, 0.0026]),
    ]
    for name, scheme, known in rows:
        errors = [t.error(200, {**scheme, "cfl": 0.5}) / t.left["rho"] for t in (vdw, virial)]
        yield Topic(paper, name).below(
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
    yield Topic(paper, "random-choice").below(case, errors, [1e-3] * 4, 1)
    frame = _end("covolume-tube")
    found = [float(np.interp(0.75, frame["x"], frame[field])) for field in ("rho", "u", "p")]
    case = "`covolume-tube`: rho, u, p behind the shock"
    yield Topic("Pike 1993", "`covolume`").near(
        case, found, [0.2421713, 0.8285807, 0.2773704], 1e-3
    )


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
    return float(np.abs(_end("tnt-wave", {"grid.cells": [cells]})["rho"] - exact).mean())


def _materials() -> Iterator[Check]:
    topic = Topic("Wang and Li", "default scheme on the matched fit")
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
        case = f"`{name}`: L1 of rho on 100, 200, 400 cells"
        yield topic.below(case, [tube.error(n) for n in (100, 200, 400)], known)
        if first_order:
            errors = [tube.error(n, {**FIRST_ORDER, "cfl": 0.5}) for n in (100, 200, 400)]
            yield replace(topic, implemented="godunov").below(case, errors, first_order)
    frame = contact.run(100)
    errors = [
        float(np.abs(frame[field] / level - 1).max()) for field, level in (("p", 0.2), ("u", 0.1))
    ]
    yield topic.below("`moving-contact`: largest error of p and u", errors, [1.2e-3, 5.3e-3])
    errors = [_simple_wave_error(n) for n in (100, 200, 400, 800)]
    yield topic.second_order(
        "`tnt-wave`: L1 of rho on 100 to 800 cells", errors, [8.52e-5, 1.80e-5, 3.67e-6, 7.45e-7]
    )

    # In the unit square, sound from the centre reaches the top edge and moves the shock there.
    frame = _end("pbx-quadrants", {"grid.cells": [150, 240], "grid.y": [0, 1.6]})
    fronts = [
        crossing(frame["x"][::-1], frame["rho"][row, ::-1], level)
        for row, level in ((-1, 0.835), (0, 0.325))
    ]
    yield topic.near(
        "`pbx-quadrants` up to y = 1.6: the shocks on the top and bottom edge",
        fronts,
        [0.33239, 0.50919],
        0.005,
    )
    frames = run(
        "tnt-bubble", {"grid.cells": [300, 100], "output.frames": None, "output.times": [8.71, 70]}
    ).frames
    front = crossing(frames[1]["x"], frames[1]["rho"][0], 2.38)
    yield topic.near("`tnt-bubble`: the shock at t = 8.71", [front], [25], 0.5)
    rho = frames[-1]["rho"]
    yield topic.below(
        "`tnt-bubble`: mean mirror error of rho at t = 70",
        [np.abs(rho - rho[::-1]).mean()],
        [1e-6],
        1,
    )


def _radiation() -> Iterator[Check]:
    topic = Topic("Kuang and Tang 2017", "default scheme with their solver")
    eos = {"type": "radiation", "gamma": 5 / 3, "a": 1}
    printed = {"slopes": "evolved", "characteristic": True, "cfl": 0.45}
    for name, tube, alpha, known in [
        ("`rad-rp1`", Tube(eos, hot(1, 50, 0.5), hot(2, -40, 1), 0.04, 0.6), 1, [9.31e-2, 5.91e-2]),
        (
            "`rad-rp2`",
            Tube(eos, hot(1, 150, 0.5), hot(2, -100, 1), 0.018, 0.6),
            1,
            [8.07e-2, 5.41e-2],
        ),
        ("`rad-rp3`", Tube(eos, hot(1, -1, 1), hot(1, 1, 1), 0.2), 1.5, [3.56e-3, 1.79e-3]),
        ("`rad-rp4`", Tube(eos, hot(1, 0, 6), hot(1, 0, 1.5), 0.01), 1.5, [5.58e-2, 3.22e-2]),
        (
            "a sonic fan",
            Tube(eos, hot(1, 1, 2), hot(0.125, 0, 0.8), 0.08, 0.4),
            1.5,
            [1.93e-3, 1.35e-3],
        ),
    ]:
        case = f"{name}: L1 of rho on 200, 400 cells"
        yield topic.below(case, [tube.error_at_centres(n) for n in (200, 400)], known)
        errors = [tube.error_at_centres(n, {**printed, "alpha": alpha}) for n in (200, 400)]
        yield replace(topic, implemented="their GRP and limiter").below(case, errors, known)

    def sine_error(cells: list[int]) -> float:
        frame = _end("rad-sine" if len(cells) == 1 else "rad-sine-2d", {"grid.cells": cells})
        phase = frame["x"] - 0.1 + (frame["y"][:, None] - 0.1 if len(cells) == 2 else 0)
        exact = 1 + 0.2 * np.sinc(1 / cells[0]) ** len(cells) * np.sin(2 * np.pi * phase)
        return float(np.abs(frame["rho"] - exact).mean())

    errors = [sine_error([n]) for n in (80, 160, 320)]
    yield topic.second_order(
        "`rad-sine`: L1 of rho on 80 to 320 cells", errors, [1.39e-4, 3.21e-5, 7.56e-6]
    )
    errors = [sine_error([n, n]) for n in (40, 80, 160)]
    yield topic.second_order(
        "`rad-sine-2d`: L1 of rho on 40² to 160² cells", errors, [1.08e-3, 2.67e-4, 6.35e-5]
    )

    topic = replace(topic, implemented="their solver, with their alpha and splitting")
    like_paper = {"alpha": 1.5, "cfl": 0.45, "damping": False, "splitting": "strang"}
    for name, dense, bow, mass, places in [
        ("rad-shock-cloud", 20, 9, 18.44, [0.461, 0.10]),
        ("rad-wind-cloud", 10, 3, 6.12, [0.638, 0.445]),
    ]:
        frame = _end(name, {"grid.cells": [128, 64], "scheme": like_paper})
        rho, case = frame["rho"], f"`{name}` on 128 x 64"
        cloud = np.where(rho > dense, rho, 0).sum(axis=0)
        found = [cloud @ frame["x"] / cloud.sum(), crossing(frame["x"][::-1], rho[32, ::-1], bow)]
        yield topic.near(f"{case}: mass", [2 * rho.mean()], [mass], round(0.01 * mass, 2))
        yield topic.near(f"{case}: centre of the cloud, bow shock", found, places, 0.03)


def kinney_graham(distance: float) -> float:
    """The peak overpressure of 1 kg of TNT in free air, over the ambient pressure."""
    fall = np.prod([1 + (distance / scale) ** 2 for scale in (0.048, 0.32, 1.35)])
    return float(808 * (1 + (distance / 4.5) ** 2) / np.sqrt(fall))


def _mixtures() -> Iterator[Check]:
    topic = Topic("Allaire, Clerc and Kokh 2002", "`mixture`")
    eos = {"type": "mixture", "gases": [AIR, ideal(5 / 3)]}
    tube = Tube(eos, {**SOD.left, "fraction": 0}, {**SOD.right, "fraction": 1}, 0.2)
    frame = tube.run(400)
    found = [
        float(np.interp(x, frame["x"], frame[field]))
        for field, x in (("p", 0.68), ("u", 0.68), ("rho", 0.6), ("rho", 0.78))
    ]
    yield topic.near(
        "two-gamma Sod: the star states", found, [0.3143833, 0.9014079, 0.4375649, 0.2375359], 5e-4
    )
    eos = {"type": "mixture", "gases": ["air", "water"]}
    tube = Tube(
        eos, {**state(1000, 100, 1e5), "fraction": 1}, {**state(1.2, 100, 1e5), "fraction": 0}, 2e-3
    )
    frame = tube.run(200)
    errors = [
        float(np.abs(frame[field] / level - 1).max()) for field, level in (("p", 1e5), ("u", 100))
    ]
    yield topic.below(
        "water and air moving together: largest error of p and u", errors, [1e-9, 1e-11], 1
    )

    result = run(
        "helium-bubble", {"grid.cells": [300, 100], "output.frames": 1, "output.images": None}
    )
    kept = [result.summary["totals"][when]["second_mass"] for when in ("initial", "final")]
    yield topic.below(
        "`helium-bubble`: change of the helium's mass", [abs(kept[1] / kept[0] - 1)], [1e-12], 1
    )

    result = run("tnt-charge", {"output.frames": 1})
    probes, totals = result.tables["probes"], result.summary["totals"]
    drift = abs(totals["final"]["energy"] / totals["initial"]["energy"] - 1)
    yield topic.below("`tnt-charge`: change of the total energy", [drift], [1e-12], 1)
    for distance in (1, 2, 3, 5):
        peak = probes["p"][probes["probe"] == f"{distance} m"].max() - 101325
        curve = 101325 * kinney_graham(distance)
        yield Topic("Kinney and Graham 1985", "`mixture` of air and JWL products").row(
            f"`tnt-charge`: peak overpressure at {distance} m",
            f"{curve / 1e3:.1f} kPa (a fit to experiments) within 25%",
            f"{peak / 1e3:.1f} kPa",
            abs(peak / curve - 1) < 0.25,
        )

    closed = dict.fromkeys(("left", "right", "bottom", "top"), "wall")
    sets = {
        "grid.cells": [160, 100],
        "boundaries": closed,
        "output.frames": 1,
        "output.images": None,
    }
    result = run("plate-throw", sets)
    plate, mass = result.tables["bodies"], 7850 * 0.16 * 0.015
    spin = mass * (0.16**2 + 0.015**2) / 12 * plate["omega"][-1] ** 2
    gained = (mass * (plate["vx"][-1] ** 2 + plate["vy"][-1] ** 2) + spin) / 2
    lost = (
        result.summary["totals"]["initial"]["energy"] - result.summary["totals"]["final"]["energy"]
    )
    yield topic.near(
        "`plate-throw` in a box: the plate's energy over what the gas lost",
        [gained / lost],
        [1],
        0.01,
    )


def checks() -> list[Check]:
    topics = (_solvers, _reflections, _dense_gases, _materials, _radiation, _mixtures)
    return [check for topic in topics for check in topic()]
