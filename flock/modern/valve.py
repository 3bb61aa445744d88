"""A culvert valve: how it moves, and its loss and contraction at each opening."""

import math
from dataclasses import dataclass, replace
from typing import Any

from flock.equations import contraction, valve_loss, valve_opening
from mainframe.errors import FieldError
from mainframe.reading import rules
from mainframe.reading.case_file import Curve, check_curve, check_one_of
from mainframe.reading.case_keys import displacing
from mainframe.solving.curves import Points, interpolate

CRACK = 1e-7  # the opening below which the loss stops growing, to keep it finite
LOSS_CONSTANTS, CONTRACTION_CONSTANTS = (2.2, 3.2), (0.65, 0.8, 0.9)  # FLOCK's B to F
MU_RANGE = "a discharge coefficient lies from 0.01 to 2"


def loss_at(opening: float, b: float, c: float, log_losses: Points, discharges: Points) -> float:
    """By the discharge coefficient, or a table of losses, or else B10 and B11."""
    opening = max(opening, CRACK)
    if len(discharges):
        return 1.0 / (interpolate(discharges, opening) * opening) ** 2
    if len(log_losses):
        narrower = max(1.0, log_losses[0][0] / opening)
        return math.exp(interpolate(log_losses, opening)) * narrower**2
    return valve_loss(opening, b, c)


def contraction_at(opening: float, d: float, e: float, f: float, table: Points) -> float:
    return interpolate(table, opening) if len(table) else contraction(opening, d, e, f)


@dataclass(frozen=True)
class Pause:
    """A stepped schedule stops at `opening` (b/B) for `hold` seconds."""

    opening: float
    hold: float

    def __post_init__(self) -> None:
        rules.check_keys(
            self,
            rules.between("opening", 1e-3, 0.999, "a pause needs the valve part open"),
            rules.positive("hold", "the pause"),
        )


@dataclass(frozen=True)
class Valve:
    """A reverse tainter valve with FLOCK's curves, B10, B11, B14 and B15, unless others are given.

    A lift gate, or any opening, is given by its discharge coefficient mu on the open area: the
    flow is mu b/B width height sqrt(2 g h) under the head h that the other losses leave.
    """

    opening_time: float | None = None  # s, pauses apart; 0 is at once
    delay: float = 0.0
    sag: float = 0.0
    pauses: tuple[Pause, ...] = ()
    schedule: Curve = ()  # (s, b/B), in place of the four above
    loss_table: Curve = ()  # (b/B, loss coefficient)
    contraction_table: Curve = ()  # (b/B, Cc)
    loss_constants: tuple[float, float] = LOSS_CONSTANTS
    contraction_constants: tuple[float, float, float] = CONTRACTION_CONSTANTS
    discharge_coefficient: float | None = None  # mu, in place of the loss's constants or table
    discharge_table: Curve = ()  # (b/B, mu)

    def __post_init__(self) -> None:
        check_one_of(self, "opening_time", "schedule")
        rules.check_keys(
            self,
            rules.optional(rules.not_negative("opening_time", "the opening time")),
            rules.not_negative("delay", "the delay"),
            rules.between("sag", -1 / math.pi, 1 / math.pi, "the sag must lie within ±0.318"),
            rules.optional(rules.between("discharge_coefficient", 0.01, 2.0, MU_RANGE)),
        )
        if self.schedule:
            check_curve("schedule", self.schedule, 0.0, 1.0)
            if self.delay or self.sag or self.pauses or self.schedule[0][0] < 0:
                message = "a schedule starts at 0 s or later and takes no delay, sag or pauses"
                raise FieldError(message, "schedule")
        if self.pauses:
            check_curve("pauses", [(pause.opening, pause.hold) for pause in self.pauses], 0.0)
        if self.discharge_coefficient or self.discharge_table:
            check_one_of(self, "discharge_coefficient", "discharge_table", "loss_table")
        for name, low, high in (
            ("loss_table", 1e-6, rules.LARGEST),
            ("contraction_table", 1e-6, 1.0),
            ("discharge_table", 0.01, 2.0),
        ):
            if table := getattr(self, name):
                check_curve(name, table, low, high)
                if not (
                    table[0][0] >= (CRACK if name == "loss_table" else 0) and table[-1][0] <= 1
                ):
                    raise FieldError(f"the openings of {name} must be shares, up to 1", name)
        if not all(abs(constant) <= 10.0 for constant in self.loss_constants):
            raise FieldError("the loss constants must lie within ±10", "loss_constants")
        if not all(0.01 <= constant <= 1.0 for constant in self.contraction_constants):
            raise FieldError(
                "the contraction constants must lie in (0, 1]", "contraction_constants"
            )

    def replaced(self, **values: Any) -> "Valve":
        """A copy whose new keys displace their rivals."""
        choices = ["discharge_coefficient | discharge_table | loss_table"]
        # A time for every valve must not bring one that is out of service back.
        if not self.schedule or any(opening for _, opening in self.schedule):
            choices.append("opening_time delay sag pauses | schedule")
        return replace(self, **displacing(self, values, *choices))

    def strokes(self) -> Curve:
        """The hoist's travel, 0 to 1, against time. The valve is shut before the first point."""
        if self.opening_time is None:
            return self.schedule
        points, waited = [(self.delay, 0.0)], self.delay
        for pause in self.pauses:
            stroke = self.stroke_for(pause.opening)
            reached = waited + stroke * self.opening_time
            points += [(reached, stroke), (reached + pause.hold, stroke)]
            waited += pause.hold
        return (*points, (waited + self.opening_time, 1.0))

    def opening(self, stroke: float) -> float:
        """b/B after this share of the `stroke`, by B9."""
        return valve_opening(stroke, 1.0, self.sag)

    def stroke_for(self, opening: float) -> float:
        """The share of the stroke that gives this `opening`, b/B."""
        if not self.sag or opening in (0.0, 1.0):
            return opening
        stroke = 0.0
        for bit in range(1, 50):
            stroke += 2.0**-bit * (self.opening(stroke + 2.0**-bit) <= opening)
        return stroke

    @property
    def discharges(self) -> Curve:
        """The discharge coefficient against b/B, if the valve has one."""
        given = self.discharge_coefficient
        return ((1.0, given),) if given else self.discharge_table

    @property
    def log_losses(self) -> Curve:
        """The logarithm of `loss_table`."""
        return tuple((opening, math.log(loss)) for opening, loss in self.loss_table)

    @property
    def contractions(self) -> Curve:
        """Cc against b/B, if not FLOCK's. A gate's jet is taken to lose all its velocity head."""
        return self.contraction_table or tuple((b, min(mu, 1.0)) for b, mu in self.discharges)

    def loss(self, opening: float) -> float:
        """The loss coefficient at an `opening`, b/B.

        A table is interpolated in the logarithm; below it the loss goes as B10's 1/(b/B)².
        """
        return loss_at(opening, *self.loss_constants, self.log_losses, self.discharges)

    def contraction(self, opening: float) -> float:
        """Cc at an `opening`, b/B."""
        return contraction_at(opening, *self.contraction_constants, self.contractions)
