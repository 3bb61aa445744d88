"""What a checker would ask of a lock's run, and what looks wrong in its case."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from flock.modern import model
from flock.modern.case import Case, Culvert
from flock.modern.hawsers import hawser_check
from flock.modern.operation import Operation
from flock.modern.valve import CONTRACTION_CONSTANTS, LOSS_CONSTANTS, Valve
from mainframe.reading.units import in_system
from mainframe.solving.simulation import FAIL, NOT_CHECKED, NOTE, PASS, UNSURE, Check

LEAST_INDEX = 0.6
SEVERE_INDEX = 0.52  # the highest at which Bay Springs cavitated severely
VENTED_SUCTION = 10.0  # ft
REVERSAL_HEAD = 1.5  # lifts
NOTICED_INERTIA = 1.0  # ft
HIGHEST_LIFT = 200.0  # ft
MOST_JET_OVER_LOSS = 1.25  # FLOCK's own curves have 1.1


def verdicts(run: Operation, input_warnings: Mapping[str, str]) -> tuple[Check, ...]:
    cover, hawsers = _cover(run), hawser_check(run.case, run.forces)
    judged = [_cavitation(run), _air(run), cover, _valve_head(run)]
    judged += [_valve_curves(run.case), hawsers]
    if reason := _distrust(run, cover, input_warnings):
        judged = [_unsure(check, reason) if check.verdict == PASS else check for check in judged]
    return tuple(judged)


def _distrust(run: Operation, cover: Check, input_warnings: Mapping[str, str]) -> str:
    """Why no pass can rest on this run, if none can."""
    if not is_whole(run):
        return "the run ends before the operation does"
    if cover.verdict == FAIL:
        return "the roof is uncovered"
    return f"{next(iter(input_warnings))} is in doubt" if input_warnings else ""


def is_whole(run: Operation) -> bool:
    """Whether the run has seen the worst: the levels have met, or the valves are shut for good."""
    if run.broke_off or not run.case.duration:
        return not run.broke_off
    still_moving = any(last > run.path.time for _, last in run.strokes())
    return bool(run.found.sealed) or ("level" in run.events and not still_moving)


def _unsure(check: Check, reason: str) -> Check:
    return check._replace(verdict=UNSURE, finding=f"{check.finding}, but {reason}")


def _length(case: Case, value: float) -> str:
    decimals = 1 + (case.units == "si") + (case.lift < 3.0 * case.foot)
    return f"{value:z.{decimals}f} {in_system('ft', case.units)}"


def _cavitation(run: Operation) -> Check:
    name, source, index = "cavitation", "HL-89-15, paragraph 69", run.summary["min_cavitation"]
    if index is None:
        return Check(name, NOT_CHECKED, "No water passes a valve", "", None, LEAST_INDEX)
    found = (
        f"The least cavitation index is {index:.3f}, at {run.summary['min_cavitation_time']:.0f} s "
        f"and b/B {run.summary['min_cavitation_opening']:.2f}"
    )
    if index < LEAST_INDEX:
        degree = "severe cavitation" if index <= SEVERE_INDEX else "cavitation"
        found += f", below the limit of {LEAST_INDEX}: expect {degree} unless the valve is vented"
        return Check(name, FAIL, found, source, index, LEAST_INDEX)
    check = Check(name, PASS, f"{found}; the limit is {LEAST_INDEX}", source, index, LEAST_INDEX)
    if (bound := run.path.least[model.INDEX_BOUND]) < LEAST_INDEX:
        return _unsure(check, f"without culvert.upstream_length it could be as low as {bound:.3f}")
    if any(culvert.valve.discharges for culvert in run.case.culvert):
        found = f"{check.finding}, which was found for reverse tainter valves, not for gates"
        return check._replace(verdict=NOTE, finding=found)
    return check


def _air(run: Operation) -> Check:
    case, least, found = run.case, run.summary["min_roof_pressure"], run.found
    terms = "EM 1110-2-1610, paragraph 2-3", least, 0.0, in_system("ft", case.units)
    if least < 0.0:
        finding = (
            f"The roof below the valve is under suction, and draws air if it can, from "
            f"{found.suction_start:.0f} s (b/B {found.suction_opening:.2f}) to "
            f"{found.suction_end:.0f} s, down to {_length(case, least)}. Vents work best at "
            f"about {_length(case, -VENTED_SUCTION * case.foot)}, and their air would raise this "
            "pressure"
        )
        return Check("air", NOTE, finding, *terms)
    finding = f"The roof draws no air: its least pressure is {_length(case, least)}, against 0"
    check = Check("air", PASS, finding, *terms)
    if (bound := run.path.least[model.ROOF_BOUND]) < 0.0:
        reason = f"without culvert.upstream_length it could be as low as {_length(case, bound)}"
        return _unsure(check, reason)
    return check


def _cover(run: Operation) -> Check:
    case = run.case
    roof = max(culvert.roof for culvert in case.culvert)
    cover, where = min(
        (min(case.chamber.level, case.pool.level) - roof, "the lower water level"),
        (run.path.least[model.WELL_COVER], "the lowest level in the valve well"),
    )
    terms = "the equations assume a full culvert", cover, 0.0, in_system("ft", case.units)
    if cover < 0.0:
        finding = (
            f"The roof is uncovered: culvert.roof stands {_length(case, -cover)} above {where}, "
            "so air gets in and these results do not hold"
        )
        return Check("roof cover", FAIL, finding, *terms)
    finding = f"The roof stays covered, by {_length(case, cover)} at {where}; the limit is 0"
    return Check("roof cover", PASS, finding, *terms)


def _valve_head(run: Operation) -> Check:
    case, most = run.case, run.summary["max_valve_head"]
    limit = REVERSAL_HEAD * case.lift
    finding = (
        f"The greatest head across a valve is {_length(case, most)}, "
        f"{'above' if most > limit else 'within'} the {_length(case, limit)} ({REVERSAL_HEAD} x "
        "the lift) that every design must allow for, in case a valve is reversed"
    )
    terms = "EM 1110-2-1610, paragraph 3-3", most, limit, in_system("ft", case.units)
    return Check("valve head", FAIL if most > limit else PASS, finding, *terms)


def _valve_curves(case: Case) -> Check:
    numbers: dict[str, list[str]] = {}
    for number, culvert in enumerate(case.culvert, 1):
        numbers.setdefault(_curve_of(case, culvert), []).append(str(number))
    finding = ". ".join(
        f"Culvert {', '.join(own)}: {text}" if len(numbers) > 1 else text
        for text, own in numbers.items()
    )
    return Check("valve curve", NOTE, finding)


def _curve_of(case: Case, culvert: Culvert) -> str:
    valve = culvert.valve
    if valve.discharges:
        text = "The loss follows the given discharge coefficient"
        if not valve.contraction_table:
            text += ", which is also taken for the jet's contraction"
    elif valve.loss_table:
        text = "The loss follows the given loss_table"
        if not valve.contraction_table:
            text += "; the contraction is assumed to be a reverse tainter valve's (B14, B15)"
    else:
        curves = "curve for the loss (B10, B11)" if valve.contraction_table else "curves"
        text = (
            f"A reverse tainter valve is assumed, with FLOCK's {curves}; for a lift gate or an "
            "opening give valve.discharge_coefficient"
        )
    if culvert.is_opening:
        text += ". With no culvert, the water's inertia is left out"
    return text


def run_warnings(run: Operation) -> Iterator[tuple[str, str]]:
    """How the run ended, and where the equations leave something out: a name and a text."""
    case, least = run.case, run.summary["min_roof_pressure"]
    if run.path.stall:
        yield "stall", run.path.stall
    elif run.status == "canal_critical":
        text = (
            f"At {run.path.time:.1f} s the lock draws all that the canal can bring; beyond that "
            "the canal controls the flow and the run cannot go on."
        )
        yield "canal", text
    elif "level" not in run.events:
        cause = "the valves are shut" if run.found.sealed else "the run ends"
        left = f"{run.found.last_head:.3g} {in_system('ft', case.units)}"
        yield "not level", f"Chamber and pool never come level: {cause} with {left} of head to go."
    if least < -model.VAPOR_HEAD * case.foot:
        text = (
            "The pressure below a valve falls under vapor pressure. The flow would cavitate and "
            "slow, which these equations leave out."
        )
        yield "vapor", text
    if (lower := least - run.path.least[model.ROOF_BOUND]) > NOTICED_INERTIA * case.foot:
        text = (
            "The inertia upstream of the valve is not counted, so the least roof pressure could "
            f"be up to {_length(case, lower)} lower. Give culvert.upstream_length, in the case "
            "or with --set."
        )
        yield "inertia", text


def doubts(case: Case) -> Iterator[tuple[str, str]]:
    """Values that can be run, but that contradict each other or nature: a key and a text."""
    return ((key, f"{key}: {text}.") for key, text in _doubts(case))


def _doubts(case: Case) -> Iterator[tuple[str, str]]:
    chamber, low, high = case.chamber, *sorted((case.chamber.level, case.pool.level))
    if case.lift > HIGHEST_LIFT * case.foot:
        yield "pool.level", f"a lift of {_length(case, case.lift)} is unheard of; check the units"
    table = chamber.area_table
    if len(table) > 1 and (table[-1][0] < low or table[0][0] > high):
        yield "chamber.area_table", "its elevations lie wholly outside the lift; check their datum"
    if sum(c.count * c.area for c in case.culvert) > 0.5 * chamber.area_at(low):
        yield "chamber.area", "it is less than twice the culverts' section; check its unit"
    for number, culvert in enumerate(case.culvert, 1):
        key, valve = f"culvert.{number}" if len(case.culvert) > 1 else "culvert", culvert.valve
        if not valve.discharges and culvert.fixed_loss + valve.loss(1.0) < 0.5:
            text = "the losses add up to under half a velocity head, which an outlet loses whole"
            yield f"{key}.downstream_loss", text
        if any(a[1] < b[1] for a, b in pairwise(valve.loss_table)):
            text = "the loss grows as the valve opens; this may be a discharge_table"
            yield f"{key}.valve.loss_table", text
        for name, constants, replaced in (
            ("loss_constants", LOSS_CONSTANTS, valve.loss_table or valve.discharges),
            ("contraction_constants", CONTRACTION_CONSTANTS, valve.contractions),
        ):
            if replaced and tuple(getattr(valve, name)) != constants:
                text = "they are not used, since a table or a discharge coefficient is given too"
                yield f"{key}.valve.{name}", text
        if (excess := _jet_over_loss(valve)) > MOST_JET_OVER_LOSS:
            text = (
                f"near its seat the jet has {excess:.1f} times the head that the valve loses, so "
                "the two curves disagree and the suction below the valve is overstated"
            )
            curve = "contraction_table" if valve.contraction_table else "loss_table"
            yield f"{key}.valve.{curve}", text
        if 0.0 < (valve.opening_time or 0.0) <= 10.0 and culvert.height > 3.0 * case.foot:
            text = (
                f"{valve.opening_time:g} s is very quick; a case's times are seconds, not minutes"
            )
            yield f"{key}.valve.opening_time", text


def _jet_over_loss(valve: Valve, opening: float = 0.01) -> float:
    """A thin jet loses nearly all its velocity head, so this should be close to 1."""
    return 1.0 / (valve.contraction(opening) * opening) ** 2 / valve.loss(opening)
