"""Why our forces on a ship are not LoMo's: a second solver, moved from its choices to ours.

It shares no code with either program. Levels lie in cells and flows between them; momentum is
upwind, and each step is iterated towards backward Euler, as in LoMo.
"""

from typing import NamedTuple

import numpy as np

from flock.modern import simulate
from flock.modern.verify_lomo import lomo_case
from golden_outputs import load

G, LENGTH, WIDTH, DEPTH, POOL = 9.81, 125.0, 12.5, 4.0, 7.0
OPEN_AREA, DISCHARGE = 6.72, 0.7
HULL = (5.0, 7.0, 113.0, 115.0), (0.0, 31.92, 31.92, 0.0)


class Choices(NamedTuple):
    strickler: float = 100.0
    jet_start: float = 1.0  # m2, added to the open area
    jet_sloshes: bool = True  # it carries the local flow, and not only the gate's
    cells: int = 100


STEPS = {
    "LoMo's choices": Choices(),
    "without wall friction": Choices(np.inf),
    "and on 800 cells": Choices(np.inf, cells=800),
    "and a jet from the open area": Choices(np.inf, 0.0, cells=800),
    "and a jet of the gate's flow": Choices(np.inf, 0.0, False, 800),
}


def peaks(valve_time: float, has_jet: bool, choices: Choices) -> tuple[float, float]:
    """Downstream and upstream, in per mille, until the chamber is within 0.1 m of the pool."""
    dx = LENGTH / choices.cells
    dt, faces = 0.5 * dx / np.sqrt(G * POOL), np.linspace(0.0, LENGTH, choices.cells + 1)
    ship = np.interp(faces[:-1] + dx / 2.0, *HULL)
    weights = np.convolve(np.interp(faces, *HULL), (0.5, 0.5), "valid")[:-1]
    depth, flow, time, forces = np.full(choices.cells, DEPTH), np.zeros(len(faces)), 0.0, []
    while depth.mean() < POOL - 0.1:
        time += dt
        opened = OPEN_AREA * min(time / valve_time, 1.0)
        flow[0] = DISCHARGE * opened * np.sqrt(2.0 * G * (POOL - depth[0]))
        jet = choices.jet_start + opened + faces[:-1] if has_jet else np.inf
        old_depth, old_flow = depth, flow.copy()
        for _ in range(3):
            depth = old_depth - dt * np.diff(flow) / (dx * WIDTH)
            wet, mean_flow = WIDTH * depth - ship, (flow[:-1] + flow[1:]) / 2.0
            squared = flow[:-1] * mean_flow
            passing = flow[0] * (1.0 - faces[:-1] / LENGTH)
            in_jet = squared if choices.jet_sloshes else passing * passing
            flux = squared / wet + in_jet * np.maximum(1.0 / jet - 1.0 / wet, 0.0)
            section = (wet[:-1] + wet[1:]) / 2.0
            velocity, radius = flow[1:-1] / section, section / (3.0 * WIDTH)
            friction = velocity * np.abs(velocity) / (choices.strickler**2 * radius ** (4.0 / 3.0))
            slope = np.diff(depth) / dx + friction
            flow[1:-1] = old_flow[1:-1] - dt * (np.diff(flux) / dx + G * section * slope)
        forces.append(-1e3 * np.average(np.diff(depth) / dx, weights=weights))
    return max(forces), -min(forces)


def main() -> None:
    table = load("lomo-forces")

    def show(label: str, pairs: list[tuple[float, float]]) -> None:
        print(f"| {label} |", " | ".join(f"{a:.3f}, {b:.3f}" for a, b in pairs), "|", flush=True)

    print("| Downstream, upstream |", " | ".join(table.rows), "|\n|---|---|---|---|")
    ways = ("downstream", "upstream")
    show("LoMo", [(table.value(run, ways[0]), table.value(run, ways[1])) for run in table.rows])
    runs = [(table.value(run, "valve"), not run.endswith("no jet")) for run in table.rows]
    for label, choices in STEPS.items():
        show(label, [peaks(*run, choices) for run in runs])
    ours = [simulate(lomo_case(run)).summary for run in table.rows]
    show("Ours", [(s["max_force_downstream"], s["max_force_upstream"]) for s in ours])


if __name__ == "__main__":
    main()
