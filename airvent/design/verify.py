"""`size`, against HYD-584's own verdict."""

from collections.abc import Iterator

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
    yield score_example(
        load("morrow-point-verdict"),
        lambda _, column: ours[STEPS[column]],
        columns=STEPS,
        name="size",
        notes=[
            "No band. The report's 3.99 ft is its 1.73 psi in another unit, and is not counted."
        ],
    )
