"""Running an emergency closure from event to event. numba compiles this."""

import math
from typing import Any

from airvent.modern.duct import ROOT_OF_DROP, solve_duct
from airvent.modern.model import air_at, figures, outputs, rates, water_at
from airvent.modern.storage import (
    AT_REST,
    CHOKES,
    FALLS_OUT,
    GATE_SHUT,
    PENSTOCK,
    RISES_OUT,
    VAPOR,
    Intake,
)
from mainframe.records import Reals
from mainframe.solving import path as generic
from mainframe.solving.curves import interpolate, points_up_to
from mainframe.solving.equations import bind
from mainframe.solving.path import Path

LONGEST = 1e6  # s after the gate's last move
BOILS, FALLS, RISES, CHOKING, STOPS = range(5)
GAPS = 5


def enter(intake: Intake, mode: float) -> None:
    """The mode is twice the reach, and one more if the gate is shut."""
    intake.case.reach, intake.case.shut = int(mode) // 2, int(mode) % 2


def volumes_of_reach(intake: Intake) -> tuple[float, float]:
    """The air's volume with the surface at the top of its reach, and at the bottom."""
    case = intake.case
    top = case.levels_from + case.reach
    bottom = case.levels_to - 1 if case.reach == PENSTOCK else top + 1
    return intake.points[top, 0], intake.points[bottom, 0]


def gaps(intake: Intake, t: float, state: Reals, out: Reals) -> None:
    case, air = intake.case, air_at(intake, state)
    least, most = volumes_of_reach(intake)
    out[BOILS] = water_at(intake, t, state, air.head).least_head - case.vapor_head
    out[FALLS] = most - state[0]
    out[RISES] = state[0] - (least if least else 1e-4 * most)
    out[CHOKING] = out[STOPS] = 1.0
    if intake.moments[CHOKES] == math.inf:
        choking_drop = intake.duct[case.duct_rows - 1, ROOT_OF_DROP] ** 2
        out[CHOKING] = choking_drop + air.pressure / case.pressure - 1.0
    if case.shut and not case.duration and t >= intake.points[case.openings_to - 1, 0]:
        out[STOPS] = state[1]


def note(intake: Intake, event: int, t: float) -> bool:
    """Keep an event's first time, and tell whether the run goes on."""
    intake.moments[event] = min(intake.moments[event], t)
    return event < AT_REST


def change_reach(intake: Intake, path: Path, falls: bool) -> bool:
    """Pass the surface on to the next reach, and tell whether there is one."""
    case, t, state = intake.case, path.time, path.state
    if falls and case.reach == PENSTOCK:
        return note(intake, FALLS_OUT, t)
    if not falls and not volumes_of_reach(intake)[0]:
        return note(intake, RISES_OUT, t)
    state[2] = water_at(intake, t, state, air_at(intake, state).head).gate_flow
    if falls:
        note(intake, case.reach, t)  # the first events are the arrivals in the next reach
    case.reach += 1 if falls else -1
    return True


def integrate(intake: Intake, path: Path, steps: Reals) -> None:
    """To the given duration; or else until the gate is shut and the flow has stopped."""
    case = intake.case
    openings = intake.points[case.openings_from : case.openings_to]
    end = case.duration if case.duration else openings[-1, 0] + LONGEST
    goes_on = True
    while goes_on and path.time < end and not path.ending:
        passed = points_up_to(openings, path.time)
        until = min(end, openings[passed, 0]) if passed < len(openings) else end
        case.shut = interpolate(openings, path.time) == 0.0 and interpolate(openings, until) == 0.0
        if case.shut:
            note(intake, GATE_SHUT, path.time)
            path.state[2] = 0.0
        gap = BOILS  # a change of reach can bring it at a stroke
        gaps(intake, path.time, path.state, path.values)
        if path.values[BOILS] > 0.0:
            gap = advance(intake, path, steps, 2.0 * case.reach + case.shut, until)
        if gap == FALLS or gap == RISES:
            goes_on = change_reach(intake, path, gap == FALLS)
        elif gap >= 0:
            event = VAPOR if gap == BOILS else CHOKES if gap == CHOKING else AT_REST
            goes_on = note(intake, event, path.time)


advance, tabulate, survey = bind(
    (generic.advance, generic.tabulate, generic.survey), enter, rates, gaps, figures, outputs
)


def run(
    cases: Any, points: Any, duct: Any, moments: Any, paths: Any, steps: Any, times: Any, table: Any
) -> None:
    """The entry point of an `Integration`."""
    intake, case, path = Intake(cases[0], points, duct, moments), cases[0], paths[0]
    if len(times):
        tabulate(intake, path, steps, times, table)
        return
    if not case.duct_rows:
        friction, cinc = case.vent_friction, case.inlet_coefficient
        case.duct_rows = solve_duct(friction, cinc, case.exit_recovery, duct)
    integrate(intake, path, steps)
    if path.count:
        mode = 2.0 * case.reach + case.shut
        survey(intake, path, steps)
        enter(intake, mode)  # the run may go on, with more room for its steps
