"""The tests at Bay Springs Lock (WES report HL-89-15), as cases."""

from dataclasses import replace
from typing import Any

from flock.modern.case import Canal, Case, Closing, Pool, example
from golden_outputs import load

OPEN_VALVE_LOSS = 0.1
CANAL_WIDTH, CANAL_BED = 300.0, 317.0  # 13 ft deep at elevation 330
# Paragraphs 20 and 35. The valves are taken to close as fast as they opened.
CLOSINGS = {
    "FE9": Closing(head=0.01, time=67.0),  # shut for good as the lock came full
    "FE10": Closing(head=2.0, time=123.0, opening=0.2, reopen_after=3.0),
}


def tests(operation: str) -> list[str]:
    """Those of the ten full operations that "fill", or that "empty"."""
    rows = load("bay-springs-times").rows
    return [test for test in rows if rows[test]["operation"] == operation]


def case(test: str, canal: bool = False) -> Case:
    """The bundled case with the measured valve, and one test's levels, times and total loss."""
    table = load("bay-springs-times")
    if test not in table.rows:
        return _from_a_raised_chamber(test)
    filling = table.rows[test]["operation"] == "fill"
    lock = example("bay-springs-fill" if filling else "bay-springs-empty")
    upper, lower = table.value(test, "upper"), table.value(test, "lower")
    (culvert,) = lock.culvert
    (measured,) = example("bay-springs-measured-valve").culvert
    valve = replace(measured.valve, opening_time=table.value(test, "TV"), sag=culvert.valve.sag)
    # One valve has less loss than two because it has the chamber's manifolds to itself.
    chamber_side = "downstream_loss" if filling else "upstream_loss"
    pool_side = culvert.upstream_loss if filling else culvert.downstream_loss
    losses: dict[str, Any] = {chamber_side: table.value(test, "KT") - OPEN_VALVE_LOSS - pool_side}
    culvert = replace(culvert, count=int(table.rows[test]["valves"]), valve=valve, **losses)
    tailwater = Pool(lower, canal=Canal(CANAL_WIDTH, lower - CANAL_BED) if canal else None)
    return replace(
        lock,
        title=f"Bay Springs {test}",
        chamber=replace(lock.chamber, level=lower if filling else upper),
        pool=Pool(upper) if filling else tailwater,
        culvert=(culvert,),
        closing=CLOSINGS.get(test),
    )


def _from_a_raised_chamber(test: str) -> Case:
    """A cavitation test: two valves, as in FE1."""
    table, lock = load("bay-springs-cavitation"), case("FE1")
    (culvert,) = lock.culvert
    valve = replace(culvert.valve, opening_time=60.0 * table.value(test, "VOT"))
    return replace(
        lock,
        title=f"Bay Springs {test}",
        chamber=replace(lock.chamber, level=table.value(test, "lower")),
        pool=Pool(table.value(test, "upper")),
        culvert=(replace(culvert, valve=valve),),
    )
