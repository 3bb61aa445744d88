"""This checkout beside one of release 1.0.0, whose folder is the argument, within one run."""

import sys
from pathlib import Path

from benchmarks.measuring import ROOT, at_least, at_most, command, heading, in_child, paired

PORTS = {
    "AIRFLOW": ("airvent.sweep(airvent.example(), threads=1, avent={})", (5, 12, 8192), 1.1),
    "FLOCK": ("flock.sweep(flock.example(), threads=1, dt=6.0, zl={})", (30, 50, 2**18), 1.2),
}
SOLVERS = {
    "lock": ("flock", "millers-ferry", "vot", 2.0),
    "vent": ("airvent", "morrow-point", "avent", 8.25),
}


def port(name: str, old: Path) -> None:
    sweep, values, target = PORTS[name]
    work = sweep.format(f"numpy.linspace{values}")
    then, now = paired(lambda: in_child(work, work, old)[0], lambda: in_child(work, work)[0])
    at_least(f"{name} sweep, speed over the release's", then / now, target)


def solver(name: str, old: Path) -> None:
    package, example, field, value = SOLVERS[name]
    deck = f"deck = {package}.example({example!r})\n"
    single = f"{package}.modern.simulate(deck)"
    many = f"{package}.modern.sweep(deck, dict({field}=[{value}] * 500), threads=1)"
    then, now = paired(
        lambda: in_child(deck + single, single, old)[0],
        lambda: in_child(deck + many, many)[0] / 500,
    )
    detail = f"{1e3 * now:.2f} against {1e3 * then:.0f} ms"
    at_least(
        f"Modern {name} in a sweep, speed over the release's `simulate`", then / now, 20, detail
    )
    line = f"{package} simulate {example}"
    then, now = paired(command(line, old), command(line, ROOT))
    detail = f"{now:.2f} against {then:.2f} s"
    at_most(f"`{line}`, warm, time over the release's", now / then, 1.3, detail)


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    heading()
    for name in PORTS:
        port(name, Path(sys.argv[1]))
    for name in SOLVERS:
        solver(name, Path(sys.argv[1]))


if __name__ == "__main__":
    main()
