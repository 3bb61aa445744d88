"""Loss coefficients and inertial length from measurements, and a deck that holds them."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from flock.deck import Deck
from flock.design.record import Record, read_record
from flock.equations import valve_loss
from flock.filling import run
from flock.modern.case import from_deck
from flock.modern.solver import simulate
from mainframe.errors import InputError
from mainframe.reading import rules
from mainframe.worksheet import Working, Worksheet

BOUNDS = {"loss": (0.0, 99.0), "length": (1.0, 99_999.0)}  # what the deck's fields can hold
WORST_FIT = 0.05  # of the lift, RMS


@dataclass(frozen=True, eq=False, kw_only=True)
class Calibration(Worksheet):
    deck: Deck

    def printout_pieces(self) -> Iterator[str]:
        yield from super().printout_pieces()
        yield f"\n The calibrated deck:\n\n{self.deck.to_cards()}"


def loss_by_steady_flow(velocity: float, head: float, gravity: float = 32.2) -> float:
    """k_t by method 1 of HL-89-15's paragraph 56, where the rate of rise is greatest."""
    return 2.0 * gravity * head / velocity**2


def loss_by_rate_of_rise(curvature: float, culvert_area: float, chamber_area: float) -> float:
    """k_t by its method 2 (equation 19), from d²z/dt² with the valves open."""
    return 32.2 * (culvert_area / chamber_area) ** 2 / abs(curvature)


def inertial_length(
    overfill: float, loss: float, culvert_area: float, chamber_area: float
) -> float:
    """EM 1110-2-1604's equation 5-21.

    >>> round(inertial_length(1.7, 1.81, 2 * 14 * 14, 72_710))
    571
    """
    return overfill * loss * chamber_area / culvert_area


def calibrate(
    deck: Deck,
    *,
    filling_time: float | None = None,
    overfill: float | None = None,
    record: Any = None,
    velocity: float | None = None,
    head: float | None = None,
    curvature: float | None = None,
    engine: str = "numba",
) -> Calibration:
    """Fit XK3 and XK4, in their present proportion, and XL1 if there is an `overfill`.

    The loss comes from the first that is given of: a `record` (CSV path, DataFrame or dict), a
    `filling_time`, a steady `velocity` and `head`, or the level's `curvature`. A record that
    shows the peak of overfill also gives XL1. Fits use the modern solver, which has no step size.
    """
    measured = {
        "filling_time": filling_time,
        "overfill": overfill,
        "velocity": velocity,
        "head": head,
    }
    measured["curvature"] = curvature and abs(curvature)
    rules.check_keys(measured, *(rules.optional(rules.positive(name, "it")) for name in measured))
    if record is None and all(value is None for value in measured.values()):
        raise InputError(
            "give a measurement: a filling time, an overfill, a record or a rate of rise"
        )
    if (velocity is None) != (head is None):
        raise InputError("method 1 needs both the velocity and the head")
    if record is not None and filling_time is not None:
        raise InputError("give a record or a filling time, not both: each fixes the loss")

    work = Working(f"Calibration: {deck.title}")
    areas = deck.nc * deck.xl2 * deck.xl3, deck.xl4 * deck.xl5
    how = "XK1, XK2 and the open valve, which stay as they are"
    kept = work.step("kept_loss", deck.xk1 + deck.xk2 + valve_loss(1.0, deck.b, deck.c), "", how, 3)
    if record is not None:
        record = record if isinstance(record, Record) else read_record(record)
        velocity, head, curvature = _rates_in(record, deck, work, velocity, head, curvature)
    total = _by_paragraph_56(work, areas, velocity, head, curvature) or kept + deck.xk3 + deck.xk4

    start = {"loss": total - kept, "length": deck.xl1}
    free = ["loss"] if filling_time or record is not None else []
    if not free and total < kept:
        raise InputError(
            f"the measured total loss, {total:.3f}, is below the {kept:.3f} that is kept"
        )
    if overfill or (record is not None and deck.zu < record.levels.max() > record.levels[-1]):
        free.append("length")
    if overfill:
        start["length"] = inertial_length(overfill, max(total, kept), *areas)
    fitted = _fit(deck, start, free, filling_time, overfill, record, work) if free else start
    new = _with(deck, fitted, decimals=4)

    work.step("xk3", new.xk3, "", f"was {deck.xk3:g}", 4)
    work.step("xk4", new.xk4, "", f"was {deck.xk4:g}", 4)
    total = work.step("kt", kept + new.xk3 + new.xk4, "", "the total, with the valve open", 3)
    work.step("lock_coefficient", total**-0.5, "", "1 / sqrt(kt), paragraph 24", 3)
    if overfill:
        how = f"5-21: d kt AL / (n Ac) = {overfill:g} x {total:.3f} x {areas[1]:g} / {areas[0]:g}"
        work.step("length_by_formula", inertial_length(overfill, total, *areas), "ft", how, 1)
        work.notes.append("Overfill is hard to measure, and XL1 is only as good as it is.")
    work.step(
        "xl1", new.xl1, "ft", f"fitted; was {deck.xl1:g}" if "length" in free else "unchanged", 1
    )

    check = run(new, engine=engine)
    work.notes += check.warnings
    if check.ok:
        for name, unit, decimals in (("filling_time", "s", 1), ("overfill", "ft", 3)):
            work.step(name, check.summary[name], unit, "FLOCK, on the calibrated deck", decimals)
    sheet = work.worksheet()
    return Calibration(**{f.name: getattr(sheet, f.name) for f in fields(sheet)}, deck=new)


def _rates_in(
    record: Record,
    deck: Deck,
    work: Working,
    velocity: float | None,
    head: float | None,
    curvature: float | None,
) -> tuple[float | None, float | None, float | None]:
    """What paragraph 56 needs, read from the record unless it was given."""
    lift = deck.zu - deck.zl
    if record.levels.min() < deck.zl - 0.1 * lift or record.levels.max() > deck.zu + lift:
        raise InputError(
            f"the record runs from {record.levels.min():g} to {record.levels.max():g} ft, but the "
            f"deck fills from {deck.zl:g} to {deck.zu:g}; check its datum and unit"
        )
    try:
        if velocity is None:
            rate, level = record.steady_point(60.0 * deck.vot)
            velocity, head = (
                rate * deck.xl4 * deck.xl5 / (deck.nc * deck.xl2 * deck.xl3),
                deck.zu - level,
            )
    except InputError as cause:
        work.notes.append(f"No method 1: {cause}.")
    try:
        curvature = curvature or record.curvature(60.0 * deck.vot, deck.zu)
    except InputError as cause:
        work.notes.append(f"No method 2: {cause}.")
    return velocity, head, curvature


def _by_paragraph_56(
    work: Working,
    areas: tuple[float, float],
    velocity: float | None,
    head: float | None,
    curvature: float | None,
) -> float | None:
    """Show both methods; return method 1's total if there is one, as the report prefers."""
    first = second = None
    if velocity and head:
        how = f"2g H / V^2 = 64.4 x {head:.2f} / {velocity:.2f}^2, at the greatest rate of rise"
        first = work.step("kt_method_1", loss_by_steady_flow(velocity, head), "", how, 3)
    if curvature:
        numbers = f"32.2 x ({areas[0]:g} / {areas[1]:g})^2 / {abs(curvature):.5g}"
        how = f"g (n Ac / AL)^2 / |z''| = {numbers}"
        second = work.step("kt_method_2", loss_by_rate_of_rise(curvature, *areas), "", how, 3)
    return first or second


def _with(deck: Deck, values: dict[str, float], decimals: int = 15) -> Deck:
    share = deck.xk3 / (deck.xk3 + deck.xk4) if deck.xk3 else 0.0
    xk3, xk4 = (round(values["loss"] * part, decimals) for part in (share, 1.0 - share))
    length = values["length"]
    return replace(
        deck, xk3=xk3, xk4=xk4, xl1=length if length == deck.xl1 else round(length, decimals - 3)
    )


def _fit(
    deck: Deck,
    start: dict[str, float],
    free: list[str],
    filling_time: float | None,
    overfill: float | None,
    record: Record | None,
    work: Working,
) -> dict[str, float]:
    lift = deck.zu - deck.zl

    def misses(values: Any) -> list[float]:
        """Each as a share: of the measurement, or for the record of the lift."""
        case = from_deck(_with(deck, start | dict(zip(free, map(float, values), strict=True))))
        found = []
        if filling_time or overfill:
            summary = simulate(case, times=[0.0]).summary
            found += [summary["filling_time"] / filling_time - 1.0] if filling_time else []
            found += [summary["overfill"] / overfill - 1.0] if overfill else []
        if record is not None:
            times = record.seconds[:: 1 + record.seconds.size // 2000]
            levels = simulate(replace(case, duration=float(times[-1])), times=times)["Z"]
            wanted = np.interp(times, record.seconds, record.levels)
            found += list((levels - wanted) / lift / np.sqrt(times.size))
        return found

    low, high = np.transpose([BOUNDS[name] for name in free])
    first = np.clip([start[name] for name in free], low + 0.01, high - 0.01)
    fit = least_squares(
        misses, first, bounds=(low, high), x_scale=first, diff_step=1e-5, gtol=1e-14, max_nfev=40
    )
    if record is not None:
        rms = float(np.linalg.norm(fit.fun[bool(overfill) :])) * lift
        if rms > WORST_FIT * lift:
            raise InputError(
                f"no losses fit this record: the best miss by {rms:.2f} ft RMS. Check its units, "
                "that its time starts with the valve, and the deck's levels, VOT and NC"
            )
        work.step(
            "record_misfit",
            rms,
            "ft",
            f"RMS, of a least-squares fit to {record.seconds.size} rows",
            3,
        )
        return start | dict(zip(free, fit.x.tolist(), strict=True))
    asked = [
        (n, v, u)
        for n, v, u in (("filling time", filling_time, "s"), ("overfill", overfill, "ft"))
        if v
    ]
    for (name, value, unit), miss in zip(asked, fit.fun, strict=True):
        if abs(miss) > 1e-4:
            raise InputError(
                f"no XK3, XK4 and XL1 give the {name} of {value:g} {unit}: the nearest is "
                f"{value * (1 + miss):.4g} {unit}. Check the unit, and the deck's sizes and VOT"
            )
        work.step(f"measured_{name.replace(' ', '_')}", value, unit, "matched by the modern solver")
    return start | dict(zip(free, fit.x.tolist(), strict=True))
