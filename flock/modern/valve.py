"""A culvert valve: how it moves, and its loss and contraction at each opening."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy.optimize import brentq

from flock import equations
from mainframe.errors import FieldError
from mainframe.reading import rules
from mainframe.reading.case_file import Curve, check_curve, check_one_of
from mainframe.solving.trajectory import interpolate

CRACK = 1e-7  # the opening below which the loss stops growing, to keep it finite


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
    """Without tables the curves are FLOCK's, B10, B11, B14 and B15, with these constants."""

    opening_time: float | None = None  # s, pauses apart; 0 is at once
    delay: float = 0.0
    sag: float = 0.0
    pauses: tuple[Pause, ...] = ()
    schedule: Curve = ()  # (s, b/B), in place of the four above
    loss_table: Curve = ()  # (b/B, loss coefficient)
    contraction_table: Curve = ()  # (b/B, Cc)
    loss_constants: tuple[float, float] = (2.2, 3.2)
    contraction_constants: tuple[float, float, float] = (0.65, 0.8, 0.9)

    def __post_init__(self) -> None:
        check_one_of(self, "opening_time", "schedule")
        rules.check_keys(
            self,
            rules.optional(rules.not_negative("opening_time", "the opening time")),
            rules.not_negative("delay", "the delay"),
            rules.between("sag", -1 / math.pi, 1 / math.pi, "the sag must lie within ±0.318"),
        )
        if self.schedule:
            check_curve("schedule", self.schedule, 0.0, 1.0)
            if self.delay or self.sag or self.pauses or self.schedule[0][0] < 0:
                message = "a schedule starts at 0 s or later and takes no delay, sag or pauses"
                raise FieldError(message, "schedule")
        if self.pauses:
            check_curve("pauses", [(pause.opening, pause.hold) for pause in self.pauses], 0.0)
        for name, high in (("loss_table", rules.LARGEST), ("contraction_table", 1.0)):
            if table := getattr(self, name):
                check_curve(name, table, 1e-6, high)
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
        """b/B, by B9."""
        return equations.valve_opening(stroke, 1.0, self.sag)

    def stroke_for(self, opening: float) -> float:
        return float(brentq(lambda stroke: self.opening(stroke) - opening, 0.0, 1.0, xtol=1e-14))

    @cached_property
    def _log_losses(self) -> Curve:
        return tuple((opening, math.log(loss)) for opening, loss in self.loss_table)

    def loss(self, opening: float) -> float:
        """A table is interpolated in the logarithm; below it the loss goes as B10's 1/(b/B)²."""
        opening = max(opening, CRACK)
        if not self.loss_table:
            return equations.valve_loss(opening, *self.loss_constants)
        narrower = max(1.0, self.loss_table[0][0] / opening)
        return math.exp(interpolate(self._log_losses, opening)) * narrower**2

    def contraction(self, opening: float) -> float:
        if self.contraction_table:
            return interpolate(self.contraction_table, opening)
        return equations.contraction(opening, *self.contraction_constants)
