"""`simulate`."""

from flock.cli import inputs
from mainframe.cli import command
from mainframe.cli.command import Options, emit


def _simulate(options: Options) -> int:
    from flock.modern import solver

    tolerance = solver.TOLERANCE if options.rtol is None else options.rtol
    results = [
        solver.simulate(case, tolerance=tolerance, engine=options.engine)
        for case in inputs.cases(options)
    ]
    if options.plot:
        from flock.plots import plot_simulation

        command.plot_each(options, results, plot_simulation)
    return emit(options, results)


def add(program: command.Program) -> None:
    summary = "run the modern solver on a LOCKD file or a TOML case"
    program.add(
        "simulate bay-springs-empty", summary, _simulate, "input", "set", "rtol", "plot", "engine"
    )
