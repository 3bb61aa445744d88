"""FLOCK's time-step loop, reconstructed from the 1974 memorandum. storage.py is the glossary.

A step is a chain of square roots, each waiting for the last. So up to WIDTH cases advance side
by side, one to a lane; a single run uses one lane. No lane reads another.
"""

from collections.abc import Sequence
from math import inf, isnan, nan

import numpy as np
from numpy.typing import NDArray

from flock.equations import (
    below_valve,
    contraction,
    corrector,
    level,
    look_ahead,
    predictor,
    valve_loss,
    valve_opening,
)
from flock.storage import FILLER, WIDTH, Case, Lanes, Status

History = NDArray[np.float64]

# At the true peak of overfill the flow is at most this many steps of deceleration from rest.
STEPS_FROM_REST = 3.0
LOOP_CHANGE_LIMIT = 0.02


def fill(cases: Sequence[Case], storage: Sequence[Lanes], history: History) -> None:
    """Run the cases. A single run passes a `history` with room for its rows; a sweep, none."""
    s = storage[0]
    for first in range(0, len(cases), WIDTH):
        lanes = min(WIDTH, len(cases) - first)
        loops = 0
        for k in range(lanes):
            start(cases[first + k], s, k, history)
            loops = max(loops, int(s.loops[k]))
        running = lanes
        while running:
            solve_step(s, lanes, loops)
            for k in range(lanes):
                case = cases[first + k]
                if case.running:
                    accept_step(case, s, k, history)
                    running -= 1 - case.running


def start(case: Case, s: Lanes, k: int, history: History) -> None:
    """Paragraph 13: row 1 is the chamber at rest, the valve shut."""
    case.xkc = case.xk1 + case.xk2 + case.xk3 + case.xk4
    case.xkt = case.xkc + valve_loss(1.0, case.b, case.c)
    case.qv = case.nc * case.xl2 * case.xl3
    s.rdt[k] = case.qv / (case.xl4 * case.xl5) * case.dt
    s.xi[k] = case.xl1 / (32.2 * case.dt)
    s.zu[k], s.z[k], s.loops[k] = case.zu, case.zl, case.loops
    s.v[k] = s.dv[k] = s.dv32[k] = s.hi[k] = 0.0

    case.rows, case.full_row, case.running = 0, 0, 1
    case.filling_time = case.overfill = nan
    case.min_cavitation_time = case.min_cavitation_opening = nan
    case.min_cavitation, case.min_roof_pressure = inf, case.zl - case.zr
    case.max_flow = case.loop_change = 0.0
    look_at_valve(case, s, k, 0.0)
    move_valve(case, s, k)
    case.rows = 1
    if len(history):
        record(case, s, k, case.zl, case.zl - case.zr, FILLER, history)
    move_valve(case, s, k)


def look_at_valve(case: Case, s: Lanes, k: int, t: float) -> None:
    case.xbb_next = valve_opening(t, 60.0 * case.vot, case.a)
    case.xkv_next = valve_loss(case.xbb_next, case.b, case.c)
    s.w_next[k] = 64.4 / (case.xkc + case.xkv_next)


def move_valve(case: Case, s: Lanes, k: int) -> None:
    """Set the valve for the next row, and for the look-ahead beyond it."""
    case.xbb, case.xkv, s.w[k] = case.xbb_next, case.xkv_next, s.w_next[k]
    case.xcc = contraction(case.xbb, case.d, case.e, case.f)
    look_at_valve(case, s, k, (case.rows + 1) * case.dt)


def solve_step(s: Lanes, lanes: int, loops: int) -> None:
    """Paragraphs 10 to 12: predict dV, then look ahead and correct, loop after loop."""
    for k in range(lanes):
        s.dv[k] = predictor(s.zu[k], s.z[k], s.v[k], s.w[k], s.rdt[k], s.xi[k])
        s.hi[k] = s.xi[k] * s.dv[k]
        s.dv32[k] = s.imaginary[k] = 0.0
    for loop in range(loops):
        for k in range(lanes):
            zu, z, v, dv, rdt, xi = s.zu[k], s.z[k], s.v[k], s.dv[k], s.rdt[k], s.xi[k]
            dv_next = look_ahead(zu, z, v, dv, s.w_next[k], rdt, xi)
            hi = xi * (dv + dv_next) / 2.0
            better = corrector(zu, z, v, hi, s.w[k], rdt)
            # After an imaginary root the last real estimate stands. There is no branch here,
            # so that the compiler can take several lanes in one instruction.
            wanted = loop < s.loops[k]
            taken = wanted & (not isnan(better))
            s.imaginary[k] += wanted & isnan(better)
            s.dv[k] = choose(taken, better, dv)
            s.dv32[k] = choose(taken, better - dv, s.dv32[k])
            s.hi[k] = choose(taken, hi, s.hi[k])


def choose(condition: bool, if_so: float, if_not: float) -> float:
    # Adding zero keeps the compiler from a masked store, which is very slow on some processors.
    return (if_so if condition else if_not) + 0.0


def accept_step(case: Case, s: Lanes, k: int, history: History) -> None:
    """Make the estimate a row, and end the run as paragraph 13 says."""
    z, v, dv = s.z[k], s.v[k], s.dv[k]
    if isnan(dv):
        finish(case, z, v)
        return
    s.z[k], s.v[k] = level(z, v, dv, s.rdt[k]), v + dv
    case.rows += 1

    vh = s.v[k] * s.v[k] / 64.4
    upstream = case.zu - (case.xk1 + case.xk2) * vh
    zv, pvc, ci = below_valve(upstream, case.zr, case.xl3, case.xcc * case.xbb, vh)
    if len(history):
        record(case, s, k, zv, pvc, ci, history)
    if ci < case.min_cavitation:
        case.min_cavitation, case.min_cavitation_opening = ci, case.xbb
        case.min_cavitation_time = (case.rows - 1) * case.dt
    case.min_roof_pressure = min(case.min_roof_pressure, pvc)
    case.max_flow = max(case.max_flow, case.qv * s.v[k])
    if not case.full_row and s.z[k] >= case.zu:
        case.full_row = case.rows
        case.filling_time = (case.rows - 2 + (case.zu - z) / (s.z[k] - z)) * case.dt

    if s.imaginary[k] or s.v[k] < 0.0:
        finish(case, s.z[k], max(abs(v), abs(s.v[k])))
        return
    case.loop_change = max(case.loop_change, abs(s.dv32[k]))
    if case.rows > case.steps:
        close(case, Status.STOPPED)
    elif case.xbb < 1.0:
        move_valve(case, s, k)


def finish(case: Case, z: float, speed: float) -> None:
    """The original takes any imaginary root for the peak of overfill. Check that by B3."""
    case.overfill = z - case.zu
    deceleration = 32.2 * case.overfill / case.xl1
    at_peak = case.overfill > 0.0 and speed <= STEPS_FROM_REST * deceleration * case.dt
    close(case, Status.OK if at_peak else Status.EARLY_STOP)


def close(case: Case, status: Status) -> None:
    case.running = 0
    case.status = status.value
    if case.max_flow > 0.0:
        case.loop_change = case.loop_change * case.qv / case.max_flow
    else:
        case.min_cavitation = nan
    # With one loop, DV32 is the whole correction and says nothing of convergence.
    if status != Status.EARLY_STOP and case.loops > 1 and case.loop_change > LOOP_CHANGE_LIMIT:
        case.status = Status.UNCONVERGED.value


def record(
    case: Case, s: Lanes, k: int, zv: float, pvc: float, ci: float, history: History
) -> None:
    """Paragraph 34: the outputs of the newest row, in the order of variables.COLUMNS."""
    v, z = s.v[k], s.z[k]
    q = case.qv * v
    vh = v * v / 64.4
    # fmt: off
    outputs = (
        (case.rows - 1) * case.dt / 60.0, case.xbb, case.xcc, case.xkv,  # XT XBB XCC XKV
        v, q, z, q / (case.xl4 * case.xl5) * 60.0, case.zu - z,  # V Q Z RR H
        case.zu - (1.0 + case.xk1 + case.xk2) * vh, zv, pvc, ci, vh,  # ZW ZV PVC CI VH
        case.xk1 * vh, case.xk2 * vh, case.xkv * vh, case.xk3 * vh, case.xk4 * vh,  # HL1 to HL4
        (case.xkc + case.xkv) * vh, s.hi[k], s.dv[k], s.dv32[k],  # HLT HI DV DV32
    )
    # fmt: on
    for column in range(len(outputs)):
        history[case.rows - 1, column] = outputs[column]
