"""Which cells of the 1968 printout depend on the machine's rounding, and by how much.

Morrow Point is rerun with a 40-bit mantissa, believed to be the Honeywell 800's, in many
plausible variants. A cell depends on rounding if the variants and the 64-bit run do not all
print it alike. Only such cells get a band in `airvent verify`.
"""

import argparse
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from decimal import Decimal

import airvent
from airvent.variables import COLUMNS
from airvent.verify import BAND_FILE, PAGES
from golden_outputs import load
from golden_outputs.scoring import as_printed
from mainframe.output import plotting
from studies import word

VARIANTS = 400


@dataclass(frozen=True)
class Spread:
    time: str
    column: str
    printed: Decimal
    ours: Decimal  # the 64-bit run
    low: Decimal
    high: Decimal

    @property
    def depends_on_rounding(self) -> bool:
        return not self.low == self.high == self.ours

    @property
    def brackets_printout(self) -> bool:
        return self.low <= self.printed <= self.high


def machines(count: int) -> list[word.Machine]:
    """Chopped or rounded results and constants; then the same with imperfect library routines."""
    return [
        word.Machine(chops=n % 4 > 1, chops_constants=n % 2 == 1, seed=n if n >= 4 else 0)
        for n in range(count)
    ]


def rerun(machine: word.Machine) -> dict[str, list[float]]:
    return word.run(machine, airvent.example("morrow-point"))


def spreads(runs: Sequence[dict[str, list[float]]]) -> list[Spread]:
    """One for each legible cell. The 40 s row, printed twice, counts once."""
    ours = airvent.run(airvent.example("morrow-point"), engine="python")
    index = {f"{time:.1f}": row for row, time in enumerate(ours["T"])}
    found = {}
    for table in map(load, PAGES):
        for time, cells in table.rows.items():
            for column, printed in cells.items():
                if printed:
                    values = [as_printed(run[column][index[time]], printed) for run in runs]
                    mine = as_printed(ours[column][index[time]], printed)
                    found[time, column] = Spread(
                        time, column, Decimal(printed), mine, min(values), max(values)
                    )
    return list(found.values())


def report(cells: Sequence[Spread]) -> str:
    steady = [cell for cell in cells if not cell.depends_on_rounding]
    shaky = [cell for cell in cells if cell.depends_on_rounding]
    lines = [
        f"{len(cells)} legible cells",
        f"{len(steady)} do not depend on rounding; "
        f"{sum(cell.ours == cell.printed for cell in steady)} of them are as printed",
        f"{len(shaky)} do; the printout lies within the scatter in "
        f"{sum(cell.brackets_printout for cell in shaky)} of them",
        "",
        "column   cells   widest scatter   farthest 64-bit value from the printout",
    ]
    for column in COLUMNS:
        if group := [cell for cell in shaky if cell.column == column]:
            scatter = max(cell.high - cell.low for cell in group)
            distance = max(abs(cell.ours - cell.printed) for cell in group)
            lines.append(f"{column:8} {len(group):5} {scatter:16} {distance:16}")
    lines += [
        f"outside the scatter: {c.column} at {c.time} s, {c.printed} against {c.low} to {c.high}"
        for c in cells
        if not c.brackets_printout
    ]
    return "\n".join(lines)


def band_file(cells: Sequence[Spread]) -> str:
    lines = [
        "# The cells of the AIRFLOW printout that depend on the 1968 machine's rounding.",
        "# Written by `python -m studies.rounding --write`; it holds no golden value.",
        "# scatter: the range of the 40-bit reruns and the 64-bit run, as they would be printed.",
        "column,T,scatter",
    ]
    for cell in sorted(cells, key=lambda c: (list(COLUMNS).index(c.column), float(c.time))):
        if cell.depends_on_rounding:
            scatter = max(cell.high, cell.ours) - min(cell.low, cell.ours)
            lines.append(f"{cell.column},{cell.time},{scatter}")
    return "\n".join(lines) + "\n"


def draw(cells: Sequence[Spread], path: str) -> None:
    with plotting.figure(path, 2, "Morrow Point with a 40-bit word") as panels:
        for axes, column in zip(panels, ("VIN", "CKB"), strict=True):
            group = [c for c in cells if c.column == column and float(c.time) <= 35]
            times = [float(cell.time) for cell in group]
            low, high, ours, printed = (
                [float(getattr(cell, name)) for cell in group]
                for name in ("low", "high", "ours", "printed")
            )
            axes.fill_between(times, low, high, alpha=0.25, label="scatter of the 40-bit reruns")
            axes.plot(times, ours, label="64-bit run")
            plotting.dots(axes, times, printed, "printed in 1968")
            plotting.label(axes, "time (s)", f"{column} ({COLUMNS[column].unit})")


def one_machine(machine: word.Machine) -> str:
    run = rerun(machine)
    lines = [f"{len(run['T'])} of 81 rows", "   T     VIN     AGC      CKB"]
    for row in zip(*(run[name] for name in ("T", "VIN", "AGC", "CKB")), strict=True):
        if round(row[0], 1) in (1, 4, 10, 14, 31, 55):
            lines.append("{:4.0f} {:7.1f} {:7.3f} {:8.4f}".format(*row))
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--variants", type=int, default=VARIANTS)
    parser.add_argument("--write", action="store_true", help="rewrite verify's list of cells")
    parser.add_argument("--plot", metavar="FILE")
    parser.add_argument("--bits", type=int, help="show one run with a binary mantissa this long")
    parser.add_argument("--chop", action="store_true", help="with --bits: chop, do not round")
    options = parser.parse_args()
    if options.bits:
        print(one_machine(word.Machine(options.bits, 1, options.chop)))
        return
    with ProcessPoolExecutor() as pool:
        cells = spreads(list(pool.map(rerun, machines(options.variants))))
    print(report(cells))
    if options.write:
        BAND_FILE.write_text(band_file(cells), encoding="utf-8", newline="\n")
    if options.plot:
        draw(cells, options.plot)


if __name__ == "__main__":
    main()
