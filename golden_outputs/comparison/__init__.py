"""Holding another model's results against a historical run."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe import printer
from mainframe.errors import InputError, unknown
from mainframe.output import plotting
from mainframe.reading import text_file
from mainframe.reading.units import convert
from mainframe.reading.user_table import UserTable, open_table
from mainframe.table import Column, Result, columns_of

Array = NDArray[np.float64]
Tolerance = float | str  # in the column's own unit, or such as "1%" of its range

DEFAULT_TOLERANCE = "1%"
# These describe the historical method's own error, which no other model shares.
NOT_PHYSICAL = ("CKB", "DV", "DV32", "GOOD", "DECK", "TITLE", "RUN")
# While the valve is shut these hold a filler, and as the flow dies CI grows without bound.
MEANINGFUL_BELOW = {"XKV": 10_000.0, "CI": 10.0}
MOST_PANELS = 8

REPORT = {
    "quantity": Column("", "the historical column"),
    "unit": Column("", "unit of the differences"),
    "points": Column("", "times compared"),
    "largest": Column("", "largest difference, model less historical", -4),
    "at": Column("s", "when it falls", 1),
    "rms": Column("", "root-mean-square difference", -4),
    "tolerance": Column("", "largest difference allowed", -4),
    "verdict": Column("", "pass or fail"),
}
TALLY = {
    "compared": Column("", "quantities compared"),
    "failed": Column("", "quantities beyond their tolerance"),
}


@dataclass(frozen=True)
class Pair:
    """One quantity at the compared times (s), in the historical unit."""

    times: Array
    historical: Array
    model: Array
    tolerance: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison(Result):
    """One row a quantity. `warnings` lists the times and columns that were not compared."""

    pairs: Mapping[str, Pair] = field(repr=False)

    def printout_pieces(self) -> Iterator[str]:
        yield f" {self.title}\n\n"
        yield " quantity unit    points     largest    at (s)         RMS   tolerance\n"
        layout = " {:8} {:7} {:6} {:11.4g} {:9.1f} {:11.4g} {:11.4g}  {}\n"
        yield "".join(layout.format(*row) for block in self.blocks() for row in block)
        yield f"\n {self.summary['failed']} of {self.summary['compared']} quantities failed\n"
        yield printer.notes(self.warnings)

    def plot(self, path: text_file.PathLike) -> None:
        """Both curves and the tolerance, for the quantities that differ most."""
        excess = np.abs(self["largest"]) / np.maximum(self["tolerance"], 1e-300)
        rows = sorted(np.argsort(-excess, kind="stable")[:MOST_PANELS])
        with plotting.figure(path, len(rows), self.title) as panels:
            for axes, row in zip(panels, rows, strict=True):
                name, unit = self["quantity"][row], self["unit"][row]
                pair = self.pairs[name]
                low, high = pair.historical - pair.tolerance, pair.historical + pair.tolerance
                axes.fill_between(pair.times, low, high, color="0.8", label="tolerance")
                axes.plot(pair.times, pair.model, label="model")
                plotting.dots(axes, list(pair.times), list(pair.historical), "historical run")
                plotting.events(axes, {"largest difference": self["at"][row]})
                caption = plotting.caption(name, Column(unit, ""))
                plotting.label(axes, "time (s)", caption, self["verdict"][row])


def compare(
    historical: Result,
    model: Any,
    *,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    tolerance: Tolerance | Mapping[str, Tolerance] = DEFAULT_TOLERANCE,
    only: Iterable[str] | None = None,
    start: float | None = None,
    end: float | None = None,
) -> Comparison:
    """Compare a model's table (a CSV path, DataFrame, dict or result) with a historical run.

    `columns` maps historical names to the model's; a column that already has a historical name
    needs no entry. `units` gives the model's unit by either name. `tolerance` is one for all, or
    one by name with "*" for the rest. `only` limits the quantities.
    `start` and `end` are in seconds.

    The table with the finer time grid is interpolated linearly to the times of the other.
    """
    sheet = open_table(model)
    clock = next(iter(historical.columns))
    headers = _match(historical, sheet, columns or {}, clock)
    units = _by_historical_name(units or {}, headers, sheet)
    tolerances = _tolerances(tolerance, headers)
    if only is not None:
        headers = {n: headers[n] for n in (clock, *(_historical_name(n, headers) for n in only))}

    def read(name: str) -> Array:
        unit = units.get(name, sheet.units.get(headers[name], historical.units[name]))
        values = sheet.numbers(headers[name])
        try:
            return np.asarray(convert(values, unit, historical.units[name]))
        except InputError as error:
            raise InputError(f"{sheet.source}, column {headers[name]!r}: {error}") from None

    old_times = convert(historical[clock], historical.units[clock], "s")
    new_times = convert(read(clock), historical.units[clock], "s")
    _check_times(new_times, sheet, headers[clock])
    times = _common_times(old_times, new_times, start, end)
    left_out = _left_out(historical, sheet, headers, old_times, new_times, times)

    pairs = {}
    for name in [name for name in headers if name != clock]:
        old, new = historical[name], read(name)
        usable = np.where(old < MEANINGFUL_BELOW.get(name, np.inf), old, np.nan)
        old, new = _resample(old_times, usable, times), _resample(new_times, new, times)
        if name not in MEANINGFUL_BELOW and not np.isfinite(new).all():
            lost = times[~np.isfinite(new)][0]
            raise InputError(
                f"{sheet.source}, column {headers[name]!r}: no value at {lost:g} s; fill it in, "
                "or leave that time or column out"
            )
        kept = np.isfinite(old) & np.isfinite(new)
        if not kept.all():
            left_out.append(
                f"{name} is not compared at {np.sum(~kept)} times, where it is missing or at "
                f"least {MEANINGFUL_BELOW.get(name, np.inf):g}."
            )
        if kept.any():
            allowed = _absolute(tolerances.get(name, tolerances["*"]), usable)
            pairs[name] = Pair(times[kept], old[kept], new[kept], allowed)
    if not pairs:
        raise InputError(
            f"{sheet.source}: nothing to compare; map its columns ({', '.join(sheet.cells)}) to "
            f"the historical ones ({', '.join(historical.columns)})"
        )
    return _report(historical, pairs, left_out)


def assert_agrees(historical: Result, model: Any, **options: Any) -> Comparison:
    """`compare` as one assertion for a test suite; a failure shows the whole report."""
    __tracebackhide__ = True
    comparison = compare(historical, model, **options)
    if not comparison.ok:
        raise AssertionError(f"the model does not agree\n{comparison.printout()}")
    return comparison


def _historical_name(name: str, known: Any) -> str:
    if name.upper() not in known:
        raise unknown("quantity", name, known)
    return name.upper()


def _match(
    historical: Result, sheet: UserTable, columns: Mapping[str, str], clock: str
) -> dict[str, str]:
    """The model's header for each historical column that it has."""
    mapped = {_historical_name(n, historical.columns): sheet.require(h) for n, h in columns.items()}
    headers = {}
    for name in historical.columns:
        found = mapped.get(name) or (None if name in NOT_PHYSICAL else sheet.find(name))
        if found and (name in mapped or found not in mapped.values()):
            headers[name] = found
    if clock not in headers:
        raise InputError(
            f"{sheet.source}: no time column {clock}; map one of {', '.join(sheet.cells)} to it, "
            f"as in --map {clock}=time:s"
        )
    return headers


def _by_historical_name(
    units: Mapping[str, str], headers: Mapping[str, str], sheet: UserTable
) -> dict[str, str]:
    names = {header: name for name, header in headers.items()}
    found = {}
    for key, unit in units.items():
        name = key if key in headers else names.get(sheet.find(key) or "")
        found[name or _historical_name(key, headers)] = unit
    return found


def _tolerances(
    tolerance: Tolerance | Mapping[str, Tolerance], headers: Mapping[str, str]
) -> dict[str, Tolerance]:
    given = tolerance if isinstance(tolerance, Mapping) else {"*": tolerance}
    named = {n if n == "*" else _historical_name(n, headers): t for n, t in given.items()}
    return {"*": DEFAULT_TOLERANCE, **named}


def _absolute(tolerance: Tolerance, values: Array) -> float:
    """A percentage is of the range, so that an elevation's datum does not loosen it."""
    text = str(tolerance).strip()
    try:
        size = float(text.removesuffix("%"))
    except ValueError:
        size = np.nan
    if not 0.0 <= size < np.inf:
        raise InputError(f"the tolerance {text!r} must be a number, or a percentage such as 1%")
    if not text.endswith("%"):
        return size
    return size / 100.0 * float(np.nanmax(values) - np.nanmin(values) or np.nanmax(np.abs(values)))


def _check_times(times: Array, sheet: UserTable, header: str) -> None:
    if not times.size:
        raise InputError(f"{sheet.source}: holds no rows")
    if (bad := np.flatnonzero(~np.isfinite(times))).size:
        raise sheet.error(int(bad[0]), header, "the time is missing")
    sheet.check_times_rise(header, times)


def _common_times(old: Array, new: Array, start: float | None, end: float | None) -> Array:
    first = max(old[0], new[0], -np.inf if start is None else start)
    last = min(old[-1], new[-1], np.inf if end is None else end)
    slack = 1e-9 * max(abs(old[-1]), 1.0)
    inside = [times[(times >= first - slack) & (times <= last + slack)] for times in (old, new)]
    times = min((t for t in inside if t.size), key=len, default=np.empty(0))
    if not times.size:
        raise InputError(
            f"no time to compare: the historical run covers {old[0]:g} to {old[-1]:g} s and the "
            f"model {new[0]:g} to {new[-1]:g} s; check the unit of time, and the start and end"
        )
    return times


def _resample(times: Array, values: Array, at: Array) -> Array:
    """Linear interpolation that takes a row's own value when the times all but coincide."""
    nearest = np.rint(np.interp(at, times, np.arange(times.size))).astype(int)
    coincide = np.isclose(times[nearest], at, rtol=1e-12, atol=1e-9)
    return np.where(coincide, values[nearest], np.interp(at, times, values))


def _left_out(
    historical: Result,
    sheet: UserTable,
    headers: Mapping[str, str],
    old_times: Array,
    new_times: Array,
    times: Array,
) -> list[str]:
    notes = []
    if not historical.ok:
        notes.append(f"The historical run failed, so no model can pass: {historical.warnings[-1]}")
    for owner, own in (("historical", old_times), ("model", new_times)):
        for outside in (own[own < times[0] - 1e-6], own[own > times[-1] + 1e-6]):
            if outside.size:
                span = f"{outside[0]:g} to {outside[-1]:g} s ({outside.size} rows)"
                notes.append(f"Not compared: {owner} times {span}.")
    if old_times.size > times.size and not np.isin(times, old_times).all():
        notes.append(f"The model's grid is the coarser, so only its {times.size} times are used.")
    for owner, unused in (
        ("historical", [name for name in historical.columns if name not in headers]),
        ("model", [header for header in sheet.cells if header not in headers.values()]),
    ):
        if unused:
            notes.append(f"Not compared: {owner} columns {', '.join(unused)}.")
    return notes


def _report(historical: Result, pairs: Mapping[str, Pair], left_out: list[str]) -> Comparison:
    rows = []
    for name, pair in pairs.items():
        difference = pair.model - pair.historical
        worst = int(np.argmax(np.abs(difference)))
        rms = np.sqrt(np.mean(difference**2))
        verdict = "pass" if abs(difference[worst]) <= pair.tolerance else "FAIL"
        figures = difference.size, difference[worst], pair.times[worst], rms, pair.tolerance
        rows.append((name, historical.units[name], *figures, verdict))
    failed = sum(row[-1] != "pass" for row in rows)
    return Comparison(
        columns=columns_of(REPORT, rows),
        glossary=REPORT | TALLY,
        summary={"compared": len(rows), "failed": failed},
        title=f"Model less historical run: {historical.title}",
        status="failed" if failed or not historical.ok else "ok",
        warnings=tuple(left_out),
        pairs=pairs,
    )
