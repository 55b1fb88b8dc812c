"""Writes the first page and the page of each topic from the stored rows."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from string import Template

from . import topic
from .harness import ROOT
from .rows import Check, Kind
from .store import Record

FOLDER = ROOT / "docs" / "validation"
NOTICE = "<!-- Written by `python -m validation`. Edit tools/validation, not this file. -->"

MEANINGS = {
    Kind.EXACT: "An exact solution or a conservation law",
    Kind.EXACT_WITH_REGRESSION_LIMIT: "An exact solution, but the error allowed is that of a "
    "separate implementation of the same scheme, plus a margin",
    Kind.PUBLISHED: "A number that a paper prints; the row gives the year and the table",
    Kind.EXPERIMENT: "A published fit to measurements",
    Kind.REGRESSION: "What a separate implementation of the same scheme gave, or a far finer grid",
    Kind.REQUIREMENT: "A bound that we set, such as positivity, agreement of backends or cost",
}

# The rows of the first page: a label, the topic, and text from the "case; scheme" of just one row.
HEADLINES = [
    ("Sod's tube on 400 cells: L1 error of density in f64, f32", "euler", "`sod`, 400 cells"),
    ("2-D vortex: order of accuracy on 32² to 128² cells", "euler", "128 cells: order; default"),
    ("Sedov's blast: cells from the exact radius in f64, f32", "euler_planes", "`sedov`: cells"),
    ("Regular reflection on a wedge: pressure ratio", "walls", "`head-on-2`: p2/p0;"),
    (
        "Vortex between curved walls: error and order",
        "wall_order",
        "fixed, N = 96, 192, 384: density in the field; `cfl` 0.5",
    ),
    ("Mach 2 cone: pressure in the cut cells", "walls", "`cone`: p in cut cells"),
    ("Mach 3 sphere: stand-off of the bow shock", "walls", "stand-off, against a fit"),
    (
        "A shock lifts a cylinder: its centre at t = 0.16, from a raised start",
        "bodies",
        "from y = 0.055",
    ),
    ("A body spun in a closed box: error of energy + work", "bodies", "spun: energy"),
    (
        "JWL products, Shyue's tube on three grids: L1 error",
        "gases",
        "`shyue-tube`: L1 of rho; default",
    ),
    ("1 kg of TNT: peak overpressure at 2 m, in kPa", "mixtures", "overpressure at 2 m"),
    ("A blast leaves by `ambient` sides: error of the impulses in %", "open_sides", "at (4, 4)"),
    ("Radiating gas, 2-D wave on three grids: L1 error", "radiation", "`rad-sine-2d`"),
    ("Ripa dam break: entropy production on six grids", "ripa_rest", "production; `rusanov`"),
]


class HeadlineError(Exception):
    """An entry of `HEADLINES` does not name one row."""


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)])


def _outcome(check: Check) -> list[str]:
    """The cells under Expected, Kind, Ours and Met."""
    kind = f"{check.basis.kind} ({check.basis.source})" if check.basis.source else check.basis.kind
    return [check.expected, kind, check.ours, "yes" if check.passed else "**no**"]


def _miss(check: Check) -> str:
    return f"{check.case} ({check.scheme}). {check.reason or 'The cause is not known.'}"


def _section(checks: Sequence[Check]) -> list[str]:
    """The table and its misses. A scheme that all rows share is named once, above them."""
    header = ["Expected", "Kind", "Ours", "Met"]
    if len({check.scheme for check in checks}) == 1:
        rows = [[check.case, *_outcome(check)] for check in checks]
        blocks = [f"Scheme: {checks[0].scheme}.", _table(["Case", *header], rows)]
    else:
        rows = [[check.case, check.scheme, *_outcome(check)] for check in checks]
        blocks = [_table(["Case", "Scheme", *header], rows)]
    return blocks + [f"**Not met:** {_miss(check)}" for check in checks if not check.passed]


def _topic_page(module: str, record: Record) -> str:
    page = topic.load(module)
    kinds = "[The first page](../validation.md#kinds-of-expected-value) defines the kinds."
    blocks = [NOTICE, f"# Validation: {page.title}", inspect.cleandoc(page.text), kinds]
    for section in page.sections:
        blocks += [f"## {section.title}", section.text]
        blocks += [f"![{title}]({name}.svg)" for name, title in record.plots[section.name].items()]
        blocks += _section(record.checks[section.name])
    blocks.append(
        f"`python -m validation {module}` wrote these rows in {record.cpu_seconds} CPU seconds "
        f"on one core ({record.processor})."
    )
    return "\n\n".join(block for block in blocks if block) + "\n"


def _headlines(records: Mapping[str, Record]) -> str:
    rows = []
    for label, module, text in HEADLINES:
        found = [c for c in records[module].all_checks if text in f"{c.case}; {c.scheme}"]
        if len(found) != 1:
            raise HeadlineError(f'{len(found)} rows of {module} match the headline "{text}"')
        rows.append([f"[{label}](validation/{module}.md)", *_outcome(found[0])])
    return _table(["Result", "Expected", "Kind", "Ours", "Met"], rows)


def _tally(checks: Sequence[Check]) -> list[int]:
    return [len(checks), sum(check.passed for check in checks)]


def _first_page(records: Mapping[str, Record]) -> str:
    checks = [check for record in records.values() for check in record.all_checks]
    links = {name: f"[{topic.load(name).title}](validation/{name}.md)" for name in records}
    kinds = [
        [kind, MEANINGS[kind], *_tally([check for check in checks if check.basis.kind == kind])]
        for kind in Kind
    ]
    topics = [[links[name], f"`{name}`", *_tally(one.all_checks)] for name, one in records.items()]
    misses: dict[tuple[str, str], int] = {}
    for name, record in records.items():
        for check in record.all_checks:
            if not check.passed:
                key = (links[name], check.reason or _miss(check))
                misses[key] = misses.get(key, 0) + 1
    lines = [
        f"- {link}, {count} {'row' if count == 1 else 'rows'}. {reason}"
        for (link, reason), count in misses.items()
    ]
    template = Template(Path(__file__).with_name("first_page.md").read_text(encoding="utf-8"))
    total, met = _tally(checks)
    return template.substitute(
        notice=NOTICE,
        total=total,
        met=met,
        headlines=_headlines(records),
        kinds=_table(["Kind", "The expected value is", "Rows", "Met"], kinds),
        misses="\n".join(lines) or "None.",
        topics=_table(["Page", "Topic", "Rows", "Met"], topics),
    )


def write(records: Mapping[str, Record]) -> None:
    """Rewrites every page."""
    FOLDER.with_suffix(".md").write_text(_first_page(records), encoding="utf-8")
    for module, record in records.items():
        (FOLDER / f"{module}.md").write_text(_topic_page(module, record), encoding="utf-8")
