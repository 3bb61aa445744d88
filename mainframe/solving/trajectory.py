"""A solution in pieces, one between each event and the next, for the modern solvers."""

import bisect
import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import minimize_scalar

from mainframe.errors import InputError

State = Sequence[float]
Outputs = Callable[[float, State], dict[str, float]]

MAX_ROWS = 1_000_000
QUICK_EVALUATIONS = 30_000
MAX_EVALUATIONS = 1_000_000  # so that a run can never go on for ever


class Event(NamedTuple):
    """Happens when `gap` falls through zero."""

    name: str
    gap: Callable[[float, State], float]


class Stalled(Exception):
    """The integrator cannot go on."""


class Piece(NamedTuple):
    steps: NDArray[np.float64]
    solution: Any
    outputs: Outputs

    def at(self, t: float) -> dict[str, float]:
        return self.outputs(t, self.solution(t).tolist())


@dataclass
class Trajectory:
    state: list[float]
    scales: Sequence[float]  # below these, a state variable's error is held absolute
    tolerance: float
    time: float = 0.0
    pieces: list[Piece] = field(default_factory=list)
    evaluations: int = 0

    def __post_init__(self) -> None:
        if not 1e-13 <= self.tolerance <= 1e-3:
            raise InputError(f"the tolerance is {self.tolerance}: it must lie from 1e-13 to 1e-3")

    def complete(self, integrate: Callable[[], tuple[str, list[str]]]) -> tuple[str, list[str]]:
        """Run a solver's loop for its status and warnings, keeping what a stall leaves."""
        try:
            status, messages = integrate()
        except Stalled as cause:
            status, messages = "stalled", [f"The solver stopped at {self.time:.1f} s: {cause}."]
        if not self.pieces:
            raise InputError(f"this case cannot be simulated. {' '.join(messages)}")
        return status, messages

    def advance(
        self,
        rates: Callable[[float, State], State],
        outputs: Outputs,
        until: float,
        events: Sequence[Event],
    ) -> str | None:
        """Integrate to `until` or to the first event, whose name is returned."""
        # LSODA is quick, but can lose its way where a valve or a gate is all but shut.
        for method, budget in (("LSODA", QUICK_EVALUATIONS), ("Radau", MAX_EVALUATIONS)):
            run = self._attempt(rates, until, events, method, budget)
            if run is not None:
                break
        else:
            raise Stalled(f"it could not meet its tolerance in {self.evaluations:,} evaluations")
        if run.t[-1] > self.time:
            self.pieces.append(Piece(run.t, run.sol, outputs))
        self.time, self.state = float(run.t[-1]), run.y[:, -1].tolist()
        return next(
            (e.name for e, hits in zip(events, run.t_events, strict=True) if hits.size), None
        )

    def _attempt(
        self, rates: Any, until: float, events: Sequence[Event], method: str, budget: int
    ) -> Any:
        allowed = min(self.evaluations + budget, MAX_EVALUATIONS)

        def counted(t: float, y: NDArray[np.float64]) -> Any:
            self.evaluations += 1
            if self.evaluations > allowed:
                raise Stalled
            return rates(t, y.tolist())

        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                run = solve_ivp(
                    counted,
                    (self.time, until),
                    self.state,
                    method,
                    dense_output=True,
                    events=[_terminal(event) for event in events],
                    rtol=self.tolerance,
                    atol=self.tolerance * np.array(self.scales),
                )
        except (ArithmeticError, ValueError, Stalled):
            return None
        return run if run.success and np.isfinite(run.y).all() else None

    def output_times(
        self, step: float | None, times: ArrayLike | None, events: Iterable[float]
    ) -> NDArray[np.float64]:
        """The given times as far as the run goes, or even steps and the times of the events."""
        if times is not None:
            asked = np.asarray(times, float).ravel()
            asked = asked[(asked >= 0.0) & (asked <= self.time)]
            if not asked.size:
                raise InputError(f"none of the times lies in the run, from 0 to {self.time:g} s")
            return asked
        step = step or round_step(self.time / 100.0)
        if self.time / step > MAX_ROWS:
            raise InputError(f"an output step of {step:g} s gives more than {MAX_ROWS:,} rows")
        even = np.arange(math.floor(self.time / step) + 1) * step
        marks = [t for t in {*events, self.time} if np.abs(even - t).min() > 1e-3 * step]
        return np.sort(np.concatenate([even, marks]))

    def table(self, times: Iterable[float]) -> dict[str, NDArray[np.float64]]:
        ends = [piece.steps[-1] for piece in self.pieces[:-1]]
        rows = [self.pieces[bisect.bisect_left(ends, t)].at(float(t)) for t in times]
        return {name: np.array([row[name] for row in rows]) + 0.0 for name in rows[0]}

    def extremes(self, signs: Mapping[str, float]) -> dict[str, tuple[float, dict[str, float]]]:
        """When each output is least (sign 1) or greatest (-1), and all the outputs then."""
        samples = [[piece.at(t) for t in piece.steps] for piece in self.pieces]
        found = {}
        for name, sign in signs.items():
            candidates = [
                _refine(piece, name, sign, int(np.argmin([sign * row[name] for row in rows])))
                for piece, rows in zip(self.pieces, samples, strict=True)
            ]
            found[name] = min(candidates, key=lambda candidate: sign * candidate[1][name])
        return found

    def integrals(self, names: Sequence[str]) -> list[float]:
        """Each output's integral over the run, by Gauss's rule on the integrator's own steps."""
        nodes, weights = np.polynomial.legendre.leggauss(4)
        totals = np.zeros(len(names))
        for piece in self.pieces:
            half = np.diff(piece.steps)[:, None] / 2.0
            times = (piece.steps[:-1, None] + half * (1.0 + nodes)).ravel()
            rows = map(piece.outputs, times.tolist(), piece.solution(times).T.tolist())
            totals += (half * weights).ravel() @ [[row[name] for name in names] for row in rows]
        return list(totals.tolist())


def _terminal(event: Event) -> Any:
    def gap(t: float, y: NDArray[np.float64]) -> float:
        return event.gap(t, np.asarray(y).tolist())

    vars(gap).update(terminal=True, direction=-1)
    return gap


def _refine(piece: Piece, name: str, sign: float, step: int) -> tuple[float, dict[str, float]]:
    def value(t: float) -> float:
        return sign * piece.at(t)[name]

    bounds = piece.steps[max(step - 1, 0)], piece.steps[min(step + 1, len(piece.steps) - 1)]
    between = minimize_scalar(value, bounds=bounds, method="bounded", options={"xatol": 1e-9}).x
    best = float(min(piece.steps[step], between, key=value))
    return best, piece.at(best)


def round_step(rough: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)


def interpolate(curve: Sequence[tuple[float, float]], x: float) -> float:
    """Straight lines between the points, level beyond the ends. Quicker than NumPy for one x."""
    after = bisect.bisect_right(curve, x, key=lambda point: point[0])
    if after in (0, len(curve)):
        return curve[-1 if after else 0][1]
    (x0, y0), (x1, y1) = curve[after - 1], curve[after]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
