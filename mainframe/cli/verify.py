"""The options of `verify`."""

from mainframe.cli import command


def add_verify(program: command.Program, handler: command.Handler) -> None:
    summary = "hold the results against the printed tables, worked examples and measurements"
    parser = program.add("verify --only historical", summary, handler, "engine")
    parser.add_argument("--only", choices=("historical", "modern", "design"), help="one part")
    details = "list each cell that is not identical, and every row of the long comparisons"
    parser.add_argument("--details", action="store_true", help=details)
