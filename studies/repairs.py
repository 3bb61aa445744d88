"""AIRFLOW with chosen defects repaired, in memory only. The kernel on disk keeps them all."""

import inspect
from collections.abc import Iterable
from typing import Any

import numpy as np

import airvent
from airvent import airflow, kernel
from airvent.printout import AirflowResult
from airvent.storage import COMMON
from mainframe import engines

# By the defect's number in docs/fidelity.md: the kernel's text, and what replaces it.
REPAIRS: dict[int, list[tuple[str, str]]] = {
    1: [("b2 = y + ap2 / 2.0", "b2 = y + al2 / 2.0")],
    2: [("0.2 * machgc) / (1.0 + 0.2 * machin)", "0.2 * machgc**2) / (1.0 + 0.2 * machin**2)")],
    3: [
        ("drained = ac * AREAP -", "drained = ac * AREAP - c.inflow -"),
        ("c.x[j] = 0.0", "c.x[j] = c.inflow = 0.0"),
        (
            "        c.ertagc[j] = 0.0\n",
            "        c.ertagc[j] = 0.0\n"
            "        c.inflow = c.x[j] * AREAP - air_volume(c.as_[j]) + air_volume(7087.8)\n",
        ),
    ],
    4: [
        ("91.75 + c.pgc - 2.30769 * c.patm", "91.75 - c.pgc + 2.30769 * c.patm"),
        ("91.75 - c.pp + c.pgc - 2.30769 * c.patm", "91.75 - c.pp"),
    ],
    5: [("dqrdt = (c.qr - qrtst) / dt", "dqrdt = (qrtst - c.qr) / dt")],
    6: [("AU / AD * 25.2", "AU / AD * 26.25"), ("(c.ws - 7087.8) *", "(c.ws - 7086.75) *")],
    7: [("FP / 2.34 * square(AU / AD)", "FP / 2.34"), ("32.2 * AD / AU / (26.25", "32.2 / (26.25")],
    8: [
        ("sqrt(square(cube(ratio)))", "sqrt(square(cube(ratio))) / (1.0 + 0.2 * machgc**2) ** 3.5")
    ],
    9: [
        ("c.jfirst = UPPER_CHAMBER  # defect 9", "pass"),
        ("row_on_page = j if j <= PAGE_ROWS else j - PAGE_ROWS + 1", "row_on_page = j"),
    ],
    10: [
        (
            "if c.jfirst == ENTERING_LOWER_CHAMBER:\n        rkvy",
            "if c.last_jfirst == 3:\n        rkvy",
        )
    ],
    11: [
        (
            "wstest = c.as_[j - 4] - 4.0 * c.delt * slope / 3.0",
            "wstest = c.as_[j - 1] - c.vgc[j - 1] * "
            "(c.delt + {3: -c.deltim, 4: c.deltim}.get(c.jfirst, 0.0))",
        )
    ],
    12: [("if ndo != 1 and nlup != 2:", "if ndo != 1 and nlup != 2 and c.ckasav != c.cka:")],
    16: [
        (
            "2.0 * c.wtair + (c.wtfla[jn] + c.wtfla[j]) * delt",
            "2.0 * (c.wtair + c.wtfla[j] * delt)",
        ),
        (
            "    c.spwtag[j] = ",
            "    c.wtair += (c.wtfla[j] - c.wtfla[jn]) * c.delt / 2.0\n    c.spwtag[j] = ",
        ),
    ],
    18: [("c.pp = (c.ws - 7073.25) * c.ppfrst / 14.55 +", "c.pp = c.ws - 7073.25 +")],
}


def repaired_entry(defects: Iterable[int]) -> Any:
    source = inspect.getsource(kernel)
    for defect in defects:
        for old, new in REPAIRS[defect]:
            if old not in source:
                raise LookupError(f"the kernel no longer holds {old!r}")
            source = source.replace(old, new)
    scope: dict[str, Any] = {}
    exec(compile(source, "repaired kernel", "exec"), scope)
    return scope["run_decks"]


def run(deck: airvent.Deck, defects: Iterable[int]) -> AirflowResult:
    """Every row that the repaired program prints."""
    cases, storage = airflow.case_record(deck), np.zeros(1, COMMON)
    engines.call(repaired_entry(defects), "python", cases, storage)
    return airflow.gather(deck, cases[0], storage[0], all_rows=True)
