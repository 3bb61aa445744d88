"""The times of a table's rows, as seconds since a chosen moment."""

import datetime
import math
import re
from array import array
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe.errors import InputError
from mainframe.reading import clock
from mainframe.reading.cells import GAP, number, quantity
from mainframe.reading.clock import DAY, Stamp, read_stamp
from mainframe.reading.columns import Array, Columns
from mainframe.reading.time_columns import date_and_time, form, is_clock, long_count, parts
from mainframe.reading.units import convert

HALF = re.compile(r"[ap]\.?m\.?", re.IGNORECASE)
ZONE_NAME = re.compile(r"tz(_cd)?|(time[ _]?)?zone", re.IGNORECASE)


@dataclass
class Moments:
    """A column's dates and times, each row's date being an index into `dates`."""

    seconds: Array  # since that date's midnight in the first row's zone; NaN for a gap
    dates: list[str]
    date_of_row: NDArray[np.int32]
    offset: float = math.nan  # of that zone


def _finite(values: Array) -> Array:
    return values[np.isfinite(values)]


def first_moment(table: Columns, header: str) -> str:
    if not is_clock(table, header):
        return ""
    if header not in table.first_rows:
        seconds(table, header, None, None, quiet=True)
    row = table.first_rows[header]
    texts = [str(table.cells[part][row]).strip() for part in date_and_time(table, header)]
    if count := long_count(table, header, None):
        since = datetime.timedelta(seconds=round(convert(number(texts[0]), count[1], "s")))
        return str(datetime.datetime.fromisoformat(count[2]) + since)
    if len(texts) > 1:
        texts[0] = re.sub(r"[T ]00:00.*", "", texts[0])
    return re.sub(r"\.0{3,}\b", "", re.sub(r"(?<=\d)T(?=\d\d:)", " ", " ".join(texts)))


def seconds(table: Columns, header: str, unit: str | None, zero: Any, quiet: bool = False) -> Array:
    text = None if zero is None else str(zero).strip()
    stamp = None if text is None else read_stamp(text, _minutes_first(table, header, unit))
    amount = None if text is None or stamp else quantity(text)
    if isinstance(zero, datetime.timedelta):
        stamp, amount = None, (zero.total_seconds(), "s")
    if text is not None and not (stamp or (amount and math.isfinite(amount[0]))):
        raise InputError(
            f"the zero {text!r} must be a date and time, a time of day, or a number such as 30 s"
        )
    own, count = form(table, header), None
    if not own and not (count := long_count(table, header, unit)):
        if stamp:
            raise InputError(
                f"{table.source}, column {header!r}: holds no clock times, so the zero must be a "
                f"number, not {text!r}"
            )
        scale = table.converted(1.0, header, "s", unit)
        start = 0.0 if not amount else convert(*amount, "s") if amount[1] else scale * amount[0]
        numbers = table.numbers(header)
        if not (unit or header in table.units):
            _refuse_packed_clock(table, header, numbers)
        return scale * numbers - start

    if count:
        name, own_unit, epoch = count
        if not quiet:
            table.note(f"Column {header!r} is read as {name}.")
        since = np.round(convert(table.numbers(header), own_unit, "s"), 3)
        moments = Moments(since, [epoch], np.zeros(since.size, dtype=np.int32), 0.0)
        if amount and not amount[1] and convert(amount[0], own_unit, "s") > 0.5 * np.nanmin(since):
            return since - round(convert(amount[0], own_unit, "s"), 3)
    else:
        moments = _joined(table, header, unit, quiet)
    shift = convert(amount[0], amount[1] or "s", "s") if amount else 0.0
    if own == "span" and not (stamp and stamp.date):
        return moments.seconds - (stamp.seconds if stamp else shift)
    if stamp and stamp.date and not moments.dates:
        raise InputError(
            f"{table.source}, column {header!r}: holds no dates, so give the zero without one"
        )
    times, midnight = _on_one_axis(table, header, moments, stamp.date if stamp else "", quiet)
    known = _finite(times)
    if not known.size:
        raise InputError(f"{table.source}, column {header!r}: no row has a time")
    table.first_rows[header] = first = int(np.nanargmin(times))
    if not stamp:
        return times - times[first] - shift
    moved = stamp.offset - moments.offset
    start = midnight + stamp.seconds - (moved if math.isfinite(moved) else 0.0)
    return times - (start if stamp.date else _nearest_day(table, start, known))


def _refuse_packed_clock(table: Columns, header: str, numbers: Array) -> None:
    """115950, 120000 is a clock without its colons: its steps are even only in sixtieths."""
    rows = np.flatnonzero(np.isfinite(numbers))
    packed = numbers[rows]
    if rows.size < 6 or np.any(packed % 100.0 >= 60.0):
        return
    steps = np.diff(packed // 1e4 * 3600.0 + packed // 100.0 % 100.0 * 60.0 + packed % 100.0)
    carries = np.flatnonzero(np.diff(packed // 100.0) > 0.0)
    usual = np.median(steps)
    even = np.abs(steps - usual) <= 0.2 * usual
    if carries.size and usual < 60.0 and even.mean() > 0.8 and even[carries].mean() > 0.5:
        before, after = packed[carries[0] : carries[0] + 2]
        raise table.error(
            int(rows[carries[0] + 1]),
            header,
            f"{after:.10g} follows {before:.10g}, as on a clock without its colons; write them "
            "in, or state the column's unit if it is no clock",
        )


def _minutes_first(table: Columns, header: str, unit: str | None) -> bool:
    stated = f"{unit or ''} {table.units.get(header, '')} {header}"
    return bool(re.search(r"(?i)(?<![:\w])(mm?|min):s", stated))


def _nearest_day(table: Columns, start: float, times: Array) -> float:
    """A time of day falls on the day that puts it in the record, or nearest to it."""
    first, last = times.min(), times.max()
    after = first + (start - first) % DAY
    if after + DAY <= last:
        raise InputError(f"{table.source}: runs over several days, so give the zero with its date")
    return float(after if after - last <= first - (after - DAY) else after - DAY)


def _joined(table: Columns, header: str, unit: str | None, quiet: bool) -> Moments:
    stamped = date_and_time(table, header)
    moments = _moments(table, stamped[-1], unit, quiet or len(stamped) > 1)
    if len(stamped) > 1:
        days = _moments(table, stamped[0], unit, quiet)
        moments = Moments(moments.seconds + days.seconds, days.dates, days.date_of_row)
    if half := next((other for other in table.cells if _holds_halves(table, other)), None):
        late = np.fromiter((str(cell).strip()[:1] in "pP" for cell in table.cells[half]), bool)
        twelve = moments.seconds < 13 * 3600.0
        moments.seconds[twelve] = moments.seconds[twelve] % (DAY / 2) + DAY / 2 * late[twelve]
    zone = next((other for other in table.cells if ZONE_NAME.fullmatch(other)), None)
    if zone and math.isnan(moments.offset):
        hours = (clock.ZONES.get(str(cell).lower(), math.nan) for cell in table.cells[zone])
        if np.isfinite(offsets := 3600.0 * np.fromiter(hours, float)).all():
            moments.seconds -= offsets - offsets[0]
            moments.offset = offsets[0]
    for part in parts(table, header):
        if part not in stamped:
            moments.seconds += table.numbers(part) * (1e-3 if part.lower()[0] == "m" else DAY)
    return moments


def _holds_halves(table: Columns, header: str) -> bool:
    """Whether AM and PM have a column of their own."""
    return all(HALF.fullmatch(str(cell).strip()) for cell in table.cells[header])


def _moments(table: Columns, header: str, unit: str | None, quiet: bool) -> Moments:
    cells = table.cells[header]
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "mM":
        if cells.dtype.kind == "m":
            return Moments(cells / np.timedelta64(1, "s"), [], np.empty(0, dtype=np.int32))
        days, which = np.unique(cells.astype("M8[D]"), return_inverse=True)
        within = (cells - days[which]) / np.timedelta64(1, "s")
        dates = [str(day) for day in days if not np.isnat(day)]  # NaT sorts last
        return Moments(within, dates, np.minimum(which, len(dates) - 1).astype(np.int32))

    minutes_first = _minutes_first(table, header, unit)
    times, which_date, dates_met = array("d"), array("i"), dict[str, int]()
    first: Stamp | None = None
    for row, cell in enumerate(cells):
        if isinstance(cell, datetime.timedelta):
            stamp: Stamp | None = Stamp("", cell.total_seconds(), math.nan, True, False)
        else:
            stamp = read_stamp(text := str(cell).strip(), minutes_first)
        if stamp is None:
            if not GAP.fullmatch(text):
                raise table.error(row, header, f"{text[:30]!r} is not a date or time")
            times.append(math.nan)
            which_date.append(0)
            continue
        first = first or stamp
        moved = stamp.offset - first.offset
        zoned_alike = math.isnan(stamp.offset) == math.isnan(first.offset)
        if bool(stamp.date) != bool(first.date) or not zoned_alike:
            lacking = "time zone" if bool(stamp.date) == bool(first.date) else "date"
            raise table.error(row, header, f"{text!r}: some rows have a {lacking} and some none")
        times.append(stamp.seconds - (0.0 if math.isnan(moved) else moved))
        which_date.append(dates_met.setdefault(stamp.date, len(dates_met)))
    if first and first.short and not quiet and not re.search("(?i)h:m", f"{unit} {header}"):
        table.note(
            f"Column {header!r} is read as hours and minutes; if it is minutes and seconds, add "
            "(mm:ss) to its name."
        )
    return Moments(
        np.array(times),
        list(filter(None, dates_met)),
        np.array(which_date, dtype=np.int32),
        first.offset if first else math.nan,
    )


def _on_one_axis(
    table: Columns, header: str, moments: Moments, zero_date: str, quiet: bool
) -> tuple[Array, float]:
    """Seconds since the first date's midnight: of each row, and of the midnight of `zero_date`."""
    if not moments.dates:
        times = moments.seconds
        known = np.flatnonzero(np.isfinite(times))
        steps = np.diff(times[known])
        # Across midnight, forwards or in a record that has its newest row first.
        backwards = np.count_nonzero(steps < 0.0) > np.count_nonzero(steps > 0.0)
        turns = -1 * (steps > 0.5 * DAY) if backwards else steps < -0.5 * DAY
        times[known[1:]] += DAY * np.cumsum(turns)
        return times, 0.0

    header = date_and_time(table, header)[0]
    dates = [*moments.dates, *filter(None, [zero_date])]
    stated = re.search(
        r"(?i)\b([dmy])\1*[-/.]([dmy])\2*[-/.]([dmy])", f"{header} {table.units.get(header)}"
    )
    order = "".join(stated.groups()).lower() if stated else ""
    orders = [order] if order in clock.ORDERS else list(clock.ORDERS)
    found = clock.readings(dates, orders)
    if not found:
        for at, date in enumerate(dates):
            orders = [order for order in orders if clock.day_number(date, order)]
            if not orders:
                fault = f"{date!r} is no date, or has day and month in another order than the rest"
                if at == len(moments.dates):
                    raise InputError(f"the zero {fault}")
                raise table.error(int(np.argmax(moments.date_of_row == at)), header, fault)
    since = {order: DAY * (np.array(days) - days[0]) for order, days in found.items()}
    order, days = next(iter(since.items()))
    rivals = [o for o in since if o != "ymd" and not np.array_equal(since[o], days)]
    if rivals and not quiet:
        table.note(
            f"Day and month could be swapped in column {header!r}. They are read with the "
            f"{clock.ORDERS[order]}, which makes {dates[0]} to {dates[-1]} the shorter time; if "
            f"not, add ({'/'.join(2 * part for part in rivals[0])}) to its name."
        )
    return moments.seconds + days[moments.date_of_row], float(days[-1]) if zero_date else 0.0
