"""Filling or emptying a lock with error control: its rows, its summary and its checks."""

import math
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from numpy.typing import ArrayLike

from flock import variables
from flock.deck import Deck
from flock.modern import kernel, model
from flock.modern.case import Case, as_case
from flock.modern.checks import doubts, remarks, verdicts
from flock.modern.storage import EVENTS, SWINGS, pack
from flock.storage import FILLER
from mainframe.reading.text_file import PathLike
from mainframe.reading.units import in_system
from mainframe.solving.integration import (
    Integration,
    Span,
    row_times,
    strokes_of,
    within,
)
from mainframe.solving.simulation import Check, Simulation
from mainframe.table import Column

TOLERANCE = 1e-9

SUMMARY = {
    "filling_time": Column("s", "when chamber and pool are first level, filling or emptying", 1),
    "overfill": Column("ft", "overtravel at its first peak", 3),
    "overfill_time": Column("s", "when it occurs", 1),
    "period": Column("s", "of the first whole oscillation", 1),
    "min_cavitation": variables.SUMMARY["min_cavitation"],
    "min_cavitation_time": Column("s", "when it occurs", 1),
    "min_cavitation_opening": variables.SUMMARY["min_cavitation_opening"],
    "min_roof_pressure": variables.SUMMARY["min_roof_pressure"],
    "suction_time": Column("s", "when that pressure first falls below the atmosphere's", 1),
    "min_well_level": Column("ft", "lowest level in a valve well", 2),
    "max_valve_head": Column("ft", "greatest head across a valve", 2),
    "max_flow": variables.SUMMARY["max_flow"],
    "max_flow_time": Column("s", "when it occurs", 1),
    "end_time": Column("s", "when the run ends", 1),
    "final_level": Column("ft", "the chamber's level then", 2),
    "volume": Column("ft3", "water that has entered or left the chamber by then", 0),
}
GLOSSARY = {
    **variables.COLUMNS,
    **SUMMARY,
    "ZP": Column("ft", "elevation of the pool at the lock", 2),
    "Q": Column("cfs", "flow in the direction of the operation", 0),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class LockResult(Simulation):
    case: Case

    def at(self, times: ArrayLike) -> "LockResult":
        return Run(self.case, self.tolerance, self.engine).result(times)

    def detailed(self) -> "LockResult":
        """The same run, with rows close enough to draw from."""
        return Run(self.case, self.tolerance, self.engine).result(None, fine=True)

    def plot(self, path: PathLike | None = None) -> Any:
        """The matplotlib figure, which is also written to `path` if one is given."""
        from flock.plots import plot_simulation

        return plot_simulation(self, path)


def simulate(
    lock: Case | Deck,
    *,
    tolerance: float = TOLERANCE,
    times: ArrayLike | None = None,
    engine: str = "numba",
) -> LockResult:
    """Fill or empty a `lock`. The result is in its units, and ends with a checker's `checks`.

    `times` (s) replaces the case's output step and the events' rows. `tolerance` is the
    integrator's, as a share. The `engine` is "numba" or "python".
    """
    return Run(as_case(lock), tolerance, engine).result(times)


class Run:
    """One integration. Its `status` and `summary` are all that a sweep needs."""

    def __init__(self, case: Case, tolerance: float = TOLERANCE, engine: str = "numba") -> None:
        self.case, self.tolerance, self.engine = case, tolerance, engine
        locks, self.culverts, self.points, moments = arrays = pack(case)
        count, speed = len(case.culvert), math.sqrt(2.0 * case.gravity * case.lift)
        self.path = Integration(
            kernel.run,
            arrays,
            [0.0, case.lift] + [0.0] * count,
            [case.lift, 1e-3 * case.lift] + [1e-3 * speed] * count,
            events=kernel.GAPS,
            figures=model.SURVEYED,
            tolerance=tolerance,
            engine=engine,
        )
        self.found = SimpleNamespace(
            **dict(zip(locks.dtype.names or (), locks.item(0), strict=True))
        )
        happened = sorted(zip(moments.tolist(), range(len(EVENTS)), strict=True))
        self.events = {EVENTS[event]: time for time, event in happened if time < math.inf}
        dry = "canal critical" in self.events
        self.status = "stalled" if self.path.stall else "canal_critical" if dry else "ok"
        self.summary = self._summarise()
        self.doubts = dict(doubts(case))

    def _summarise(self) -> dict[str, Any]:
        case, events, least, when = self.case, self.events, self.path.least, self.path.when
        overfill = overfill_time = period = None
        if "level" in events:
            common = self.found.rise_when_level if case.pool.area else case.lift
            overfill, overfill_time = -least[model.RISE] - common, when[model.RISE]
            if "first peak" in events:
                overfill_time = events["first peak"]
            elif "at rest" in events:
                overfill, overfill_time = 0.0, None
            elif abs(self.found.last_flow) > -1e-4 * least[model.FLOW]:
                overfill = overfill_time = None  # the run ends on the way to the peak
        if SWINGS[4] in events:
            period = events[SWINGS[4]] - events["level"]
        flowed = least[model.INDEX] < FILLER
        level = case.chamber.level + case.direction * self.path.state[model.CHAMBER_RISE]
        return {
            "filling_time": events.get("level"),
            "overfill": overfill,
            "overfill_time": overfill_time,
            "period": period,
            "min_cavitation": least[model.INDEX] if flowed else None,
            "min_cavitation_time": when[model.INDEX] if flowed else None,
            "min_cavitation_opening": self.found.cavitation_opening if flowed else None,
            "min_roof_pressure": least[model.ROOF],
            "suction_time": self.found.suction_start if least[model.ROOF] < 0.0 else None,
            "min_well_level": least[model.WELL],
            "max_valve_head": -least[model.VALVE_HEAD],
            "max_flow": -least[model.FLOW],
            "max_flow_time": when[model.FLOW],
            "end_time": self.path.time,
            "final_level": level,
            "volume": case.chamber.volume_to(level),
        }

    def checks(self) -> tuple[Check, ...]:
        return verdicts(self)

    def cautions(self) -> dict[str, str]:
        return self.doubts | dict(remarks(self))

    def strokes(self) -> list[Span]:
        spans = zip(self.culverts["strokes_from"], self.culverts["strokes_to"], strict=True)
        return [span for a, b in spans for span in strokes_of(self.points[a:b].tolist())]

    def result(self, times: ArrayLike | None, fine: bool = False) -> LockResult:
        case, end = self.case, self.path.time
        if times is None:
            marks = [*self.events.values(), *(self.path.when if fine else ())]
            busy = 2.5 * self.events.get("level", end)
            times = row_times(end, case.output_step, marks, self.strokes(), fine, busy)
        suffixes = [model.suffix(case, index) for index in range(len(case.culvert))]
        names = [*model.LOCK_COLUMNS, *(n + end for end in suffixes for n in model.VALVE_COLUMNS)]
        return LockResult(
            columns=self.path.table(within(times, end), names),
            glossary={name: column(name, case) for name in (*names, *SUMMARY)},
            summary=self.summary,
            title=case.title,
            status=self.status,
            warnings=tuple(self.cautions().values()),
            case=case,
            events=self.events,
            checks=self.checks(),
            tolerance=self.tolerance,
            engine=self.engine,
        )


def column(name: str, case: Case) -> Column:
    """A column or a figure of the summary, in the case's units."""
    base, _, culvert = name.partition("_") if name.isupper() else (name, "", "")
    unit, description, decimals = GLOSSARY[base]
    if culvert:
        description = f"{description}, culvert {culvert}"
    # Metres, and models, need more decimals than a lock in feet.
    if unit != in_system(unit, case.units):
        decimals += 3 if unit == "cfs" else 1
    if unit in ("ft", "ft3", "cfs", "ft/s", "ft/min") and case.lift < 3.0 * case.foot:
        decimals += 2 if unit == "ft3" else 1
    return Column(in_system(unit, case.units), description, decimals)
