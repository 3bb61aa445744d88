"""The `compare` command."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from mainframe.cli import command, destinations
from mainframe.cli.inputs import refuse_options
from mainframe.cli.table_options import add_table_options, table_options
from mainframe.errors import InputError, warn
from mainframe.table import Result


def add_compare(program: command.Program, example: str, handler: command.Handler) -> command.Parser:
    summary = "compare a model's results with a deck's historical run, or a case's modern solution"
    parser = program.add(example, summary, handler, "input", "set", "engine", "plot")
    results = parser.add_argument(
        "results",
        metavar="[RESULTS]",
        help="the model's table; with a deck and no table, the model is our modern solver",
    )
    results.required = False  # with nargs="?", argparse would refuse it after an option
    parser.add_argument("--start", type=float, metavar="SECONDS", help="compare from this time")
    parser.add_argument("--end", type=float, metavar="SECONDS", help="compare up to this time")
    add_model_options(parser, "default 1%%")
    return parser


def add_model_options(parser: command.Parser, default_tolerance: str) -> None:
    """How a model's table is read and judged. Call it after the command's own options are added."""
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
        help=(
            "the difference allowed: in the input's units, or a percentage of the column's range "
            f"({default_tolerance})"
        ),
    )
    parser.add_argument(
        "--only",
        action="append",
        metavar="NAMES",
        help="judge only these quantities, separated by commas; may be repeated",
    )
    parser.add_argument(
        "--zero",
        metavar="MOMENT",
        help=(
            "the table's time at which the valve or gate starts (default for clock times: the "
            "first row)"
        ),
    )
    add_table_options(parser)


def check_results(options: command.Options, is_case: bool) -> None:
    """Refuse what needs the model's table, if there is none."""
    if options.results is not None:
        return
    if is_case:
        raise InputError(
            f"{options.input}: a TOML case has no historical run to compare the modern solver "
            "with; name a file of your model's results after it"
        )
    refuse_options(options, "the modern solver's own results", zero=None)
    table_options(options).refuse("the modern solver's own results")


def _set_once(given: dict[str, str], name: str, value: str, flag: str) -> None:
    if given.get(name.upper(), value) != value:
        subject = "" if name == "*" else f" for {name.upper()}"
        warn(f"{flag} is given twice{subject}; {value} is used, and not {given[name.upper()]}")
    given[name.upper()] = value


def model_keywords(options: command.Options) -> dict[str, Any]:
    """The options of `add_model_options`, as Python's keywords."""
    columns: dict[str, str] = {}
    tolerance: dict[str, str] = {}
    units: dict[str, str] = {}
    for text in options.map:
        name, target = command.assignment(text, "--map", "NAME=COLUMN or NAME=COLUMN:UNIT")
        column, colon, unit = target.rpartition(":")
        _set_once(columns, name, column if colon else target, "--map")
        units.pop(name.upper(), None)
        if colon:
            units[name.upper()] = unit
    for name, _, size in (text.rpartition("=") for text in options.tolerance):
        _set_once(tolerance, name or "*", size, "--tolerance")
    return {
        "columns": columns,
        "units": units,
        "tolerance": tolerance,
        "only": options.only and [name.strip() for name in ",".join(options.only).split(",")],
        "zero": options.zero,
        **table_options(options).keywords(),
    }


def report_comparison(
    options: command.Options, compare: Callable[..., Any], reference: Result, model: Any
) -> int:
    window = {"start": options.start, "end": options.end}
    comparison = compare(reference, model, **window, **model_keywords(options))
    if options.plot:
        comparison.plot(options.plot)
    if options.format != "printout" or not destinations.to_screen(options):
        if comparison.reading:
            command.say(f"note: {comparison.reading}")
        return command.emit(options, [comparison])
    # Each note once: above the table, or on standard error if it is why nothing can pass.
    notes = tuple(note for note in comparison.warnings if note not in comparison.breakdowns)
    command.deliver(options, replace(comparison, warnings=notes).printout_pieces())
    for breakdown in comparison.breakdowns:
        command.say(f"warning: {breakdown}")
    return command.DONE if comparison.ok else command.FAILED
