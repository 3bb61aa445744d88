"""Many scorecards as one result."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from golden_outputs.scoring import FAILED, IDENTICAL, SET_ASIDE, VERDICTS, Scorecard
from mainframe.table import Column, Result, columns_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Report(Result):
    cards: Sequence[Scorecard]
    details: bool

    def printout_pieces(self) -> Iterator[str]:
        return _scorecard_lines(self.cards, self.details)


def report(scorecards: Iterable[Scorecard], details: bool = False) -> Report:
    cards = list(scorecards)
    names = ("table", *(v.replace(" ", "_") for v in VERDICTS), "source", "notes")
    rows = [(c.name, *map(c.count, VERDICTS), c.source, " ".join(c.notes)) for c in cards]
    totals = (sum(c.count(v) for c in cards) for v in VERDICTS)
    return Report(
        columns=columns_of(names, rows),
        glossary={name: Column("", name.replace("_", " ")) for name in names},
        summary=dict(zip(names[1:], totals, strict=False)),
        status="ok" if all(card.passed for card in cards) else "failed",
        warnings=tuple(line.strip() for card in cards for line in _cell_lines(card, False)),
        cards=cards,
        details=details,
    )


def _scorecard_lines(cards: Sequence[Scorecard], details: bool) -> Iterator[str]:
    def counts(some: Sequence[Scorecard]) -> str:
        return ", ".join(f"{sum(c.count(v) for c in some)} {v}" for v in VERDICTS)

    for card in cards:
        mark = "ok  " if card.count(SET_ASIDE) < len(card.cells) else "--  "
        yield f"{mark if card.passed else 'FAIL'} {card.name}: {counts([card])}\n"
        for note in (card.source, *card.notes):
            yield textwrap.indent(note if "\n" in note else textwrap.fill(note, 93), " " * 7) + "\n"
        yield from _cell_lines(card, details)
        yield "\n"
    yield f"{len(cards)} tables: {counts(cards)}\n"


def _cell_lines(card: Scorecard, details: bool) -> Iterator[str]:
    for cell in card.cells:
        if cell.verdict == FAILED or (details and cell.verdict != IDENTICAL):
            values = f"printed {cell.printed}, computed {cell.computed}; " if cell.computed else ""
            yield f"       {cell.verdict}: {cell.column} at {cell.row}: {values}{cell.remark}\n"
