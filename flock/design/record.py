"""A measured record of a chamber's level, and the rates of rise in it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe.errors import InputError
from mainframe.reading.series import tidy
from mainframe.reading.user_table import UserTable, open_table

FEWEST_ROWS = 6
FINAL_HEAD = 5.0  # ft; HL-89-15's paragraph 55 holds above it


@dataclass(frozen=True)
class Record:
    seconds: NDArray[np.float64]
    levels: NDArray[np.float64]  # in the unit that was asked for
    notes: tuple[str, ...] = ()  # every row left out, guess and doubt
    zeroed: bool = False  # the seconds count from a `zero` that was given
    origin: str = ""  # the clock time at 0 s, if the record has clock times
    source: str = "the record"
    time_column: str = "time"

    def steady_point(self, valve_time: float) -> tuple[float, float]:
        """The greatest rate of rise and the level then, from parabolas over short windows."""
        reach = max(
            0.05 * valve_time, 0.01 * self.seconds[-1], 2.0 * np.median(np.diff(self.seconds))
        )
        found = []
        for centre in np.linspace(self.seconds[0], self.seconds[-1], 400):
            near = np.abs(self.seconds - centre) <= reach
            if np.count_nonzero(near) >= 4:
                _, rate, level = np.polyfit(self.seconds[near] - centre, self.levels[near], 2)
                found.append((float(rate), float(level)))
        if not found or max(found) in (found[0], found[-1]):
            raise InputError("the record does not span the greatest rate of rise")
        return max(found)

    def curvature(self, valve_time: float, upper_pool: float) -> float:
        """d²z/dt² of one parabola through the part with the valve open and over 5 ft to go."""
        steady = (self.seconds >= 1.2 * valve_time) & (upper_pool - self.levels >= FINAL_HEAD)
        if np.count_nonzero(steady) < 4:
            raise InputError("too few rows have the valve open and over 5 ft of head")
        return float(2.0 * np.polyfit(self.seconds[steady], self.levels[steady], 2)[0])


def read_record(
    table: Any,
    time: str | None = None,
    level: str | None = None,
    *,
    zero: Any = None,
    unit: str = "ft",
) -> Record:
    """`time` and `level` name the columns, as NAME or NAME:UNIT. By default they are XT and Z,
    or those that their units or names tell apart, or else the only two. They are in the units of
    their headers, or else in seconds and in `unit`, which is also that of the result's levels.
    `zero` is the moment that becomes 0 s, as `UserTable.seconds` takes it."""
    sheet = open_table(table)
    time = time or sheet.find("XT") or sheet.time_column()
    level = level or sheet.find("Z") or next(iter(sheet.columns_of("length")), None)
    if len(sheet.cells) == 2:
        time = time or next(h for h in sheet.cells if h != level)
        level = level or next(h for h in sheet.cells if h != time)
    if not (time and level):
        raise InputError(f"{sheet.source}: name the time and level among {', '.join(sheet.cells)}")
    (time, time_unit), (level, level_unit) = _column(sheet, time), _column(sheet, level)
    if time.upper() == "XT":
        time_unit = time_unit or sheet.units.get(time, "min")
    levels = {level: sheet.values(level, unit, level_unit)}
    series = tidy(sheet, time, sheet.seconds(time, time_unit, zero), levels)
    if series.rows.size < FEWEST_ROWS:
        raise InputError(f"{sheet.source}: a record needs at least {FEWEST_ROWS} rows")
    notes, origin = (*sheet.notes, *series.notes), sheet.first_moment(time)
    origin = str(zero) if origin and zero is not None else origin
    return Record(
        series.seconds, series.values[level], notes, zero is not None, origin, sheet.source, time
    )


def _column(sheet: UserTable, name: str) -> tuple[str, str | None]:
    name, _, unit = (name, "", "") if sheet.find(name) else name.partition(":")
    return sheet.require(name), unit or None
