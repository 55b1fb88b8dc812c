"""What the checks of the nozzle and Ripa models share: exact profiles and drifts."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .harness import Array, Frame, Result

GODUNOV = {"method": "godunov"}
BALANCED = {"method": "van-leer"}
PAPER = {"method": "van-leer", "slopes": "paper"}


@dataclass(frozen=True)
class Stream:
    """A uniform state with the pressure `stiffness * r ** gamma`."""

    r: float
    u: float
    stiffness: float


def waves(states: Sequence[Stream], gamma: float, rays: Array) -> Array:
    """Rows of r, u and stiffness on the rays x/t, for one wave between each state and the next.

    The states come from tables, so this is independent of the solver under test.
    """

    def sound(stream: Stream) -> float:
        return float(np.sqrt(gamma * stream.stiffness * stream.r ** (gamma - 1)))

    found = np.outer([states[0].r, states[0].u, states[0].stiffness], np.ones_like(rays))
    for a, b in pairwise(states):
        if a.stiffness != b.stiffness:
            edge = a.u
        elif b.u < a.u:
            edge = (b.r * b.u - a.r * a.u) / (b.r - a.r)
        else:
            ahead, facing = (a, 1) if a.r > b.r else (b, -1)
            edge = b.u - facing * sound(b)
            fan = (rays >= a.u - facing * sound(a)) & (rays < edge)
            c = ((gamma - 1) * facing * (ahead.u - rays[fan]) + 2 * sound(ahead)) / (gamma + 1)
            found[0, fan] = (c * c / (gamma * a.stiffness)) ** (1 / (gamma - 1))
            found[1, fan] = rays[fan] + facing * c
        found[:, rays >= edge] = [[b.r], [b.u], [b.stiffness]]
    return found


def over_jump(sides: Sequence[Sequence[Stream]], gamma: float, rays: Array) -> Array:
    """As `waves`, with one list of states for each side of a jump at x = 0, or one for both."""
    return np.where(rays < 0, waves(sides[0], gamma, rays), waves(sides[-1], gamma, rays))


def drift(result: Result) -> float:
    """The largest change of any conserved variable in any cell."""

    def conserved(frame: Frame) -> Array:
        r = frame["h"] if "h" in frame else frame["rho"]
        return np.array([r, *(r * frame[name] for name in ("u", "v", "theta") if name in frame)])

    return float(np.abs(conserved(result.last) - conserved(result.frames[0])).max())
