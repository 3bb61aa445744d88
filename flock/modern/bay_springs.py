"""The filling and emptying tests at Bay Springs Lock, as cases."""

from dataclasses import replace

from flock.modern.case import Canal, Case, Pool, example
from golden_outputs import load

OPEN_VALVE_LOSS = 0.1
CANAL_WIDTH, CANAL_BED = 300.0, 317.0  # 13 ft deep at elevation 330


def case(test: str, canal: bool = False) -> Case:
    """The bundled case with one test's levels, valve time and measured total loss."""
    table = load("bay-springs-times")
    filling = table.rows[test]["operation"] == "fill"
    lock = example("bay-springs-fill" if filling else "bay-springs-empty")
    upper, lower = table.value(test, "upper"), table.value(test, "lower")
    (culvert,) = lock.culvert
    culvert = replace(
        culvert,
        count=int(table.rows[test]["valves"]),
        downstream_loss=table.value(test, "KT") - OPEN_VALVE_LOSS - culvert.upstream_loss,
        valve=replace(culvert.valve, opening_time=table.value(test, "TV")),
    )
    tailwater = Pool(lower, canal=Canal(CANAL_WIDTH, lower - CANAL_BED) if canal else None)
    return replace(
        lock,
        title=f"Bay Springs {test}",
        chamber=replace(lock.chamber, level=lower if filling else upper),
        pool=Pool(upper) if filling else tailwater,
        culvert=(culvert,),
    )
