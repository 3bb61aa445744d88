"""`simulate`."""

from airvent.cli import inputs
from mainframe.cli import command
from mainframe.cli.command import Options, emit


def _simulate(options: Options) -> int:
    from airvent.modern import solver

    tolerance = solver.TOLERANCE if options.rtol is None else options.rtol
    results = [
        solver.simulate(intake, tolerance=tolerance, engine=options.engine)
        for intake in inputs.modern_intakes(options)
    ]
    if options.plot:
        from airvent.plots import plot_simulation

        command.plot_each(options, results, plot_simulation)
    return emit(options, results)


def add(program: command.Program) -> None:
    summary = "run the modern solver on a card deck or a TOML case"
    program.add(
        "simulate morrow-point --set gcr=2",
        summary,
        _simulate,
        "input",
        "set",
        "rtol",
        "plot",
        "engine",
    )
