"""The sheets of an Excel workbook, as rows of text."""

import datetime
import io
import zipfile
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from mainframe.errors import InputError, unknown
from mainframe.reading.grid import FIRST_LINES, Grid, Row
from mainframe.reading.text_file import MAX_TABLE_BYTES

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
LAST_ROW = 1_048_576  # of any sheet


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((ZIP, OLD_EXCEL))


def sheet_grids(raw: bytes, source: str, wanted: str = "") -> dict[str, Grid]:
    """The sheet that is `wanted`, or else all that are not hidden, by their names."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size <= MAX_TABLE_BYTES:
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise _unreadable(source) from None
    if size > MAX_TABLE_BYTES:
        raise InputError(
            f"{source}: unpacks to more than {MAX_TABLE_BYTES:,} bytes; save it as CSV"
        )
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if wanted and not (sheets := [s for s in book.worksheets if s.title.lower() == wanted.lower()]):
        raise InputError(f"{source}: {unknown('sheet', wanted, book.sheetnames)}")
    grids = {}
    for sheet in sheets:
        name = f"{source}, sheet {sheet.title!r}" if len(book.worksheets) > 1 else source
        rows = partial(_rows, sheet, source)
        grids[sheet.title] = Grid(name, list(islice(rows(), FIRST_LINES)), rows, row_word="row")
    return grids


def _rows(sheet: Any, source: str) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state too few rows
    try:
        for number, values in enumerate(islice(sheet.iter_rows(values_only=True), LAST_ROW), 1):
            yield Row(number, [_text(value) for value in values])
    except Exception:
        raise _unreadable(source) from None


def _text(value: Any) -> str:
    if isinstance(value, datetime.timedelta) and not value.days:
        return f"0 days {value}"
    return "" if value is None else str(value).replace("\xa0", " ").strip()


def _unreadable(source: str) -> InputError:
    return InputError(
        f"{source}: not a workbook that can be read; save it as .xlsx without a password, or as CSV"
    )
