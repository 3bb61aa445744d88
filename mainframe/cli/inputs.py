"""A command's INPUT, and its --set."""

import dataclasses
import os
import re
import tomllib
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from mainframe.cli import command
from mainframe.cli.command import assignment, number
from mainframe.errors import InputError, unknown
from mainframe.reading import text_file
from mainframe.reading.case_keys import changed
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


def split_settings(options: command.Options) -> tuple[command.Options, list[str]]:
    """For a deck that becomes a case: the options with its own --set, and the dotted rest."""
    dotted = [setting for setting in options.set if "." in setting.partition("=")[0]]
    own = [setting for setting in options.set if setting not in dotted]
    return command.Options(**vars(options) | {"set": own}), dotted


def case_settings(settings: Iterable[str]) -> dict[str, Any]:
    """The dotted keys of --set, with values as TOML writes them; a word needs no quotes."""
    values: dict[str, Any] = {}
    for setting in settings:
        key, text = assignment(setting, "--set", "KEY=VALUE")
        try:
            values[key] = float(text)
        except ValueError:
            try:
                values[key] = tomllib.loads(f"value = {text}")["value"]
            except tomllib.TOMLDecodeError:
                values[key] = text
    return values


def with_case_settings(case: Any, settings: Iterable[str]) -> Any:
    """The case with the values of --set."""
    values = case_settings(settings)
    try:
        return changed(case, values)
    except InputError as error:
        raise InputError(f"--set: {error}") from None


def refuse_options(options: command.Options, what: str, **defaults: Any) -> None:
    """Refuse each named option that was moved from its default, since it would do nothing."""
    for name, default in defaults.items():
        if vars(options).get(name, default) != default:
            raise InputError(f"--{name.replace('_', '-')} does not apply to {what}; leave it out")
