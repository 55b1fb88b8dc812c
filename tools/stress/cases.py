"""Puts a whole case together from its seed."""

from dataclasses import dataclass

from . import bodies, gases, sides
from .catalog import Catalog, require
from .dice import Dice, Json, short
from .flow import Draw, Flow
from .models import GENERATORS

STEPS = 80


@dataclass(frozen=True)
class Trial:
    """A case, with what is needed to judge its run. `speed` is the fastest signal in its data."""

    seed: int
    case: Json
    flow: Flow
    speed: float

    @property
    def precision(self) -> str:
        """Odd seeds run in f32."""
        return "f32" if self.seed % 2 else "f64"

    @property
    def closed(self) -> bool:
        """Whether nothing can cross any side."""
        return all(side in sides.CLOSED for side in self.case["boundaries"].values())


def check_coverage(catalog: Catalog) -> None:
    """Stops unless all that the binary offers can be generated."""
    require("model", catalog.models, GENERATORS)
    require("gas", catalog.gases, gases.NAMES)
    require("side", catalog.sides, sides.KINDS)
    require("motion", catalog.motions, bodies.MOTIONS)
    require("kind of wall", catalog.walls, bodies.WALLS)
    # The schema does not say which model a list belongs to, so each is held to the nearest.
    for kind, offered, known in [
        ("method", catalog.methods, [set(each.methods) for each in GENERATORS.values()]),
        ("solver", catalog.solvers, [set(each.solvers) for each in GENERATORS.values()]),
    ]:
        for names in offered:
            distances = [len(ours ^ set(names)) for ours in known]
            require(kind, names, known[distances.index(min(distances))])


def _grid(dice: Dice, flow: Flow) -> Json:
    fewest, most = (24, 100) if len(flow.coordinates) == 1 else (14, 24)
    cells = [fewest if flow.slow else dice.randint(fewest, most) for _ in flow.coordinates]
    grid: Json = {name: [0, 1] for name in flow.coordinates}
    # Averaging over curved jumps takes longer than the run.
    sampling = "center" if len(cells) == 2 and dice.chance(0.75) else "average"
    return grid | {"cells": cells, "symmetry": flow.symmetry, "sampling": sampling}


def trial(seed: int, catalog: Catalog, models: list[str], on_gpu: bool) -> Trial:
    """The case with this seed. `euler` has as many as the other `models` together."""
    dice = Dice(seed)
    weights = [max(len(models) - 1, 1) if model == "euler" else 1 for model in models]
    draw = Draw(dice, catalog, on_gpu, harshness=dice.choice([0.15, 0.5, 1]))
    flow = GENERATORS[dice.choices(models, weights)[0]].make(draw)
    states = [flow.state() for _ in range(dice.randint(2, 5))]
    patches = [{"where": dice.region(flow.coordinates)} | state for state in states[1:]]
    speed, marched = max(map(flow.speed, states)), "x" not in flow.coordinates
    duration = 4 if marched else short(2 / speed)
    solids = []
    if flow.density and dice.chance(0.4):
        solids = bodies.bodies(dice, flow, max(state[flow.density] for state in states), speed)
    around = sides.Sides(draw, flow, states, duration)
    boundaries = around.all(may_wrap=all(map(bodies.allows_periodic_sides, solids)))
    steps = STEPS // (4 * len(flow.coordinates)) if flow.slow else STEPS
    case = {
        "title": f"Seed {seed}",
        "model": flow.model,
        "scheme": flow.scheme,
        "grid": _grid(dice, flow),
        "initial": [states[0], *patches],
        "boundaries": boundaries,
        **({"bodies": solids} if solids else {}),
        "march" if marched else "time": {"end": duration, "max_steps": steps},
        "output": {"frames": 1, "formats": ["npz"]},
    }
    if solids:
        case["scheme"] = flow.scheme | bodies.scheme(dice, flow)
    return Trial(seed, case, flow, max(map(flow.speed, states + around.states)))
