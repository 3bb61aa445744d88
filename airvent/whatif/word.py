"""Floating-point numbers with a short mantissa, for running a kernel on."""

import math
import operator
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mainframe import engines, intrinsics

FULL_WORD = 53
Function = Callable[[float], float]


@dataclass(frozen=True)
class Machine:
    """One guess at a computer's arithmetic."""

    bits: int = 40
    digit: int = 4  # bits that the exponent counts by: 4 is hexadecimal, 1 is binary
    chops: bool = False
    chops_constants: bool = False
    seed: int = 0  # other than 0: SQRT, ALOG and ** may be off by one in their last place

    def last_place(self, x: float) -> int:
        return -(-math.frexp(x)[1] // self.digit) * self.digit - self.bits

    def fit(self, x: float, chops: bool) -> float:
        if not math.isfinite(x):
            return x
        place = self.last_place(x)
        return math.ldexp((int if chops else round)(math.ldexp(x, -place)), place)

    def fitter(self, chops: bool) -> Function:
        """`fit`, by a quicker way where there is one."""
        if chops or self.digit > 1 or self.bits == FULL_WORD - 1:
            return lambda x: self.fit(x, chops)
        factor = 2.0 ** (FULL_WORD - self.bits) + 1.0

        def split(x: float) -> float:  # Veltkamp's, which rounds ties to even
            large = x * factor
            head = large - (large - x)
            return head if head == head else x

        return split


def shortened(
    entry: engines.Routine, machine: Machine, wrap: engines.Wrapper | None = None
) -> engines.Routine:
    """A kernel's entry point for the plain engine, with every operation in the machine's word."""
    word, library = _word_type(machine)
    load = machine.fitter(machine.chops_constants)
    routines = {
        intrinsics.sqrt: lambda x: library(intrinsics.sqrt, x),
        intrinsics.alog: lambda x: library(intrinsics.alog, x),
    }
    linked = engines.link(entry, wrap or (lambda routine: routine), routines)

    class Words(list[float]):
        def __setitem__(self, index: Any, x: Any) -> None:
            list.__setitem__(self, index, x if type(x) is word else word(load(x)))

        def copy(self) -> "Words":
            return Words(self)

    def run(*arguments: Sequence[Any]) -> None:
        for fields in (vars(record) for records in arguments for record in records):
            for name, value in fields.items():
                if isinstance(value, float):
                    fields[name] = word(load(value))
                elif isinstance(value, np.ndarray) and value.dtype.kind == "f":
                    fields[name] = Words(value.tolist())
        linked(*arguments)

    return run


def _word_type(machine: Machine) -> tuple[type[float], Callable[..., float]]:
    """A float whose every operation ends in the machine's word, and a caller of its library."""
    errors = random.Random(machine.seed)
    fit, load = machine.fitter(machine.chops), machine.fitter(machine.chops_constants)

    class Word(float):
        __slots__ = ()

        def __neg__(self) -> float:
            return Word(-float(self))

        def __abs__(self) -> float:
            return Word(abs(float(self)))

        def __pow__(self, power: Any, _: Any = None) -> Any:
            return library(operator.pow, self, power)

    def library(function: Callable[..., float], *arguments: float) -> float:
        # NumPy's scalars answer a bad argument as the hardware does.
        exact = float(function(*(np.float64(load(float(x))) for x in arguments)))
        if machine.seed:
            exact += math.ldexp(errors.uniform(-1.0, 1.0), machine.last_place(exact))
        return Word(fit(exact))

    def define(name: str) -> None:
        operate = getattr(float, name)

        def method(a: float, b: float) -> float:
            if type(b) is not Word:
                b = load(b)
            try:
                return Word(fit(operate(a, b)))
            except ZeroDivisionError:
                return Word(getattr(np.float64(a), name)(b))

        setattr(Word, name, method)

    for name in ("add", "sub", "mul", "truediv"):
        define(f"__{name}__")
        define(f"__r{name}__")
    return Word, library
