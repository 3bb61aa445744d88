"""A check before it is put into words. A sweep judges every case, and prints no sentence."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flock.modern.case import Case
from mainframe.solving.simulation import FAIL, NOT_CHECKED, NOTE, PASS, UNSURE, Check

WORST_FIRST = (FAIL, UNSURE, NOTE, PASS, NOT_CHECKED)


class Verdict(NamedTuple):
    """The fields of a `Check`, with a function that gives its finding."""

    name: str
    verdict: str
    finding: Callable[[], str]
    source: str = ""
    figure: float | None = None
    limit: float | None = None
    unit: str = ""

    def check(self) -> Check:
        return Check(self.name, self.verdict, self.finding(), *self[3:])

    def unsure(self, reason: str) -> "Verdict":
        return Verdict(self.name, UNSURE, lambda: f"{self.finding()}. But {reason}", *self[3:])


def worst(by_culvert: Sequence[Verdict | None]) -> Verdict:
    """The worst verdict, and of those the one farthest beyond its limit, or nearest to it."""
    if len(by_culvert) == 1 and by_culvert[0]:
        return by_culvert[0]

    def rank(numbered: tuple[int, Verdict]) -> tuple[int, float]:
        each = numbered[1]
        gap = abs((each.figure or 0.0) - (each.limit or 0.0))
        return WORST_FIRST.index(each.verdict), -gap if each.verdict == FAIL else gap

    numbered = [(number, each) for number, each in enumerate(by_culvert, 1) if each]
    (number, first), *others = sorted(numbered, key=rank)

    def finding() -> str:
        text = f"Culvert {number}: {first.finding()}"
        for verdict, label in ((FAIL, "Also failing"), (UNSURE, "Also unsure")):
            if numbers := sorted(n for n, each in others if each.verdict == verdict):
                text += f". {label}: culvert {', '.join(map(str, numbers))}"
        return text

    return Verdict(first.name, first.verdict, finding, *first[3:])


def length(case: Case, value: float) -> str:
    return f"{value:z.{_decimals(case)}f} {case.unit}"


def highest(case: Case, roof: float) -> str:
    """Rounded down, so that a roof at the printed elevation meets its rule."""
    step = 10.0 ** -_decimals(case)
    return length(case, (roof + 1e-9) // step * step)


def _decimals(case: Case) -> int:
    return 1 + (case.units == "si") + (case.lift < 3.0 * case.foot)
