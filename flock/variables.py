"""FLOCK's inputs and outputs: names, units, meanings and printed decimals."""

from mainframe.table import Column

CARD_INPUTS = {
    "zu": Column("ft", "elevation of the upper pool"),
    "zl": Column("ft", "initial elevation in the chamber"),
    "zr": Column("ft", "elevation of the culvert roof at the valve"),
    "vot": Column("min", "valve opening time"),
    "nc": Column("", "culverts in use"),
    "xl1": Column("ft", "length of a culvert"),
    "xl2": Column("ft", "its width at the valve"),
    "xl3": Column("ft", "its height at the valve"),
    "xl4": Column("ft", "length of the chamber"),
    "xl5": Column("ft", "width of the chamber"),
    "xk1": Column("", "loss coefficient of the intake"),
    "xk2": Column("", "loss coefficient of the upstream conduit"),
    "xk3": Column("", "loss coefficient of the downstream conduit"),
    "xk4": Column("", "loss coefficient of the manifold"),
    "a": Column("", "sag of the valve's opening pattern"),
    "b": Column("", "B* of the valve's loss curve"),
    "c": Column("", "C of the valve's loss curve"),
    "d": Column("", "least contraction coefficient"),
    "e": Column("", "contraction coefficient of the shut valve"),
    "f": Column("", "contraction coefficient of the open valve"),
}
KEYBOARD_INPUTS = {
    "dt": Column("s", "time step"),
    "steps": Column("", "most time steps to take"),
    "loops": Column("", "loops through the corrector"),
}
INPUTS = CARD_INPUTS | KEYBOARD_INPUTS

# Paragraph 34's variables and Table B-1's two, in the order of the kernel's rows.
COLUMNS = {
    "XT": Column("min", "time since the valve began to open", 3),
    "XBB": Column("", "valve opening b/B", 3),
    "XCC": Column("", "contraction coefficient of the valve", 3),
    "XKV": Column("", "loss coefficient of the valve", 3),
    "V": Column("ft/s", "velocity in the culvert", 2),
    "Q": Column("cfs", "flow into the chamber", 0),
    "Z": Column("ft", "elevation in the chamber", 2),
    "RR": Column("ft/min", "rate of rise", 2),
    "H": Column("ft", "head still to go", 2),
    "ZW": Column("ft", "elevation in the valve well", 2),
    "ZV": Column("ft", "piezometric elevation at the vena contracta", 2),
    "PVC": Column("ft", "pressure head on the roof below the valve", 2),
    "CI": Column("", "cavitation index; 10000 where nothing flows", 3),
    "VH": Column("ft", "velocity head", 3),
    "HL1": Column("ft", "head lost in the intake", 3),
    "HL2": Column("ft", "head lost in the upstream conduit", 3),
    "HLV": Column("ft", "head lost at the valve", 3),
    "HL3": Column("ft", "head lost in the downstream conduit", 3),
    "HL4": Column("ft", "head lost in the manifold", 3),
    "HLT": Column("ft", "all five losses", 3),
    "HI": Column("ft", "head that accelerates the flow", 3),
    "DV": Column("ft/s", "change of velocity in the step", 5),
    "DV32": Column("ft/s", "what the last corrector loop added to DV", 5),
}
RUN = {"RUN": Column("", "title of the run")}

SUMMARY = {
    "filling_time": Column("s", "when the chamber reaches the upper pool", 1),
    "overfill": Column("ft", "ZOT, the chamber's height above the upper pool at the end", 3),
    "min_cavitation": Column("", "least cavitation index", 3),
    "min_cavitation_time": Column("s", "when it occurs", 1),
    "min_cavitation_opening": Column("", "valve opening b/B then", 3),
    "min_roof_pressure": Column("ft", "least pressure head on the roof below the valve", 2),
    "max_flow": Column("cfs", "greatest flow", 0),
    "xkt": Column("", "XKT, the sum of the loss coefficients with the valve open", 3),
    "loop_change": Column("", "greatest DV32 as a share of the greatest velocity", 5),
}
