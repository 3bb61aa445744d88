"""Reading a TOML case into dataclasses, whose fields are the file's keys."""

import dataclasses
import math
import re
import tomllib
import types
import typing
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

from mainframe.cards import printable
from mainframe.errors import FieldError, InputError, unknown
from mainframe.reading.rules import LARGEST

Case = TypeVar("Case")
Curve: TypeAlias = tuple[tuple[float, float], ...]  # points (x, y), x rising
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


@cache
def fields_of(cls: Any) -> dict[str, Any]:
    """The type of each key, with `X | None` taken for X."""
    return {
        name: typing.get_args(hint)[0] if isinstance(hint, types.UnionType) else hint
        for name, hint in typing.get_type_hints(cls).items()
    }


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


def check_choice(field: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise FieldError(str(unknown(field, value, choices)), field)


def check_one_of(owner: object, *fields: str) -> None:
    values = [getattr(owner, field) for field in fields]
    given = [len(v) > 0 if hasattr(v, "__len__") else v is not None for v in values]
    if sum(given) != 1:
        raise FieldError(f"give exactly one of {' and '.join(fields)}")


@dataclasses.dataclass
class _Reader:
    text: str
    source: str

    def section(self, cls: Any, table: Any, path: str) -> Any:
        if not isinstance(table, dict):
            raise self.error(path, "must be a table, such as [name] or { key = value }")
        fields = {field.name: field for field in dataclasses.fields(cls)}
        hints = fields_of(cls)
        prefix = f"{path}." if path else ""
        for key in table:
            if key not in fields:
                raise self.error(prefix + key, str(unknown("key", key, fields)))
        for key, field in fields.items():
            if key not in table and field.default is field.default_factory:  # neither is given
                raise self.error(prefix + key, "is missing")
        values = {key: self.value(hints[key], table[key], prefix + key) for key in table}
        try:
            return cls(**values)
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
