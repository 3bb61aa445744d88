"""What a program offers on the live page, and what a student asks of it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from mainframe import cards
from mainframe.classroom import inputs
from mainframe.classroom.view import Json, View
from mainframe.errors import FieldError, InputError, unknown
from mainframe.reading import case_keys


@dataclass(frozen=True)
class Control:
    """A value that can be typed, or moved on a slider from `low` to `high`."""

    name: str
    value: float
    low: float
    high: float
    label: str
    meaning: str = ""
    unit: str = ""
    scale: str = "linear"  # or "whole", or "log"


@dataclass(frozen=True)
class Lesson:
    name: str  # of its page in docs/lessons, and of its place in the address: #name
    question: str
    answer: str


@dataclass(frozen=True)
class Start:
    """A prepared setting. `opening` may hold at, span, modern, word_bits, and a control to show."""

    label: str
    title: str
    controls: Sequence[Control]
    is_case: bool = False
    lesson: Lesson | None = None
    opening: Json = field(default_factory=dict)


class Setting(NamedTuple):
    """What a student has made of the start with this number."""

    start: int
    values: tuple[tuple[str, float], ...]
    title: str
    repair: tuple[int, ...] = ()
    word_bits: int | None = None


@dataclass(frozen=True)
class Course:
    """Its functions go to other processes, so they must be found by name."""

    program: str
    starts: Sequence[Start]  # the user's input first
    historical: Callable[[Setting], View]
    modern: Callable[[Any], View]  # of a deck or a case
    deck: Callable[[Setting], Any]
    case: Any = None  # the user's, if the input is a TOML case
    defects: Sequence[Json] = ()
    word_bits: tuple[int, int] | None = None  # the shortest and the longest

    def view(self, setting: Setting, modern: bool) -> View:
        """A case has only the modern solver."""
        if self.starts[setting.start].is_case:
            values = {**dict(setting.values), "title": setting.title}
            return self.modern(case_keys.changed(self.case, values))
        return self.modern(self.deck(setting)) if modern else self.historical(setting)

    def setting(self, asked: Any) -> Setting:
        """Check what came from the page. A FieldError names the control at fault."""
        match asked:
            case {"start": int(number), "values": dict(typed), "title": str(title)} if (
                0 <= number < len(self.starts)
            ):
                start = self.starts[number]
            case _:
                raise InputError("a setting needs its start, values and title")
        values = {control.name: float(control.value) for control in start.controls}
        for name, text in typed.items():
            if name not in values:
                raise unknown("field", name, values)
            values[name] = _number(name, text)
        repair, bits = asked.get("repair", []), asked.get("word_bits")
        if not isinstance(repair, list) or any(type(number) is not int for number in repair):
            raise FieldError("the repairs must be the numbers of defects", "repair")
        if bits is not None and type(bits) is not int:
            raise FieldError("the word's length must be a whole number", "word_bits")
        if (repair or bits is not None) and (start.is_case or not self.defects):
            raise InputError("repairs and a short word apply only to AIRFLOW")
        return Setting(number, tuple(values.items()), cards.printable(title), tuple(repair), bits)


def _number(name: str, text: Any) -> float:
    text = str(text).strip()
    try:
        value = float(text)
    except ValueError:
        hint = "; write a decimal comma as a point" * ("," in text)
        problem = f"{text[:20]!r} is not a number{hint}" if text else "a number is needed"
        raise FieldError(problem, name) from None
    if not math.isfinite(value):
        raise FieldError(f"{text[:20]!r} is not a finite number", name)
    return value


def around(value: float, reach: float | None = None) -> tuple[float, float]:
    """A slider's ends: so far to each side of an elevation, or else from 0 to twice the value."""
    if reach:
        return value - reach, value + reach
    return (min(0.0, 2.0 * value), max(0.0, 2.0 * value)) if value else (0.0, 1.0)


def labelled(decks: Sequence[Any], name: str) -> list[tuple[Any, str]]:
    """Each deck of the input with this name, and what to call it."""
    several = len(decks) > 1
    return [(deck, f"{name}, deck {n}" if several else name) for n, deck in enumerate(decks, 1)]


def start_of_case(case: Any, label: str, reaches: Mapping[str, float]) -> Start:
    """Each number of a TOML case. `reaches` has the elevations, by their keys' last words."""
    controls = []
    for key, value in inputs.leaves(case):
        if type(value) in (int, float):
            ends = around(value, reaches.get(key.rpartition(".")[2]))
            control = Control(key, value, *ends, label=key)
            whole = case_keys.hint_of(case, key) is int
            controls.append(replace(control, low=1, scale="whole") if whole else control)
    return Start(f"{label} ({case.units.upper()} units)", case.title, controls, is_case=True)
