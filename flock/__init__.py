"""FLOCK (US Army Corps of Engineers, 1974): the filling of a navigation lock.

>>> result = run(example("millers-ferry-two-valves"), engine="python")
>>> round(result.summary["filling_time"], 1)
570.4
"""

import importlib
from typing import Any

from flock.deck import Deck, parse_decks, read_deck, read_decks, write_deck
from flock.examples import example
from flock.filling import run, sweep
from golden_outputs import assert_agrees, compare
from mainframe import InputError, InputWarning, Result, __version__

__all__ = [
    "Deck",
    "InputError",
    "InputWarning",
    "Result",
    "__version__",
    "assert_agrees",
    "compare",
    "example",
    "parse_decks",
    "read_deck",
    "read_decks",
    "run",
    "sweep",
    "write_deck",
]


def __getattr__(name: str) -> Any:
    # These load SciPy, which a historical run should not wait for.
    if name in ("modern", "design"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
