"""`sweep`."""

from airvent import airflow
from airvent.cli import inputs
from mainframe.cli import command
from mainframe.cli import sweep as sweep_command
from mainframe.cli.command import Options


def _sweep(options: Options) -> int:
    return sweep_command.run(options, inputs.deck(options), airflow.sweep, airflow.BATCH)


def add(program: command.Program) -> None:
    summary = "run many cases at once, one summary row each"
    example = "sweep morrow-point --vary avent=5:12:8"
    sweep_command.add_options(
        program.add(example, summary, _sweep, "input", "set", "engine", "plot")
    )
