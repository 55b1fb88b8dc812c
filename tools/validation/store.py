"""The rows of each topic's last run, kept as JSON so that pages can be written without running."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from .rows import Basis, Check, Kind

FOLDER = Path(__file__).parent / "results"


@dataclass(frozen=True)
class Record:
    """One run of a topic. `checks` and `plots` (titles by file stem) are by section."""

    processor: str
    cpu_seconds: int
    checks: dict[str, list[Check]]
    plots: dict[str, dict[str, str]]

    @property
    def all_checks(self) -> list[Check]:
        """The rows of every section."""
        return [check for checks in self.checks.values() for check in checks]


def save(module: str, record: Record) -> None:
    """Replaces the module's stored run."""
    FOLDER.mkdir(exist_ok=True)
    text = json.dumps(asdict(record), indent=1, ensure_ascii=False)
    (FOLDER / f"{module}.json").write_text(text + "\n", encoding="utf-8")


def load(module: str) -> Record | None:
    """The module's stored run, if it has one."""
    path = FOLDER / f"{module}.json"
    if not path.exists():
        return None
    stored = json.loads(path.read_text(encoding="utf-8"))
    checks = {name: [_check(row) for row in rows] for name, rows in stored["checks"].items()}
    return Record(**stored | {"checks": checks})


def _check(row: dict[str, Any]) -> Check:
    basis = row.pop("basis")
    return Check(basis=Basis(Kind(basis["kind"]), basis["source"]), **row)
