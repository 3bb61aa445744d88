"""A kernel as a whole: the routines that it calls, and a fingerprint of all that it reads."""

import enum
from collections.abc import Callable, Iterator, Mapping
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

Routine = Callable[..., Any]
Wrapper = Callable[[Any], Any]

hints: dict[CodeType, dict[str, Any]] = {}  # numba's options for single routines


def link(entry: Routine, wrap: Wrapper, substitutes: Mapping[Any, Any]) -> Any:
    """A copy of `entry` and of all that it calls, each wrapped. The originals stay untouched."""
    linked = dict(substitutes)

    def visit(routine: Any) -> Any:
        if routine not in linked:
            scope = dict(routine.__globals__)
            for name, callee in globals_used(routine).items():
                if isinstance(callee, FunctionType) and callee is not routine:  # math.sqrt in sqrt
                    scope[name] = visit(callee)
            copy = FunctionType(routine.__code__, scope, routine.__name__, routine.__defaults__)
            copy.__qualname__, copy.__module__ = routine.__qualname__, routine.__module__
            linked[routine] = wrap(copy)
        return linked[routine]

    return visit(entry)


def globals_used(routine: Any) -> dict[str, Any]:
    scope = routine.__globals__
    return {name: scope[name] for name in _names(routine.__code__) if name in scope}


def _names(code: CodeType) -> Iterator[str]:
    """Of the globals and attributes that it reads."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def fingerprint(*routines: Any) -> bytes:
    """Their code and hints, with every value that numba freezes into machine code."""
    seen: dict[Any, int] = {}
    # A module may be handed from routine to routine, so any of them may read its attributes.
    attributes = sorted({name for routine in routines for name in _names(routine.__code__)})

    def frozen(value: Any) -> Any:
        """What stands for the `value`, and prints alike in every process."""
        value = getattr(value, "py_func", value)  # the routine inside numba's wrapper
        if isinstance(value, FunctionType | ModuleType):
            if value in seen:
                return seen[value]
            seen[value] = len(seen)
        match value:
            case FunctionType():
                cells = [cell.cell_contents for cell in value.__closure__ or ()]
                read = value.__defaults__, cells, [*globals_used(value).items()]
                return hints.get(value.__code__), frozen((value.__code__, *read))
            case CodeType():
                names = value.co_argcount, value.co_varnames, value.co_names
                return value.co_code, value.co_exceptiontable, names, frozen(value.co_consts)
            case ModuleType() if value is not np:
                read_from = [name for name in attributes if hasattr(value, name)]
                return value.__name__, [(name, frozen(getattr(value, name))) for name in read_from]
            case enum.EnumMeta():
                return list(value.__members__.items())
            case tuple() | list():
                return [frozen(item) for item in value], getattr(value, "_fields", None)
            case type() if issubclass(value, tuple):
                return getattr(value, "_fields", None), getattr(value, "_field_defaults", None)
            case np.ndarray() | np.generic():
                return value.dtype, value.shape, value.tobytes()
            case set() | frozenset():
                return sorted(map(repr, value))
        # If this holds an address, the kernel is compiled each time, which is slow but never wrong.
        return value

    return repr(frozen(routines)).encode()
