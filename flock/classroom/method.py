"""Pictures of one step of FLOCK, from the tables of its explanation."""

from collections.abc import Sequence
from itertools import pairwise

from mainframe.classroom.view import Picture, Series
from mainframe.trace import Explanation

ROUNDING = 1e-11  # ft/s; a smaller change is the arithmetic's own


def pictures(step: Explanation) -> list[Picture]:
    loops = step.passage("Look-ahead")
    numbers = range(1, len(loops.rows) + 1)
    changes = loops.column("change")
    predicted = step.passage("Predictor").column("dV")
    estimates = [
        Series("corrector, B8", ([0, *numbers], [*predicted, *loops.column("dV out")])),
        Series("predictor, B6", ([0], predicted), "dots"),
    ]
    sizes = [abs(change) if change else None for change in changes]
    return [
        Picture(
            "Estimates of dV",
            "The predictor guesses the step's change of velocity. Each loop looks one step ahead "
            "for the inertia, and corrects the guess.",
            "loop",
            "ft/s",
            estimates,
            counted=True,
        ),
        Picture(
            *_verdict(changes),
            "loop",
            "size of the change (ft/s)",
            [Series("change of dV", (numbers, sizes))],
            counted=True,
            logarithmic=True,
        ),
    ]


def _verdict(changes: Sequence[float | None]) -> tuple[str, str]:
    real = [abs(change) for change in changes if change is not None]
    if len(real) < len(changes):
        return "A root is imaginary", "The last real dV is kept, and FLOCK ends the run here."
    if len(real) == 1:
        return "One loop", "A single correction cannot show whether the loops would converge."
    grows = all(0.0 < a < b for a, b in pairwise(real))
    if real[-1] < ROUNDING and not grows:
        if real[0] < ROUNDING:
            return "Nothing to correct", "Every change is no more than rounding."
        return "The loops converge", "The last change is no more than rounding."
    if not real[-2]:
        return "The loops do not settle", "The last loop changed what the one before had kept."
    factor = real[-1] / real[-2]
    caption = f"The last loop's change is {factor:.3g} times the one before."
    if real[-1] < ROUNDING:
        return "The loops magnify rounding", f"{caption} It is still too small to matter."
    if factor >= 1.0:
        return "The loops diverge", caption
    return "The loops converge" if real[-1] < real[0] else "The loops do not settle", caption
