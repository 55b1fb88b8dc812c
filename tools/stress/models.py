"""The generator of each model."""

import math

from . import euler
from .dice import Json, short
from .flow import Draw, Flow, Generator

GRP_METHODS = ["grp", "grp-acoustic", "godunov"]
NOZZLE_METHODS = ["van-leer", "godunov"]
RIPA_METHODS = [*NOZZLE_METHODS, "relaxation", "semi-implicit"]
RIPA_SOLVERS = ["exact", "rusanov", "central-upwind"]
STEADY_METHODS = [*GRP_METHODS, "waf"]
STEADY_SOLVERS = ["exact", "linearized", "adaptive"]
WALLED = ["wall", "symmetry", "outflow", "inflow"]

# Fluxes of the scalar law, each with a bound of its speed for |u| up to 2.
FLUXES = {
    "u": 1,
    "u^2 / 2": 2,
    "-u^3 / 3": 4,
    "u^2 / (u^2 + (1 - u)^2 / 2)": 2.1,
    "sin(3 * u)": 3,
    "abs(u)": 1,
}


def _grp_scheme(draw: Draw) -> Json:
    scheme = {"method": draw.dice.choice(GRP_METHODS)} | draw.limiter()
    if "limiter" not in scheme and draw.dice.chance(0.5):
        scheme["slopes"] = draw.dice.choice(["fresh", "evolved"])
    return scheme


def _van_leer_keys(draw: Draw, method: str) -> Json:
    if method != "van-leer":
        return {}
    return draw.limiter() | ({"slopes": "paper"} if draw.dice.chance(0.3) else {})


def _norm(state: Json) -> float:
    return math.hypot(state["u"], state.get("v", 0))


def _scalar(draw: Draw) -> Flow:
    dice = draw.dice
    coordinates = dice.choice(["x", "xy"])
    fluxes = [dice.choice(list(FLUXES)) for _ in coordinates]
    return Flow(
        {"type": "scalar", "flux": fluxes},
        _grp_scheme(draw),
        coordinates,
        state=lambda: {"u": dice.between(-2, 2)},
        speed=lambda _: max(FLUXES[flux] for flux in fluxes),
        sides=["outflow", "inflow"],
    )


def _blood(draw: Draw) -> Flow:
    dice = draw.dice
    coordinates, stiffness = dice.choice(["x", "xy"]), dice.decades(-1, 3)
    model: Json = {"type": "blood", "density": 1.05, "rest_area": 1, "stiffness": stiffness}
    if coordinates == "x" and dice.chance(0.5):
        model["stiffness"] = f"{stiffness} * (1 + {dice.profile('x', 0.5, steps=False)})"
    if coordinates == "x" and dice.chance(0.2):
        model["forcing"] = f"{short(0.01 * stiffness)} * sin(6 * x + t)"

    def sound(area: float) -> float:
        return math.sqrt(stiffness * math.sqrt(area) / 2.1)

    def state() -> Json:
        area = draw.level(1.5)
        return {"A": area} | dice.velocity(
            sound(area), 5 * draw.harshness, "uv"[: len(coordinates)]
        )

    return Flow(
        model,
        _grp_scheme(draw),
        coordinates,
        state,
        speed=lambda values: _norm(values) + sound(values["A"]),
        sides=WALLED,
        stops=["the vessel collapses"],
    )


def _two_layer(draw: Draw) -> Flow:
    dice, g = draw.dice, draw.dice.choice([1, 9.81])

    def state() -> Json:
        h = draw.level(1.5)
        u, w = (dice.velocity(math.sqrt(g * h), k * draw.harshness, "u")["u"] for k in (4, 1))
        return {"h": h, "u1": short(u - w), "u2": short(u + w)}

    def speed(values: Json) -> float:
        u, w = (values["u2"] + values["u1"]) / 2, (values["u2"] - values["u1"]) / 2
        return float(abs(u) + math.sqrt(g * values["h"] + 3 * w * w))

    model = {"type": "two-layer", "g": g}
    stops = ["the depth falls to zero"]
    return Flow(model, _grp_scheme(draw), "x", state, speed, WALLED, stops, density="h")


def _nozzle(draw: Draw) -> Flow:
    dice = draw.dice
    kappa, gamma = dice.decades(-1, 1), dice.choice([1.1, 1.4, 1.6, 2, 3])
    area = f"1 + {dice.profile('x', 0.8, steps=True)}" if dice.chance(0.8) else 1
    method, has_vacuum = dice.choice(NOZZLE_METHODS), dice.chance(0.2)

    def sound(rho: float) -> float:
        return math.sqrt(gamma * kappa * rho ** (gamma - 1))

    def state() -> Json:
        rho = 0 if has_vacuum and dice.chance(0.3) else draw.level(2)
        return {"rho": rho} | dice.velocity(sound(rho), 20**draw.harshness, "u")

    return Flow(
        {"type": "nozzle", "kappa": kappa, "gamma": gamma, "area": area},
        {"method": method} | _van_leer_keys(draw, method),
        "x",
        state,
        speed=lambda values: _norm(values) + sound(values["rho"] or 1),
        sides=[*WALLED, "pressure"],
        pressure=lambda values: short(kappa * (values["rho"] or 1) ** gamma),
    )


def _ripa(draw: Draw) -> Flow:
    dice, g = draw.dice, draw.dice.choice([1, 9.81])
    method = dice.choice(RIPA_METHODS)
    scheme = {"method": method} | _van_leer_keys(draw, method)
    if method in NOZZLE_METHODS:
        scheme["riemann"] = dice.choice(["exact", *RIPA_SOLVERS])
    if method == "relaxation":
        scheme["speeds"] = dice.choice(["two", "two", "one"])
        scheme["transported"] = dice.choice(["theta", "theta", "log-theta"])
    needs_water = method == "semi-implicit" or scheme.get("speeds") == "one"
    coordinates = "x" if method == "semi-implicit" else dice.choice(["x", "xy"])
    bottom = dice.profile(coordinates, draw.harshness, steps=True) if dice.chance(0.7) else 0
    has_land, heated = not needs_water and dice.chance(0.4), dice.chance(0.6)

    def state() -> Json:
        h = 0 if has_land and dice.chance(0.3) else draw.level(1.5)
        theta = draw.level(1) if heated else 1
        sound, names = math.sqrt(g * theta * h), "uv"[: len(coordinates)]
        return {"h": h, "theta": theta} | dice.velocity(sound, 10 * draw.harshness, names)

    return Flow(
        {"type": "ripa", "g": g, "bottom": bottom},
        scheme,
        coordinates,
        state,
        # Water also gains speed by falling, through about a unit of height at the most.
        speed=lambda values: _norm(values) + math.sqrt(g * values["theta"] * (values["h"] + 1)),
        sides=[*WALLED, "pressure"],
        stops=["this scheme needs water everywhere"] if needs_water else [],
        pressure=lambda values: short(g * values["theta"] * (values["h"] or 1) ** 2 / 2),
        conserved=["mass"] if scheme.get("transported") == "log-theta" else ["mass", "h_theta"],
    )


def _steady(draw: Draw) -> Flow:
    dice, gamma = draw.dice, draw.dice.choice([1.2, 1.4, 1.4, 1.667])
    coordinates, pace = dice.choice(["y", "yz"]), dice.decades(0, 2)
    scheme = {"method": dice.choice(STEADY_METHODS), "riemann": dice.choice(STEADY_SOLVERS)}

    def state() -> Json:
        # Streams of very different speeds would choke in a cell that holds both.
        u, p = short(pace * dice.uniform(1, 1.8)), draw.level(0.7)
        rho = short(gamma * p * (dice.uniform(2, 10) / u) ** 2)
        across = dice.velocity(0.1 * u, 2 * draw.harshness, "vw"[: len(coordinates)])
        return {"rho": rho, "p": p, "u": u} | across

    return Flow(
        {"type": "steady", "gamma": gamma},
        scheme | draw.limiter(),
        coordinates,
        state,
        speed=lambda values: float(values["u"]),
        sides=WALLED,
        stops=["the flow is no longer supersonic along x", "the flow expands to a vacuum"],
        conserved=["mass", "energy"],
    )


GENERATORS = {
    "euler": euler.GENERATOR,
    "scalar": Generator(_scalar, GRP_METHODS, ["exact"]),
    "blood": Generator(_blood, GRP_METHODS, ["exact"]),
    "two-layer": Generator(_two_layer, GRP_METHODS, ["exact"]),
    "nozzle": Generator(_nozzle, NOZZLE_METHODS, ["exact"]),
    "ripa": Generator(_ripa, RIPA_METHODS, RIPA_SOLVERS),
    "steady": Generator(_steady, STEADY_METHODS, STEADY_SOLVERS),
}
