"""The table of a sweep's --cases."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe.errors import InputError, unknown
from mainframe.reading.units import convert
from mainframe.reading.user_table import NUMBER, open_table, split_unit
from mainframe.table import Column

Arrays = dict[str, NDArray[Any]]


LABELS = ("title", "name", "case")  # these, and any column of text, pass through to the results


def read_cases(
    path: str, inputs: Mapping[str, Column], outputs: Iterable[str]
) -> tuple[Arrays, Arrays]:
    sheet = open_table(path)
    values, labels = {}, {}
    for header, cells in sheet.cells.items():
        name = split_unit(header)[0].lower()
        is_text = not any(NUMBER.fullmatch(cell) for cell in cells)
        if name in LABELS or (is_text and name not in (*inputs, *outputs, "status")):
            labels[name] = np.array(cells, dtype=object)
            continue
        if name not in inputs:
            raise InputError(f"{sheet.source}: {unknown('field', header, [*inputs, *LABELS])}")
        sheet.require(name)  # refuses a field that has two columns
        numbers, unit = sheet.numbers(header), inputs[name].unit
        if (empty := np.flatnonzero(np.isnan(numbers))).size:
            raise sheet.error(int(empty[0]), header, "has no value")
        values[name] = convert(numbers, sheet.units.get(header, unit), unit)
    if not values:
        raise InputError(f"{sheet.source}: no column is a field of the deck")
    return values, labels
