"""The `sweep` command: cases from ranges or a CSV file, with progress on standard error."""

import math
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe.cli import command
from mainframe.cli.cases import read_cases
from mainframe.errors import InputError, unknown
from mainframe.output import plotting
from mainframe.solving.sweep import Batch, check_size
from mainframe.table import Column, Result


def add_options(parser: command.Parser) -> None:
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="FIELD=VALUES",
        help="FIRST:LAST:COUNT, or values with commas; repeat it for every combination",
    )
    parser.add_argument("--cases", metavar="FILE", help="a CSV file: fields across, cases down")
    parser.add_argument("--threads", type=int, help="default: all cores")


def run(
    options: command.Options,
    deck: Any,
    sweep: Callable[..., Result],
    batch: Batch,
    plotted: Sequence[str],
    limits: Mapping[str, tuple[float, str]],
) -> int:
    if not options.vary and not options.cases:
        raise InputError("say what to sweep, with --vary FIELD=FIRST:LAST:COUNT or --cases FILE")
    listed, labels = (
        read_cases(options.cases, batch.inputs, batch.summary) if options.cases else ({}, {})
    )
    ranges = [_read_range(text, batch) for text in options.vary]
    names = [*listed, *(name for name, _ in ranges)]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{twice[0]} is varied twice")
    # The file's rows lie along the first axis, and each range along one more.
    down = (-1,) + (1,) * len(ranges)
    varied = {name: values.reshape(down) for name, values in listed.items()}
    for axis, (name, values) in enumerate(ranges, 1):
        varied[name] = values.reshape(down[: len(down) - axis])

    meter = Meter()
    result = sweep(deck, engine=options.engine, threads=options.threads, progress=meter, **varied)
    shape = result["status"].shape
    texts = {name: np.broadcast_to(cells.reshape(down), shape) for name, cells in labels.items()}
    glossary = {**result.glossary, **dict.fromkeys(texts, Column("", "label of the case"))}
    result = replace(result, columns=texts | result.columns, glossary=glossary)
    if options.plot:
        plotting.plot_sweep(result, options.plot, names, plotted, limits, batch.sound)
    return command.emit(options, [result])


def _read_range(text: str, batch: Batch) -> tuple[str, NDArray[Any]]:
    name, values = command.assignment(text, "--vary", "FIELD=FIRST:LAST:COUNT or FIELD=A,B,C")
    if name.lower() not in batch.inputs:
        raise unknown("field", name, batch.inputs)
    place = f"--vary {text}"
    numbers = [command.number(part, place) for part in values.split(":" if ":" in values else ",")]
    if not all(map(math.isfinite, numbers)):
        raise InputError(f"{place}: the values must be finite")
    if ":" not in values:
        return name.lower(), np.array(numbers)
    if len(numbers) != 3 or numbers[2] % 1:
        raise InputError(f"{place}: a range is FIRST:LAST:COUNT, with a whole number of cases")
    check_size(int(numbers[2]))
    return name.lower(), np.linspace(numbers[0], numbers[1], int(numbers[2]))


class Meter:
    """Shows progress once a sweep has lasted a second."""

    def __init__(self) -> None:
        self.on_terminal = sys.stderr.isatty()
        self.due: float | None = None
        self.shown = False

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        self.due = self.due or now + 1.0
        finished = done == total
        if self.shown if finished else now >= self.due:
            end = "\r" if self.on_terminal and not finished else "\n"
            print(f"{done:,} of {total:,} cases ({done / total:.0%})", end=end, file=sys.stderr)
            self.due, self.shown = now + (0.2 if self.on_terminal else 5.0), True
