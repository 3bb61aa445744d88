"""How often `calibrate`'s standard errors cover the truth, on seeded records of Millers Ferry."""

import argparse
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

import flock
from flock import design, modern

Array = NDArray[np.float64]

LOCK = flock.example("millers-ferry")
TRUTH = {"kt": 1.3, "xl1": 377.0, "time_offset": 0.0, "datum_offset": 0.0}
NOISE = 0.05  # ft, RMS
# The interval of the rows and the memory of the noise, in seconds.
RECORDS = {
    "independent, a row each 5 s": (5.0, 0.0),
    "independent, a row each 40 s": (40.0, 0.0),
    "correlated over 30 s": (5.0, 30.0),
    "correlated over 200 s": (5.0, 200.0),
}


def noise(rows: int, interval: float, memory: float, generator: np.random.Generator) -> Array:
    carried = np.exp(-interval / memory) if memory else 0.0
    values = generator.normal(0.0, NOISE, rows)
    for row in range(1, rows):
        values[row] = carried * values[row - 1] + np.sqrt(1.0 - carried**2) * values[row]
    return values


def scores(interval: float, memory: float, count: int) -> Array:
    """Each value's miss in standard errors, a row to a record."""
    seconds, generator = np.arange(-80.0, 801.0, interval), np.random.default_rng(1974)
    case = replace(modern.from_deck(LOCK), duration=800.0)
    levels = modern.simulate(case, times=np.maximum(seconds, 0.0))["Z"]
    guess, rows = replace(LOCK, xk3=1.3, xl1=600.0), []
    for _ in range(count):
        record = {
            "time": seconds,
            "level": levels + noise(seconds.size, interval, memory, generator),
        }
        found = design.calibrate(guess, record=record).summary
        rows.append([(found[n] - true) / found[f"{n}_standard_error"] for n, true in TRUTH.items()])
    return np.array(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=200, help="of each kind (default 200)")
    count = parser.parse_args().records
    print(f"| Noise | {' | '.join(f'`{name}`' for name in TRUTH)} |\n|{'---|' * 5}")
    for name, kind in RECORDS.items():
        covered = np.mean(np.abs(scores(*kind, count)) <= 2.0, axis=0)
        print(f"| {name.capitalize()} | {' | '.join(f'{100 * c:.0f}' for c in covered)} |")


if __name__ == "__main__":
    main()
