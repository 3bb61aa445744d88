"""Many cases of a modern solver across all cores, keeping one summary row a case."""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mainframe import engines
from mainframe.errors import InputError
from mainframe.solving import sweep as sweeping
from mainframe.solving.family import Family, normal
from mainframe.solving.integration import check_tolerance, integrate
from mainframe.solving.run import Run
from mainframe.solving.simulation import FAIL, UNSURE
from mainframe.table import Column

MAX_CASES = 1_000_000
CASES_IN_A_PIECE = 32
MARKS = {FAIL: "", UNSURE: "?"}
CONCERNS = Column("", "the checks of `simulate` that fail; with ?, those that are unsure")
Kind = tuple[str, str]  # "refused" or "with a warning", and its cause


class Piece(NamedTuple):
    """What a worker found for some cases. A case that was refused has only a message."""

    rows: list[int]
    codes: list[int]  # of their statuses
    summaries: NDArray[np.float64]
    concerns: list[str]
    failing: int  # how many fail a check
    margins: Mapping[str, dict[int, float]]  # by check and row; below zero where it fails
    messages: list[tuple[int, Kind, str]]  # in the order of their rows


def sweep(
    family: Family,
    varied: Mapping[str, ArrayLike],
    tolerance: float,
    engine: str,
    threads: int | None,
    progress: sweeping.Progress | None,
) -> sweeping.Sweep:
    """Each row is the summary of a single `simulate`, with its status and its concerns."""
    solver = family.solver
    family.checked(varied)
    inputs = {normal(name): family.column(normal(name)) for name in varied}
    summary = solver.summary(family.case)
    table = sweeping.Table(
        dict(zip(inputs, varied.values(), strict=True)), summary, solver.statuses, MAX_CASES
    )
    concerns = np.full(table.count, "", object)
    margins: dict[str, NDArray[Any]] = defaultdict(lambda: np.full(table.count, np.nan, np.float32))
    tally: Counter[Any] = Counter()
    first_of_kind: dict[Kind, tuple[int, str]] = {}

    def run_piece(piece: slice) -> Piece:
        columns = {name: array.flat[piece].tolist() for name, array in table.varied.items()}
        cases = {
            row: {name: own[at] for name, own in columns.items()}
            for at, row in enumerate(range(piece.start, piece.stop))
        }
        return _judged(*_runs(family, cases, tolerance, engine), summary, solver.statuses)

    def keep(piece: Piece) -> None:
        rows = np.array(piece.rows, int)
        table.codes[rows], concerns[rows] = piece.codes, list(map(sys.intern, piece.concerns))
        for output, values in zip(table.outputs.values(), piece.summaries.T, strict=False):
            output[rows] = values
        for name, own in piece.margins.items():
            margins[name][list(own)] = list(own.values())
        tally.update([FAIL] * piece.failing + [kind for _, kind, _ in piece.messages])
        for row, kind, text in piece.messages:
            first_of_kind.setdefault(kind, (row, text))

    engines.check(engine)
    check_tolerance(tolerance)
    with suppress(InputError):  # compile before the workers start
        solver.run(family.case, engine=engine)
    size = CASES_IN_A_PIECE if engine == "numba" else 1
    table.fill(run_piece, keep, size, threads, progress, holds_gil=True)
    notes = [
        f"{tally[kind]} {kind[0]}, first case {row + 1}: {text}"
        for kind, (row, text) in first_of_kind.items()
    ]
    if failing := tally[FAIL]:
        notes.append(f"{failing} of {table.count} cases fail a check; see the column `concerns`")
    plotted = [name for name in solver.plotted if name in summary]
    result = table.result(inputs, notes, ("ok",), plotted, solver.limits(family.case))
    return replace(
        result,
        columns=result.columns | {"concerns": concerns.reshape(table.shape)},
        glossary={**result.glossary, "concerns": CONCERNS},
        title=family.case.title,
        margins=dict(margins),
        unprinted=[name for name in summary if name not in plotted],
    )


def _runs(
    family: Family, cases: Mapping[int, Mapping[str, float]], tolerance: float, engine: str
) -> tuple[dict[int, Run], dict[int, InputError]]:
    """By row, the runs and the refusals. All are integrated in one call, without the GIL."""
    runs, refusals = {}, {}
    for row, values in cases.items():
        try:
            runs[row] = family.solver.run(family.member(values), tolerance, engine, wait=True)
        except InputError as error:
            refusals[row] = error
    integrate(run.path for run in runs.values())
    for row in list(runs):
        try:
            runs[row].finish()
        except InputError as error:
            refusals[row] = error
            del runs[row]
    return runs, refusals


def _judged(
    runs: Mapping[int, Run],
    refusals: Mapping[int, InputError],
    names: Iterable[str],
    statuses: Sequence[str],
) -> Piece:
    messages = [(row, ("refused", getattr(e, "field", "")), str(e)) for row, e in refusals.items()]
    for row, run in runs.items():
        messages += [(row, ("with a warning", n), text) for n, text in run.warnings().items()]
    concerns, failing, margins = [], set(), defaultdict[str, dict[int, float]](dict)
    for row, run in runs.items():
        marked = []
        for check in run.verdicts():
            verdict, value, limit = check.verdict, check.figure, check.limit
            if verdict in MARKS:
                marked.append(check.name + MARKS[verdict])
            if verdict == FAIL:
                failing.add(row)
            if value is not None and limit is not None:
                size = abs(value - limit) + 1e-30  # a failure may lie on the limit
                margins[check.name][row] = -size if verdict == FAIL else size
        concerns.append(", ".join(marked))
    codes, results_of = [statuses.index(run.status) for run in runs.values()], itemgetter(*names)
    summaries = np.array([results_of(run.summary) for run in runs.values()], float)
    messages.sort(key=itemgetter(0, 2))
    return Piece(list(runs), codes, summaries, concerns, len(failing), margins, messages)
