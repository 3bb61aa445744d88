"""The total loss from rates of rise: the two methods of HL-89-15's paragraph 56."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flock.design.adjustment import culvert_area, total_loss, working
from flock.design.record_fit import RecordFit
from flock.modern.case import Case
from mainframe.errors import InputError
from mainframe.worksheet import Working

Array = NDArray[np.float64]

AGREEMENT = 0.05  # of k_t; at Bay Springs, the two methods differ by up to 0.03 in filling
FINAL_HEAD = 5.0  # ft; HL-89-15's paragraph 55 holds above it
REACHES = 0.1, 0.15, 0.2, 0.3, 0.45  # of method 1's parabola, as shares of the time to its centre
USELESS = 0.25  # a standard error, as a share, at which a method is not shown
STEADY_ENOUGH = 0.01  # a standard error, as a share, that needs no wider parabola


class Reading(NamedTuple):
    """A method's result on a record, and on the fitted curve at the same times."""

    measured: tuple[float, ...]  # velocity and head, or curvature
    error: float  # of k_t, as a share
    on_the_fit: float  # k_t; if the method suits the lock and the rows, it is the fitted one


def loss_by_steady_flow(velocity: float, head: float, gravity: float = 32.2) -> float:
    """k_t by method 1 of HL-89-15's paragraph 56, where the rate of rise is greatest.

    `velocity` is the culvert's in ft/s, `head` in ft and `gravity` in ft/s2; or all in metres.
    """
    return 2.0 * gravity * head / velocity**2


def loss_by_rate_of_rise(
    curvature: float, culvert_area: float, chamber_area: float, gravity: float = 32.2
) -> float:
    """k_t by method 2 of HL-89-15's paragraph 56 (equation 19), from d²z/dt² with the valves open.

    `curvature` and `gravity` are in ft/s2, and `culvert_area` (of all the culverts) and
    `chamber_area` in ft2; or all in metres.
    """
    return gravity * (culvert_area / chamber_area) ** 2 / abs(curvature)


def method_2(case: Case, curvature: float) -> float:
    """A basin's level moves too, so the head falls faster than the chamber rises."""
    area = case.chamber.constant_area
    if case.pool.canal or not area:
        raise InputError("it holds only for a chamber of one area, and a pool without a canal")
    loss = loss_by_rate_of_rise(curvature, culvert_area(case), area, case.gravity)
    return loss * (1.0 + area / (case.pool.area or np.inf))


def read_rates(fit: RecordFit, work: Working, wanted: dict[int, bool]) -> dict[int, Reading]:
    """What paragraph 56 needs, for each method that was not given it and suits the record."""
    found, fitted = {}, total_loss(fit.case)
    for number, read in ((1, steady_point), (2, open_curvature)):
        if not wanted[number]:
            continue
        try:
            reading = read(fit)
        except InputError as cause:
            work.notes.append(f"No method {number} (HL-89-15): {cause}.")
            continue
        if reading.error > USELESS:
            work.notes.append(f"No method {number} (HL-89-15): its rows are too few or too noisy.")
        elif abs(reading.on_the_fit / fitted - 1.0) <= AGREEMENT:
            found[number] = reading
        else:
            work.notes.append(
                f"No method {number} (HL-89-15): even on the fitted curve it gives "
                f"{reading.on_the_fit:.3f}, not {fitted:.3f}. It needs steady flow through valves "
                "that are wide open."
            )
    return found


def by_paragraph_56(
    case: Case, work: Working, velocity: float | None, head: float | None, curvature: float | None
) -> dict[int, float]:
    """Each method's total. Method 1 comes first, as the report prefers."""
    found, g = {}, case.gravity
    if velocity and head:
        how = (
            f"2g H / V^2 = {2 * g:g} x {head:.2f} / {velocity:.2f}^2, at the greatest rate of "
            "rise: HL-89-15, paragraph 56"
        )
        found[1] = work.step("kt_method_1", loss_by_steady_flow(velocity, head, g), "", how, 3)
    if curvature:
        try:
            total = method_2(case, curvature)
        except InputError as cause:
            raise InputError(f"HL-89-15's method 2 does not apply to this case: {cause}") from None
        areas = f"{culvert_area(case):g} / {case.chamber.constant_area:g}"
        numbers = f"{g:g} x ({areas})^2 / {abs(curvature):.5g}"
        basin = ", times 1 + AL over the basin's area" if case.pool.area else ""
        how = f"g (n Ac / AL)^2 / |z''| = {numbers}{basin}: HL-89-15, paragraph 56"
        found[2] = work.step("kt_method_2", total, "", how, 3)
    return found


def compare_methods(
    work: Working, methods: dict[int, float], readings: dict[int, Reading], error: float
) -> None:
    total = work.values["kt"]
    for number, found in methods.items():
        own = readings[number].error if number in readings else 0.0
        # Noise is even in a rate or a curvature, and k_t goes inversely with those.
        if abs(total / found - 1.0) > max(AGREEMENT, 3.0 * float(np.hypot(own, error / total))):
            work.notes.append(
                f"Method {number} disagrees: it gives kt {found:.3f}, not the {total:.3f} that is "
                "used. Check the measurements, and the lock's levels, areas and valve time."
            )
        elif own > AGREEMENT / 2.0:
            work.notes.append(
                f"Method {number} is a weak check on this record: its standard error is {own:.0%}."
            )


def steady_point(fit: RecordFit) -> Reading:
    """The velocity and head at the fit's greatest flow, moved by the residuals about that time.

    The record alone will not do: its steepest piece is too steep if it is noisy, and a parabola
    wide enough to smooth it rounds off the peak.
    """
    case, curve, seconds = fit.case, fit.model.curve(fit.values), _since_start(fit)
    peak = int(np.argmax(curve.flows))
    centre = curve.seconds[peak]
    if not seconds[0] < centre < seconds[-1]:
        raise InputError("the record does not span the greatest rate of rise")

    def steady(level: float, rate: float) -> tuple[float, float]:
        flow = curve.flows[peak] * (1.0 + rate / curve.rates[peak])
        head = case.direction * (curve.pool[peak] - curve.levels[peak] - level)
        return flow / culvert_area(case), head

    apart = np.abs(seconds - centre)
    for reach in REACHES:
        parabola = _parabola(fit, apart <= max(reach * centre, np.sort(apart)[3]), centre)
        error = 2.0 * fit.noise.error(parabola[1]) / abs(curve.rates[peak])
        if error <= STEADY_ENOUGH:
            break
    measured = steady(*parabola[:2] @ fit.means.of(fit.residuals))
    if min(measured) <= 0.0:
        raise InputError("the record shows no head and flow at the greatest rate of rise")
    return Reading(measured, error, loss_by_steady_flow(*steady(0.0, 0.0), case.gravity))


def open_curvature(fit: RecordFit) -> Reading:
    """d²z/dt² of one parabola through the rows with the valves open and over 5 ft to go."""
    case, curve, seconds = fit.case, fit.model.curve(fit.values), _since_start(fit)
    fitted = curve.level(seconds)
    head = case.direction * (np.interp(seconds, curve.seconds, curve.pool) - fitted)
    opened = max(culvert.valve.strokes()[-1][0] for culvert in working(case))
    steady = max(opened, curve.seconds[np.argmax(curve.flows)])
    least = max(FINAL_HEAD * case.foot, case.closing.head if case.closing else 0.0)
    rows = (seconds >= 1.2 * steady) & (np.minimum.accumulate(head) >= least)
    if np.count_nonzero(rows) < 4:
        raise InputError("too few rows have the valves open and over 5 ft of head")
    weights = 2.0 * _parabola(fit, rows, float(seconds[rows].mean()))[2]
    error = fit.noise.error(weights) / abs(weights @ fitted)
    curvature = float(weights @ fit.means.of(fit.levels))
    if curvature / (weights @ fitted) < 0.01:
        raise InputError("the level does not slow as the head falls")
    return Reading((curvature,), error, method_2(case, weights @ fitted))


def _since_start(fit: RecordFit) -> Array:
    return fit.mean_seconds - fit.values["start"]


def _parabola(fit: RecordFit, rows: NDArray[np.bool_], centre: float) -> Array:
    """The weights on the record's means that give a parabola's three coefficients."""
    powers = np.vander(_since_start(fit) - centre, 3, increasing=True)
    return fit.influence(powers * rows[:, None])
