"""The value of one input at which a figure of a modern solver's summary meets a target."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from numbers import Real
from typing import Any, NamedTuple

from mainframe import engines
from mainframe.errors import InputError, unknown, warnings_to
from mainframe.solving.family import Family, Run, normal
from mainframe.solving.simulation import Simulation
from mainframe.solving.sweep import BAD_INPUT
from mainframe.table import Column, columns_of, show

SCAN = 16  # intervals in which a crossing is looked for
DIGITS = 6


class Trial(NamedTuple):
    value: float
    figure: float | None
    status: str
    run: Run | None
    refusal: str = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution(Simulation):
    """One row for each end of the range, and one for the answer, whose `case` this is."""

    case: Any

    def table_pieces(self) -> Iterator[str]:
        return super(Simulation, self).table_pieces()


def solve(
    family: Family, vary: Mapping[str, Sequence[float]], target: Mapping[str, float], engine: str
) -> Solution:
    """Scan the range, then bisect down to the last digit that is printed.

    Of the two values that straddle the target, the answer is the one on the safe side: at or
    above it for a figure named min_..., and at or below it for any other.
    """
    key, low, high, name, wanted = _question(family, vary, target)
    column, glossary = family.column(key), family.solver.summary(family.case)
    size = max(abs(low), abs(high))
    places = max(DIGITS - 1 - math.floor(math.log10(size)), 3 - math.floor(math.log10(high - low)))
    whole = family.is_whole(key)

    @cache
    def trial(value: float) -> Trial:
        try:
            with warnings_to(lambda _: None):  # the answer's own are given below
                run = family.solver.run(family.member({key: value}), engine=engine)
        except InputError as error:
            return Trial(value, None, BAD_INPUT, None, str(error))
        return Trial(value, run.summary[name] if run.status == "ok" else None, run.status, run)

    def side(each: Trial) -> int:
        """1 if it is safe, -1 if not, and 0 if it has no figure."""
        if each.figure is None:
            return 0
        safe = each.figure >= wanted if name.startswith("min_") else each.figure <= wanted
        return 1 if safe else -1

    def at(value: float) -> Trial:
        # A wide range must not cost a small answer its digits.
        own = DIGITS - 1 - math.floor(math.log10(max(abs(value), 1e-6 * size)))
        return trial(min(max(float(round(value, 0 if whole else max(own, places))), low), high))

    def crossing(a: Trial, b: Trial) -> tuple[Trial, Trial] | None:
        """Neighbours on unlike sides. One may lie close to where the figure ceases to exist."""
        if side(a) == side(b):
            return None
        middle = at((a.value + b.value) / 2.0)
        if middle.value in (a.value, b.value):
            return (a, b) if side(a) and side(b) else None
        return crossing(a, middle) or crossing(middle, b)

    engines.check(engine)
    scan = [trial(low), *(at(low + (high - low) * n / SCAN) for n in range(1, SCAN)), trial(high)]
    if all(each.refusal for each in scan):
        raise InputError(
            f"no value of {key} from {low:g} to {high:g} can be run. {scan[0].refusal}"
        )
    pairs = list(filter(None, (crossing(a, b) for a, b in pairwise(scan))))
    exact = [each for each in scan if each.figure == wanted]
    answer = max(pairs[0], key=side) if pairs else exact[0] if exact else None

    def figure(each: Trial) -> str:
        if each.figure is None:
            return f"no figure ({each.refusal or each.status.replace('ok', 'the run gives none')})"
        return f"{show(each.figure, glossary[name].decimals)} {glossary[name].unit}".strip()

    status, notes = "ok", []
    if not answer:
        status = "no_answer"
        notes.append(
            f"No value of {key} from {low:g} to {high:g} was found to give {name} = {wanted:g}: "
            f"it is {figure(scan[0])} at {low:g}, and {figure(scan[-1])} at {high:g}."
        )
        if known := [each for each in scan if each.figure is not None]:
            best = min(known, key=lambda each: abs((each.figure or 0.0) - wanted))
            if low < best.value < high:
                notes.append(f"The nearest of those tried is {figure(best)}, at {best.value:g}.")
    elif pairs:
        figures = [each.figure for each in scan if each.figure is not None]
        a, b = pairs[0]
        if abs((a.figure or 0.0) - (b.figure or 0.0)) > 0.01 * (max(figures) - min(figures)):
            status = "ok" if whole else "no_answer"
            notes.append(
                f"{name} steps past the target, from {figure(a)} at {a.value:g} to {figure(b)} "
                f"at {b.value:g}." + " The answer is on the safe side." * whole
            )
            answer = answer if whole else None
        if pairs[1:]:
            others = ", ".join(f"{max(pair, key=side).value:g}" for pair in pairs[1:])
            notes.append(f"The target is also passed at {others}; narrow the range to choose.")

    column = column._replace(decimals=-(DIGITS + 4))
    rows = [("low end", scan[0]), *([("answer", answer)] if answer else []), ("high end", scan[-1])]
    table = [
        (label, t.value, math.nan if t.figure is None else t.figure, t.status) for label, t in rows
    ]
    run = answer.run if answer else None
    meaning = f"of {key} that gives {name} = {wanted:g}"
    if answer and pairs:
        way = "larger" if answer is pairs[0][1] else "smaller"
        meaning += f"; {way} ones give {'more' if name.startswith('min_') else 'less'}"
    own = {
        "value": column._replace(description=meaning),
        "target": glossary[name]._replace(description=f"for {name}"),
        "at_low": glossary[name]._replace(description=f"{name} at the low end of the range"),
        "at_high": glossary[name]._replace(description=f"{name} at the high end"),
    }
    found = answer and answer.value, wanted, scan[0].figure, scan[-1].figure
    labels = {"point": Column("", "of the range"), "status": Column("", "how its run ended")}
    return Solution(
        columns=columns_of(("point", key, name, "status"), table),
        glossary={**glossary, **own, **labels, key: column},
        summary=dict(zip(own, found, strict=True)) | (run.summary if run else {}),
        title=f"{key} for {name} = {wanted:g}: {family.case.title}".strip(": "),
        status=status,
        warnings=(*notes, *(run.cautions().values() if run else ())),
        events={},
        checks=tuple(run.checks()) if run else (),
        engine=engine,
        case=family.member({key: answer.value}) if answer else None,
    )


def _question(
    family: Family, vary: Mapping[str, Sequence[float]], target: Mapping[str, float]
) -> tuple[str, float, float, str, float]:
    if not all(isinstance(each, Mapping) and len(each) == 1 for each in (vary, target)):
        raise InputError("solve takes one input, {key: (low, high)}, and one target, {name: value}")
    ((key, ends),), ((name, wanted),) = vary.items(), target.items()
    key, name = normal(key), normal(name)
    family.column(key)
    if name not in (known := family.solver.summary(family.case)):
        raise unknown("figure", name, known)
    numbers = [*ends, wanted] if hasattr(ends, "__len__") else []
    if len(numbers) != 3 or not all(isinstance(n, Real) and abs(n) <= 1e12 for n in numbers):
        raise InputError(f"the range of {key} needs two finite numbers, and the target one")
    low, high = sorted(map(float, ends))
    if family.is_whole(key):
        low, high = float(math.ceil(low)), float(math.floor(high))
    if not low < high:
        raise InputError(f"the range of {key} holds no two values")
    return key, low, high, name, float(wanted)
