"""The smallest vent that meets HYD-584's criteria, and how far to keep people from it."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from airvent import modern
from airvent.airflow import run
from airvent.deck import Deck
from airvent.modern.case import as_case
from airvent.variables import APPROACH_LIMIT, VELOCITY_LIMIT
from mainframe.errors import InputError
from mainframe.reading import rules
from mainframe.reading.case_file import check_choice
from mainframe.reading.units import convert, in_system
from mainframe.table import Result
from mainframe.worksheet import Working, Worksheet

ACCEPTED_DROP = 1.73  # psi. The report sets no limit; this is what it accepted for Morrow Point.
RESOLUTION = {"us": 0.01, "si": 0.001}
DOUBLINGS = 12


def approach_velocity(flow: float, distance: float) -> float:
    """The air comes only from in front of the intake, through a hemisphere.

    >>> round(approach_velocity(307.4 * 8.25, 2.0))
    101
    """
    return flow / (2.0 * math.pi * distance**2)


def size(
    intake: Deck | modern.Case,
    *,
    method: str | None = None,
    max_velocity: float | None = None,
    max_drop: float | None = None,
    engine: str = "numba",
) -> Worksheet:
    """Judge the given vent, then find the smallest that serves.

    The method is "historical" for a deck and "modern" for a case, unless told. The limits are in
    the case's units, and default to 300 ft/s and 1.73 psi.
    """
    method = method or ("historical" if isinstance(intake, Deck) else "modern")
    check_choice("method", method, ("historical", "modern"))
    case = as_case(intake)
    speed, pressure, area = (in_system(unit, case.units) for unit in ("ft/s", "psi", "ft2"))
    limits = {
        "max_velocity": convert(VELOCITY_LIMIT, "ft/s", speed)
        if max_velocity is None
        else max_velocity,
        "max_drop": convert(ACCEPTED_DROP, "psi", pressure) if max_drop is None else max_drop,
    }
    rules.check_keys(limits, *(rules.positive(name, "a limit") for name in limits))

    @cache
    def trial(section: float) -> Result:
        if method == "modern":
            return modern.simulate(replace(case, vent=case.vent.resized(section)), times=[0.0])
        if not isinstance(intake, Deck):
            raise InputError(
                "the historical method knows only Morrow Point, so it needs a card deck"
            )
        return run(replace(intake, avent=section), engine=engine)

    def fault(section: float) -> str:
        result = trial(section)
        if not result.ok:
            separates = method == "modern" and result.status == "vapor_pressure"
            return "separation" if separates else "breakdown"
        if result.summary["max_velocity"] > limits["max_velocity"]:
            return "velocity"
        too_low = case.air.pressure - result.summary["min_pressure"] > limits["max_drop"]
        return "pressure" if too_low else ""

    work = Working(f"Vent size by the {method} method: {case.title}")
    work.step("velocity_limit", limits["max_velocity"], speed, "in the vent", 1)
    source = (
        "the report sets none; this is the drop that it accepted"
        if max_drop is None
        else "as given"
    )
    work.step("drop_limit", limits["max_drop"], pressure, source)
    given = case.vent.section
    work.step("given_area", given, area, "the vent as it stands", 3)
    if trial(given).ok:
        _describe(work, "given_", given, trial(given), case)
    verdict = f"fails on {fault(given)}" if fault(given) else "it meets the criteria"
    work.verdict("given_verdict", "fail" if fault(given) else "pass", verdict)

    below, smallest = _bisect(fault, given, RESOLUTION[case.units])
    if not smallest or fault(below) == "breakdown":
        raise InputError(_why_not(below, area, fault(below), trial(below)))
    how = f"the smallest that serves, by bisection in {trial.cache_info().currsize} runs"
    work.step("area", smallest, area, how, 3)
    work.verdict("governs", fault(below), f"the criterion that {below:g} {area} fails")
    _describe(work, "", smallest, trial(smallest), case)
    if case.vent.friction is not None:
        work.notes.append(
            f"The friction term fL/D is held at {case.vent.friction:g} for every size."
        )
    return work.worksheet()


def _bisect(fault: Callable[[float], str], start: float, resolution: float) -> tuple[float, float]:
    """The largest area that fails, and the smallest that serves or 0 if none does."""

    def area(count: int) -> float:
        return round(count * resolution, 6)

    failing, serving = 0, math.ceil(start / resolution)
    for _ in range(DOUBLINGS):
        if not fault(area(serving)):
            break
        failing, serving = serving, 2 * serving
    else:
        return area(failing), 0.0
    while serving - failing > 1:
        middle = (failing + serving) // 2
        failing, serving = (middle, serving) if fault(area(middle)) else (failing, middle)
    if not failing:
        raise InputError("the limits are so loose that a vent of any size meets them")
    return area(failing), area(serving)


def _why_not(section: float, unit: str, fault: str, result: Result) -> str:
    at = f"a vent of {section:g} {unit}"
    if fault == "breakdown":
        return f"the method cannot find the size, because it fails for {at}. {result.warnings[-1]}"
    if fault == "separation":
        return f"no vent is enough: even with {at} the column separates. Close the gate more slowly"
    return f"no vent is enough: even {at} exceeds the {fault} limit"


def _describe(
    work: Working, prefix: str, section: float, result: Result, case: modern.Case
) -> None:
    speed, length, pressure = (in_system(unit, case.units) for unit in ("ft/s", "ft", "psi"))
    least, fastest = result.summary["min_pressure"], result.summary["max_velocity"]
    how = f"{case.air.pressure:g} - {least:.3f}, with no column separation"
    work.step(prefix + "pressure_drop", case.air.pressure - least, pressure, how)
    work.step(prefix + "velocity", fastest, speed, "the greatest, at the outlet", 1)
    how = f"Q = {fastest:.1f} x {section:g}"
    flow = work.step(prefix + "air_flow", fastest * section, in_system("cfs", case.units), how, 1)
    for feet in (2, 3):
        velocity = approach_velocity(flow, convert(float(feet), "ft", length))
        how = f"Q / (2 pi r^2), {feet} ft in front of the intake"
        work.step(
            f"{prefix}velocity_at_{feet}_ft", velocity, speed, how, 0 if length == "ft" else 1
        )
    safe = convert(APPROACH_LIMIT, "ft/s", speed)
    how = f"where that falls to {safe:.3g} {speed}; keep people farther off, with a margin"
    work.step(prefix + "safe_distance", math.sqrt(approach_velocity(flow, 1.0) / safe), length, how)
