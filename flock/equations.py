"""Equations B5 to B15 of EM 1110-2-1610, in feet and seconds. storage.py is the glossary."""

from math import cos, pi, sin

from flock.storage import FILLER
from mainframe.intrinsics import sqrt


def level(z: float, v: float, dv: float, rdt: float) -> float:
    """B5: the chamber's level after one step."""
    return z + rdt * (v + dv / 2.0)


def larger_root(v: float, w: float, slope: float, head: float) -> float:
    """The larger dV of (V + dV)**2 = w (head - slope dV), or NaN if it is imaginary."""
    p = 2.0 * v + w * slope
    return (sqrt(p * p - 4.0 * (v * v - w * head)) - p) / 2.0


def predictor(zu: float, z: float, v: float, w: float, rdt: float, xi: float) -> float:
    """B6: dV, with a backward difference for the inertia."""
    return larger_root(v, w, rdt / 2.0 + xi, zu - z - rdt * v)


def look_ahead(
    zu: float, z: float, v: float, dv: float, w_next: float, rdt: float, xi: float
) -> float:
    """B7: the next step's dV, from the state that this step's estimate leads to."""
    return predictor(zu, level(z, v, dv, rdt), v + dv, w_next, rdt, xi)


def corrector(zu: float, z: float, v: float, hi: float, w: float, rdt: float) -> float:
    """B8: dV again, with the inertial head HI of a central difference held fixed."""
    return larger_root(v, w, rdt / 2.0, zu - z - rdt * v - hi)


def valve_opening(t: float, tv: float, a: float) -> float:
    """B9: b/B."""
    if t >= tv:
        return 1.0
    share = t / tv
    return share - a * sin(pi * share)


def valve_loss(xbb: float, b: float, c: float) -> float:
    """B10 and B11: the valve's loss coefficient."""
    if xbb <= 0.0:
        return FILLER
    if xbb < 0.2:
        return 0.04 * 10.0 ** (b - 0.2 * c) / (xbb * xbb)
    return 10.0 ** (b - c * xbb)


def below_valve(
    upstream: float, zr: float, height: float, jet: float, vh: float
) -> tuple[float, float, float]:
    """B12 and B13: ZV, PVC and CI, from the total head before the valve and Cc b/B."""
    vhj = vh / (jet * jet)
    zv = upstream - vhj
    pvc = zv - zr
    return zv, pvc, (pvc + 33.0 + height * (1.0 - jet)) / vhj if vhj > 0.0 else FILLER


def contraction(xbb: float, d: float, e: float, f: float) -> float:
    """B14 and B15: Cc. The text changes over at 0.2; Table C-1 shows that the program used 0.3."""
    if xbb <= 0.3:
        return d + (e - d) * cos(pi * xbb / 0.6)
    return f - (f - d) * cos(pi * (xbb - 0.3) / 1.4)
