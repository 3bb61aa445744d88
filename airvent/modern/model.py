"""HYD-584's equations 1 to 12, 33 and 34, as rates of change that conserve water and air.

The state is the air volume, the penstock's discharge, the gate's discharge, and the mass by
which the air falls short of atmospheric density. Heads are of water, above the atmosphere.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from airvent.modern.case import Case
from airvent.modern.duct import GAMMA, Duct
from mainframe.solving.trajectory import State, interpolate

LEAK = 1e-7  # the least discharge coefficient while the gate still moves
# Equations 1a and 1b disagree at the gate's lip; they are blended over this share of its height.
LIP_BAND = 0.01


class Reach(IntEnum):
    """Where the surface is."""

    UPPER_CHAMBER = 0
    LOWER_CHAMBER = 1
    PENSTOCK = 2


class Water(NamedTuple):
    level: float
    gate_flow: float
    penstock_head: float  # PP
    foot_head: float  # P3
    penstock_inertia: float  # head that accelerates the penstock's water
    chamber_inertia: float
    penstock_rate: float  # of its discharge
    gate_rate: float


class Intake:
    """A case, with what follows from it once and for all."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.gravity, self.absolute, self.head_per_pressure, _ = case.constants
        self.vapor_head = case.vapor_head
        self.lengths, self.turbine_loss = case.length_table, case.turbine_loss
        vent, chamber = case.vent, case.chamber
        self.duct = Duct(vent.friction_term, vent.inlet_coefficient, vent.exit_recovery)
        at_step = chamber.upper_area * (chamber.top - chamber.shaft_top)
        at_floor = at_step + chamber.shaft_area * (chamber.shaft_top - chamber.floor)
        below = [(at_floor + volume, z) for z, volume in reversed(case.volume_table)]
        self.levels = ((0.0, chamber.top), (at_step, chamber.shaft_top), *below)  # by air volume
        self.bounds = (0.0, at_step, at_floor, below[-1][0])  # air volumes between the reaches

    def volume_above(self, level: float) -> float:
        return interpolate([(z, volume) for volume, z in reversed(self.levels)], level)

    def penstock_loss(self, level: float) -> tuple[float, float]:
        """The column's length, and equation 10's loss for a unit of discharge squared."""
        penstock = self.case.penstock
        length = interpolate(self.lengths, level)
        loss = self.turbine_loss - 1.0 + penstock.friction_factor * length / penstock.diameter
        return length, loss / (2.0 * self.gravity * penstock.area**2)

    def steady_state(self) -> tuple[list[float], Reach]:
        case = self.case
        level, flow = case.steady_level, case.steady_flow
        reach = Reach.UPPER_CHAMBER if level > case.chamber.shaft_top else Reach.LOWER_CHAMBER
        return [self.volume_above(level), flow, flow, 0.0], reach

    def compression(self, state: State) -> tuple[float, float]:
        """Density and pressure as departures from the atmosphere's, in shares (equation 33)."""
        thinning = max(-state[3] / (self.case.air.density * max(state[0], 1e-9)), -0.999)
        return thinning, math.expm1(GAMMA * math.log1p(thinning))

    def air_head(self, state: State) -> float:
        return self.compression(state)[1] * self.case.air.pressure * self.head_per_pressure

    def air(self, state: State) -> dict[str, float]:
        """The vent's flow, positive inward. "Inlet" is the end in the open air."""
        atmosphere = self.case.air
        thinning, excess = self.compression(state)
        pressure, density = (
            atmosphere.pressure * (1.0 + excess),
            atmosphere.density * (1.0 + thinning),
        )
        if excess <= 0.0:
            sign, source = 1.0, (atmosphere.pressure, atmosphere.density)
            flux, outer, inner = self.duct.flow(-excess)
        else:
            sign, source = -1.0, (pressure, density)
            flux, inner, outer = self.duct.flow(excess / (1.0 + excess))
        sound = math.sqrt(GAMMA * source[0] * self.absolute / source[1])
        return {
            "AGC": pressure,
            "VIN": sign * outer * sound / math.sqrt(1.0 + 0.2 * outer * outer),
            "VOUT": sign * inner * sound / math.sqrt(1.0 + 0.2 * inner * inner),
            "MACHA": outer,
            "MACHGA": inner,
            "SPWTAG": density,
            "SPVOL": 1.0 / density,
            "WTFLA": sign * flux * self.case.vent.section * source[1] * sound,
        }


@dataclass(frozen=True)
class Stretch:
    """The intake between two events."""

    intake: Intake
    reach: Reach
    shut: bool

    def gate(self, t: float) -> tuple[float, float]:
        """Percent open, and the discharge coefficient."""
        gate = self.intake.case.gate
        percent = interpolate(gate.openings, t)
        return percent, 0.0 if self.shut else max(gate.coefficient(percent), LEAK)

    def water(self, t: float, state: State) -> Water:
        level = interpolate(self.intake.levels, state[0])
        if self.reach == Reach.PENSTOCK:
            return self._free_surface(t, state, level)
        return self._two_columns(t, state, level)

    def _penstock(self, level: float, qp: float) -> tuple[float, float]:
        """Equation 10 as mass x dQP/dt = PP + pull."""
        case = self.intake.case
        length, loss = self.intake.penstock_loss(level)
        mass = length / (self.intake.gravity * case.penstock.area)
        return mass, case.gate.invert - case.tailwater - loss * qp * abs(qp)

    def _free_surface(self, t: float, state: State, level: float) -> Water:
        case, gate = self.intake.case, self.intake.case.gate
        air, depth = self.intake.air_head(state), level - gate.invert
        percent, coefficient = self.gate(t)
        over_lip = (depth / gate.height - percent / 100.0) / LIP_BAND
        submergence = depth * min(max(over_lip, 0.0), 1.0)
        head = case.reservoir - gate.invert - air - submergence  # equations 1a and 1b
        qr = math.copysign(
            gate.area * coefficient * math.sqrt(2.0 * self.intake.gravity * abs(head)), head
        )
        mass, pull = self._penstock(level, state[1])
        inertia = air + depth + pull
        return Water(level, qr, air + max(depth, 0.0), air, inertia, 0.0, inertia / mass, 0.0)

    def _two_columns(self, t: float, state: State, level: float) -> Water:
        case, g = self.intake.case, self.intake.gravity
        gate, chamber, ap = case.gate, case.chamber, case.penstock.area
        qp, qr = state[1], state[2]
        qg = qp - qr
        vhp, vhr, vhl = (
            (q / a) ** 2 / (2.0 * g) for q, a in ((qp, ap), (qr, ap), (qg, chamber.shaft_area))
        )
        # Equation 12: P3 = PP + junction.
        tee = (4.0 * qg * qp - (2.0 - (ap / chamber.shaft_area) ** 2) * qg * qg) / (
            2.0 * g * ap * ap
        )
        junction = tee - vhl - gate.height

        # Equations 6 and 7, as chamber_mass x dQG/dt = push - PP.
        foot = gate.invert + gate.height
        if self.reach == Reach.UPPER_CHAMBER:
            narrow, wide = chamber.shaft_top - foot, level - chamber.shaft_top
            eddies = chamber.contraction_loss if qg > 0.0 else -chamber.expansion_loss
            loss = vhl * (1.0 - (chamber.shaft_area / chamber.upper_area) ** 2 + eddies)
        else:
            narrow, wide = max(level - foot, 1e-6), 0.0
            friction = case.penstock.friction_factor * narrow / chamber.shaft_diameter
            loss = math.copysign(vhl * friction, qg)
        chamber_mass = (narrow / chamber.shaft_area + wide / chamber.upper_area) / g
        push = self.intake.air_head(state) + level - foot - loss - junction

        mass, pull = self._penstock(level, qp)
        if self.shut:  # one column: PP is whatever keeps the two discharges equal
            pp = (push * mass - pull * chamber_mass) / (mass + chamber_mass)
        else:  # equation 11, and the listing's curve for flow that divides into the chamber
            joining = 2.0 * vhp - vhr
            if qg < 0.0:
                share = min(-qg / max(qp, 1e-12), 1.0)
                joining = vhp * (10.34 * ((share - 0.18) ** 3 + 0.18**3) + 1.0)
            orifice = qr * abs(qr) / (2.0 * g * (gate.area * self.gate(t)[1]) ** 2)
            pp = case.reservoir - gate.invert - joining + vhr - orifice
        dqp = (pp + pull) / mass
        dqr = 0.0 if self.shut else dqp - (push - pp) / chamber_mass
        return Water(level, qr, pp, pp + junction, pp + pull, push - pp, dqp, dqr)

    def rates(self, t: float, state: State) -> State:
        water = self.water(t, state)
        growth = state[1] - water.gate_flow
        shortfall = self.intake.case.air.density * growth - self.intake.air(state)["WTFLA"]
        return growth, water.penstock_rate, water.gate_rate, shortfall

    def outputs(self, t: float, state: State) -> dict[str, float]:
        water, air = self.water(t, state), self.intake.air(state)
        percent, coefficient = self.gate(t)
        return {
            "T": t,
            "QGA": 0.0 if self.reach == Reach.PENSTOCK else state[1] - water.gate_flow,
            "AR": water.gate_flow,
            "AP": state[1],
            "AS": water.level,
            **{name: air.pop(name) for name in ("AGC", "VIN", "VOUT")},
            "P3": water.foot_head,
            "PA": water.penstock_head,
            "PGA": percent,
            "CA": coefficient,
            "ERTAGC": -water.chamber_inertia,
            "ENRTAP": -water.penstock_inertia,
            **air,
        }
