"""AIRFLOW (HYD-584, 1968), routine for routine, defects included.

Comments give the listing's statement labels, the report's equations, and the defects by their
numbers in docs/defects.md. Integer powers are written as products, which every engine rounds
alike. `c` is the program's storage (storage.py, which is also the glossary).

The listing fills rows 1-41 of its arrays twice, copying row 41 to row 1 in between. Here J runs
on from 41 to 81, so the arrays end up holding the whole history.
"""

from collections.abc import Sequence

from airvent.storage import (
    AT_LOWER_CHAMBER,
    AT_PENSTOCK,
    ENTERING_LOWER_CHAMBER,
    ENTERING_PENSTOCK,
    LAST_ROW,
    LOWER_CHAMBER,
    PAGE_ROWS,
    PENSTOCK,
    START,
    UPPER_CHAMBER,
    VAPOR,
    Case,
    Common,
)
from airvent.watch import inspect_row, start_watch, summarise
from mainframe.intrinsics import ZERO, alog, sqrt

FP = 0.009  # friction factor of the penstock
TLOSS = 82.75  # loss factor of the runaway turbine
AU = 148.59  # upper gate chamber, sq ft
AD = 46.61  # lower gate chamber, sq ft
AREAP = 143.14  # penstock, sq ft
AG = 222.13  # emergency gate, sq ft
EK = 0.8  # loss factor between the two gate chambers
RC = 1.0 / 1.2**3.5  # critical pressure ratio, equation 20

# How a search for the outlet Mach number ends, by the label that it jumps to.
SOLVED = 97
NEGATIVE = 203
CHOKED = 280


def square(x: float) -> float:
    return x * x


def cube(x: float) -> float:
    return x * x * x


def fourth(x: float) -> float:
    return square(x * x)


def fifth(x: float) -> float:
    return fourth(x) * x


def run_decks(cases: Sequence[Case], storage: Sequence[Common]) -> None:
    """Label 1: take deck after deck. The storage is left holding the last one's history."""
    c = storage[0]
    for case in cases:
        c.delt, c.patm, c.spwta, c.avent = case.delt, case.patm, case.spwta, case.avent
        c.frict, c.gcr, c.pgcinc, c.minc = case.frict, case.gcr, case.pgcinc, case.minc
        main(c)
        summarise(c, case)


def main(c: Common) -> None:
    """The main program, for one deck."""
    initial_conditions(c)
    start_watch(c)
    while c.j < LAST_ROW:
        if c.j == PAGE_ROWS:  # 40: second time through
            c.jfirst = UPPER_CHAMBER  # defect 9
        c.j += 1  # 45
        advance(c)
        ended_by_vapor = c.jfirst == VAPOR  # 7
        if not ended_by_vapor:
            assimilate(c)
            # FUNCT1 may find vapor in there too, but only the end of a page (55) looks: defect 14.
            ended_by_vapor = c.jfirst == VAPOR and (c.j == PAGE_ROWS or c.j == LAST_ROW)
        if not inspect_row(c, ended_by_vapor):
            break


def initial_conditions(c: Common) -> None:
    """Steady flow through the open gate, and (label 10) the first row."""
    c.ppfrst = c.ckasav = 0.0
    c.cd = 0.9303049
    c.pl = 471.0
    c.qr = AREAP * sqrt(405.0 * 64.4 / (TLOSS - 1.0 + FP * c.pl / 13.5 + square(AREAP / AG / c.cd)))
    c.pp = 91.75 - square(c.qr / AG / c.cd) / 64.4
    c.qp = c.qr
    c.ws = c.pp + 7073.25
    c.wsref = c.ws
    c.hcol = c.wsref - 7113.0
    c.avol = 1064647.0 - 148.59 * c.ws
    c.wtair = c.spwta * c.avol
    c.abspgc = c.patm
    c.pgc = 2.30769 * c.patm
    c.const = c.patm / c.spwta**1.4
    c.cka = 0.0
    c.jfirst = START
    c.deltim = 0.0

    c.j = 1  # 10
    c.t[1] = c.qga[1] = 0.0
    c.ar[1] = c.qr
    c.ap[1] = c.qp
    c.vp[1] = c.ap[1] / 143.14
    c.vgc[1] = c.x[1] = c.y[1] = 0.0
    c.as_[1] = c.ws
    c.agc[1] = c.abspgc
    c.vin[1] = c.vout[1] = 0.0
    state = c.x[1], c.y[1], c.vp[1], c.vgc[1], c.t[1]
    c.enrtap[1] = funct1(c, *state) * c.pl / 32.2 * -1.0
    c.ertagc[1] = funct2(c, *state) * (c.wsref - 7113.0 + AU / AD * 25.2) * -1.0 / 32.2
    c.pga[1] = c.pgo
    c.ca[1] = c.cd
    c.pa[1] = c.pp
    c.macha[1] = c.machga[1] = 0.0
    c.spwtag[1] = c.spwta
    c.spvol[1] = 1.0 / c.spwta
    c.wtfla[1] = c.ckb[1] = 0.0
    c.jfirst = UPPER_CHAMBER


def advance(c: Common) -> None:
    """Labels 45 to 70: move the water to row J, then find the air pressure."""
    j = c.j
    row_on_page = j if j <= PAGE_ROWS else j - PAGE_ROWS + 1
    in_penstock = c.jfirst >= AT_PENSTOCK
    in_lower_chamber = False
    if not in_penstock and row_on_page > 5:
        slope = 2.0 * c.vgc[j - 1] - c.vgc[j - 2] + 2.0 * c.vgc[j - 3]
        wstest = c.as_[j - 4] - 4.0 * c.delt * slope / 3.0  # Milne's predictor, defect 11
        in_penstock = wstest <= 7087.8
        in_lower_chamber = wstest <= 7113.0

    if in_penstock:  # 35
        if c.jfirst == AT_PENSTOCK:  # 41
            c.delt = c.delt - c.deltim
            c.jfirst = ENTERING_PENSTOCK
        elif c.jfirst == ENTERING_PENSTOCK:  # 42
            c.delt = c.delt + c.deltim
            c.jfirst = PENSTOCK
        elif c.jfirst != PENSTOCK:
            step_to_level(c, 7087.8, AT_PENSTOCK)
            c.wsref = c.as_[j]
            c.x[j] = 0.0
            amach(c, c.deltim)
            return
        de1(c, c.delt)  # 60
        c.as_[j] = c.ws
    else:
        if in_lower_chamber:  # 37
            if c.jfirst == AT_LOWER_CHAMBER:  # 38
                c.delt = c.delt - c.deltim
                c.jfirst = ENTERING_LOWER_CHAMBER
            elif c.jfirst == ENTERING_LOWER_CHAMBER:  # 39
                c.delt = c.delt + c.deltim
                c.jfirst = LOWER_CHAMBER
            elif c.jfirst != LOWER_CHAMBER:
                step_to_level(c, 7113.0, AT_LOWER_CHAMBER)
                amach(c, c.deltim)
                return
        de2(c, c.delt)  # 30
        c.as_[j] = c.wsref - c.y[j]
        c.ws = c.as_[j]
    amach(c, c.delt)  # 70
    if c.jfirst >= ENTERING_PENSTOCK:
        c.p3[j] = 2.30769 * (c.abspgc - c.patm)


def step_to_level(c: Common, level: float, jfirst: int) -> None:
    """The short step to a change of section, which the listing has at both 35 and 37."""
    j, jn = c.j, c.j - 1
    volgc = c.as_[jn] - level
    tout = c.t[jn] + volgc / c.vgc[jn]
    acceleration = funct2(c, c.x[jn], c.y[jn], c.vp[jn], c.vgc[jn], c.t[jn])
    vel2 = c.vgc[jn] + acceleration * (tout - c.t[jn])
    c.deltim = (c.as_[jn] - level) * 2.0 / (vel2 + c.vgc[jn])
    de2(c, c.deltim)
    c.vapor_overwritten = c.jfirst == VAPOR
    c.jfirst = jfirst  # defect 14
    c.as_[j] = c.wsref - c.y[j]
    c.ws = c.as_[j]


def assimilate(c: Common) -> None:
    """Labels 7 to 21: the printed quantities of row J."""
    j, jn = c.j, c.j - 1
    c.qga[j] = q(c)
    c.ar[j] = c.qr
    c.ap[j] = c.qp
    c.agc[j] = c.abspgc
    if c.jfirst < ENTERING_PENSTOCK:  # defect 6 is in ERTAGC
        state = c.x[j], c.y[j], c.vp[j], c.vgc[j], c.t[j]
        c.enrtap[j] = funct1(c, *state) * c.pl / 32.2 * -1.0
        c.ertagc[j] = funct2(c, *state) * (c.ws - 7113.0 + AU / AD * 25.2) * -1.0 / 32.2
        if c.ws <= 7113.0:
            c.ertagc[j] = funct2(c, *state) * AU / AD * (c.ws - 7087.8) * -1.0 / 32.2
    else:  # 85
        acceleration = funct3(c, c.x[j], c.vp[j], c.t[j])  # moves WS, which is used next
        c.enrtap[j] = acceleration * (6616.8 - c.ws) / 32.2
        c.ertagc[j] = 0.0
    c.wtair = c.wtair + (c.wtfla[jn] + c.wtfla[j]) * c.delt / 2.0  # 80
    if c.jfirst == AT_LOWER_CHAMBER or c.jfirst == AT_PENSTOCK:
        c.wtair = c.wtair + (c.wtfla[jn] + c.wtfla[j]) * (c.deltim - c.delt) / 2.0
    c.spwtag[j] = c.wtair / c.avol
    c.spvol[j] = 1.0 / c.spwtag[j]
    c.pga[j] = c.pgo
    c.pa[j] = c.pp
    c.ca[j] = c.cd
    c.vout[j] = c.machga[j] * sqrt(32.2 * c.spvol[j] * 1.4 * c.agc[j] * 144.0)
    if c.agc[j] >= c.patm:
        c.vin[j] = c.vout[j]  # 20
    else:
        # Equation 24, defect 17.
        c.vin[j] = c.c * 2449.4 * sqrt(1.0 - (c.agc[j] / c.patm) ** (2.0 / 7.0))
    c.ckb[j] = c.cka  # 21


def q(c: Common) -> float:
    """Subroutine Q: set the discharges QP and QR, and return QGC."""
    c.qp = c.vp[c.j] * AREAP
    if c.jfirst > AT_PENSTOCK:
        qgc = 0.0  # 3
    else:
        qgc = c.vgc[c.j] * (AD if c.jfirst > AT_LOWER_CHAMBER else AU)
    c.qr = c.qp - qgc  # 4
    if c.jfirst >= ENTERING_PENSTOCK:
        head = 91.75 - c.pgc + 2.30769 * c.patm  # equation 1b
        gatez = 7073.25 + 13.5 * c.pgo / 100.0
        if c.ws >= gatez:
            head = 91.75 - c.pp + c.pgc - 2.30769 * c.patm  # equation 1a, defect 4
        c.qr = AG * c.cd * sqrt(64.4 * head)
    return qgc


def de2(c: Common, delt: float) -> None:
    """Subroutine DE2: advance penstock (x) and gate chamber (y) together by DELT."""
    n = c.j - 1
    c.stepped_as[c.j] = c.jfirst
    rkt, rkx, rky, rkvx, rkvy, f, g = c.rkt, c.rkx, c.rky, c.rkvx, c.rkvy, c.f, c.g
    rkx[1], rky[1], rkvx[1], rkvy[1] = c.x[n], c.y[n], c.vp[n], c.vgc[n]
    if c.jfirst == ENTERING_LOWER_CHAMBER:
        rkvy[1] = rkvy[1] * AU / AD  # defect 10
    rkt[1] = c.t[n]
    h = delt / 5.0
    f[1], g[1] = accelerations(c, rkx[1], rky[1], rkvx[1], rkvy[1], rkt[1])

    for k in range(1, 5):  # DO 100: four Runge-Kutta steps
        x, y, vx, vy, t = rkx[k], rky[k], rkvx[k], rkvy[k], rkt[k]
        ak1, al1 = vx * h, vy * h
        ax, ay = accelerations(c, x, y, vx, vy, t)
        am1, ap1 = h * ax, h * ay

        c1, d1 = vx + am1 / 2.0, vy + ap1 / 2.0
        ak2, al2 = c1 * h, d1 * h
        ax, ay = accelerations(c, x + ak1 / 2.0, y + al1 / 2.0, c1, d1, t + h / 2.0)
        am2, ap2 = ax * h, ay * h

        c2, d2 = vx + am2 / 2.0, vy + ap2 / 2.0
        ak3, al3 = c2 * h, d2 * h
        b2 = y + ap2 / 2.0  # defect 1
        ax, ay = accelerations(c, x + ak2 / 2.0, b2, c2, d2, t + h / 2.0)
        am3, ap3 = ax * h, ay * h

        c3, d3 = vx + am3, vy + ap3
        ak4, al4 = c3 * h, d3 * h
        ax, ay = accelerations(c, x + ak3, y + al3, c3, d3, t + h)
        am4, ap4 = ax * h, ay * h

        i = k + 1
        rkt[i] = t + h
        rkx[i] = x + (ak1 + 2.0 * ak2 + 2.0 * ak3 + ak4) / 6.0
        rky[i] = y + (al1 + 2.0 * al2 + 2.0 * al3 + al4) / 6.0
        rkvx[i] = vx + (am1 + 2.0 * am2 + 2.0 * am3 + am4) / 6.0
        rkvy[i] = vy + (ap1 + 2.0 * ap2 + 2.0 * ap3 + ap4) / 6.0
        f[i], g[i] = accelerations(c, rkx[i], rky[i], rkvx[i], rkvy[i], rkt[i])

    # Correction of the integration: the second point by the series, the rest by Simpson's rule.
    rkvx[2] = rkvx[1] + h * series(f[1], *deltd(f[1], f[2], f[3], f[4], f[5]))
    rkvy[2] = rkvy[1] + h * series(g[1], *deltd(g[1], g[2], g[3], g[4], g[5]))
    rkx[2] = rkx[1] + h * (rkvx[1] + rkvx[2]) / 2.0
    rky[2] = rky[1] + h * (rkvy[1] + rkvy[2]) / 2.0
    for j in range(1, 4):  # DO 10
        mid, end = j + 1, j + 2
        f[mid], g[mid] = accelerations(c, rkx[mid], rky[mid], rkvx[mid], rkvy[mid], rkt[mid])
        rkvx[end] = rkvx[j] + (f[end] + 4.0 * f[mid] + f[j]) * h / 3.0
        rkvy[end] = rkvy[j] + (g[end] + 4.0 * g[mid] + g[j]) * h / 3.0
        fc, gc = accelerations(c, rkx[end], rky[end], rkvx[end], rkvy[end], rkt[end])
        rkvx[end] = rkvx[end] + (fc - f[end]) * h / 3.0
        rkvy[end] = rkvy[end] + (gc - g[end]) * h / 3.0
        rkx[end] = rkx[mid] + h * (rkvx[end] + rkvx[mid]) / 2.0
        rky[end] = rky[mid] + h * (rkvy[end] + rkvy[mid]) / 2.0
        f[end], g[end] = fc, gc

    # Forward integration over the fifth interval, then Simpson's rule again.
    vx = rkvx[4] + h * (
        2.0 * f[5] + (f[3] - 2.0 * f[2] + f[1]) / 3.0 + f[5] - f[2] + 3.0 * f[3] - 3.0 * f[4]
    )
    vy = rkvy[4] + h * (
        2.0 * g[5] + (g[3] - 2.0 * g[2] + g[1]) / 3.0 + g[5] - g[2] + 3.0 * g[3] - 3.0 * g[4]
    )
    x = rkx[4] + h * (2.0 * rkvx[5] + (vx - 2.0 * rkvx[5] + rkvx[4]) / 3.0)
    y = rky[4] + h * (2.0 * rkvy[5] + (vy - 2.0 * rkvy[5] + rkvy[4]) / 3.0)
    t = c.t[n] + delt
    fl, gl = accelerations(c, x, y, vx, vy, t)
    vx = rkvx[4] + h * (f[4] + 4.0 * f[5] + fl) / 3.0
    vy = rkvy[4] + h * (g[4] + 4.0 * g[5] + gl) / 3.0
    x = rkx[4] + h * (rkvx[4] + 4.0 * rkvx[5] + vx) / 3.0
    y = rky[4] + h * (rkvy[4] + 4.0 * rkvy[5] + vy) / 3.0
    accelerations(c, x, y, vx, vy, t)  # for PP, P3 and the vapor test
    c.x[n + 1], c.y[n + 1], c.vp[n + 1], c.vgc[n + 1], c.t[n + 1] = x, y, vx, vy, t


def accelerations(
    c: Common, x: float, y: float, vx: float, vy: float, t: float
) -> tuple[float, float]:
    """DE2 always calls FUNCT1 and then FUNCT2 at the same point."""
    jfirst = c.jfirst
    f = funct1(c, x, y, vx, vy, t)
    if c.jfirst == jfirst:  # FUNCT2's junction would repeat FUNCT1's to the bit
        return f, chamber(c, y, vy)
    return f, funct2(c, x, y, vx, vy, t)


def deltd(
    a1: float, a2: float, a3: float, a4: float, a5: float
) -> tuple[float, float, float, float]:
    """Subroutine DELTD: the four leading forward differences of five values."""
    del1 = a2 - a1, a3 - a2, a4 - a3, a5 - a4
    del2 = del1[1] - del1[0], del1[2] - del1[1], del1[3] - del1[2]
    del3 = del2[1] - del2[0], del2[2] - del2[1]
    return del1[0], del2[0], del3[0], del3[1] - del3[0]


def series(f1: float, delf: float, del2f: float, del3f: float, del4f: float) -> float:
    """The five-term Taylor-series corrector: the mean slope over the first interval."""
    return f1 + delf / 2.0 - del2f / 12.0 + del3f / 24.0 - del4f / 40.0


def close_gate(c: Common, t: float) -> None:
    """The opening lines of FUNCT1 and FUNCT3: PGO and the polynomial of Figure 10."""
    pgo = 100.0 - c.gcr * t
    if pgo <= 0.0:
        c.pgo = c.cd = ZERO  # 100
        return
    c.pgo = pgo
    c.cd = (
        1.049e-4
        + 7.062e-3 * pgo
        - 5.830e-5 * square(pgo)
        + 2.398e-6 * cube(pgo)
        - 3.578e-8 * fourth(pgo)
        + 1.987e-10 * fifth(pgo)
    )


def junction(c: Common, vx: float, vy: float) -> float:
    """Equations 11 and 12, which FUNCT1 and FUNCT2 both hold: set PP and P3, and return VHP."""
    lower = c.jfirst >= ENTERING_LOWER_CHAMBER
    area = AD if lower else AU
    vhp = square(vx) / 64.4
    vhgc = square(vy) / 64.4
    vhr = square(vx - vy * area / AREAP) / 64.4
    gate = vhr * (1.0 - square(AREAP / AG / c.cd))
    if vy < 0.0:
        rising = 10.34 * cube(abs(AU * vy / AREAP / vx) - 0.18) + cube(0.18) * 10.34 + 1.0
        c.pp = 91.75 - vhp * rising + gate
    else:
        c.pp = 91.75 - vhp * (2.0 - vhr / vhp) + gate
    tee = vhp * (
        4.0 * vy * area / vx / AREAP - (2.0 - square(AREAP / AD)) * square(area * vy / AREAP / vx)
    )
    shaft = vhgc if lower else vhgc * square(AU / AD)
    pt = c.pp + tee - shaft - 13.5
    pvapor = 0.35 - 2.30769 * c.patm
    if not pt > pvapor:
        pt = pvapor
        c.pp = pt - tee + shaft + 13.5
        c.jfirst = VAPOR
    c.p3[c.j] = pt  # 400
    return vhp


def funct1(c: Common, aa: float, ba: float, ca: float, da: float, ea: float) -> float:
    """FUNCT1: acceleration in the penstock (equation 10) at x, y, vx, vy, t."""
    close_gate(c, ea)
    vhp = junction(c, ca, da)
    return 32.2 / c.pl * (c.pp - vhp * (TLOSS - 1.0 + FP * c.pl / 13.5) + 313.25)


def funct2(c: Common, ab: float, bb: float, cb: float, db: float, eb: float) -> float:
    """FUNCT2: acceleration in the gate chamber (equations 6 and 7) at x, y, vx, vy, t."""
    junction(c, cb, db)
    return chamber(c, bb, db)


def chamber(c: Common, bb: float, db: float) -> float:
    """FUNCT2 from label 400 on, once P3 is known."""
    pt, vhgc = c.p3[c.j], square(db) / 64.4
    hcol, air = c.hcol, c.pgc - 2.30769 * c.patm
    if db < 0.0:  # 600: a rising surface
        head = air - pt + hcol - bb + 26.25 - vhgc * (0.5 * square(AU / AD) - 1.0)
        return 32.2 / (hcol - bb + AU / AD * 26.25) * head
    if c.jfirst >= ENTERING_LOWER_CHAMBER:  # 500, defect 7
        friction = vhgc * (hcol + 26.25 - bb) * FP / 2.34 * square(AU / AD)
        head = air + 26.25 + hcol - bb - friction - pt
        return 32.2 * AD / AU / (26.25 + hcol - bb) * head
    loss = vhgc * (square(AU / AD) - 1.0 + EK * square(AU / AD))
    return 32.2 / (hcol - bb + 26.25 * AU / AD) * (air - pt + hcol - bb + 26.25 - loss)


def de1(c: Common, delt: float) -> None:
    """Subroutine DE1: advance the penstock alone by DELT."""
    n = c.j - 1
    c.stepped_as[c.j] = c.jfirst
    rt, rx, rvx, rf = c.rkt, c.rkx, c.rkvx, c.f
    rx[1], rvx[1], rt[1] = c.x[n], c.vp[n], c.t[n]
    h = delt / 5.0
    rf[1] = funct3(c, rx[1], rvx[1], rt[1])
    for k in range(1, 5):  # DO 100: four Runge-Kutta steps
        ak1 = funct3(c, rx[k], rvx[k], rt[k]) * h
        a1 = rx[k] + rvx[k] * h / 2.0 + ak1 * h / 8.0
        c1 = rt[k] + h / 2.0
        ak2 = funct3(c, a1, rvx[k] + ak1 / 2.0, c1) * h
        ak3 = funct3(c, a1, rvx[k] + ak2 / 2.0, c1) * h
        a3 = rx[k] + rvx[k] * h + ak3 * h / 2.0
        ak4 = funct3(c, a3, rvx[k] + ak3, rt[k] + h) * h
        rx[k + 1] = rx[k] + h * (rvx[k] + (ak1 + ak2 + ak3) / 6.0)
        rvx[k + 1] = rvx[k] + (ak1 + 2.0 * ak2 + 2.0 * ak3 + ak4) / 6.0
        rt[k + 1] = rt[k] + h
        rf[k + 1] = funct3(c, rx[k + 1], rvx[k + 1], rt[k + 1])

    rx[2] = rx[1] + h * series(rvx[1], *deltd(rvx[1], rvx[2], rvx[3], rvx[4], rvx[5]))
    rvx[2] = rvx[1] + h * series(rf[1], *deltd(rf[1], rf[2], rf[3], rf[4], rf[5]))
    for j in range(1, 4):  # DO 10: Simpson's rule
        rf[j + 1] = funct3(c, rx[j + 1], rvx[j + 1], rt[j + 1])
        rvx[j + 2] = (rf[j + 2] + 4.0 * rf[j + 1] + rf[j]) * h / 3.0 + rvx[j]
        rx[j + 2] = (rvx[j + 2] + 4.0 * rvx[j + 1] + rvx[j]) * h / 3.0 + rx[j]
    rf[5] = funct3(c, rx[5], rvx[5], rt[5])

    c.vp[n + 1] = rvx[4] + h * forward(rf[1], rf[2], rf[3], rf[4], rf[5])
    c.x[n + 1] = rx[4] + h * forward(rvx[1], rvx[2], rvx[3], rvx[4], rvx[5])
    c.t[n + 1] = c.t[n] + delt
    funct3(c, c.x[n + 1], c.vp[n + 1], c.t[n + 1])  # for WS and PP
    c.y[n + 1] = c.vgc[n + 1] = 0.0  # the listing leaves these unset


def forward(f1: float, f2: float, f3: float, f4: float, f5: float) -> float:
    """DE1's forward integration from the fourth point to the end of the step, divided by H."""
    return 2.0 * f5 + (f3 - 2.0 * f2 + f1) / 3.0 + f5 - 3.0 * f4 + 3.0 * f3 - f2


def funct3(c: Common, ac: float, bc: float, dc: float) -> float:
    """FUNCT3: acceleration in the penstock at x, vx, t, once it holds the surface. Sets WS."""
    jn = c.j - 1
    close_gate(c, dc)
    head = 91.75 + c.pgc - 2.30769 * c.patm  # 101, defect 4
    gatez = 7073.25 + 13.5 * c.pgo / 100.0
    if c.ws > gatez:
        head = 91.75 - c.pp + c.pgc - 2.30769 * c.patm
    qrtst = AG * c.cd * sqrt(64.4 * head)
    dt = dc - c.t[jn]
    if dt > 0.0:
        dqrdt = (c.qr - qrtst) / dt  # defect 5
        drained = ac * AREAP - (2.0 * qrtst - dqrdt * dt) * dt / 2.0  # defect 3
        c.ws = 7087.8 - drained / 496.9
        if c.ws >= 7087.8:
            c.ws = 7087.8
        if c.ws <= 7073.25:
            c.ws = 7073.25 - (drained - 7229.9) / 143.14
    vhp = square(bc) / 64.4  # 1
    dws = 313.25
    if c.ws <= 7073.25:
        c.pl = 1.14 * c.ws - 7652.08
        dws = c.ws - 6760.0
    c.pp = 2.30769 * (c.abspgc - c.patm)
    loss = vhp * (TLOSS - 1.0 + FP * c.pl / 13.5)
    if c.jfirst == ENTERING_PENSTOCK and dt <= 1e-30:
        c.ppfrst = loss - dws - c.enrtap[jn]
    if c.ws >= 7073.25:  # defect 18
        c.pp = (c.ws - 7073.25) * c.ppfrst / 14.55 + 2.30769 * (c.abspgc - c.patm)
    return 32.2 / c.pl * (c.pp - loss + dws)


def amach(c: Common, delt: float) -> None:
    """Subroutine AMACH: vary the ideal inlet Mach number M1I until duct and chamber agree."""
    j, jn = c.j, c.j - 1
    machin, machgc = c.macha[jn], c.machga[jn]
    if machin <= 1e-30:
        machin = 0.0001
    m1i = 2.0 * machin
    dm1i = machin / 10.0
    c.avol = air_volume(c.ws)
    expanded = (2.0 * c.avol) ** 1.4  # the same in every trial

    c.choked = False
    nlup = 1
    m1r = machin
    for ndo in range(1, 101):  # DO 60
        m1r = machin = inlet(c, m1i, m1i <= 0.001)
        outcome = SOLVED
        if machin > 0.0005:
            machgc, outcome = outlet_mach(c, machin, machgc)  # 1116
        else:
            machgc = machin
        if outcome == CHOKED:  # 280
            c.choked = True
            machgc = 1.0
            machin = choking_mach(c)
            if machin > 0.0:
                m1i, m1r = choked_inlet(c, machin)  # 87
            else:
                outcome = NEGATIVE

        if outcome != NEGATIVE:  # 97
            air = 2.0 * c.wtair + (c.wtfla[jn] + c.wtfla[j]) * delt
            pgctst = c.const * air**1.4 / expanded  # equations 33 and 34
            pgctrl = duct_end_pressure(c.pin, machin, machgc)  # 146
            c.cka = pgctrl - pgctst
            c.abspgc = (pgctrl + pgctst) / 2.0
            c.pgc = 1.153845 * (pgctrl + pgctst)
            if abs(c.cka) <= c.pgcinc:
                break
            if ndo != 1 and nlup != 2:
                dm1i = c.cka * dm1i / (c.ckasav - c.cka)  # the secant rule, defect 12
            if ndo == 1 and c.cka <= 0.0:  # 50
                dm1i = -1.0 * m1i / 2.0
            m1i = m1i + dm1i
            if m1i <= 1e-30:
                outcome = NEGATIVE
            else:
                nlup = 1
                c.ckasav = c.cka

        if outcome == NEGATIVE:  # 203, defect 13
            m1i = c.minc / nlup
            nlup += 1
            dm1i = m1i
    c.macha[j] = m1r  # 281
    c.machga[j] = machgc


def air_volume(ws: float) -> float:
    """AMACH's four straight lines for the air above the surface (Figure 14)."""
    avolu = 1064647.0 - AU * 7113.0
    if ws <= 7073.25:
        return avolu + 25.2 * AD + 7230.0 + (7073.25 - ws) * AREAP
    if ws <= 7087.8:
        return avolu + 25.2 * AD + (7087.8 - ws) * 496.9
    if ws <= 7113.0:
        return avolu + (7113.0 - ws) * AD
    return 1064647.0 - AU * ws


def inlet(c: Common, m1i: float, lossless: bool) -> float:
    """AMACH's equations 18 to 26: set C, PIN and the air flow, return the real Mach number."""
    r = 1.0 / (1.0 + 0.2 * square(m1i)) ** 3.5
    if r / RC <= 1.0:
        c.c = 1.0 - 0.5 * (0.72 - 0.32 * (1.0 - square(r / RC)))  # 21
    else:
        c.c = 1.0 - 0.5 * (1.0 - 0.28 * (1.0 / r - 1.0) / (1.0 / RC - 1.0))
    radicl = 1.0 + 0.8 * square(c.c) * (square(m1i) + 0.2 * fourth(m1i))  # 22
    root = sqrt(radicl)
    m1r = sqrt((-1.0 + root) / 0.4)
    ent = 1.0 if lossless else (c.c * m1i / m1r) ** 7.0
    c.pin = ent * c.patm
    c.wtfla[c.j] = 5.925 * c.avent * c.patm * ent * m1r / cube(1.0 + 0.2 * square(m1r))
    return m1r


def eq(mach: float) -> float:
    """The statement function EQ: fL/D from this Mach number to choking (equation 29)."""
    m2 = square(mach)
    return (1.0 - m2) / (1.4 * m2) + 0.857 * alog(1.2 * m2 / (1.0 + 0.2 * m2))


def eq_slope(mach: float) -> float:
    """DCKDM and DEQDM: how fast EQ falls as the Mach number rises."""
    return (1.0 - square(mach)) / (0.7 * cube(mach) + 0.14 * fifth(mach))


def outlet_mach(c: Common, machin: float, machgc: float) -> tuple[float, int]:
    """AMACH's labels 1116 to 95: bracket equation 31 in steps of .01, then use Newton's method."""
    eqrh = eq(machin)
    ckm = eqrh - eq(machgc) - c.frict
    if ckm == 0.0:
        return machgc, SOLVED
    for _ in range(101):  # the step at 401 or 403, then DO 96
        if ckm < 0.0:  # 403, 408
            machgc = machgc + 0.01
            if machgc >= 1.0:
                return machgc, CHOKED
        else:  # 401, 409
            machgc = machgc - 0.01
            if machgc <= 0.0:
                machgc = (machgc + 0.01) / 2.0  # 404, 411
        ck, ckm = ckm, eqrh - eq(machgc) - c.frict
        if ckm == 0.0:
            return machgc, SOLVED
        if (ck < 0.0) != (ckm < 0.0):
            break

    ck = ckm  # 55
    if ck > 0.0:
        machgc = machgc - 0.01  # 105
        ck = eqrh - eq(machgc) - c.frict
    for _ in range(100):  # DO 95
        if abs(ck / eqrh) <= c.minc:
            break
        machgc = machgc - ck / eq_slope(machgc)
        if machgc <= 0.0:
            return machgc, NEGATIVE
        if machgc > 1.0:
            return machgc, CHOKED
        ck = eqrh - eq(machgc) - c.frict
    return machgc, SOLVED


def choking_mach(c: Common) -> float:
    """AMACH's labels 280 to 296: the inlet Mach number that gives Mach 1 at the outlet."""
    machin = 0.0
    for _ in range(100):  # DO 296
        machin = machin + 0.05
        eqrh = eq(machin)
        if eqrh == c.frict:
            return machin
        if eqrh < c.frict:
            machin = machin - 0.05  # 262
            if machin <= 0.0:
                return machin
            eqrh = eq(machin)
            for _ in range(100):  # DO 295
                if abs(eqrh - c.frict) <= c.minc:
                    return machin
                machin = machin - (eqrh - c.frict) / eq_slope(machin) * -1.0
                eqrh = eq(machin)
    return machin


def choked_inlet(c: Common, macsav: float) -> tuple[float, float]:
    """AMACH's labels 87 to 2: creep M1I toward the choking Mach number; return M1I and M1R."""
    m1i = macsav + 0.3
    m1r = macsav
    for _ in range(50):  # DO 2
        m1r = inlet(c, m1i, False)
        if abs(m1r - macsav) <= c.minc:
            break
        m1i = m1i - c.minc / 2.0
        if m1r <= macsav:
            m1i = m1i + c.minc
    return m1i, m1r


def duct_end_pressure(pin: float, machin: float, machgc: float) -> float:
    """AMACH's label 146: PGCTRL, the stagnation pressure at the end of the duct (defect 8)."""
    ratio = (1.0 + 0.2 * machgc) / (1.0 + 0.2 * machin)  # defect 2
    return pin * machin / machgc * sqrt(square(cube(ratio)))
