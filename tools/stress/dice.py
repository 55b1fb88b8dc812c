"""Random numbers with few digits, so that a failing case can be read."""

import math
import random
from typing import Any

Json = dict[str, Any]


def short(value: float) -> float:
    """Rounded to four figures."""
    return float(f"{value:.4g}")


class Dice(random.Random):
    """The source of every choice in one case."""

    def chance(self, probability: float) -> bool:
        """True with this probability."""
        return self.random() < probability

    def between(self, low: float, high: float) -> float:
        """Uniform."""
        return short(self.uniform(low, high))

    def decades(self, low: float, high: float) -> float:
        """Uniform in the logarithm, from 10^low to 10^high."""
        return short(10 ** self.uniform(low, high))

    def velocity(self, sound: float, most_mach: float, names: str) -> Json:
        """Zero, or up to `most_mach`, along an axis or oblique. `names` are the components."""
        speed = sound * self.choice([0, self.uniform(0, 3), self.uniform(0, most_mach)])
        speed = min(speed, sound * most_mach)
        angle = self.choice([self.uniform(0, math.tau), self.randrange(4) * math.tau / 4])
        parts = (short(speed * round(part(angle), 9)) for part in (math.cos, math.sin))
        return dict(zip(names, parts, strict=False))

    def region(self, coordinates: str) -> str:
        """A strip, a box, a disc or a half plane of the unit square."""
        a, b, size = self.between(0, 1), self.between(0, 1), self.between(0.05, 0.4)
        x, y = coordinates[0], coordinates[-1]
        shapes = [
            f"abs({x} - {a}) < {size}",
            f"abs({x} - {a}) < {size} and abs({y} - {b}) < {self.between(0.05, 0.4)}",
            f"hypot({x} - {a}, {y} - {b}) < {size}",
            f"{y} - {b} < {self.between(-2, 2)} * ({x} - {a})",
        ]
        return self.choice(shapes) if len(coordinates) == 2 else shapes[0]

    def profile(self, coordinates: str, size: float, steps: bool) -> str:
        """A formula within `size` of 0: a wave, or perhaps a step."""
        if steps and self.chance(0.5):
            return f"if({self.region(coordinates)}, {self.between(-size, size)}, 0)"
        phase = " + ".join(f"{self.between(1, 8)} * {name}" for name in coordinates)
        return f"{self.between(0, size)} * sin({phase} + {self.between(0, 6)})"
