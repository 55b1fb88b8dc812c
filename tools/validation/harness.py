"""Runs the machstem binary and reads its results back."""

import csv
import json
import math
import os
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]

Array = NDArray[np.float64]
Frame = dict[str, Array]
Settings = Mapping[str, object]
Table = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Result:
    """What a run wrote. `tables` holds each CSV file by stem, such as `bodies`, as columns."""

    summary: dict[str, Any]
    frames: list[Frame]
    tables: dict[str, Table]
    stderr: str

    @property
    def last(self) -> Frame:
        """The frame at the end of the run."""
        return self.frames[-1]


class RunError(Exception):
    """The binary ended with a failing exit code."""

    def __init__(self, arguments: Sequence[str], code: int, stderr: str) -> None:
        super().__init__(f"machstem {' '.join(arguments)} exited with {code}:\n{stderr}")
        self.code = code
        self.stderr = stderr


def binary() -> Path:
    """The program under test: $MACHSTEM, or else the release build."""
    path = Path(os.environ.get("MACHSTEM") or ROOT / "target" / "release" / "machstem")
    if not path.is_file():
        raise SystemExit(f"{path} is missing: run `cargo build --release` or set MACHSTEM")
    return path.resolve()


def command(*arguments: str) -> subprocess.CompletedProcess[str]:
    """Runs `machstem` with these arguments; raises `RunError` if it fails."""
    done = subprocess.run([binary(), *arguments], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RunError(arguments, done.returncode, done.stderr)
    return done


def run(
    case: str | Path | Settings,
    sets: Settings | None = None,
    *,
    backend: str = "cpu",
    precision: str | None = None,
) -> Result:
    """Runs a built-in case, a case file or a case given as a mapping, on one thread.

    `sets` maps dotted keys to values, as `--set` does. Frames are written as `npz` only, unless
    `sets` names `output.formats`.
    """
    with tempfile.TemporaryDirectory(prefix="machstem-") as scratch:
        if isinstance(case, Mapping):
            path = Path(scratch) / "given.json"
            path.write_text(json.dumps(case), encoding="utf-8")
            case = path
        out = Path(scratch) / "out"
        arguments = ["run", str(case), "--out", str(out), "--backend", backend]
        arguments += ["--threads", "1", "--quiet"]
        if precision is not None:
            arguments += ["--precision", precision]
        for key, value in {"output.formats": ["npz"], **(sets or {})}.items():
            arguments += ["--set", f"{key}={json.dumps(value)}"]
        done = command(*arguments)
        return Result(
            summary=json.loads((out / "summary.json").read_text(encoding="utf-8")),
            frames=[_read_frame(path) for path in sorted(out.glob("frame_*.npz"))],
            tables={path.stem: _read_table(path) for path in out.glob("*.csv")},
            stderr=done.stderr,
        )


def ending(case: str | Settings, sets: Settings | None = None, precision: str = "f64") -> Frame:
    """The last frame of a run that writes no others between, which would shorten its steps."""
    return run(case, {"output.frames": 1, **(sets or {})}, precision=precision).last


def orders(errors: Sequence[float], refinement: float = 2.0) -> list[float]:
    """The observed order between each pair of successive grids."""
    return [math.log(coarse / fine, refinement) for coarse, fine in pairwise(errors)]


def crossing(places: Array, values: Array, level: float) -> float:
    """The last place at which the values pass a level."""
    k = np.flatnonzero((values[:-1] - level) * (values[1:] - level) < 0)[-1]
    share = (level - values[k]) / (values[k + 1] - values[k])
    return float(places[k] + share * (places[k + 1] - places[k]))


def _read_frame(path: Path) -> Frame:
    with np.load(path) as arrays:
        return {name: np.asarray(arrays[name], dtype=np.float64) for name in arrays.files}


def _read_table(path: Path) -> Table:
    with path.open(newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    return {name: _column([row[k] for row in rows]) for k, name in enumerate(header)}


def _column(cells: list[str]) -> NDArray[Any]:
    """Numbers if all cells are numbers or empty, otherwise text."""
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array(cells)
