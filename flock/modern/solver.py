"""Running a lock from event to event, with error control."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from flock import variables
from flock.deck import Deck
from flock.modern import canal
from flock.modern.case import Case, as_case
from flock.modern.model import VAPOR_HEAD, Stretch, suffix
from flock.storage import FILLER
from mainframe.reading.case_file import Curve
from mainframe.reading.text_file import PathLike
from mainframe.reading.units import in_system
from mainframe.solving.simulation import Simulation
from mainframe.solving.trajectory import Event, Trajectory, interpolate
from mainframe.table import Column

TOLERANCE = 1e-10
LONGEST = 1e6  # s after the valves' last move
CLOSING, DRY_CANAL = "closing begins", "canal critical"
# The first swing and a half, in order: what passes through zero, and from which side.
SWINGS = {
    "level": ("head", 1.0),
    "first peak": ("flow", 1.0),
    "level again": ("head", -1.0),
    "trough": ("flow", -1.0),
    "level a third time": ("head", 1.0),
    "second peak": ("flow", 1.0),
}

GLOSSARY = {
    **variables.COLUMNS,
    **variables.SUMMARY,
    "ZP": Column("ft", "elevation of the pool at the lock", 2),
    "Q": Column("cfs", "flow in the direction of the operation", 0),
    "filling_time": Column("s", "when chamber and pool are first level, filling or emptying", 1),
    "overfill": Column("ft", "overtravel at its first peak", 3),
    "overfill_time": Column("s", "when it occurs", 1),
    "max_flow_time": Column("s", "when it occurs", 1),
    "min_well_level": Column("ft", "lowest level in a valve well", 2),
    "period": Column("s", "of the first whole oscillation", 1),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class LockResult(Simulation):
    case: Case

    def plot(self, path: PathLike | None = None) -> Any:
        """The matplotlib figure, which is also written to `path` if one is given."""
        from flock.plots import plot_simulation

        return plot_simulation(self, path)


def simulate(
    lock: Case | Deck, *, tolerance: float = TOLERANCE, times: ArrayLike | None = None
) -> LockResult:
    """Fill or empty a lock. `times` (s) replaces the case's output step and the events' rows."""
    case = as_case(lock)
    speed = (2.0 * case.gravity * case.lift) ** 0.5
    state = [case.chamber.level, case.pool.level] + [0.0] * len(case.culvert)
    path = Trajectory(state, [case.lift] * 2 + [1e-3 * speed] * len(case.culvert), tolerance)
    events: dict[str, float] = {}
    status, warnings = path.complete(lambda: _integrate(case, path, events))

    columns = path.table(path.output_times(case.output_step, times, events.values()))
    summary = _summary(case, path, events)
    if summary["min_roof_pressure"] < -VAPOR_HEAD * case.foot:
        warnings.append(
            "The pressure below a valve falls under vapor pressure. The flow would cavitate and "
            "slow, which these equations leave out."
        )
    return LockResult(
        columns=columns,
        glossary={name: _column(name, case) for name in (*columns, *summary)},
        summary=summary,
        title=case.title,
        status=status,
        warnings=tuple(warnings),
        case=case,
        events=events,
    )


def _integrate(case: Case, path: Trajectory, events: dict[str, float]) -> tuple[str, list[str]]:
    schedules = [culvert.valve.strokes() for culvert in case.culvert]
    while True:
        corners = [t for points in schedules for t, _ in points if t > path.time]
        end = case.duration or max(points[-1][0] for points in schedules) + LONGEST
        awaited = next((name for name in SWINGS if name not in events), None)
        stretch = Stretch.between(case, schedules, path.time, min([end, *corners]))
        shut = [stretch.is_shut(index) for index in range(len(schedules))]
        sealed = all(shut) and not corners
        if path.time >= end or (not case.duration and (sealed or not awaited)):
            break
        path.state[2:] = [0.0 if s else v for s, v in zip(shut, path.state[2:], strict=True)]
        watched = [] if all(shut) else _events(stretch, awaited, CLOSING not in events)
        happened = path.advance(stretch.rates, stretch.outputs, min([end, *corners]), watched)
        if happened:
            events[happened] = path.time
        if happened == CLOSING:
            schedules = [_closed(case, i, points, path.time) for i, points in enumerate(schedules)]
        elif happened == DRY_CANAL:
            return "canal_critical", [
                f"At {path.time:.1f} s the lock draws all that the canal can bring; beyond that "
                "the canal controls the flow and the run cannot go on."
            ]
    if "level" in events:
        return "ok", []
    left = f"{stretch.head(path.state):.3g} {in_system('ft', case.units)}"
    cause = "the valves are shut" if sealed else "the run ends"
    return "ok", [f"Chamber and pool never come level: {cause} with {left} of head to go."]


def _events(stretch: Stretch, awaited: str | None, may_close: bool) -> list[Event]:
    case, events = stretch.case, []
    if awaited:
        quantity, side = SWINGS[awaited]
        measure = stretch.head if quantity == "head" else stretch.flow
        events.append(Event(awaited, lambda t, state: side * measure(state)))
    if may_close and (closing := case.closing):
        events.append(Event(CLOSING, lambda t, state: stretch.head(state) - closing.head))
    if channel := case.pool.canal:
        most = 0.999 * canal.largest_withdrawal(channel.width, channel.depth, case.gravity)
        events.append(Event(DRY_CANAL, lambda t, y: most - case.direction * stretch.flow(y)))
    return events


def _closed(case: Case, index: int, points: Curve, now: float) -> Curve:
    """A valve's schedule from the moment that early closing begins."""
    assert case.closing
    stroke = interpolate(points, now) if now >= points[0][0] else 0.0
    least = min(stroke, case.culvert[index].valve.stroke_for(case.closing.opening))
    travel = (stroke - least) * case.closing.time
    closing = (now, stroke), (now + travel, least)
    if case.closing.reopen_after is None:
        return closing
    reopening = now + travel + case.closing.reopen_after
    return (*closing, (reopening, least), (reopening + travel, stroke))


def _summary(case: Case, path: Trajectory, events: dict[str, float]) -> dict[str, Any]:
    suffixes = [suffix(case, index) for index in range(len(case.culvert))]
    least = {name + end: 1.0 for name in ("CI", "PVC", "ZW") for end in suffixes}
    extremes = path.extremes({**least, "Q": -1.0, "Z": -case.direction})
    worst = min(suffixes, key=lambda end: extremes["CI" + end][1]["CI" + end])
    when, row = extremes["CI" + worst]
    flowed = row["CI" + worst] < FILLER

    overfill = overfill_time = period = None
    if "level" in events:
        common = path.table([events["level"]])["Z"][0] if case.pool.area else case.pool.level
        overfill_time, peak = extremes["Z"]
        overfill = float(case.direction * (peak["Z"] - common))
        if "first peak" in events:
            overfill_time = events["first peak"]
        elif abs(path.table([path.time])["Q"][0]) > 1e-4 * extremes["Q"][1]["Q"]:
            overfill = overfill_time = None  # the run ends on the way to the peak
    if "level a third time" in events:
        period = events["level a third time"] - events["level"]
    return {
        "filling_time": events.get("level"),
        "overfill": overfill,
        "overfill_time": overfill_time,
        "period": period,
        "min_cavitation": row["CI" + worst] if flowed else None,
        "min_cavitation_time": when if flowed else None,
        "min_cavitation_opening": row["XBB" + worst] if flowed else None,
        "min_roof_pressure": min(extremes["PVC" + end][1]["PVC" + end] for end in suffixes),
        "min_well_level": min(extremes["ZW" + end][1]["ZW" + end] for end in suffixes),
        "max_flow": extremes["Q"][1]["Q"],
        "max_flow_time": extremes["Q"][0],
    }


def _column(name: str, case: Case) -> Column:
    base, _, culvert = name.partition("_") if name.isupper() else (name, "", "")
    unit, description, decimals = GLOSSARY[base]
    if culvert:
        description = f"{description}, culvert {culvert}"
    # Metres, and models, need more decimals than a lock in feet.
    if unit != in_system(unit, case.units):
        decimals += 3 if unit == "cfs" else 1
    if unit in ("ft", "cfs", "ft/s", "ft/min") and case.lift < 3.0 * case.foot:
        decimals += 1
    return Column(in_system(unit, case.units), description, decimals)
