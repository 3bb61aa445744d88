"""The `validate` command."""

from argparse import Namespace
from functools import partial

from golden_outputs.validation.answers import tables_in
from golden_outputs.validation.judging import REFERENCES, Validator
from golden_outputs.validation.suite import Suite
from mainframe.cli import command, destinations
from mainframe.cli.compare import add_model_options, model_keywords
from mainframe.errors import InputError

STATUSES = {"ok": command.DONE, "failed": command.FAILED, "incomplete": command.BAD_INPUT}


def add_validate(program: command.Program, suite: Suite) -> None:
    summary = (
        f"judge a model on a suite of cases, against {suite.program} with its errors corrected"
    )
    handler = partial(_validate, suite)
    parser = program.add("validate --write cases", summary, handler, "engine", "plot")
    parser.add_argument(
        "folder",
        metavar="FOLDER",
        nargs="?",
        help=(
            "the folder with your model's table for each case, as NAME.csv; without it, our "
            "modern solver is judged"
        ),
    )
    parser.add_argument(
        "--write", metavar="FOLDER", help="write the cases there, with what a model should return"
    )
    parser.add_argument(
        "--reference",
        choices=REFERENCES,
        default="corrected",
        help=(
            f"what to compare with; choose original to check another port of {suite.program} "
            "(default corrected)"
        ),
    )
    parser.add_argument(
        "--cases",
        dest="names",
        action="append",
        metavar="NAMES",
        help=f"only these cases, separated by commas: {', '.join(suite.cases)}",
    )
    parser.add_argument("--details", action="store_true", help="show every curve that is judged")
    add_model_options(parser, "the report gives each default")


def _validate(suite: Suite, options: command.Options) -> int:
    names = options.names and [name.strip() for name in ",".join(options.names).split(",")]
    keywords = model_keywords(options)
    given = {name for name, value in keywords.items() if value not in (None, {})}
    if options.write is not None:
        return _write(suite, options, names, bool(given))
    if options.folder is None:
        if given - {"tolerance", "only"}:
            raise InputError("the options for reading tables need a FOLDER of them")
    else:
        for table in (t for name in suite.cases for t in tables_in(options.folder, name)):
            outputs = Namespace(output=options.output, results=str(table))
            destinations.check(outputs, destinations.plot_names(options, 1))
    report = Validator(suite).validate(
        options.folder, reference=options.reference, cases=names, engine=options.engine, **keywords
    )
    if options.plot and report.curves:
        report.plot(options.plot)
    elif options.plot:
        command.say(f"warning: no case could be judged, so {options.plot} is not drawn")
    if options.format == "printout":
        command.deliver(options, report.printout_pieces(options.details))
    else:
        command.emit(options, [report])
    if options.format != "printout" or not destinations.to_screen(options):
        command.say(report.verdict)
    return STATUSES[report.status]


def _write(suite: Suite, options: command.Options, names: list[str] | None, judging: bool) -> int:
    from golden_outputs.validation.kit import INSTRUCTIONS, write_cases

    given = options.folder, options.plot, options.output, options.details, judging
    if any(given) or options.format != "printout":
        raise InputError(
            "--write takes only --cases and --reference; judge the tables with a second command"
        )
    count = write_cases(suite, options.write, names, options.reference, options.engine)
    command.deliver(
        options,
        [
            f"Wrote {count} case{'s' * (count > 1)} to {options.write}. {INSTRUCTIONS} there says "
            "what your model should return.\n"
        ],
    )
    return command.DONE
