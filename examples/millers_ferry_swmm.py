"""Millers Ferry Lock in EPA SWMM, compared with FLOCK. It needs `pip install pyswmm`.

Run this file, with a routing step in seconds if you like. pyswmm allows one simulation at a time
in a process.
"""

import math
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import pyswmm

import flock
from flock.equations import valve_loss, valve_opening

Table = dict[str, list[Any]]

LOCK = flock.example("millers-ferry")
START = datetime(2000, 1, 1)  # when the valves begin to open
DURATION = 620.0  # s: past the peak of overfill

# The pool feeds a conduit, the valves are an orifice, and a second conduit leads to the chamber.
# FLOCK's losses include friction, so Manning's n is all but zero.
NETWORK = """
[OPTIONS]
FLOW_UNITS CFS
FLOW_ROUTING DYNWAVE
INERTIAL_DAMPING NONE
START_DATE {start:%m/%d/%Y}
END_DATE {end:%m/%d/%Y}
END_TIME {end:%H:%M:%S}
ROUTING_STEP {step}
VARIABLE_STEP 0
HEAD_TOLERANCE {head_tolerance}
MAX_TRIALS {trials}
[OUTFALLS]
pool {invert} FIXED {lock.zu}
[JUNCTIONS]
above {invert} 1000 {pool_depth}
below {invert} 1000 {chamber_depth}
[STORAGE]
chamber {invert} 1000 {chamber_depth} FUNCTIONAL 0 0 {storage}
[CONDUITS]
intake pool above {half} 1e-6 0 0
outlet below chamber {half} 1e-6 0 0
[ORIFICES]
valves above below SIDE 0 {open_coefficient}
[XSECTIONS]
intake RECT_CLOSED {lock.xl3} {lock.xl2} 0 0 {lock.nc}
outlet RECT_CLOSED {lock.xl3} {lock.xl2} 0 0 {lock.nc}
valves RECT_CLOSED {lock.xl3} {width} 0 0
[LOSSES]
intake {lock.xk1} 0 {lock.xk2}
outlet 0 {lock.xk4} {lock.xk3}
[TIMESERIES]
{settings}
[CONTROLS]
RULE hoist
IF SIMULATION TIME >= 0
THEN ORIFICE valves SETTING = TIMESERIES setting
"""


def network(
    step: float,
    head_tolerance: float,
    trials: int,
    lock: flock.Deck = LOCK,
    duration: float = DURATION,
) -> str:
    """SWMM's input file."""

    def coefficient(seconds: float) -> float:
        """An orifice loses Kv velocity heads if its Cd times its setting is 1 / sqrt(Kv)."""
        opening = valve_opening(seconds, 60.0 * lock.vot, lock.a)
        return valve_loss(opening, lock.b, lock.c) ** -0.5 if opening else 0.0

    invert, half, width = lock.zr - lock.xl3, lock.xl1 / 2.0, lock.nc * lock.xl2
    fully_open = coefficient(math.inf)
    moments = [*range(math.ceil(60.0 * lock.vot) + 1), 86_400]
    return NETWORK.format(
        lock=lock,
        start=START,
        end=START + timedelta(seconds=duration),
        step=step,
        head_tolerance=head_tolerance,
        trials=trials,
        invert=invert,
        half=half,
        width=width,
        pool_depth=lock.zu - invert,
        chamber_depth=lock.zl - invert,
        # SWMM adds half of a conduit's plan area to the node at its end, even when it runs full.
        storage=lock.xl4 * lock.xl5 - width * half / 2.0,
        open_coefficient=fully_open,
        settings="\n".join(f"setting {t / 3600} {coefficient(t) / fully_open}" for t in moments),
    )


def run_swmm(
    step: float = 0.1,
    head_tolerance: float = 1e-5,
    trials: int = 50,
    lock: flock.Deck = LOCK,
    duration: float = DURATION,
) -> Table:
    """SWMM's timestamps, levels (ft) and flows (cfs), at a routing `step` (s).

    With SWMM's own `head_tolerance` and `trials`, 0.005 ft and 8, the flow oscillates as it stops.
    """
    table: Table = {"time": [], "level": [], "flow": []}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "lock.inp")
        path.write_text(network(step, head_tolerance, trials, lock, duration), encoding="ascii")
        with pyswmm.Simulation(str(path)) as simulation:
            chamber = pyswmm.Nodes(simulation)["chamber"]
            outlet = pyswmm.Links(simulation)["outlet"]
            # Its timestamps have whole seconds only, so a shorter step would repeat them.
            if step < 1.0:
                simulation.step_advance(1)
            for _ in simulation:
                table["time"].append(simulation.current_time)
                table["level"].append(chamber.head)
                table["flow"].append(outlet.flow)
    return table


def swmm_model(deck: flock.Deck, times: Any) -> Table:
    """SWMM as a model for `flock.validate`, which needs `zero=START` for its timestamps."""
    return run_swmm(lock=deck, duration=times[-1] + 2.0)


def filling(table: Table) -> tuple[float | None, float | None]:
    """SWMM's filling time (s) and overfill (ft), as `compare` finds them."""
    figures = flock.compare(flock.run(LOCK), table, zero=START).figures
    return figures["filling_time"].model, figures["overfill"].model


def check(step: float = 0.1) -> str:
    """The report, or an AssertionError that shows it."""
    columns = {"Z": "level", "Q": "flow"}
    # The first timestamp falls after the start, so the comparison is told when that was.
    report = flock.assert_agrees(flock.run(LOCK), run_swmm(step), columns=columns, zero=START)
    return report.printout()


if __name__ == "__main__":
    print(check(*map(float, sys.argv[1:2])))
