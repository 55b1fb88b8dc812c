"""Shock tubes against the exact solution that `machstem riemann` samples."""

import json
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from .harness import Array, Frame, Settings, command, run

State = Mapping[str, float]

FINE = 12_800


def ideal(gamma: float) -> dict[str, object]:
    return {"type": "ideal", "gamma": gamma}


def state(rho: float, u: float, p: float) -> State:
    return {"rho": rho, "u": u, "p": p}


def hot(rho: float, u: float, temperature: float) -> State:
    return {"rho": rho, "u": u, "T": temperature}


@dataclass(frozen=True)
class Tube:
    """Two states that meet at `origin` in a tube from 0 to `length`."""

    eos: object
    left: State
    right: State
    time: float
    origin: float = 0.5
    length: float = 1.0

    def run(self, cells: int, scheme: Settings | None = None) -> Frame:
        case = {
            "model": {"type": "euler", "eos": self.eos},
            "grid": {"x": [0, self.length], "cells": [cells]},
            "initial": [dict(self.right), {"where": f"x < {self.origin}", **self.left}],
            "scheme": dict(scheme or {}),
            "time": {"end": self.time},
            "output": {"frames": 1},
        }
        return run(case).last

    def sampled(self, points: int) -> Frame:
        """The exact solution at the centres of this many cells."""
        eos = self.eos if isinstance(self.eos, str) else json.dumps(self.eos)
        left, right = (",".join(f"{k}={v}" for k, v in s.items()) for s in (self.left, self.right))
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / "exact.csv"
            command(
                *("riemann", "--eos", eos, "--left", left, "--right", right, "--out", str(path)),
                *("--time", str(self.time), "--origin", str(self.origin)),
                *("--range", f"0,{self.length}", "--points", str(points)),
            )
            table = np.genfromtxt(path, delimiter=",", names=True)
        return {name: table[name] for name in table.dtype.names or ()}

    @cached_property
    def _fine_density(self) -> Array:
        return self.sampled(FINE)["rho"]

    def error(self, cells: int, scheme: Settings | None = None) -> float:
        """The mean error of the density against exact cell averages."""
        averages = self._fine_density.reshape(cells, -1).mean(axis=1)
        return float(np.abs(self.run(cells, scheme)["rho"] - averages).mean())

    def error_at_centres(self, cells: int, scheme: Settings | None = None) -> float:
        return float(np.abs(self.run(cells, scheme)["rho"] - self.sampled(cells)["rho"]).mean())


AIR = ideal(1.4)
SOD = Tube(AIR, state(1, 0, 1), state(0.125, 0, 0.1), 0.144)
FIRST_ORDER = {"method": "godunov", "threshold": 0, "damping": False}
