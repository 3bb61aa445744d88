"""The `airvent` command. SciPy and matplotlib are imported only by the handlers that use them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from airvent import airflow, inlet
from airvent.deck import Deck, parse_decks
from airvent.variables import INPUTS, VELOCITY_LIMIT
from golden_outputs import commands, examples
from mainframe import cards, command, sweep_command
from mainframe.command import Options, emit

if TYPE_CHECKING:
    from airvent.modern import Case

INPUT_EXAMPLES = examples.AIRFLOW | examples.VENT_CASES


def _decks(options: Options, source: commands.Input | None = None) -> list[Deck]:
    source = source or commands.read_input(options.input, INPUT_EXAMPLES)
    source.require_deck()
    decks = parse_decks(source.text, source.source)
    return [command.with_settings(deck, options.set, INPUTS) for deck in decks]


def _deck(options: Options) -> Deck:
    return cards.only(_decks(options), options.input)


def _intakes(options: Options) -> Sequence["Deck | Case"]:
    from airvent.modern import parse_case

    source = commands.read_input(options.input, INPUT_EXAMPLES)
    if not source.is_case_file:
        return _decks(options, source)
    source.refuse_settings(options.set)
    return [parse_case(source.text, source.source)]


def _run(options: Options) -> int:
    decks = _decks(options)
    results = [airflow.run(d, engine=options.engine, all_rows=options.all_rows) for d in decks]
    if options.plot:
        from airvent.plots import plot_run

        command.plot_each(options, results, plot_run)
    return emit(options, results, state_record=options.state_record)


def _inlet(options: Options) -> int:
    source = commands.read_input(options.input, examples.INLET)
    deck = inlet.parse_inlet_deck(source.text, source.source)
    deck = command.with_settings(deck, options.set, inlet.NAMES)
    if options.plot:
        from airvent.plots import plot_inlet

        plot_inlet(deck, options.plot)
    return emit(options, [inlet.run_inlet(deck)])


def _verify(options: Options) -> int:
    from airvent import verify

    scorecards = []
    if options.only in (None, "historical"):
        scorecards += list(verify.historical(options.engine))
    if options.only in (None, "modern"):
        from airvent.modern import verify as modern

        scorecards += modern.scorecards()
    if options.only in (None, "design"):
        scorecards += verify.design(options.engine)
    return commands.report_scores(options, scorecards)


def _sweep(options: Options) -> int:
    plotted = ("min_pressure", "max_velocity")
    limits = {"max_velocity": (VELOCITY_LIMIT, f"limit, {VELOCITY_LIMIT:g} ft/s")}
    return sweep_command.run(options, _deck(options), airflow.sweep, airflow.BATCH, plotted, limits)


def _simulate(options: Options) -> int:
    from airvent.modern import solver

    tolerance = solver.TOLERANCE if options.rtol is None else options.rtol
    results = [solver.simulate(intake, tolerance=tolerance) for intake in _intakes(options)]
    if options.plot:
        from airvent.plots import plot_simulation

        command.plot_each(options, results, plot_simulation)
    return emit(options, results)


def _compare(options: Options) -> int:
    historical = airflow.run(_deck(options), engine=options.engine)
    model = options.results
    if model is None:
        from airvent.modern import simulate

        model = simulate(historical.deck, times=historical["T"])
    return commands.report_comparison(options, historical, model)


def _explain(options: Options) -> int:
    from airvent.explain import explain

    return emit(options, [explain(_deck(options), options.at)])


def _size(options: Options) -> int:
    from airvent.sizing import size

    sheet = size(
        cards.only(_intakes(options), options.input),
        method=options.method,
        max_velocity=options.max_velocity,
        max_drop=options.max_drop,
        engine=options.engine,
    )
    return emit(options, [sheet])


def build() -> command.Program:
    about = "AIRFLOW and INLET (1968): the air drawn through a vent while a gate closes."
    program = command.Program("airvent", about, "run morrow-point")
    deck = ("input", "set")

    parser = program.add("run morrow-point", "run the 1968 program", _run, *deck, "engine", "plot")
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
    commands.add_example(
        program, "morrow-point", examples.AIRFLOW | examples.INLET | examples.VENT_CASES
    )
    commands.add_verify(program, _verify)

    summary = "run many cases at once, one summary row each"
    example = "sweep morrow-point --vary avent=5:12:8"
    sweep_command.add_options(program.add(example, summary, _sweep, *deck, "engine", "plot"))
    summary = "run the modern solver on a card deck or a TOML case"
    program.add("simulate morrow-point --set gcr=2", summary, _simulate, *deck, "rtol", "plot")
    example = "compare morrow-point --start 35 --end 48 --only QGA,AR,AP,AS"
    commands.add_compare(program, example, _compare)
    summary = "work through one time step with its real numbers"
    program.add("explain morrow-point --at 45", summary, _explain, *deck, "at")

    summary = "find the smallest vent that meets HYD-584's criteria"
    parser = program.add("size morrow-point --max-drop 2", summary, _size, *deck, "engine")
    parser.add_argument(
        "--method", choices=("historical", "modern"), help="default: historical for a deck"
    )
    parser.add_argument(
        "--max-velocity", type=float, metavar="SPEED", help="default 300 ft/s; m/s in an SI case"
    )
    parser.add_argument(
        "--max-drop", type=float, metavar="PRESSURE", help="default 1.73 psi; kPa in an SI case"
    )
    return program


def main(arguments: Sequence[str] | None = None) -> int:
    return build().run(arguments)
