"""Finding a table among titles, settings and comments: where its rows start, and its header.

The table is the run of rows with the most numbers; names over them count threefold. The same
measure chooses between the separators of a text and between the sheets of a workbook.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from mainframe.reading import headers
from mainframe.reading.cells import GAP, is_value, is_word
from mainframe.reading.grid import BLANKS, Grid, Row, is_empty, trimmed

HEADER_ROWS = 8  # looked at above the first numbers
WEIGHT_OF_NAMES = 3


@dataclass(frozen=True)
class Header:
    line: int  # of the names
    last_line: int
    names: list[str] = field(default_factory=list)  # empty if the table has none
    units: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Layout:
    grid: Grid
    header: Header
    rows: Sequence[Row]  # the first run of data
    numeric: list[int]  # the columns that mostly hold numbers or times
    expected: bool  # a name is one that the caller looks for

    @property
    def named(self) -> bool:
        return covers(self.header.names, self.numeric)

    @property
    def merit(self) -> tuple[bool, int]:
        count = sum(is_value(row.cells[at]) for row, at in _cells(self.rows, self.numeric))
        return self.expected, count * (WEIGHT_OF_NAMES if self.named else 1)


def covers(names: Sequence[str], numeric: Sequence[int]) -> bool:
    """Whether the last of these columns has a name, and half of them at least."""
    named = [at for at in numeric if at < len(names) and names[at]]
    return numeric[-1] in named and 2 * len(named) >= len(numeric)


def best_separator(grids: Iterable[Grid], expected: Collection[str]) -> Layout | None:
    found: list[Layout] = []
    for grid in grids:
        # Any remark holds blanks, so they part columns only if nothing else does.
        parted = any(layout.named and len(layout.header.names) > 1 for layout in found)
        if not (grid.separator == BLANKS and parted) and (layout := find_table(grid, expected)):
            found.append(layout)
    return max(found, key=lambda layout: layout.merit, default=None)


def find_table(grid: Grid, expected: Collection[str]) -> Layout | None:
    """`expected` has the names, in lower case, that would mark the header."""
    # Where only comments have numbers, they may be rows with titles such as `#1`.
    runs = list(_runs(grid, grid.is_comment)) or list(
        _runs(grid, lambda row: False) if expected else ()
    )
    layouts = [_layout(grid, above, run, expected) for above, run in runs]
    if not layouts:
        return None
    best = max(layouts, key=lambda layout: layout.merit)
    # A remark may have broken the table, so it starts at the first run that is like the best.
    return next(layout for layout in layouts if layout is best or _begins(layout, best))


def _begins(earlier: Layout, best: Layout) -> bool:
    if earlier.expected or best.expected:
        return earlier.expected
    alike = earlier.numeric == best.numeric
    if not best.named:
        return alike
    same_name = earlier.header.names[:1] == best.header.names[:1]
    return earlier.named and (same_name or (alike and len(earlier.rows) > 1))


def _runs(grid: Grid, is_comment: Callable[[Row], bool]) -> Iterator[tuple[list[Row], list[Row]]]:
    """Each run of rows with numbers, after the rows that lie between it and the run before."""
    above: list[Row] = []
    run: list[Row] = []
    for row in grid.first_rows:
        if is_empty(row.cells):
            continue
        commented = is_comment(row)
        if any(map(is_value, row.cells)) and not commented:
            run.append(row)
        elif not run:
            above.append(row)
        elif any(map(is_word, row.cells)) and not commented:
            yield above, run
            above, run = [row], []
    if run:
        yield above, run


def _cells(rows: Sequence[Row], columns: Sequence[int]) -> Iterator[tuple[Row, int]]:
    return ((row, at) for row in rows for at in columns if at < len(row.cells))


def _numeric(run: Sequence[Row]) -> list[int]:
    values = Counter(at for row in run for at, cell in enumerate(row.cells) if is_value(cell))
    words = Counter(at for row in run for at, cell in enumerate(row.cells) if is_word(cell))
    common = [
        at for at in values if values[at] >= words[at] and 2 * values[at] > max(values.values())
    ]
    return sorted(common or values)


def _layout(grid: Grid, above: list[Row], run: list[Row], expected: Collection[str]) -> Layout:
    numeric = _numeric(run)
    # Settings, or names such as `time,1,2`, have numbers too but a word where the data has none.
    key = numeric[0]
    lead = next((at for at, row in enumerate(run) if is_value(_cell(row.cells, key))), 0)
    header = _header(grid, above, run[lead], numeric, expected)
    if lead and not covers(header.names, numeric):
        above, run = [*above, *run[:lead]], run[lead:]
        header = _header(grid, above, run[0], numeric, expected)
    if grid.separator == BLANKS and not header.names:
        # The words of a remark may have numbers among them.
        words = [at for at, cell in enumerate(run[0].cells) if at > key and is_word(cell)]
        before = [at for at in numeric if words and at < words[0]]
        if before and (shorter := _header(grid, above, run[0], before, expected)).names:
            header, numeric = shorter, before
    known = any(headers.split_unit(name)[0].lower() in expected for name in header.names)
    return Layout(grid, header, run, numeric, known)


def _cell(cells: Sequence[str], at: int) -> str:
    return cells[at] if at < len(cells) else ""


def _header(
    grid: Grid, above: Sequence[Row], first: Row, numeric: list[int], expected: Collection[str]
) -> Header:
    """Of the rows above the numbers, the one most like names, with the units under it."""
    rows = [Row(row.line, grid.as_header(row, first)) for row in above[-HEADER_ROWS:]]
    comments = {row.line for row in above if grid.is_comment(row)}
    width = len(trimmed(first.cells))
    found = []
    for at, row in enumerate(rows):
        if _is_format(row.cells) and at:
            continue
        header = Header(row.line, row.line, trimmed(row.cells))
        below = rows[at + 1 :]
        if below and below[0].line == row.line + 1:
            header = _with_units(header, below[0])
        for later in below:
            if later.line == header.last_line + 1 and _is_format(later.cells):
                header = Header(row.line, later.line, header.names, header.units)
        prose = (row.line in comments or grid.separator == BLANKS) and len(header.names) > width
        if covers(header.names, numeric) and any(map(is_word, header.names)):
            familiar, plain = headers.familiarity(header.names, expected), row.line not in comments
            if not (prose and _is_prose(header.names[width:], familiar)):
                found.append(((not prose, bool(header.units), familiar, plain, row.line), header))
    if found:
        return max(found, key=lambda pair: pair[0])[1]
    # Names that are too few are still names, and the first row of data will be refused for it.
    if rows and grid.separator != BLANKS and rows[-1].line not in comments:
        if sum(map(bool, rows[-1].cells)) > 1:
            return Header(rows[-1].line, rows[-1].line, trimmed(rows[-1].cells))
    return Header(first.line, first.line - 1)


def _is_prose(spare: Sequence[str], familiar: int) -> bool:
    """More words than columns are a sentence, unless one more names a column of remarks."""
    return len(spare) > 1 or not familiar


def _is_format(cells: Sequence[str]) -> bool:
    return all(headers.FORMAT_WORD.fullmatch(cell) for cell in cells if cell)


def _with_units(header: Header, below: Row) -> Header:
    if not headers.is_unit_row(below.cells, header.names):
        return header
    names, units = [], []
    for at in range(max(len(header.names), len(trimmed(below.cells)))):
        name, cell = _cell(header.names, at), _cell(below.cells, at)
        unit = headers.bare_unit(cell)
        # SWMM names its date and time in the row of units.
        names.append(name or cell)
        units.append(unit if name and not (GAP.fullmatch(unit) or unit == "TS") else "")
    return Header(header.line, below.line, names, units)
