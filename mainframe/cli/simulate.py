"""The `simulate` command."""

from typing import Any

from mainframe.cli import command
from mainframe.cli.inputs import Reader
from mainframe.table import draw


def add_simulate(program: command.Program, example: str, reader: Reader[Any]) -> None:
    def handle(options: command.Options) -> int:
        simulate, cases = reader.modern().simulate, reader.cases(options)
        given = {} if options.rtol is None else {"tolerance": options.rtol}
        results = [simulate(case, engine=options.engine, **given) for case in cases]
        if options.plot:
            command.plot_each(options, results, draw)
        return command.emit(options, results)

    summary = "run the modern solver on a deck or a TOML case"
    program.add(example, summary, handle, "input", "set", "rtol", "plot", "engine")
