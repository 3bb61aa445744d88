"""What to tell the user about an AIRFLOW run, from the storage that it left."""

from typing import Any, NamedTuple

import numpy as np

from airvent.stability import rough_rows
from airvent.storage import AT_PENSTOCK, PAGE_ROWS, PENSTOCK
from airvent.watch import REPORT_ACCURACY, Status
from airvent.whatif.variant import Variant


class Cause(NamedTuple):
    routine: str
    text: str
    defect: int = 0  # its number in docs/defects.md


CAUSES = {
    Status.PAGE_RESTART: Cause(
        "the main program",
        "it begins its second page by assuming that the surface is still in the upper gate "
        "chamber, but the surface has left it",
        9,
    ),
    Status.RESCALED_TWICE: Cause(
        "DE2",
        "it multiplied the surface's velocity by the ratio of the chamber areas a second time, "
        "because the surface crossed the lower gate chamber in too few steps",
        10,
    ),
    Status.SECTION_MISSED: Cause(
        "the main program",
        "its look-ahead WSTEST missed a change of section, so DE2 ran on below the floor of the "
        "chamber that its equation describes",
        11,
    ),
    Status.TIME_REVERSED: Cause(
        "the main program",
        "its look-ahead WSTEST called a change of section at the wrong row, and the short step "
        "DELTIM made time run backward",
        11,
    ),
    Status.VAPOR_PRESSURE: Cause(
        "FUNCT1",
        "the pressure at the foot of the gate chamber fell to vapor pressure, where the "
        "equations no longer hold",
    ),
    Status.UNSTABLE: Cause(
        "DE2",
        "the step DELT is too long for it, so it is unstable: it magnifies its own error, and the "
        "water's motion from here on is not that of the equations",
    ),
    Status.CHOKED: Cause(
        "AMACH",
        "a trial choked the vent, and the iteration is unconverged: once the flow stops answering "
        "its trials, the secant rule loses its way",
        12,
    ),
    Status.OUTFLOW: Cause(
        "AMACH",
        "the air above the surface is above atmospheric pressure, and the iteration is "
        "unconverged because it lets air only flow in",
        13,
    ),
    Status.UNCONVERGED: Cause(
        "AMACH",
        "the iteration is unconverged after 100 trials, because an outlet Mach number found only "
        "to MINC makes the pressure jump between trials; try a smaller MINC",
        12,
    ),
}
BLIND_START = Cause(
    "the main program",
    "it looks for no change of section in the first four steps of its second page, so DE2 ran on "
    "below the floor of the chamber that its equation describes",
    9,
)
MOST_LISTED = 6
ADVICE = "The modern solver, `airvent simulate`, takes the same deck."


def messages(c: Any, status: Status, all_rows: bool, variant: Variant) -> list[str]:
    found = [f"{variant.heading}: do not quote these results as AIRFLOW's."] * variant.altered
    found += _loose_rows(c) + _rough_rows(c) + _noisy_air(c)
    if status == Status.TOO_SHORT:
        found.append(_too_short(c))
    elif status != Status.OK:
        found.append(_breakdown(c, status, all_rows, variant))
    return found


def _listed(times: Any) -> str:
    """A few times one by one, and many as their range."""
    texts = [f"{time:.1f}" for time in times]
    if len(set(texts)) < len(texts):
        texts = [f"{time:.4g}" for time in times]
    if len(texts) > MOST_LISTED:
        return f"{len(texts)} rows from {texts[0]} to {texts[-1]} s"
    return f"{', '.join(texts)} s"


def _loose_rows(c: Any) -> list[str]:
    good = slice(1, c["good_rows"] + 1)
    residuals = np.abs(c["ckb"][good])
    times = c["t"][good][residuals > c["pgcinc"]]
    if not times.size:
        return []
    return [
        f"AMACH is unconverged at {_listed(times)}: it left up to "
        f"{residuals.max():.4f} psi, more than PGCINC. That is within the "
        f"{REPORT_ACCURACY} psi that the report asks for, so the run goes on; see column CKB."
    ]


def _rough_rows(c: Any) -> list[str]:
    rows = [row + 1 for row in rough_rows(c)]
    if not rows:
        return []
    return [
        f"DE2 is at the edge of its stability at {_listed(c['t'][rows])}: "
        f"its flows there are out by up to {c['flow_error'][rows].max():.0f} cfs, and the inertial "
        "terms cannot be trusted."
    ]


def _noisy_air(c: Any) -> list[str]:
    excess = c["agc"][1 : c["good_rows"] + 1].max() - c["patm"]
    if excess <= REPORT_ACCURACY:
        return []
    return [
        f"AMACH lets air flow in while the pressure inside is up to {excess:.3f} psi above the "
        "atmosphere's. The air velocities then scatter by some ft/s from row to row, and with an "
        "input's last digit; try a smaller MINC."
    ]


def _too_short(c: Any) -> str:
    last = c["good_rows"]
    if c["stepped_as"][last] != PENSTOCK:
        pending = "the surface has not yet fallen through the gate chamber into the penstock"
    elif c["pga"][last] > 0:
        pending = "the gate is not yet shut"
    else:
        pending = "the pressure is still falling"
    return (
        f"AIRFLOW ended at {c['t'][last]:.1f} s, before the event is over: {pending}. The main "
        f"program always stops after 81 rows (defect 15), so these need not hold the least "
        f"pressure. {ADVICE}"
    )


def _cause(c: Any, status: Status, variant: Variant) -> Cause:
    bad_row = c["good_rows"] + 1
    if status == Status.ARITHMETIC:
        water = "DE1" if c["stepped_as"][bad_row] > AT_PENSTOCK else "DE2"
        routine = "AMACH" if np.isfinite(c["as_"][bad_row]) else water
        return Cause(routine, "it met a division by zero or the root of a negative number")
    blind = PAGE_ROWS < bad_row <= PAGE_ROWS + 4 and BLIND_START.defect not in variant.repair
    return BLIND_START if blind and status == Status.SECTION_MISSED else CAUSES[status]


def _breakdown(c: Any, status: Status, all_rows: bool, variant: Variant) -> str:
    last_good, rows = c["good_rows"], c["rows"]
    routine, cause, defect = _cause(c, status, variant)
    if defect in variant.repair:
        cause += " (the repairs do not reach this case)"
    elif defect:
        cause += f" (defect {defect})"
    text = f"AIRFLOW broke down in {routine}, in the step after {c['t'][last_good]:.1f} s: {cause}."
    if variant.word_bits:
        text += " The short word may be the first cause."

    if rows > last_good:
        worst = np.abs(c["ckb"][last_good + 1 : rows + 1]).max()
        program = "altered program" if variant.altered else "original"
        text += f" The {program} prints {rows - last_good} more rows, which cannot be trusted"
        if worst > max(REPORT_ACCURACY, c["pgcinc"]):
            text += f" (AMACH is unconverged by up to {worst:.2f} psi)"
        text += "; they are marked." if all_rows else "; --all-rows shows them."
    if c["vapor_line"]:
        text += f" It ends with its vapor-pressure message at {c['t'][rows + 1]:.1f} s"
        real = status == Status.VAPOR_PRESSURE
        text += "." if real else ", which follows from the breakdown and proves nothing."
    return f"{text} {ADVICE}"
