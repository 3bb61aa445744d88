"""FLOCK's storage, with the glossary of the kernel's working names."""

from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np

from flock.variables import INPUTS, SUMMARY

# A record under numba, a namespace in plain Python.
Case: TypeAlias = Any
Lanes: TypeAlias = Any

FILLER = 10000.0  # the memorandum's KV for a shut valve, and our CI where nothing flows
WIDTH = 32  # cases advanced side by side


class Status(IntEnum):
    OK = 0
    STOPPED = 1  # at the step count that the user chose
    STEP_LIMIT = 2
    EARLY_STOP = 3
    UNCONVERGED = 4


SOUND = ("ok", "stopped")  # the statuses whose results can be used

WORKING = {
    "xkc": "sum of the four fixed loss coefficients",
    "qv": "flow for each ft/s of velocity, n Ac",
    "xbb": "valve opening of the row being solved",
    "xkv": "its loss coefficient",
    "xcc": "its contraction coefficient",
    "xbb_next": "valve opening one step later",
    "xkv_next": "its loss coefficient",
}
COUNTERS = {
    "rows": "rows so far",
    "full_row": "the memorandum's I: the first row at or above the upper pool, or 0",
    "running": "1 until the run ends",
    "status": "how it ended",
}
CASE = np.dtype(
    [(name, "f8") for name in (*INPUTS, *SUMMARY, *WORKING)] + [(name, "i8") for name in COUNTERS],
    align=True,
)

# What the chain of square roots needs, one array a name, so that the processor takes several
# cases in one instruction.
LANE_ARRAYS = {
    "zu": "upper pool",
    "z": "chamber level of the last row",
    "v": "velocity of the last row",
    "rdt": "rise in one step for each ft/s, n Ac dt / AL",
    "xi": "head for each ft/s gained in one step, L / (g dt)",
    "w": "2g / K at the time solved for",
    "w_next": "2g / K one step later",
    "dv": "current estimate of the change of velocity",
    "dv32": "what the last loop added to it",
    "hi": "inertial head that the last loop used",
    "loops": "loops through the corrector",
    "imaginary": "above 0 once a root is imaginary",
}
LANES = np.dtype([(name, "f8", WIDTH) for name in LANE_ARRAYS], align=True)
