"""FLOCK's storage, with the glossary of the kernel's working names."""

from enum import IntEnum
from typing import Annotated

from flock.variables import Cards, Keyboard, Summary
from mainframe.records import Reals, dtype

FILLER = 10000.0  # the memorandum's KV for a shut valve, and our CI where nothing flows
WIDTH = 32  # cases advanced side by side
ByLane = Annotated[Reals, WIDTH]


class Status(IntEnum):
    OK = 0
    STOPPED = 1  # at the step count that the user chose
    STEP_LIMIT = 2
    EARLY_STOP = 3
    UNCONVERGED = 4


SOUND = ("ok", "stopped")  # the statuses whose results can be used


class Case(Summary, Keyboard, Cards):
    xkc: Annotated[float, "sum of the four fixed loss coefficients"]
    qv: Annotated[float, "flow for each ft/s of velocity, n Ac"]
    xbb: Annotated[float, "valve opening of the row being solved"]
    xkv: Annotated[float, "its loss coefficient"]
    xcc: Annotated[float, "its contraction coefficient"]
    xbb_next: Annotated[float, "valve opening one step later"]
    xkv_next: Annotated[float, "its loss coefficient"]
    rows: Annotated[int, "rows so far"]
    full_row: Annotated[int, "the memorandum's I: the first row at or above the upper pool, or 0"]
    running: Annotated[int, "1 until the run ends"]
    status: Annotated[int, "how it ended"]


class Lanes:
    """What the chain of square roots needs, one array a name, so that the processor takes several
    cases in one instruction.
    """

    zu: Annotated[ByLane, "upper pool"]
    z: Annotated[ByLane, "chamber level of the last row"]
    v: Annotated[ByLane, "velocity of the last row"]
    rdt: Annotated[ByLane, "rise in one step for each ft/s, n Ac dt / AL"]
    xi: Annotated[ByLane, "head for each ft/s gained in one step, L / (g dt)"]
    w: Annotated[ByLane, "2g / K at the time solved for"]
    w_next: Annotated[ByLane, "2g / K one step later"]
    dv: Annotated[ByLane, "current estimate of the change of velocity"]
    dv32: Annotated[ByLane, "what the last loop added to it"]
    hi: Annotated[ByLane, "inertial head that the last loop used"]
    loops: Annotated[ByLane, "loops through the corrector"]
    imaginary: Annotated[ByLane, "above 0 once a root is imaginary"]


CASE, LANES = dtype(Case), dtype(Lanes)
