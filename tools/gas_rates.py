"""Prints each gas's rate on one thread of the `cpu` backend, in f64.

Usage, from tools/: python gas_rates.py. The flow is a round blast in rippled gas, so that no cell
is at rest, and the time is user CPU time less that of a run of one step.
"""

import resource

from validation.harness import run

CELLS, STEPS = 256, 100

# The law, and the density and pressure around the blast.
GASES: dict[str, tuple[object, float, float]] = {
    "ideal": ("air", 1.2, 1e5),
    "stiffened": ("water", 1000, 1e9),
    "covolume": ({"type": "covolume", "gamma": 1.4, "b": 0.2}, 1, 1),
    "van-der-waals": ("saurel-van-der-waals-dense", 100, 1e8),
    "virial": ("saurel-virial", 700, 2e9),
    "osborne": ("copper", 12, 20),
    "jwl": ("tnt", 1.2, 2),
    "cochran-chan": ("nitromethane", 1.1, 0.5),
    "radiation": ({"type": "radiation", "gamma": 5 / 3, "a": 1}, 1, 2),
    "mixture of air and helium": ({"type": "mixture", "gases": ["air", "helium"]}, 1.2, 1e5),
    "mixture of air and tnt-si": ({"type": "mixture", "gases": ["air", "tnt-si"]}, 1000, 3e9),
}


def seconds(name: str, steps: int) -> float:
    eos, rho, p = GASES[name]
    blast = {"where": "(x - 0.5)^2 + (y - 0.5)^2 < 0.04", "p": 3 * p}
    if name.startswith("mixture"):
        blast["fraction"] = 1
    case = {
        "model": {"type": "euler", "eos": eos},
        "grid": {"x": [0, 1], "y": [0, 1], "cells": [CELLS, CELLS]},
        "initial": [{"rho": f"{rho} * (1 + 0.02 * sin(20 * x) * sin(17 * y))", "p": p}, blast],
        "time": {"end": 1e9, "max_steps": steps},
    }
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    run(case, {"output.frames": 1, "output.formats": []})
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


if __name__ == "__main__":
    for gas in GASES:
        rate = CELLS**2 * STEPS / (seconds(gas, STEPS + 1) - seconds(gas, 1))
        print(f"{gas:<28}{rate / 1e6:6.1f} million cell updates a second", flush=True)
