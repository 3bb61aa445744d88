"""Finding the inputs that have no effect, because another input takes their place."""

import dataclasses
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from mainframe.errors import InputError
from mainframe.reading.keys import Key, keys_of


def overridden(
    names: Sequence[str], case: Any, deck: Any, from_deck: Callable[[Any], Any]
) -> Iterator[tuple[int, list[str]]]:
    """The place in `names` of each input that has no effect, with the inputs that override it.

    The names are fields of the `deck`, if there is one, and dotted keys of the `case`. A key
    prevails over a field, a key of one culvert over a key of all, and otherwise the later name.
    """
    keys, on_deck = list(keys_of(case)), vars(deck) if deck else {}
    all_values = _values(keys)
    ranks = [
        (name not in on_deck, sum(map(str.isdecimal, name.split("."))), name.count("."), place)
        for place, name in enumerate(names)
    ]
    cleared = {_sibling(k, rival): name for name, k in _set(names, keys) for rival in k.replaces}
    in_use = {key.name: key.name for key in keys if key.is_given and key.name not in cleared}
    in_use |= {key.name: name for name, key in _set(names, keys)}
    idle = {
        key.name: in_use[_sibling(key, other)]
        for key in keys
        for other in key.unless
        if _sibling(key, other) in in_use
    }
    for place, name in enumerate(names):
        later = [other for other, rank in zip(names, ranks, strict=True) if rank > ranks[place]]
        if name in on_deck:
            values, displaced = _fed_by(name, deck, from_deck), idle | cleared
        else:
            values, displaced = [each for each in all_values if _reaches(name, each)], idle
        causes = [
            [other for other in later if other == name or _reaches(other, value)]
            or [cause for key, cause in displaced.items() if _reaches(key, value)]
            for value in values
        ]
        if all(causes) and (causes or name in on_deck):
            yield place, list(dict.fromkeys(cause[-1] for cause in causes))


def replaced(names: Sequence[str], base: Any, case: Any) -> Iterator[tuple[str, list[str]]]:
    """Each of the keys `names` that clears keys of the `base` case, with those keys."""
    given = [key.name for key in keys_of(base) if key.is_given]
    rivals: dict[str, dict[str, None]] = {}
    for name, key in _set(names, keys_of(case)):
        for rival in key.replaces:
            if any(_reaches(_sibling(key, rival), each) for each in given):
                rivals.setdefault(name, {})[rival] = None
    return ((name, list(found)) for name, found in rivals.items())


def _set(names: Sequence[str], keys: Iterable[Key]) -> list[tuple[str, Key]]:
    """Each key that one of the `names` stands for, with that name."""
    return [(name, key) for key in keys for name in names if re.fullmatch(_pattern(name), key.name)]


def _pattern(name: str) -> str:
    """A name may leave out the number of a table."""
    return r"(\.\d+)?\.".join(map(re.escape, name.split(".")))


def _reaches(name: str, value: str) -> bool:
    """Whether setting `name` sets `value`."""
    return bool(re.match(rf"{_pattern(name)}($|\.)", value))


def _sibling(key: Key, name: str) -> str:
    return re.sub(r"\w+$", name, key.name)


def _values(keys: Sequence[Key]) -> dict[str, Any]:
    """Each single value under its full name, such as `chamber.area_table.2.1`."""
    found = {key.name: key.value for key in keys if not key.numbers()}
    return found | {key.name + at: value for key in keys for at, value, _ in key.numbers()}


def _fed_by(field: str, deck: Any, from_deck: Callable[[Any], Any]) -> list[str]:
    """The values of the deck's case that move with a field, found by moving it a little."""
    before, value = _values(list(keys_of(from_deck(deck)))), getattr(deck, field)
    trials = [value + "."] if isinstance(value, str) else [value + d for d in (1e-4, -1e-4, 1, -1)]
    for trial in trials:
        with suppress(InputError):
            after = _values(list(keys_of(from_deck(dataclasses.replace(deck, **{field: trial})))))
            return [name for name in before if before[name] != after[name]]
    return []
