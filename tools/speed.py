"""Times machstem, and PyClaw beside it, and prints Markdown tables.

Every run is repeated in turn with the others and its best time is kept, so that a busy spell on
the machine cannot favour one side.
"""

import argparse
import importlib
import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import chdir
from functools import partial
from pathlib import Path

import numpy as np

from validation.harness import binary

GAMMA = 1.4
END = 0.3
CELLS = 512

# Seconds of stepping, and seconds for each cell and step.
Timing = tuple[float, float]


def time_pyclaw() -> Timing:
    """Roe's solver in Fortran, split by direction, with the MC limiter at CFL 0.9."""
    pyclaw = importlib.import_module("clawpack.pyclaw")
    solver = pyclaw.ClawSolver2D(importlib.import_module("clawpack.riemann").euler_4wave_2D)
    solver.dimensional_split = True
    solver.transverse_waves = 0
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.cfl_desired, solver.cfl_max = 0.9, 1.0
    solver.all_bcs = pyclaw.BC.extrap
    solver.dt_initial = solver.dt = 0.3 / CELLS

    domain = pyclaw.Domain([0.0, 0.0], [1.0, 1.0], [CELLS, CELLS])
    solution = pyclaw.Solution(4, domain)
    solution.problem_data["gamma"] = GAMMA
    x, y = domain.grid.p_centers
    lower_sides = (x < 0.5).astype(int) + (y < 0.5)
    ripple = 1 + 0.1 * np.sin(8 * np.pi * x) * np.sin(8 * np.pi * y)
    rho = np.array([1.5, 0.5323, 0.138])[lower_sides] * ripple
    p = np.array([1.5, 0.3, 0.029])[lower_sides]
    u, v = 1.206 * (x < 0.5), 1.206 * (y < 0.5)
    solution.q[...] = [rho, rho * u, rho * v, p / (GAMMA - 1) + 0.5 * rho * (u * u + v * v)]

    solver.setup(solution)
    began = time.perf_counter()
    steps = solver.evolve_to_time(solution, END)["numsteps"]
    seconds = time.perf_counter() - began
    return seconds, seconds / steps / CELLS**2


def time_machstem(
    flags: str,
    sets: Mapping[str, object] | None = None,
    case: str = "rippled-quadrants",
    vectors: str = "",
) -> Timing:
    """One run without frames. `vectors` names an instruction set."""
    arguments = [str(binary()), "run", case, "--out", "out", "--quiet", "--force", *flags.split()]
    for key, value in {"output.formats": [], **(sets or {})}.items():
        arguments += ["--set", f"{key}={json.dumps(value)}"]
    environment = {**os.environ, "MACHSTEM_SIMD": vectors}
    subprocess.run(arguments, env=environment, check=True, capture_output=True)
    summary = json.loads(Path("out/summary.json").read_text(encoding="utf-8"))
    return summary["solver_seconds"], 1 / summary["cell_updates_per_second"]


def cpu(precision: str, threads: int = 1) -> str:
    """The flags of a run on the cpu backend."""
    return f"--backend cpu --precision {precision} --threads {threads}"


def best_of(runs: Mapping[str, Callable[[], Timing]], rounds: int) -> dict[str, Timing]:
    """Each run's best timing. One that this machine cannot make is left out."""
    best: dict[str, Timing] = {}
    for _ in range(rounds):
        for name, run in runs.items():
            try:
                timing = run()
            except subprocess.CalledProcessError as error:
                print(f"left out {name}: {error.stderr.decode().strip()}")
                continue
            best[name] = min(best.get(name, timing), timing)
    return best


def against_pyclaw(rounds: int) -> None:
    """Seconds to the same end time, each code at its own step."""
    runs: dict[str, Callable[[], Timing]] = {"PyClaw, one core": time_pyclaw}
    for precision in ("f32", "f64"):
        runs[f"`cpu` {precision}, one thread"] = partial(time_machstem, cpu(precision))
        runs[f"`cpu` {precision}, one thread, AVX2"] = partial(
            time_machstem, cpu(precision), vectors="avx2"
        )
        runs[f"`cpu` {precision}, two threads"] = partial(time_machstem, cpu(precision, 2))
    runs["`gpu` f32"] = partial(time_machstem, "--backend gpu")
    best = best_of(runs, rounds)
    print("| Code | Seconds | Million updates/s | Times as fast as PyClaw |\n|---|--:|--:|--:|")
    for name, (seconds, each) in best.items():
        ratio = best["PyClaw, one core"][0] / seconds
        print(f"| {name} | {seconds:.2f} | {1e-6 / each:.1f} | {ratio:.1f} |")


def costs(rounds: int) -> None:
    """What a large grid and undisturbed gas do to the time for each cell and step."""
    runs: dict[str, Callable[[], Timing]] = {
        "512 x 512": partial(time_machstem, cpu("f32")),
        "4096 x 4096": partial(
            time_machstem, cpu("f32"), {"grid.cells": [4096, 4096], "time.max_steps": 20}
        ),
        "512 x 512 without the ripple": partial(
            time_machstem, cpu("f32"), {"grid.cells": [CELLS, CELLS]}, "quadrants"
        ),
    }
    print("| `cpu` f32 | Nanoseconds for a cell and step |\n|---|--:|")
    for name, (_, each) in best_of(runs, rounds).items():
        print(f"| {name} | {1e9 * each:.2f} |")


def liftoff(rounds: int) -> None:
    """What a second thread and first-order walls do to the main case."""
    small, medium = {"grid.cells": [400, 80]}, {"grid.cells": [800, 160]}
    cases: dict[str, dict[str, object]] = {
        "400 x 80": {**small},
        "800 x 160": {**medium},
        "800 x 160, first-order walls": {**medium, "scheme.walls": "first-order"},
        "3200 x 640, 300 steps": {"grid.cells": [3200, 640], "time.max_steps": 300},
    }
    runs = {
        f"{name} {threads}": partial(time_machstem, cpu("f64", threads), sets, "liftoff")
        for name, sets in cases.items()
        for threads in (1, 2)
    }
    best = best_of(runs, rounds)
    print("| `liftoff` | One thread, s | Two, s | Gain | Nanoseconds for a cell and step on one |")
    print("|---|--:|--:|--:|--:|")
    for name in (name for name in cases if f"{name} 1" in best):
        (one, each), (two, _) = best[f"{name} 1"], best[f"{name} 2"]
        print(f"| {name} | {one:.2f} | {two:.2f} | {one / two:.2f} | {1e9 * each:.1f} |")


def still_gas(rounds: int) -> None:
    """A step on the adapter with and without uniform gas. The first steps include compiling."""
    blast = [
        {"rho": 1, "p": 1},
        {"where": "(x - 0.5)^2 + (y - 0.5)^2 < 0.0145", "p": "10 + 5 * cos(18 * x) * cos(14 * y)"},
    ]
    flows: dict[str, dict[str, object]] = {
        "rippled": {},
        "a blast in a twentieth": {"initial": blast},
    }
    runs = {
        f"{name} {steps}": partial(
            time_machstem,
            "--backend gpu",
            {"grid.cells": [1024, 1024], "time.max_steps": steps, **sets},
        )
        for name, sets in flows.items()
        for steps in (4, 24)
    }
    best = best_of(runs, rounds)
    print("| `gpu` f32, 1024 x 1024 | Milliseconds a step |\n|---|--:|")
    for name in (name for name in flows if f"{name} 4" in best):
        print(f"| {name} | {1e3 * (best[f'{name} 24'][0] - best[f'{name} 4'][0]) / 20:.1f} |")


def output(rounds: int) -> None:
    """The time outside the stepping, for three frames with their pictures and the checkpoint."""
    sets = {
        "grid.cells": [2048, 2048],
        "time.end": 0.004,
        "output.frames": 2,
        "output.formats": ["png", "npz"],
    }

    def outside(flags: str) -> Timing:
        shutil.rmtree("out", ignore_errors=True)
        began = time.perf_counter()
        stepping, _ = time_machstem(flags, sets, "quadrants")
        return time.perf_counter() - began - stepping, stepping

    runs = {f"`{name}`": partial(outside, f"--backend {name}") for name in ("cpu", "gpu")}
    print("| 2048 x 2048 | Seconds outside the stepping | Seconds of stepping |\n|---|--:|--:|")
    for name, (seconds, stepping) in best_of(runs, rounds).items():
        print(f"| {name} | {seconds:.2f} | {stepping:.2f} |")


def main() -> None:
    """Prints the tables that the arguments ask for."""
    tables = {
        "pyclaw": against_pyclaw,
        "costs": costs,
        "liftoff": liftoff,
        "still-gas": still_gas,
        "output": output,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=tables, help="print just this table")
    parser.add_argument("--rounds", type=int, default=3, help="times to repeat each run")
    arguments = parser.parse_args()
    os.environ["MACHSTEM"] = str(binary())
    # PyClaw writes a log into the working folder.
    with tempfile.TemporaryDirectory(prefix="machstem-") as scratch, chdir(scratch):
        for name, table in tables.items():
            if arguments.only in (None, name):
                table(arguments.rounds)
                print()


if __name__ == "__main__":
    main()
