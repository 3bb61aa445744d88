"""The `compare` command."""

from collections.abc import Callable
from typing import Any

from mainframe.cli import command
from mainframe.table import Result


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


def report_comparison(
    options: command.Options, compare: Callable[..., Any], historical: Result, model: Any
) -> int:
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
