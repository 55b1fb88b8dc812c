"""Measurements on the last frames of 1-D runs."""

from collections.abc import Sequence

import numpy as np

from . import model_solutions as exact
from .harness import Frame, Settings, ending


def endings(case: str, cells: Sequence[int], sets: Settings | None = None) -> list[Frame]:
    """The last frame of a 1-D case on each grid."""
    return [ending(case, {"grid.cells": [n], **(sets or {})}) for n in cells]


def l1_errors(frames: list[Frame], field: str, truth: exact.Profile | Frame) -> list[float]:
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


def values_at(frame: Frame, field: str, *places: float) -> list[float]:
    """The field, interpolated at each place."""
    return [float(np.interp(place, frame["x"], frame[field])) for place in places]


def steepest(frame: Frame, field: str, *guesses: float, reach: float = 0.2) -> list[float]:
    """The face with the largest jump near each guess."""
    faces, jumps = 0.5 * (frame["x"][1:] + frame["x"][:-1]), np.abs(np.diff(frame[field]))
    return [float(faces[np.nanargmax(jumps * (np.abs(faces - x) < reach))]) for x in guesses]
