"""Repairs of AIRFLOW's defects, as edits to a copy of the kernel's text."""

import inspect
from functools import cache, lru_cache
from types import ModuleType
from typing import NamedTuple

from airvent import kernel
from mainframe.errors import InputError


class Repair(NamedTuple):
    """One defect: the routine that has it, what it is, and the edits that repair it."""

    routine: str  # its name in the listing
    defect: str  # what is wrong there
    edits: tuple[tuple[str, str], ...]  # the kernel's text, and what replaces it


def _repair(routine: str, defect: str, *edits: tuple[str, str]) -> Repair:
    return Repair(routine, defect, edits)


# By the defect's number in docs/defects.md.
REPAIRS = {
    1: _repair(
        "DE2",
        "The third Runge-Kutta position B2 is built from the velocity increment AP2, not AL2.",
        ("b2 = y + ap2 / 2.0", "b2 = y + al2 / 2.0"),
    ),
    2: _repair(
        "AMACH",
        "The pressure at the end of the duct uses the Mach numbers unsquared.",
        ("0.2 * machgc) /", "0.2 * square(machgc)) /"),
        ("(1.0 + 0.2 * machin)", "(1.0 + 0.2 * square(machin))"),
    ),
    3: _repair(
        "FUNCT3",
        "All the outflow since the surface entered the penstock is counted, but only this "
        "step's inflow.",
        ("c.ckasav = 0.0", "c.ckasav = c.inflow = 0.0"),
        ("c.x[j] = 0.0", "c.x[j] = c.inflow = 0.0"),
        (
            "c.ertagc[j] = 0.0",
            "c.ertagc[j] = 0.0\n"
            "        c.inflow = c.x[j] * AREAP - air_volume(c.as_[j]) + air_volume(7087.8)",
        ),
        ("drained = ac * AREAP -", "drained = ac * AREAP - c.inflow -"),
    ),
    4: _repair(
        "FUNCT3, Q",
        "The air pressure has the wrong sign in the gate's free inflow, and cancels itself in "
        "the submerged inflow.",
        ("91.75 + c.pgc - 2.30769 * c.patm", "91.75 - c.pgc + 2.30769 * c.patm"),
        (
            "            head = 91.75 - c.pp + c.pgc - 2.30769 * c.patm",
            "            head = 91.75 - c.pp",
        ),
        ("- c.pp + c.pgc - 2.30769 * c.patm\n    qrtst", "- c.pp\n    qrtst"),
    ),
    5: _repair(
        "FUNCT3",
        "DQRDT has the wrong sign, so the step's mean inflow is too small.",
        ("dqrdt = (c.qr - qrtst) / dt", "dqrdt = (qrtst - c.qr) / dt"),
    ),
    6: _repair(
        "Main",
        "ERTAGC takes the lower chamber as 25.2 ft long, where FUNCT2 takes 26.25.",
        ("c.wsref - 7113.0 + AU / AD * 25.2", "c.wsref - 7113.0 + AU / AD * 26.25"),
        ("c.ws - 7113.0 + AU / AD * 25.2", "c.ws - 7113.0 + AU / AD * 26.25"),
        ("(c.ws - 7087.8) *", "(c.ws - 7086.75) *"),
    ),
    7: _repair(
        "FUNCT2",
        "In the lower chamber, inertia and friction are scaled as if the velocity were still "
        "the upper chamber's.",
        ("FP / 2.34 * square(AU / AD)", "FP / 2.34"),
        ("32.2 * AD / AU / (26.25", "32.2 / (26.25"),
    ),
    8: _repair(
        "AMACH",
        "The chamber gets the exit's stagnation pressure, so the jet's velocity head is never "
        "lost.",
        (
            "sqrt(square(cube(ratio)))",
            "sqrt(square(cube(ratio))) / (1.0 + 0.2 * square(machgc)) ** 3.5",
        ),
    ),
    9: _repair(
        "Main",
        "Page two starts with the surface assumed in the upper chamber, and looks for no change "
        "of section for four steps.",
        ("            c.jfirst = UPPER_CHAMBER", "            pass"),
        ("row_on_page = j if j <= PAGE_ROWS else j - PAGE_ROWS + 1", "row_on_page = j"),
    ),
    10: _repair(
        "DE2",
        "The surface's velocity is rescaled whenever JFIRST is 4, which can be twice.",
        (
            "if c.jfirst == ENTERING_LOWER_CHAMBER:\n        rkvy",
            "if c.jfirst == ENTERING_LOWER_CHAMBER and c.last_jfirst != c.jfirst:\n        rkvy",
        ),
    ),
    11: _repair(
        "Main",
        "The look-ahead WSTEST assumes equal steps and one chamber area; after a short step it "
        "has neither.",
        (
            "slope = 2.0 * c.vgc[j - 1] - c.vgc[j - 2] + 2.0 * c.vgc[j - 3]",
            "change = {AT_LOWER_CHAMBER: -c.deltim, ENTERING_LOWER_CHAMBER: c.deltim}",
        ),
        (
            "c.as_[j - 4] - 4.0 * c.delt * slope / 3.0",
            "c.as_[j - 1] - c.vgc[j - 1] * (c.delt + change.get(c.jfirst, 0.0))",
        ),
    ),
    12: _repair(
        "AMACH",
        "The secant rule divides by zero when two trials give the same pressures.",
        ("if ndo != 1 and nlup != 2:", "if ndo != 1 and nlup != 2 and c.ckasav != c.cka:"),
    ),
    16: _repair(
        "Main, AMACH",
        "JCK is never 3, so the other rule for the air's weight is dead code.",
        (
            "c.spwtag[j] = ",
            "c.wtair += (c.wtfla[j] - c.wtfla[jn]) * c.delt / 2.0\n    c.spwtag[j] = ",
        ),
        (
            "2.0 * c.wtair + (c.wtfla[jn] + c.wtfla[j]) * delt",
            "2.0 * (c.wtair + c.wtfla[j] * delt)",
        ),
    ),
    17: _repair(
        "Main",
        "VIN and VOUT are worked from the air in the chamber, not from the air in the vent.",
        (
            "c.machga[j] * sqrt(32.2 * c.spvol[j] * 1.4 * c.agc[j] * 144.0)",
            "c.machga[j] * 2449.4 / sqrt(5.0 + square(c.machga[j]))",
        ),
        (
            "c.c * 2449.4 * sqrt(1.0 - (c.agc[j] / c.patm) ** (2.0 / 7.0))",
            "c.macha[j] * 2449.4 / sqrt(5.0 + square(c.macha[j]))",
        ),
    ),
    18: _repair(
        "FUNCT3",
        "Above the invert, the pressure is scaled from its value at entry, not hydrostatic.",
        ("c.pp = (c.ws - 7073.25) * c.ppfrst / 14.55 +", "c.pp = c.ws - 7073.25 +"),
    ),
}
NO_REPAIR = {
    13: "air that flows out needs equations that AMACH does not have",
    14: "it only hides the vapor-pressure message, and the run's status reports that anyway",
    15: "the 81 rows are the size of the program's arrays and pages",
}
# With these the program follows the modern solver. Repair 7 makes a step of 1 s unstable, and 16
# only swaps one rule for another.
CORRECTED = tuple(number for number in REPAIRS if number not in (7, 16))


def find(number: int) -> Repair:
    if number in REPAIRS:
        return REPAIRS[number]
    problem = f"there is no defect {number!r}"
    if number in NO_REPAIR:
        problem = f"defect {number} has no repair: {NO_REPAIR[number]}"
    raise InputError(f"repair: {problem}; choose from {', '.join(map(str, REPAIRS))}")


def changed_lines(number: int) -> list[tuple[str, str]]:
    """The kernel's lines that the repair of defect `number` changes, as pairs (before, after).

    They are whole lines, in the kernel's order. One line may become two.
    """
    before = _source().splitlines()
    after = before.copy()
    for old, new in find(number).edits:
        # Lines after the first only say which line is meant.
        first, _, context = old.partition("\n")
        for row, line in enumerate(before):
            if first in line and (not context or before[row + 1].startswith(context)):
                after[row] = after[row].replace(first, new.removesuffix("\n" + context))
    return [pair for pair in zip(before, after, strict=True) if pair[0] != pair[1]]


@lru_cache(maxsize=64)
def repaired_kernel(numbers: tuple[int, ...]) -> ModuleType:
    """A copy of the module `airvent.kernel` with these defects repaired."""
    if not numbers:
        return kernel
    source = _source()
    for number in numbers:
        for old, new in REPAIRS[number].edits:
            if source.count(old) != 1:
                raise LookupError(f"the kernel must hold {old!r} exactly once")
            source = source.replace(old, new)
    module = ModuleType("repaired kernel")
    exec(compile(source, module.__name__, "exec"), vars(module))
    return module


@cache
def _source() -> str:
    return inspect.getsource(kernel)
