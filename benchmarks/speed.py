"""Our sweeps beside legacy_fortran, and our start-up beside numba's, as ratios within one run.

Needs gfortran and make. Each time is the best of several, the contenders taking turns.
"""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

import airvent
import flock
from airvent.variables import INPUTS
from flock.variables import CARD_INPUTS

ROOT = Path(__file__).parent.parent
ROUNDS = 5
TRIVIAL = "import numba\n@numba.njit(cache=True)\ndef f(x):\n    return x + 1.0\nf(1.0)\n"
MILLION = """
import resource, sys, time, numpy, flock
deck = flock.example("millers-ferry")
flock.sweep(deck, zl=[40.0])
levels = numpy.linspace(30, 50, int(sys.argv[1]))
start = time.perf_counter()
flock.sweep(deck, dt=6.0, zl=levels)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(time.perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10))
"""


def timed(work: Callable[[], object]) -> Callable[[], float]:
    def seconds() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return seconds


def best(*contenders: Callable[[], float]) -> list[float]:
    return list(np.min([[each() for each in contenders] for _ in range(ROUNDS)], axis=0))


def output(*command: Any, **options: Any) -> str:
    return str(
        subprocess.run(command, capture_output=True, text=True, check=True, **options).stdout
    )


def report(measure: str, figures: str, target: str, met: bool) -> None:
    print(f"| {measure} | {figures} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def race(
    name: str, binary: Path, program: Any, deck: Any, fields: list[str], varied: Mapping[str, Any]
) -> None:
    count = len(next(iter(varied.values())))
    columns = [np.broadcast_to(varied.get(f, getattr(deck, f)), count).tolist() for f in fields]
    cases = f"{count}\n" + "".join(
        " ".join(map(repr, row)) + "\n" for row in zip(*columns, strict=True)
    )
    ours = program.sweep(deck, **varied)
    checked = ours["min_pressure" if program is airvent else "filling_time"]
    if not ours.ok or np.cumsum(checked)[-1] != float(output(binary, input=cases).split()[1]):
        raise SystemExit(f"{name}: the two programs do not compute the same")
    fortran, one, two = best(
        lambda: float(output(binary, input=cases).split()[0]),
        timed(lambda: program.sweep(deck, threads=1, **varied)),
        timed(lambda: program.sweep(deck, threads=2, **varied)),
    )
    needed = 1 if program is airvent else 2
    microseconds = f"{one / count * 1e6:.3g} against {fortran / count * 1e6:.3g} µs a case"
    each = f"{fortran / one:.2f} × ({microseconds})"
    report(
        f"{name} sweep, one thread, speed over gfortran's",
        each,
        f"{needed} ×",
        fortran / one >= needed,
    )
    report(f"{name} sweep, two threads over one", f"{one / two:.2f} ×", "1.7 ×", one / two >= 1.7)


def sweeps(build: Path) -> None:
    output("make", "-C", ROOT / "legacy_fortran", f"OUT={build}")
    vents = {"avent": np.linspace(4.0, 12.0, 8192)}
    # AMACH fails on the odd vent, which then has no pressure to check the two programs by.
    vents["avent"] = vents["avent"][
        airvent.sweep(airvent.example(), avent=vents["avent"])["status"] == "ok"
    ]
    race("AIRFLOW", build / "airflow_bench", airvent, airvent.example(), list(INPUTS), vents)
    # In no order, so that the cases side by side end at different steps.
    random = np.random.default_rng(1974)
    count = 2**18
    locks = {
        "zl": random.uniform(30, 50, count),
        "vot": random.uniform(1, 4, count),
        "dt": np.full(count, 6.0),
    }
    race("FLOCK", build / "flock_bench", flock, flock.example(), [*CARD_INPUTS, "dt"], locks)


def scaling() -> None:
    def sweep_of(count: int) -> list[float]:
        return list(map(float, output(sys.executable, "-c", MILLION, str(count)).split()))

    sweep_of(1)  # compile first, if need be
    memory = sweep_of(1_000_000)[1]
    tenth, whole = best(lambda: sweep_of(100_000)[0], lambda: sweep_of(1_000_000)[0])
    report("A million FLOCK cases, peak memory", f"{memory:.0f} MB", "500 MB", memory < 500)
    ratio = f"{whole / tenth:.1f} × ({whole:.1f} s)"
    report("Their time over that of 100,000", ratio, "10 ×", whole / tenth <= 10)


def start_up(folder: Path) -> None:
    (folder / "trivial.py").write_text(TRIVIAL)
    fresh = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    ours = timed(lambda: output(sys.executable, "-m", "airvent", "run", "morrow-point", env=fresh))
    first = ours()
    lock = timed(lambda: output(sys.executable, "-m", "flock", "run", "millers-ferry", env=fresh))()
    warm, floor = best(
        ours, timed(lambda: output(sys.executable, folder / "trivial.py", env=fresh))
    )
    ratio = f"{warm / floor:.2f} × ({warm:.2f} against {floor:.2f} s)"
    report(
        "`airvent run`, warm, over a trivial cached numba call", ratio, "1.5 ×", warm / floor <= 1.5
    )
    both = f"AIRFLOW {first:.1f} s, FLOCK {lock:.1f} s"
    report("First run, with compilation", both, "15 s", max(first, lock) <= 15.0)


def main() -> None:
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print("| Measure | Result | Target | |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        scaling()  # first, since a child's peak memory starts at its parent's
        sweeps(Path(folder))
        start_up(Path(folder))


if __name__ == "__main__":
    main()
