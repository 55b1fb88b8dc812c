"""What the binary offers, read from `machstem schema`."""

import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from validation.harness import command

from .dice import Json


def _alternatives(schema: Json) -> Iterator[Json]:
    if "anyOf" in schema:
        for alternative in schema["anyOf"]:
            yield from _alternatives(alternative)
    elif "items" in schema:
        yield from _alternatives(schema["items"])
    else:
        yield schema


def _names(schema: Json) -> list[str]:
    """Every `type` or plain name that a key takes."""
    names: list[str] = []
    for one in _alternatives(schema):
        tag = one.get("properties", {}).get("type", one)
        names += [tag["const"]] if "const" in tag else tag.get("enum", [])
    return sorted(set(names))


def _key(schema: Json, name: str) -> Json:
    keys = (one.get("properties", {}) for one in _alternatives(schema))
    return {"anyOf": [known[name] for known in keys if name in known]}


@dataclass(frozen=True)
class Catalog:
    """The names that cases may use. Methods and solvers come as one list for each model."""

    models: list[str]
    gases: list[str]
    sides: list[str]
    motions: list[str]
    limiters: list[str]
    walls: list[str]
    methods: list[list[str]]
    solvers: list[list[str]]

    @staticmethod
    def read() -> "Catalog":
        """Asks the binary."""
        case = json.loads(command("schema").stdout)["properties"]
        scheme = case["scheme"]["properties"]
        return Catalog(
            models=_names(case["model"]),
            gases=_names(_key(case["model"], "eos")),
            sides=_names(_key(case["boundaries"], "left")),
            motions=_names(_key(case["bodies"], "motion")),
            limiters=_names(scheme["limiter"]),
            walls=_names(scheme["walls"]),
            methods=[one["enum"] for one in _alternatives(scheme["method"])],
            solvers=[one["enum"] for one in _alternatives(scheme["riemann"])],
        )


def require(kind: str, offered: Collection[str], known: Collection[str]) -> None:
    """Stops if the binary offers something that no generator here makes."""
    if missing := sorted(set(offered) - set(known)):
        raise SystemExit(f"tools/stress has no generator for the {kind} {', '.join(missing)}")
