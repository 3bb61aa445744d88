"""A kernel's storage, declared once: a class of annotations gives mypy the names, NumPy the
record, and the reader the glossary. A kernel gets a record under numba, and a namespace in plain
Python; it never gets an instance of the class.

>>> class Tank:
...     level: Annotated[float, Column("ft", "elevation of the surface")]
...     past: Annotated[Reals, 3, "the last three levels"]
>>> dtype(Tank)["past"].shape, glossary(Tank)["level"].unit
((3,), 'ft')
"""

from collections import namedtuple
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from mainframe.table import Column

# An array's annotation gives its length next.
Reals = NDArray[np.float64]
Integers = NDArray[np.int64]
Complexes = NDArray[np.complex128]
FORMATS = {float: "f8", int: "i8", Reals: "f8", Integers: "i8", Complexes: "c16"}


def dtype(record: type) -> np.dtype[Any]:
    """The NumPy record with the fields of the class `record` and of its bases."""
    return np.dtype(
        [
            (name, FORMATS[kind], tuple(n for n in notes if isinstance(n, int)))
            for name, (kind, *notes) in _fields(record).items()
        ],
        align=True,
    )


def row_reader(record: type) -> Any:
    """A function that names the values of one record, given as a tuple."""
    return namedtuple(record.__name__, list(_fields(record)))._make  # type: ignore[attr-defined]


def glossary(record: type) -> dict[str, Column]:
    """The fields that users see, which are those annotated with a `Column`."""
    fields = _fields(record).items()
    return {name: note for name, notes in fields for note in notes if isinstance(note, Column)}


def _fields(record: type) -> dict[str, tuple[Any, ...]]:
    hints = get_type_hints(record, include_extras=True).items()
    return {name: get_args(h) if get_origin(h) is Annotated else (h,) for name, h in hints}
