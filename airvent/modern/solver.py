"""Running an emergency closure from event to event, with error control."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from airvent import variables
from airvent.deck import Deck
from airvent.modern.case import Case, as_case
from airvent.modern.checks import checks
from airvent.modern.model import Intake, Reach, Stretch
from airvent.modern.plausibility import refuse_the_impossible
from mainframe.reading.text_file import PathLike
from mainframe.reading.units import in_system
from mainframe.solving.simulation import Simulation
from mainframe.solving.trajectory import Event, Stalled, State, Trajectory, interpolate
from mainframe.table import Column

TOLERANCE = 1e-11
LONGEST = 1e6  # s after the gate's last move
MOST_EVENTS = 1000
FALLS, RISES, CHOKES, VAPOR, AT_REST = (
    "falls",
    "rises",
    "vent chokes",
    "vapor pressure",
    "flow stops",
)
ARRIVALS = {Reach.LOWER_CHAMBER: "lower chamber", Reach.PENSTOCK: "penstock"}

GLOSSARY = {
    **variables.COLUMNS,
    **variables.SUMMARY,
    "min_water_pressure": Column("psia", "least water pressure, at the surface, P3 or PA", 3),
    "min_water_pressure_time": Column("s", "when it occurs", 1),
    "max_blowout_velocity": Column("ft/s", "greatest velocity of air blown out of the vent", 1),
    "end_time": Column("s", "when the run ends", 1),
    "water_balance": Column("", "water unaccounted for, as a share of the air volume", -1),
    "air_balance": Column("", "air unaccounted for, as a share of the air held", -1),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class VentResult(Simulation):
    case: Case

    def plot(self, path: PathLike | None = None) -> Any:
        """The matplotlib figure, which is also written to `path` if one is given."""
        from airvent.plots import plot_simulation

        return plot_simulation(self, path)


def simulate(
    intake: Case | Deck, *, tolerance: float = TOLERANCE, times: ArrayLike | None = None
) -> VentResult:
    """Close the gate and drain the penstock. `times` (s) replaces the case's output step.

    If the water reaches vapor pressure the run ends there, with the status "vapor_pressure".
    """
    case = as_case(intake)
    refuse_the_impossible(case)
    model = Intake(case)
    state, reach = model.steady_state()
    scales = [state[0], state[1], 1e-2 * state[1], 1e-3 * state[0] * case.air.density]
    path = Trajectory(state, scales, tolerance)
    events: dict[str, float] = {}
    status, warnings = path.complete(lambda: _integrate(model, path, reach, events))
    if CHOKES in events:
        choking = f"The vent chokes at {events[CHOKES]:.1f} s: a lower pressure draws no more air."
        warnings.insert(0, choking)

    columns = path.table(path.output_times(case.output_step, times, events.values()))
    summary = _summary(model, path)
    if status != "ok":  # as with AIRFLOW: what came before the stop is not the worst
        summary |= {name: None for name in summary if name.startswith(("min_", "max_"))}
    return VentResult(
        columns=columns,
        glossary={name: _column(name, case) for name in (*columns, *summary)},
        summary=summary,
        title=case.title,
        status=status,
        warnings=tuple(warnings),
        case=case,
        events=events,
        checks=checks(case, summary, status, _is_whole(case, path, summary)),
    )


def _is_whole(case: Case, path: Trajectory, summary: dict[str, Any]) -> bool:
    last_move, last_opening = case.gate.openings[-1]
    if not case.duration or case.duration < last_move:
        return not case.duration
    if last_opening:
        return bool(summary["min_pressure_time"] != path.time)
    return path.extremes({"AP": 1.0})["AP"][1]["AP"] <= 0.0


def _integrate(
    model: Intake, path: Trajectory, reach: Reach, events: dict[str, float]
) -> tuple[str, list[str]]:
    case, openings = model.case, model.case.gate.openings
    end = case.duration or openings[-1][0] + LONGEST
    for _ in range(MOST_EVENTS + len(openings)):
        if path.time >= end:
            return "ok", []
        corners = [t for t, _ in openings if t > path.time]
        until = min([end, *corners])
        shut = not interpolate(openings, path.time) and not interpolate(openings, until)
        stretch = Stretch(model, reach, shut)
        if shut:
            events.setdefault("gate shut", path.time)
            path.state[2] = 0.0
        watched = _events(stretch, CHOKES not in events, not corners and not case.duration)
        happened: str | None = VAPOR  # a change of reach can bring it at a stroke
        if watched[0].gap(path.time, path.state) > 0.0:
            happened = path.advance(stretch.rates, stretch.outputs, until, watched)

        if happened in (FALLS, RISES):
            highest = Reach.LOWER_CHAMBER if case.chamber.step is None else Reach.UPPER_CHAMBER
            if reach == (Reach.PENSTOCK if happened == FALLS else highest):
                limit = "penstock.volume_table" if happened == FALLS else "chamber.top"
                return "out_of_range", [
                    f"At {path.time:.1f} s the surface {happened} past {limit}."
                ]
            path.state[2] = stretch.water(path.time, path.state).gate_flow
            reach = Reach(reach + (1 if happened == FALLS else -1))
            if happened == FALLS:
                events.setdefault(ARRIVALS[reach], path.time)
        elif happened:
            events[happened] = path.time
        if happened == VAPOR:
            place = "surface" if reach == Reach.PENSTOCK else "foot of the gate chamber"
            return "vapor_pressure", [
                f"At {path.time:.2f} s the water reaches vapor pressure at the {place}: the column "
                "separates, and the equations hold no further. The vent is too small or the gate "
                "too quick."
            ]
        if happened == AT_REST:
            return "ok", []
    raise Stalled(f"the surface changed reach {MOST_EVENTS} times")


def _events(stretch: Stretch, may_choke: bool, may_rest: bool) -> list[Event]:
    model = stretch.intake
    top, bottom = model.bounds[stretch.reach], model.bounds[stretch.reach + 1]
    top = top or 1e-4 * bottom

    def above_vapor(t: float, state: State) -> float:
        water = stretch.water(t, state)
        return min(water.foot_head, water.penstock_head, model.air_head(state)) - model.vapor_head

    events = [
        Event(VAPOR, above_vapor),
        Event(FALLS, lambda t, state: bottom - state[0]),
        Event(RISES, lambda t, state: state[0] - top),
    ]
    if may_choke:
        events.append(Event(CHOKES, lambda t, y: model.duct.choking_drop + model.compression(y)[1]))
    if may_rest:
        events.append(Event(AT_REST, lambda t, state: state[1]))
    return events


def _summary(model: Intake, path: Trajectory) -> dict[str, Any]:
    extremes = path.extremes(
        {"AGC": 1.0, "VOUT": -1.0, "WTFLA": -1.0, "P3": 1.0, "PA": 1.0, "VIN": 1.0}
    )
    air = model.case.air.pressure
    water = min(
        (extremes["AGC"][1]["AGC"], extremes["AGC"][0]),
        *(
            (air + extremes[n][1][n] / model.head_per_pressure, extremes[n][0])
            for n in ("P3", "PA")
        ),
    )
    # The balances set the reported flows, integrated afresh, against the reported levels.
    ends = path.table([0.0, path.time])
    before, after = (model.volume_above(level) for level in ends["AS"])
    held = ends["SPWTAG"][0] * before, ends["SPWTAG"][1] * after
    left, entered, air_drawn = path.integrals(["AP", "AR", "WTFLA"])
    return {
        "min_pressure": extremes["AGC"][1]["AGC"],
        "min_pressure_time": extremes["AGC"][0],
        "max_velocity": extremes["VOUT"][1]["VOUT"],
        "max_velocity_time": extremes["VOUT"][0],
        "max_air_flow": extremes["WTFLA"][1]["WTFLA"],
        "min_water_pressure": water[0],
        "min_water_pressure_time": water[1],
        "max_blowout_velocity": max(0.0, -extremes["VIN"][1]["VIN"]),
        "end_time": path.time,
        "water_balance": float(abs(left - entered - (after - before)) / max(before, after)),
        "air_balance": float(abs(air_drawn - (held[1] - held[0])) / max(held)),
    }


def _column(name: str, case: Case) -> Column:
    unit, description, decimals = GLOSSARY[name]
    if name == "T" or (case.units == "si" and unit in ("ft", "cfs", "ft/s")):
        decimals += 1
    return Column(in_system(unit, case.units), description, decimals)
