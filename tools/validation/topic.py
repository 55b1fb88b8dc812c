"""Rows of the table that hold errors and values to those of another implementation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .harness import Array, Check, orders

Numbers = Sequence[float] | Array


def listed(numbers: Numbers, form: str) -> str:
    """Numbers for a cell of the table, each in this format."""
    return ", ".join(format(number, form) for number in numbers)


@dataclass(frozen=True)
class Topic:
    """Makes the rows of one paper."""

    paper: str
    implemented: str

    def row(self, case: str, expected: str, ours: str, passed: bool) -> Check:
        return Check(self.paper, self.implemented, case, expected, ours, bool(passed))

    def below(self, case: str, errors: Numbers, known: Numbers, margin: float = 1.3) -> Check:
        limits = margin * np.array(known)
        passed = bool(np.all(np.array(errors) <= limits))
        return self.row(case, f"at most {listed(limits, '.2e')}", listed(errors, ".2e"), passed)

    def near(self, case: str, found: Numbers, expected: Numbers, tolerance: float) -> Check:
        passed = bool(np.all(np.abs(np.array(found) - expected) <= tolerance))
        wanted = f"{listed(expected, '.8g')} within {tolerance:g}"
        digits = int(np.ceil(-np.log10(tolerance))) + 1
        return self.row(case, wanted, listed(found, f".{digits}f"), passed)

    def second_order(self, case: str, errors: Sequence[float], known: Numbers) -> Check:
        check, order = self.below(case, errors, known), orders(errors)[-1]
        expected, ours = f"{check.expected}; order 1.9", f"{check.ours}; order {order:.2f}"
        return self.row(case, expected, ours, check.passed and order >= 1.9)
