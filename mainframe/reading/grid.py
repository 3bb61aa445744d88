"""Rows of cells: cutting text at a separator, and setting a header's words over their columns."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import NamedTuple

from mainframe.errors import InputError
from mainframe.reading import text_file
from mainframe.reading.cells import GAP, is_value
from mainframe.reading.clock import MONTH, read_stamp

BLANKS = " "
SEPARATORS = ("\t", ";", "|", ",", BLANKS)  # in the order that settles a tie
FIRST_LINES = 1000  # the table must begin within these
FIRST_CHARACTERS = 300_000

COMMENT = re.compile(r"\s*(?:#+|;+|%|!|//)\s*")
RULER = re.compile(r"[-=*_+~:|#; ]*[-=*_~]{3}[-=*_+~:| ]*|```\w*")
# Brackets stay with the name before them, AM and PM with their time, a month with its day.
NAME = re.compile(r'"[^"]*"|(?:[^\s(\[]|[(\[][^)\]]*[)\]])+(?: ?[(\[][^)\]]*[)\]])?')
CELL = re.compile(
    rf'"([^"]*)"|(\S*:\d\S* [ap]m\b|(?:\d\d? {MONTH}|{MONTH} \d\d?,?) \d{{4}}\b|\S+)', re.IGNORECASE
)
VECTOR = re.compile(r"\((?=[-+\d(])|(?<=[\d)])\)")


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows: a sheet of a workbook, or text cut at one separator."""

    source: str
    first_rows: Sequence[Row]
    rows: Callable[[], Iterator[Row]]  # all of them
    separator: str = ""
    first_lines: Sequence[str] = ()
    row_word: str = "line"

    def is_comment(self, row: Row) -> bool:
        first = row.cells[0]
        return bool(COMMENT.match(first)) and not GAP.fullmatch(first)

    def as_header(self, row: Row, below: Row) -> list[str]:
        """A row's cells, were it a header over the data row `below`."""
        cells, width = list(row.cells), len(trimmed(below.cells))
        if commented := self.is_comment(row):
            cells[0] = COMMENT.sub("", cells[0], count=1) or cells[0]
        if not self.separator or not (commented or self.separator == BLANKS):
            return cells
        text = self.first_lines[row.line - 1].rstrip().expandtabs()
        if mark := COMMENT.match(text):
            text = " " * mark.end() + text[mark.end() :]
        if self.separator != BLANKS and len(trimmed(cells)) > 1:
            return cells
        # numpy.savetxt takes its header as free text, so any separator may be there.
        for words in (re.split(r" {2,}|[,;]", text.strip()), NAME.findall(text), text.split()):
            words = _with_date([word.strip(' "') for word in words], below.cells)
            if len(words) == width:
                return words
        if self.separator != BLANKS:
            return cells
        return _by_position(text, self.first_lines[below.line - 1].expandtabs(), width)


def cell_at(cells: Sequence[str], at: int) -> str:
    return cells[at] if at < len(cells) else ""


def trimmed(cells: Sequence[str]) -> list[str]:
    kept = list(cells)
    while kept and not kept[-1]:
        kept.pop()
    return kept


def is_empty(cells: Sequence[str]) -> bool:
    return not any(cells) or bool(RULER.fullmatch("".join(cells)))


def _with_date(names: list[str], cells: Sequence[str]) -> list[str]:
    """One name may stand over a date and a time, which a blank has parted."""
    if len(names) == len(cells) - 1:
        for at, stamp in enumerate(map(read_stamp, cells[: len(names)])):
            if stamp and stamp.date and ":" in cells[at + 1]:
                return [*names[:at], "", *names[at:]]
    return names


def _by_position(text: str, below: str, width: int) -> list[str]:
    """Each word goes to the column that it stands over, if the words are spaced as columns."""
    words = list(NAME.finditer(text))
    spans = [cell.span() for cell in CELL.finditer(VECTOR.sub(" ", below))]
    cells = [""] * max(width, len(spans))
    for word in words:
        gaps = [max(start - word.end(), word.start() - end) for start, end in spans]
        at = gaps.index(min(gaps))
        cells[at] = f"{cells[at]} {word[0]}".strip()
    beyond = words and words[-1].start() > spans[-1][1]
    return cells if "  " in text.lstrip("# ") + below and not beyond else [w[0] for w in words]


def text_grids(raw: bytes, source: str) -> Iterator[Grid]:
    """The text cut at each separator that it may have."""
    first: list[str] = []
    size = 0
    for line in islice(text_file.lines(raw, source), FIRST_LINES):
        first.append(line)
        if (size := size + len(line)) > FIRST_CHARACTERS:
            break

    def rows(separator: str) -> Iterator[Row]:
        return _checked(_cut(text_file.lines(raw, source), separator, source), separator, source)

    for separator in SEPARATORS:
        # One column with decimal commas is read as if semicolons had parted it from others.
        if separator in (";", BLANKS) or any(separator in line for line in first):
            sample = list(_cut(first, separator, source))
            yield Grid(source, sample, partial(rows, separator), separator, first)


def _cut(lines: Iterable[str], separator: str, source: str) -> Iterator[Row]:
    if separator == BLANKS:
        for number, line in enumerate(lines, 1):
            if '"' in line or ":" in line or "(" in line:
                yield Row(number, [a or b for a, b in CELL.findall(VECTOR.sub(" ", line))])
            else:
                yield Row(number, line.split())
        return
    reader, number = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in reader:
            yield Row(number, [cell.strip() for cell in cells])
            number = reader.line_num + 1
    except csv.Error:
        raise _open_quote(source, number) from None


def _checked(rows: Iterator[Row], separator: str, source: str) -> Iterator[Row]:
    """A quoted cell may run over several lines, but not over rows of numbers."""
    for row in rows:
        if "\n" in "".join(row.cells):
            inner = (line for cell in row.cells for line in cell.split("\n")[1:])
            if any(is_value(cell.strip()) for line in inner for cell in line.split(separator)):
                raise _open_quote(source, row.line)
        yield row


def _open_quote(source: str, line: int) -> InputError:
    return InputError(f"{source}, line {line}: a quotation mark is opened and not closed")
