"""The `flock74` command. SciPy and matplotlib are imported only by the handlers that use them."""

from collections.abc import Sequence

from flock.cli import classroom, compare, design, historical, inputs, simulate, sweep
from flock.validation import SUITE
from golden_outputs.validation.command import add_validate
from golden_outputs.verify_command import add_verify
from mainframe.cli import command
from mainframe.cli.example import add_example


def build() -> command.Program:
    about = "FLOCK (1974): the filling of a navigation lock through culverts and valves."
    program = command.Program("flock74", about, "run millers-ferry")
    historical.add(program)
    add_example(program, "millers-ferry", inputs.EXAMPLES)
    add_verify(program, "flock")
    add_validate(program, SUITE)
    for commands in (compare, simulate, sweep, design, classroom):
        commands.add(program)
    return program


def main(arguments: Sequence[str] | None = None) -> int:
    return build().run(arguments)
