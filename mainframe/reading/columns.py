"""The named columns of a user's table, read as numbers in a unit."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe.errors import InputError, unknown, warn
from mainframe.reading.body import rows_note
from mainframe.reading.cells import (
    DOUBTFUL_SENTINELS,
    GAP,
    GROUPED,
    NUMBER,
    SAMPLE,
    SENTINELS,
    TextColumn,
    number,
    quantity,
    sentinels,
)
from mainframe.reading.names import REPEAT, split_unit
from mainframe.reading.unit_words import spelling
from mainframe.reading.units import convert, kind_of

Array = NDArray[np.float64]

THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[,.]\d{3}")


@dataclass(frozen=True)
class Columns:
    """A user's table. `notes` grows as columns are read: show it once all have been."""

    source: str
    cells: dict[str, Sequence[Any]]
    units: dict[str, str]  # those that the table states itself
    place: Callable[[int], str]  # of a row, for messages
    notes: list[str] = field(default_factory=list)  # what was skipped or assumed, each once
    first_rows: dict[str, int] = field(default_factory=dict)  # earliest, by clock column

    def find(self, name: str) -> str | None:
        """The header that a name means, whatever its case and with or without its unit."""
        if name in self.cells:
            return name
        wanted = name.strip().lower()
        found = [h for h in self.cells if wanted == h.lower()]
        found = found or [h for h in self.cells if wanted == split_unit(h)[0].lower()]
        found = found or [h for h in self.cells if wanted == h.lower().partition(",")[0]]
        if len(found) > 1:
            twins = REPEAT.sub("", found[0]) == REPEAT.sub("", found[1])
            cause = f"two columns are named {name!r}, so it" if twins else repr(name)
            raise InputError(f"{self.source}: {cause} may mean {found[0]!r} or {found[1]!r}")
        return found[0] if found else None

    def require(self, name: str) -> str:
        header = self.find(name)
        if header is None:
            raise InputError(f"{self.source}: {unknown('column', name, self.cells)}")
        return header

    def columns_of(self, kind: str) -> list[str]:
        """The headers whose stated unit is of a kind in `units.KINDS`, such as "length"."""
        return [header for header in self.cells if kind_of(self.units.get(header, "?")) == kind]

    def holds_numbers(self, header: str) -> bool:
        """Whether a column's first cells, gaps aside, are mostly numbers."""
        texts = (str(cell).strip() for cell in self.cells[header])
        sample = list(islice((text for text in texts if not GAP.fullmatch(text)), SAMPLE))
        count = sum(bool(quantity(text) or GROUPED.fullmatch(text)) for text in sample)
        return 2 * count >= len(sample) > 0

    def numbers(self, header: str) -> Array:
        """A column's numbers as they stand, with NaN for a gap or a mark such as -9999."""
        cells = self.cells[header]
        if isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf":
            return self._without(header, cells.astype(float), SENTINELS)
        if not isinstance(cells, TextColumn):
            cells, given = TextColumn(), cells
            cells.extend([str(cell).strip() for cell in given])
        self._check_thousands(header, cells)
        try:
            # float() is quick, but would take 1_000 too.
            values = np.fromiter(map(number if cells.holds("_") else float, cells), float)
        except ValueError:
            values = np.fromiter(self._each_number(header, cells), float)
        return self._without(header, values, SENTINELS)

    def values(
        self, header: str, to: str, unit: str | None = None, atmosphere: float | None = None
    ) -> Array:
        """Readings in the unit `to`, from `unit`, else from the stated unit, else as they are.

        A gauge pressure (psig) needs the `atmosphere`, in the unit `to`.
        """
        numbers = self._without(header, self.numbers(header), DOUBTFUL_SENTINELS)
        return np.asarray(self.converted(numbers, header, to, unit, atmosphere))

    def converted(
        self,
        value: Any,
        header: str,
        to: str,
        unit: str | None = None,
        atmosphere: float | None = None,
    ) -> Any:
        """A value of this column in the unit `to`, as `values` converts them."""
        stated = self.units.get(header, "?")
        if unit and kind_of(stated) and spelling(unit) != spelling(stated):
            self.note(f"Column {header!r} is read in {unit} as asked, though it states {stated}.")
        try:
            return convert(value, unit or self.units.get(header, to), to, atmosphere)
        except InputError as error:
            raise InputError(f"{self.source}, column {header!r}: {error}") from None

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def left_out(self, count: int, what: str, first: int) -> str:
        """The note for rows that are not used."""
        return rows_note("Left out", count, what, self.place(first))

    def error(self, row: int, header: str, message: str) -> InputError:
        return InputError(f"{self.source}, {self.place(row)}, column {header!r}: {message}")

    def _each_number(self, header: str, cells: Iterable[str]) -> Iterable[float]:
        for row, text in enumerate(cells):
            try:
                yield number(text)
            except ValueError as fault:
                raise self.error(row, header, str(fault)) from None

    def _without(self, header: str, values: Array, marks: Sequence[float]) -> Array:
        if (rows := np.flatnonzero(sentinels(values, marks))).size:
            what = f"with {values[rows[0]]:g} in column {header!r}"
            self.note(rows_note("Read as a gap", rows.size, what, self.place(int(rows[0]))))
            values[rows] = np.nan
        return values

    def _has_decimals(self, mark: str) -> bool:
        first = (cell for column in self.cells.values() for cell in map(str, column[:20]))
        return any(mark in cell and NUMBER.fullmatch(cell) for cell in first)

    def _check_thousands(self, header: str, cells: TextColumn) -> None:
        """1,250 may be a thousand and more; so may 1.250, beside columns with decimal commas."""
        mark = "," if cells.holds(",") else "."
        if mark == "." and not self._has_decimals(","):
            return
        row = next((row for row, text in enumerate(cells) if mark in text), None)
        if row is None or not (NUMBER.fullmatch(cells[row]) or "." in cells[row]):
            return
        if mark == "," and any("." in text and text != "." for text in cells):
            cause = "the column mixes commas and points; save it without thousands separators"
            raise self.error(row, header, f"{cells[row]!r}: {cause}")
        if all(THOUSANDS.fullmatch(text) for text in cells if mark in text):
            if mark == "," and self._has_decimals("."):
                cause = "other columns have decimal points; save it without thousands separators"
                raise self.error(row, header, f"{cells[row]!r}: {cause}")
            name = "comma" if mark == "," else "point"
            doubt = f"{cells[row]!r} is read with a decimal {name}, not as thousands"
            warn(str(self.error(row, header, doubt)))
