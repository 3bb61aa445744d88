"""The modern solver against the 1968 printout, where the original's defects hardly matter."""

from collections.abc import Iterator

from airvent.examples import example
from airvent.modern.solver import simulate
from golden_outputs import Scorecard, load, score

FIRST, LAST, SHARE = 35.0, 48.0, 0.01
COMPARED = {"airflow-page-1": "35-40", "airflow-page-4": "40-48"}


def scorecards() -> Iterator[Scorecard]:
    result = simulate(example("morrow-point"), times=range(int(LAST) + 1))
    start = result["AS"][0]
    for page, span in COMPARED.items():
        table = load(page)

        def band(time: str, column: str, page: str = page) -> float:
            printed = load(page).value(time, column)
            return float(SHARE * (start - printed if column == "AS" else printed))

        yield score(
            table,
            lambda time, column: result[column][round(float(time))],
            band,
            columns=["QGA", "AR", "AP", "AS", "AGC"],
            rows=[time for time in table.rows if FIRST <= float(time) <= LAST],
            name=f"modern solver, {span} s",
            notes=["Band: 1%; for the level, 1% of its fall. No input is fitted to these values."],
        )
