"""Changing a case by dotted keys.

`culvert.valve.opening_time` reaches every culvert, and `culvert.2.width` the second alone.
"""

import typing
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

from mainframe.errors import FieldError, InputError, unknown
from mainframe.reading.case_file import LONGEST_WORD, convert
from mainframe.reading.keys import declared

Case = TypeVar("Case")
Changes = list[tuple[list[str], Any]]  # what is left of each key, and its value


def changed(case: Case, values: Mapping[str, Any]) -> Case:
    """A copy with all the values at once, checked as a file would be."""
    plain = {key: v.item() if isinstance(v, np.generic) else v for key, v in values.items()}
    changes = [(_words(key), value) for key, value in plain.items()]
    return typing.cast(Case, _changed(case, type(case), changes, ""))


def hint_of(case: Any, key: str) -> Any:
    """The type of a key's value. A key that the case cannot have is refused."""
    hint, held, path = type(case), [case], ""
    for name in _words(key):
        if typing.get_origin(hint) is tuple:
            hint = typing.get_args(hint)[0]
            held = [items[n] for items in held for n in _places(items, name, path)]
            if name.isdecimal():
                path = f"{path}.{name}"
                continue
        hint = _field(hint, name, path)
        held = [getattr(owner, name) for owner in held if owner is not None]
        path = f"{path}.{name}".lstrip(".")
    return hint


def _words(key: str) -> list[str]:
    if len(key) > LONGEST_WORD:
        raise InputError(f"{key[:40]}...: a key may have at most {LONGEST_WORD} characters")
    return key.strip().lower().split(".")


def _field(hint: Any, name: str, path: str) -> Any:
    if not hasattr(hint, "__dataclass_fields__"):
        raise FieldError(f"{path}: is a value, so it has no key {name!r}", path)
    if name not in (keys := declared(hint)):
        raise InputError(f"{path}{': ' * bool(path)}{unknown('key', name, keys)}")
    return keys[name].kind


def _places(items: Any, name: str, path: str) -> range:
    """The one item that a number names, or else all."""
    items = items or ()
    if not items or (name.isdecimal() and not 1 <= int(name) <= len(items)):
        raise InputError(f"{path}.{name}: this case has {len(items)} of {path}, counted from 1")
    return range(int(name) - 1, int(name)) if name.isdecimal() else range(len(items))


def _changed(old: Any, hint: Any, changes: Changes, path: str) -> Any:
    whole = [value for rest, value in changes if not rest]
    if whole:
        old = convert(hint, whole[-1], path)
        changes = [change for change in changes if change[0]]
    if not changes:
        return old
    if typing.get_origin(hint) is tuple:
        each: list[Changes] = [[] for _ in old or ()]
        # A key for one item outranks a key for all.
        for rest, value in sorted(changes, key=lambda change: change[0][0].isdecimal()):
            for place in _places(old, rest[0], path):
                each[place].append((rest[1:] if rest[0].isdecimal() else rest, value))
        item = typing.get_args(hint)[0]
        return tuple(_changed(old[n], item, own, f"{path}.{n + 1}") for n, own in enumerate(each))

    by_field: dict[str, Changes] = {}
    for rest, value in changes:
        by_field.setdefault(rest[0], []).append((rest[1:], value))
    prefix = f"{path}." if path else ""
    values = {
        name: _changed(getattr(old, name, None), _field(hint, name, path), own, prefix + name)
        for name, own in by_field.items()
    }
    if old is None:
        return convert(hint, values, path)
    try:
        if len(values) > 1:
            old.check_rivals(values)
        return old.replaced(**values)
    except FieldError as error:
        key = prefix + error.field if error.field else path
        raise FieldError(f"{key}: {error}" if key else str(error), key) from None
