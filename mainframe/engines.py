"""The JIT switch: one kernel source, run by numba or by plain Python.

A kernel is ordinary Python. Its entry point takes NumPy arrays, among them arrays of records
that stand in for COMMON. Only the numba engine imports numba, through compiler.py.
"""

import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from types import CodeType, FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe.errors import unknown

ENGINES = ("numba", "python")
Routine = Callable[..., Any]
Wrapper = Callable[[Any], Any]

_ready: dict[tuple[Any, ...], Routine] = {}  # by entry point and kinds of array
_preparing = threading.Lock()
hints: dict[CodeType, dict[str, Any]] = {}  # numba's options for single routines


def check(engine: str) -> None:
    if engine not in ENGINES:
        raise unknown("engine", engine, ENGINES)


def call(entry: Routine, engine: str, *arrays: NDArray[Any]) -> None:
    """Run a kernel's entry point, which leaves its results in the arrays."""
    if engine == "numba":
        key = entry, *[(array.dtype, array.ndim, array.flags.num) for array in arrays]
        if key not in _ready:
            with _preparing:
                _ready[key] = _prepare(entry, arrays)
        _ready[key](*arrays)
    else:
        check(engine)
        _call_plain(entry, *arrays)


def inline(*routines: Routine) -> None:
    """Have numba copy these small, busy routines into their callers. It changes no bit."""
    hints.update({routine.__code__: {"forceinline": True} for routine in routines})


def splice(*routines: Routine) -> None:
    """Have numba compile these outer routines as part of their callers, which saves compiling:
    a routine compiled alone is optimised with all that it calls, and then again in each caller.
    """
    hints.update({routine.__code__: {"inline": "always"} for routine in routines})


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
    def names(code: CodeType) -> Iterator[str]:
        yield from code.co_names
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield from names(constant)

    scope = routine.__globals__
    return {name: scope[name] for name in names(routine.__code__) if name in scope}


def note(text: str) -> None:
    """Tell the user why a run is slow. A log on a full disk must not stop it."""
    with suppress(OSError):
        print("note:", " ".join(text.split()), file=sys.stderr, flush=True)


def _prepare(entry: Routine, arrays: tuple[NDArray[Any], ...]) -> Routine:
    if not _numba_works():
        return partial(_call_plain, entry)
    from mainframe import compiler

    return compiler.compiled(entry, arrays)


@cache
def _numba_works() -> bool:
    try:
        import numba
    except (ImportError, OSError) as error:
        obstacle = f"numba cannot be loaded ({error})"
    else:
        if not numba.config.DISABLE_JIT:
            return True
        obstacle = "NUMBA_DISABLE_JIT is set"
    note(f"{obstacle}, so this runs in plain Python: the same results, more slowly")
    return False


def _call_plain(entry: Routine, *arrays: NDArray[Any]) -> None:
    # Attributes of a namespace are some fifty times quicker than those of a recarray.
    arguments = [[_unpack(r) for r in a] if a.dtype.names else a for a in arrays]
    with np.errstate(all="ignore"):
        entry(*arguments)
    for array, records in zip(arrays, arguments, strict=True):
        for name in array.dtype.names or ():
            if len(array):
                array[name] = [getattr(record, name) for record in records]


def _unpack(record: Any) -> SimpleNamespace:
    values = {name: record[name] for name in record.dtype.names}
    return SimpleNamespace(
        **{name: int(v) if isinstance(v, np.integer) else v for name, v in values.items()}
    )
