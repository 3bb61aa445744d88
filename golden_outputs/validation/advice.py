"""After a failure: where the model first differs, and whether it shares the original's errors."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from golden_outputs.comparison.curves import within
from golden_outputs.comparison.reference import seconds
from golden_outputs.comparison.report import FAIL, PASS, Pair
from golden_outputs.validation.scoring import Row, Score
from golden_outputs.validation.suite import Suite
from mainframe.errors import InputError
from mainframe.table import Result, with_unit

MOST_CASES = MOST_CURVES = 3
# The original's errors are named only if they account for all but this share of the difference.
UNEXPLAINED = 0.25
WORTH_NAMING = 0.8  # one more is named if it leaves at most this share of what was left
# A factor this far from 1, or a shift of this many tolerances, is no error of the physics.
GROSS_FACTOR, GROSS_SHIFT = 0.25, 10.0


def where_to_look(suite: Suite, scores: Sequence[Score]) -> Iterator[str]:
    """The cases that lie furthest beyond their tolerances, and then those that pass."""
    failed = _failed(scores)
    for score in failed[:MOST_CASES]:
        rows = _failed_rows(score)
        curves = [row for row in rows if row.quantity in score.curves]
        values = [suite.main_results[row.quantity].words for row in rows if row not in curves]
        text = f"{score.name} tests {score.runs.case.purpose}."
        if curves:
            first, later = curves[0], [row.quantity for row in curves[1:]]
            text += f" {first.quantity} exceeds its tolerance first, at {first.exceeds_at:.4g} s"
            more = f" and {len(later) - MOST_CURVES} more" * (len(later) > MOST_CURVES)
            then = f"; then {', '.join(later[:MOST_CURVES])}{more}" * bool(later)
            text += f"{_stage(score, first)}{then}."
        yield text + f" Beyond the tolerance: {', '.join(values)}." * bool(values)
    if rest := failed[MOST_CASES:]:
        yield f"These fail by less: {', '.join(score.name for score in rest)}."
    if failed and (passed := [score.name for score in scores if score.verdict == PASS]):
        yield f"These pass: {', '.join(passed)}."


def likely_place(suite: Suite, scores: Sequence[Score]) -> str:
    """By the first curve to exceed its tolerance, ignoring those that only follow from others."""
    names = [row.quantity for score in _failed(scores) for row in _failed_rows(score)]
    columns = [
        suite.main_results[name].column if name in suite.main_results else name for name in names
    ]
    first = min(columns, key=lambda name: suite.quantities[name].derived)
    slips = [
        _factor_or_shift(score, row)
        for score in _failed(scores)
        for row in _failed_rows(score)
        if row.quantity == first
    ]
    return slips[0] if slips and all(slips) else suite.quantities[first].look_at


def _factor_or_shift(score: Score, row: Row) -> str:
    """The advice for a curve that has the right shape, but the wrong size or zero."""
    curves = score.curves[row.quantity]
    judged = np.isfinite(curves.model.values)
    model, right = curves.model.values[judged], curves.reference.values[judged]
    start = f"how {row.quantity} is defined: in {score.name} it would pass if"
    shift = float(np.mean(model - right))
    if np.ptp(model - right) <= row.tolerance < abs(shift) / GROSS_SHIFT:
        change = f"{abs(shift):.4g} {row.unit}".strip()
        return f"{start} it were {change} {'lower' if shift > 0.0 else 'higher'}. Check its datum"
    factor = float(model @ right / (model @ model)) if model.any() else 1.0
    if abs(factor - 1.0) > GROSS_FACTOR and np.abs(factor * model - right).max() <= row.tolerance:
        return f"{start} multiplied by {factor:.3g}. Check its unit, its sign and what it counts"
    return ""


def _failed(scores: Sequence[Score]) -> list[Score]:
    return sorted((score for score in scores if score.verdict == FAIL), key=_excess, reverse=True)


def _failed_rows(score: Score) -> list[Row]:
    """The rows that fail: the curves in the order in which they fail, and then the values."""
    rows = [row for row in score.rows if row.verdict == FAIL]
    return sorted(rows, key=lambda row: row.exceeds_at if row.quantity in score.curves else np.inf)


def _excess(score: Score) -> float:
    """A value that the model never gives lies beyond any tolerance, but says least of where."""
    ratios = [abs(row.difference) / max(row.tolerance, 1e-300) for row in score.rows]
    return max(ratio if np.isfinite(ratio) else 1.0 for ratio in ratios)


def _stage(score: Score, row: Row) -> str:
    passed = [name for name, time in score.runs.corrected.events.items() if time <= row.exceeds_at]
    return f", after the event '{passed[-1]}'" if passed else ""


def shared_errors(suite: Suite, scores: Sequence[Score]) -> list[str]:
    """Those of the suite's `shareable_errors` with which the original runs as the model does.

    They are picked on the first case that fails, and must then hold on every case: one case alone
    can hardly tell a defect from an error in a loss coefficient.
    """
    scores = [score for score in scores if score.curves]
    first = next((score for score in scores if score.verdict == FAIL), None)
    if first is None:
        return []

    def distance(keep: Iterable[str], among: Sequence[Score]) -> float:
        runs = (suite.repaired(s.runs.case.deck, s.runs.engine, tuple(keep)) for s in among)
        return sum(map(_distance, among, runs))

    kept: list[str] = []
    left = _distance(first, first.runs.corrected)
    while others := [error for error in suite.shareable_errors if error not in kept]:
        nearer, best = min((distance([*kept, other], [first]), other) for other in others)
        if not nearer <= WORTH_NAMING * left:
            break
        kept, left = [*kept, best], nearer
    whole = sum(_distance(score, score.runs.corrected) for score in scores)
    if not (kept and distance(kept, scores) <= UNEXPLAINED * whole):
        return []
    return list(suite.shareable_errors) if suite.inseparable else kept


def _distance(score: Score, run: Result) -> float:
    """The RMS difference between the model and a run, in shares of each curve's range."""
    times, squares = seconds(run), []
    for name, curves in score.curves.items():
        model = curves.model
        if run is score.runs.corrected:
            differences = model.values - curves.reference.values
        else:
            rows = within(times, model.times[0], model.times[-1])
            differences = model.at(times[rows]) - run[name][rows]
        differences = differences[np.isfinite(differences)] / score.runs.range_of(name)
        squares += list(np.minimum(np.abs(differences), 1e9) ** 2)
    return float(np.sqrt(np.mean(squares))) if squares else np.inf


def error_of_original(suite: Suite, run: Any, failed: Mapping[str, Pair]) -> str:
    """For `compare`: whether the original is itself in error where the model differs most.

    It is if its error there is beyond the tolerance, or if it alone makes the model fail.
    """
    failed = {name: pair for name, pair in failed.items() if name in suite.quantities}
    if not failed:
        return ""
    worst = {name: int(np.argmax(np.abs(p.model - p.historical))) for name, p in failed.items()}
    times = np.unique([failed[name].times[row] for name, row in worst.items()])
    engine = "numba" if "numba" in sys.modules else "python"  # as the historical run was made
    try:
        rows = suite.modern(run.deck, engine, times)
    except InputError:  # the original takes some decks that no real structure has
        return ""
    found = []
    for name, pair in failed.items():
        time = pair.times[worst[name]]
        if (row := int(np.searchsorted(times, time))) < rows.rows:
            error, ours = (
                abs(v[worst[name]] - rows[name][row]) for v in (pair.historical, pair.model)
            )
            if error > pair.tolerance or ours <= pair.tolerance:
                found.append((error / max(pair.tolerance, 1e-300), name, time, error, ours))
    if not found:
        return ""
    _, name, time, error, ours = max(found, key=lambda each: (each[1] in suite.main, each))
    cause = "" if run.csv_mark() else suite.cause(name, time, run, rows)  # not once it is altered
    theirs, model = (with_unit(size, run.glossary[name]) for size in (error, ours))
    return (
        "But the historical run is itself in error there, in "
        f"{', '.join(each[1] for each in found)}. At {time:.4g} s its {name} differs from our "
        f"modern solver's by {theirs}{f' ({cause})' * bool(cause)}, and the model's by {model}. "
        f"`{suite.command} validate` judges a model against {suite.program} with its errors "
        "corrected."
    )
