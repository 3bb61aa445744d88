"""AIRFLOW's inputs and outputs: names, units, meanings and printed decimals."""

from mainframe.table import Column

INPUTS = {
    "delt": Column("s", "time step"),
    "patm": Column("psia", "atmospheric pressure"),
    "spwta": Column("lb/ft3", "specific weight of the air outside"),
    "avent": Column("ft2", "area of the vent"),
    "frict": Column("", "friction term fL/D of the vent"),
    "gcr": Column("%/s", "closing rate of the gate"),
    "pgcinc": Column("psi", "accuracy asked of the air pressure"),
    "minc": Column("", "accuracy asked of the outlet Mach number"),
}

COLUMNS = {
    "T": Column("s", "time since the gate began to close", 1),
    "QGA": Column("cfs", "discharge from the gate chamber", 1),
    "AR": Column("cfs", "discharge through the gate", 1),
    "AP": Column("cfs", "discharge of the penstock", 1),
    "AS": Column("ft", "elevation of the water surface", 2),
    "AGC": Column("psia", "air pressure above the surface", 3),
    "VIN": Column("ft/s", "air velocity at the vent's inlet", 1),
    "VOUT": Column("ft/s", "air velocity at the vent's outlet", 1),
    "P3": Column("ft", "pressure head at the foot of the gate chamber", 2),
    "PA": Column("ft", "pressure head at the head of the penstock", 2),
    "PGA": Column("%", "gate opening", 1),
    "CA": Column("", "discharge coefficient of the gate", 4),
    "ERTAGC": Column("ft", "head from decelerating the gate chamber's water", 4),
    "ENRTAP": Column("ft", "head from decelerating the penstock's water", 4),
    "MACHA": Column("", "Mach number at the vent's inlet", 4),
    "MACHGA": Column("", "Mach number at the vent's outlet", 4),
    "SPWTAG": Column("lb/ft3", "specific weight of the air above the surface", 4),
    "SPVOL": Column("ft3/lb", "specific volume of that air", 2),
    "WTFLA": Column("lb/s", "air flow into the gate chamber", 2),
    "CKB": Column("psi", "difference left between AMACH's two pressures", 4),
}
GOOD = {"GOOD": Column("", "1 if the row can be trusted, else 0", 0)}

SUMMARY = {
    "min_pressure": Column("psia", "least air pressure", 3),
    "min_pressure_time": Column("s", "when it occurs", 1),
    "max_velocity": Column("ft/s", "greatest air velocity at the vent's outlet", 1),
    "max_velocity_time": Column("s", "when it occurs", 1),
    "max_air_flow": Column("lb/s", "greatest air flow", 2),
    "max_residual": Column("psi", "greatest CKB of the good rows, sign aside", 4),
    "good_until": Column("s", "time of the last good row", 1),
}

# HYD-584's design criteria, in ft/s: in the vent, and where people may stand.
VELOCITY_LIMIT = 300.0
APPROACH_LIMIT = 60.0
