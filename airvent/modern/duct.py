"""Steady flow of air through the vent: HYD-584's inlet loss, then exact Fanno flow."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

GAMMA = 1.4
CRITICAL_RATIO = 1.2**3.5
NODES = 1500
# Below this share of the pressure the flow is taken as linear in the drop, since a square root
# has no slope at zero. For Morrow Point that is an air speed of 0.2 ft/s.
LINEAR_BELOW = 1e-7


def fanno_length(mach: Any) -> Any:
    """fL*/D, the friction that brings this Mach number to 1 (equation 29).

    >>> print(f"{fanno_length(0.5):.6f}")
    1.069060
    """
    m2 = mach * mach
    return (1.0 - m2) / (GAMMA * m2) + 6.0 / 7.0 * np.log(1.2 * m2 / (1.0 + 0.2 * m2))


def fanno_pressure(mach: Any) -> Any:
    """p/p*, the pressure over that where the flow would choke (equation 28).

    >>> print(f"{fanno_pressure(0.5):.6f}")
    2.138090
    """
    return np.sqrt(1.2 / (1.0 + 0.2 * mach * mach)) / mach


def inlet(ideal: Any, cinc: float) -> tuple[Any, Any]:
    """The real Mach number and the share of stagnation pressure kept (equations 18 to 25)."""
    warming = 1.0 + 0.2 * ideal * ideal
    r = warming**3.5
    subcritical = 0.7 * (cinc - 0.1) * (r - 1.0) / (CRITICAL_RATIO - 1.0)
    supercritical = 0.7 * (cinc - 0.1) + (0.27 + 0.1 * cinc) * (1.0 - (CRITICAL_RATIO / r) ** 2)
    c = 1.0 - (1.0 - cinc) * (1.0 - np.where(r < CRITICAL_RATIO, subcritical, supercritical))
    flux = (c * ideal) ** 2 * warming
    # Equation 22, rearranged so that nothing cancels: AMACH's ROOT - 1 does.
    real = np.sqrt(2.0 * flux / (1.0 + np.sqrt(1.0 + 0.8 * flux)))
    return real, (c * ideal / real) ** 7


def _invert(rising: Callable[[Any], Any], wanted: Any, high: Any) -> Any:
    """Bisection, for a whole array at once, on (0, high)."""
    low, high = np.zeros_like(wanted), np.broadcast_to(high, wanted.shape)
    for _ in range(75):
        middle = (low + high) / 2.0
        short = rising(middle) < wanted
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high


class Flow(NamedTuple):
    flux: float  # mass flow over area x sqrt(γ p ρ) of the still air upstream
    entry_mach: float
    exit_mach: float


class Duct:
    """A vent's flow against the pressure drop, solved once at many exit Mach numbers."""

    def __init__(self, friction: float, cinc: float, exit_recovery: bool = False) -> None:
        leaving = np.linspace(0.0, 1.0, NODES + 1)[1:]
        entering = _invert(lambda m: -fanno_length(m), -fanno_length(leaving) - friction, leaving)
        kept = inlet(_invert(lambda m: inlet(m, cinc)[0], entering, 20.0), cinc)[1]
        warming = 1.0 + 0.2 * entering**2
        ratio = kept / warming**3.5 * fanno_pressure(leaving) / fanno_pressure(entering)
        if exit_recovery:
            ratio = ratio * (1.0 + 0.2 * leaving**2) ** 3.5
        # Past the greatest drop that the exit can show, the vent is choked.
        roots = np.sqrt(np.maximum(1.0 - ratio, 0.0))
        count = 1 + int(np.argmin(np.append(np.diff(roots) > 1e-9, False)))
        flows = np.column_stack([kept * entering / warming**3, entering, leaving])[:count]
        self._spline = CubicSpline([0.0, *roots[:count]], [np.zeros(3), *flows])
        self._choked = Flow(*flows[-1].tolist())
        self.choking_drop = float(roots[count - 1] ** 2)

    def flow(self, drop: float) -> Flow:
        """`drop` is the fall of pressure as a share of the pressure upstream."""
        if drop >= self.choking_drop:
            return self._choked
        return Flow(*self._spline(drop / math.sqrt(math.hypot(drop, LINEAR_BELOW))).tolist())
