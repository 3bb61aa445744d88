"""Judging one case: each curve, and each value that is read from a curve."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from golden_outputs.comparison.curves import Array, Curve, within
from golden_outputs.comparison.reference import Tolerance, parse_tolerance
from golden_outputs.comparison.report import FAIL, PASS, VOID
from golden_outputs.validation.answers import Answer
from golden_outputs.validation.runs import Runs
from golden_outputs.validation.suite import Limit, MainResult, Suite


class Row(NamedTuple):
    """A row of the report; report.COLUMNS says what each field is."""

    case: str
    quantity: str
    unit: str
    original: float
    corrected: float
    model: float
    at: float
    difference: float
    tolerance: float
    verdict: str
    exceeds_at: float
    range: float
    original_difference: float
    cause: str


class Curves(NamedTuple):
    """One quantity of one case. Each curve has NaN at the moments that are not judged."""

    original: Curve
    corrected: Curve
    model: Curve
    reference: Curve  # at the times of `model`


@dataclass(frozen=True)
class Tolerances:
    """The user's, by name or under "*", and else the suite's."""

    suite: Suite
    for_a_port: bool
    given: Mapping[str, Tolerance]

    def default(self, name: str) -> Limit:
        if self.for_a_port:
            return self.suite.port_limits.get(name, self.suite.port_limits["*"])
        main_result = self.suite.main_results.get(name)
        return (
            main_result.limit
            if main_result and main_result.limit
            else self.suite.quantities[name].limit
        )

    def chosen(self, name: str) -> Tolerance | None:
        return self.given.get(name, self.given.get("*"))

    def allowed(self, name: str, size: float, decimals: int) -> float:
        """In the quantity's unit. A percentage is of `size`; the original prints `decimals`."""
        if (chosen := self.chosen(name)) is None:
            limit = self.default(name)
            return max(limit.percent / 100.0 * size, limit.least, 10.0**-decimals)
        number, is_percent = parse_tolerance(chosen)
        return number / 100.0 * size if is_percent else number


class Score:
    """The rows of one case. A value that is missing at a judged moment adds to its `problems`."""

    def __init__(self, name: str, runs: Runs, answer: Answer, tolerances: Tolerances) -> None:
        self.name, self.runs, self.tolerances = name, runs, tolerances
        self.problems, self.notes = list(answer.problems), answer.notes
        self.given = [name for name in runs.names if name in answer.curves]
        self.curves = dict(self._pair(answer))
        if self.given and not self.curves and not self.problems:
            self.problems.append(f"{', '.join(self.given)} is not judged in this case")
        self.rows = [*self._main_result_rows(), *map(self._curve_row, self.curves)]

    @property
    def verdict(self) -> str:
        if any(row.verdict == FAIL for row in self.rows):
            return FAIL
        return PASS if self.rows and not self.problems else VOID

    def _pair(self, answer: Answer) -> Iterator[tuple[str, Curves]]:
        runs, missing = self.runs, {}
        for name in filter(runs.range_of, self.given):
            given = answer.curves[name]
            own = given.times[within(given.times, 0.0, runs.case.end)]
            reference = runs.standard(name, own)
            reference = reference.where(within(reference.times, given.times[0], given.times[-1]))
            judged = np.isfinite(reference.values)
            model = Curve(reference.times, np.where(judged, given.at(reference.times), np.nan))
            if (absent := judged & ~np.isfinite(model.values)).any():
                missing[name] = reference.times[absent][0]
            if (judged & ~absent).any():
                corrected = reference if runs.against == "repaired" else runs.corrected_curve(name)
                yield name, Curves(runs.original_curve(name), corrected, model, reference)
        if missing:
            self.problems.append(
                f"{', '.join(missing)}: not a number (NaN or missing), first at "
                f"{min(missing.values()):.4g} s"
            )

    def _allowed(self, name: str, size: float) -> float:
        return self.tolerances.allowed(name, size, self.runs.original.glossary[name].decimals)

    def _verdict(self, difference: float, allowed: float) -> str:
        if not abs(difference) <= allowed:
            return FAIL
        return VOID if self.problems else PASS

    def _curve_row(self, name: str) -> Row:
        runs, curves = self.runs, self.curves[name]
        times, differences = curves.model.times, curves.model.values - curves.reference.values
        worst, size = int(np.nanargmax(np.abs(differences))), runs.range_of(name)
        allowed, at = self._allowed(name, size), times[worst : worst + 1]
        exceeded = times[np.abs(differences) > allowed]
        corrected = curves.reference.values[worst]
        if runs.against == "original":
            corrected = runs.corrected_at(name, times)[worst]
        return Row(
            self.name,
            name,
            runs.original.units[name],
            _value_at(curves.original, at),
            corrected,
            curves.model.values[worst],
            at[0],
            differences[worst],
            allowed,
            self._verdict(differences[worst], allowed),
            exceeded[0] if exceeded.size else math.nan,
            size,
            *runs.original_error(name),
        )

    def _main_result_rows(self) -> Iterator[Row]:
        for name, main_result in self.runs.suite.main_results.items():
            if main_result.column in self.curves and not self.problems:
                yield from self._main_result_row(name, main_result)

    def _main_result_row(self, name: str, main_result: MainResult) -> Iterator[Row]:
        runs, curves = self.runs, self.curves[main_result.column]
        judged = np.isfinite(curves.reference.values)
        wanted, found = (
            main_result.find(curve.where(judged), runs.case.deck)
            for curve in (curves.reference, curves.model)
        )
        if wanted is None or not runs.shows(name, main_result):
            return
        if main_result.limit:
            allowed = self._allowed(name, abs(wanted))
        else:
            own = name if name in self.tolerances.given else main_result.column
            allowed = self._allowed(own, runs.range_of(main_result.column))
        original = runs.original.summary[name] if runs.original.ok else None
        corrected = runs.corrected.summary[name]
        if runs.against == "original":
            original = wanted
        elif runs.against == "repaired":
            corrected, found = wanted, corrected
        elif abs(wanted - corrected) <= 0.1 * allowed:
            wanted = corrected
        else:  # the model's rows are too coarse to show it, which must not count against it
            corrected = wanted
        original, corrected, model = (
            math.nan if v is None else v for v in (original, corrected, found)
        )
        yield Row(
            self.name,
            name,
            runs.original.glossary[name].unit,
            original,
            corrected,
            model,
            math.nan,
            model - wanted,
            allowed,
            self._verdict(model - wanted, allowed),
            math.nan,
            math.nan,
            original - corrected,
            "",
        )


def _value_at(curve: Curve, at: Array) -> float:
    reached = curve.times.size > 1 and within(at, curve.times[0], curve.times[-1])[0]
    return float(curve.at(at)[0]) if reached else math.nan
