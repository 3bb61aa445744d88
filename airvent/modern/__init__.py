"""The modern solver for HYD-584's equations. It is separate from the port of AIRFLOW."""

from airvent.modern import plots  # noqa: F401  (registers the result's figure)
from airvent.modern.case import (
    Air,
    Case,
    Chamber,
    Gate,
    Penstock,
    Vent,
    example,
    from_deck,
    parse_case,
    read_case,
)
from airvent.modern.solver import simulate
from airvent.modern.study import solve, sweep

__all__ = [
    "Air",
    "Case",
    "Chamber",
    "Gate",
    "Penstock",
    "Vent",
    "example",
    "from_deck",
    "parse_case",
    "read_case",
    "simulate",
    "solve",
    "sweep",
]
