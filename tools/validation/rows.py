"""The rows of the tables: what was expected, where that value comes from, and what we got."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from .harness import Array, orders

Numbers = Sequence[float] | Array


class Kind(StrEnum):
    """What an expected value is. The first page defines each."""

    EXACT = "exact"
    EXACT_WITH_REGRESSION_LIMIT = "exact, regression limit"
    PUBLISHED = "published"
    EXPERIMENT = "experiment"
    REGRESSION = "regression"
    REQUIREMENT = "requirement"


@dataclass(frozen=True)
class Basis:
    """The kind of an expected value, and its source if the section's text does not give it."""

    kind: Kind
    source: str = ""

    def __post_init__(self) -> None:
        if self.kind in (Kind.PUBLISHED, Kind.EXPERIMENT) and not self.source:
            raise ValueError(f"a row of kind '{self.kind}' needs its author, year and table")


EXACT = Basis(Kind.EXACT)
EXACT_WITH_REGRESSION_LIMIT = Basis(Kind.EXACT_WITH_REGRESSION_LIMIT)
REGRESSION = Basis(Kind.REGRESSION)
REQUIREMENT = Basis(Kind.REQUIREMENT)


@dataclass(frozen=True)
class Check:
    """One row. `reason` explains a miss that is understood."""

    case: str
    scheme: str
    basis: Basis
    expected: str
    ours: str
    passed: bool
    reason: str = ""

    def known_miss(self, ours: str, reason: str) -> "Check":
        """Excuses a miss, but only while the row shows `ours`: any other miss is a new failure."""
        return replace(self, reason=reason) if not self.passed and self.ours == ours else self

    @property
    def is_failure(self) -> bool:
        """Whether the row is missed for no known reason."""
        return not self.passed and not self.reason


def listed(numbers: Numbers, form: str = ".4g") -> str:
    """Numbers for a cell of the table, each in this format."""
    return ", ".join(format(number, form) for number in numbers)


@dataclass(frozen=True)
class Rows:
    """Makes rows that share a scheme and a basis."""

    scheme: str
    basis: Basis

    def row(self, case: str, expected: str, ours: str, passed: bool) -> Check:
        """Any comparison."""
        return Check(case, self.scheme, self.basis, expected, ours, bool(passed))

    def at_most(self, case: str, ours: Numbers, limits: Numbers, form: str = ".2e") -> Check:
        """Errors, with one limit for all or one for each."""
        passed = bool(np.all(np.array(ours) <= limits))
        return self.row(case, f"at most {listed(limits, form)}", listed(ours, form), passed)

    def below(self, case: str, errors: Numbers, known: Numbers, margin: float = 1.3) -> Check:
        """Errors that may be `margin` times those of another code."""
        check = self.at_most(case, errors, margin * np.array(known))
        if margin == 1:
            return check
        return replace(check, expected=f"at most {margin:g} times {listed(known, '.2e')}")

    def second_order(
        self, case: str, errors: Sequence[float], known: Numbers, margin: float = 1.3
    ) -> Check:
        """As `below`, on grids that double; the last two must also show second order."""
        check, order = self.below(case, errors, known, margin), orders(errors)[-1]
        expected, ours = f"{check.expected}; order 1.9 or more", f"{check.ours}; order {order:.2f}"
        return self.row(case, expected, ours, check.passed and order >= 1.9)

    def near(self, case: str, ours: Numbers, expected: Numbers, tolerance: float) -> Check:
        """Values with an absolute tolerance."""
        passed = bool(np.all(np.abs(np.array(ours) - expected) <= tolerance))
        wanted = f"{listed(expected, '.8g')} within {tolerance:g}"
        digits = int(np.ceil(-np.log10(tolerance))) + 1
        return self.row(case, wanted, listed(ours, f".{digits}f"), passed)

    def within(
        self, case: str, ours: Numbers, expected: Numbers, percent: float, form: str = ".4g"
    ) -> Check:
        """Values with a relative tolerance."""
        pairs = zip(ours, expected, strict=True)
        passed = all(abs(a - b) <= percent / 100 * abs(b) for a, b in pairs)
        wanted = f"{listed(expected, 'g')} within {percent:g} %"
        return self.row(case, wanted, listed(ours, form), passed)

    def close(self, case: str, ours: float, expected: float, percent: float) -> Check:
        """One value with a relative tolerance, shown with its departure."""
        check = self.within(case, [ours], [expected], percent, ".5g")
        return replace(check, ours=f"{check.ours} ({100 * (ours / expected - 1):+.2f} %)")

    def between(self, case: str, ours: Numbers, low: float, high: float) -> Check:
        """Values that must all lie in a range; a lower end of zero is left unsaid."""
        expected = f"{low:g} to {high:g}" if low else f"at most {high:g}"
        return self.row(case, expected, listed(ours), all(low <= value <= high for value in ours))
