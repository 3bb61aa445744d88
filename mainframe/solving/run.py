"""What a run of either modern solver has, and how it becomes a result with rows."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike

from mainframe.solving.integration import Integration, Span, row_times, within
from mainframe.solving.simulation import Check, Simulation
from mainframe.table import Column, Drawable


@dataclass(frozen=True, eq=False, kw_only=True)
class History(Drawable, Simulation):
    """A result whose rows are times. Other rows come from running its case again."""

    case: Any

    def at(self, times: ArrayLike) -> Self:
        return self._run().result(times)

    def detailed(self) -> Self:
        """The same run, with rows close enough to draw from."""
        return self._run().result(None, fine=True)

    def _run(self) -> "Run":
        raise NotImplementedError


class Run(ABC):
    """One integration. `sweep` and `solve` need no rows, so only `result` makes them."""

    result_type: type[History]
    case: Any
    tolerance: float
    engine: str
    path: Integration
    events: dict[str, float]
    status: str
    summary: dict[str, Any]

    @abstractmethod
    def checks(self) -> tuple[Check, ...]: ...

    @abstractmethod
    def warnings(self) -> Mapping[str, str]:
        """Why the results may be wrong: each warning under its key, or a name for its kind."""

    @abstractmethod
    def column(self, name: str) -> Column:
        """A column or a value of the summary, in the case's units."""

    @abstractmethod
    def table(self, times: ArrayLike) -> dict[str, Any]:
        """The columns, at times within the run."""

    @abstractmethod
    def strokes(self) -> Iterable[Span]:
        """When a valve or a gate moves."""

    def busy_time(self) -> float:
        """The first seconds, which need close rows however long the run goes on."""
        return math.inf

    def full_summary(self) -> dict[str, Any]:
        """With any values that take too long to find for each case of a sweep."""
        return self.summary

    def result(self, times: ArrayLike | None, fine: bool = False) -> Any:
        case, end = self.case, self.path.time
        if times is None:
            marks = [*self.events.values(), *(self.path.when if fine else ())]
            times = row_times(end, case.output_step, marks, self.strokes(), fine, self.busy_time())
        columns, summary = self.table(within(times, end)), self.full_summary()
        return self.result_type(
            columns=columns,
            glossary={name: self.column(name) for name in (*columns, *summary)},
            summary=summary,
            title=case.title,
            status=self.status,
            warnings=tuple(self.warnings().values()),
            case=case,
            events=self.events,
            checks=self.checks(),
            tolerance=self.tolerance,
            engine=self.engine,
        )

    def cautions(self) -> Mapping[str, str]:
        return self.warnings()


def events_of(names: Sequence[str], moments: Iterable[float]) -> dict[str, float]:
    """Those that happened, in the order of their times."""
    happened = [(name, t) for name, t in zip(names, moments, strict=False) if t < math.inf]
    return dict(sorted(happened, key=lambda event: event[1]))
