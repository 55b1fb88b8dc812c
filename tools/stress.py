"""Runs seeded random cases with default settings, and reports each one that fails.

A case has patches with ratios of density and pressure up to 1e6 and speeds up to Mach 100, any
boundaries, and half the time moving bodies. It fails if the run does not finish, or if a closed
box loses mass although no floor or sealed pocket is reported. Odd seeds run in f32.
"""

import argparse
import json
import math
import random
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from validation.harness import RunError, run

Json = dict[str, Any]

SIDES = [("left", "right"), ("bottom", "top")]
STEPS = 120
# The relative change of mass that rounding may make in that many steps.
ROUND_OFF = {"f64": 1e-12, "f32": 1e-5}


class Dice(random.Random):
    """Random numbers with few digits, so that a failing case can be read."""

    def between(self, low: float, high: float) -> float:
        """Uniform."""
        return float(f"{self.uniform(low, high):.4g}")

    def decades(self, low: float, high: float) -> float:
        """Uniform in the logarithm, from 10^low to 10^high."""
        return float(f"{10 ** self.uniform(low, high):.4g}")


def state(dice: Dice, gamma: float, dimensions: int) -> Json:
    """Gas at rest, or moving at up to Mach 100."""
    rho, p = dice.decades(-3, 3), dice.decades(-3, 3)
    speed = dice.choice([0, dice.uniform(0, 3), dice.uniform(0, 100)]) * math.sqrt(gamma * p / rho)
    angle = dice.choice([dice.uniform(0, math.tau), dice.randrange(4) * math.tau / 4])
    u, v = (float(f"{speed * round(part(angle), 9):.4g}") for part in (math.cos, math.sin))
    return {"rho": rho, "u": u, "p": p} | ({"v": v} if dimensions == 2 else {})


def region(dice: Dice, dimensions: int) -> str:
    """A strip, a box, a disc or a half plane."""
    x, y, size = dice.between(0, 1), dice.between(0, 1), dice.between(0.03, 0.4)
    shapes = [
        f"abs(x - {x}) < {size}",
        f"abs(x - {x}) < {size} and abs(y - {y}) < {dice.between(0.03, 0.4)}",
        f"hypot(x - {x}, y - {y}) < {size}",
        f"y - {y} < {dice.between(-2, 2)} * (x - {x})",
    ]
    return dice.choice(shapes) if dimensions == 2 else shapes[0]


def boundaries(dice: Dice, gamma: float, grid: Json, has_free_bodies: bool) -> Json:
    """Half are closed boxes. Free bodies cannot pass a periodic side."""
    dimensions, closed = len(grid["cells"]), dice.random() < 0.5
    sides: Json = {}
    for axis, pair in enumerate(SIDES[:dimensions]):
        radial = grid["symmetry"] != "planar" and axis == dimensions - 1
        periodic = dice.random() < 0.3 and not radial and not has_free_bodies
        for side in pair:
            given = {"type": "inflow"} | state(dice, gamma, dimensions)
            outlet = {"type": "pressure", "p": dice.decades(-3, 3)}
            kinds = ["wall"] if closed else ["wall", "outflow", "inflow", given, outlet]
            sides[side] = "periodic" if periodic else dice.choice(kinds)
        if radial:
            sides[pair[0]] = "wall"
    return sides


def shape(dice: Dice, centre: list[float], radius: float) -> Json:
    """An interval, or a star-shaped polygon."""
    if len(centre) == 1:
        return {"type": "interval", "min": -radius, "max": radius, "translate": centre}
    count = dice.randint(4, 9)
    corners = [(math.tau * k / count, dice.uniform(0.7, 1)) for k in range(count)]
    points = [[round(r * math.cos(a), 3), round(r * math.sin(a), 3)] for a, r in corners]
    place = {"scale": radius, "rotate": dice.between(0, 6), "translate": centre}
    return {"type": "polygon", "points": points} | place


def bodies(dice: Dice, grid: Json, layers: list[Json], speed: float) -> list[Json]:
    """One body that is shaken about the middle, or some free ones that start apart."""
    dimensions, axial = len(grid["cells"]), grid["symmetry"] == "axial"
    if dice.random() < 0.5:
        pace = dice.between(0.02, 1) * speed
        shakes = [(dice.uniform(-1, 1) * pace, dice.uniform(5, 20) * pace) for _ in "xy"]
        velocity = [f"{size:.4g} * cos({rate:.4g} * t)" for size, rate in shakes[:dimensions]]
        motion: Json = {"type": "prescribed", "velocity": velocity}
        if dimensions == 2 and not axial:
            motion["omega"] = dice.between(-5 * pace, 5 * pace)
        middle = [0.5, dice.choice([0, 0.5])] if axial else [0.5] * dimensions
        outline = shape(dice, middle, dice.between(0.12, 0.22))
        return [{"shape": outline, "motion": motion}]
    places = [[x, y] for x in (0.27, 0.73) for y in ((0, 0.6) if axial else (0.27, 0.73))]
    centres = dice.sample(places if dimensions == 2 else [[0.27], [0.73]], dice.randint(1, 2))
    densest = max(layer["rho"] for layer in layers)
    return [
        {
            "shape": shape(dice, centre, dice.between(0.12, 0.2)),
            "motion": {
                "type": "free",
                "density": float(f"{densest * dice.decades(-2, 2):.4g}"),
                "restitution": dice.choice([0, 0.5, 1]),
            },
        }
        for centre in centres
    ]


def random_case(seed: int) -> Json:
    """The case with this seed."""
    dice = Dice(seed)
    dimensions, gamma = dice.choice([1, 2, 2, 2]), dice.choice([1.1, 1.2, 1.4, 1.4, 1.667, 3])
    has_bodies = dice.random() < 0.5
    curved = ["axial"] if dimensions == 2 else ["cylindrical", "spherical"]
    grid: Json = {name: [0, 1] for name in "xy"[:dimensions]}
    grid["cells"] = [
        dice.randint(20, 36) if dimensions == 2 else dice.randint(30, 200) for _ in grid
    ]
    grid["symmetry"] = "planar" if dice.random() < 0.65 else dice.choice(curved)
    layers = [state(dice, gamma, dimensions)]
    for _ in range(dice.randint(1, 5)):
        layers.append({"where": region(dice, dimensions)} | state(dice, gamma, dimensions))
    speed = max(
        math.hypot(gas["u"], gas.get("v", 0)) + math.sqrt(gamma * gas["p"] / gas["rho"])
        for gas in layers
    )
    solids = bodies(dice, grid, layers, speed) if has_bodies else []
    has_free_bodies = any(body["motion"]["type"] == "free" for body in solids)
    return {
        "title": f"Seed {seed}",
        "model": {"type": "euler", "eos": {"type": "ideal", "gamma": gamma}},
        "grid": grid,
        "initial": layers,
        "boundaries": boundaries(dice, gamma, grid, has_free_bodies),
        "bodies": solids,
        "time": {"end": float(f"{4 / speed:.4g}"), "max_steps": STEPS},
        "output": {"frames": 1, "formats": []},
    }


def trouble(case: Json, backend: str, precision: str, tally: Counter[str]) -> str | None:
    """Runs a case, and says what went wrong if anything did."""
    try:
        summary = run(case, {"output.formats": []}, backend=backend, precision=precision).summary
    except RunError as error:
        return error.stderr[error.stderr.rfind("error:") :].strip()
    repairs = summary["repairs"]
    tally.update(f"needed {kind}" for kind, count in repairs.items() if count > 0)
    first, last = (summary["totals"][when]["mass"] for when in ("initial", "final"))
    if not (isinstance(last, float) and last >= 0):
        return f"the final mass is {last}"
    closed = all(side in ("wall", "periodic") for side in case["boundaries"].values())
    if closed and repairs["floors"] == repairs["pockets"] == 0:
        tally["were closed and held to their mass"] += 1
        if abs(last / first - 1) > ROUND_OFF[precision]:
            return f"a closed box changed its mass by {last / first - 1:.2e}"
    return None


def main() -> int:
    """Returns 1 if any case failed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--backend", choices=["cpu", "gpu"], default="cpu")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=1000, help="how many seeds")
    parser.add_argument("--keep", type=Path, default=Path("out/stress"), help="for failing cases")
    parser.add_argument("--print", action="store_true", help="print the cases, one a line, instead")
    arguments = parser.parse_args()
    tally: Counter[str] = Counter(failed=0)
    for seed in range(arguments.first, arguments.first + arguments.count):
        case, precision = random_case(seed), "f32" if seed % 2 else "f64"
        if arguments.print:
            print(json.dumps(case, separators=(",", ":")))
        elif problem := trouble(case, arguments.backend, precision, tally):
            tally["failed"] += 1
            arguments.keep.mkdir(parents=True, exist_ok=True)
            path = arguments.keep / f"seed-{seed}.json"
            path.write_text(json.dumps(case, indent=1), encoding="utf-8")
            print(f"{path} in {precision}: {problem}", flush=True)
    if not arguments.print:
        counts = ", ".join(f"{count} {what}" for what, count in tally.items())
        print(f"Of {arguments.count} cases on {arguments.backend}: {counts}.")
    return int(tally["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
