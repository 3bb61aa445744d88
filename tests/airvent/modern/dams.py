"""Seeded dams, far harsher than any that is built."""

import math
import random

from airvent import modern
from airvent.modern import Air, Case, Chamber, Gate, Penstock, Vent

TABLE = modern.example("plain-dam").gate.discharge_table
POLYNOMIAL = modern.example().gate.discharge_polynomial
CURVES = (
    {"discharge_table": TABLE},
    {"discharge_table": ((0, 0), (0.8, 0), (10, 0.1), (50, 0.3), (100, 0.85))},  # a lap at the seat
    {"discharge_polynomial": POLYNOMIAL},  # leaks until it is shut
    {"discharge_polynomial": (0.0, *POLYNOMIAL[1:])},
    {"discharge_polynomial": (-0.004, *POLYNOMIAL[1:])},  # seals at 0.57 %
)


def schedule(r, closing):
    """Shut; or shut and reopened; or held all but shut, and reopened."""
    pause, kind = closing + r.uniform(0.5, 20.0), r.randrange(4)
    least = r.choice((0.01, 1.0, 5.0)) if kind == 3 else 0.0
    points = [(0.0, 100.0), (closing, least), (pause, least)]
    return (*points, (pause + r.uniform(20.0, 90.0), r.uniform(10.0, 60.0))) if kind > 1 else None


def harsh_dam(seed, stretch=1.0):
    """`stretch` lengthens the closing and changes nothing else."""
    r = random.Random(seed)

    def spread(low, high):
        return math.exp(r.uniform(math.log(low), math.log(high)))

    units = r.choice(("si", "us"))
    m = 1.0 if units == "si" else 1.0 / 0.3048
    diameter, cover, fall = spread(1.5, 7.0) * m, spread(18.0, 80.0) * m, spread(20.0, 200.0) * m
    area, invert = math.pi / 4.0 * diameter**2, 500.0 * m
    height = diameter * r.uniform(1.0, 1.15)
    floor = invert + height + r.choice((0.0, 0.01, 0.5)) * m
    shaft = {
        "top": invert + cover + 30.0 * m,
        "upper_area": area * spread(0.1, 1.5),
        "floor": floor,
    }
    if r.random() < 0.6:
        shaft["step"] = floor + r.uniform(0.1, 0.6) * (invert + cover - floor)
        shaft["lower_area"] = shaft["upper_area"] * r.uniform(0.2, 0.9)
    closing = spread(8.0, 200.0) * stretch
    moves = schedule(r, closing)
    stroke = {"schedule": moves} if moves else {"closing_time": closing}
    level, foot = r.uniform(5.0, 40.0) * m, invert - fall - 8.0 * m
    slope = level + r.uniform(1.2, 2.5) * (invert - foot)
    return Case(
        units,
        invert + cover,
        invert - fall,
        Air(95.0, 1.15) if units == "si" else Air(13.8, 0.072),
        Vent(area=area * spread(0.003, 0.3), friction=r.uniform(0.2, 4.0)),
        Gate(area * r.uniform(1.0, 1.4), height, invert, **stroke, **r.choice(CURVES)),
        Chamber(**shaft),
        Penstock(
            area,
            diameter,
            r.uniform(0.009, 0.02),
            flow=area * spread(0.7, 7.0) * m,
            profile=((0.0, invert), (level, invert), (slope, foot), (slope + 25.0 * m, foot)),
        ),
        duration=moves[-1][0] + 30.0 if moves else None,
    )
