"""Finds the first row that a step too long for DE2 has spoilt. It changes no printed number.

The turbine and the closing gate damp a disturbance of the flow within a fraction of a second. DE2
extrapolates over the last fifth of its step, and if the step spans many such times it magnifies
the disturbance instead. So after the run each suspect step is taken again in short pieces, on
the kernel's own equations, to see where they really lead.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from airvent import kernel
from airvent.kernel import AD, AREAP, AU, accelerations, run_decks
from airvent.storage import ENTERING_LOWER_CHAMBER, LOWER_CHAMBER, VAPOR, Case, Common
from airvent.watch import Status, summarise
from airvent.whatif.repairs import repaired_kernel
from mainframe import engines

SUSPECT_HEAD = 0.5  # ft between the printed ENRTAP and the slowing that the rows show
LONG_STEP = 5.0  # in damping times; below this DE2 is stable, whatever its error
# Errors of a step, as shares of the steady flow. Rough rows that lead to a RUINED one count as bad
# too.
ROUGH = 0.005
RUINED = 0.02
BELOW_FLOOR = 0.5  # ft; the lower chamber's equation divides by zero at 1.05
MOST_PIECES = 20_000
NUDGE = 1e-6  # ft/s


def run_and_check(cases: Sequence[Case], storage: Sequence[Common]) -> None:
    """The entry point for the 1968 program."""
    for k in range(len(cases)):
        run_decks(cases[k : k + 1], storage)
        check(cases[k : k + 1], storage)


def checker(repair: tuple[int, ...]) -> engines.Routine:
    """`check` on the equations of a repaired kernel."""
    own = {kernel.accelerations: repaired_kernel(repair).accelerations}
    return engines.link(check, lambda routine: routine, own)


def check(cases: Sequence[Case], storage: Sequence[Common]) -> None:
    """Amend the verdict on the run that the storage holds, and note each row's error of flow."""
    c = storage[0]
    # Other troubles are the cause of their row's error, not its effect.
    effect = c.trouble == Status.SECTION_MISSED.value or c.trouble >= Status.VAPOR_PRESSURE.value
    last_sound = 1
    for j in range(2, c.good_rows + 1 + int(effect)):
        c.flow_error[j] = 0.0
        if c.stepped_as[j] <= LOWER_CHAMBER and (j > c.good_rows or is_suspect(c, j)):
            status = judge(c, j)
            if status != Status.OK:
                c.good_rows = last_sound if status == Status.UNSTABLE else c.good_rows
                c.trouble = status.value
                summarise(c, cases[0])
                return
        if c.flow_error[j] <= ROUGH * c.ap[1]:
            last_sound = j


def rough_rows(c: Any) -> tuple[int, ...]:
    """The good rows, from 0, whose step was unstable, though the error did not go on to grow."""
    errors = c["flow_error"][1 : c["good_rows"] + 1]
    return tuple(np.flatnonzero(errors > ROUGH * c["ap"][1]).tolist())


def is_suspect(c: Common, j: int) -> bool:
    slowing = 471.0 / 32.2 * (c.vp[j - 1] - c.vp[j]) / (c.t[j] - c.t[j - 1])
    return abs((c.enrtap[j - 1] + c.enrtap[j]) / 2.0 - slowing) > SUSPECT_HEAD


def judge(c: Common, j: int) -> Status:
    """What taking the step to row J again shows. OK leaves the row's verdict as it is."""
    c.j = 0  # a spare place for the P3 that the equations store
    c.jfirst, c.pl, c.pgc = c.stepped_as[j], 471.0, 2.30769 * c.agc[j - 1]
    area, floor = (AD, 7087.8) if c.jfirst >= ENTERING_LOWER_CHAMBER else (AU, 7113.0)
    deepest = c.as_[1] - floor + BELOW_FLOOR
    vy = c.vgc[j - 1]
    if c.jfirst == ENTERING_LOWER_CHAMBER and c.stepped_as[j - 1] != ENTERING_LOWER_CHAMBER:
        vy *= AU / AD
    step = c.t[j] - c.t[j - 1]
    y, vx, vy, damping = integrate(c, c.y[j - 1], c.vp[j - 1], vy, c.t[j - 1], step, deepest)

    failed = c.trouble if j > c.good_rows else Status.OK.value
    claims_vapor = failed == Status.VAPOR_PRESSURE.value
    if y > deepest:
        missed = claims_vapor or failed == Status.ARITHMETIC.value
        return Status.SECTION_MISSED if missed else Status.OK
    if step * damping < LONG_STEP:
        return Status.OK
    if claims_vapor:  # which stands if it is no more than a step early
        integrate(c, y, vx, vy, c.t[j], step, deepest)
        return Status.OK if c.jfirst == VAPOR else Status.UNSTABLE
    c.flow_error[j] = max(abs(c.vp[j] - vx) * AREAP, abs(c.vgc[j] - vy) * area)
    return Status.OK if c.flow_error[j] <= RUINED * c.ap[1] else Status.UNSTABLE


def integrate(
    c: Common, y: float, vx: float, vy: float, t: float, step: float, deepest: float
) -> tuple[float, float, float, float]:
    """Y, VP and VGC after `step` seconds by the midpoint rule, and the quickest damping on the way,
    per second. It ends early at vapor pressure, or once Y is past `deepest`.
    """
    end, quickest = t + step, 0.0
    for _ in range(MOST_PIECES):
        f, g = accelerations(c, 0.0, y, vx, vy, t)
        if not t < end or c.jfirst == VAPOR or y > deepest:
            break
        damping = abs(accelerations(c, 0.0, y, vx + NUDGE, vy, t)[0] - f) / NUDGE
        damping += abs(accelerations(c, 0.0, y, vx, vy + NUDGE, t)[1] - g) / NUDGE
        quickest = max(quickest, damping)
        h = min(0.25 / damping, end - t)
        vy_half = vy + h / 2.0 * g
        f, g = accelerations(c, 0.0, y + h / 2.0 * vy, vx + h / 2.0 * f, vy_half, t + h / 2.0)
        y, vx, vy, t = y + h * vy_half, vx + h * f, vy + h * g, t + h
    return y, vx, vy, quickest
