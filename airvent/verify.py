"""Rerun HYD-584's published cases and score them against its tables."""

from collections.abc import Iterator
from functools import cache
from math import nan

from airvent.airflow import run
from airvent.examples import example, inlet_example
from airvent.inlet import run_inlet
from golden_outputs import Scorecard, Table, load, score
from golden_outputs.scoring import last_digit
from golden_outputs.transcription import TABLES, read_rows
from mainframe.table import Result

PAGES = [f"airflow-page-{page}" for page in range(1, 7)]
BAND_FILE = TABLES / "airflow-rounding.csv"
# A cell that depends on the 1968 rounding may be one last digit off. These may be further off:
# column, first and last time, band. The first that fits applies.
WIDER_BANDS = (
    ("VIN", 1.0, 33.0, 1.6),
    ("ERTAGC", 1.0, 42.0, 0.0016),
    ("WTFLA", 1.0, 40.0, 0.03),
    # AMACH stops anywhere within ±PGCINC; here the two runs stop on opposite sides.
    ("CKB", 24.0, 24.0, 0.0013),
    ("CKB", 1.0, 34.0, 0.0009),
)


@cache
def scatter() -> dict[tuple[str, str], float]:
    """How widely 40-bit reruns scatter, for the cells in which they do."""
    return {(r["T"], r["column"]): float(r["scatter"]) for r in read_rows(BAND_FILE)[1]}


def stated_band(table: Table, time: str, column: str) -> float:
    for name, first, last, width in WIDER_BANDS:
        if name == column and first <= float(time) <= last:
            return width
    return last_digit(table.rows[time][column])


def band(table: Table, time: str, column: str) -> float:
    """Never wider than the reruns' scatter, and so zero where rounding does not matter."""
    return min(stated_band(table, time, column), scatter().get((time, column), 0.0))


def score_page(table: Table, result: Result) -> Scorecard:
    rows = {f"{time:.1f}": row for row, time in enumerate(result["T"])}
    spans: dict[tuple[str, float], list[str]] = {}
    for column in next(iter(table.rows.values())):
        for time, cells in table.rows.items():
            if cells[column] and band(table, time, column):
                spans.setdefault((column, stated_band(table, time, column)), []).append(time)
    bands = (
        f"{column} {width:g} at {times[0]}{f'-{times[-1]}' if len(times) > 1 else ''} s"
        for (column, width), times in spans.items()
    )
    return score(
        table,
        lambda time, column: result[column][rows[time]] if time in rows else nan,
        lambda time, column: band(table, time, column),
        notes=[f"Bands, only in cells that depend on the 1968 rounding: {'; '.join(bands)}."],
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
