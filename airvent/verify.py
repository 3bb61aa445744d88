"""Rerun HYD-584's published cases and score them against its tables."""

from collections.abc import Iterator
from functools import cache
from math import nan

from airvent.airflow import run
from airvent.examples import example, inlet_example
from airvent.inlet import run_inlet
from golden_outputs import Scorecard, Table, load, score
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
    return score(
        table,
        lambda time, column: result[column][rows[time]] if time in rows else nan,
        band,
        notes=[
            "Band: a cell's own scatter in 400 reruns with a 40-bit word, and none if they all "
            f"agree. The widest: {bands}. The data card is recovered by fitting."
        ],
    )


def score_inlet(name: str) -> Scorecard:
    result = run_inlet(inlet_example(name))
    rows = list(result["MACH2I"])
    return score(
        load(name),
        lambda mach, column: result[column][rows.index(float(mach))],
        notes=["No band. Area and temperature are recovered by fitting."],
    )


def historical(engine: str = "numba") -> Iterator[Scorecard]:
    result = run(example("morrow-point"), engine=engine)
    for page in PAGES:
        yield score_page(load(page), result)
    yield score_inlet("inlet-40f")
    yield score_inlet("inlet-60f")
