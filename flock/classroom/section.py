"""The lock as front/lock.js draws it: levels, a culvert or an opening, the ship and the wave."""

import math

import numpy as np

from flock.modern import Case
from flock.modern.solver import LockResult
from mainframe.classroom.view import MOST_ROWS, Json
from mainframe.table import Result


def section(case: Case, result: Result) -> Json:
    return {
        "kind": "lock",
        "fills": case.operation == "fill",
        "chamber": case.chamber.level,
        "pool": case.pool.level,
        "floor": case.chamber.floor,
        "length": case.chamber.length,
        "culvert": _feed(case, result, openings=False),
        "opening": _feed(case, result, openings=True),
        "ship": case.ship and vars(case.ship),
        "wave": _wave(result) if isinstance(result, LockResult) and "F" in result else None,
    }


def _feed(case: Case, result: Result, openings: bool) -> Json | None:
    """Of unlike culverts, or openings, the one with the least pressure on its roof is drawn."""
    feeds = {n: each for n, each in enumerate(case.culvert, 1) if each.is_opening == openings}
    if not feeds:
        return None
    several = len(case.culvert) > 1
    number = min(feeds, key=lambda n: result[f"PVC_{n}"].min()) if several else 1
    feed = feeds[number]
    return {
        "number": number if several else 0,
        "count": sum(each.count for each in feeds.values()),
        "roof": feed.roof,
        "width": feed.width,
        "height": feed.height,
        "outlets": feed.outlets,
        "vented": feed.vented,
    }


def _wave(result: LockResult) -> Json:
    """Its height above the mean level at each distance, in thousandths of the `greatest`."""
    distances, levels = result.surface()
    kept = slice(None, None, math.ceil(result.rows / MOST_ROWS))
    heights = (levels - result["Z"][:, np.newaxis])[kept]
    greatest = float(np.abs(heights).max()) or 1.0
    return {
        "distances": distances.tolist(),
        "greatest": greatest,
        "seconds": (60.0 * result["XT"][kept]).round(3).tolist(),
        "columns": np.rint(1e3 * heights.T / greatest).astype(int).tolist(),
    }
