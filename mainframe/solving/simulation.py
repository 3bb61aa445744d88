"""A modern solver's result: its rows, its events and its design checks."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from mainframe import printer
from mainframe.table import Result, answer_lines

COLUMNS_ACROSS = 7
PASS, FAIL, NOTE, UNSURE, NOT_CHECKED = "pass", "FAIL", "note", "unsure", "not checked"


class Check(NamedTuple):
    """A design check. `finding` says in words how the value, `figure`, compares with `limit`."""

    name: str
    verdict: str  # PASS, FAIL, NOTE, UNSURE or NOT_CHECKED
    finding: str
    source: str = ""
    figure: float | None = None
    limit: float | None = None
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.finding} ({self.source})." if self.source else f"{self.finding}."


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulation(Result):
    """A check that fails is also among the `warnings`, but does not change the `status`."""

    events: dict[str, float]  # when each first happens, in seconds
    checks: tuple[Check, ...] = ()  # the design checks, each with its verdict
    tolerance: float = 1e-10  # the integrator's relative tolerance
    engine: str = "numba"  # "numba" or "python"

    def __post_init__(self) -> None:
        super().__post_init__()
        failures = (str(check) for check in self.checks if check.verdict == FAIL)
        object.__setattr__(self, "warnings", tuple(dict.fromkeys((*self.warnings, *failures))))

    def at(self, times: ArrayLike) -> "Simulation":
        """The same run, with a row at each of the `times` (s) that it reaches."""
        raise NotImplementedError

    def json_head(self) -> dict[str, Any]:
        checks = [check._asdict() for check in self.checks]
        return super().json_head() | {"events": self.events, "checks": checks}

    def printout_pieces(self) -> Iterator[str]:
        yield from Result.printout_pieces(replace(self, warnings=(), checks=()))
        said = set(map(str, self.checks))
        yield printer.notes(warning for warning in self.warnings if warning not in said)
        if self.checks:
            yield "\n Checks\n\n"
        width = max((len(check.name) for check in self.checks), default=0)
        for check in self.checks:
            start = f" {check.verdict:11} {check.name:{width}}  "
            indents: dict[str, Any] = {
                "initial_indent": start,
                "subsequent_indent": " " * len(start),
            }
            yield textwrap.fill(str(check), 100, **indents) + "\n"
        if answer := self.answer():
            yield answer_lines(answer, self._verdict())

    def answer(self) -> str:
        """The main results in a sentence or two, with which the printout ends."""
        return ""

    def _verdict(self) -> str:
        """The checks by their verdicts, the worst first."""
        labels = {FAIL: "FAILS", UNSURE: "Unsure", PASS: "Passes", NOT_CHECKED: "Not checked"}
        sentences = [
            f"{label}: {names}."
            for verdict, label in labels.items()
            if (names := ", ".join({c.name: 0 for c in self.checks if c.verdict == verdict}))
        ]
        if count := len(set(self.warnings) - set(map(str, self.checks))):
            sentences.append(f"See the warning{'s' * (count > 1)} above, marked ***.")
        return " ".join(sentences)

    def table_pieces(self) -> Iterator[str]:
        clock, *names = self.columns
        for first in range(0, len(names), COLUMNS_ACROSS):
            yield from Result.table_pieces(
                self.select([clock, *names[first : first + COLUMNS_ACROSS]])
            )
        for name, time in self.events.items():
            yield f" {time:10.2f} s  {name}\n"
        yield "\n"
