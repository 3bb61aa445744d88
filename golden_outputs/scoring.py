"""Scoring computed values against a printed table, cell by cell."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from golden_outputs.table import Table

IDENTICAL, IN_BAND, SET_ASIDE, FAILED = "identical", "within band", "set aside", "failed"
VERDICTS = (IDENTICAL, IN_BAND, SET_ASIDE, FAILED)
ByCell = Callable[[str, str], float]  # of a row and a column


class Cell(NamedTuple):
    row: str
    column: str
    printed: str
    computed: str
    verdict: str
    remark: str


@dataclass(frozen=True)
class Scorecard:
    name: str
    source: str
    cells: tuple[Cell, ...]
    notes: tuple[str, ...] = ()  # the bands, where the inputs come from, and figures not scored

    def count(self, verdict: str) -> int:
        return sum(cell.verdict == verdict for cell in self.cells)

    @property
    def passed(self) -> bool:
        return not self.count(FAILED) and self.count(SET_ASIDE) < len(self.cells)


def as_printed(value: float, printed: str) -> Decimal:
    """The value rounded to the last digit of a printed cell, as a FORMAT rounds it."""
    return Decimal(float(value) + 0.0).quantize(Decimal(printed), ROUND_HALF_UP, Context(prec=400))


def last_digit(printed: str) -> float:
    return float(Decimal(1).scaleb(int(Decimal(printed).as_tuple().exponent)))


def score(
    table: Table,
    computed: ByCell,
    band: ByCell = lambda row, column: 0.0,
    *,
    columns: Iterable[str] | None = None,
    rows: Iterable[str] | None = None,
    name: str = "",
    notes: Iterable[str] = (),
) -> Scorecard:
    """`band` is how far a rounded value may lie from the printed one; 0 asks for the same digits."""
    names = list(columns or next(iter(table.rows.values())))
    cells = []
    for row in rows or table.rows:
        for column in names:
            printed = table.rows[row][column]
            if reason := table.set_aside(row, column):
                cells.append(Cell(row, column, printed, "", SET_ASIDE, reason))
            elif printed:
                judged = _judge(printed, computed(row, column), band(row, column))
                cells.append(Cell(row, column, printed, *judged))
    return Scorecard(name or table.name, table.source, tuple(cells), tuple(notes))


def _judge(printed: str, value: float, band: float) -> tuple[str, str, str]:
    if not math.isfinite(value):
        return "", FAILED, "the run gives no value"
    ours, theirs = as_printed(value, printed), Decimal(printed)
    if ours == theirs:
        return f"{ours:f}", IDENTICAL, ""
    verdict = IN_BAND if abs(ours - theirs) <= Decimal(f"{band:.12g}") else FAILED
    return f"{ours:f}", verdict, f"band {band:.3g}"
