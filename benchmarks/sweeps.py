"""Sweeps of the modern solvers, on one core and on two, as ratios within one run.

The folder of another checkout, if one is given, is timed beside this one.
"""

import json
import os
import sys
import time
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

import airvent
import flock
from benchmarks.measuring import ROOT, at_least, heading, in_child, output, paired, timed
from mainframe import engines

# The package, and the key that is varied over a range.
SWEEPS = {
    "Lock": (flock, "culvert.valve.opening_time", 110.0, 130.0),
    "Vent": (airvent, "vent.area", 6.0, 12.0),
}
CASES = 512


def sweep(name: str, count: int = CASES, **options: Any) -> Any:
    package, key, low, high = SWEEPS[name]
    case = package.modern.from_deck(package.example())
    return package.modern.sweep(case, {key: np.linspace(low, high, count)}, **options)


def two_cores(name: str, count: int) -> None:
    on_one, on_two = (timed(partial(sweep, name, count, threads=n)) for n in (1, 2))
    one, two = paired(on_one, on_two)
    each = f"{1e3 * one / count:.2f} ms a case on one"
    at_least(f"{name} sweep of {count:,}, two cores over one", one / two, 1.85, each)


def share_in_python(name: str) -> None:
    """Threads take turns at this share, so no number of cores gains more than its inverse."""
    call, in_kernel = engines.call, []

    def timed_call(*arguments: Any) -> None:
        start = time.thread_time()
        call(*arguments)
        in_kernel.append(time.thread_time() - start)

    with mock.patch.object(engines, "call", timed_call):
        start = time.process_time()
        sweep(name, 4 * CASES, threads=1)
        share = 1.0 - sum(in_kernel) / (time.process_time() - start)
    print(f"| {name} sweep, processor time in Python | {share:.1%} | | |")


def share_in_parent() -> None:
    """A large sweep runs in processes, which wait only for the one that gathers their rows."""
    before = os.times()
    sweep("Lock", 8 * CASES, threads=2)
    spent = np.subtract(os.times(), before)[:4]  # our user and system time, then our children's
    share = spent[:2].sum() / spent.sum()
    print(f"| Lock sweep of {8 * CASES:,}, processor time in the parent | {share:.1%} | | |")


def beside(name: str, other: Path) -> None:
    package, key, low, high = SWEEPS[name]
    modern = f"{package.__name__}.modern"
    case = f"{modern}.from_deck({package.__name__}.example())"
    work = f"{modern}.sweep({case}, {{{key!r}: numpy.linspace{low, high, CASES}}}, threads=1)"
    script = f"import numpy, airvent, flock; print({work}.to_json())"
    theirs, ours = json.loads(output(sys.executable, "-c", script, cwd=other)), sweep(name)
    rows = "the same rows"
    for column, values in theirs["columns"].items():
        numbers = ours[column].dtype == float
        if numbers and not np.array_equal(np.array(values, float), ours[column], equal_nan=True):
            rows = f"{column} DIFFERS"
    then, now = paired(
        lambda: in_child(work, work, other)[0], lambda: in_child(work, work, ROOT)[0], rounds=7
    )
    at_least(f"{name} sweep, one core, speed over {other.name}'s", then / now, 1.2, rows)


def main() -> None:
    heading()
    for name in SWEEPS:
        if not sweep(name).ok:
            raise SystemExit(f"{name}: some cases fail")
        two_cores(name, CASES)
        share_in_python(name)
    two_cores("Lock", 8 * CASES)
    share_in_parent()
    for other in sys.argv[1:]:
        beside("Lock", Path(other))


if __name__ == "__main__":
    main()
