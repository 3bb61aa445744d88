"""A solution from event to event, and what is read from it afterwards. This is kernel code."""

import math
from typing import Annotated, Any

from mainframe import engines
from mainframe.records import Reals
from mainframe.solving.equations import enter, gaps, outputs, tracked
from mainframe.solving.radau import (
    EPSILON,
    NODES,
    ByVariable,
    Step,
    cubic,
    error,
    estimate_tolerance,
    factorise,
    linearise,
    solve_stages,
    substitute,
)

# What `advance` returns, if not the number of an event.
ARRIVED, STALLED, FULL = -1, -2, -3
# A row of `steps` holds these; each variable's first value and its three stages; and each
# quantity at the step's two ends.
START, LENGTH, END, MODE, VARIABLES = range(5)
FIRST_STEP = 1e-3  # s
GOLDEN = (math.sqrt(5.0) - 1.0) / 2.0


class Path(Step):
    tolerance: float
    next_step: Annotated[float, "its length, s"]
    longest_step: Annotated[float, "where tracked values change faster than the state"]
    count: Annotated[int, "steps kept so far"]
    ending: Annotated[int, "STALLED or FULL, if the run could not go on"]
    events: Annotated[int, "how many gaps the model has"]
    tracked: Annotated[int, "how many quantities are tracked for their least values"]
    before: Annotated[ByVariable, "the gaps at the start of a step"]
    least: Annotated[ByVariable, "each quantity's least value"]
    when: Annotated[ByVariable, "its time"]


def advance(model: Any, path: Path, steps: Reals, mode: float, until: float) -> int:
    """Integrate the stretch that the model has entered, to `until` or to the first event."""
    tolerance, first = estimate_tolerance(path.tolerance), path.count
    aim = min(0.03, max(path.tolerance, 100.0 * EPSILON) / tolerance)  # of Newton's method
    gaps(model, path.time, path.state, path.before)
    while path.time < until:
        if path.count == len(steps):
            path.ending = FULL
            return FULL
        linearise(model, path)
        for i in range(path.size):
            path.weights[i] = 1.0 / (tolerance * (path.scales[i] + abs(path.state[i])))
        t, growth, path.next_step = path.time, 8.0, min(path.next_step, path.longest_step)
        while True:
            end = t + max(path.next_step, 2.0 * EPSILON * t)
            end = until if end + 1e-3 * path.next_step >= until else end
            h, change = end - t, 0.5
            guess_stages(path, steps[max(path.count - 1, 0)], h if path.count > first else 0.0)
            if solve_stages(model, path, h, aim):
                share = error(model, path, h)
                change = 0.85 / math.sqrt(math.sqrt(max(share, 1e-10)))
                if share <= 1.0:
                    break
            if not h > 8.0 * EPSILON * t + 1e-30:
                path.ending = STALLED
                return STALLED
            path.next_step, growth = h * max(change, 0.1), 1.0
        # A corner sets off a transient, which a long step would pass over unseen.
        path.next_step = FIRST_STEP if end == until else h * min(change, growth)

        step = steps[path.count]
        path.count += 1
        step[START], step[LENGTH], step[END], step[MODE] = t, h, end, mode
        for i in range(path.size):
            step[VARIABLES + 4 * i] = path.state[i]
            for k in range(3):
                step[VARIABLES + 4 * i + 1 + k] = path.stages[k, i]
        event = first_event(model, path, step)
        path.time = step[END]
        for i in range(path.size):
            path.state[i] = path.sample[i]
        if event != ARRIVED:
            return event
    return ARRIVED


def shorten_first_step(model: Any, path: Path) -> None:
    """Start a stretch with a step no longer than the quickest variable takes to settle.

    A longer one would end at the right state, but its cubic would overshoot on the way.
    """
    linearise(model, path)
    for i in range(path.size):
        path.next_step /= max(path.next_step * abs(path.jacobian[i, i]), 1.0)


def guess_stages(path: Path, last: Reals, h: float) -> None:
    """Carry the last step's cubic on by h. At the start of a stretch, h is 0."""
    for k in range(3):
        if h:
            take_sample(path, last, path.time + NODES[k] * h)
        for i in range(path.size):
            path.stages[k, i] = path.sample[i] - path.state[i] if h else 0.0


def take_sample(path: Path, step: Reals, t: float) -> None:
    a, b, c = cubic((t - step[START]) / step[LENGTH])
    for i in range(path.size):
        at = VARIABLES + 4 * i
        path.sample[i] = step[at] + (a * step[at + 1] + b * step[at + 2] + c * step[at + 3])


def first_event(model: Any, path: Path, step: Reals) -> int:
    """End the step just past its first event, if it has one, and sample the state at its end."""
    early, t, first = step[START], step[END], ARRIVED
    for _ in range(45):
        take_sample(path, step, t)
        gaps(model, t, path.sample, path.values)
        for event in range(path.events):
            if path.before[event] >= 0.0 > path.values[event]:
                step[END], first = t, event
                break
        else:
            early = t
        if first == ARRIVED:
            break
        t = (early + step[END]) / 2.0
    take_sample(path, step, step[END])
    for event in range(path.events):
        path.before[event] = path.values[event]
    return first


def end_at_event(model: Any, path: Path, steps: Reals, event: int, past: float) -> None:
    """Cut the run back to an event within a step. At the time `past` its gap is negative."""
    while steps[path.count - 1, START] >= past and path.count > 1:
        path.count -= 1
    step = steps[path.count - 1]
    enter(model, step[MODE])
    for other in range(path.events):
        path.before[other] = 1.0 if other == event else -1.0
    step[END] = past
    first_event(model, path, step)
    path.time, path.ending = step[END], 0


def go_to(model: Any, path: Path, steps: Reals, t: float) -> None:
    """Sample any time of the run, with the model in its stretch: at an event, the earlier."""
    low, high = 0, path.count - 1
    while low < high:
        middle = (low + high) // 2
        if steps[middle, END] < t:
            low = middle + 1
        else:
            high = middle
    enter(model, steps[low, MODE])
    take_sample(path, steps[low], t)


def tabulate(model: Any, path: Path, steps: Reals, times: Reals, table: Reals) -> None:
    for row in range(len(times)):
        go_to(model, path, steps, times[row])
        outputs(model, times[row], path.sample, table[row])


def tracked_at(model: Any, path: Path, steps: Reals, t: float) -> None:
    """Leaves them in `path.values`."""
    go_to(model, path, steps, t)
    tracked(model, t, path.sample, path.values)


def survey(model: Any, path: Path, steps: Reals) -> None:
    """Find each quantity's least value and its time: at the steps' ends, and then within them."""
    for quantity in range(path.tracked):
        path.least[quantity], path.when[quantity] = math.inf, 0.0
    for number in range(path.count):
        step = steps[number]
        starts = number == 0 or step[MODE] != steps[number - 1, MODE]  # a quantity may jump there
        if starts:
            enter(model, step[MODE])
        for end in range(2):
            t = step[END if end else START]
            if end or starts:
                take_sample(path, step, t)
                tracked(model, t, path.sample, path.values)
            for quantity in range(path.tracked):
                step[VARIABLES + 4 * path.size + 2 * quantity + end] = path.values[quantity]
                if path.values[quantity] < path.least[quantity]:
                    path.least[quantity], path.when[quantity] = path.values[quantity], t
    for quantity in range(path.tracked):
        lowest = path.when[quantity]
        for number in range(path.count):
            step, least = steps[number], path.least[quantity]
            beside = step[START] <= lowest <= step[END]
            if beside or floor_of(path, steps, number, quantity) < least - 1e-12 * abs(least):
                search(model, path, step, quantity)


def floor_of(path: Path, steps: Reals, number: int, quantity: int) -> float:
    """How low a quantity could get within a step, at twice the slopes of the steps beside it."""
    at, step, floor = VARIABLES + 4 * path.size + 2 * quantity, steps[number], -math.inf
    for end in range(2):
        other = number + 2 * end - 1
        if 0 <= other < path.count and steps[other, MODE] == step[MODE]:
            fall = max(steps[other, at + end] - step[at + end], 0.0)
            share = (step[END] - step[START]) / (steps[other, END] - steps[other, START])
            floor = max(floor, step[at + end] - 2.0 * fall * share)
    return floor


def search(model: Any, path: Path, step: Reals, quantity: int) -> None:
    """By golden sections. `inner` lies closer to `near` than to `far`."""
    enter(model, step[MODE])
    far, near, inner, least = step[START], step[END], step[END], math.inf
    for _ in range(28):
        t = far + GOLDEN * (inner - far)
        take_sample(path, step, t)
        tracked(model, t, path.sample, path.values)
        if path.values[quantity] < least:
            near, inner, least = inner, t, path.values[quantity]
        else:
            far, near = near, t
    if least < path.least[quantity]:
        path.least[quantity], path.when[quantity] = least, inner


def edge_of_negative(model: Any, path: Path, steps: Reals, quantity: int, way: float) -> float:
    """The first time (`way` 1) or the last (-1) at which a surveyed quantity is negative."""
    inside, outside = path.when[quantity], 0.0 if way > 0.0 else path.time
    at = VARIABLES + 4 * path.size + 2 * quantity
    for count in range(path.count):
        # Step -1 stands for the start of the run.
        number = count - 1 if way > 0.0 else path.count - 1 - count
        t = steps[number, END] if number >= 0 else steps[0, START]
        if way * t >= way * inside:
            break
        if (steps[number, at + 1] if number >= 0 else steps[0, at]) < 0.0:
            inside = t
            break
        outside = t
    for _ in range(35):
        t = (inside + outside) / 2.0
        tracked_at(model, path, steps, t)
        if path.values[quantity] < 0.0:
            inside = t
        else:
            outside = t
    return inside


engines.inline(take_sample, cubic, guess_stages, factorise, substitute)
