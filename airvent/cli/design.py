"""`size`."""

from airvent.cli import inputs
from mainframe import cards
from mainframe.cli import command
from mainframe.cli.command import Options, emit


def _size(options: Options) -> int:
    from airvent.design import size

    source = inputs.read(options.input)
    if source.is_case_file or options.method == "modern":
        intakes = inputs.modern_intakes(options, source, unused=("output_step", "delt"))
    else:
        intakes = inputs.decks(options, source)
    sheet = size(
        cards.only(intakes, options.input),
        method=options.method,
        max_velocity=options.max_velocity,
        max_drop=options.max_drop,
        engine=options.engine,
    )
    return emit(options, [sheet])


def add(program: command.Program) -> None:
    summary = "find the smallest vent that meets HYD-584's criteria"
    parser = program.add("size morrow-point --max-drop 2", summary, _size, "input", "set", "engine")
    parser.add_argument(
        "--method",
        choices=("historical", "modern"),
        help="the original program or the modern solver (default: historical for a deck)",
    )
    parser.add_argument(
        "--max-velocity",
        type=float,
        metavar="SPEED",
        help="limit on the air speed in the vent (default 300 ft/s; m/s in an SI case)",
    )
    parser.add_argument(
        "--max-drop",
        type=float,
        metavar="PRESSURE",
        help="limit on the suction in the air and the water (default 1.73 psi; kPa in an SI case)",
    )
