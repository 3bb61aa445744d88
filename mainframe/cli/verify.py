"""The options of `verify`."""

from mainframe.cli import command


def add_verify(program: command.Program, handler: command.Handler) -> None:
    summary = "rerun every published case and score it against the golden tables"
    parser = program.add("verify --only historical", summary, handler, "engine")
    parser.add_argument("--only", choices=("historical", "modern", "design"), help="one part")
    parser.add_argument("--details", action="store_true", help="list each cell not identical")
