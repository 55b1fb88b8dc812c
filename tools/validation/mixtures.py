"""Two gases in one flow, and a charge in air."""

import numpy as np

from .gas_tubes import AIR, SOD, Tube, ideal, state
from .harness import run
from .plots import Curve, Plot
from .rows import EXACT, REQUIREMENT, Basis, Kind, Rows
from .topic import Results, Topic

TOPIC = Topic("Mixtures and blast")


def kinney_graham(distance: float) -> float:
    """The peak overpressure of 1 kg of TNT in free air, over the ambient pressure."""
    fall = np.prod([1 + (distance / scale) ** 2 for scale in (0.048, 0.32, 1.35)])
    return float(808 * (1 + (distance / 4.5) ** 2) / np.sqrt(fall))


@TOPIC.section("Interfaces")
def _interfaces() -> Results:
    """The model is that of Allaire, Clerc and Kokh (2002). Errors and changes are relative."""
    rows = Rows("default", EXACT)
    eos = {"type": "mixture", "gases": [AIR, ideal(5 / 3)]}
    tube = Tube(eos, {**SOD.left, "fraction": 0}, {**SOD.right, "fraction": 1}, 0.2)
    frame = tube.run(400)
    found = [
        float(np.interp(x, frame["x"], frame[field]))
        for field, x in (("p", 0.68), ("u", 0.68), ("rho", 0.6), ("rho", 0.78))
    ]
    yield rows.near(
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
    yield rows.at_most(
        "water and air moving together: largest error of p and u", errors, [1e-9, 1e-11]
    )

    result = run(
        "helium-bubble", {"grid.cells": [300, 100], "output.frames": 1, "output.images": None}
    )
    kept = [result.summary["totals"][when]["second_mass"] for when in ("initial", "final")]
    yield rows.at_most(
        "`helium-bubble`: change of the helium's mass", [abs(kept[1] / kept[0] - 1)], [1e-12]
    )


@TOPIC.section("Charges")
def _charges() -> Results:
    """`tnt-charge` is 1 kg in free air, burnt at constant volume, with no afterburning. Kinney and
    Graham's curve is a fit to experiments. We quote its formula from memory, and have not checked
    it against their book.
    """
    rows = Rows("default", EXACT)
    result = run("tnt-charge", {"output.frames": 1})
    probes, totals = result.tables["probes"], result.summary["totals"]
    drift = abs(totals["final"]["energy"] / totals["initial"]["energy"] - 1)
    yield rows.at_most("`tnt-charge`: change of the total energy", [drift], [1e-12])
    fit = Rows("default", Basis(Kind.EXPERIMENT, "fit of Kinney and Graham 1985, from memory"))
    distances, ambient = [1, 2, 3, 5], 101.325
    peaks = [probes["p"][probes["probe"] == f"{r} m"].max() / 1e3 - ambient for r in distances]
    for distance, peak in zip(distances, peaks, strict=True):
        case = f"`tnt-charge`: peak overpressure at {distance} m, in kPa"
        yield fit.close(case, peak, round(ambient * kinney_graham(distance), 1), 25)
    radii = np.geomspace(0.8, 6, 40)
    curves = [
        Curve("Kinney and Graham's fit", radii, [ambient * kinney_graham(r) for r in radii], "k-"),
        Curve("tnt-charge", distances, peaks, "C0o"),
    ]
    title = "1 kg of TNT in free air"
    yield Plot("tnt", title, "distance (m)", "peak overpressure (kPa)", curves, distances)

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
    yield rows.near(
        "`plate-throw` in a box: the plate's energy over what the gas lost",
        [gained / lost],
        [1],
        0.01,
    )


@TOPIC.section("A charge on the axis")
def _axis() -> Results:
    """1,000 kg of TNT bursts 10 m from a wall, on an axial grid. A jet of products along the axis
    would load the wall there far more than 1 m away. The last row is 8 kg in a closed room.
    """
    rows = Rows("default", REQUIREMENT)
    products = {"rho": 1630, "p": 8.3837e9, "fraction": 1}
    case = {
        "model": {"type": "euler", "eos": {"type": "mixture", "gases": ["air", "tnt-si"]}},
        "grid": {"x": [0, 10], "y": [0, 10], "symmetry": "axial"},
        "initial": [{"rho": 1.225, "p": 101325}, {"where": "hypot(x, y) < 0.6641", **products}],
        "boundaries": {"left": "symmetry", "right": "wall"},
        "time": {"end": 0.006},
        "output": {"frames": 1, "images": []},
    }
    probes = [{"name": "axis", "at": [10, 0]}, {"name": "beside", "at": [10, 1]}]
    for cells in (90, 180, 250, 360):
        sets = {"grid.cells": [cells, cells], "output.probes": probes}
        gauges = run(case, sets, precision="f32").summary["probes"]
        axis, beside = (gauges[name]["peak_overpressure"] / 1e6 for name in ("axis", "beside"))
        yield rows.close(f"{cells} cells: the peak on the axis in MPa", axis, round(beside, 2), 15)
    room = {
        "grid": {"x": [0, 4], "y": [0, 2], "cells": [80, 40], "symmetry": "axial"},
        "initial[1].where": "hypot(x - 2, y) < 0.1054",
        "boundaries.top": "wall",
    }
    totals = run(case, room, precision="f32").summary["totals"]
    drift = abs(totals["final"]["energy"] / totals["initial"]["energy"] - 1)
    yield rows.at_most("the room: change of the total energy in f32", [drift], [1e-3])
