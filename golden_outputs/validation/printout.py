"""The layout of a validation on the screen. The answer comes last."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from golden_outputs.comparison.report import PASS
from golden_outputs.validation.wording import Wording
from mainframe.table import show

Row = Mapping[str, Any]
WIDTH = 100


def pieces(
    title: str, rows: Sequence[Row], notes: Sequence[str], words: Wording, details: bool
) -> Iterator[str]:
    yield f" {title}\n\n"
    yield from _paragraphs(words.opening)
    yield from _section("Cases, and what each tests", words.cases)
    main_results = [row for row in rows if row["quantity"] in words.main_results]
    curves = [row for row in rows if row["quantity"] not in words.main_results]
    has_main = any(row["quantity"] in words.main for row in curves)
    shown = [
        row
        for row in curves
        if details or not has_main or row["quantity"] in words.main or row["verdict"] == "FAIL"
    ]
    if main_results:
        yield (
            "\n Results. If a model's rows miss a peak, the reference is read at the same "
            "times.\n\n"
        )
        heading = ["case", "result", "unit", "original", "corrected", words.model, "allowed", ""]
        yield from _table(heading, (_main_result(row, words) for row in main_results), "<<<>>>><")
    if shown:
        yield "\n"
        yield from _paragraphs([words.curves])
        yield "\n"
        heading = ["case", "curve", "original", words.model, "at (s)", "allowed", ""]
        yield from _table([*heading, "why the original differs"], map(_curve, shown), "<<>>>><<")
    if hidden := [row for row in curves if row not in shown]:
        state = "pass" if all(row["verdict"] == PASS for row in hidden) else "do not fail"
        yield f"\n The other {len(hidden)} curves {state}; --details shows them.\n"
    yield from _section("The original's errors", words.causes)
    yield from _section("Tolerances", words.tolerances)
    yield from _section("Notes", notes)
    yield from _section("Answer", words.answer)


def _main_result(row: Row, words: Wording) -> list[str]:
    name, decimals = words.main_results[row["quantity"]]
    values = [show(row[side], decimals) for side in ("original", "corrected", "model", "tolerance")]
    return [row["case"], name, row["unit"], *values, row["verdict"]]


def _curve(row: Row) -> list[str]:
    original, model, allowed = (
        "-" if row[name] is None else f"{100.0 * abs(row[name]) / row['range']:.2f}"
        for name in ("original_difference", "difference", "tolerance")
    )
    numbers = original, model, f"{row['at']:.1f}", allowed
    return [row["case"], row["quantity"], *numbers, row["verdict"], row["cause"]]


def _table(heading: list[str], rows: Iterable[list[str]], sides: str) -> Iterator[str]:
    """A case is named only on its first row."""
    lines, last = [heading, *rows], ""
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for case, *cells in lines:
        cells, last = [case if case != last else "", *cells], case
        padded = map("{:{}{}}".format, cells, sides, widths)
        yield f" {'  '.join(padded)}".rstrip() + "\n"


def _section(heading: str, texts: Sequence[str]) -> Iterator[str]:
    if texts:
        yield f"\n {heading}\n\n"
        yield from _paragraphs(texts, hanging="  ")


def _paragraphs(texts: Iterable[str], hanging: str = "") -> Iterator[str]:
    for text in texts:
        indents: dict[str, Any] = {"initial_indent": " ", "subsequent_indent": " " + hanging}
        # A per cent sign stays with its number.
        lines = textwrap.fill(text.replace(" %", "\0%"), WIDTH, break_on_hyphens=False, **indents)
        yield lines.replace("\0", " ") + "\n"
