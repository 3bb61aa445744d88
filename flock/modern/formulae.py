"""Closed forms for filling time and overtravel, in any consistent units.

Equations 5-n are those of EM 1110-2-1604. The others are from Schindfessel, De Mulder, Creelle
and Schohl, "On analytical formulae for navigation lock filling-emptying and overtravel".
"""

from collections.abc import Iterable
from math import pi, sqrt
from typing import NamedTuple

PSI_FOR_TIME = 9.0  # formula Ib is within 5 % from here up
PSI_FOR_OVERTRAVEL = 2.0  # and so are Ic, Id and Ie


class Conduit(NamedTuple):
    area: float
    length: float
    loss: float


class Swing(NamedTuple):
    """Dimensionless: times by ω0, the overtravel by the lift, the frequency over ω0."""

    filling_time: float
    overtravel: float
    peak_time: float
    frequency: float


def in_series(conduits: Iterable[Conduit], area: float) -> Conduit:
    """The equivalent culvert of the given area (equations 18 and 19).

    >>> in_series([Conduit(1.0, 10.0, 1.0), Conduit(2.0, 10.0, 1.0)], area=1.0)
    Conduit(area=1.0, length=15.0, loss=1.25)
    """
    parts = list(conduits)
    length = area * sum(part.length / part.area for part in parts)
    return Conduit(area, length, area**2 * sum(part.loss / part.area**2 for part in parts))


def in_parallel(conduits: Iterable[Conduit], area: float) -> Conduit:
    """The equivalent culvert of the given area (equations 22 and 23); exact for like culverts.

    >>> in_parallel([Conduit(1.0, 10.0, 4.0)] * 2, area=1.0)
    Conduit(area=1.0, length=5.0, loss=1.0)
    """
    parts = list(conduits)
    length = area / sum(part.area / part.length for part in parts)
    return Conduit(area, length, (area / sum(part.area / sqrt(part.loss) for part in parts)) ** 2)


def overtravel(culvert: Conduit, chamber_area: float) -> float:
    """Equation 5-20, which is formula Ic.

    >>> round(overtravel(Conduit(200.0, 377.0, 1.7), 655.0 * 84.0), 3)
    0.806
    """
    return culvert.length * culvert.area / (culvert.loss * chamber_area)


def pillsbury_time(
    chamber_area: float,
    culvert_area: float,
    lock_coefficient: float,
    lift: float,
    overtravel: float,
    gravity: float,
) -> float:
    """Equation 5-5 without its valve term K tv. It assumes a constant pool level."""
    heads = sqrt(lift + overtravel) - sqrt(overtravel)
    return 2.0 * chamber_area * heads / (culvert_area * lock_coefficient * sqrt(2.0 * gravity))


def natural_frequency(culvert: Conduit, chamber_area: float, gravity: float) -> float:
    """ω0, equation 6."""
    return sqrt(gravity * culvert.area / (culvert.length * chamber_area))


def damping(culvert: Conduit, chamber_area: float, lift: float) -> float:
    """ψ, equation 9. The lift is to the level at which chamber and pool come to rest."""
    return culvert.loss / 2.0 * lift / culvert.length * chamber_area / culvert.area


def damped(psi: float, sigma: float = 0.0) -> Swing:
    """Formulae Ib to Ie; with σ, the chamber's area over the pool's, at 0 they are IIb to IIe."""
    peak = 1.0 / (2.0 * psi)
    full = 2.0 * sqrt(psi / (1.0 + sigma)) * (sqrt(peak + 1.0) - sqrt(peak))
    return Swing(full, peak, full + sqrt(2.0 / (1.0 + sigma)), pi * sqrt(2.0 * (1.0 + sigma)) / 4.0)


def undamped(sigma: float = 0.0) -> Swing:
    """Formulae IIIb to IIIe: exact without losses."""
    quarter = pi / 2.0 / sqrt(1.0 + sigma)
    return Swing(quarter, 1.0, 2.0 * quarter, sqrt(1.0 + sigma))


def inertialess_time(psi: float, sigma: float = 0.0) -> float:
    """Formula IVb: exact without inertia, when there is no overtravel."""
    return 2.0 * sqrt(psi / (1.0 + sigma))
