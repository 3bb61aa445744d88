"""Rerun the cases of the 1974 memorandum and its manual, and score them against the tables."""

from collections.abc import Iterator
from dataclasses import replace
from math import nan
from typing import Any

import numpy as np

from flock.deck import Deck
from flock.examples import example
from flock.filling import LARGEST_ADVISED_DT, LOOPS, run
from flock.variables import COLUMNS
from golden_outputs import Scorecard, load, score
from golden_outputs.scoring import (
    FAILED,
    FITTED,
    MISSED,
    Cell,
    annotated,
    rounding_band,
    score_example,
)
from mainframe.table import Result

OVERFILL_DECKS = {"1": "millers-ferry-one-valve", "2": "millers-ferry-two-valves"}
# Table A-2's locks: a bundled deck, and the changes to it. Table C-1's lock has the sizes of Holt.
# The sizes are from Table A-1. XK4 is fitted to the index of each lock's first test.
A2_LOCKS = {
    "Holt": ("table-c1", {"xk4": 0.568}),
    "John Day": (
        "table-c1",
        {"xl1": 422.0, "xl2": 12.0, "xl3": 14.0, "xl4": 685.4, "xl5": 86.0, "xk4": 0.613},
    ),
    "Millers Ferry": ("millers-ferry", {"xk4": 0.424}),
}
A2_FITTED_TESTS = ("Holt 2", "John Day 2A", "Millers Ferry 5")
A2_STEP = 12.0


def _at(result: Result, column: str, row: int) -> float:
    return float(result[column][row]) if row < result.rows else nan


def score_b1(result: Result) -> Scorecard:
    table = load("table-b1")

    def computed(i: str, column: str) -> float:
        displaced = table.notes.get((i, column), {}).get("status") == "displaced"
        return _at(result, column, int(i) - 1 + displaced)

    card = score(
        table,
        computed,
        lambda i, column: 0.00001 if column == "DV32" else 0.0,
        notes=[
            "No band, but one last digit in DV32, which is the difference of two rounded values. "
            "The table drops one DV, so those printed in rows 13-17 are scored against rows 14-18. "
            "VOT, the step, XK3 and XK4 are recovered by fitting."
        ],
    )
    return annotated(card, table, computed, COLUMNS)


def score_c1(result: Result) -> Scorecard:
    table = load("table-c1")

    def computed(minutes: str, column: str) -> float:
        return _at(result, column, round(float(minutes) * 10))

    card = score(table, computed, notes=["No band. XL1 and the sag are recovered by fitting."])
    return annotated(card, table, computed, COLUMNS)


def _missed(cell: Cell, reason: str) -> Cell:
    """Where the source does not give a run's inputs, a difference is no proof of a faulty port."""
    differs = cell.verdict == FAILED and cell.computed
    return cell._replace(verdict=MISSED, remark=reason) if differs else cell


def score_3_1(deck: Deck, loops: int = LOOPS, engine: str = "numba") -> Scorecard:
    table = load("table-3-1")
    runs = {
        lift: run(replace(deck, zu=deck.zl + float(lift.split()[0])), loops=loops, engine=engine)
        for lift in table.rows["0 %"]
    }

    def velocity(percent: str, lift: str) -> float:
        openings, first_rows = np.unique(runs[lift]["XBB"], return_index=True)
        under_valve = runs[lift]["V"][first_rows[1:]] / openings[1:]
        if not under_valve.size:
            return nan
        opening = float(percent.split()[0]) / 100.0
        return float(np.interp(opening, openings[1:], under_valve, right=nan))

    def rounded(percent: str, lift: str) -> float:
        return float(np.floor(2.0 * velocity(percent, lift) + 0.5) / 2.0)

    card = annotated(score(table, rounded, rows=list(table.rows)[1:]), table, rounded)
    errors = np.array([velocity(c.row, c.column) - float(c.printed) for c in card.cells])
    return replace(
        card,
        cells=tuple(
            _missed(cell, f"ours is {velocity(cell.row, cell.column):.2f} before rounding")
            for cell in card.cells
        ),
        notes=(
            "No band, and nothing is fitted to this table. The manual does not name its lock; we "
            "run Table C-1's deck and step at each lift, interpolate V/(b/B) in b/B, and round to "
            "0.5 ft/s as the table does. Before rounding, the largest difference is "
            f"{np.abs(errors).max():.2f} ft/s and the RMS {np.sqrt(np.mean(errors**2)):.2f}. The "
            "row of zeros for the shut valve is not counted.",
        ),
        legend="OPEN: valve opening; the other columns: velocity under the valve (ft/s) by lift",
    )


def a2_deck(test: str) -> Deck:
    name, changes = A2_LOCKS[test.rpartition(" ")[0]]
    zu, zl, zr, vot = (load("table-a2").value(test, c) for c in ("upper", "chamber", "roof", "VOT"))
    given: dict[str, Any] = changes | {"zu": zu, "zl": zl, "zr": zr, "vot": vot, "dt": A2_STEP}
    return replace(example(name), **given)


def score_a2(loops: int = LOOPS, engine: str = "numba") -> Scorecard:
    table = load("table-a2")

    def at_least_index(deck: Deck) -> dict[str, float]:
        result = run(deck, loops=loops, engine=engine)
        row = int(np.argmin(result["CI"]))
        xbb, xcc, v, pvc, ci = (result[name][row] for name in ("XBB", "XCC", "V", "PVC", "CI"))
        jet = xbb * xcc or nan
        return {"OPEN": 100.0 * xbb, "P": pvc + deck.xl3 * (1.0 - jet), "V": v / jet, "K": ci}

    def judged(cell: Cell) -> Cell:
        if cell.computed and cell.column == "OPEN":
            return cell._replace(verdict=FITTED, remark="the step and sag were chosen for it")
        if cell.computed and cell.row in A2_FITTED_TESTS:
            tie = "XK4 is fitted to it" if cell.column == "K" else "it is tied to the fitted K"
            return cell._replace(verdict=FITTED, remark=tie)
        return _missed(cell, "the run's losses are not printed")

    ours = {test: at_least_index(a2_deck(test)) for test in table.rows}
    losses = ", ".join(f"{lock} {changes['xk4']}" for lock, (_, changes) in A2_LOCKS.items())
    note = (
        f"No band. Fitted: XK4, to K in each lock's first test ({losses}), and a step of "
        f"{A2_STEP:g} s, to the openings. Table C-1's sag is used for Holt and John Day, and "
        "suits their openings. Assumed: two valves; Table C-1's other losses for those two "
        "locks; a length of 300 ft for Holt, as in Table C-1, and 422 ft for John Day, as at "
        "Barkley Lock. Only P, V and K of each lock's second test count, and they are weak "
        "evidence: the two tests differ only in their levels, and the last digits depend on what "
        "is assumed."
    )
    card = score(
        table, lambda test, c: ours[test][c], columns=["OPEN", "P", "V", "K"], notes=[note]
    )
    legend = (
        "K: least cavitation index; OPEN: valve opening then (%); P: pressure head on the top of "
        "the jet (ft); V: velocity of the jet (ft/s)"
    )
    return replace(card, cells=tuple(map(judged, card.cells)), legend=legend)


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

    overfills = score(
        load("millers-ferry-overfill"),
        overfill,
        columns=["ZOT"],
        notes=[
            "No band. The step is not printed; the 15 s that Appendix B recommends is assumed. "
            "Shorter steps give 0.81 ft for two valves."
        ],
    )
    yield replace(overfills, legend="NC: valves in use; ZOT: overfill (ft)")
    yield score_3_1(example("table-c1"), loops, engine)
    yield score_a2(loops, engine)
