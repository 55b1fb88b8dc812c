"""Redraws docs/gallery.md and its pictures.

Usage: python tools/gallery.py [NAME]...

It uses $MACHSTEM, or else the release build. Runs are kept in out/gallery and resumed from there.
"""

import os
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MOST_BYTES = 4_000_000

INTRODUCTION = """# Gallery

Each picture is as machstem drew it, by the commands below it. `python tools/gallery.py` redraws
them all. [Results](results.md) describes the options.
"""


@dataclass(frozen=True)
class Entry:
    """A built-in case, the options of `run` and of `render`, and the file that is shown."""

    case: str
    heading: str
    caption: str
    run: str
    render: str
    picture: str

    def commands(self) -> list[str]:
        """What a reader types."""
        commands = [f"machstem run {self.case} {self.run}".strip()]
        if self.render:
            commands.append(f"machstem render out/{self.case} {self.render}")
        return commands

    def section(self) -> str:
        """Its part of the page."""
        commands = "\n".join([*self.commands(), f"# see out/{self.case}/{self.picture}"])
        return (
            f"## {self.heading}\n\n{self.caption}\n\n"
            f"![{self.heading}](gallery/{self.case}.png)\n\n```sh\n{commands}\n```\n"
        )


ENTRIES = [
    Entry(
        "liftoff",
        "A shock lifts a cylinder",
        "A Mach 3 shock throws a light cylinder off the floor (Falcovitz, Alfandary and Hanoch "
        "1997). The reflected shock is on the left and the transmitted one on the right.",
        "--precision f32 --set 'grid.cells=[1200,240]'",
        "--style contours --levels 36 --frame 8 --size 1600",
        "frame_0008_rho_contours.png",
    ),
    Entry(
        "head-on-2",
        "Head-on reflection above a wedge",
        "With the fringe spacing of the interferometer of Falcovitz, Alfandary and Ben-Dor (1993), "
        "to lay beside their photographs. Lengths are in mm and times in µs. The two vertical "
        "stripes are numerical: the entropy errors of starting and of reflecting a captured shock.",
        "--precision f32 --set 'grid.cells=[525,705]'",
        "",
        "frame_0002_rho_interferogram.png",
    ),
    Entry(
        "projectile",
        "A shot leaves its barrel",
        "An axial case, mirrored about its axis. The gas drives the shot; nothing is prescribed.",
        "--precision f32 --set 'grid.cells=[800,320]'",
        "--style schlieren --log --range 0,150 --mirror --frame 11 --size 1200",
        "frame_0011_rho_schlieren.png",
    ),
    Entry(
        "plate",
        "A blast throws a plate",
        "A free plate, spinning, in the waves of a charge above the ground.",
        "--precision f32 --set 'grid.cells=[800,400]'",
        "--style shadowgraph --frame 8 --size 1300",
        "frame_0008_rho_shadowgraph.png",
    ),
    Entry(
        "grain-bed",
        "A shock in a bed of grains",
        "Sixty-four free grains collide, and gas jets through the gaps between them (Ben-Artzi "
        "and Falcovitz, GRP review).",
        "--precision f32",
        "--field mach --colormap inferno --crop 195,255 --frame 10 --size 1300",
        "frame_0010_mach_filled.png",
    ),
    Entry(
        "double-mach",
        "Double Mach reflection",
        "A Mach 10 shock on a 30 degree wedge (Woodward and Colella 1984).",
        "--precision f32 --set 'grid.cells=[1440,360]'",
        "--style contours --levels 30 --colormap gray --crop 0,3 --frame 10 --size 1500",
        "frame_0010_rho_contours.png",
    ),
    Entry(
        "quadrants",
        "Four shocks",
        "Configuration 3 of Lax and Liu (1998).",
        "--precision f32 --set 'grid.cells=[1000,1000]'",
        "--crop 0.15,0.6,0.15,0.6 --frame 10 --size 900",
        "frame_0010_rho_filled.png",
    ),
    Entry(
        "sod",
        "A shock tube against its exact solution",
        "Sod (1978). The exact solution is drawn in whenever a case is one Riemann problem.",
        "",
        "",
        "frame_0010_profiles.png",
    ),
    Entry(
        "blast-waves",
        "A wave diagram",
        "Two blasts meet between walls (Woodward and Colella 1984). Every 1-D run draws its x-t "
        "plane.",
        "--precision f32 --set 'grid.cells=[2000]'",
        "--style contours --log --levels 40 --frame 0 --size 1000",
        "waves_rho_contours.png",
    ),
]


def draw(entry: Entry) -> None:
    """Runs an entry's commands and copies its picture into the docs."""
    binary = Path(os.environ.get("MACHSTEM") or ROOT / "target" / "release" / "machstem").resolve()
    work = ROOT / "out" / "gallery"
    work.mkdir(parents=True, exist_ok=True)
    for command in entry.commands():
        _, *arguments = shlex.split(command)
        resume = ["--resume"] if arguments[0] == "run" else []
        subprocess.run([binary, *arguments, *resume], cwd=work, check=True)
    picture = work / "out" / entry.case / entry.picture
    shutil.copyfile(picture, ROOT / "docs" / "gallery" / f"{entry.case}.png")


def main() -> None:
    """Draws the entries named on the command line, or all, and writes the page."""
    by_case = {entry.case: entry for entry in ENTRIES}
    if unknown := set(sys.argv[1:]) - set(by_case):
        raise SystemExit(f"no entry {', '.join(unknown)}; there are {', '.join(by_case)}")
    folder = ROOT / "docs" / "gallery"
    folder.mkdir(exist_ok=True)
    for case in sys.argv[1:] or by_case:
        draw(by_case[case])
    page = "\n".join([INTRODUCTION, *(entry.section() for entry in ENTRIES)])
    folder.with_suffix(".md").write_text(page, encoding="utf-8")
    size = sum(picture.stat().st_size for picture in folder.iterdir())
    if size > MOST_BYTES:
        raise SystemExit(f"the pictures take {size} bytes, more than {MOST_BYTES}")


if __name__ == "__main__":
    main()
