"""Our side of one case: the original, the corrected run, and which of them is the reference."""

from typing import Literal

import numpy as np

from golden_outputs.comparison.curves import Array, Curve, within
from golden_outputs.comparison.model import NOT_PHYSICAL
from golden_outputs.comparison.reference import Reference, seconds
from golden_outputs.validation.suite import MainResult, Suite, ValidationCase

# A user's model is compared with the corrected run, which the modern solver gives at any time. The
# modern solver itself is compared with the repaired original.
Against = Literal["corrected", "original", "repaired"]


class Runs:
    def __init__(self, suite: Suite, case: ValidationCase, against: Against, engine: str) -> None:
        self.suite, self.case, self.against, self.engine = suite, case, against, engine
        self.original = suite.original(case.deck, engine)
        self.corrected = suite.modern(case.deck, engine, suite.times(case))
        self.shortfall = suite.shortfall(self.original, case.end)
        if against == "repaired":
            run = suite.repaired(case.deck, engine)
        else:
            run = self.original if against == "original" else self.corrected
        self._solved = {suite.times(case).tobytes(): self.corrected}
        rows = within(seconds(run), 0.0, np.inf if against == "original" else case.end)
        times, columns = seconds(run)[rows], {name: run[name][rows] for name in run.columns}
        for name in suite.quantities if against != "original" else ():
            judged = np.isfinite(self.corrected_at(name, times))
            columns[name] = np.where(judged, columns[name], np.nan)
        self.reference = Reference(run, f"{against} run", next(iter(columns)), times, columns)

    @property
    def names(self) -> list[str]:
        """The quantities that can be judged."""
        if self.against != "original":
            return list(self.suite.quantities)
        return [n for n in self.original.columns if n not in (self.reference.clock, *NOT_PHYSICAL)]

    def corrected_at(self, name: str, times: Array) -> Array:
        """With NaN where the quantity is not judged."""
        if name not in self.suite.quantities or not times.size:
            return np.full(times.size, np.nan)
        key = times.tobytes()
        if key not in self._solved:
            self._solved[key] = self.suite.modern(self.case.deck, self.engine, times.clip(0.0))
        rows = self._solved[key]
        return np.where(self.suite.defined(name, rows), rows[name], np.nan)

    def corrected_curve(self, name: str) -> Curve:
        """At the suite's own times."""
        times = self.suite.times(self.case)
        return Curve(times, self.corrected_at(name, times))

    def standard(self, name: str, times: Array) -> Curve:
        """The reference's curve, with NaN where it is not judged.

        Only the corrected run can be had at the model's `times`; the others have their own rows.
        """
        if self.against == "corrected":
            return Curve(times, self.corrected_at(name, times))
        return self.reference.curve(name)

    def range_of(self, name: str) -> float:
        """Over the moments that are judged; 0 if there are none, or the quantity is constant."""
        return self.reference.range_of(name)

    def shows(self, name: str, main_result: MainResult) -> bool:
        """Whether a value of the summary falls at a moment that is judged."""
        if self.against == "original":
            return True
        whole = self.corrected.summary[name]
        curve = self.corrected_curve(main_result.column)
        seen = main_result.find(curve.where(np.isfinite(curve.values)), self.case.deck)
        if whole is None or seen is None:
            return False
        return bool(main_result.limit) or abs(seen - whole) <= 0.01 * self.range_of(
            main_result.column
        )

    def original_curve(self, name: str) -> Curve:
        return Curve(seconds(self.original), self.original[name])

    def original_error(self, name: str) -> tuple[float, str]:
        """The original's greatest difference from the corrected run, and its cause."""
        times, values = self.original_curve(name)
        errors = values - self.corrected_at(name, times)
        if not np.isfinite(errors).any():
            return np.nan, ""
        row = int(np.nanargmax(np.abs(errors)))
        error = float(errors[row])
        if abs(error) <= self.suite.slight(name) * self.range_of(name):
            return error, ""
        return error, self.suite.cause(name, times[row], self.original, self.corrected)
