"""Reading text however it was saved."""

import codecs
import os
import re
import sys
from typing import TypeAlias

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
