"""The `compare` command."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from mainframe.cli import command, destinations
from mainframe.cli.inputs import refuse_options
from mainframe.errors import InputError
from mainframe.table import Result


def add_compare(program: command.Program, example: str, handler: command.Handler) -> command.Parser:
    summary = "hold a model's results against a deck's historical run, or a case's modern solution"
    parser = program.add(example, summary, handler, "input", "set", "engine", "plot")
    results = parser.add_argument(
        "results",
        metavar="[RESULTS]",
        help="the model's table; with a deck and no table, the model is our modern solver",
    )
    results.required = False  # with nargs="?", argparse would refuse it after an option
    parser.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="NAME=COLUMN[:UNIT]",
        help="the model's column, and its unit, for one of our names; may be repeated",
    )
    parser.add_argument(
        "--tolerance",
        action="append",
        default=[],
        metavar="[NAME=]SIZE",
        help="in the input's units, or a percentage of the column's range (default 1%%)",
    )
    parser.add_argument("--only", metavar="NAMES", help="compare just these, separated by commas")
    parser.add_argument("--start", type=float, metavar="SECONDS", help="compare from this time")
    parser.add_argument("--end", type=float, metavar="SECONDS", help="compare up to this time")
    parser.add_argument(
        "--zero",
        metavar="MOMENT",
        help="the table's time at which the valve or gate starts (default: a clock's first row)",
    )
    return parser


def check_results(options: command.Options, is_case: bool) -> None:
    """Refuse what needs the model's table, if there is none."""
    if options.results is not None:
        return
    if is_case:
        raise InputError(
            f"{options.input}: a TOML case has no historical run for the modern solver to be held "
            "against; name a file of your model's results after it"
        )
    refuse_options(options, "the modern solver's own results", zero=None)


def report_comparison(
    options: command.Options, compare: Callable[..., Any], reference: Result, model: Any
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
        reference,
        model,
        columns=columns,
        units=units,
        tolerance=tolerance,
        only=options.only and [name.strip() for name in options.only.split(",")],
        start=options.start,
        end=options.end,
        zero=options.zero,
    )
    if options.plot:
        comparison.plot(options.plot)
    if options.format != "printout" or not destinations.to_screen(options):
        return command.emit(options, [comparison])
    # Each note once: below the table, or on standard error if it is why nothing can pass.
    notes = tuple(note for note in comparison.warnings if note not in comparison.breakdowns)
    command.deliver(options, replace(comparison, warnings=notes).printout_pieces())
    for breakdown in comparison.breakdowns:
        command.say(f"warning: {breakdown}")
    return command.DONE if comparison.ok else command.FAILED
