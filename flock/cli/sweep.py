"""`sweep` and `solve`."""

from flock import filling
from flock.cli import inputs
from mainframe import cards
from mainframe.cli import command
from mainframe.cli import sweep as sweep_command
from mainframe.cli.command import Options
from mainframe.cli.solve import add_solve


def _sweep(options: Options) -> int:
    source = inputs.read(options.input)
    if sweep_command.is_modern(options, source):
        return sweep_command.run_modern(options, inputs.family(options, source))
    deck = cards.only(inputs.decks(options, source), options.input)
    return sweep_command.run(options, deck, filling.sweep, filling.BATCH)


def add(program: command.Program) -> None:
    example = "sweep millers-ferry --vary zl=32:48:5 --vary vot=2,4"
    summary = "run many cases at once, one summary row each"
    parser = program.add(example, summary, _sweep, "input", "set", "engine", "rtol", "plot")
    inputs.add_step_option(parser)
    sweep_command.add_options(parser)
    example = "solve lower-granite --for culvert.height=8:20 --target filling_time=600"
    add_solve(program, example, inputs.family)
