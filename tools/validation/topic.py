"""A topic is one page, made of sections. A section is a function that yields rows and plots."""

import importlib
import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from .plots import Plot
from .rows import Check

# The modules, in the order of the first page.
TOPICS = [
    "euler",
    "euler_planes",
    "open_sides",
    "walls",
    "wall_order",
    "bodies",
    "grains",
    "solvers",
    "gases",
    "radiation",
    "mixtures",
    "scalar",
    "blood",
    "two_layer",
    "steady",
    "nozzle",
    "ripa_steps",
    "ripa_rest",
    "pictures",
]

Results = Iterator[Check | Plot]
Measure = Callable[[], Results]


@dataclass(frozen=True)
class Section:
    """`name` is the key of the stored rows, so the title and text can change without a run."""

    name: str
    title: str
    text: str
    measure: Measure


@dataclass(frozen=True)
class Topic:
    """The title and first paragraph of a page, and its sections."""

    title: str
    text: str = ""
    sections: list[Section] = field(default_factory=list)

    def section(self, title: str) -> Callable[[Measure], Measure]:
        """Adds a function as a section. Its docstring is printed above its table."""

        def add(measure: Measure) -> Measure:
            name, text = measure.__name__.lstrip("_"), inspect.getdoc(measure) or ""
            self.sections.append(Section(name, title, text, measure))
            return measure

        return add


def load(module: str) -> Topic:
    """The topic of one of `TOPICS`."""
    topic: Topic = importlib.import_module(f"{__package__}.{module}").TOPIC
    return topic
