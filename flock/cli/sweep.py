"""`sweep`."""

from flock import filling
from flock.cli import inputs
from mainframe.cli import command
from mainframe.cli import sweep as sweep_command
from mainframe.cli.command import Options


def _sweep(options: Options) -> int:
    plotted = ("filling_time", "overfill", "min_cavitation", "min_roof_pressure")
    limits = {
        "min_cavitation": (1.0, "incipient, level roof"),
        "min_roof_pressure": (0.0, "atmospheric"),
    }
    return sweep_command.run(
        options, inputs.deck(options), filling.sweep, filling.BATCH, plotted, limits
    )


def add(program: command.Program) -> None:
    example = "sweep millers-ferry --vary zl=32:48:5 --vary vot=2,4"
    summary = "run many cases at once, one summary row each"
    parser = program.add(example, summary, _sweep, "input", "set", "engine", "plot")
    inputs.add_step_option(parser)
    sweep_command.add_options(parser)
