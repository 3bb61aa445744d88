"""Reading a table of numbers: a CSV file as spreadsheets save it, a DataFrame, or a dict."""

import csv
import io
import math
import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe.errors import InputError, unknown, warn
from mainframe.reading import text_file
from mainframe.reading.units import convert, is_unit, kind_of

NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([EeDd][+-]?\d+)?", re.ASCII)
GROUPED = re.compile(r"[+-]?\d{1,3}([.,' \u202f]\d{3})+[.,]?\d*")
THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
NO_VALUE = ("", "nan", "na", "n/a", "#n/a", "null", "none", "-")
UNIT_IN_HEADER = re.compile(r"(.*?)\s*[\[(]([^\])]*)[\])]")


@dataclass(frozen=True)
class UserTable:
    """A user's table. `notes` grows as columns are read: show it once all have been."""

    source: str
    cells: dict[str, Sequence[Any]]
    units: dict[str, str]  # those that the table states itself
    place: Callable[[int], str]  # of a row, for messages
    notes: list[str] = field(default_factory=list)  # what was skipped or assumed, each once

    def find(self, name: str) -> str | None:
        """The header that a name means, whatever its case and with or without its unit."""
        if name in self.cells:
            return name
        wanted = name.strip().lower()
        found = [h for h in self.cells if wanted in (h.lower(), split_unit(h)[0].lower())]
        if len(found) > 1:
            raise InputError(f"{self.source}: {name!r} may mean {found[0]!r} or {found[1]!r}")
        return found[0] if found else None

    def require(self, name: str) -> str:
        header = self.find(name)
        if header is None:
            raise InputError(f"{self.source}: {unknown('column', name, self.cells)}")
        return header

    def numbers(self, header: str) -> NDArray[np.float64]:
        """A column's values, with NaN for an empty cell."""
        cells = self.cells[header]
        if isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf":
            return cells.astype(float)
        texts = [str(cell).strip().replace("\u2212", "-") for cell in cells]
        self._check_commas(header, texts)
        return np.array([self._number(header, row, text) for row, text in enumerate(texts)])

    def values(
        self, header: str, to: str, unit: str | None = None, atmosphere: float | None = None
    ) -> NDArray[np.float64]:
        """A column in the unit `to`, from `unit`, else from its stated unit, else as it is.

        A gauge pressure (psig) needs the `atmosphere`, in the unit `to`.
        """
        numbers = self.numbers(header)
        try:
            return np.asarray(convert(numbers, unit or self.units.get(header, to), to, atmosphere))
        except InputError as error:
            raise InputError(f"{self.source}, column {header!r}: {error}") from None

    def columns_of(self, kind: str) -> list[str]:
        """The headers whose stated unit is of a kind in `units.KINDS`, such as "length"."""
        return [header for header in self.cells if kind_of(self.units.get(header, "?")) == kind]

    def time_column(self) -> str | None:
        """The column that holds the time, by its cells, unit or name; None if that is in doubt."""
        named = [h for h in self.cells if split_unit(h)[0].lower() in ("t", "time")]
        for found in (self.columns_of("time"), list(filter(self.is_clock, self.cells)), named):
            if len(found) == 1:
                return found[0]
        return None

    def is_clock(self, header: str) -> bool:
        """Whether a column holds dates or times of day, rather than the time since a start."""
        try:
            datetime.fromisoformat(str(self.cells[header][0])[:26])
        except (ValueError, IndexError):
            return False
        return True

    def first_moment(self, header: str) -> str:
        """The first time of a clock column, as text for a note; "" for any other column."""
        return str(self.cells[header][0]) if self.is_clock(header) else ""

    def seconds(
        self, header: str, unit: str | None = None, zero: Any = None
    ) -> NDArray[np.float64]:
        """A time column as seconds since `zero`, with NaN for a gap.

        Numbers are in `unit`, else in the stated unit, else in seconds; `zero` is then a number in
        that same unit, or text such as "30 s". A clock column (a date and a time in two columns
        are joined, whichever is named) takes no `unit`, and counts from its first row unless
        `zero` is a datetime, the text of a date and time or of a time of day, or the seconds after
        the first row.
        """
        if self.is_clock(header):
            moments = [datetime.fromisoformat(str(cell)[:26]) for cell in self.cells[header]]
            start = moments[0] if zero is None else datetime.fromisoformat(str(zero))
            return np.array([(moment - start).total_seconds() for moment in moments])
        scale = convert(1.0, unit or self.units.get(header, "s"), "s")
        return self.values(header, "s", unit) - scale * float(zero or 0.0)

    def left_out(self, count: int, what: str, first: int) -> str:
        """The note for rows that are not used."""
        rows = f"{count:,} rows {what}, the first" if count > 1 else f"1 row {what},"
        return f"Left out: {rows} at {self.place(first)}."

    def check_times_rise(self, header: str, times: NDArray[np.float64]) -> None:
        if (bad := np.flatnonzero(np.diff(times) <= 0.0)).size:
            raise self.error(int(bad[0]) + 1, header, "the times must rise from row to row")

    def _number(self, header: str, row: int, text: str) -> float:
        if NUMBER.fullmatch(text):
            return float(text.lower().replace(",", ".").replace("d", "e"))
        if text.lower() in NO_VALUE:
            return math.nan
        advice = "; save it without thousands separators" if GROUPED.fullmatch(text) else ""
        raise self.error(row, header, f"{text[:30]!r} is not a number{advice}")

    def _check_commas(self, header: str, texts: Sequence[str]) -> None:
        commas = [row for row, text in enumerate(texts) if "," in text]
        if commas and any("." in text for text in texts):
            cause = "the column mixes commas and points; save it without thousands separators"
            raise self.error(commas[0], header, f"{texts[commas[0]]!r}: {cause}")
        if commas and all(THOUSANDS.fullmatch(texts[row]) for row in commas):
            doubt = f"{texts[commas[0]]!r} is read with a decimal comma, not as thousands"
            warn(str(self.error(commas[0], header, doubt)))

    def error(self, row: int, header: str, message: str) -> InputError:
        return InputError(f"{self.source}, {self.place(row)}, column {header!r}: {message}")


def split_unit(header: str) -> tuple[str, str | None]:
    """`level (m)` and `level [m]` name their unit."""
    match = UNIT_IN_HEADER.fullmatch(header)
    return (match[1], match[2]) if match else (header, None)


def open_table(table: Any) -> UserTable:
    """A path, a result of ours, a DataFrame or a mapping of names to arrays."""
    if isinstance(table, str | os.PathLike):
        return parse_csv(
            text_file.read_text(table, text_file.MAX_TABLE_BYTES), text_file.source_name(table)
        )
    if not hasattr(table, "keys"):
        raise InputError("the table must be a CSV file's path, a DataFrame or a dict of arrays")
    cells: dict[str, Any] = {str(name): np.asarray(table[name]) for name in table.keys()}
    stated = getattr(table, "attrs", {}).get("units") or getattr(table, "units", None)
    if getattr(getattr(table, "index", None), "name", None):
        cells.setdefault(str(table.index.name), np.asarray(table.index))
    if len({c.shape for c in cells.values()}) != 1 or any(c.ndim != 1 for c in cells.values()):
        raise InputError("the table needs columns that are one-dimensional and of one length")
    units = _header_units(cells) | (stated if isinstance(stated, dict) else {})
    return UserTable("the table", cells, units, lambda row: f"row {row}")


def _header_units(headers: Iterable[str]) -> dict[str, str]:
    return {header: unit for header in headers if (unit := split_unit(header)[1]) is not None}


def parse_csv(text: str, source: str) -> UserTable:
    """The header is the row of names above the first row of numbers; titles may precede it."""
    try:
        rows = _rows(text, _delimiter(text))
    except csv.Error as error:
        raise InputError(f"{source}: not a CSV file: {error}") from None
    first = _first_data_row(rows)
    if first is None:
        raise InputError(f"{source}: found no row of column names with numbers below it")
    headers, unit_row = rows[first - 1][1], []
    if (
        first > 1
        and len(rows[first - 2][1]) >= len(headers)
        and all(is_unit(cell.strip("[]()")) for cell in headers)
    ):
        headers, unit_row = rows[first - 2][1], headers
    named = [header for header in headers if header]
    if len(set(named)) < len(named):
        twice = next(header for header in named if named.count(header) > 1)
        raise InputError(f"{source}, line {rows[first - 1][0]}: two columns are named {twice!r}")
    body = rows[first:]
    for line, row in body:
        if len(row) > len(headers):
            raise InputError(
                f"{source}, line {line}: {len(row)} values under {len(headers)} names; with "
                "decimal commas, separate the columns by semicolons"
            )
    cells: dict[str, Sequence[Any]] = {
        header: [row[at] if at < len(row) else "" for _, row in body]
        for at, header in enumerate(headers)
        if header
    }
    units = {
        h: u.strip("[]()") for h, u in zip(headers, unit_row, strict=False) if u.strip("[]()-")
    }
    return UserTable(
        source, cells, _header_units(named) | units, lambda row: f"line {body[row][0]}"
    )


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """Line numbers and cells, without empty rows, comments or empty cells at the end."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    for row in reader:
        cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not re.match(r"#( |$)", cells[0]):
            rows.append((reader.line_num, cells))
    return rows


def _first_data_row(rows: Sequence[tuple[int, list[str]]]) -> int | None:
    """The first row with a number that lies under the widest row without one."""
    best, widest = None, 0
    has_number = [any(map(NUMBER.fullmatch, cells)) for _, cells in rows[:60]]
    for at in range(1, len(has_number)):
        if has_number[at] and not has_number[at - 1] and len(rows[at - 1][1]) > widest:
            best, widest = at, len(rows[at - 1][1])
    return best


def _delimiter(text: str) -> str:
    """Judged by the last line, since a title may hold anything. Commas may be decimal marks."""
    last = re.sub(r'"[^"]*"', "", text.rstrip("\n ").rpartition("\n")[2])
    for mark in "\t;|":
        if mark in last:
            return mark
    one_column = not re.search(r"[^\d\s],|,[^\d\s]", text) and "." not in text
    return ";" if one_column else ","
