"""What the pictures must show, and what they may cost."""

import re
import subprocess
import sys
import tempfile

from .harness import RunError, binary, command, run
from .rows import (
    EXACT,
    REQUIREMENT,
    Rows,
    listed,
)
from .topic import Results, Topic

TOPIC = Topic("Pictures")

STYLES = ["filled", "contours", "schlieren", "shadowgraph", "interferogram"]
LARGE = ["rippled-quadrants", "--backend", "cpu", "--set", "grid.cells=[2048,2048]"]


# A child inherits its parent's peak memory, so a small parent of its own runs each command.
# Once a given file appears, it holds the command for longer than the interval between previews.
METER = """
import os, resource, signal, subprocess, sys, time
awaited, *command = sys.argv[1:]
child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
if awaited:
    while child.poll() is None and not os.path.exists(awaited):
        time.sleep(0.02)
    child.send_signal(signal.SIGSTOP)
    time.sleep(10.5)
    child.send_signal(signal.SIGCONT)
code = child.wait()
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(code)
"""


def cost(*arguments: str, hold_at: str = "") -> tuple[float, int]:
    """The CPU seconds of a command, and its peak resident memory in bytes (as Linux counts it)."""
    metered = [sys.executable, "-c", METER, hold_at, str(binary()), *arguments]
    done = subprocess.run(metered, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RunError(arguments, done.returncode, done.stderr)
    seconds, kibibytes = done.stdout.split()
    return float(seconds), 1024 * int(kibibytes)


@TOPIC.section("Fringes")
def _fringes() -> Results:
    """The step in density across the reflected shock of `head-on-2`, in fringes of the
    interferometer of Falcovitz, Alfandary and Ben-Dor (1993). The expected count is from two-shock
    theory, not from their photographs.
    """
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
    yield Rows("default", EXACT).near("fringes from state 1 to state 2", [count], [29.2], 0.5)


@TOPIC.section("Cost on 2048² cells")
def _large_frames() -> Results:
    """Memory must not grow with the number of frames. It is the peak resident size of a run in f64
    with pictures. A run that lasts over 10 s also draws previews, so the longer run is paused to
    make sure that it draws one.
    """
    peaks = []
    with tempfile.TemporaryDirectory(prefix="machstem-") as scratch:
        for frames in (8, 2):
            settings = ["--set", "time.end=0.001", "--set", f"output.frames={frames}"]
            settings += ["--threads", "1", "--quiet", "--out", scratch]
            hold_at = f"{scratch}/frame_0001.npz" if frames == 8 else ""
            _, peak = cost("run", *LARGE, *settings, hold_at=hold_at)
            peaks.append(peak / 2048**2)
        seconds = [cost("render", scratch, "--frame", "2", "--style", s)[0] for s in STYLES]
    rows = Rows("default", REQUIREMENT)
    yield rows.row(
        "bytes a cell with 9 and with 3 frames",
        "under 100, and within 10 % of each other",
        listed(peaks, ".1f"),
        max(peaks) < min(100, 1.1 * min(peaks)),
    )
    case = "CPU seconds to read a frame and draw it in the slowest style"
    yield rows.at_most(case, [max(seconds)], [1], ".2f")
