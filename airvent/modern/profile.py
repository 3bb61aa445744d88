"""A penstock's profile, as the tables of length and volume that the equations use."""

import math
from functools import lru_cache
from itertools import pairwise

from mainframe.errors import FieldError
from mainframe.reading.case_file import Curve, check_curve
from mainframe.reading.rules import LARGEST

ROUNDING = 1.001  # lets a vertical shaft fall a hair more than its rounded length


def check_profile(profile: Curve) -> None:
    check_curve("profile", profile, -LARGEST)
    if len(profile) < 2:
        raise FieldError("the profile needs a point at the gate and one at the turbine", "profile")
    for (start, upper), (end, lower) in pairwise(profile):
        if abs(upper - lower) > ROUNDING * (end - start):
            raise FieldError(
                f"from {start:g} to {end:g} the penstock changes level by more than its length. "
                "Each point is [distance along the pipe, elevation]",
                "profile",
            )


@lru_cache(maxsize=64)  # each case of a sweep asks several times
def tables(
    profile: Curve, diameter: float, area: float, floor: float, shaft_area: float
) -> tuple[Curve, Curve]:
    """The length and volume tables. The shaft goes on from its floor down to the pipe's crown."""
    whole = profile[-1][0] - profile[0][0]
    emptied = _emptied_lengths(profile, diameter)
    shaft = shaft_area * max(floor - emptied[-1][0], 0.0)
    below = [(z, gone) for z, gone in emptied if z < floor - 1e-6]
    # A column with no length would have no inertia.
    lengths = [(z, max(whole - gone, min(diameter, whole))) for z, gone in below]
    volumes = [(z, shaft + area * gone) for z, gone in below]
    return (*lengths, (floor, whole)), (*volumes, (floor, 0.0))


def _emptied_lengths(profile: Curve, diameter: float) -> list[tuple[float, float]]:
    """(Elevation of a level surface, length of pipe emptied), upward from empty to full.

    A cross-section empties evenly from its crown to its invert. What lies beyond a low point
    empties with that point.

    >>> _emptied_lengths(((0.0, 50.0), (30.0, 50.0), (70.0, 10.0)), 2.0)
    [(10.0, 70.0), (50.0, 30.0), (52.0, 0.0)]
    """
    runs = []  # length, invert at its foot, fall, and height from invert to crown
    upper = profile[0][1]
    for (start, _), (end, lower) in pairwise(profile):
        length, fall = end - start, max(upper - lower, 0.0)
        upper = min(upper, lower)
        runs.append((length, upper, fall, diameter * math.sqrt(max(1.0 - (fall / length) ** 2, 0))))
    corners = {
        round(foot + rise, 9)
        for _, foot, fall, height in runs
        for rise in (0.0, fall, height, fall + height)
    }
    return [
        (z, sum(length * (1.0 - _full(z - foot, *sizes)) for length, foot, *sizes in runs))
        for z in sorted(corners)
    ]


def _full(depth: float, fall: float, height: float) -> float:
    """The share of a straight run that lies under a surface this far above its foot."""
    short, long = sorted((fall, height))
    if not 0.0 < depth < short + long:
        return float(depth > 0.0)
    if depth < short:
        return depth**2 / (2.0 * short * long)
    if depth > long:
        return 1.0 - (short + long - depth) ** 2 / (2.0 * short * long)
    return (depth - short / 2.0) / long
