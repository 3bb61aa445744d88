"""The lock's equations: EM 1110-2-1604's 5-15 for each culvert, and continuity, 5-16.

The state is the chamber's rise, the head between the still levels, and each culvert's velocity,
all positive in the direction of the operation. numba compiles this; storage.py is the glossary.
"""

import math
from typing import NamedTuple

from flock import rulebook
from flock.equations import valve_opening
from flock.modern.canal import surge_height
from flock.modern.case import Case
from flock.modern.storage import CulvertRecord, Lock
from flock.modern.valve import contraction_at, loss_at
from flock.storage import FILLER
from mainframe.records import Reals
from mainframe.solving.curves import interpolate

VAPOR_HEAD = rulebook.VAPOR_HEAD.value
FIELD_INDEX, MANUAL_INDEX = rulebook.FIELD_INDEX.value, rulebook.MANUAL_INDEX.value
# Through less of an opening, the integrator's error in V would swamp the jet's velocity.
ALL_BUT_SHUT = 1e-4

# The places in the state. Each culvert has one velocity.
CHAMBER_RISE, STILL_HEAD, VELOCITIES = range(3)
# The places in a row: the lock's columns, then those of each culvert's valve.
LOCK_COLUMNS = ("XT", "Z", "ZP", "H", "Q", "RR")
XT, Z, ZP, H, Q, RR = range(len(LOCK_COLUMNS))
VALVE_COLUMNS = ("XBB", "XCC", "XKV", "V", "ZW", "ZV", "PVC", "CI")
XBB, XCC, XKV, V, ZW, ZV, PVC, CI = range(len(VALVE_COLUMNS))
# The quantities whose least value is wanted; of the first three, the greatest. If the case gives
# no upstream_length, the two bounds take the whole culvert to lie upstream of the valve.
FLOW, RISE, VALVE_HEAD, WELL, ROOF, ROOF_BOUND, INDEX = range(7)
FIELD_ROOF, MANUAL_ROOF, PASSING_ROOF_BOUND = range(7, 10)  # the roofs that give those indices
SURVEYED = 10
ROOF_OPENING, INDEX_OPENING = 10, 11  # b/B of the valve that has the least


class AtValve(NamedTuple):
    opening: float
    contraction: float
    loss: float
    well: float  # ZW
    gradient: float  # ZV
    cavitation: float
    head: float  # across the valve
    uncertain_head: float  # accelerates the length that may lie on either side of the valve
    jet_head: float
    above_vapor: float  # the pressure head at the top of the jet


def flow(lock: Lock, state: Reals) -> float:
    total = 0.0
    for number in range(len(lock.culverts)):
        total += lock.culverts[number].area * state[VELOCITIES + number]
    return total


def surge(lock: Lock, state: Reals) -> float:
    """How far the flow raises the canal at the lock."""
    case = lock.case
    if not case.canal_width:
        return 0.0
    into_canal = -case.direction * flow(lock, state)
    return surge_height(into_canal, case.canal_width, case.canal_depth, case.gravity)


def head(lock: Lock, state: Reals) -> float:
    return state[STILL_HEAD] + lock.case.direction * surge(lock, state)


def levels(lock: Lock, state: Reals) -> tuple[float, float]:
    """The chamber's, and the pool's at the lock."""
    case = lock.case
    chamber = case.level + case.direction * state[CHAMBER_RISE]
    still = chamber + case.direction * state[STILL_HEAD] if case.pool_area < math.inf else case.pool
    return chamber, still + surge(lock, state)


def rate_of_rise(lock: Lock, state: Reals) -> float:
    case = lock.case
    areas = lock.points[case.areas_from : case.areas_to]
    return flow(lock, state) / interpolate(areas, case.level + case.direction * state[CHAMBER_RISE])


def opening_of(culvert: CulvertRecord, t: float) -> float:
    stroke = culvert.stroke + culvert.speed * (t - culvert.since)
    return valve_opening(max(stroke, 0.0), 1.0, culvert.sag)


def loss_of(lock: Lock, culvert: CulvertRecord, opening: float) -> float:
    losses = lock.points[culvert.losses_from : culvert.losses_to]
    discharges = lock.points[culvert.discharges_from : culvert.discharges_to]
    return loss_at(opening, culvert.b, culvert.c, losses, discharges)


def acceleration(g: float, culvert: CulvertRecord, h: float, v: float, kv: float) -> float:
    """EM 1110-2-1604, equation 5-15."""
    return (g * h - (culvert.fixed_loss + kv) * v * abs(v) / 2.0) / culvert.length


def rates(lock: Lock, t: float, state: Reals, out: Reals) -> None:
    h = head(lock, state)
    out[CHAMBER_RISE] = rate_of_rise(lock, state)
    out[STILL_HEAD] = -out[CHAMBER_RISE] - flow(lock, state) / lock.case.pool_area
    for number in range(len(lock.culverts)):
        culvert = lock.culverts[number]
        out[VELOCITIES + number] = 0.0
        if not culvert.shut:
            if culvert.speed and t != culvert.loss_time:  # a step asks often about one time
                culvert.loss, culvert.loss_time = loss_of(lock, culvert, opening_of(culvert, t)), t
            out[VELOCITIES + number] = acceleration(
                lock.case.gravity, culvert, h, state[VELOCITIES + number], culvert.loss
            )


def at_valve(lock: Lock, number: int, t: float, state: Reals) -> AtValve:
    """B12 and B13, minus the head that accelerates the water upstream of the valve."""
    case, culvert, v = lock.case, lock.culverts[number], state[VELOCITIES + number]
    chamber, pool = levels(lock, state)
    upstream, downstream = (pool, chamber) if case.direction > 0.0 else (chamber, pool)
    opening = opening_of(culvert, t)
    table = lock.points[culvert.contractions_from : culvert.contractions_to]
    cc = contraction_at(opening, culvert.d, culvert.e, culvert.f, table)
    h, vh = head(lock, state), v * v / (2.0 * case.gravity)
    total = upstream - culvert.upstream_loss * math.copysign(vh, v)
    if opening <= ALL_BUT_SHUT:  # behind the valve the culvert stands at the downstream level
        still = downstream - culvert.roof + VAPOR_HEAD * case.foot + culvert.height
        return AtValve(opening, cc, FILLER, total - vh, downstream, FILLER, abs(h), 0.0, 0.0, still)

    kv = loss_of(lock, culvert, opening) if culvert.speed else culvert.loss
    inertia = acceleration(case.gravity, culvert, h, v, kv) / case.gravity  # of a unit of length
    total -= culvert.upstream_length * inertia
    jet = cc * opening
    jet_head = max(vh / (jet * jet), 1e-300)
    gradient = total - jet_head - culvert.artificial_length * inertia
    margin = gradient - culvert.roof + VAPOR_HEAD * case.foot + culvert.height * (1.0 - jet)
    index = max(min(margin / jet_head, FILLER), -FILLER) if vh > 0.0 else FILLER
    uncertain = max(culvert.uncertain_length * inertia, 0.0)
    well = total - vh
    return AtValve(opening, cc, kv, well, gradient, index, kv * vh, uncertain, jet_head, margin)


def outputs(lock: Lock, t: float, state: Reals, out: Reals) -> None:
    """LOCK_COLUMNS, then VALVE_COLUMNS for each culvert."""
    out[XT] = t / 60.0
    out[Z], out[ZP] = levels(lock, state)
    out[H], out[Q] = head(lock, state), flow(lock, state)
    out[RR] = 60.0 * lock.case.direction * rate_of_rise(lock, state)
    for number in range(len(lock.culverts)):
        valve = at_valve(lock, number, t, state)
        own = out[len(LOCK_COLUMNS) + len(VALVE_COLUMNS) * number :]
        own[XBB], own[XCC], own[XKV] = valve.opening, valve.contraction, valve.loss
        own[V], own[ZW], own[ZV] = state[VELOCITIES + number], valve.well, valve.gradient
        own[PVC], own[CI] = valve.gradient - lock.culverts[number].roof, valve.cavitation


def tracked(lock: Lock, t: float, state: Reals, out: Reals) -> None:
    """The surveyed quantities. Of several valves, the worst counts."""
    out[FLOW], out[RISE] = -flow(lock, state), -state[CHAMBER_RISE]
    for quantity in range(VALVE_HEAD, SURVEYED):
        out[quantity] = math.inf
    for number in range(lock.case.surveyed_from, lock.case.surveyed_to):
        valve, roof = at_valve(lock, number, t, state), lock.culverts[number].roof
        out[VALVE_HEAD] = min(out[VALVE_HEAD], -valve.head)
        out[WELL] = min(out[WELL], valve.well)
        if valve.gradient - roof < out[ROOF]:
            out[ROOF], out[ROOF_OPENING] = valve.gradient - roof, valve.opening
        if valve.cavitation < out[INDEX]:
            out[INDEX], out[INDEX_OPENING] = valve.cavitation, valve.opening
        out[ROOF_BOUND] = min(out[ROOF_BOUND], valve.gradient - valve.uncertain_head - roof)
        # Raising the roof lowers the pressure by as much, and changes nothing else.
        boiling = roof + valve.above_vapor
        out[FIELD_ROOF] = min(out[FIELD_ROOF], boiling - FIELD_INDEX * valve.jet_head)
        out[MANUAL_ROOF] = min(out[MANUAL_ROOF], boiling - MANUAL_INDEX * valve.jet_head)
        passing = boiling - lock.case.passing_index * valve.jet_head
        out[PASSING_ROOF_BOUND] = min(out[PASSING_ROOF_BOUND], passing - valve.uncertain_head)


def suffix(case: Case, index: int) -> str:
    """Unlike culverts are told apart as V_1, V_2."""
    return f"_{index + 1}" if len(case.culvert) > 1 else ""
