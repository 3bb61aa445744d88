"""The cases that differ from one deck or case in some numbers, for a modern solver to run."""

import dataclasses
import typing
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol

from mainframe.errors import InputError, unknown
from mainframe.output.charts import Limit
from mainframe.reading.case_file import fields_of
from mainframe.reading.case_keys import changed, hint_of
from mainframe.reading.units import in_system
from mainframe.solving.simulation import Check
from mainframe.table import Column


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
    key_units: Mapping[str, str]  # US units, by the last word of a key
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
        for key in _numeric_keys(self.case, type(self.case), ""):
            word = next(word for word in reversed(key.split(".")) if not word.isdecimal())
            unit = in_system(self.solver.key_units.get(word, ""), self.case.units)
            found[key] = Column(unit, key, -6)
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
        key = name.split(",")[0]
        return hint_of(self.origin if key in self._deck_fields else self.case, key) is int

    def member(self, values: Mapping[str, float]) -> Any:
        each = {key: value for name, value in values.items() for key in name.split(",")}
        on_deck = {key: each.pop(key) for key in list(each) if key in self._deck_fields}
        origin = dataclasses.replace(self.origin, **on_deck) if on_deck else self.origin
        return changed(self.solver.as_case(origin), {**self.settings, **each})


def normal(name: str) -> str:
    return name.lower().replace(" ", "")


def _numeric_keys(value: Any, hint: Any, path: str) -> Iterator[str]:
    if hint in (float, int):
        yield path
    elif hasattr(hint, "__dataclass_fields__"):
        for name, own in fields_of(hint).items():
            yield from _numeric_keys(getattr(value, name, None), own, f"{path}.{name}".lstrip("."))
    elif typing.get_origin(hint) is tuple:
        item = typing.get_args(hint)[0]
        for number, each in enumerate(value or (), 1):
            if dataclasses.is_dataclass(item):
                yield from _numeric_keys(each, item, path)
            yield from _numeric_keys(each, item, f"{path}.{number}")
