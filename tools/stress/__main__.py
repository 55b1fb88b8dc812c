"""The command: `python -m stress`, from `tools`."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

import stress
from validation.harness import ROOT

from .cases import Trial, check_coverage, trial
from .catalog import Catalog
from .judge import Failure, Verdict, judge

# The share of mass or energy above which repairs affect the answer.
HEAVY_REPAIRS = 1e-3


def _arguments(catalog: Catalog) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m stress", description=stress.__doc__)
    parser.add_argument("--backend", choices=["cpu", "gpu", "reference"], default="cpu")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=1000, help="how many seeds")
    parser.add_argument("--model", nargs="+", choices=catalog.models, default=catalog.models)
    parser.add_argument("--keep", type=Path, default=ROOT / "out/stress", help="for failing cases")
    parser.add_argument("--print", action="store_true", help="print the cases, one a line, instead")
    return parser.parse_args()


def _keep(case: Trial, arguments: argparse.Namespace) -> str:
    """Saves a case, and returns the command that runs it again."""
    arguments.keep.mkdir(parents=True, exist_ok=True)
    path = arguments.keep / f"{case.flow.model['type']}-{case.seed}.json"
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(it)}" for key, it in case.case.items())
    path.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
    return f"machstem run {path} --backend {arguments.backend} --precision {case.precision}"


def _report(passed: list[tuple[Trial, Verdict]], arguments: argparse.Namespace) -> None:
    for stop, count in Counter(verdict.stop for _, verdict in passed if verdict.stop).most_common():
        print(f"{count:6} stopped as the manual says: {stop}")
    boxes = [(verdict.repaired, case) for case, verdict in passed if verdict.repaired is not None]
    heavy = sorted((box for box in boxes if box[0] > HEAVY_REPAIRS), key=lambda box: -box[0])
    print(
        f"Of {len(boxes)} closed boxes that passed, {len(heavy)} had repairs above "
        f"{HEAVY_REPAIRS:.1%} of their mass or energy."
    )
    for share, case in heavy[:10]:
        print(f"{share:10.2%}  {_keep(case, arguments)}")


def main() -> int:
    """Returns 1 if any case failed."""
    catalog = Catalog.read()
    check_coverage(catalog)
    arguments = _arguments(catalog)
    passed: list[tuple[Trial, Verdict]] = []
    failed: Counter[str] = Counter()
    for seed in range(arguments.first, arguments.first + arguments.count):
        case = trial(seed, catalog, arguments.model, on_gpu=arguments.backend == "gpu")
        if arguments.print:
            print(json.dumps(case.case, separators=(",", ":")))
            continue
        try:
            passed.append((case, judge(case, arguments.backend)))
        except Failure as failure:
            failed[f"{case.flow.model['type']}: {failure.kind}"] += 1
            print(f"{_keep(case, arguments)}  # {failure}", flush=True)
    if not arguments.print:
        print(f"Of {arguments.count} cases on {arguments.backend}, {failed.total()} failed.")
        for kind, count in failed.most_common():
            print(f"{count:6} {kind}")
        _report(passed, arguments)
    return int(failed.total() > 0)


if __name__ == "__main__":
    sys.exit(main())
