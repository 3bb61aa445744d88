"""Loading a transcribed table. docs/fidelity.md describes the files."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

TABLES = Path(__file__).parent / "tables"
SET_ASIDE = ("illegible", "missing", "misread", "misprinted", "inconsistent")


@dataclass(frozen=True)
class Table:
    """A source's printed table, with the notes on its illegible or misprinted cells."""

    name: str  # of its file
    source: str  # the document, and the place in it
    rows: dict[str, dict[str, str]]  # by the first column; cells are text, as printed
    notes: dict[tuple[str, str], dict[str, str]]  # by row and column
    key: str = ""  # the heading of the first column

    def value(self, row: str, column: str) -> float:
        """The number in a `row` and `column`, in the source's unit."""
        return float(self.rows[row][column])

    def set_aside(self, row: str, column: str) -> str:
        """Why a cell cannot be scored, or nothing if it can."""
        note = self.notes.get((row, column))
        return f"{note['status']}: {note['reason']}" if note and note["status"] in SET_ASIDE else ""


def read_rows(path: Path) -> tuple[list[str], list[dict[str, str]]]:
    """A data file's comment lines, and its rows."""
    lines = path.read_text(encoding="utf-8").splitlines()
    comments = [line.removeprefix("# ") for line in lines if line.startswith("#")]
    return comments, list(csv.DictReader(line for line in lines if not line.startswith("#")))


@cache
def load(name: str) -> Table:
    """The bundled table of this `name`, such as "table-c1": its file's name without .csv."""
    comments, rows = read_rows(TABLES / f"{name}.csv")
    key = next(iter(rows[0]))
    notes_file = TABLES / f"{name}.notes.csv"
    notes = read_rows(notes_file)[1] if notes_file.exists() else []
    return Table(
        name,
        comments[0],
        {row.pop(key): row for row in rows},
        {(note["row"], note["column"]): note for note in notes},
        key,
    )
