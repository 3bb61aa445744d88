"""`size`, against HYD-584's own verdict."""

from collections.abc import Iterator
from dataclasses import replace

from airvent.design.sizing import size
from airvent.examples import example
from golden_outputs import Scorecard, load
from golden_outputs.scoring import score_example

STEPS = {
    "DROP": "given_pressure_drop",
    "VOUT": "given_velocity",
    "AT2": "given_velocity_at_2_ft",
    "AT3": "given_velocity_at_3_ft",
}


def scorecards(engine: str = "numba") -> Iterator[Scorecard]:
    ours = size(example(), engine=engine).summary
    card = score_example(
        load("morrow-point-verdict"),
        lambda _, column: ours[STEPS[column]],
        columns=STEPS,
        name="size",
        notes=["No band. HYD-584's 3.99 ft is its 1.73 psi in another unit, and is not counted."],
    )
    legend = (
        "DROP: greatest pressure drop (psi); VOUT: greatest air velocity in the vent (ft/s); "
        "AT2, AT3: air velocity 2 and 3 ft from the intake (ft/s)"
    )
    yield replace(card, legend=legend)
