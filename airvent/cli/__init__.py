"""The `airvent` command. SciPy and matplotlib are imported only by the handlers that use them."""

from collections.abc import Sequence

from airvent.cli import classroom, compare, design, historical, simulate, sweep
from airvent.validation import SUITE
from golden_outputs import examples
from golden_outputs.validation.command import add_validate
from golden_outputs.verify_command import add_verify
from mainframe.cli import command
from mainframe.cli.example import add_example


def build() -> command.Program:
    about = "AIRFLOW and INLET (1968): the air drawn through a vent while a gate closes."
    program = command.Program("airvent", about, "run morrow-point")
    historical.add(program)
    add_example(program, "morrow-point", examples.AIRFLOW | examples.INLET | examples.VENT_CASES)
    add_verify(program, "airvent")
    add_validate(program, SUITE)
    for commands in (compare, simulate, sweep, design, classroom):
        commands.add(program)
    return program


def main(arguments: Sequence[str] | None = None) -> int:
    return build().run(arguments)
