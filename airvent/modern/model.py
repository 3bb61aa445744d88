"""HYD-584's equations 1 to 12, 33 and 34, as rates of change that conserve water and air.

The state is the air volume, the penstock's discharge, the gate's discharge, and the mass by
which the air falls short of atmospheric density. Heads are of water, above the atmosphere.
numba compiles this; storage.py is the glossary.
"""

import math
from typing import NamedTuple

from airvent.modern.duct import GAMMA, duct_flow
from airvent.modern.storage import PENSTOCK, UPPER_CHAMBER, Intake, IntakeRecord
from mainframe.records import Reals
from mainframe.solving.curves import interpolate

LEAK = 1e-7  # the least discharge coefficient while the gate still moves
# Equations 1a and 1b disagree at the gate's lip; they are blended over this share of its height.
LIP_BAND = 0.01

COLUMNS = (
    *("T", "QGA", "AR", "AP", "AS", "AGC", "VIN", "VOUT", "P3", "PA", "PGA", "CA"),
    *("ERTAGC", "ENRTAP", "MACHA", "MACHGA", "SPWTAG", "SPVOL", "WTFLA"),
)
# The figures whose least is wanted; of the last three, the greatest.
AIR_PRESSURE, WATER_PRESSURE, PENSTOCK_FLOW, VELOCITY, BLOWOUT, AIR_FLOW = range(6)
FIGURES = 6


class Water(NamedTuple):
    level: float
    gate_flow: float
    penstock_head: float  # PP
    foot_head: float  # P3
    least_head: float  # of those two and the surface
    penstock_inertia: float  # head that accelerates the penstock's water
    chamber_inertia: float
    penstock_rate: float  # of its discharge
    gate_rate: float


class Air(NamedTuple):
    """Flows are positive inward. The outer end of the vent is in the open air."""

    pressure: float
    density: float
    head: float
    flow: float  # of mass
    outer_velocity: float
    inner_velocity: float
    outer_mach: float
    inner_mach: float


def air_at(intake: Intake, state: Reals) -> Air:
    """Equation 33, on departures from the atmosphere so that nothing cancels; then the vent."""
    case = intake.case
    thinning = max(-state[3] / (case.density * max(state[0], 1e-9)), -0.999)
    excess = math.expm1(GAMMA * math.log1p(thinning))
    pressure, density = case.pressure * (1.0 + excess), case.density * (1.0 + thinning)
    if excess <= 0.0:
        sign, source_pressure, source_density = 1.0, case.pressure, case.density
        flux, outer, inner = duct_flow(intake.duct, case.duct_rows, -excess)
    else:
        sign, source_pressure, source_density = -1.0, pressure, density
        flux, inner, outer = duct_flow(intake.duct, case.duct_rows, excess / (1.0 + excess))
    sound = sign * math.sqrt(GAMMA * source_pressure * case.pressure_unit / source_density)
    return Air(
        pressure,
        density,
        excess * case.pressure * case.head_per_pressure,
        flux * case.vent_area * source_density * sound,
        outer * sound / math.sqrt(1.0 + 0.2 * outer * outer),
        inner * sound / math.sqrt(1.0 + 0.2 * inner * inner),
        outer,
        inner,
    )


def gate_at(intake: Intake, t: float) -> tuple[float, float]:
    """Percent open, and the discharge coefficient."""
    case, points = intake.case, intake.points
    percent, coefficient = interpolate(points[case.openings_from : case.openings_to], t), 0.0
    if case.coefficients_to > case.coefficients_from:
        coefficient = interpolate(points[case.coefficients_from : case.coefficients_to], percent)
    for power in range(case.powers_to - 1, case.powers_from - 1, -1):
        coefficient = coefficient * percent + points[power, 1]
    return percent, 0.0 if case.shut else max(coefficient, LEAK)


def water_at(intake: Intake, t: float, state: Reals, air: float) -> Water:
    """`air` is the head of the air above the surface."""
    case, points, qp = intake.case, intake.points, state[1]
    level = interpolate(points[case.levels_from : case.levels_to], state[0])
    percent, coefficient = gate_at(intake, t)

    # Equation 10, as mass x dQP/dt = PP + pull.
    length = interpolate(points[case.lengths_from : case.lengths_to], level)
    loss = case.turbine_loss - 1.0 + case.friction_factor * length / case.penstock_diameter
    mass = length / (case.gravity * case.penstock_area)
    pull = case.invert - case.tailwater - loss * signed_head(case, qp / case.penstock_area)
    if case.reach == PENSTOCK:
        return free_surface(case, level, air, percent, coefficient, mass, pull)
    return two_columns(case, level, air, qp, state[2], coefficient, mass, pull)


def signed_head(case: IntakeRecord, velocity: float) -> float:
    return velocity * abs(velocity) / (2.0 * case.gravity)


def free_surface(
    case: IntakeRecord,
    level: float,
    air: float,
    percent: float,
    cd: float,
    mass: float,
    pull: float,
) -> Water:
    depth = level - case.invert
    over_lip = (depth / case.gate_height - percent / 100.0) / LIP_BAND
    submergence = depth * min(max(over_lip, 0.0), 1.0)
    head = case.reservoir - case.invert - air - submergence  # equations 1a and 1b
    qr = math.copysign(case.gate_area * cd * math.sqrt(2.0 * case.gravity * abs(head)), head)
    inertia = air + depth + pull
    return Water(level, qr, air + max(depth, 0.0), air, air, inertia, 0.0, inertia / mass, 0.0)


def two_columns(
    case: IntakeRecord,
    level: float,
    air: float,
    qp: float,
    qr: float,
    cd: float,
    mass: float,
    pull: float,
) -> Water:
    g, ap, al, qg = case.gravity, case.penstock_area, case.lower_area, qp - qr
    vhp, vhr = (qp / ap) ** 2 / (2.0 * g), (qr / ap) ** 2 / (2.0 * g)
    vhl = (qg / al) ** 2 / (2.0 * g)
    # Equation 12: P3 = PP + junction.
    tee = (4.0 * qg * qp - (2.0 - (ap / al) ** 2) * qg * qg) / (2.0 * g * ap * ap)
    junction = tee - vhl - case.gate_height

    # Equations 6 and 7, as chamber_mass x dQG/dt = push - PP.
    foot = case.invert + case.gate_height
    if case.reach == UPPER_CHAMBER:
        narrow, wide = case.step - foot, level - case.step
        eddies = case.contraction_loss if qg > 0.0 else -case.expansion_loss
        loss = vhl * (1.0 - (al / case.upper_area) ** 2 + eddies)
    else:
        narrow, wide = max(level - foot, 1e-6), 0.0
        loss = case.friction_factor * narrow / case.lower_diameter * signed_head(case, qg / al)
    chamber_mass = (narrow / al + wide / case.upper_area) / g
    push = air + level - foot - loss - junction

    if case.shut:  # one column: PP is whatever keeps the two discharges equal
        pp = (push * mass - pull * chamber_mass) / (mass + chamber_mass)
    else:  # equation 11, and the listing's curve for flow that divides into the chamber
        joining = 2.0 * vhp - vhr
        if qg < 0.0:
            share = min(-qg / max(qp, 1e-12), 1.0)
            joining = vhp * (10.34 * ((share - 0.18) ** 3.0 + 0.18**3.0) + 1.0)
        orifice = signed_head(case, qr / (case.gate_area * cd))
        pp = case.reservoir - case.invert - joining + vhr - orifice
    dqp = (pp + pull) / mass
    dqr = 0.0 if case.shut else dqp - (push - pp) / chamber_mass
    p3 = pp + junction
    return Water(level, qr, pp, p3, min(pp, p3, air), pp + pull, push - pp, dqp, dqr)


def rates(intake: Intake, t: float, state: Reals, out: Reals) -> None:
    air = air_at(intake, state)
    water = water_at(intake, t, state, air.head)
    growth = state[1] - water.gate_flow
    out[0], out[1], out[2] = growth, water.penstock_rate, water.gate_rate
    out[3] = intake.case.density * growth - air.flow  # equation 34


def outputs(intake: Intake, t: float, state: Reals, out: Reals) -> None:
    """A row of COLUMNS."""
    air = air_at(intake, state)
    water = water_at(intake, t, state, air.head)
    out[0], out[1] = t, 0.0 if intake.case.reach == PENSTOCK else state[1] - water.gate_flow
    out[2], out[3], out[4] = water.gate_flow, state[1], water.level
    out[5], out[6], out[7] = air.pressure, air.outer_velocity, air.inner_velocity
    out[8], out[9] = water.foot_head, water.penstock_head
    out[10], out[11] = gate_at(intake, t)
    out[12], out[13] = -water.chamber_inertia, -water.penstock_inertia
    out[14], out[15] = air.outer_mach, air.inner_mach
    out[16], out[17], out[18] = air.density, 1.0 / air.density, air.flow


def figures(intake: Intake, t: float, state: Reals, out: Reals) -> None:
    air = air_at(intake, state)
    below_the_air = water_at(intake, t, state, air.head).least_head - air.head
    out[AIR_PRESSURE] = air.pressure
    out[WATER_PRESSURE] = air.pressure + below_the_air / intake.case.head_per_pressure
    out[PENSTOCK_FLOW], out[AIR_FLOW] = state[1], -air.flow
    out[VELOCITY], out[BLOWOUT] = -air.inner_velocity, air.outer_velocity
