"""Cases of the `euler` model. What goes with what is as `docs/gases.md` says."""

import math

from . import gases
from .dice import Json, short
from .flow import Draw, Flow, Generator
from .gases import Gas

LINEARISED = ["roe-pike", "glaister", "glaister-mean"]
FLUX_ONLY = [*LINEARISED, "hllc"]
ESTIMATES = ["tets", "pike-log", "pike-algebraic", "toro-linear"]
ITERATIONS = ["godunov-newton", "godunov-fixed-point", "chorin", "smoller"]
INTEGRATING = ["exact-general", "saurel-mean", "saurel-mixed"]
CPU_ONLY = [*ESTIMATES, *ITERATIONS, *INTEGRATING]
STIFFENED_ONLY = [*ESTIMATES, "two-shock", "two-rarefaction", "roe-pike", "glaister-mean"]
NOT_MIXTURES = ["saurel", "saurel-mean", "saurel-mixed", "glaister"]
WITH_STATE = [
    *["exact", "gottlieb-groth", "pike", "two-shock", "two-rarefaction", "acoustic"],
    *["colella-glaz", "saurel", *CPU_ONLY],
]

# The solvers that each method takes.
METHODS = {
    "grp": WITH_STATE,
    "grp-acoustic": WITH_STATE,
    "godunov": WITH_STATE + FLUX_ONLY,
    "muscl-hancock": WITH_STATE + FLUX_ONLY,
    "wave-limited": LINEARISED,
    "lagrange-remap": ["acoustic", "sun"],
    "random-choice": WITH_STATE,
}

PACKED = "the density has reached the limit 1/b"
NOT_CONVEX = [
    "the pressure is at or below that of the matter without any heat",
    "the equation of state has no real sound speed",
    "the equation of state has no pressure that rises",
]
# How a flow can leave the range of each law. The others hold wherever there is heat.
STOPS = {
    "covolume": [PACKED],
    "van-der-waals": [PACKED, *NOT_CONVEX],
    **dict.fromkeys(["virial", "osborne", "jwl", "cochran-chan"], NOT_CONVEX),
}


def _scheme(draw: Draw, materials: list[Gas]) -> Json:
    """The default for two cases in five, and otherwise any pair of method and solver."""
    dice, mixed = draw.dice, len(materials) == 2
    if dice.chance(0.4):
        return {}
    barred = ["random-choice", *CPU_ONLY] if draw.on_gpu else []
    if mixed:
        barred += ["wave-limited", "lagrange-remap", *NOT_MIXTURES]
    if mixed or materials[0].law not in ("ideal", "stiffened"):
        barred += STIFFENED_ONLY
    method = dice.choice([name for name in METHODS if name not in barred])
    solver = dice.choice([name for name in METHODS[method] if name not in barred])
    scheme: Json = {"method": method, "riemann": solver}
    if method in ("grp", "grp-acoustic") and dice.chance(0.15):
        return scheme | {"slopes": "evolved"}
    limiter = {} if method == "random-choice" else draw.limiter()
    if method == "wave-limited" and limiter.get("limiter") == "superbee":
        scheme["cfl"] = 0.5
    return scheme | limiter


def _flow(draw: Draw) -> Flow:
    dice = draw.dice
    materials = [
        gas.narrowed(dice, draw.harshness) for gas in gases.materials(dice, draw.catalog.gases)
    ]
    first, mixed = materials[0], len(materials) == 2
    scheme = _scheme(draw, materials)
    sampled = scheme.get("method") == "random-choice"
    coordinates = "x" if sampled else dice.choice(["x", "xy", "xy"])
    has_tracer = dice.chance(0.25)
    perfect = all(gas.law == "ideal" for gas in materials)

    def state() -> Json:
        which = dice.randrange(len(materials))
        values = materials[which].draw(dice)
        sound = materials[which].sound(values["rho"], values["p"])
        most_mach = (100 if perfect else 5) ** draw.harshness
        values |= dice.velocity(sound, most_mach, "uv"[: len(coordinates)])
        if mixed:
            values["fraction"] = dice.between(0, 1) if perfect and dice.chance(0.2) else which
        return values | ({"tracer": dice.choice([0, 1, dice.between(0, 1)])} if has_tracer else {})

    def speed(values: Json) -> float:
        sound = materials[round(values.get("fraction", 0))].sound(values["rho"], values["p"])
        return float(math.hypot(values["u"], values.get("v", 0)) + sound)

    eos = {"type": "mixture", "gases": [gas.eos for gas in materials]} if mixed else first.eos
    flow = Flow(
        {"type": "euler", "eos": eos},
        scheme,
        coordinates,
        state,
        speed,
        sides=["wall", "symmetry", "outflow", "inflow", "pressure", "ambient", "reservoir"],
        stops=[stop for gas in materials for stop in STOPS.get(gas.law, [])],
        gas_constant=None if mixed else first.gas_constant,
        conserved=[] if sampled else ["mass", "energy", "second_mass", "tracer"],
        slow=scheme.get("riemann") in INTEGRATING,
    )
    if sampled:
        return flow
    flow.density = "rho"
    if dice.chance(0.3):
        flow.symmetry = dice.choice(["cylindrical", "spherical"]) if coordinates == "x" else "axial"
    elif coordinates == "x" and dice.chance(0.4):
        flow.duct = dice.between(0.1, 0.8), dice.between(1, 8)
        flow.model["area"] = "1 + {} * sin({} * x)".format(*flow.duct)
    if dice.chance(0.25):
        # Up to three scale heights of the coldest gas fit in the domain.
        coldest = min(gas.sound(gas.rho[1], gas.p[0]) for gas in materials)
        gravity = [short(dice.choice([-1, 1]) * dice.decades(-2, 0.5) * coldest**2), 0]
        if flow.symmetry == "planar" and coordinates == "xy":
            dice.shuffle(gravity)
        flow.model["gravity"] = gravity[: len(coordinates)]
    return flow


GENERATOR = Generator(_flow, list(METHODS), [*WITH_STATE, *FLUX_ONLY, "sun"])
