"""`simulate`."""

from airvent.cli import inputs
from mainframe.cli import command, simulate


def _simulate(options: command.Options) -> int:
    from airvent import modern

    return simulate.run(options, modern.simulate, inputs.modern_intakes(options))


def add(program: command.Program) -> None:
    summary = "run the modern solver on a card deck or a TOML case"
    program.add("simulate morrow-point --set gcr=2", summary, _simulate, *simulate.OPTIONS)
