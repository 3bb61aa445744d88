"""Rerun the cases of the 1974 memorandum and its manual, and score them against the tables."""

from collections.abc import Iterator
from math import nan

from flock.examples import example
from flock.filling import LARGEST_ADVISED_DT, LOOPS, run
from golden_outputs import Scorecard, load, score
from golden_outputs.scoring import last_digit
from mainframe.table import Result

OVERFILL_DECKS = {"1": "millers-ferry-one-valve", "2": "millers-ferry-two-valves"}


def _at(result: Result, column: str, row: int) -> float:
    return float(result[column][row]) if row < result.rows else nan


def score_b1(result: Result) -> Scorecard:
    table = load("table-b1")

    def computed(i: str, column: str) -> float:
        displaced = table.notes.get((i, column), {}).get("status") == "displaced"
        return _at(result, column, int(i) - 1 + displaced)

    return score(
        table,
        computed,
        lambda i, column: 0.00001 if column == "DV32" else 0.0,
        notes=[
            "No band, but one last digit in DV32, the difference of two loops. The table drops "
            "one DV, so those printed in rows 13-17 are scored against rows 14-18. VOT, the step, "
            "XK3 and XK4 are recovered by fitting."
        ],
    )


def score_c1(result: Result) -> Scorecard:
    table = load("table-c1")
    return score(
        table,
        lambda minutes, column: _at(result, column, round(float(minutes) * 10)),
        lambda minutes, column: last_digit(table.rows[minutes][column]),
        notes=["Band: one last digit. XL1 and the sag are recovered by fitting."],
    )


def hand_arithmetic(result: Result, minutes: str) -> dict[str, float]:
    """Table C-2 as the manual works it: from Table C-1's rounded values."""
    row = round(float(minutes) * 10)
    xbb, xcc, q, pvc = (_at(result, name, row) for name in ("XBB", "XCC", "Q", "PVC"))
    deck = example("table-c1")
    opening = round(xbb, 3) * deck.xl3
    depth = opening * round(xcc, 3)
    v = round(round(q, 0) / (deck.nc * deck.xl2 * depth), 2)
    vh = round(v * v / 64.4, 2)
    p = round(pvc, 2) + deck.xl3 - depth
    return {"OPEN": opening, "DEPTH": depth, "V": v, "VH": vh, "P": p, "K": (p + 33.0) / vh}


def score_c2(result: Result) -> Scorecard:
    table = load("table-c2")
    worked = {minutes: hand_arithmetic(result, minutes) for minutes in table.rows}
    return score(
        table,
        lambda minutes, column: worked[minutes][column],
        lambda minutes, column: last_digit(table.rows[minutes][column]),
        notes=[
            "Band: one last digit. The table is hand arithmetic on Table C-1's rounded values, "
            f"and is redone so. Unrounded, the least K is {result.summary['min_cavitation']:.3f}."
        ],
    )


def historical(engine: str = "numba", loops: int = LOOPS) -> Iterator[Scorecard]:
    yield score_b1(run(example("table-b1"), loops=loops, engine=engine))
    design_example = run(example("table-c1"), loops=loops, engine=engine)
    yield score_c1(design_example)
    yield score_c2(design_example)

    def overfill(valves: str, _: str) -> float:
        deck = example(OVERFILL_DECKS[valves])
        return run(deck, dt=LARGEST_ADVISED_DT, loops=loops, engine=engine).summary["overfill"]

    yield score(
        load("millers-ferry-overfill"),
        overfill,
        columns=["ZOT"],
        notes=["No band. The step is not printed; the memorandum's 15 s is assumed."],
    )
