"""Floating-point numbers with a short mantissa, for running the unchanged kernel on."""

import math
import operator
import random
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

import airvent
from airvent import kernel
from airvent.storage import ARRAYS, COMMON
from airvent.variables import INPUTS
from mainframe import engines, intrinsics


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


def word_type(machine: Machine) -> Any:
    """A float whose every operation ends in the machine's word."""
    errors = random.Random(machine.seed)

    class Word(float):
        __slots__ = ()

        def __neg__(self) -> float:
            return Word(-float(self))

        def __abs__(self) -> float:
            return Word(abs(float(self)))

        def __pow__(self, power: Any, _: Any = None) -> Any:
            return library(math.pow, self, power)

    def load(x: float) -> float:
        return float(x) if type(x) is Word else machine.fit(x, machine.chops_constants)

    def library(function: Callable[..., float], *arguments: float) -> float:
        exact = function(*map(load, arguments))
        if machine.seed:
            exact += math.ldexp(errors.uniform(-1.0, 1.0), machine.last_place(exact))
        return Word(machine.fit(exact, machine.chops))

    def define(name: str, operate: Callable[[float, float], float]) -> None:
        def forward(a: float, b: float) -> float:
            return Word(machine.fit(operate(load(a), load(b)), machine.chops))

        setattr(Word, f"__{name}__", forward)
        setattr(Word, f"__r{name}__", lambda a, b: forward(b, a))

    for name in ("add", "sub", "mul", "truediv"):
        define(name, getattr(operator, name))
    return SimpleNamespace(
        of=lambda x: Word(load(x)),
        sqrt=lambda x: library(math.sqrt, x),
        alog=lambda x: library(math.log, x),
    )


def run(machine: Machine, deck: airvent.Deck) -> dict[str, list[float]]:
    """The rows that the machine prints before it stops, if it does."""
    word = word_type(machine)
    blank = np.zeros(1, COMMON)[0]
    c = SimpleNamespace(**{name: blank[name].tolist() for name in COMMON.names or ()})
    vars(c).update({name: word.of(getattr(deck, name)) for name in INPUTS})
    library = {intrinsics.sqrt: word.sqrt, intrinsics.alog: word.alog}
    try:
        engines.link(kernel.main, lambda routine: routine, library)(c)
    except (ArithmeticError, ValueError):
        pass  # a 1968 machine stopped there too; c.rows tells how far it came
    return {name: list(map(float, getattr(c, a)[1 : c.rows + 1])) for name, a in ARRAYS.items()}
