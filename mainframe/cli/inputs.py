"""A command's INPUT, and its --set."""

import dataclasses
import os
import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from mainframe.cli.command import assignment, number
from mainframe.errors import InputError, unknown
from mainframe.reading import text_file
from mainframe.reading.catalogue import Catalogue


class Input(NamedTuple):
    text: str
    source: str
    dt: float | None  # a bundled FLOCK deck's own step

    @property
    def is_case_file(self) -> bool:
        return self.source.endswith(".toml") or bool(re.match(r"\s*([#\[]|\w+\s*=)", self.text))

    def require_deck(self) -> None:
        if self.is_case_file:
            raise InputError(f"{self.source}: this is a TOML case for `simulate`, not a card deck")

    def refuse_settings(self, settings: Sequence[str]) -> None:
        if self.is_case_file and settings:
            raise InputError("--set changes a card deck; edit a TOML case in its file")


def read_input(name: str, catalogue: Catalogue) -> Input:
    """A file if there is one by that name, else a bundled example."""
    if name == "-" or (os.path.exists(name) and not (os.path.isdir(name) and name in catalogue)):
        return Input(text_file.read_text(name), text_file.source_name(name), None)
    if name not in catalogue:
        raise InputError(f"{name}: no such file, and {unknown('example', name, catalogue)}")
    return Input(text_file.read_text(catalogue[name].path), name, catalogue[name].dt)


def with_settings(deck: Any, settings: Iterable[str], known: Collection[str]) -> Any:
    """The deck with the values of --set."""
    changes = {}
    for setting in settings:
        name, value = assignment(setting, "--set", "FIELD=VALUE")
        if name.lower() not in known:
            raise unknown("field", name, known)
        changes[name.lower()] = number(value, f"--set {name}")
    return dataclasses.replace(deck, **changes)
