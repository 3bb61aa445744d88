"""The cases that differ from one deck or case in some numbers, for a modern solver to run."""

import dataclasses
import itertools
import re
import typing
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol

from mainframe.errors import InputError, unknown
from mainframe.output.charts import Limit
from mainframe.reading.case_keys import changed, hint_of
from mainframe.reading.keys import Key, keys_of
from mainframe.solving.simulation import Check
from mainframe.table import Column

_NUMBER = re.compile(r"(\.\d+)")


class Run(Protocol):
    """One integration, without rows."""

    status: str
    summary: dict[str, Any]

    def checks(self) -> Sequence[Check]: ...

    def cautions(self) -> Mapping[str, str]:
        """The warnings that bear on the figures, each under a name for its kind."""


@dataclass(frozen=True)
class Solver:
    """What `sweep` and `solve` need to know of a modern solver."""

    run: Callable[..., Run]  # of a case, and the keywords `tolerance` and `engine`
    tolerance: float  # by default
    as_case: Callable[[Any], Any]  # of a deck or a case
    summary: Callable[[Any], Mapping[str, Column]]  # in a case's units
    statuses: Sequence[str]  # "ok" first
    deck_fields: Mapping[str, Column]  # those that have a part in the case
    plotted: Sequence[str]
    limits: Callable[[Any], Mapping[str, Limit]]  # of a case, by the figure's name


@dataclass(frozen=True)
class Family:
    """Names are a deck's fields or a case's dotted keys. Several, with commas, take one value."""

    solver: Solver
    origin: Any
    settings: Mapping[str, Any] = field(default_factory=dict)  # dotted keys, for every case

    @cached_property
    def case(self) -> Any:
        return self.member({})

    @cached_property
    def _deck_fields(self) -> Mapping[str, Column]:
        return {} if self.solver.as_case(self.origin) is self.origin else self.solver.deck_fields

    @cached_property
    def inputs(self) -> dict[str, Column]:
        """All that can be varied."""
        found = dict(self._deck_fields)
        for key in keys_of(self.case):
            for place, unit in _numbers(key):
                found |= {each: Column(unit, each, -6) for each in _spellings(key.name, place)}
        return found

    def column(self, name: str) -> Column:
        """Refuses what cannot be varied."""
        for key in name.split(","):
            if key in self.inputs:
                continue
            if "." not in key:
                raise unknown("field or key", key, (k for k in self.inputs if k.count(".") < 2))
            hint_of(self.case, key)
            raise InputError(f"{key}: it is not a number of this case, so it cannot be varied")
        return self.inputs[name.split(",")[0]]._replace(decimals=-6)

    def is_whole(self, name: str) -> bool:
        on_deck = typing.get_type_hints(type(self.origin))
        return any(
            (on_deck[key] if key in self._deck_fields else hint_of(self.case, key)) is int
            for key in name.split(",")
        )

    def member(self, values: Mapping[str, float]) -> Any:
        each = {key: value for name, value in values.items() for key in name.split(",")}
        on_deck = {key: each.pop(key) for key in list(each) if key in self._deck_fields}
        origin = dataclasses.replace(self.origin, **on_deck) if on_deck else self.origin
        return changed(self.solver.as_case(origin), {**self.settings, **each})


def normal(name: str) -> str:
    return name.lower().replace(" ", "")


def _numbers(key: Key) -> Iterator[tuple[str, str]]:
    """The place within the key of each number that it holds, such as ".2.1", and its unit."""
    if key.kind in (float, int):
        yield "", key.unit
    elif isinstance(key.value, tuple | list):
        for n in range(1, len(key.value) + 1):
            for axis, unit in enumerate(key.units, 1):
                yield f".{n}.{axis}" if len(key.units) > 1 else f".{n}", unit


def _spellings(name: str, place: str) -> Iterator[str]:
    """With and without the number of each table: `culvert.width` and `culvert.1.width`."""
    pieces = [("", piece) if piece[1:].isdecimal() else (piece,) for piece in _NUMBER.split(name)]
    return ("".join(each) + place for each in itertools.product(*pieces))
