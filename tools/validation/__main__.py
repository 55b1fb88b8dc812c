"""Runs validation modules and stores their rows in docs/validation.md."""

import argparse
import importlib
import re
import sys
from pathlib import Path

from .harness import ROOT, Check, RunError

PAGE = ROOT / "docs" / "validation.md"
RULE = "|---|---|---|---|---|---|"
HEADING = re.compile(r"\| \*\*(\w+)\*\* \|")
# A module's rows lie between two lines that never change, so git merges modules independently.
SPACER = "| | | | | | |"


def available() -> list[str]:
    """The modules of this package that define checks."""
    files = Path(__file__).parent.glob("[!_]*.py")
    return sorted(f.stem for f in files if "\ndef checks(" in f.read_text(encoding="utf-8"))


def row(check: Check) -> str:
    """A check as a line of the table."""
    verdict = "yes" if check.passed else "**no**"
    cells = [check.paper, check.implemented, check.case, check.expected, check.ours, verdict]
    return "| " + " | ".join(" ".join(cell.replace("|", r"\|").split()) for cell in cells) + " |"


def with_rows(page: str, module: str, rows: list[str]) -> str:
    """The page with these rows in place of the module's old ones."""
    before, rest = page.split(RULE + "\n")
    table, gap, after = rest.partition("\n\n")
    sections: dict[str, list[str]] = {}
    section: list[str] = []
    for line in table.splitlines():
        if heading := HEADING.match(line):
            section = sections.setdefault(heading[1], [])
        elif line != SPACER:
            section.append(line)
    sections[module] = rows
    lines = [RULE]
    for name in sorted(sections):
        lines += [f"| **{name}** | | | | | |", *sections[name], SPACER]
    return before + "\n".join(lines) + (gap + after or "\n")


def main() -> int:
    """Returns 1 if a check failed or a run did not finish."""
    known = available()
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("modules", nargs="*", help=f"from {', '.join(known)}; default: all")
    modules: list[str] = parser.parse_args().modules or known
    if unknown := [name for name in modules if name not in known]:
        parser.error(f"no module {unknown[0]}; choose from {', '.join(known)}")
    failed = False
    for name in modules:
        try:
            checks: list[Check] = importlib.import_module(f"validation.{name}").checks()
        except RunError as error:
            print(f"{name}: {error}", file=sys.stderr)
            failed = True
            continue
        rows = [row(check) for check in checks]
        print(*rows, sep="\n", flush=True)
        PAGE.write_text(with_rows(PAGE.read_text(encoding="utf-8"), name, rows), encoding="utf-8")
        failed |= not all(check.passed for check in checks)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
