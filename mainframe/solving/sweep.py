"""Many cases of one kernel across all cores, keeping one summary row a case."""

import math
import os
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mainframe.errors import InputError, unknown
from mainframe.reading.rules import Rule
from mainframe.table import Column, Result

MAX_CASES = 10_000_000
BAD_INPUT = "bad_input"
Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Batch:
    """How a program runs an array of case records."""

    run: Callable[[NDArray[Any], str], None]  # the records and the engine
    inputs: Mapping[str, Column]
    summary: Mapping[str, Column]
    rules: Sequence[Rule]
    statuses: Sequence[str]  # by the code in a record's `status`
    sound: Sequence[str]  # the statuses that are no failure
    size: int  # cases in some tens of milliseconds


def sweep(
    batch: Batch,
    base: NDArray[Any],
    varied: Mapping[str, ArrayLike],
    engine: str,
    threads: int | None,
    progress: Progress | None,
) -> Result:
    """Run the one-record array `base` with the `varied` fields broadcast over it."""
    arrays = _broadcast(batch, varied)
    shape = next(iter(arrays.values())).shape if arrays else (1,)
    count = math.prod(shape)
    threads = _cores() if threads is None else threads
    if not 1 <= threads <= 1024:
        raise InputError(f"threads is {threads}: it must be from 1 to 1024")
    outputs = {name: np.full(count, np.nan) for name in batch.summary}
    statuses = np.array([*batch.statuses, BAD_INPUT], dtype=object)
    codes = np.full(count, len(batch.statuses), np.int8)
    fixed = {name: base[name][0] for name in batch.inputs}
    size = min(batch.size if engine == "numba" else 4, -(-count // threads))

    def run_piece(start: int) -> Counter[str]:
        piece = slice(start, min(start + size, count))
        values = {name: array.flat[piece] for name, array in arrays.items()}
        valid, refused = _screen(batch.rules, fixed | values, piece.stop - start)
        cases = np.repeat(base, np.count_nonzero(valid))
        rows = slice(None) if valid.all() else valid  # a slice copies without holding the GIL
        for name, column in values.items():
            cases[name] = column[rows]
        batch.run(cases, engine)
        for name, output in outputs.items():
            output[piece][rows] = cases[name]
        codes[piece][rows] = cases["status"]
        return refused

    batch.run(base[:0], engine)  # compile before the threads start
    refusals: Counter[str] = Counter()
    for number, refused in enumerate(_in_threads(run_piece, range(0, count, size), threads), 1):
        refusals += refused
        if progress:
            progress(min(number * size, count), count)

    tally = dict(zip(statuses, np.bincount(codes, minlength=len(statuses)).tolist(), strict=True))
    failed = {status: n for status, n in tally.items() if n and status not in batch.sound}
    warnings = [f"{n} of {count} cases ended with status {status}" for status, n in failed.items()]
    warnings += [f"{n} refused for {reason}" for reason, n in refusals.items()]
    columns = outputs | {"status": statuses[codes]}
    return Result(
        columns=arrays | {name: values.reshape(shape) for name, values in columns.items()},
        glossary={
            **{name: column._replace(decimals=-6) for name, column in batch.inputs.items()},
            **batch.summary,
            "status": Column("", "how the case ended"),
            "cases": Column("", "cases in the sweep"),
            "failed": Column("", "cases that were refused or broke down"),
        },
        summary={"cases": count, "failed": sum(failed.values())},
        status="some_failed" if failed else "ok",
        warnings=tuple(warnings),
    )


def check_size(count: int) -> None:
    if not 1 <= count <= MAX_CASES:
        raise InputError(f"a sweep takes from 1 to {MAX_CASES:,} cases, not {count:,}")


def _broadcast(batch: Batch, varied: Mapping[str, ArrayLike]) -> dict[str, NDArray[Any]]:
    for name in varied:
        if name not in batch.inputs:
            raise unknown("field", name, batch.inputs)
    try:
        shape = np.broadcast_shapes((1,), *map(np.shape, varied.values()))
    except ValueError:
        raise InputError(f"the values of {', '.join(varied)} do not broadcast together") from None
    check_size(math.prod(shape))
    arrays = {}
    for name, values in varied.items():
        try:
            arrays[name] = np.broadcast_to(np.array(values, dtype=float), shape)
        except (TypeError, ValueError):
            raise InputError(f"the values of {name} must be numbers") from None
    return arrays


def _screen(
    rules: Sequence[Rule], values: Mapping[str, Any], count: int
) -> tuple[NDArray[np.bool_], Counter[str]]:
    """Which cases can be run, and how many of the others break each rule first."""
    deck = SimpleNamespace(**values)
    valid = np.ones(count, bool)
    refused: Counter[str] = Counter()
    with np.errstate(invalid="ignore"):
        for rule in rules:
            holds = rule.holds(deck)
            if not np.all(holds):
                refused[f"{rule.field.upper()}: {rule.reason}"] += np.sum(valid & ~holds)
                valid &= holds
    return valid, refused


def _in_threads(
    work: Callable[[int], Counter[str]], starts: range, threads: int
) -> Iterator[Counter[str]]:
    # The kernels release the GIL. This thread only waits, so it answers Ctrl-C at once.
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(work, starts)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
