"""What the generator of a model is given, and what it hands on."""

from collections.abc import Callable
from dataclasses import dataclass, field

from .catalog import Catalog
from .dice import Dice, Json


@dataclass(frozen=True)
class Draw:
    """The setting of one case. `harshness`, up to 1, scales the ranges of its states."""

    dice: Dice
    catalog: Catalog
    on_gpu: bool
    harshness: float

    def level(self, decades: float) -> float:
        """A positive number within so many decades of 1, at full harshness."""
        return self.dice.decades(-decades * self.harshness, decades * self.harshness)

    def limiter(self) -> Json:
        """Mostly the default."""
        return {"limiter": self.dice.choice(self.catalog.limiters)} if self.dice.chance(0.3) else {}


@dataclass
class Flow:
    """A model with its scheme, and the means to draw states for layers and sides."""

    model: Json
    scheme: Json
    coordinates: str
    state: Callable[[], Json]
    # The fastest signal in a state.
    speed: Callable[[Json], float]
    sides: list[str]
    # The beginnings of the messages with which the manual lets this case stop.
    stops: list[str] = field(default_factory=list)
    pressure: Callable[[Json], float] = lambda state: float(state["p"])
    gas_constant: float | None = None
    # The variable that a body's density is measured against, if there may be bodies.
    density: str | None = None
    symmetry: str = "planar"
    # The amplitude and wave number of a duct's area, 1 + a sin(k x).
    duct: tuple[float, float] = (0, 0)
    # The totals that a closed box keeps.
    conserved: list[str] = field(default_factory=lambda: ["mass"])
    # Whether a face costs so much that the grid must be smaller still.
    slow: bool = False


@dataclass(frozen=True)
class Generator:
    """Makes flows of one model, whose methods and solvers are these."""

    make: Callable[[Draw], Flow]
    methods: list[str]
    solvers: list[str]
