"""AIRFLOW's storage, with the glossary of its names. Pressures "in ft" are heads of water."""

from typing import Annotated

from airvent.variables import LAST_ROW as LAST_ROW
from airvent.variables import PAGE_ROWS as PAGE_ROWS
from airvent.variables import ByRow, Inputs, Printed, Summary
from mainframe.records import Integers, Reals, dtype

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


Points = Annotated[Reals, 6]  # DE2's five, of which DE1 borrows RKT, RKX, RKVX and F


class Motion:
    x: Annotated[ByRow, "distance that the penstock's water has moved, ft"]
    vp: Annotated[ByRow, "its velocity, ft/s"]
    y: Annotated[ByRow, "fall of the surface in the gate chamber, ft"]
    vgc: Annotated[ByRow, "its velocity, ft/s"]


class Watched:
    """Not the listing's: what watch.py and stability.py keep. The arithmetic never reads these."""

    rows: Annotated[int, "rows that the original prints"]
    good_rows: Annotated[int, "those before the first trouble"]
    trouble: Annotated[int, "its status"]
    last_jfirst: Annotated[int, "JFIRST at the end of the row before"]
    stepped_as: Annotated[Integers, LAST_ROW + 1, "JFIRST when each row's step began"]
    flow_error: Annotated[ByRow, "of each row's step, where stability.py took it again, cfs"]
    choked: Annotated[int, "whether a trial of the last AMACH choked the vent"]
    vapor_overwritten: Annotated[int, "whether a short step found vapor, and JFIRST lost it"]
    vapor_line: Annotated[int, "whether the original ends with its vapor-pressure message"]
    page_repaired: Annotated[int, "whether defect 9 is repaired"]
    rescaling_repaired: Annotated[int, "whether defect 10 is"]


class Common(Watched, Motion, Printed, Inputs):
    j: Annotated[int, "the row being computed"]
    jfirst: Annotated[int, "where the water surface is"]
    abspgc: Annotated[float, "air pressure in the gate chamber, psia"]
    avol: Annotated[float, "volume of air above the surface, cu ft"]
    c: Annotated[float, "compressible discharge coefficient of the vent's inlet"]
    cd: Annotated[float, "discharge coefficient of the gate"]
    cka: Annotated[float, "PGCTRL - PGCTST at the last AMACH trial, psi"]
    ckasav: Annotated[float, "CKA of the trial before"]
    const: Annotated[float, "p v**1.4 of the atmosphere"]
    deltim: Annotated[float, "length of the short step to a change of section, s"]
    hcol: Annotated[float, "height of the steady surface above elevation 7113, ft"]
    pgc: Annotated[float, "ABSPGC in ft"]
    pgo: Annotated[float, "gate opening, percent"]
    pin: Annotated[float, "stagnation pressure after the vent's inlet, psia"]
    pl: Annotated[float, "length of the water column in the penstock, ft"]
    pp: Annotated[float, "pressure at the head of the penstock, ft"]
    ppfrst: Annotated[float, "PP when the surface entered the penstock, ft"]
    qp: Annotated[float, "discharge of the penstock, cfs"]
    qr: Annotated[float, "discharge through the gate, cfs"]
    ws: Annotated[float, "elevation of the water surface, ft"]
    wsref: Annotated[float, "elevation from which Y is measured, ft"]
    wtair: Annotated[float, "weight of the air above the surface, lb"]
    rkt: Annotated[Points, "time, s"]
    rkx: Annotated[Points, "X, ft"]
    rky: Annotated[Points, "Y, ft"]
    rkvx: Annotated[Points, "VP, ft/s"]
    rkvy: Annotated[Points, "VGC, ft/s"]
    f: Annotated[Points, "acceleration in the penstock, ft/s2"]
    g: Annotated[Points, "acceleration in the gate chamber, ft/s2"]


class Case(Summary, Inputs):
    status: Annotated[int, "how the run ended"]


COMMON, CASE = dtype(Common), dtype(Case)
MOTION = tuple(Motion.__annotations__)
