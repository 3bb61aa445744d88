"""The `solve` command."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from mainframe.cli import command
from mainframe.errors import InputError

if TYPE_CHECKING:
    from mainframe.solving.family import Family


def add_solve(
    program: command.Program, example: str, family: Callable[[command.Options], "Family"]
) -> None:
    def handle(options: command.Options) -> int:
        from mainframe.solving.solve import solve

        if len(options.vary) > 1 or len(options.target) > 1:
            raise InputError("solve takes one --for and one --target")
        key, ends = command.assignment(options.vary[0], "--for", "KEY=LOW:HIGH")
        if ends.count(":") != 1:
            raise InputError(f"--for {options.vary[0]}: write it as KEY=LOW:HIGH")
        name, wanted = command.assignment(options.target[0], "--target", "NAME=VALUE")
        vary = {key: [command.number(end, f"--for {key}") for end in ends.split(":")]}
        target = {name: command.number(wanted, f"--target {name}")}
        return command.emit(options, [solve(family(options), vary, target, options.engine)])

    summary = "find the input at which the modern solver meets a target"
    parser = program.add(example, summary, handle, "input", "set", "engine")
    parser.add_argument(
        "--for",
        dest="vary",
        action="append",
        required=True,
        metavar="KEY=LOW:HIGH",
        help=(
            "a case's dotted key or a deck's field, and its range; several names, separated by "
            "commas, all get the same value"
        ),
    )
    parser.add_argument(
        "--target",
        action="append",
        required=True,
        metavar="NAME=VALUE",
        help="a result in the summary of `simulate`, and its wanted value",
    )
