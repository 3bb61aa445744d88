"""Where a command writes: each place must be writable, and must not be needed for anything else."""

import os
import stat
import sys
from argparse import Namespace
from collections.abc import Hashable, Sequence
from typing import IO

from mainframe.errors import InputError
from mainframe.output import files, plotting

SOURCE_OPTIONS = ("input", "results", "cases", "record")


def to_screen(options: Namespace) -> bool:
    return not options.output or options.output == "-"


def plot_names(options: Namespace, decks: int) -> list[str]:
    """With several decks, the figures are numbered: fill-1.png, fill-2.png."""
    if not (plot := vars(options).get("plot")):
        return []
    plotting.file_format(plot)
    stem, suffix = os.path.splitext(plot)
    return [f"{stem}-{number + 1}{suffix}" for number in range(decks)] if decks > 1 else [plot]


def check(options: Namespace, plots: Sequence[str]) -> None:
    """Refuse an output or a plot that cannot be written, or would overwrite a needed file."""
    sources = filter(None, map(vars(options).get, SOURCE_OPTIONS))
    uses = {
        _identity(sys.stdin if source == "-" else source): "is an input of this run"
        for source in sources
        if source == "-" or os.path.exists(source)
    }
    if to_screen(options):
        if sys.stdout is None:
            raise InputError("standard output is closed; name a file with -o")
        uses.setdefault(_identity(sys.stdout), "already takes this run's standard output")
    for path in plots if to_screen(options) else (options.output, *plots):
        files.check_writable(path)
        identity = _identity(path)
        if identity and identity in uses:
            raise InputError(f"{path}: {uses[identity]}; choose another name")
        uses[identity] = "would hold both the output and the plot"


def _identity(place: str | IO[str]) -> Hashable:
    """The same for all names of one file. None for a terminal or a pipe, which may be shared."""
    try:
        found = os.stat(place if isinstance(place, str) else place.fileno())
    except (AttributeError, OSError, ValueError):
        return _name(place)
    if not stat.S_ISREG(found.st_mode):
        return None
    # Some network drives on Windows give every file the number 0.
    return (found.st_dev, found.st_ino) if found.st_ino else _name(place)


def _name(place: str | IO[str]) -> str | None:
    # Windows and macOS take A.png and a.png for one name.
    return os.path.realpath(place).casefold() if isinstance(place, str) else None
