"""Writing a case as TOML, over the text that it came from."""

from dataclasses import fields, is_dataclass
from typing import Any

import tomlkit

from flock.modern.case import Case, parse_case


def case_text(case: Case, original: str = "") -> str:
    """Only the values that differ from the `original`'s are touched; its comments stay."""
    document = tomlkit.parse(original)
    _update(document, parse_case(original) if original else None, case, not original)
    return tomlkit.dumps(document)


def _update(table: Any, old: Any, new: Any, roomy: bool = False) -> None:
    for field in fields(new):
        key, value = field.name, getattr(new, field.name)
        before: Any = getattr(old, key, field.default)
        if value == before:
            continue
        if value is None or value == ():
            del table[key]
        elif key in table and is_dataclass(value):
            _update(table[key], before, value)
        elif key in table and _same_tables(before, value):
            items = table[key] if isinstance(table[key], list) else [table[key]]
            for each in zip(items, before, value, strict=True):
                _update(*each)
        else:
            table[key] = _plain(value) if roomy else _inline(_plain(value))


def _same_tables(before: Any, value: Any) -> bool:
    return isinstance(value, tuple) and is_dataclass(value[0]) and len(before) == len(value)


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        given = [f.name for f in fields(value) if getattr(value, f.name) != f.default]
        return {key: _plain(getattr(value, key)) for key in given}
    if isinstance(value, tuple):
        return list(map(_plain, value))
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(value)
    return value


def _inline(value: Any) -> Any:
    """On one line, which suits any place in a file."""
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(each) for key, each in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return value
