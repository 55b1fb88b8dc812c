"""Runs validation topics, stores their rows, and rewrites docs/validation.md and its pages."""

import argparse
import os
import platform
import re
import sys
from pathlib import Path

from . import pages, store, topic
from .harness import RunError
from .plots import Plot
from .rows import Check


def cpu_seconds() -> float:
    """The CPU time of this process and of the runs that it has finished."""
    return sum(os.times()[:4])


def processor() -> str:
    """The name of this machine's CPU."""
    info = Path("/proc/cpuinfo")
    named = info.exists() and re.search(r"model name\s*: (.*)", info.read_text(encoding="utf-8"))
    return named[1] if named else platform.machine()


def measure(module: str) -> store.Record:
    """Runs every section of a topic, and draws its plots."""
    start = cpu_seconds()
    checks: dict[str, list[Check]] = {}
    plots: dict[str, list[Plot]] = {}
    for section in topic.load(module).sections:
        results = list(section.measure())
        checks[section.name] = [result for result in results if isinstance(result, Check)]
        plots[section.name] = [result for result in results if isinstance(result, Plot)]
    for drawn in plots.values():
        for plot in drawn:
            plot.draw(pages.FOLDER)
    titles = {name: {plot.name: plot.title for plot in drawn} for name, drawn in plots.items()}
    return store.Record(processor(), round(cpu_seconds() - start), checks, titles)


def main() -> int:
    """Returns 1 if a run did not finish, or any stored row is missed for no known reason."""
    known = ", ".join(topic.TOPICS)
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("topics", nargs="*", default=[], help=f"from {known}; default: all")
    choice.add_argument("--pages", action="store_true", help="run nothing; rewrite the pages")
    options = parser.parse_args()
    if unknown := [name for name in options.topics if name not in topic.TOPICS]:
        parser.error(f"no topic {unknown[0]}; choose from {known}")

    pages.FOLDER.mkdir(exist_ok=True)
    faults = []
    for module in [] if options.pages else options.topics or topic.TOPICS:
        try:
            record = measure(module)
        except RunError as error:
            faults.append(f"{module} keeps its old rows, because {error}")
            continue
        store.save(module, record)
        met = sum(check.passed for check in record.all_checks)
        total, seconds = len(record.all_checks), record.cpu_seconds
        print(f"{module}: {met} of {total} rows met, {seconds} CPU seconds", flush=True)

    records = {}
    for module in topic.TOPICS:
        stored = store.load(module)
        if stored is None or set(stored.checks) != {s.name for s in topic.load(module).sections}:
            faults.append(f"{module} has no stored rows for its present sections: run it")
            continue
        records[module] = stored
        faults += [
            f"{module}: {check.case} ({check.scheme}): expected {check.expected}, got {check.ours}"
            for check in stored.all_checks
            if check.is_failure
        ]
    if len(records) < len(topic.TOPICS):
        faults.append("the pages were not rewritten")
    else:
        try:
            pages.write(records)
        except pages.HeadlineError as error:
            faults.append(str(error))
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
