"""What is raised, or warned, about input."""

import difflib
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""


class FieldError(InputError):
    """A value that cannot be physical; a card reader adds where `field` stands."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class InputWarning(UserWarning):
    """Input that was read, though a person may have meant something else."""


def warn(message: str) -> None:
    if listen := _listener.get():
        listen(message)
    else:
        warnings.warn(message, InputWarning, stacklevel=3)


@contextmanager
def warnings_to(listen: Callable[[str], None]) -> Iterator[None]:
    """Hand this thread's input warnings to `listen`. Python's filters belong to every thread."""
    token = _listener.set(listen)
    try:
        yield
    finally:
        _listener.reset(token)


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest right one."""
    by_lower_case = {choice.lower(): choice for choice in known}
    near = difflib.get_close_matches(str(name).lower(), by_lower_case, n=1)
    hint = f"did you mean {by_lower_case[near[0]]!r}? " if near else ""
    choices = ", ".join(by_lower_case.values())
    return InputError(f"unknown {kind} {name!r}; {hint}choose from {choices}")
