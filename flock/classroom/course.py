"""FLOCK's live page: its controls and its lesson."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flock import modern
from flock.classroom import views
from flock.deck import TITLE_WIDTH, Deck
from flock.examples import example
from flock.filling import LOOPS, run
from flock.variables import CARD_INPUTS, INPUTS
from golden_outputs import examples
from mainframe import cards
from mainframe.classroom.course import (
    Control,
    Course,
    Lesson,
    Setting,
    Start,
    around,
    labelled,
    start_of_case,
)
from mainframe.classroom.view import View

MOST_STEPS = 5000
ELEVATIONS = ("zu", "zl", "zr")
SLIDERS: dict[str, tuple[float, float, str]] = {
    "dt": (0.5, 30.0, "linear"),
    "loops": (1, 12, "whole"),
    "vot": (0.0, 12.0, "linear"),
    "nc": (1, 2, "whole"),
    "a": (-0.3, 0.3, "linear"),
    **dict.fromkeys("def", (0.4, 1.0, "linear")),
}
FILLING_A_LOCK = Lesson(
    "filling-a-lock",
    "A smaller step should give a better answer, yet at 1 s this run stops early. Go through its "
    "last steps, and watch the loops. Would more loops help? Which steps work?",
    "Each loop multiplies the last one's error by about L / (2 K V dt), the inertia over the "
    "losses. As V falls that passes 1, and a smaller step gets there sooner. More loops only "
    "multiply it again: take one loop, or a step of 10 s.",
)


def course(locks: Sequence[Deck | modern.Case], name: str) -> Course:
    """For the decks, or the one case, of the input with this name."""
    case = locks[0] if isinstance(locks[0], modern.Case) else None
    if case:
        own = [start_of_case(case, name, dict.fromkeys(("level", "roof"), case.lift))]
    else:
        own = [_start(*each) for each in labelled(locks, name)]
    bundled = [_start(example(other), other) for other in examples.FLOCK if other != name]
    lesson = replace(
        _start(replace(example("millers-ferry-two-valves"), dt=1.0), "Filling a lock"),
        lesson=FILLING_A_LOCK,
        opening={"at": 545, "span": (500, 560), "modern": True},
    )
    return Course("flock74", (*own, *bundled, lesson), _historical, _modern, _deck, case)


def _start(deck: Deck, label: str) -> Start:
    def control(name: str) -> Control:
        value = LOOPS if name == "loops" else getattr(deck, name)
        reach = deck.zu - deck.zl if name in ELEVATIONS else None
        low, high, scale = SLIDERS.get(name, (*around(value, reach), "linear"))
        unit, meaning, _ = INPUTS[name]
        return Control(name, value, low, high, name.upper(), meaning, unit, scale)

    return Start(label, deck.title, list(map(control, ("dt", "loops", *CARD_INPUTS))))


def _deck(setting: Setting) -> Deck:
    values: dict[str, Any] = {name: value for name, value in setting.values if name != "loops"}
    return Deck(**values, title=cards.punch_title(setting.title, TITLE_WIDTH))


def _historical(setting: Setting) -> View:
    # In plain Python: it is quick enough, and needs no compiling.
    loops: Any = dict(setting.values)["loops"]  # `run` refuses one that is not whole
    result = run(_deck(setting), steps=MOST_STEPS, loops=loops, engine="python")
    if result.status == "stopped":
        limit = f"The live page takes at most {MOST_STEPS:,} steps, which end before the peak."
        kept = (warning for warning in result.warnings if not warning.startswith("Stopped"))
        result = replace(result, status="step_limit", warnings=(limit, *kept))
    return views.historical(result)


def _modern(lock: Deck | modern.Case) -> View:
    return views.simulation(modern.simulate(lock), lock if isinstance(lock, Deck) else None)
