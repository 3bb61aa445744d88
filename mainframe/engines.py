"""The JIT switch: one kernel source, run by numba or by plain Python.

A kernel is ordinary Python. Its entry point takes NumPy arrays, among them arrays of records
that stand in for COMMON. Only the numba engine imports numba.
"""

import enum
import hashlib
import math
import sys
from collections.abc import Callable, Mapping
from functools import cache
from types import FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe import intrinsics
from mainframe.errors import unknown

ENGINES = ("numba", "python")
Routine = Callable[..., Any]
Wrapper = Callable[[Any], Any]


def call(entry: Routine, engine: str, *arrays: NDArray[Any]) -> None:
    """Run a kernel's entry point, which leaves its results in the arrays."""
    if engine == "numba":
        _call_compiled(entry, arrays)
    elif engine == "python":
        _call_plain(entry, arrays)
    else:
        raise unknown("engine", engine, ENGINES)


def link(entry: Routine, wrap: Wrapper, substitutes: Mapping[Any, Any]) -> Any:
    """A copy of `entry` and of all that it calls, each wrapped. The originals stay untouched."""
    linked = dict(substitutes)

    def visit(routine: Any) -> Any:
        if routine not in linked:
            scope = dict(routine.__globals__)
            for name, callee in _globals_used(routine).items():
                if isinstance(callee, FunctionType) and callee is not routine:  # math.sqrt in sqrt
                    scope[name] = visit(callee)
            linked[routine] = wrap(FunctionType(routine.__code__, scope))
        return linked[routine]

    return visit(entry)


def _globals_used(routine: Any) -> dict[str, Any]:
    scope = routine.__globals__
    return {name: scope[name] for name in routine.__code__.co_names if name in scope}


def _call_plain(entry: Routine, arrays: tuple[NDArray[Any], ...]) -> None:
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


def _call_compiled(entry: Routine, arrays: tuple[NDArray[Any], ...]) -> None:
    compiled, notice = _compile(entry)
    if compiled.signatures:
        compiled(*arrays)
        return
    from numba.core import event

    class Announcer(event.Listener):
        said = False

        def on_start(self, _: object) -> None:
            if not self.said:
                print(notice, file=sys.stderr, flush=True)
            self.said = True

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Announcer()):
        compiled(*arrays)


@cache
def _compile(entry: Routine) -> tuple[Any, str]:
    """The compiled entry point, and what to tell the user if it is not found on disk."""
    import numba

    digest = hashlib.sha256()
    # No fastmath: the engines must agree bit for bit. A kernel allocates nothing, so it can do
    # without reference counts, and its inner routines without wrappers for Python to call.
    options = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
    inner = numba.njit(**options, no_cpython_wrapper=True)

    def wrap(routine: Any) -> Any:
        digest.update(_fingerprint(routine))
        return inner(routine)

    hardware = {intrinsics.sqrt: math.sqrt, intrinsics.alog: math.log}
    outer = link(entry, wrap, hardware).py_func
    # numba watches only the entry point's own file. The name keys its cache on all the rest.
    outer.__qualname__ = f"{entry.__name__}_{digest.hexdigest()[:16]}"
    notice = f"note: compiling {entry.__module__} with numba, which takes some seconds; "
    try:
        cached = numba.njit(**options, nogil=True, cache=True)(outer)
    except RuntimeError:
        advice = "no folder is writable to keep it, so set NUMBA_CACHE_DIR or use --engine python"
        return numba.njit(**options, nogil=True)(outer), notice + advice
    return cached, notice + "later runs load it from disk"


def _fingerprint(routine: Any) -> bytes:
    code = routine.__code__
    constants: dict[str, object] = {
        name: list(value) if isinstance(value, enum.EnumMeta) else value
        for name, value in _globals_used(routine).items()
        if isinstance(value, int | float | tuple | enum.EnumMeta)
    }
    return code.co_code + repr((code.co_consts, code.co_names, constants)).encode()
