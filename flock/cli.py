"""The `flock74` command. SciPy and matplotlib are imported only by the handlers that use them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from flock import design_commands, filling, inputs
from flock.printout import FlockResult
from flock.variables import COLUMNS, RUN
from golden_outputs import commands
from mainframe import command, sweep_command
from mainframe.command import Options, emit
from mainframe.errors import InputError, unknown


def _names(text: str | None, known: Sequence[str]) -> list[str]:
    names = (text or "").upper().replace(",", " ").split()
    for name in names:
        if name not in known:
            raise unknown("variable", name, known)
    return list(dict.fromkeys(names))


def _chosen(result: FlockResult, variables: Sequence[str]) -> FlockResult:
    title = {"RUN": np.full(result.rows, result.title, dtype=object)}
    return replace(result, columns=result.columns | title).select(["XT", *variables])


def _run(options: Options) -> int:
    variables = _names(options.variables, [*COLUMNS, *RUN])
    char_plot = _names(options.char_plot, list(COLUMNS))
    if char_plot and options.format != "printout":
        raise InputError("--char-plot is part of the printout; leave out --format")
    results = [
        filling.run(deck, steps=options.steps, loops=options.loops, engine=options.engine)
        for deck in inputs.decks(options)
    ]
    if options.plot:
        from flock.plots import plot_run

        command.plot_each(options, results, partial(plot_run, engine=options.engine))
    if variables and options.format != "printout":
        results = [_chosen(result, variables) for result in results]
    return emit(options, results, variables=variables, char_plot=char_plot)


def _verify(options: Options) -> int:
    from flock import verify

    scorecards = []
    if options.only in (None, "historical"):
        scorecards += list(verify.historical(options.engine))
    if options.only in (None, "modern"):
        from flock.modern import verify as modern

        scorecards += modern.scorecards(options.engine)
    if options.only in (None, "design"):
        from flock.design import verify as design

        scorecards += design.scorecards(options.engine)
    return commands.report_scores(options, scorecards)


def _sweep(options: Options) -> int:
    plotted = ("filling_time", "overfill", "min_cavitation", "min_roof_pressure")
    limits = {
        "min_cavitation": (1.0, "incipient, level roof"),
        "min_roof_pressure": (0.0, "atmospheric"),
    }
    return sweep_command.run(
        options, inputs.deck(options), filling.sweep, filling.BATCH, plotted, limits
    )


def _simulate(options: Options) -> int:
    from flock.modern import solver

    tolerance = solver.TOLERANCE if options.rtol is None else options.rtol
    results = [solver.simulate(case, tolerance=tolerance) for case in inputs.cases(options)]
    if options.plot:
        from flock.plots import plot_simulation

        command.plot_each(options, results, plot_simulation)
    return emit(options, results)


def _compare(options: Options) -> int:
    historical = filling.run(inputs.deck(options), loops=options.loops, engine=options.engine)
    model = options.results
    if model is None:
        from flock.modern import simulate

        model = simulate(historical.deck, times=60.0 * historical["XT"])
    return commands.report_comparison(options, historical, model)


def _explain(options: Options) -> int:
    from flock.explain import explain

    return emit(options, [explain(inputs.deck(options), options.at, loops=options.loops)])


def _add_keyboard(parser: command.Parser) -> None:
    inputs.add_step_option(parser)
    parser.add_argument(
        "--loops", type=int, default=filling.LOOPS, help="corrector loops (default 3)"
    )


def build() -> command.Program:
    about = "FLOCK (1974): the filling of a navigation lock through culverts and valves."
    program = command.Program("flock74", about, "run millers-ferry")
    deck = ("input", "set")

    example = "run millers-ferry --variables Q,Z,CI --char-plot Z"
    parser = program.add(example, "run the 1974 program", _run, *deck, "engine", "plot")
    _add_keyboard(parser)
    parser.add_argument("--steps", type=int, help="stop after so many (default: at the peak)")
    parser.add_argument(
        "--variables", metavar="NAMES", help=f"print only some of {' '.join(COLUMNS)} RUN"
    )
    parser.add_argument("--char-plot", metavar="NAMES", help="plot these in the printout")
    commands.add_example(program, "millers-ferry", inputs.EXAMPLES)
    commands.add_verify(program, _verify)

    example = "sweep millers-ferry --vary zl=32:48:5 --vary vot=2,4"
    summary = "run many cases at once, one summary row each"
    parser = program.add(example, summary, _sweep, *deck, "engine", "plot")
    inputs.add_step_option(parser)
    sweep_command.add_options(parser)
    summary = "run the modern solver on a LOCKD file or a TOML case"
    program.add("simulate bay-springs-empty", summary, _simulate, *deck, "rtol", "plot")
    _add_keyboard(commands.add_compare(program, "compare millers-ferry --only Z,Q,CI", _compare))
    summary = "work through one time step with its real numbers"
    _add_keyboard(program.add("explain table-b1 --at 120", summary, _explain, *deck, "at"))
    design_commands.add_all(program)
    return program


def main(arguments: Sequence[str] | None = None) -> int:
    return build().run(arguments)
