"""The values that HYD-584 prints, for the decks and the case that they belong to."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from airvent.deck import Deck
from airvent.examples import example, inlet_example
from airvent.inlet import InletDeck
from golden_outputs import examples, load

if TYPE_CHECKING:
    from airvent.modern.case import Case

Series = tuple[list[float], list[float]]
PAGES = [f"airflow-page-{page}" for page in range(1, 7)]


def published(deck_or_case: "Deck | InletDeck | Case") -> dict[str, Series]:
    """{column: (seconds, values)} in the result's units, or {} if this is not a printed case.

    The title does not count, nor a modern case's output step and duration. INLET's ideal Mach
    numbers stand in place of the seconds. Cells that the scan has lost or misread are left out.
    """
    if isinstance(deck_or_case, InletDeck):
        return _series(name for name in examples.INLET if inlet_example(name) == deck_or_case)
    if isinstance(deck_or_case, Deck):
        deck = example()
        return _series(PAGES) if replace(deck_or_case, title=deck.title) == deck else {}
    return _series(PAGES) if _is_morrow_point(deck_or_case) else {}


def _is_morrow_point(case: "Case") -> bool:
    from airvent.modern import case as modern

    def essence(case: "Case") -> "Case":
        # The card's closing rate, 1.66667 %/s, stands for 60 s.
        closing_time = case.gate.closing_time and round(case.gate.closing_time, 2)
        gate = replace(case.gate, closing_time=closing_time)
        return replace(case, gate=gate, title="", output_step=None, duration=1.0)

    return essence(case) in (essence(modern.example()), essence(modern.from_deck(example())))


def _series(names: Iterable[str]) -> dict[str, Series]:
    points: dict[str, dict[float, float]] = {}
    for table in map(load, names):
        for row, cells in table.rows.items():
            for column, text in cells.items():
                if text and not table.set_aside(row, column):
                    points.setdefault(column, {})[float(row)] = float(text)
    return {column: (list(values), list(values.values())) for column, values in points.items()}
