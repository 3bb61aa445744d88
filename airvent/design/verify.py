"""`size`, against HYD-584's own verdict."""

from collections.abc import Iterator

from airvent.design.sizing import size
from airvent.examples import example
from golden_outputs import Scorecard, load, score


def scorecards(engine: str = "numba") -> Iterator[Scorecard]:
    table, ours = load("morrow-point-verdict"), size(example(), engine=engine).summary
    found = {
        "DROP": ours["given_pressure_drop"],
        "HEAD": 2.30769 * round(ours["given_pressure_drop"], 2),
        "AT2": ours["given_velocity_at_2_ft"],
        "AT3": ours["given_velocity_at_3_ft"],
    }
    notes = ["No band. The report's 3.99 ft is its rounded 1.73 psi, converted."]
    yield score(table, lambda _, column: found[column], name="size", notes=notes)
