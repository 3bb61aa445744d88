"""Many cases of a modern solver across all cores, keeping one summary row a case."""

import sys
import threading
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from operator import itemgetter
from typing import Any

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
    results_of = itemgetter(*summary)
    concerns = np.full(table.count, "", object)
    margins: dict[str, NDArray[Any]] = {}
    first_of_kind: dict[tuple[str, str], tuple[int, str]] = {}
    turn = threading.Lock()

    def run_piece(piece: slice) -> Counter[Any]:
        """All are set up, then integrated in one call without the GIL, and then judged."""
        runs: dict[int, Run] = {}
        said: list[tuple[tuple[str, str], int, str]] = []  # the kind, the row and the text

        def refuse(row: int, error: InputError) -> None:
            said.append((("refused", getattr(error, "field", "")), row, str(error)))

        columns = {name: array.flat[piece].tolist() for name, array in table.varied.items()}
        for at, row in enumerate(range(piece.start, piece.stop)):
            try:
                case = family.member({name: own[at] for name, own in columns.items()})
                runs[row] = solver.run(case, tolerance, engine, wait=True)
            except InputError as error:
                refuse(row, error)
        integrate(run.path for run in runs.values())
        for row, run in list(runs.items()):
            try:
                run.finish()
            except InputError as error:
                refuse(row, error)
                del runs[row]
        rows = np.array(list(runs), int)
        table.codes[rows] = [solver.statuses.index(run.status) for run in runs.values()]
        values = np.array([results_of(run.summary) for run in runs.values()], float)
        for output, column in zip(table.outputs.values(), values.T, strict=False):
            output[rows] = column
        for row, run in runs.items():
            said += [(("warning", kind), row, text) for kind, text in run.warnings().items()]
        tally: Counter[Any] = Counter(kind for kind, _, _ in said)
        tally[FAIL] = sum(judge(row, run) for row, run in runs.items())
        with turn:
            for kind, row, text in said:
                if kind not in first_of_kind or row < first_of_kind[kind][0]:
                    first_of_kind[kind] = row, text
        return tally

    def judge(row: int, run: Run) -> bool:
        """Keep the row's concerns and its margins, and say whether it fails a check."""
        names, fails = [], False
        for check in run.verdicts():
            verdict, value, limit = check.verdict, check.figure, check.limit
            if verdict in MARKS:
                names.append(check.name + MARKS[verdict])
                fails |= verdict == FAIL
            if value is not None and limit is not None:
                if check.name not in margins:
                    margins.setdefault(check.name, np.full(table.count, np.nan, np.float32))
                size = abs(value - limit) + 1e-30  # a failure may lie on the limit
                margins[check.name][row] = -size if verdict == FAIL else size
        concerns[row] = sys.intern(", ".join(names))
        return fails

    engines.check(engine)
    check_tolerance(tolerance)
    with suppress(InputError):  # compile before the threads start
        solver.run(family.case, engine=engine)
    tally = table.fill(run_piece, CASES_IN_A_PIECE if engine == "numba" else 1, threads, progress)
    notes = [
        f"{tally[kind]} {'refused' if kind[0] == 'refused' else 'with a warning'}, "
        f"first case {row + 1}: {text}"
        for kind, (row, text) in sorted(first_of_kind.items(), key=lambda item: item[1])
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
        margins=margins,
        unprinted=[name for name in summary if name not in plotted],
    )
