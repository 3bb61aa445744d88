"""Rerun HYD-584's published cases and score them against its tables."""

from collections.abc import Iterator
from functools import cache
from math import nan

from airvent.airflow import run
from airvent.examples import example, inlet_example
from airvent.inlet import run_inlet
from airvent.variables import COLUMNS
from golden_outputs import Scorecard, Table, load, score
from golden_outputs.scoring import annotated
from golden_outputs.transcription import TABLES, read_rows
from mainframe.table import Result

PAGES = [f"airflow-page-{page}" for page in range(1, 7)]
BAND_FILE = TABLES / "airflow-rounding.csv"


@cache
def scatter() -> dict[tuple[str, str], float]:
    """How widely 40-bit reruns scatter, for the cells in which they do."""
    return {(r["T"], r["column"]): float(r["scatter"]) for r in read_rows(BAND_FILE)[1]}


def band(time: str, column: str) -> float:
    """The reruns' scatter, and so zero where rounding does not matter."""
    return scatter().get((time, column), 0.0)


def score_page(table: Table, result: Result) -> Scorecard:
    rows = {f"{time:.1f}": row for row, time in enumerate(result["T"])}
    columns = next(iter(table.rows.values()))
    widest = {column: max(band(time, column) for time in table.rows) for column in columns}
    bands = ", ".join(f"{column} {width:g}" for column, width in widest.items() if width)

    def computed(time: str, column: str) -> float:
        return float(result[column][rows[time]]) if time in rows else nan

    note = (
        "Band: the range of that cell in 400 reruns with 40-bit arithmetic, and none if they all "
        f"agree. The widest: {bands}. The data card is recovered by fitting."
    )
    return annotated(score(table, computed, band, notes=[note]), table, computed, COLUMNS)


def score_inlet(name: str) -> Scorecard:
    result = run_inlet(inlet_example(name))
    table, rows = load(name), list(result["MACH2I"])

    def computed(mach: str, column: str) -> float:
        return float(result[column][rows.index(float(mach))])

    card = score(table, computed, notes=["No band. Area and temperature are recovered by fitting."])
    return annotated(card, table, computed, result.glossary)


def historical(engine: str = "numba") -> Iterator[Scorecard]:
    result = run(example("morrow-point"), engine=engine)
    for page in PAGES:
        yield score_page(load(page), result)
    yield score_inlet("inlet-40f")
    yield score_inlet("inlet-60f")
