"""What the pictures must show, and what they may cost."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from .harness import Check, binary, command, run

WEDGE = "Falcovitz, Alfandary and Ben-Dor 1993"
STYLES = ["filled", "contours", "schlieren", "shadowgraph", "interferogram"]
LARGE = ["rippled-quadrants", "--backend", "cpu", "--set", "grid.cells=[2048,2048]"]


# A child inherits its parent's peak memory, so a small parent of its own runs each command.
METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


def cost(*arguments: str) -> tuple[float, int]:
    """The CPU seconds of a command, and its peak resident memory in bytes (as Linux counts it)."""
    metered = [sys.executable, "-c", METER, str(binary()), *arguments]
    seconds, kibibytes = subprocess.check_output(metered, text=True).split()
    return float(seconds), 1024 * int(kibibytes)


def fringes() -> Check:
    """The step in density across the reflected shock, in the fringes that the case asks for."""
    frame = run("head-on-2", {"time.end": 90, "output.times": [90]}).last
    case = command("cases", "head-on-2").stdout
    wavelength, constant, path = (
        float(re.findall(rf'"{key}": ([\d.e-]+)', case)[0])
        for key in ("wavelength", "gladstone_dale", "path_length")
    )

    def density(x: float, y: float) -> float:
        return float(frame["rho"][abs(frame["y"] - y).argmin(), abs(frame["x"] - x).argmin()])

    # State 2 lies between the wedge and the reflected shock, just behind the reflection point.
    count = (density(92.0, 56.0) - density(80.0, 120.0)) * constant * path / wavelength
    case_name = "wedge case 2: fringes from state 1 to state 2"
    passed = abs(count - 29.2) < 0.5
    return Check(WEDGE, "interferogram", case_name, "29.2 ± 0.5", f"{count:.1f}", passed)


def large_frames(scratch: Path) -> list[Check]:
    """Memory against the number of frames, and the time to draw one, on 2048² cells."""
    peaks = []
    for frames in (8, 2):
        settings = ["--set", "time.end=0.001", "--set", f"output.frames={frames}"]
        _, peak = cost("run", *LARGE, *settings, "--threads", "1", "--quiet", "--out", str(scratch))
        peaks.append(peak / 2048**2)
    seconds = max(
        cost("render", str(scratch), "--frame", "2", "--style", style)[0] for style in STYLES
    )
    return [
        Check(
            "",
            "output in bands",
            "2048² in f64 with pictures: peak bytes a cell with 9 and with 3 frames",
            "under 100, and apart by less than one field (8)",
            f"{peaks[0]:.0f} and {peaks[1]:.0f}",
            # A run that lasts over 10 s also holds one preview picture, which takes 5 or 6.
            max(peaks) < 100 and peaks[0] < peaks[1] + 8,
        ),
        Check(
            "",
            "`render`",
            "a 2048² frame read and drawn in the slowest style, CPU seconds",
            "under 1",
            f"{seconds:.2f}",
            seconds < 1,
        ),
    ]


def checks() -> list[Check]:
    """The rows of this module."""
    with tempfile.TemporaryDirectory(prefix="machstem-") as scratch:
        return [fringes(), *large_frames(Path(scratch))]
