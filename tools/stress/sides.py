"""The sides of a case."""

from collections.abc import Callable
from dataclasses import dataclass, field

from .dice import Json, short
from .flow import Draw, Flow

PAIRS = {"x": ("left", "right"), "y": ("bottom", "top"), "z": ("front", "back")}
CLOSED = ["wall", "symmetry", "periodic"]


@dataclass
class Sides:
    """Draws sides for a flow that lasts about `duration`, and keeps the `states` they bring."""

    draw: Draw
    flow: Flow
    layers: list[Json]
    duration: float
    states: list[Json] = field(default_factory=list)

    def _state(self) -> Json:
        self.states.append(self.flow.state())
        return self.states[-1]

    def _timed(self, before: Json, after: Json) -> Json:
        """`before`, which half of the time turns into `after` during the run."""
        dice, clock = self.draw.dice, "t" if "x" in self.flow.coordinates else "x"
        if dice.chance(0.5):
            return before
        when = short(dice.uniform(0, 0.5) * self.duration)
        timed = {name: f"if({clock} < {when}, {before[name]}, {after[name]})" for name in before}
        if "u" in before and clock == "t" and dice.chance(0.5):
            timed["u"] = f"{before['u']} * min(t / {when}, 1)"
        return timed

    def inflow(self) -> Json:
        """The initial state, or a given one."""
        return {} if self.draw.dice.chance(0.3) else self._timed(self._state(), self._state())

    def pressure(self) -> Json:
        """The pressure of any state."""
        before, after = ({"p": self.flow.pressure(self._state())} for _ in range(2))
        if self.flow.model["type"] == "euler":
            self.states += [layer | p for layer in self.layers for p in (before, after)]
        return self._timed(before, after)

    def ambient(self) -> Json:
        """As an inflow, perhaps with a centre that the waves come from."""
        dice = self.draw.dice
        side = {} if dice.chance(0.5) else self._state()
        centre = [dice.between(0.2, 0.8) for _ in self.flow.coordinates]
        if self.flow.symmetry != "planar":
            centre[-1] = 0
        return side | ({"center": centre} if dice.chance(0.5) else {})

    def reservoir(self) -> Json:
        """Gas at rest, by its density or its temperature."""
        side = {name: value for name, value in self._state().items() if name not in ("u", "v")}
        if self.flow.gas_constant and self.draw.dice.chance(0.5):
            side["T"] = short(side["p"] / (side.pop("rho") * self.flow.gas_constant))
        return side

    def _side(self, kinds: list[str]) -> Json | str:
        kind = self.draw.dice.choice([kind for kind in kinds if kind in self.draw.catalog.sides])
        keys = KINDS[kind](self)
        return {"type": kind} | keys if keys else kind

    def all(self, may_wrap: bool) -> Json:
        """Half are closed boxes. A few open sides are made of two parts."""
        dice, flow = self.draw.dice, self.flow
        walls = [kind for kind in flow.sides if kind in CLOSED]
        closed, sides = dice.chance(0.5), dict[str, object]()
        gravity = flow.model.get("gravity", [0, 0])
        for axis, name in enumerate(flow.coordinates):
            radial = flow.symmetry != "planar" and name == flow.coordinates[-1]
            uniform = not (radial or gravity[axis] or flow.duct[0])
            if may_wrap and uniform and (dice.chance(0.25) or (closed and not walls)):
                sides |= dict.fromkeys(PAIRS[name], "periodic")
                continue
            for side in PAIRS[name]:
                sides[side] = self._side(walls if closed else flow.sides)
                if not closed and len(flow.coordinates) == 2 and dice.chance(0.1):
                    part = self._side(flow.sides)
                    where = {"where": f"{flow.coordinates[1 - axis]} < {dice.between(0.2, 0.8)}"}
                    keys = part if isinstance(part, dict) else {"type": part}
                    sides[side] = [sides[side], keys | where]
            if radial:
                sides[PAIRS[name][0]] = "wall"
        return sides


# The keys of each type of side, beside its `type`.
KINDS: dict[str, Callable[[Sides], Json]] = {
    **{kind: lambda _: {} for kind in [*CLOSED, "outflow"]},
    "inflow": Sides.inflow,
    "pressure": Sides.pressure,
    "ambient": Sides.ambient,
    "reservoir": Sides.reservoir,
}
