"""Reading a TOML case into dataclasses, whose fields are the file's keys."""

import dataclasses
import math
import re
import tomllib
import typing
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeVar

from mainframe.cards import printable
from mainframe.errors import FieldError, InputError, unknown
from mainframe.reading.keys import REQUIRED, declared
from mainframe.reading.keys import Curve as Curve
from mainframe.reading.keys import check_choice as check_choice
from mainframe.reading.rules import LARGEST

Case = TypeVar("Case")
# What people write that TOML refuses, and what it wants in its place.
SLIPS = (
    (r"(?<![\w.])([+-]?)\.(\d+(?:[eE][+-]?\d+)?)", r"\g<1>0.\2"),
    (r"(?<![\w.])([+-]?\d+)\.(?!\d)([eE][+-]?\d+)?", r"\1.0\2"),
    (r"(?<![\w.])([+-]?[1-9]\d{0,2}),(\d{3})\b", r"\1\2, or \1.\2 if the comma is decimal"),
    (r"(?<![\w.])([+-]?\d+),(\d+)", r"\1.\2"),
    (r"(?<![\w.])([+-]?[\d.]+)[dD]([+-]?\d+)", r"\1e\2"),
    (r"(?<![\w.])([+-]?)0+(\d[\d.]*)", r"\1\2"),
    (r"(?<![\w.])([+-]?[\d.]+) *[A-Za-z%][\w/]*", r"\1, in the case's own units"),
    (r"\b(?:True|TRUE)\b", "true"),
    (r"\b(?:False|FALSE)\b", "false"),
    (r"(?<==) *[“”‘’]?([A-Za-z][^#,}“”‘’]*?)[“”‘’]? *(?=$|[#,}])", r'"\1"'),
)


def parse(cls: type[Case], text: str, source: str) -> Case:
    try:
        return _Reader(text, source).section(cls, tomllib.loads(text), "")
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{source}: not valid TOML: {_with_advice(text, error)}") from None


def convert(hint: Any, value: Any, path: str) -> Any:
    """One value from outside a file, checked as the reader checks it."""
    return _Reader("", "").value(hint, value, path)


def _with_advice(text: str, error: tomllib.TOMLDecodeError) -> str:
    """The parser's complaint, the line, and the cure for what a Fortran hand would write."""
    place = re.search(r"line (\d+), column (\d+)", str(error))
    if not place:
        return str(error)
    line, column = text.split("\n")[int(place[1]) - 1], int(place[2]) - 1
    advice = ""
    for pattern, cure in SLIPS:
        for slip in re.finditer(pattern, line):
            if slip.start() <= column <= slip.end():
                advice = advice or f"; write {slip.expand(cure)}"
    start = max(0, column - 80)
    shown = printable(line[start : start + 120])
    return f"{error}{advice}\n    {shown}\n    {' ' * (column - start)}^"


def check_curve(
    field: str, curve: Sequence[Sequence[float]], low: float, high: float = LARGEST
) -> None:
    if not len(curve) or any(a[0] >= b[0] for a, b in pairwise(curve)):
        raise FieldError(f"{field} needs points whose first values rise", field)
    if not all(low <= y <= high and abs(x) <= LARGEST for x, y in curve):
        raise FieldError(f"the second values of {field} must lie from {low:g} to {high:g}", field)


@dataclasses.dataclass
class _Reader:
    text: str
    source: str

    def section(self, cls: Any, table: Any, path: str) -> Any:
        if not isinstance(table, dict):
            raise self.error(path, "must be a table, such as [name] or { key = value }")
        keys, prefix = declared(cls), f"{path}." if path else ""
        for name in table:
            if name not in keys:
                raise self.error(prefix + name, str(unknown("key", name, keys)))
        for name, each in keys.items():
            if name not in table and each.default is REQUIRED:
                raise self.error(prefix + name, f"is missing ({each.meaning})")
        values = {name: self.value(keys[name].kind, table[name], prefix + name) for name in table}
        try:
            part = cls(**values)
            for rivals in cls.RIVALS:  # the part cannot tell a key at its default from none
                rivals.check([name for name in rivals.leading if values.get(name, ()) != ()])
            return part
        except FieldError as error:
            raise self.error(prefix + error.field if error.field else path, str(error)) from None

    def value(self, hint: Any, value: Any, path: str) -> Any:
        if dataclasses.is_dataclass(hint):
            return value if type(value) is hint else self.section(hint, value, path)
        if typing.get_origin(hint) is tuple:
            return self.array(typing.get_args(hint), value, path)
        if type(value) in (int, float) and abs(value) < 1e300:
            if hint is float or (hint is int and value % 1 == 0):
                return hint(value)
        if type(value) is not hint or (hint is float and not math.isfinite(value)):
            wanted = {float: "a number", int: "a whole number", str: "text", bool: "true or false"}
            raise self.error(path, f"must be {wanted[hint]}, not {value!r}")
        return value

    def array(self, hints: tuple[Any, ...], value: Any, path: str) -> tuple[Any, ...]:
        if isinstance(value, dict) and dataclasses.is_dataclass(hints[0]):
            value = [value]  # [name] for a single [[name]]
        if not isinstance(value, list | tuple):
            raise self.error(path, "must be an array in square brackets")
        if hints[-1] is not ... and len(value) != len(hints):
            raise self.error(path, f"must hold {len(hints)} values, not {len(value)}")
        return tuple(self.value(hints[0], item, f"{path}[{n}]") for n, item in enumerate(value, 1))

    def error(self, path: str, message: str) -> InputError:
        if not self.source:
            return FieldError(f"{path}: {message}", path)
        key = re.escape(re.sub(r"\[\d+\]", "", path).rpartition(".")[2])
        pattern = re.compile(rf"^[^#]*(\b{key}\s*=|[\[.]{key}\])")
        lines = [n for n, line in enumerate(self.text.split("\n"), 1) if pattern.match(line)]
        place = f", line {lines[0]}" if key and len(lines) == 1 else ""
        return InputError(f"{self.source}{place}{f' ({path})' if path else ''}: {message}")
