"""One step of FLOCK worked through, with the numbers of the running kernel."""

from collections.abc import Collection
from dataclasses import replace
from math import isnan

from flock import kernel
from flock.deck import Deck
from flock.filling import LOOPS, case_record, run, run_cases
from flock.printout import FlockResult
from flock.variables import COLUMNS
from mainframe import engines
from mainframe.trace import (
    Call,
    Explanation,
    Passage,
    Replay,
    changes,
    explanation,
    row_ending_step,
)

WATCHED = ("larger_root", "predictor", "corrector")
CHANGED = {"V": "velocity in the culvert", "Q": "flow", "Z": "level in the chamber"}


def explain(deck: Deck, at: float, *, dt: float | None = None, loops: int = LOOPS) -> Explanation:
    """The step that contains the time `at`, in seconds."""
    deck = deck if dt is None else replace(deck, dt=dt)
    whole = run(deck, loops=loops, engine="python")
    row = row_ending_step(60.0 * whole["XT"], at)
    return explain_row(whole, record(whole, {row}), row)


def record(whole: FlockResult, rows: Collection[int]) -> Replay:
    """A recording of the steps that end in these rows of a run, counted from 0."""
    replay = Replay("solve_step", rows)
    entry = engines.link(kernel.fill, replay.wrap, {})
    run_cases(case_record(whole.deck, max(rows), whole.loops), "python", entry)
    return replay


def explain_row(whole: FlockResult, replay: Replay, row: int) -> Explanation:
    """The step that ends in one of the recorded rows."""
    deck, calls = whole.deck, replay.calls(row, WATCHED)
    first = next(call for call in calls if call.name == "predictor")
    passages = [_start(first), _predictor(calls[0]), _loops(calls)]
    shown = ("XBB", "XKV", "XCC", "DV", "V", "Z", "Q", "ZV", "PVC", "CI")
    passages.append(
        Passage(
            "The new row",
            "B5 gives the level from the last dV. B9 to B11 gave the valve's opening and loss; B14 "
            "and B15 give its contraction, and B12 and B13 the pressure and cavitation index.",
            {name: COLUMNS[name].decimals for name in shown},
            [(f"I = {row + 1}", *(whole[name][row] for name in shown))],
        )
    )
    notes = list(whole.warnings)
    if any(isnan(call.result) for call in calls):
        notes.append(
            "A root is imaginary in this step: the last real dV is kept, and the run ends."
        )
    title = f"FLOCK, the step from {(row - 1) * deck.dt:g} to {row * deck.dt:g} s: {deck.title}"
    return explanation(title, passages, whole, row, notes, changes(whole, row, CHANGED))


def _start(predictor: Call) -> Passage:
    s, w_next = predictor.own, predictor.outer.s.w_next[0]
    return Passage(
        "What is known",
        "The equations are those of EM 1110-2-1610, Appendix B. By B3 the head ZU - z equals the "
        "losses, K V^2/2g, plus the inertial head, (L/g) dV/dt. By B5 the chamber rises r dt (V "
        "+ dV/2), where r = n Ac / AL. K includes the valve's loss at the end of this step, and "
        "K next at the end of the following one.",
        {"ZU": 3, "z": 4, "V": 5, "K": 4, "K next": 4, "r dt": 6, "L/(g dt)": 5},
        [("", s.zu, s.z, s.v, 64.4 / s.w, 64.4 / w_next, s.rdt, s.xi)],
    )


def _predictor(root: Call) -> Passage:
    return Passage(
        "Predictor, B6",
        "Take the inertia as L dV / (g dt), a backward difference. Then B3 is the quadratic "
        "(V + dV)^2 = (2g/K) (head - slope dV), with head = ZU - z - r dt V and "
        "slope = r dt / 2 + L/(g dt). dV is its larger root.",
        {"2g/K": 5, "head": 5, "slope": 5, "dV": 5},
        [("", root.own.w, root.own.head, root.own.slope, root.result)],
    )


def _loops(calls: list[Call]) -> Passage:
    ahead = [call for call in calls if call.name == "predictor" and call.caller == "look_ahead"]
    corrected = [call for call in calls if call.name == "corrector"]
    rows = []
    for loop, (b7, b8) in enumerate(zip(ahead, corrected, strict=True), 1):
        dv = b7.outer.dv
        values = dv, b7.own.v, b7.own.z, b7.result, b8.own.hi, b8.result, b8.result - dv
        rows.append((f"loop {loop}", *(None if isnan(value) else value for value in values)))
    return Passage(
        "Look-ahead, B7, and corrector, B8",
        "B7 assumes that dV is right, and predicts the next step's dV+ from the V and z that it "
        "leads to. That gives a central difference for the inertia, HI = L (dV + dV+) / (2 g dt). "
        "B8 holds HI fixed and solves again. The changes should shrink from loop to loop.",
        {"dV in": 5, "V": 5, "z": 4, "dV+": 5, "HI": 5, "dV out": 5, "change": 5},
        rows,
    )
