"""`simulate`."""

from flock.cli import inputs
from mainframe.cli import command, simulate


def _simulate(options: command.Options) -> int:
    from flock import modern

    return simulate.run(options, modern.simulate, inputs.cases(options))


def add(program: command.Program) -> None:
    summary = "run the modern solver on a LOCKD file or a TOML case"
    program.add("simulate bay-springs-empty", summary, _simulate, *simulate.OPTIONS)
