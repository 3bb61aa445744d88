"""`run`, `inlet` and `explain`."""

from airvent import airflow, inlet
from airvent.cli import inputs
from golden_outputs import examples
from mainframe.cli import command
from mainframe.cli.command import Options, emit
from mainframe.cli.inputs import read_input, with_settings


def _run(options: Options) -> int:
    decks = inputs.decks(options)
    results = [airflow.run(d, engine=options.engine, all_rows=options.all_rows) for d in decks]
    if options.plot:
        from airvent.plots import plot_run

        command.plot_each(options, results, plot_run)
    return emit(options, results, state_record=options.state_record)


def _inlet(options: Options) -> int:
    source = read_input(options.input, examples.INLET)
    deck = inlet.parse_inlet_deck(source.text, source.source)
    deck = with_settings(deck, options.set, inlet.NAMES)
    if options.plot:
        from airvent.plots import plot_inlet

        plot_inlet(deck, options.plot)
    return emit(options, [inlet.run_inlet(deck)])


def _explain(options: Options) -> int:
    from airvent.explain import explain

    return emit(options, [explain(inputs.deck(options), options.at)])


def add(program: command.Program) -> None:
    parser = program.add(
        "run morrow-point", "run the 1968 program", _run, "input", "set", "engine", "plot"
    )
    parser.add_argument("--state-record", action="store_true", help="add the pages of FORMAT 16")
    parser.add_argument(
        "--all-rows",
        action="store_true",
        help="after a breakdown, also show the rows that the original prints, marked as doubtful",
    )
    summary = "run INLET, the table of flow in the vent's inlet region"
    parser = program.add("inlet inlet-60f", summary, _inlet, "set", "engine", "plot")
    parser.add_argument(
        "input", metavar="INPUT", nargs="?", default="inlet-40f", help=command.INPUT_HELP
    )
    summary = "work through one time step with its real numbers"
    program.add("explain morrow-point --at 45", summary, _explain, "input", "set", "at")
