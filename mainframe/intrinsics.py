"""SQRT and ALOG for the plain Python engine, with the hardware's answer to a bad argument.

CPython raises where compiled code gives NaN or infinity. These return NumPy scalars, whose
division and powers follow the hardware too, so a run ends at the same step on both engines.
The numba engine puts the machine's own instructions in their place.
"""

import math

import numpy as np


def sqrt(x: float) -> float:
    return np.float64(math.sqrt(x) if x >= 0.0 else math.nan)


def alog(x: float) -> float:
    # Not numpy.log: its vectorised version can differ from the C library in the last bit.
    if x > 0.0:
        return np.float64(math.log(x))
    return np.float64(-math.inf if x == 0.0 else math.nan)


ZERO: float = np.float64(0.0)  # a divisor that gives infinity, where 0.0 would raise
