"""Units of measure: enough to bring another model's results, or an SI case, to the originals'."""

from typing import Any

from mainframe.errors import InputError, unknown

FOOT = 0.3048
POUND = 0.45359237
PSI = POUND * 9.80665 / 0.0254**2

# Each kind of quantity, with the size of its units in SI.
KINDS: dict[str, dict[str, float]] = {
    "time": {"s": 1.0, "sec": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0},
    "length": {"m": 1.0, "cm": 0.01, "mm": 1e-3, "ft": FOOT, "in": 0.0254},
    "area": {"m2": 1.0, "ft2": FOOT**2, "in2": 0.0254**2},
    "volume": {"m3": 1.0, "ft3": FOOT**3},
    "velocity": {"m/s": 1.0, "m/min": 1 / 60, "ft/s": FOOT, "fps": FOOT, "ft/min": FOOT / 60},
    "flow": {"m3/s": 1.0, "l/s": 1e-3, "cfs": FOOT**3, "ft3/s": FOOT**3},
    "pressure": {
        "Pa": 1.0,
        "hPa": 100.0,
        "kPa": 1e3,
        "MPa": 1e6,
        "bar": 1e5,
        "psi": PSI,
        "psia": PSI,
    },
    "mass": {"kg": 1.0, "lb": POUND},
    "mass flow": {"kg/s": 1.0, "lb/s": POUND},
    "density": {"kg/m3": 1.0, "lb/ft3": POUND / FOOT**3},
    "specific volume": {"m3/kg": 1.0, "ft3/lb": FOOT**3 / POUND},
    "ratio": {"": 1.0, "-": 1.0, "1": 1.0, "%": 0.01},
}
_SIZES = {u.lower(): (kind, size) for kind, units in KINDS.items() for u, size in units.items()}
SI = {
    "ft": "m",
    "ft2": "m2",
    "ft3": "m3",
    "ft/s": "m/s",
    "ft/min": "m/min",
    "cfs": "m3/s",
    "psi": "kPa",
    "psia": "kPa",
    "lb": "kg",
    "lb/s": "kg/s",
    "lb/ft3": "kg/m3",
    "ft3/lb": "m3/kg",
}


def _spelling(unit: str) -> str:
    return unit.strip().lower().translate(str.maketrans("²³", "23", "^ "))


def is_unit(text: str) -> bool:
    return _spelling(text) in _SIZES


def kind_of(unit: str) -> str | None:
    """The kind of quantity that a unit measures, or None if it is no unit that we know."""
    return _find(unit)[0] if is_unit(unit) else None


def _find(unit: str) -> tuple[str, float]:
    if not is_unit(unit):
        raise unknown("unit", unit, (u for units in KINDS.values() for u in units if u))
    return _SIZES[_spelling(unit)]


def convert(value: Any, unit: str, to: str, atmosphere: float | None = None) -> Any:
    """A number or an array in another unit of the same kind.

    A gauge pressure (psig) needs the `atmosphere`, in the unit `to`.

    >>> round(convert(1.0, "m", "ft"), 5)
    3.28084
    """
    if unit == to:
        return value
    if _spelling(unit) == "psig" and atmosphere is not None:
        return convert(value, "psi", to) + atmosphere
    (kind, size), (wanted, wanted_size) = _find(unit), _find(to)
    if kind != wanted:
        choices = ", ".join(filter(None, KINDS[wanted]))
        raise InputError(f"{unit!r} is a unit of {kind}, not of {wanted}; use one of {choices}")
    return value * (size / wanted_size)


def in_system(unit: str, system: str) -> str:
    """The unit that stands for a US one in the system "us" or "si"."""
    return SI.get(unit, unit) if system == "si" else unit
