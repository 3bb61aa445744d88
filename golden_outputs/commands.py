"""The commands that both programs build on this package: `example`, `verify` and `compare`."""

import json
import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from golden_outputs import examples
from golden_outputs.comparison import compare
from golden_outputs.scoring import FAILED, IDENTICAL, SET_ASIDE, VERDICTS, Scorecard
from mainframe import command, files
from mainframe.errors import InputError, unknown
from mainframe.table import Column, Result, columns_of

Catalogue = dict[str, examples.Example]


class Input(NamedTuple):
    text: str
    source: str
    dt: float | None  # a bundled FLOCK deck's own step

    @property
    def is_case_file(self) -> bool:
        return self.source.endswith(".toml") or bool(re.match(r"\s*([#\[]|\w+\s*=)", self.text))

    def require_deck(self) -> None:
        if self.is_case_file:
            raise InputError(f"{self.source}: this is a TOML case for `simulate`, not a card deck")

    def refuse_settings(self, settings: Sequence[str]) -> None:
        if self.is_case_file and settings:
            raise InputError("--set changes a card deck; edit a TOML case in its file")


def read_input(name: str, catalogue: Catalogue) -> Input:
    """A file if there is one by that name, else a bundled example."""
    if name == "-" or (os.path.exists(name) and not (os.path.isdir(name) and name in catalogue)):
        return Input(files.read_text(name), files.source_name(name), None)
    if name not in catalogue:
        raise InputError(f"{name}: no such file, and {unknown('example', name, catalogue)}")
    return Input(files.read_text(catalogue[name].path), name, catalogue[name].dt)


def add_example(program: command.Program, name: str, catalogue: Catalogue) -> None:
    def handle(options: command.Options) -> int:
        if options.name is None:
            if options.format != "printout":
                rows = [(name, entry.description) for name, entry in catalogue.items()]
                return command.emit(options, [_plain_table(("name", "description"), rows, {})])
            width = max(map(len, catalogue))
            lines = [f"{name:{width}}  {entry.description}\n" for name, entry in catalogue.items()]
            command.deliver(options, lines)
            return command.DONE
        found = examples.find(options.name, catalogue)
        text = files.read_text(found.path)
        if options.format == "csv":
            raise InputError("an example has no CSV form; leave out --format, or use json")
        if options.format == "json":
            text = json.dumps({"name": options.name, "dt": found.dt, "text": text}) + "\n"
        command.deliver(options, [text])
        if found.dt:
            command.say(f"note: the file holds no step size; this example uses --dt {found.dt:g}")
        return command.DONE

    summary = "list the bundled inputs, or print one to edit"
    parser = program.add(f"example {name} -o my.deck", summary, handle, "engine")
    parser.add_argument("name", metavar="NAME", nargs="?")


def add_verify(program: command.Program, handler: command.Handler) -> None:
    summary = "rerun every published case and score it against the golden tables"
    parser = program.add("verify --only historical", summary, handler, "engine")
    parser.add_argument("--only", choices=("historical", "modern", "design"), help="one part")
    parser.add_argument("--details", action="store_true", help="list each cell not identical")


def report_scores(options: command.Options, scorecards: Iterable[Scorecard]) -> int:
    cards = list(scorecards)
    if options.format == "printout":
        command.deliver(options, _scorecard_lines(cards, options.details))
    else:
        names = ("table", *(v.replace(" ", "_") for v in VERDICTS), "source", "notes")
        rows = [(c.name, *map(c.count, VERDICTS), c.source, " ".join(c.notes)) for c in cards]
        totals = dict(
            zip(names[1:], (sum(c.count(v) for c in cards) for v in VERDICTS), strict=False)
        )
        failures = tuple(line.strip() for card in cards for line in _cell_lines(card, False))
        command.emit(options, [_plain_table(names, rows, totals, failures)])
    return command.DONE if all(card.passed for card in cards) else command.FAILED


def _plain_table(
    names: Sequence[str],
    rows: Sequence[Any],
    summary: dict[str, Any],
    failures: tuple[str, ...] = (),
) -> Result:
    return Result(
        columns=columns_of(names, rows),
        glossary={name: Column("", name.replace("_", " ")) for name in names},
        summary=summary,
        status="failed" if failures else "ok",
        warnings=failures,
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


def add_compare(program: command.Program, example: str, handler: command.Handler) -> command.Parser:
    summary = (
        "hold another model's results, or else the modern solver's, against the historical run"
    )
    parser = program.add(example, summary, handler, "input", "set", "engine", "plot")
    parser.add_argument("results", metavar="RESULTS.csv", nargs="?")
    parser.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="NAME=COLUMN[:UNIT]",
        help="the model's column, and its unit, for a historical name; may be repeated",
    )
    parser.add_argument(
        "--tolerance",
        action="append",
        default=[],
        metavar="[NAME=]SIZE",
        help="in the historical unit, or a percentage of the column's range (default 1%%)",
    )
    parser.add_argument("--only", metavar="NAMES", help="compare just these, separated by commas")
    parser.add_argument("--start", type=float, metavar="SECONDS")
    parser.add_argument("--end", type=float, metavar="SECONDS")
    return parser


def report_comparison(options: command.Options, historical: Result, model: Any) -> int:
    columns, units = {}, {}
    for text in options.map:
        name, target = command.assignment(text, "--map", "NAME=COLUMN or NAME=COLUMN:UNIT")
        column, colon, unit = target.rpartition(":")
        columns[name.upper()] = column if colon else target
        if colon:
            units[name.upper()] = unit
    tolerance = {
        name or "*": size for name, _, size in (t.rpartition("=") for t in options.tolerance)
    }
    comparison = compare(
        historical,
        model,
        columns=columns,
        units=units,
        tolerance=tolerance,
        only=options.only and [name.strip() for name in options.only.split(",")],
        start=options.start,
        end=options.end,
    )
    if options.plot:
        comparison.plot(options.plot)
    return command.emit(options, [comparison])
