"""Standard output and standard error, which may be closed, full or missing."""

import errno
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO


def say(message: str, end: str = "\n") -> None:
    """A line on standard error. If that is closed, the results are still written."""
    with suppress(OSError):
        write(sys.stderr, [message + end])


def write(stream: TextIO | None, pieces: Iterable[str]) -> None:
    """Write to a standard stream, which a program without a console may lack."""
    if stream is None:
        return
    try:
        stream.writelines(pieces)
        stream.flush()
    except OSError as error:
        if error.filename:  # not the stream's: it came from the making of a piece
            raise
        # Python would otherwise complain again when it flushes at exit.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if error.errno == errno.EINVAL:  # Windows' word for a closed pipe
            raise BrokenPipeError from None
        raise
