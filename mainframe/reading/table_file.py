"""From a file, text or workbook, to named columns of cells."""

import os
import re
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from mainframe.errors import InputError
from mainframe.reading import text_file, workbook
from mainframe.reading.body import Body
from mainframe.reading.grid import BLANKS, FIRST_LINES, Grid, text_grids
from mainframe.reading.layout import Layout, best_separator, find_table
from mainframe.reading.names import split_unit, units_in_preamble
from mainframe.reading.units import is_unit, kind_of

UNNAMED = re.compile(r"column \d+")
UNIT_SETTING = re.compile(r"\bunits?[ :=,]+([^\s,]+)", re.IGNORECASE)


class Contents(NamedTuple):
    source: str
    cells: dict[str, Sequence[Any]]
    units: dict[str, str]
    place: Callable[[int], str]
    notes: list[str]


def read_file(path: str, expected: Collection[str], every_row: bool) -> Contents:
    sheet = ""
    if not os.path.exists(path) and (named := re.fullmatch(r"(?i)(.*\.xls[xm])#(.+)", path)):
        path, sheet = named.groups()
    raw = text_file.read_bytes(path, text_file.MAX_TABLE_BYTES)
    source = text_file.source_name(path)
    if not workbook.is_workbook(raw):
        return read_text(raw, source, expected, every_row)
    grids = workbook.sheet_grids(raw, source, sheet)
    found = {name: table for name, grid in grids.items() if (table := find_table(grid, expected))}
    # The first sheet with a table, passing over one that has only a few settings.
    known, most = max((table.merit for table in found.values()), default=(False, 0))
    chosen = next((name for name, table in found.items() if table.merit >= (known, most / 4)), "")
    contents = _contents(found.pop(chosen, None), source, every_row)
    if found:
        others, example = ", ".join(map(repr, found)), f"{source}#{next(iter(found))}"
        contents.notes.append(f"Sheet {chosen!r} is read and not {others}; choose as in {example}")
    return contents


def read_text(
    raw: bytes, source: str, expected: Collection[str] = (), every_row: bool = False
) -> Contents:
    return _contents(best_separator(text_grids(raw, source), expected), source, every_row)


def _contents(layout: Layout | None, source: str, every_row: bool) -> Contents:
    if layout is None or not (body := Body(layout, every_row)).lines:
        raise InputError(
            f"{source}: found no row of column names with numbers below it. The table must begin "
            f"within {FIRST_LINES:,} lines, and have each number alone in its cell"
        )
    grid, header = layout.grid, layout.header
    names = [" ".join(name.split()) for name in header.names] or [""] * body.width
    cells: dict[str, Sequence[Any]] = {}
    units, notes = {}, list(body.notes())
    for at, (name, column) in enumerate(zip(names, body.columns, strict=True)):
        if not name and not any(column):
            continue
        key = f"{name} #{at + 1}" if name and names.count(name) > 1 else name or f"column {at + 1}"
        cells[key] = column
        if unit := (header.units and header.units[at]) or split_unit(key)[1]:
            units[key] = unit
    if not header.names:
        notes.append(f"No row names the columns, so they are {', '.join(cells)}.")
    lines, word = body.lines, grid.row_word
    preamble = _preamble(grid, header.line)
    unstated = [name for name in cells if name not in units]
    for name, unit, line in units_in_preamble(unstated, preamble):
        units[name] = unit
        notes.append(f"The unit of column {name!r}, {unit}, is from {word} {line}.")
        preamble[line] = ""
    for line, text in preamble.items():
        stated = UNIT_SETTING.search(text)
        if (
            stated
            and is_unit(stated[1])
            and not any(kind_of(u) == kind_of(stated[1]) for u in units.values())
        ):
            notes.append(f"Not used: the unit {stated[1]} at {word} {line}, which names no column.")
    return Contents(grid.source, cells, units, lambda row: f"{word} {lines[row]}", notes)


def _preamble(grid: Grid, header_line: int) -> dict[int, str]:
    joint = " " if grid.separator == BLANKS else ", "
    above = (row for row in grid.first_rows if row.line < header_line)
    return {row.line: joint.join(filter(None, row.cells)) for row in above}
