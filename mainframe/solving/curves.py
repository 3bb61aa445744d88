"""Tables of points, read alike by plain Python and by a compiled kernel."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mainframe import engines

Points: TypeAlias = Sequence[Sequence[float]] | NDArray[np.float64]  # (x, y), x never falling


def points_up_to(curve: Points, x: float) -> int:
    """How many points lie at or before x."""
    low, high = 0, len(curve)
    while low < high:
        middle = (low + high) // 2
        if curve[middle][0] <= x:
            low = middle + 1
        else:
            high = middle
    return low


def interpolate(curve: Points, x: float) -> float:
    """Straight lines between the points, level beyond the ends.

    >>> interpolate([(0.0, 1.0), (2.0, 5.0)], 0.5)
    2.0
    """
    after = points_up_to(curve, x)
    if after == 0:
        return curve[0][1]
    left = curve[after - 1]
    if after == len(curve):
        return left[1]
    right = curve[after]
    return left[1] + (right[1] - left[1]) * (x - left[0]) / (right[0] - left[0])


engines.inline(points_up_to, interpolate)


class PackedCurves:
    """Lays curves end to end in one array, for a kernel to slice."""

    def __init__(self) -> None:
        self.points: list[Sequence[float]] = []

    def add(self, name: str, curve: Sequence[Sequence[float]], spare: int = 0) -> dict[str, int]:
        """The record fields NAME_from and NAME_to. `spare` points may be appended later."""
        first = len(self.points)
        self.points += [*curve, *[(0.0, 0.0)] * spare]
        return {f"{name}_from": first, f"{name}_to": first + len(curve)}

    def array(self) -> NDArray[Any]:
        return np.array(self.points, float).reshape(-1, 2)
