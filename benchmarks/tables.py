"""The memory and time that reading a large table takes, each in a process of its own."""

import datetime
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from mainframe.reading.body import MAX_ROWS

ROOT = Path(__file__).parent.parent
START = datetime.datetime(2025, 6, 3)
READ = """
import resource, sys, time
from mainframe.reading.series import tidy
from mainframe.reading.user_table import open_table
start = time.process_time()
table = open_table(sys.argv[1])
values = {name: table.values(name, "ft") for name in table.cells if name != "time"}
tidy(table, "time", table.seconds("time"), values)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(time.process_time() - start, peak / (2**20 if sys.platform == "darwin" else 2**10))
"""


def numbers(row: int) -> str:
    return f"{row * 1e-3:.3f},{40 + row * 1e-6:.11f},{row % 8000 + 0.5:.9f}\n"


def clock(row: int) -> str:
    return f"{START + datetime.timedelta(seconds=row)},{40 + row * 1e-6:.4f},{row % 8000}.5\n"


def measure(rows: int, line: Callable[[int], str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            file.write("time,a,b\n")
            file.writelines(map(line, range(rows)))
        printed = subprocess.check_output([sys.executable, "-c", READ, path], cwd=ROOT, text=True)
        seconds, peak = map(float, printed.split())
        size = path.stat().st_size / 1e6
    return f"{rows:9,} rows of {line.__name__:7} {size:4.0f} MB: {peak:4.0f} MB, {seconds:4.1f} s"


if __name__ == "__main__":
    for rows, line in ((10, numbers), (10**6, numbers), (10**6, clock), (MAX_ROWS, numbers)):
        print(measure(rows, line), flush=True)
