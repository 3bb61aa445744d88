"""What the integrator asks of a model, and how a model's own routines take these places.

A `state` and an `out` are longer than the model needs, so it must not go by their lengths.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from mainframe import engines
from mainframe.records import Reals

Routines = TypeVar("Routines", bound=tuple[Callable[..., Any], ...])


def enter(model: Any, mode: float) -> None:
    """Take up a stretch of the run, between two events. One number tells the model which."""
    raise NotImplementedError


def rates(model: Any, t: float, state: Reals, out: Reals) -> None:
    """The state's rates of change."""
    raise NotImplementedError


def gaps(model: Any, t: float, state: Reals, out: Reals) -> None:
    """One for each event, which happens when its gap falls below zero."""
    raise NotImplementedError


def tracked(model: Any, t: float, state: Reals, out: Reals) -> None:
    """The quantities whose least values are wanted."""
    raise NotImplementedError


def outputs(model: Any, t: float, state: Reals, out: Reals) -> None:
    """A row of the result."""
    raise NotImplementedError


def bind(routines: Routines, *own: Callable[..., None]) -> Routines:
    """Copies of the integrator's routines that call a model's `own`, matched by name.

    numba cannot keep on disk a function that is handed another as an argument.
    """
    places = {globals()[each.__name__]: each for each in own}
    copies: dict[Any, Any] = {}

    def once(copy: Any) -> Any:  # so that what they share is compiled once
        return copies.setdefault(copy.__code__, copy)

    return cast(Routines, tuple(engines.link(each, once, places) for each in routines))
