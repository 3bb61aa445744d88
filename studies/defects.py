"""How far each of AIRFLOW's defects moves the Morrow Point headline, as docs/ tabulates it."""

import numpy as np

import airvent
from airvent import modern
from airvent.kernel import air_volume
from airvent.whatif import CORRECTED
from mainframe import Result
from studies import repairs

# Repair 7 quickens the surface: the program needs 1, 10 and 11 too, and even so goes unstable.
STUDIED = {
    **{str(defect): [defect] for defect in (2, 3, 4, 5)},
    "7, with 1, 10 and 11": [1, 7, 10, 11],
    **{str(defect): [defect] for defect in (8, 16, 17, 18)},
    "1, 6 and 9 to 12": [1, 6, 9, 10, 11, 12],
    "`all`": list(CORRECTED),
}


def water_lost(result: Result) -> float:
    """Cubic feet by which the air has grown more than the printed flows allow, up to 78 s."""
    rows = result["T"] <= 78.0 + 1e-6
    time, net = result["T"][rows], (result["AP"] - result["AR"])[rows]
    drained = np.sum(np.diff(time) * (net[1:] + net[:-1]) / 2.0)
    return float(air_volume(result["AS"][rows][-1]) - air_volume(result["AS"][0]) - drained)


def line(label: str, result: Result) -> str:
    summary = result.summary
    if not result.ok:
        return f"| {label} | {result.status} after {summary['good_until']:.1f} s | | |"
    pressure = f"{summary['min_pressure']:.3f} at {summary['min_pressure_time']:.1f} s"
    lost = round(water_lost(result), -1)
    return f"| {label} | {pressure} | {summary['max_velocity']:.1f} | {lost:z.0f} |"


def table() -> list[str]:
    deck = airvent.example("morrow-point")
    dam = modern.from_deck(deck)
    return [
        line("None: the 1968 program", airvent.run(deck, engine="python")),
        *(line(name, repairs.run(deck, defects)) for name, defects in STUDIED.items()),
        line("Modern solver", modern.simulate(dam)),
    ]


if __name__ == "__main__":
    print("| Defects repaired | Least pressure (psia) | Peak velocity (ft/s) | Water lost (ft³) |")
    print("|---|---|---|---|")
    print("\n".join(table()))
