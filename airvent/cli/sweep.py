"""`sweep` and `solve`."""

from airvent import airflow
from airvent.cli import inputs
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
    return sweep_command.run(options, deck, airflow.sweep, airflow.BATCH)


def add(program: command.Program) -> None:
    summary = "run many cases at once, one summary row each"
    example = "sweep morrow-point --vary avent=5:12:8"
    sweep_command.add_options(
        program.add(example, summary, _sweep, "input", "set", "engine", "rtol", "plot")
    )
    example = "solve plain-dam --for gate.closing_time=30:600 --target max_velocity=45"
    add_solve(program, example, inputs.family)
