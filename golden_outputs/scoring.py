"""Scoring computed values against a printed table, cell by cell."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, NamedTuple

from golden_outputs.transcription import Table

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
        return bool(self.cells) and not self.count(FAILED)


def as_printed(value: float, printed: str) -> Decimal:
    """The value rounded to the last digit of a printed cell, as a FORMAT rounds it."""
    return Decimal(float(value) + 0.0).quantize(Decimal(printed), ROUND_HALF_UP, Context(prec=400))


def last_digit(printed: str) -> float:
    return float(Decimal(1).scaleb(int(Decimal(printed).as_tuple().exponent)))


def rounding_band(formula: Callable[..., float], *inputs: str | float) -> float:
    """How far a result can move when each printed (text) input moves by half its last digit."""
    centre = [float(value) for value in inputs]
    corners = itertools.product(
        *(
            (mid - last_digit(text) / 2, mid + last_digit(text) / 2)
            if isinstance(text, str)
            else (mid,)
            for text, mid in zip(inputs, centre, strict=True)
        )
    )
    at_centre = formula(*centre)
    return max(abs(formula(*corner) - at_centre) for corner in corners)


def score_formula(
    table: Table,
    formulae: Mapping[str, Callable[[str], tuple[Any, ...]]],
    **options: Any,
) -> Scorecard:
    """Score columns that follow from printed inputs, within the rounding of those inputs.

    For a row, each of `formulae` gives a function and then its inputs.
    """

    def computed(row: str, column: str) -> float:
        formula, *inputs = formulae[column](row)
        return float(formula(*map(float, inputs)))

    def band(row: str, column: str) -> float:
        # The true value may round to any digit that the inputs' range reaches.
        digit = last_digit(table.rows[row][column])
        return math.ceil(rounding_band(*formulae[column](row)) / digit) * digit

    return score(table, computed, band, columns=formulae, **options)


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
    """`band` is how far a rounded value may lie from the printed one; 0 asks for its digits."""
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
