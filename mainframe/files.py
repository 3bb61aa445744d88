"""Reading text however it was saved, and writing files whole or not at all."""

import codecs
import os
import re
import stat
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeAlias

from mainframe.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

MAX_DECK_BYTES = 1_000_000
MAX_TABLE_BYTES = 200_000_000


def read_text(path: PathLike, limit: int = MAX_DECK_BYTES) -> str:
    """The text of a file, or of standard input for `-`, with plain line ends."""
    name = source_name(path)
    too_large = InputError(f"{name}: larger than the limit of {limit:,} bytes")
    try:
        if path == "-":
            raw = sys.stdin.buffer.read(limit + 1)
        else:
            with open(path, "rb") as file:
                if os.fstat(file.fileno()).st_size > limit:
                    raise too_large
                raw = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from None
    if len(raw) > limit:
        raise too_large
    return decode(raw, name)


def source_name(path: PathLike) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def decode(raw: bytes, name: str) -> str:
    try:
        text = raw.decode(_marked_encoding(raw) or "utf-8")
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
    text = re.sub(r"\r+\n|\r", "\n", text).replace("\ufeff", "").replace("\xa0", " ")
    text = text.rstrip("\x1a\n\x00") + "\n"
    if "\x00" in text:
        raise InputError(f"{name}: not a text file; save it as plain text")
    return text


def _marked_encoding(raw: bytes) -> str | None:
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a mark, UTF-16 shows itself by a zero in every other byte.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if raw[start::2].count(0) > 0.4 * len(raw):
            return encoding
    return None


@contextmanager
def replacing(path: PathLike) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is complete."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:  # a pipe or a device cannot be replaced
                yield device
            return
        target = Path(os.path.realpath(path))
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".part-") as folder:
            part = Path(folder, target.name)
            with open(part, "wb") as file:
                yield file
            if target.exists():
                part.chmod(stat.S_IMODE(target.stat().st_mode))
            os.replace(part, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written: {error.strerror}") from None


def write_text(path: PathLike, pieces: Iterable[str]) -> None:
    with replacing(path) as file:
        for piece in pieces:
            file.write(piece.encode())
