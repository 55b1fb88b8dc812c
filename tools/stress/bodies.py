"""The bodies of a case."""

import math

from .dice import Dice, Json, short
from .flow import Flow

MOTIONS = ["fixed", "prescribed", "deforming", "free"]
WALLS = ["second-order", "first-order"]
LARGEST_RADIUS = 0.2


def _shape(dice: Dice, centre: list[float]) -> Json:
    """An interval, or a star-shaped polygon."""
    radius = dice.between(0.12, LARGEST_RADIUS)
    if len(centre) == 1:
        return {"type": "interval", "min": -radius, "max": radius, "translate": centre}
    count = dice.randint(4, 9)
    corners = [(math.tau * k / count, dice.uniform(0.7, 1)) for k in range(count)]
    points = [[round(r * math.cos(a), 3), round(r * math.sin(a), 3)] for a, r in corners]
    place = {"scale": radius, "rotate": dice.between(0, 6), "translate": centre}
    return {"type": "polygon", "points": points} | place


def _driven(dice: Dice, flow: Flow, kind: str, speed: float) -> Json:
    """A body that stays within 0.2 of the middle. Some start late."""
    dimensions, axial = len(flow.coordinates), flow.symmetry == "axial"
    middle = [0.5, dice.choice([0, 0.5])] if axial else [0.5] * dimensions
    pace = dice.between(0.02, 1) * speed
    start = short(dice.choice([0, 0, dice.uniform(0, 0.5)]) / speed)
    motion: Json = {"type": kind}
    if kind != "fixed":
        shakes = [(dice.uniform(-1, 1) * pace, dice.uniform(6, 20) * pace) for _ in middle]
        sizes = [f"{size:.4g}" for size, _ in shakes]
        if kind == "deforming":
            sizes = [f"{sizes[k]} * ({'xy'[k]} - {at})" for k, at in enumerate(middle)]
        motion["velocity"] = [
            f"(t >= {start}) * {size} * cos({rate:.4g} * (t - {start}))"
            for size, (_, rate) in zip(sizes, shakes, strict=True)
        ]
    if kind == "prescribed" and dimensions == 2 and not axial:
        motion["omega"] = dice.between(-5 * pace, 5 * pace)
    return {"shape": _shape(dice, middle), "motion": motion}


def _thin_walls(dice: Dice) -> list[Json]:
    """Sheets and fixed plates of under two cells, which may cross each other and the sides."""
    walls: list[Json] = []
    for _ in range(dice.randint(1, 3)):
        if dice.chance(0.3):
            corner = [dice.between(0.2, 0.8), dice.decades(-4, -1.5)]
            shape: Json = {"type": "rectangle", "min": [-0.2, 0], "max": corner}
        else:
            bends = [[dice.between(-0.8, 0.8) for _ in "xy"] for _ in range(dice.randint(0, 2))]
            shape = {"type": "sheet", "points": [[-0.2, 0], [0.2, 0], *bends]}
        angle = dice.choice([0, math.pi / 4, dice.between(0, 6), dice.between(0, 6)])
        middle = [dice.between(0.4, 0.6) for _ in "xy"]
        shape |= {"rotate": angle, "translate": middle}
        walls.append({"shape": shape, "motion": {"type": "fixed"}})
    return walls


def allows_periodic_sides(body: Json) -> bool:
    """Whether a body cannot cover a periodic side, as a free one or a long plate may."""
    return bool(body["motion"]["type"] != "free" and body["shape"]["type"] != "rectangle")


def bodies(dice: Dice, flow: Flow, densest: float, speed: float) -> list[Json]:
    """Thin walls, one driven body, or free ones that may be 1e-4 as dense as the fluid."""
    if len(flow.coordinates) == 2 and dice.chance(0.25):
        return _thin_walls(dice)
    kind = dice.choice([*MOTIONS, "free", "free"])
    if kind != "free":
        return [_driven(dice, flow, kind, speed)]
    heights = (0, 0.6) if flow.symmetry == "axial" else (0.27, 0.73)
    places = [[x, y] for x in (0.27, 0.73) for y in heights]
    places = places if len(flow.coordinates) == 2 else [[0.27], [0.73]]
    return [
        {
            "shape": _shape(dice, centre),
            "motion": {
                "type": "free",
                "density": short(densest * dice.decades(-4, 2)),
                "restitution": dice.choice([0, 0.5, 1]),
            },
        }
        for centre in dice.sample(places, dice.randint(1, 2))
    ]


def scheme(dice: Dice, flow: Flow) -> Json:
    """What bodies add to the scheme of a gas: mostly the default walls, and often long steps."""
    if flow.model["type"] != "euler":
        return {}
    walls = {"walls": dice.choice(WALLS)} if dice.chance(0.4) else {}
    takes_long_steps = flow.scheme.get("method", "grp") in ("grp", "muscl-hancock", "godunov")
    return walls | ({"cfl": 0.8} if takes_long_steps and dice.chance(0.4) else {})
