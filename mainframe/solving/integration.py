"""The Python side of a modern solver's kernel: its storage, and the times of its rows."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mainframe import engines
from mainframe.errors import InputError
from mainframe.records import dtype
from mainframe.solving import path
from mainframe.solving.curves import Points

FIRST_ROOM = 2048  # steps
MOST_NUMBERS = 2**23  # in the steps kept, so that a run can never go on for ever
MAX_ROWS = 1_000_000
NO_TIMES, NO_TABLE = np.empty(0), np.empty((0, 0))
PATH = dtype(path.Path)
Span = tuple[float, float]


@cache
def _layout(cls: type) -> tuple[np.dtype[Any], dict[str, float]]:
    kind = dtype(cls)
    return kind, dict.fromkeys(kind.names or (), 0)


def records(cls: type, rows: Iterable[Mapping[str, float]]) -> NDArray[Any]:
    """An array of records with the fields that `cls` declares. Those not given are zero."""
    kind, blank = _layout(cls)
    return np.array([tuple({**blank, **row}.values()) for row in rows], kind)


def check_tolerance(tolerance: float) -> None:
    if not 1e-13 <= tolerance <= 1e-3:
        raise InputError(f"the tolerance is {tolerance}: it must lie from 1e-13 to 1e-3")


class Integration:
    """Runs a kernel to its end, and can then be asked for rows.

    The entry point takes the `model`'s arrays, an array of one `Path`, the steps, and the times
    and table of the rows. Without times it integrates, going on from where the path stands, and
    surveys: `least` and `when` then hold each figure's least value and its time.
    """

    def __init__(
        self,
        entry: engines.Routine,
        model: Sequence[NDArray[Any]],
        state: Sequence[float],
        scales: Sequence[float],
        *,
        events: int,
        figures: int,
        tolerance: float,
        engine: str,
    ) -> None:
        check_tolerance(tolerance)
        self._entry, self._model, self._engine, size = entry, model, engine, len(state)
        self._paths = np.empty(1, PATH)
        own = self._paths[0]
        own["size"], own["events"], own["figures"] = size, events, figures
        own["time"], own["count"], own["tolerance"] = 0.0, 0, tolerance
        own["next_step"], own["longest_step"] = path.FIRST_STEP, math.inf
        own["state"][:size], own["scales"][:size] = state, scales
        self._steps = np.empty((FIRST_ROOM, path.VARIABLES + 4 * size + 2 * figures))
        while True:
            own["ending"] = 0
            self._call(NO_TIMES, NO_TABLE)
            rows, width = self._steps.shape
            if own["ending"] != path.FULL or 4 * rows * width > MOST_NUMBERS:
                break
            self._steps = np.resize(self._steps, (4 * rows, width))
        self.time, self.steps = float(own["time"]), int(own["count"])
        self.stall = ""
        if own["ending"]:
            cause = "no step was short enough to meet its tolerance"
            cause = f"{rows:,} steps were not enough" if own["ending"] == path.FULL else cause
            self.stall = f"The solver stopped at {self.time:.1f} s: {cause}."
        if self.stall and not self.steps:
            raise InputError(f"this case cannot be simulated. {self.stall}")
        self.state: list[float] = own["state"][:size].tolist()
        self.least: list[float] = own["least"][:figures].tolist()
        self.when: list[float] = own["when"][:figures].tolist()

    def _call(self, times: NDArray[Any], table: NDArray[Any]) -> None:
        own = self._paths, self._steps, times, table
        engines.call(self._entry, self._engine, *self._model, *own)

    @property
    def step_times(self) -> NDArray[np.float64]:
        """When each of the integrator's steps begins, and when the last one ends."""
        return np.append(self._steps[: self.steps, path.START], self.time)

    def table(self, times: ArrayLike, names: Sequence[str]) -> dict[str, NDArray[np.float64]]:
        """The model's outputs, by their `names`, at times within the run."""
        asked = np.array(times, float)
        table = np.empty((asked.size, len(names)))
        self._call(asked, table)
        return dict(zip(names, np.ascontiguousarray(table.T) + 0.0, strict=True))  # with no -0.0


def within(times: ArrayLike, end: float) -> NDArray[np.float64]:
    """Those of the given times that the run reaches."""
    asked = np.asarray(times, float).ravel()
    asked = asked[(asked >= 0.0) & (asked <= end * (1.0 + 1e-12))]
    if not asked.size:
        raise InputError(f"none of the times lies in the run, from 0 to {end:g} s")
    return asked


def row_times(
    end: float,
    step: float | None,
    marks: Iterable[float],
    strokes: Iterable[Span],
    fine: bool,
    busy: float = math.inf,
) -> NDArray[np.float64]:
    """Even steps and the `marks`, with shorter steps in any stroke that would have too few.

    A slow tail does not leave the first `busy` seconds with few rows.
    """
    rows, in_a_stroke = (2000, 200) if fine else (100, 8)
    step = round_step(max(min(end, busy), end / 10.0) / rows) if fine or not step else step
    if end / step > MAX_ROWS:
        raise InputError(f"an output step of {step:g} s gives more than {MAX_ROWS:,} rows")
    grids = [np.arange(math.floor(end / step) + 1) * step]
    shortest = step
    for first, last in {(first, min(last, end)) for first, last in strokes if first < end}:
        if last - first < in_a_stroke * step:
            short = round_step((last - first) / (2.5 * in_a_stroke))
            grids.append(np.arange(math.ceil(first / short), math.floor(last / short) + 1) * short)
            shortest = min(shortest, short)
    even = np.sort(np.concatenate(grids))
    even = even[np.diff(even, prepend=-math.inf) > 1e-3 * shortest]
    own = [t for t in {*marks, end} if np.abs(even - t).min() > 1e-3 * shortest]
    return np.sort(np.concatenate([even, own]))


def strokes_of(schedule: Points) -> list[Span]:
    """When a valve or a gate moves. Points in a row that move it one way are one stroke."""
    found: list[Span] = []
    last_way = 0.0
    for (start, before), (end, after) in pairwise(schedule):
        way = np.sign(after - before) if end > start else last_way
        if way and way == last_way:
            found[-1] = found[-1][0], end
        elif way:
            found.append((start, end))
        last_way = way
    return found


def round_step(rough: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
