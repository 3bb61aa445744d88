"""The result of `validate`: its rows and its verdict."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from golden_outputs.comparison.report import FAIL, PASS
from golden_outputs.validation import printout
from golden_outputs.validation.wording import Wording
from mainframe.table import Column, Drawable, Result

COLUMNS = {
    "case": Column("", "the case's name"),
    "quantity": Column("", "a column's name, or that of a value in a run's summary"),
    "unit": Column("", "unit of the values and the differences"),
    "original": Column("", "the original's value", -5),
    "corrected": Column("", "the corrected run's value", -5),
    "model": Column("", "the model's value", -5),
    "at": Column("s", "for a curve, the time of those three: where the model differs most", 1),
    "difference": Column("", "model minus reference", -4),
    "tolerance": Column("", "largest difference allowed", -4),
    "verdict": Column("", "pass or FAIL; void in place of a pass if the case has a problem"),
    "exceeds_at": Column("s", "when a curve first lies beyond its tolerance", 1),
    "range": Column("", "of the reference's curve, over the moments that are judged", -4),
    "original_difference": Column("", "original minus corrected, where that is largest", -4),
    "cause": Column("", "why the original's curve differs"),
}
TALLY = {
    "cases": Column("", "cases that were run"),
    "passed": Column("", "cases that pass"),
    "failed": Column("", "cases with a quantity beyond its tolerance"),
    "not_judged": Column("", "cases that have a problem, and no such quantity"),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Validation(Drawable, Result):
    """One row for each quantity of each case. It is true, and `ok`, only if every case passes.

    `status` is "ok", "failed", or "incomplete" if nothing failed but a case could not be judged.
    `warnings` says how the tables were read.
    """

    reference: str  # "corrected" or "original"
    verdicts: Mapping[str, str]  # of each case: pass, FAIL, or void if it could not be judged
    problems: Mapping[str, str]  # by case: a missing table, an exception, a NaN, too few rows
    not_covered: tuple[str, ...]  # the quantities that no case judged
    defects: tuple[str, ...]  # the original's errors that the model shares, such as "defect 8"
    cannot_run: Mapping[str, str]  # by case: why the original does not reach its end
    wording: Wording = field(repr=False)  # the printout's sentences
    curves: Mapping[tuple[str, str], Any] = field(repr=False)  # by case and quantity, for `plot`

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.printout()

    @property
    def verdict(self) -> str:
        """The last lines of the printout: what passed, what is not covered, and where to look."""
        return "\n".join(self.wording.answer)

    def json_head(self) -> dict[str, Any]:
        names = "reference verdict verdicts problems not_covered defects cannot_run".split()
        tolerances = {"tolerances": self.wording.tolerances}
        return super().json_head() | {name: getattr(self, name) for name in names} | tolerances

    def printout_pieces(self, details: bool = False) -> Iterator[str]:
        rows = [dict(zip(self.columns, row, strict=True)) for b in self.blocks() for row in b]
        yield from printout.pieces(self.title, rows, self.warnings, self.wording, details)

    def printout(self, details: bool = False) -> str:
        """With `details` it shows every curve, and not only the main ones and those that fail."""
        return "".join(self.printout_pieces(details))


def tally(verdicts: Mapping[str, str]) -> dict[str, int]:
    passed, failed = (list(verdicts.values()).count(verdict) for verdict in (PASS, FAIL))
    counts = len(verdicts), passed, failed, len(verdicts) - passed - failed
    return dict(zip(TALLY, counts, strict=True))
