"""Air at a lock valve: what the jet asks for, and what an orifice lets through."""

from math import pi, sqrt

import numpy as np

from flock.deck import Deck
from flock.design.siting import vena_contracta
from mainframe.errors import InputError
from mainframe.reading import rules
from mainframe.worksheet import Working, Worksheet

# Air over water is factor x (F - 1) ** power. HL-89-15 names both curves but prints neither;
# these are the constants commonly quoted for them.
KALINSKE_ROBERTSON = (0.0066, 1.4)
CORPS_DESIGN_CURVE = (0.03, 1.06)
SEA_LEVEL_AIR = 0.075  # lb/ft3
INCOMPRESSIBLE_BELOW = 1.5  # psi, a tenth of an atmosphere
FEET_PER_PSI = 144.0 / 62.4


def orifice_flow(
    diameter: float,
    pressure_drop: float,
    *,
    count: int = 1,
    coefficient: float = 0.6,
    density: float = SEA_LEVEL_AIR,
) -> Worksheet:
    """HL-89-15's equation 1, for orifices of `diameter` inches under `pressure_drop` psi.

    >>> round(orifice_flow(6.0, 1.0).summary["air_flow"], 1)
    41.4
    """
    rules.check_keys(
        locals(),
        rules.positive("diameter", "the diameter"),
        rules.between("pressure_drop", 0.0, 14.7, "it must lie from 0 to one atmosphere, 14.7 psi"),
        rules.whole("count", 1, 1000, "the number of orifices"),
        rules.between("coefficient", 0.01, 1.0, "a discharge coefficient must lie in (0, 1]"),
        rules.positive("density", "the density of air"),
    )
    work = Working("Air flow through an orifice")
    area = count * pi / 4.0 * (diameter / 12.0) ** 2
    work.step("area", area, "ft2", f"{count} x pi/4 x ({diameter:g}/12)^2", 4)
    speed = sqrt(2.0 * 144.0 * pressure_drop * 32.2 / density)
    how = f"sqrt(2 dP / rho) = sqrt(2 x 144 x {pressure_drop:.3f} x 32.2 / {density:g})"
    work.step("jet_velocity", speed, "ft/s", how, 1)
    how = f"Cd A x that, with Cd = {coefficient:g}: HL-89-15, equation 1"
    work.step("air_flow", coefficient * area * speed, "cfs", how, 1)
    if pressure_drop > INCOMPRESSIBLE_BELOW:
        work.notes.append("Equation 1 takes air as incompressible, and overstates so large a flow.")
    return work.worksheet()


def air_demand(
    deck: Deck,
    *,
    curve: tuple[float, float] = CORPS_DESIGN_CURVE,
    diameter: float | None = None,
    count: int = 1,
    engine: str = "numba",
) -> Worksheet:
    """The most air that one valve's jet entrains while the roof is under suction.

    With an orifice's `diameter` (inches), also the most that `count` of them admit.
    """
    rules.check_keys(
        dict(zip(("factor", "power"), curve, strict=True)),
        rules.between("factor", 1e-6, 10.0, "the curve's factor must lie in (0, 10]"),
        rules.between("power", 0.1, 5.0, "the curve's power must lie from 0.1 to 5"),
    )
    jet = vena_contracta(deck, engine)
    froude = jet.velocity / np.sqrt(32.2 * jet.depth)
    drawing = (jet.gradient < deck.zr) & (froude > 1.0)
    if not drawing.any():
        raise InputError(
            f"this valve draws no air: the pressure on the roof never falls below "
            f"{jet.gradient.min() - deck.zr:.1f} ft while the jet is supercritical"
        )
    ratios = curve[0] * np.maximum(froude - 1.0, 0.0) ** curve[1]
    at = int(np.argmax(np.where(drawing, ratios * jet.flow, 0.0)))

    work = Working(f"Air demand of one valve: {deck.title}")
    first, last = jet.seconds[drawing][[0, -1]]
    span = f"the roof is under suction from {first:g} to {last:g} s"
    work.step("time", jet.seconds[at], "s", f"FLOCK's step of greatest demand; {span}", 1)
    water = work.step("water_flow", jet.flow[at], "cfs", "through one valve", 0)
    velocity = work.step("jet_velocity", jet.velocity[at], "ft/s", "at the vena contracta")
    depth = work.step("jet_depth", jet.depth[at], "ft", "Cc b")
    how = f"{velocity:.2f} / sqrt(32.2 x {depth:.2f}): HL-89-15, equation 2"
    work.step("froude", froude[at], "", how)
    ratio = work.step("air_ratio", ratios[at], "", f"{curve[0]:g} (F - 1)^{curve[1]:g}", 4)
    work.step("air_demand", ratio * water, "cfs", f"{ratio:.4f} x {water:.0f}", 1)
    factor, power = KALINSKE_ROBERTSON
    how = f"by Kalinske and Robertson's {factor:g} (F - 1)^{power:g}, for comparison"
    work.step("jump_demand", factor * (froude[at] - 1.0) ** power * water, "cfs", how, 1)
    work.notes.append(
        "The curves' constants are those commonly quoted; HL-89-15 does not print them."
    )
    if diameter is not None:
        suction = (deck.zr - jet.gradient.min()) / FEET_PER_PSI
        work.step("suction", suction, "psi", "the greatest on the roof; venting will lessen it")
        orifice = orifice_flow(diameter, suction, count=count)
        for name, value in orifice.summary.items():
            work.step(f"orifice_{name}", value, *orifice.glossary[name])
        work.notes += orifice.warnings
    return work.worksheet()
