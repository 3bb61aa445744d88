"""The smallest vent that meets HYD-584's criteria, and how far to keep people from it."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from airvent import modern
from airvent.airflow import run
from airvent.deck import Deck
from airvent.modern import checks
from airvent.modern.case import as_case
from airvent.modern.plausibility import input_warnings, refuse_the_impossible
from airvent.modern.solver import CUT_SHORT
from airvent.variables import APPROACH_LIMIT
from mainframe.errors import InputError
from mainframe.reading import rules
from mainframe.reading.case_file import check_choice
from mainframe.reading.units import convert, in_system
from mainframe.solving.simulation import FAIL, UNSURE
from mainframe.table import Result
from mainframe.worksheet import Working, Worksheet

RESOLUTION = {"us": 0.01, "si": 0.001}
DOUBLINGS = 12
WATER, MET = "water", "it meets the criteria"


def approach_velocity(flow: float, distance: float) -> float:
    """The air comes only from in front of the intake, through a hemisphere.

    `flow` is in cfs and `distance` in ft, or m3/s and m; the result is in ft/s or m/s.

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

    The method is "historical" for a deck and "modern" for a case, unless told. `max_velocity`
    (ft/s or m/s, default 300 ft/s) limits the air's speed, and `max_drop` (psi or kPa, default
    1.73 psi) the suction in the air and in the water. Where no vent can cure the water's suction,
    the summary's `verdict` is "fail" and its `area` serves the air alone.
    """
    method = method or ("historical" if isinstance(intake, Deck) else "modern")
    check_choice("method", method, ("historical", "modern"))
    if method == "historical" and not isinstance(intake, Deck):
        raise InputError("the historical method knows only Morrow Point, so it needs a card deck")
    case = as_case(intake)
    if not case.gate.openings[-1][1]:
        case = replace(case, duration=None)  # the worst may come after it
    refuse_the_impossible(case)
    speed, pressure, area = (in_system(unit, case.units) for unit in ("ft/s", "psi", "ft2"))
    usual = checks.limits(case)
    limits = {
        "max_velocity": usual.velocity if max_velocity is None else max_velocity,
        "max_drop": usual.drop if max_drop is None else max_drop,
    }
    rules.check_keys(limits, *(rules.positive(name, "a limit") for name in limits))

    @cache
    def trial(section: float) -> Result:
        if method == "historical" and isinstance(intake, Deck):
            return run(replace(intake, avent=section), engine=engine)
        return modern.simulate(
            replace(case, vent=case.vent.resized(section)), times=[0.0], engine=engine
        )

    def air_fault(section: float) -> str:
        result = trial(section)
        if not result.ok:
            separates = method == "modern" and result.status == "vapor_pressure"
            return "separation" if separates else "breakdown"
        if checks.air_speed(result.summary) > limits["max_velocity"]:
            return "velocity"
        too_low = case.air.pressure - result.summary["min_pressure"] > limits["max_drop"]
        return "pressure" if too_low else ""

    def fault(section: float) -> str:
        return air_fault(section) or (
            WATER if _water_suction(trial(section), case) > limits["max_drop"] else ""
        )

    work = Working(f"Vent size by the {method} method: {case.title}")
    work.step("velocity_limit", limits["max_velocity"], speed, "in the vent", 1)
    source = (
        "the report sets none; this is the drop that it accepted"
        if max_drop is None
        else "as given"
    )
    work.step("drop_limit", limits["max_drop"], pressure, f"in air and water alike; {source}")
    given = case.vent.section
    work.step("given_area", given, area, "the vent as it stands", 3)
    if trial(given).ok:
        _describe(work, "given_", given, trial(given), case)
    cautions = _cautions(case, trial(given))
    met = (UNSURE, f"{MET}, but see the notes") if cautions else ("pass", MET)
    work.verdict("given_verdict", *(("fail", f"fails on {fault(given)}") if fault(given) else met))

    # A vent as wide as the penstock leaves the air all but at the atmosphere's pressure.
    widest = max(case.penstock.area, given)
    below, smallest = _bisect(air_fault, given, RESOLUTION[case.units])
    incurable = bool(smallest) and fault(smallest) == WATER == fault(max(widest, smallest))
    if smallest and fault(smallest) == WATER and not incurable:
        below, smallest = _bisect(fault, smallest, RESOLUTION[case.units])
    if not smallest or fault(below) == "breakdown":
        raise InputError(_why_not(below, area, fault(below), trial(below)))
    serves = "serves the air alone" if incurable else "serves"
    how = f"the smallest that {serves}, by bisection in {trial.cache_info().currsize} runs"
    work.step("area", smallest, area, how, 3)
    work.verdict("governs", fault(below), f"the criterion that {below:g} {area} fails")
    _describe(work, "", smallest, trial(smallest), case)
    if incurable:
        work.notes.append(
            "No vent can cure the suction in the water: with one as large as the penstock it is "
            f"still {_water_suction(trial(max(widest, smallest)), case):.2f} {pressure}. It comes "
            "from the water's own speed and inertia. Close the gate more slowly, or build for it."
        )
    work.verdict("verdict", *(("fail", "no vent can cure the water") if incurable else met))
    work.notes += cautions
    if case.vent.friction is not None:
        work.notes.append(
            f"The friction term fL/D is held at {case.vent.friction:g} for every size."
        )
    return work.worksheet()


def _water_suction(result: Result, case: modern.Case) -> float:
    if "min_water_pressure" in result.summary:
        return float(case.air.pressure - result.summary["min_water_pressure"])
    head = min(result["P3"].min(), result["PA"].min())
    in_air = case.air.pressure - result.summary["min_pressure"]
    return float(max(in_air, -head / case.constants.head_per_pressure))


def _cautions(case: modern.Case, given: Result) -> list[str]:
    """Why the runs themselves may not be trusted."""
    cautions = [f"{doubt}." for doubt in input_warnings(case).values()]
    if (rigid := checks.rigid_column(case)).verdict == FAIL:
        cautions.append(str(rigid))
    if CUT_SHORT in given.warnings:
        cautions.append(CUT_SHORT)
    return cautions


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
    least, fastest = result.summary["min_pressure"], checks.air_speed(result.summary)
    how = f"{case.air.pressure:g} - {least:.3f}, with no column separation"
    work.step(prefix + "pressure_drop", case.air.pressure - least, pressure, how)
    how = "the greatest, at the surface, the chamber's foot or the penstock's head"
    work.step(prefix + "water_suction", _water_suction(result, case), pressure, how)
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
