"""Runs a case and decides whether it failed."""

import math
from dataclasses import dataclass

import numpy as np

from validation.harness import Frame, Result, RunError, run

from .bodies import LARGEST_RADIUS
from .cases import Trial

# The relative change of a total that rounding may make in a run.
ROUND_OFF = {"f64": 1e-11, "f32": 2e-5}
# A gas escapes into a vacuum at 2c / (gamma - 1), which is 20c at the lowest gamma here.
RUNAWAY = 100
VELOCITIES = ["u", "v", "w", "u1", "u2"]


class Failure(Exception):
    """What went wrong: its `kind`, and the figures."""

    def __init__(self, kind: str, detail: str) -> None:
        super().__init__(f"{kind}: {detail}")
        self.kind = kind


@dataclass(frozen=True)
class Verdict:
    """A case that passed.

    `stop` is its documented reason to stop, if any. `repaired` is the larger share of a closed
    box's mass or energy that repairs changed, and None for other cases.
    """

    stop: str | None = None
    repaired: float | None = None


def _check_finite(result: Result) -> None:
    wet = result.last["wet"] > 0 if "wet" in result.last else None
    for name, values in result.last.items():
        shown = values[wet] if wet is not None and values.shape == wet.shape else values
        if not np.isfinite(shown).all():
            raise Failure("not finite", f"{name} in the last frame")
    for name, total in result.summary["totals"]["final"].items():
        if total is None:
            raise Failure("not finite", f"the total of {name}")


def _check_speeds(trial: Trial, result: Result) -> None:
    if table := result.tables.get("bodies"):
        speeds = np.hypot(table["vx"], table["vy"]) + LARGEST_RADIUS * np.abs(table["omega"])
        if not (ratio := speeds.max() / trial.speed) < RUNAWAY:
            raise Failure("a body ran away", f"at {ratio:.3g} times the data's fastest signal")
    for name in result.last.keys() & VELOCITIES:
        if (ratio := np.nan_to_num(np.abs(result.last[name])).max() / trial.speed) > RUNAWAY:
            raise Failure("the flow ran away", f"at {ratio:.3g} times the data's fastest signal")


def _potential(trial: Trial, frame: Frame) -> float:
    """The mean potential energy per mass."""
    flow = trial.flow
    centres = np.meshgrid(*(frame[name] for name in flow.coordinates))
    power = {"planar": 0, "cylindrical": 1, "axial": 1, "spherical": 2}[flow.symmetry]
    area = centres[-1] ** power * (1 + flow.duct[0] * np.sin(flow.duct[1] * centres[0]))
    mass = np.nan_to_num(frame["rho"]) * frame.get("wet", 1) * area
    height = sum(-g * x for g, x in zip(flow.model["gravity"], centres, strict=True))
    return float((mass * height).sum() / mass.sum())


def _check_totals(trial: Trial, result: Result) -> float:
    """Holds a closed box to its totals, and returns the largest share that repairs changed."""
    summary, shares = result.summary, [0.0]
    first, last, repairs = *map(summary["totals"].get, ("initial", "final")), summary["repairs"]
    for name in (name for name in trial.flow.conserved if name in first):
        weighed = name in ("mass", "energy")
        if not weighed and repairs["floors"] + repairs["pockets"]:
            continue
        repaired = repairs.get(name, 0)
        # Each repair is weighed in f32, whatever the precision of the run.
        excess, slack = last[name] - first[name] - repaired, 1e-6 * abs(repaired)
        size = max(abs(first[name]), abs(last[name]), abs(repaired))
        if trial.flow.model["type"] == "scalar":
            size = float(np.abs(result.frames[0]["u"]).max())
        elif name in ("second_mass", "tracer"):
            size = first["mass"]
        elif name == "energy":
            excess += summary.get("work_on_bodies", 0)
            if gravity := trial.flow.model.get("gravity"):
                excess += last["mass"] * _potential(trial, result.last)
                excess -= first["mass"] * _potential(trial, result.frames[0])
                # Frames place mass only to within a cell, and a repair does not say where it was.
                cell = 1 / min(trial.case["grid"]["cells"])
                unplaced = cell * first["mass"] + abs(repairs.get("mass", 0))
                slack += math.hypot(*gravity) * unplaced
        if abs(excess) > ROUND_OFF[trial.precision] * size + slack:
            counts = f"{repairs['floors']} floors and {repairs['pockets']} pockets"
            share = excess / size
            raise Failure(f"a closed box changed its {name}", f"by {share:.2e}, with {counts}")
        if first[name]:
            shares.append(abs(repaired / first[name]))
    return max(shares)


def judge(trial: Trial, backend: str) -> Verdict:
    """Runs a case; raises `Failure` if it fails."""
    try:
        result = run(trial.case, backend=backend, precision=trial.precision)
    except RunError as error:
        message = " ".join(error.stderr.rpartition("error: ")[2].split())[:400]
        stop = next((stop for stop in trial.flow.stops if message.startswith(stop)), None)
        if error.code == 1 and stop:
            return Verdict(stop=stop)
        kind = {1: "stopped", 2: "refused"}.get(error.code, "crashed")
        raise Failure(kind, message) from None
    _check_finite(result)
    _check_speeds(trial, result)
    return Verdict(repaired=_check_totals(trial, result) if trial.closed else None)
