"""Small line plots, as SVG files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from .rows import Numbers


@dataclass(frozen=True)
class Curve:
    """`style` is a Matplotlib format, such as `k-` or `C0o`."""

    label: str
    x: Numbers
    y: Numbers
    style: str


@dataclass(frozen=True)
class Plot:
    """With `log_ticks`, both axes are logarithmic and x is marked at those values."""

    name: str
    title: str
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    log_ticks: Sequence[float] = ()

    def draw(self, folder: Path) -> None:
        """Writes NAME.svg. The same data give the same bytes."""
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": self.name, "font.size": 8}):
            figure = Figure(figsize=(4, 2.8), layout="constrained")
            axes = figure.subplots()
            for curve in self.curves:
                axes.plot(curve.x, curve.y, curve.style, label=curve.label, lw=1, ms=3)
            if self.log_ticks:
                axes.set(xscale="log", yscale="log")
                axes.set_xticks(self.log_ticks, [f"{tick:g}" for tick in self.log_ticks])
                axes.xaxis.set_minor_locator(NullLocator())
            axes.set(title=self.title, xlabel=self.x_label, ylabel=self.y_label)
            axes.legend(frameon=False)
            figure.savefig(folder / f"{self.name}.svg", metadata={"Date": None, "Creator": None})
