"""Many cases of a modern solver across all cores, keeping one summary row a case."""

import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mainframe import engines
from mainframe.errors import InputError, warnings_to
from mainframe.solving import sweep as sweeping
from mainframe.solving.family import Family, normal
from mainframe.solving.integration import check_tolerance
from mainframe.solving.simulation import FAIL, UNSURE, Check
from mainframe.table import Column

MAX_CASES = 1_000_000
CASES_IN_A_PIECE = 32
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
    concerns = np.full(table.count, "", object)
    margins: dict[str, NDArray[Any]] = {}
    first_of_kind: dict[tuple[str, str], tuple[int, str]] = {}

    def remark(kind: tuple[str, str], row: int, text: str, tally: Counter[Any]) -> None:
        tally[kind] += 1
        first_of_kind[kind] = min(first_of_kind.get(kind, (row, text)), (row, text))

    def run_case(row: int, values: Mapping[str, float], tally: Counter[Any]) -> list[Any]:
        try:
            with warnings_to(lambda text: remark(("note", text.split(":")[0]), row, text, tally)):
                run = solver.run(family.member(values), tolerance=tolerance, engine=engine)
        except InputError as error:
            remark(("refused", getattr(error, "field", "")), row, str(error), tally)
            return [None] * len(summary)
        table.codes[row] = solver.statuses.index(run.status)
        for kind, text in run.cautions().items():
            remark(("note", kind), row, text, tally)
        checks = run.checks()
        concerns[row] = _concerns(checks)
        tally[FAIL] += any(check.verdict == FAIL for check in checks)
        for check in checks:
            if check.figure is not None and check.limit is not None:
                if check.name not in margins:
                    margins.setdefault(check.name, np.full(table.count, np.nan, np.float32))
                size = max(abs(check.figure - check.limit), 1e-30)  # a failure may lie on it
                margins[check.name][row] = -size if check.verdict == FAIL else size
        return [run.summary[name] for name in summary]

    def run_piece(piece: slice) -> Counter[Any]:
        tally: Counter[Any] = Counter()
        columns = {name: array.flat[piece].tolist() for name, array in table.varied.items()}
        rows = [
            run_case(row, {name: own[at] for name, own in columns.items()}, tally)
            for at, row in enumerate(range(piece.start, piece.stop))
        ]
        for output, values in zip(table.outputs.values(), np.array(rows, float).T, strict=True):
            output[piece] = values
        return tally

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
    result = table.result(inputs, notes, ("ok",), solver.plotted, solver.limits(family.case))
    return replace(
        result,
        columns=result.columns | {"concerns": concerns.reshape(table.shape)},
        glossary={**result.glossary, "concerns": CONCERNS},
        title=family.case.title,
        margins=margins,
        unprinted=[name for name in summary if name not in solver.plotted],
    )


def _concerns(checks: Iterable[Check]) -> str:
    marks = {FAIL: "", UNSURE: "?"}
    names = (check.name + marks[check.verdict] for check in checks if check.verdict in marks)
    return sys.intern(", ".join(names))
