"""The lock's equations: EM 1110-2-1604's 5-15 for each culvert, and continuity, 5-16.

The state is the chamber's level, the pool's still level, and each culvert's velocity.
Velocity and head are positive in the direction of the operation.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flock.modern import canal
from flock.modern.case import Case, Culvert
from flock.storage import FILLER
from mainframe.reading.case_file import Curve
from mainframe.solving.trajectory import State, interpolate

VAPOR_HEAD = 33.0  # ft of atmosphere above vapor pressure, as in B13


@dataclass(frozen=True)
class Stretch:
    """The lock from one corner of the valves' schedules to the next."""

    case: Case
    strokes: Sequence[Curve]  # each valve's straight line over the stretch

    @classmethod
    def between(cls, case: Case, schedules: Sequence[Curve], start: float, end: float) -> "Stretch":
        def line(points: Curve) -> Curve:
            if start < points[0][0]:
                return ((start, 0.0),)
            # At `end` a schedule may jump, so take the value that it comes with.
            arriving = next((stroke for time, stroke in points if time == end), None)
            last = interpolate(points, end) if arriving is None else arriving
            return (start, interpolate(points, start)), (end, last)

        return cls(case, [line(points) for points in schedules])

    def is_shut(self, index: int) -> bool:
        return not any(stroke for _, stroke in self.strokes[index])

    def opening(self, index: int, t: float) -> float:
        return self.case.culvert[index].valve.opening(interpolate(self.strokes[index], t))

    def flow(self, state: State) -> float:
        return sum(c.count * c.area * v for c, v in zip(self.case.culvert, state[2:], strict=True))

    def pool_level(self, state: State) -> float:
        case, channel = self.case, self.case.pool.canal
        if not channel:
            return state[1]
        into_canal = -case.direction * self.flow(state)
        return state[1] + canal.surge_height(into_canal, channel.width, channel.depth, case.gravity)

    def head(self, state: State) -> float:
        return self.case.direction * (self.pool_level(state) - state[0])

    def rates(self, t: float, state: State) -> State:
        case, head = self.case, self.head(state)
        inflow = case.direction * self.flow(state)
        rates = [
            inflow / case.chamber.area_at(state[0]),
            -inflow / (case.pool.area or float("inf")),
        ]
        for index, (culvert, v) in enumerate(zip(case.culvert, state[2:], strict=True)):
            if self.is_shut(index):
                rates.append(0.0)
            else:
                loss = culvert.fixed_loss + culvert.valve.loss(self.opening(index, t))
                rates.append(
                    (case.gravity * head - loss * v * abs(v) / 2.0) / culvert.inertial_length
                )
        return rates

    def outputs(self, t: float, state: State) -> dict[str, float]:
        case, level, pool = self.case, state[0], self.pool_level(state)
        flow = self.flow(state)
        row = {
            "XT": t / 60.0,
            "Z": level,
            "ZP": pool,
            "H": self.head(state),
            "Q": flow,
            "RR": 60.0 * case.direction * flow / case.chamber.area_at(level),
        }
        rates = self.rates(t, state)
        sides = (pool, level) if case.operation == "fill" else (level, pool)
        for index, culvert in enumerate(case.culvert):
            inertia = (culvert.upstream_length or 0.0) / case.gravity * rates[2 + index]
            inertia *= self.opening(index, t) > 1e-4  # a valve that is all but shut holds the water
            at_valve = self._at_valve(
                culvert, self.opening(index, t), state[2 + index], sides[0] - inertia, sides[1]
            )
            row |= {name + suffix(case, index): value for name, value in at_valve.items()}
        return row

    def _at_valve(
        self, culvert: Culvert, opening: float, v: float, upstream: float, downstream: float
    ) -> dict[str, float]:
        """B12 and B13. Behind a shut valve the culvert stands at the downstream level."""
        contraction = culvert.valve.contraction(opening)
        vh = v * v / (2.0 * self.case.gravity)
        total = upstream - culvert.upstream_loss * (vh if v > 0.0 else -vh)
        gradient, index, loss = downstream, FILLER, FILLER
        # Through a mere crack, the integrator's error in v would swamp the jet's velocity.
        if opening > 1e-4:
            jet = contraction * opening
            gradient, loss = total - vh / jet**2, culvert.valve.loss(opening)
            margin = gradient - culvert.roof + VAPOR_HEAD * self.case.foot
            index = (
                min((margin + culvert.height * (1.0 - jet)) * jet**2 / vh, FILLER) if vh else FILLER
            )
        return {
            "XBB": opening,
            "XCC": contraction,
            "XKV": loss,
            "V": v,
            "ZW": total - vh,
            "ZV": gradient,
            "PVC": gradient - culvert.roof,
            "CI": index,
        }


def suffix(case: Case, index: int) -> str:
    """Unlike culverts are told apart as V_1, V_2."""
    return f"_{index + 1}" if len(case.culvert) > 1 else ""
