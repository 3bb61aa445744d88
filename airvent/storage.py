"""AIRFLOW's storage, with the glossary of its names. Pressures "in ft" are heads of water."""

from typing import Any, TypeAlias

import numpy as np

from airvent.variables import COLUMNS, INPUTS, SUMMARY

# A record under numba, a namespace in plain Python.
Common: TypeAlias = Any
Case: TypeAlias = Any

PAGE_ROWS = 41
LAST_ROW = 2 * PAGE_ROWS - 1

# JFIRST tells the main loop where the water surface is.
START = 1
UPPER_CHAMBER = 2
AT_LOWER_CHAMBER = 3  # a short step has brought it to elevation 7113
ENTERING_LOWER_CHAMBER = 4  # the rest of that step
LOWER_CHAMBER = 5
AT_PENSTOCK = 6  # a short step has brought it to elevation 7087.8
ENTERING_PENSTOCK = 7  # the rest of that step
PENSTOCK = 8
VAPOR = 100

SCALARS = {
    "abspgc": "air pressure in the gate chamber, psia",
    "avol": "volume of air above the surface, cu ft",
    "c": "compressible discharge coefficient of the vent's inlet",
    "cd": "discharge coefficient of the gate",
    "cka": "PGCTRL - PGCTST at the last AMACH trial, psi",
    "ckasav": "CKA of the trial before",
    "const": "p v**1.4 of the atmosphere",
    "deltim": "length of the short step to a change of section, s",
    "hcol": "height of the steady surface above elevation 7113, ft",
    "pgc": "ABSPGC in ft",
    "pgo": "gate opening, percent",
    "pin": "stagnation pressure after the vent's inlet, psia",
    "pl": "length of the water column in the penstock, ft",
    "pp": "pressure at the head of the penstock, ft",
    "ppfrst": "PP when the surface entered the penstock, ft",
    "qp": "discharge of the penstock, cfs",
    "qr": "discharge through the gate, cfs",
    "ws": "elevation of the water surface, ft",
    "wsref": "elevation from which Y is measured, ft",
    "wtair": "weight of the air above the surface, lb",
}
# The printed arrays, by column name. AS is a Python keyword.
ARRAYS = {name: "as_" if name == "AS" else name.lower() for name in COLUMNS}
MOTION = {
    "x": "distance that the penstock's water has moved, ft",
    "vp": "its velocity, ft/s",
    "y": "fall of the surface in the gate chamber, ft",
    "vgc": "its velocity, ft/s",
}
# DE2's five points: time, X, Y, their velocities and accelerations. DE1 borrows four of them.
POINTS = ("rkt", "rkx", "rky", "rkvx", "rkvy", "f", "g")
# Not the listing's: what watch.py keeps. The arithmetic never reads these.
WATCH: tuple[str, ...] = (
    "rows",
    "good_rows",
    "trouble",
    "last_jfirst",
    "choked",
    "vapor_overwritten",
    "vapor_line",
)
WATCH += ("page_repaired", "rescaling_repaired")  # defects 9 and 10

# Arrays count from 1, as in the listing.
COMMON = np.dtype(
    [(name, "f8") for name in (*INPUTS, *SCALARS)]
    + [(name, "f8", LAST_ROW + 1) for name in (*ARRAYS.values(), *MOTION)]
    + [(name, "f8", 6) for name in POINTS]
    + [(name, "i8") for name in ("j", "jfirst", *WATCH)]
    + [("stepped_as", "i8", LAST_ROW + 1)],  # JFIRST when each row's step began
    align=True,
)
CASE = np.dtype([(name, "f8") for name in (*INPUTS, *SUMMARY)] + [("status", "i8")], align=True)
