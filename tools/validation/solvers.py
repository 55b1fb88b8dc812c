"""The library of Riemann solvers, and the schemes that come with them."""

from dataclasses import replace

import numpy as np

from .gas_tubes import AIR, FIRST_ORDER, SOD, Tube, state
from .harness import Settings, crossing, ending
from .rows import (
    EXACT,
    EXACT_WITH_REGRESSION_LIMIT,
    REGRESSION,
    Rows,
)
from .topic import Results, Topic

TOPIC = Topic(
    "Riemann solvers",
    """
    The solvers are those of Gottlieb and Groth (1988), Pike (1993), Roe and Pike (1984), Glaister
    (1994) and Sun. No expected value is from those papers. Exact solutions of tubes are sampled by
    `machstem riemann`, whose solvers the unit tests hold to separately computed values.
    """,
)

WAVES = {"method": "wave-limited"}


@TOPIC.section("Shock tubes")
def _tubes() -> Results:
    """The L1 error of the density on 100 cells, against exact cell averages. `glaister-mean` is
    held to the error of `roe-pike`.
    """
    tubes = [
        SOD,
        replace(SOD, left=state(1, 0.75, 1), time=0.2, origin=0.3),
        Tube(AIR, state(8 / 3, 0.887412, 4.5), state(1, 2.366432, 1), 0.1),
        Tube(AIR, state(1, -2, 0.4), state(1, 2, 0.4), 0.15),
    ]
    sun = {"method": "lagrange-remap"}
    rows: list[tuple[Settings, list[float]]] = [
        ({**FIRST_ORDER, "riemann": "gottlieb-groth"}, [118, 127, 179, 210]),
        ({**FIRST_ORDER, "riemann": "pike"}, [118, 127, 179, 210]),
        ({**FIRST_ORDER, "riemann": "hllc"}, [125, 133, 170, 197]),
        ({**FIRST_ORDER, "riemann": "roe-pike"}, [119, 124, 159]),
        ({**WAVES, "limiter": "minmod"}, [50, 72, 122]),
        ({**WAVES, "limiter": "superbee"}, [22, 46, 120]),
        ({**WAVES, "riemann": "glaister-mean", "limiter": "superbee"}, [22]),
        ({**sun, "lagrange_order": 1, "remap_order": 1}, [156, 232, 448, 315]),
        ({**sun, "remap_order": 1}, [102, 175, 316, 235]),
        ({**sun, "lagrange_order": 1}, [114, 136, 340, 211]),
        (sun, [47, 65, 143, 90]),
    ]
    names = ["Sod", "sonic", "expansion shock", "double rarefaction"]
    for scheme, known in rows:
        shown = ", ".join(
            f"{k} `{v}`" for k, v in scheme.items() if k not in ("threshold", "damping")
        )
        errors = [tube.error(100, {**scheme, "cfl": 0.8}) for tube in tubes[: len(known)]]
        case = ", ".join(names[: len(known)])
        yield Rows(shown, EXACT_WITH_REGRESSION_LIMIT).below(case, errors, 1e-4 * np.array(known))


@TOPIC.section("Two blast waves")
def _blast_waves() -> Results:
    """The peak density with `wave-limited`, at CFL 0.45."""

    def peak(cells: int, limiter: str, solver: str = "roe-pike") -> float:
        scheme = {**WAVES, "riemann": solver, "limiter": limiter, "cfl": 0.45}
        return float(ending("blast-waves", {"grid.cells": [cells], "scheme": scheme})["rho"].max())

    peaks = [peak(cells, limiter) for cells in (400, 1200) for limiter in ("minmod", "superbee")]
    case = "`blast-waves`: both limiters on 400 cells, then on 1200"
    yield Rows("`roe-pike`: `minmod`, `superbee`", REGRESSION).near(
        case, peaks, [5.06, 5.99, 6.10, 6.47], 0.05
    )
    found = [peak(400, "superbee", "glaister-mean")]
    yield Rows("`glaister-mean`: `superbee`", REGRESSION).near(
        "`blast-waves`: 400 cells", found, [5.97], 0.05
    )


@TOPIC.section("Diffraction at a corner")
def _corner() -> Results:
    """On the far wall the shock is still undisturbed, and stands where its speed puts it."""
    for mach, behind in ((1.5, 2.606897), (8, 7.791304)):
        frame = ending("sun-corner", {"constants.mach": mach, "grid.cells": [128, 128]})
        front = crossing(frame["x"], frame["rho"][-1], (1.4 + behind) / 2)
        case = f"`sun-corner`, Mach {mach}: the shock on the far wall"
        yield Rows("`lagrange-remap`", EXACT).near(case, [front], [1.9], 0.016)
