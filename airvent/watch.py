"""Watches AIRFLOW's rows for the first sign of trouble. It changes no number.

The original has no such checks: it prints whatever comes, until the machine stops it.
"""

from enum import IntEnum
from math import isfinite, nan

from airvent.storage import (
    AT_LOWER_CHAMBER,
    ENTERING_LOWER_CHAMBER,
    LOWER_CHAMBER,
    PAGE_ROWS,
    PENSTOCK,
    UPPER_CHAMBER,
    VAPOR,
    Case,
    Common,
)

REPORT_ACCURACY = 0.01  # psi: what HYD-584's text asks of the air pressure
OVERSHOOT = 0.1  # ft; a sound short step lands within about 0.01 of its level


class Status(IntEnum):
    OK = 0
    PAGE_RESTART = 1
    RESCALED_TWICE = 2
    SECTION_MISSED = 3
    TIME_REVERSED = 4
    VAPOR_PRESSURE = 5
    CHOKED = 6
    OUTFLOW = 7
    UNCONVERGED = 8
    ARITHMETIC = 9
    TOO_SHORT = 10
    UNSTABLE = 11  # found after the run, by stability.py


def start_watch(c: Common) -> None:
    c.rows = c.good_rows = 1
    c.trouble = Status.OK.value
    c.vapor_overwritten = c.vapor_line = False
    c.stepped_as[1] = UPPER_CHAMBER


def inspect_row(c: Common, ended_by_vapor: bool) -> bool:
    """Judge row J, and say whether the run can go on."""
    printable = not ended_by_vapor and row_is_finite(c, c.j)
    if printable:
        c.rows = c.j
    c.vapor_line = ended_by_vapor and isfinite(c.as_[c.j] + c.abspgc)
    if c.trouble == Status.OK.value:
        c.trouble = diagnose(c, c.j, printable).value
        if c.trouble == Status.OK.value:
            c.good_rows = c.j
    c.last_jfirst = c.jfirst
    return printable


def row_is_finite(c: Common, j: int) -> bool:
    water = c.t[j] + c.qga[j] + c.ar[j] + c.ap[j] + c.as_[j] + c.p3[j] + c.pa[j]
    gate = c.pga[j] + c.ca[j] + c.ertagc[j] + c.enrtap[j]
    air = c.agc[j] + c.vin[j] + c.vout[j] + c.macha[j] + c.machga[j]
    return isfinite(water + gate + air + c.spwtag[j] + c.spvol[j] + c.wtfla[j] + c.ckb[j])


def diagnose(c: Common, j: int, printable: bool) -> Status:
    """What is wrong with row J, given that the rows before are good. Causes come before effects."""
    state, before = c.stepped_as[j], c.stepped_as[j - 1]
    if j == PAGE_ROWS + 1 and c.last_jfirst != UPPER_CHAMBER and not c.page_repaired:
        return Status.PAGE_RESTART
    if c.t[j] <= c.t[j - 1]:
        return Status.TIME_REVERSED
    if state == before == ENTERING_LOWER_CHAMBER and not c.rescaling_repaired:
        return Status.RESCALED_TWICE
    if state <= LOWER_CHAMBER:
        floor = 7113.0 if state <= AT_LOWER_CHAMBER else 7087.8
        # A step through the floor can blow up, so judge a failed one by where it was heading.
        heading = c.as_[j - 1] - c.vgc[j - 1] * (c.t[j] - c.t[j - 1])
        if (c.as_[j] if printable else heading) < floor - OVERSHOOT:
            return Status.SECTION_MISSED
    if not isfinite(c.as_[j]):
        return Status.ARITHMETIC
    if c.jfirst == VAPOR or c.vapor_overwritten:
        return Status.VAPOR_PRESSURE
    if not abs(c.cka) <= max(c.pgcinc, REPORT_ACCURACY):
        if c.choked:
            return Status.CHOKED
        if c.abspgc > c.patm:
            return Status.OUTFLOW
        return Status.UNCONVERGED if printable else Status.ARITHMETIC
    return Status.OK if printable else Status.ARITHMETIC


def summarise(c: Common, case: Case) -> None:
    """The extremes of a sound run. A run that failed has none: its rows miss the worst."""
    last = c.good_rows
    least = fastest = 1
    case.max_air_flow = case.max_residual = 0.0
    for j in range(2, last + 1):
        if c.agc[j] < c.agc[least]:
            least = j
        if c.vout[j] > c.vout[fastest]:
            fastest = j
        case.max_air_flow = max(case.max_air_flow, c.wtfla[j])
        case.max_residual = max(case.max_residual, abs(c.ckb[j]))
    case.good_until = c.t[last]
    case.min_pressure, case.min_pressure_time = c.agc[least], c.t[least]
    case.max_velocity, case.max_velocity_time = c.vout[fastest], c.t[fastest]

    case.status = c.trouble
    over = c.stepped_as[last] == PENSTOCK and c.pga[last] == 0.0 and least < last
    if c.trouble == Status.OK.value and not over:
        case.status = Status.TOO_SHORT.value
    if case.status != Status.OK.value:
        case.min_pressure = case.min_pressure_time = case.max_air_flow = nan
        case.max_velocity = case.max_velocity_time = nan
