"""Rerun the cases of the 1974 memorandum and its manual, and score them against the tables."""

from collections.abc import Iterator
from math import nan

from flock.examples import example
from flock.filling import LARGEST_ADVISED_DT, LOOPS, run
from golden_outputs import Scorecard, load, score
from golden_outputs.scoring import rounding_band, score_example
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
            "No band, but one last digit in DV32, which is the difference of two rounded values. "
            "The table drops one DV, so those printed in rows 13-17 are scored against rows 14-18. "
            "VOT, the step, XK3 and XK4 are recovered by fitting."
        ],
    )


def score_c1(result: Result) -> Scorecard:
    return score(
        load("table-c1"),
        lambda minutes, column: _at(result, column, round(float(minutes) * 10)),
        notes=["No band. XL1 and the sag are recovered by fitting."],
    )


def _jet(xbb: float, xcc: float, q: float, pvc: float) -> dict[str, float]:
    """Table C-2's columns, by its footnotes: two culverts, 12.5 ft square."""
    depth = 12.5 * xbb * xcc
    v = q / (2 * 12.5 * depth)
    vh, p = v * v / 64.4, pvc + 12.5 - depth
    return {"OPEN": 12.5 * xbb, "DEPTH": depth, "V": v, "VH": vh, "P": p, "K": (p + 33.0) / vh}


def score_c2(result: Result) -> Scorecard:
    inputs = ("XBB", "XCC", "Q", "PVC")

    def computed(minutes: str, column: str) -> float:
        row = round(float(minutes) * 10)
        if column == "K":
            return _at(result, "CI", row)
        return _jet(*(_at(result, name, row) for name in inputs))[column]

    def reach(minutes: str, column: str) -> float:
        printed = load("table-c1").rows[minutes]
        return rounding_band(lambda *row: _jet(*row)[column], *(printed[name] for name in inputs))

    notes = [
        "K is FLOCK's CI, and the other columns follow from its unrounded row. Band: the rounding "
        "of Table C-1, from which the manual works."
    ]
    return score_example(load("table-c2"), computed, reach, notes=notes)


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
        notes=[
            "No band. The step is not printed; the memorandum's 15 s is assumed. Shorter steps "
            "give 0.81 ft for two valves."
        ],
    )
