"""The choice of engine: one kernel source, run by numba or by plain Python.

A kernel is ordinary Python. Its entry point takes NumPy arrays, among them arrays of records
that stand in for COMMON. Only the numba engine imports numba, through compiler.py.
"""

import threading
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mainframe.errors import unknown
from mainframe.linking import Routine as Routine
from mainframe.linking import Wrapper as Wrapper
from mainframe.linking import hints
from mainframe.linking import link as link
from mainframe.streams import say

ENGINES = ("numba", "python")

_ready: dict[tuple[Any, ...], Routine] = {}  # by entry point and kinds of array
_preparing = threading.Lock()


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
    say(f"note: {obstacle}, so this runs in plain Python: the same results, more slowly")
    return False


def _call_plain(entry: Routine, *arrays: NDArray[Any]) -> None:
    # Attributes of a namespace are some fifty times quicker than those of a recarray.
    arguments = [_as_namespaces(array) if array.dtype.names else array for array in arrays]
    with np.errstate(all="ignore"):
        entry(*arguments)
    for array, records in zip(arrays, arguments, strict=True):
        for name in (array.dtype.names or ()) if array.size else ():
            values = [getattr(record, name) for record in records.flat]
            array[name] = np.reshape(values, array[name].shape)


def _as_namespaces(records: NDArray[Any]) -> NDArray[Any]:
    return np.array([_unpack(record) for record in records.flat], object).reshape(records.shape)


def _unpack(record: Any) -> SimpleNamespace:
    values = {name: record[name] for name in record.dtype.names}
    return SimpleNamespace(
        **{name: int(v) if isinstance(v, np.integer) else v for name, v in values.items()}
    )
