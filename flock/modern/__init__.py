"""The modern solver for any lock, and closed-form formulae, separate from the port of FLOCK."""

from flock.modern import plots  # noqa: F401  (registers the result's figure)
from flock.modern.case import (
    Canal,
    Case,
    Chamber,
    Closing,
    Culvert,
    Pool,
    Section,
    Ship,
    example,
    from_deck,
    parse_case,
    read_case,
)
from flock.modern.estimate import estimate
from flock.modern.solver import simulate
from flock.modern.study import solve, sweep
from flock.modern.valve import Pause, Valve

__all__ = [
    "Canal",
    "Case",
    "Chamber",
    "Closing",
    "Culvert",
    "Pause",
    "Pool",
    "Section",
    "Ship",
    "Valve",
    "estimate",
    "example",
    "from_deck",
    "parse_case",
    "read_case",
    "simulate",
    "solve",
    "sweep",
]
