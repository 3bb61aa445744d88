"""What a calibration may change in a lock: one factor on its losses and one on its length."""

from dataclasses import replace
from math import sqrt

from flock.modern import formulae
from flock.modern.case import Case, Culvert

LARGEST_LOSS = 99.0  # with the lengths, what a deck's fields can hold
SHORTEST, LONGEST = 1.0, 99_999.0  # ft
LEAST_DISCHARGE, MOST_DISCHARGE = 0.0101, 1.99  # just inside what a case may have


class Adjustment:
    """A level gives only the total loss, so the losses downstream of the valves take the change,
    in their present proportion. Where there are none, a gate's discharge coefficient takes it.
    A culvert whose valve never opens stays as it is, and so does the length of an opening with no
    culvert."""

    def __init__(self, case: Case, engine: str = "numba") -> None:
        self.engine = engine  # that runs each trial
        self.first_loss = 1.0
        if not any(_downstream_loss(each) or each.valve.discharges for each in working(case)):
            self.first_loss = 0.0
            culverts = (replace(c, downstream_loss=1.0) if _opens(c) else c for c in case.culvert)
            case = replace(case, culvert=tuple(culverts))
        self.base = case
        lows, highs = zip(*map(_loss_bounds, working(case)), strict=True)
        self.loss_bounds = min(max(lows), 1.0), max(min(highs), 1.0)
        lengths = [culvert.inertial_length / case.foot for culvert in working(case)]
        self.length_bounds = min(SHORTEST / min(lengths), 0.1), max(LONGEST / max(lengths), 1.0)
        self.has_length = not all(culvert.is_opening for culvert in working(case))
        self.fits_gates = any(map(_is_plain_gate, working(case)))

    def case(self, loss: float, length: float, decimals: int = 15) -> Case:
        """The lock with these factors. `decimals` are those of a loss coefficient."""
        culverts = (
            _scaled(each, float(loss), float(length), decimals) if _opens(each) else each
            for each in self.base.culvert
        )
        return replace(self.base, culvert=tuple(culverts))


def _scaled(culvert: Culvert, loss: float, length: float, decimals: int) -> Culvert:
    def lossier(value: float) -> float:
        return value if loss == 1.0 else round(value * loss, decimals)

    def longer(value: float) -> float:
        return value if length == 1.0 else float(f"{value * length:.{decimals}g}")

    def narrower(coefficient: float) -> float:
        return coefficient if loss == 1.0 else round(coefficient / sqrt(loss), decimals)

    valve = culvert.valve
    if _is_plain_gate(culvert):
        valve = replace(
            valve,
            discharge_coefficient=valve.discharge_coefficient and narrower(valve.discharges[0][1]),
            discharge_table=tuple((at, narrower(mu)) for at, mu in valve.discharge_table),
        )
    sections = (replace(s, length=longer(s.length), loss=lossier(s.loss)) for s in culvert.sections)
    new = replace(
        culvert,
        valve=valve,
        downstream_loss=lossier(culvert.downstream_loss),
        length=culvert.length and longer(culvert.length),
        sections=tuple(sections),
        upstream_length=None,
    )
    if culvert.upstream_length is None:
        return new
    return replace(new, upstream_length=min(culvert.upstream_length, new.inertial_length))


def _loss_bounds(culvert: Culvert) -> tuple[float, float]:
    if not _is_plain_gate(culvert):
        return 0.0, LARGEST_LOSS / (_downstream_loss(culvert) or 1.0)
    coefficients = [mu for _, mu in culvert.valve.discharges]
    return (max(coefficients) / MOST_DISCHARGE) ** 2, (min(coefficients) / LEAST_DISCHARGE) ** 2


def _is_plain_gate(culvert: Culvert) -> bool:
    return bool(culvert.valve.discharges) and not _downstream_loss(culvert)


def _downstream_loss(culvert: Culvert) -> float:
    return culvert.fixed_loss - culvert.upstream_loss


def _widest_stroke(culvert: Culvert) -> float:
    return max(stroke for _, stroke in culvert.valve.strokes())


def _opens(culvert: Culvert) -> bool:
    return _widest_stroke(culvert) > 0.0


def working(case: Case) -> list[Culvert]:
    """The culverts whose valves open."""
    return list(filter(_opens, case.culvert))


def culvert_area(case: Case) -> float:
    """Of all the working culverts, at their valves."""
    return sum(culvert.count * culvert.area for culvert in working(case))


def total_loss(case: Case) -> float:
    """k_t with the valves at their widest. In parallel, A / sqrt(k) is the sum of each one's."""
    conveyance = sum(
        c.count * c.area / sqrt(c.fixed_loss + c.valve.loss(c.valve.opening(_widest_stroke(c))))
        for c in working(case)
    )
    return (culvert_area(case) / conveyance) ** 2


def total_length(case: Case) -> float:
    """The inertial length. In parallel, A / L is the sum of each one's."""
    return culvert_area(case) / sum(c.count * c.area / c.inertial_length for c in working(case))


def overtravel(case: Case) -> float:
    """Roughly, by EM 1110-2-1604's equation 5-20."""
    whole = formulae.Conduit(culvert_area(case), total_length(case), total_loss(case))
    return formulae.overtravel(whole, case.chamber.area_at(case.pool.level))
