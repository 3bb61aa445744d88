"""The `simulate` command."""

from collections.abc import Callable, Iterable
from typing import Any

from mainframe.cli import command
from mainframe.table import Result, draw

OPTIONS = "input", "set", "rtol", "plot", "engine"


def run(options: command.Options, simulate: Callable[..., Result], cases: Iterable[Any]) -> int:
    given = {} if options.rtol is None else {"tolerance": options.rtol}
    results = [simulate(case, engine=options.engine, **given) for case in cases]
    if options.plot:
        command.plot_each(options, results, draw)
    return command.emit(options, results)
