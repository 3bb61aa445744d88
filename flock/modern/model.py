"""The lock's equations: EM 1110-2-1604's 5-15 for each culvert, and continuity, 5-16.

The state is the chamber's rise, the head between the still levels, and each culvert's velocity,
all positive in the direction of the operation. numba compiles this; storage.py is the glossary.
"""

import math
from typing import NamedTuple

from flock.equations import valve_opening
from flock.modern.canal import surge_height
from flock.modern.case import Case
from flock.modern.storage import CulvertRecord, Lock
from flock.modern.valve import contraction_at, loss_at
from flock.storage import FILLER
from mainframe.records import Reals
from mainframe.solving.curves import interpolate

VAPOR_HEAD = 33.0  # ft of atmosphere above vapor pressure, as in B13
# Through less of an opening, the integrator's error in V would swamp the jet's velocity.
ALL_BUT_SHUT = 1e-4

LOCK_COLUMNS = ("XT", "Z", "ZP", "H", "Q", "RR")
VALVE_COLUMNS = ("XBB", "XCC", "XKV", "V", "ZW", "ZV", "PVC", "CI")
# The figures whose least is wanted; of the first three, the greatest. The two bounds take all
# the unplaced length to lie upstream of the valve.
FLOW, RISE, VALVE_HEAD, WELL, WELL_COVER, ROOF, ROOF_BOUND, INDEX, INDEX_BOUND = range(9)
FIGURES = 9
ROOF_OPENING, INDEX_OPENING = 9, 10  # b/B of the valve that has the least


class AtValve(NamedTuple):
    opening: float
    contraction: float
    loss: float
    well: float  # ZW
    gradient: float  # ZV
    cavitation: float
    head: float  # across the valve
    unplaced: float  # head that accelerates the unplaced length
    jet_head: float


def flow(lock: Lock, state: Reals) -> float:
    total = 0.0
    for number in range(len(lock.culverts)):
        total += lock.culverts[number].area * state[2 + number]
    return total


def surge(lock: Lock, state: Reals) -> float:
    """How far the flow raises the canal at the lock."""
    case = lock.case
    if not case.canal_width:
        return 0.0
    into_canal = -case.direction * flow(lock, state)
    return surge_height(into_canal, case.canal_width, case.canal_depth, case.gravity)


def head(lock: Lock, state: Reals) -> float:
    return state[1] + lock.case.direction * surge(lock, state)


def levels(lock: Lock, state: Reals) -> tuple[float, float]:
    """The chamber's, and the pool's at the lock."""
    case = lock.case
    chamber = case.level + case.direction * state[0]
    still = chamber + case.direction * state[1] if case.pool_area < math.inf else case.pool
    return chamber, still + surge(lock, state)


def rate_of_rise(lock: Lock, state: Reals) -> float:
    case = lock.case
    areas = lock.points[case.areas_from : case.areas_to]
    return flow(lock, state) / interpolate(areas, case.level + case.direction * state[0])


def opening_of(culvert: CulvertRecord, t: float) -> float:
    stroke = culvert.stroke + culvert.speed * (t - culvert.since)
    return valve_opening(max(stroke, 0.0), 1.0, culvert.sag)


def loss_of(lock: Lock, culvert: CulvertRecord, opening: float) -> float:
    losses = lock.points[culvert.losses_from : culvert.losses_to]
    discharges = lock.points[culvert.discharges_from : culvert.discharges_to]
    return loss_at(opening, culvert.b, culvert.c, losses, discharges)


def acceleration(g: float, culvert: CulvertRecord, h: float, v: float, kv: float) -> float:
    """Equation 5-15."""
    return (g * h - (culvert.fixed_loss + kv) * v * abs(v) / 2.0) / culvert.length


def rates(lock: Lock, t: float, state: Reals, out: Reals) -> None:
    h = head(lock, state)
    out[0] = rate_of_rise(lock, state)
    out[1] = -out[0] - flow(lock, state) / lock.case.pool_area
    for number in range(len(lock.culverts)):
        culvert = lock.culverts[number]
        out[2 + number] = 0.0
        if not culvert.shut:
            kv = (
                loss_of(lock, culvert, opening_of(culvert, t))
                if culvert.speed
                else culvert.held_loss
            )
            out[2 + number] = acceleration(lock.case.gravity, culvert, h, state[2 + number], kv)


def at_valve(lock: Lock, number: int, t: float, state: Reals) -> AtValve:
    """B12 and B13, less the head that accelerates the water upstream of the valve."""
    case, culvert, v = lock.case, lock.culverts[number], state[2 + number]
    chamber, pool = levels(lock, state)
    upstream, downstream = (pool, chamber) if case.direction > 0.0 else (chamber, pool)
    opening = opening_of(culvert, t)
    table = lock.points[culvert.contractions_from : culvert.contractions_to]
    cc = contraction_at(opening, culvert.d, culvert.e, culvert.f, table)
    h, vh = head(lock, state), v * v / (2.0 * case.gravity)
    total = upstream - culvert.upstream_loss * math.copysign(vh, v)
    if opening <= ALL_BUT_SHUT:  # behind the valve the culvert stands at the downstream level
        return AtValve(opening, cc, FILLER, total - vh, downstream, FILLER, abs(h), 0.0, math.inf)

    kv = loss_of(lock, culvert, opening) if culvert.speed else culvert.held_loss
    inertia = acceleration(case.gravity, culvert, h, v, kv) / case.gravity  # of a unit of length
    total -= culvert.upstream_length * inertia
    jet = cc * opening
    jet_head = max(vh / (jet * jet), 1e-300)
    gradient = total - jet_head - culvert.token_length * inertia
    margin = gradient - culvert.roof + VAPOR_HEAD * case.foot + culvert.height * (1.0 - jet)
    index = max(min(margin / jet_head, FILLER), -FILLER) if vh > 0.0 else FILLER
    unplaced = max(culvert.unplaced_length * inertia, 0.0)
    return AtValve(opening, cc, kv, total - vh, gradient, index, kv * vh, unplaced, jet_head)


def outputs(lock: Lock, t: float, state: Reals, out: Reals) -> None:
    """LOCK_COLUMNS, then VALVE_COLUMNS for each culvert."""
    out[0] = t / 60.0
    out[1], out[2] = levels(lock, state)
    out[3], out[4] = head(lock, state), flow(lock, state)
    out[5] = 60.0 * lock.case.direction * rate_of_rise(lock, state)
    for number in range(len(lock.culverts)):
        valve, own = at_valve(lock, number, t, state), out[6 + 8 * number :]
        own[0], own[1], own[2] = valve.opening, valve.contraction, valve.loss
        own[3], own[4], own[5] = state[2 + number], valve.well, valve.gradient
        own[6], own[7] = valve.gradient - lock.culverts[number].roof, valve.cavitation


def figures(lock: Lock, t: float, state: Reals, out: Reals) -> None:
    """Each figure of the valves is that of the worst."""
    out[FLOW], out[RISE] = -flow(lock, state), -state[0]
    for figure in range(VALVE_HEAD, FIGURES):
        out[figure] = math.inf
    for number in range(len(lock.culverts)):
        valve, roof = at_valve(lock, number, t, state), lock.culverts[number].roof
        out[VALVE_HEAD] = min(out[VALVE_HEAD], -valve.head)
        out[WELL] = min(out[WELL], valve.well)
        out[WELL_COVER] = min(out[WELL_COVER], valve.well - roof)
        if valve.gradient - roof < out[ROOF]:
            out[ROOF], out[ROOF_OPENING] = valve.gradient - roof, valve.opening
        if valve.cavitation < out[INDEX]:
            out[INDEX], out[INDEX_OPENING] = valve.cavitation, valve.opening
        out[ROOF_BOUND] = min(out[ROOF_BOUND], valve.gradient - valve.unplaced - roof)
        lower = valve.unplaced / valve.jet_head if abs(valve.cavitation) < FILLER else 0.0
        out[INDEX_BOUND] = min(out[INDEX_BOUND], valve.cavitation - lower)


def suffix(case: Case, index: int) -> str:
    """Unlike culverts are told apart as V_1, V_2."""
    return f"_{index + 1}" if len(case.culvert) > 1 else ""
