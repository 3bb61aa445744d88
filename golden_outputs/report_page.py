"""The page that `verify` prints."""

import math
import textwrap
from collections.abc import Iterator, Sequence

from golden_outputs.measurement import MEASURED, OURS, Measurements, Series
from golden_outputs.scoring import (
    EXAMPLE,
    EXPLAINED,
    FAILED,
    IDENTICAL,
    IN_BAND,
    MEASUREMENT,
    REPRODUCTION,
    SET_ASIDE,
    VERDICTS,
    Cell,
    Scorecard,
    last_digit,
)

Card = Scorecard | Measurements

WIDTH, MARGIN = 100, " " * 7
NO_VALUE = "the run gives no value"
HEADINGS = {
    REPRODUCTION: (
        "Reproductions",
        "The originals' printed tables, from the ports. A band comes only from printing or from "
        "the study of the 1968 rounding.",
    ),
    EXAMPLE: (
        "Worked examples",
        "The sources' own sums, from the code and constants that are shipped. A band comes only "
        "from the rounding of an example's inputs. Where the source differs by more, both "
        "figures are shown with the reason.",
    ),
    MEASUREMENT: (
        "Measurements",
        "No band and no verdict: judge the errors for your purpose. An error is computed less "
        "measured; the columns after ours are errors too. Where another program's results stand "
        "in for measurements, its name heads their column.",
    ),
}


def lines(cards: Sequence[Card], details: bool) -> Iterator[str]:
    groups = {kind: some for kind in HEADINGS if (some := [c for c in cards if c.kind == kind])}
    for kind, some in groups.items():
        heading, meaning = HEADINGS[kind]
        yield f"{heading.upper()}\n{textwrap.fill(meaning, WIDTH)}\n\n"
        for card in some:
            if isinstance(card, Scorecard):
                yield from _scorecard(card, details)
            else:
                yield from _measurements(card, details)
            yield "\n"
    yield "TOTALS\n"
    for kind, some in groups.items():
        if scored := [card for card in some if isinstance(card, Scorecard)]:
            tables = f"{len(scored)} table{'s' if len(scored) > 1 else ''}"
            yield f"{HEADINGS[kind][0]}, {tables}: {_counts(scored)}\n"
        else:
            yield from _measured_totals([card for card in some if isinstance(card, Measurements)])


def listed_cells(card: Scorecard, details: bool) -> list[Cell]:
    """Unasked, only the cells in which our figure and the source's really differ."""
    if details:
        return [cell for cell in card.cells if cell.verdict != IDENTICAL]
    differing = (cell for cell in card.cells if cell.verdict not in (IDENTICAL, IN_BAND))
    return [cell for cell in differing if cell.computed or cell.verdict == FAILED]


def failures(card: Card) -> list[str]:
    if isinstance(card, Measurements):
        missing = ((series, test) for series in card.series for test in series.unanswered())
        return [f"failed: {card.name}, {s.quantity} of {test}: {NO_VALUE}" for s, test in missing]
    if not card.cells:
        return [f"failed: {card.name} has no cell to score"]
    return [_cell(cell) for cell in card.cells if cell.verdict == FAILED]


def _counts(cards: Sequence[Scorecard]) -> str:
    verdicts = (v for v in VERDICTS if v != EXPLAINED or cards[0].kind == EXAMPLE)
    return ", ".join(f"{sum(card.count(v) for card in cards)} {v}" for v in verdicts)


def _paragraph(text: str, hanging: str = "") -> str:
    """Text that has its own lines is a table, and keeps them."""
    if "\n" in text:
        return textwrap.indent(text, MARGIN) + "\n"
    lines = textwrap.fill(text, WIDTH, initial_indent=MARGIN, subsequent_indent=MARGIN + hanging)
    return lines + "\n"


def _cell(cell: Cell) -> str:
    values = f"printed {cell.printed}, computed {cell.computed}; " if cell.computed else ""
    return f"{cell.verdict}: {cell.column} at {cell.row}: {values}{cell.remark}"


def _scorecard(card: Scorecard, details: bool) -> Iterator[str]:
    mark = "ok  " if card.count(SET_ASIDE) < len(card.cells) else "--  "
    yield f"{mark if card.passed else 'FAIL'} {card.name}: {_counts([card])}\n"
    yield from map(_paragraph, (card.source, *card.notes))
    for cell in sorted(listed_cells(card, details), key=lambda cell: VERDICTS.index(cell.verdict)):
        yield _paragraph(_cell(cell), "  ")


def _measurements(card: Measurements, details: bool) -> Iterator[str]:
    yield f"{'FAIL' if failures(card) else '':4} {card.name}\n"
    yield from map(_paragraph, (card.source, *card.notes, *failures(card)))
    if card.brief and not details:
        yield _paragraph("The errors are among the totals; --details lists every row.")
        return
    for series in card.series:
        yield "\n" + _paragraph(_series(series, card.reference))


def _places(series: Series) -> int:
    printed = round(-math.log10(min(map(last_digit, series.measured.values()))))
    return printed + 1 if series.relative else max(printed, 1)


def _error(series: Series, error: float | None, sign: str = "+") -> str:
    if error is None or math.isnan(error):
        return "" if error is None else "none"
    return f"{error:{sign}z.1f}%" if series.relative else f"{error:{sign}z.{_places(series)}f}"


def _series(series: Series, reference: str) -> str:
    errors = {whose: series.errors(whose) for whose in (OURS, *series.beside)}
    heading = f"{series.quantity} ({series.unit})" if series.unit else series.quantity
    rows = [[heading, reference, OURS, "error", *series.beside]]
    for test, printed in series.measured.items():
        ours = f"{series.ours[test]:z.{_places(series)}f}".replace("nan", "none")
        rows.append([test, printed, ours, *(_error(series, e.get(test)) for e in errors.values())])
    rows.append(["worst", "", "", *(_error(series, series.worst(whose)) for whose in errors)])
    rows.append(["RMS", "", "", *(_error(series, series.rms(whose), "") for whose in errors)])
    return "\n".join(
        f"{line}  {series.remarks.get(row[0], '')}".rstrip()
        for row, line in zip(rows, _aligned(rows), strict=True)
    )


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for label, *cells in rows:
        yield label.ljust(first) + "".join(map(str.rjust, cells, (w + 2 for w in widths)))


def _measured_totals(cards: Sequence[Measurements]) -> Iterator[str]:
    tests = sum(len(series.measured) for card in cards for series in card.series)
    yield f"Measurements, {tests} comparisons, which neither pass nor fail:\n"
    for program in dict.fromkeys(card.reference for card in cards if card.reference != MEASURED):
        some = [card for card in cards if card.reference == program]
        count = sum(len(series.measured) for card in some for series in card.series)
        share = "All" if count == tests else f"{count} of them ({', '.join(c.name for c in some)})"
        yield _paragraph(
            f"{share} are with what {program} computed, and not with anything measured."
        )
    rows = [["", "tests", "worst", "RMS", "unit"]]
    for card in cards:
        for series in card.series:
            errors = _error(series, series.worst()), _error(series, series.rms(), "")
            size, unit = str(len(series.measured)), series.error_unit
            name = f"{card.name}: {series.quantity}"
            rows.append([name, size, *(error.removesuffix("%") for error in errors), unit])
    yield from (f"{MARGIN}{line}".rstrip() + "\n" for line in _aligned(rows))
