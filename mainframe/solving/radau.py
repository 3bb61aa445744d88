"""One step of the three-stage Radau IIA method: implicit, of order 5, with error control.

The method, its error estimate and its change of tolerance are those of Hairer and Wanner's
Solving Ordinary Differential Equations II, section IV.8. It is stable however stiff the case, as
where a valve is all but shut. This is kernel code: it allocates nothing.
"""

import math
from typing import Annotated, Any

import numpy as np

from mainframe.records import Complexes, Integers, Reals
from mainframe.solving.equations import rates

NODES = ((4.0 - math.sqrt(6.0)) / 10.0, (4.0 + math.sqrt(6.0)) / 10.0, 1.0)
EPSILON = 2.0**-52
ITERATIONS = 7
MOST = 102  # state variables
ByVariable = Annotated[Reals, MOST]


def _derive() -> tuple[Any, ...]:
    """The method's matrices follow from its nodes. One eigenvalue is real, and two are a pair."""
    nodes, powers = np.array(NODES)[:, None], np.arange(3)
    butcher = nodes ** (powers + 1) / (powers + 1) @ np.linalg.inv(nodes**powers)
    slopes = np.linalg.inv(butcher)
    values, vectors = np.linalg.eig(slopes)
    order = np.argsort(values.imag)[[1, 2, 0]]
    values, vectors = values[order], vectors[:, order]
    into = np.linalg.inv(vectors)
    gamma = values[0].real
    embedded = np.linalg.solve((nodes**powers).T, [1.0 - 1.0 / gamma, 1.0 / 2.0, 1.0 / 3.0])
    rows = (
        into[0].real,
        into[1],
        vectors[:, 0].real,
        2.0 * vectors[:, 1],
        gamma * (embedded - butcher[2]) @ slopes,
    )
    matrix = tuple(map(tuple, slopes.tolist()))
    return float(gamma), complex(values[1]), matrix, *(tuple(row.tolist()) for row in rows)


REAL, PAIR, SLOPES, INTO_REAL, INTO_PAIR, FROM_REAL, FROM_PAIR, ERROR = _derive()


class Step:
    """Room for one step. Its arrays are of one size, so that a model is compiled once for all."""

    size: Annotated[int, "how many state variables there are"]
    time: Annotated[float, "at the start of the step"]
    state: Annotated[ByVariable, "then"]
    scales: Annotated[ByVariable, "below these, a variable's error is held absolute"]
    weights: Annotated[ByVariable, "one over the error that each is allowed"]
    slope: Annotated[ByVariable, "the rates at the start"]
    sample: Annotated[ByVariable, "a state that the model is asked about"]
    values: Annotated[ByVariable, "its answer: rates, gaps or tracked values"]
    stages: Annotated[Reals, 3, MOST, "how far the state has moved at each node"]
    jacobian: Annotated[Reals, MOST, MOST]
    # Newton's equations fall apart into a real system and a complex one.
    real: ByVariable
    real_matrix: Annotated[Reals, MOST, MOST]
    real_pivots: Annotated[Integers, MOST]
    pair: Annotated[Complexes, MOST]
    pair_matrix: Annotated[Complexes, MOST, MOST]
    pair_pivots: Annotated[Integers, MOST]


def estimate_tolerance(tolerance: float) -> float:
    """The estimate is of order 3, so it may be this large for an error near `tolerance`."""
    return 0.1 * tolerance ** (2.0 / 3.0)


def cubic(share: float) -> tuple[float, float, float]:
    """The weight of each stage in the state's change after this share of a step."""
    a, b = NODES[0], NODES[1]
    return (
        share * (share - b) * (share - 1.0) * (1.0 / (a * (a - b) * (a - 1.0))),
        share * (share - a) * (share - 1.0) * (1.0 / (b * (b - a) * (b - 1.0))),
        share * (share - a) * (share - b) * (1.0 / ((1.0 - a) * (1.0 - b))),
    )


def linearise(model: Any, s: Step) -> None:
    """The rates at the start of a step, and their Jacobian by differences."""
    rates(model, s.time, s.state, s.slope)
    for j in range(s.size):
        kept = s.state[j]
        s.state[j] += 1.5e-8 * (abs(kept) + 1e-3 * s.scales[j])
        per_change = 1.0 / (s.state[j] - kept)
        rates(model, s.time, s.state, s.values)
        s.state[j] = kept
        for i in range(s.size):
            s.jacobian[i, j] = (s.values[i] - s.slope[i]) * per_change


def solve_stages(model: Any, s: Step, h: float, aim: float) -> bool:
    """Newton's method, from the stages given, until they are within `aim` of the allowed error."""
    z, per_step, last = s.stages, 1.0 / h, 0.0
    factorise(s, REAL * per_step, s.real_matrix, s.real_pivots)
    factorise(s, PAIR * per_step, s.pair_matrix, s.pair_pivots)
    for _ in range(ITERATIONS):
        for i in range(s.size):
            s.real[i], s.pair[i] = 0.0, 0j
        for k in range(3):
            for i in range(s.size):
                s.sample[i] = s.state[i] + z[k, i]
            rates(model, s.time + NODES[k] * h, s.sample, s.values)
            a, b, c = SLOPES[k]
            for i in range(s.size):
                miss = s.values[i] - (a * z[0, i] + b * z[1, i] + c * z[2, i]) * per_step
                s.real[i] += INTO_REAL[k] * miss
                s.pair[i] += INTO_PAIR[k] * miss
        substitute(s.size, s.real_matrix, s.real_pivots, s.real)
        substitute(s.size, s.pair_matrix, s.pair_pivots, s.pair)
        total = 0.0
        for k in range(3):
            for i in range(s.size):
                change = FROM_REAL[k] * s.real[i] + (FROM_PAIR[k] * s.pair[i]).real
                z[k, i] += change
                total += (change * s.weights[i]) * (change * s.weights[i])
        norm = math.sqrt(total / (3 * s.size))
        # What is left is a geometric series with the ratio norm / last.
        if norm <= 1e-3 * aim or norm * norm < aim * (last - norm):
            return True
        if not norm < (last if last else math.inf):
            return False
        last = norm
    return False


def error(model: Any, s: Step, h: float) -> float:
    """The step's error as a share of what is allowed."""
    z, norm = s.stages, 0.0
    for again in range(2):
        if again:  # a stiff variable's first estimate can be far too large
            for i in range(s.size):
                s.sample[i] = s.state[i] + s.real[i]
            rates(model, s.time, s.sample, s.values)
        for i in range(s.size):
            gap = ERROR[0] * z[0, i] + ERROR[1] * z[1, i] + ERROR[2] * z[2, i]
            s.real[i] = (s.values[i] if again else s.slope[i]) + gap / h
        substitute(s.size, s.real_matrix, s.real_pivots, s.real)
        total = 0.0
        for i in range(s.size):
            total += (s.real[i] * s.weights[i]) * (s.real[i] * s.weights[i])
        norm = math.sqrt(total / s.size)
        if norm <= 1.0:
            break
    return norm if norm < math.inf else math.inf


def factorise(s: Step, shift: Any, lu: Any, pivots: Integers) -> None:
    """Gauss's elimination of shift - J, real or complex. The diagonal keeps its reciprocals."""
    size = s.size
    for i in range(size):
        for j in range(size):
            lu[i, j] = (shift if i == j else 0.0) - s.jacobian[i, j]
    for k in range(size):
        pivot, largest = k, 0.0
        for i in range(k, size):
            square = (lu[i, k] * lu[i, k].conjugate()).real
            if square > largest:
                pivot, largest = i, square
        pivots[k] = pivot
        if pivot != k:
            for j in range(k, size):
                lu[k, j], lu[pivot, j] = lu[pivot, j], lu[k, j]
        lu[k, k] = lu[k, k].conjugate() * (1.0 / largest if largest else math.nan)
        for i in range(k + 1, size):
            lu[i, k] *= lu[k, k]
            for j in range(k + 1, size):
                lu[i, j] -= lu[i, k] * lu[k, j]


def substitute(size: int, lu: Any, pivots: Integers, vector: Any) -> None:
    """Solve, in place, with what `factorise` left."""
    for k in range(size):
        vector[k], vector[pivots[k]] = vector[pivots[k]], vector[k]
        for i in range(k + 1, size):
            vector[i] -= lu[i, k] * vector[k]
    for k in range(size - 1, -1, -1):
        for j in range(k + 1, size):
            vector[k] -= lu[k, j] * vector[j]
        vector[k] *= lu[k, k]
