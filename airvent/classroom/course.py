"""AIRFLOW's live page: its controls, its defects and its lessons."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace

from airvent import modern
from airvent.classroom import views
from airvent.deck import TITLE_WIDTH, Deck
from airvent.examples import example
from airvent.explain import recorded_run
from airvent.variables import INPUTS
from airvent.whatif import REPAIRS, Variant, changed_lines
from airvent.whatif.variant import SHORTEST_WORD
from airvent.whatif.word import FULL_WORD
from mainframe import cards
from mainframe.classroom.course import (
    Control,
    Course,
    Lesson,
    Setting,
    Start,
    labelled,
    start_of_case,
)
from mainframe.classroom.view import Json, View

SLIDERS = {
    "delt": (0.2, 4.0, "linear"),
    "patm": (8.0, 15.0, "linear"),
    "spwta": (0.04, 0.09, "linear"),
    "avent": (0.5, 25.0, "linear"),
    "frict": (0.0, 5.0, "linear"),
    "gcr": (0.5, 4.0, "linear"),
    "pgcinc": (1e-5, 0.1, "log"),
    "minc": (1e-5, 0.1, "log"),
}
WATER_AND_AIR = Lesson(
    "water-and-air",
    "The modern solver follows the 1968 printout until the surface enters the penstock, and then "
    "parts from it. Which two defects account for most of the gap in pressure? Repair them one "
    "by one.",
    "Defect 3 forgets the gate's earlier inflow, so the surface falls too fast. Its repair goes "
    "too far, because defect 8, which never loses the jet's velocity head, errs the other way. "
    "Repair both.",
)
WORD_LENGTH = Lesson(
    "word-length",
    "This run has a 40-bit mantissa, as the 1968 machine probably had. Move the word length, and "
    "watch the air velocity of the first half minute. Does the least pressure move too? What "
    "happens at 24 bits, today's single precision?",
    "At a low Mach number AMACH subtracts 1 from a root that is nearly 1, and most of the word "
    "is spent on the 1. At the worst moment nothing cancels, so the design figures hold. At 24 "
    "bits the root is exactly 1, and the first step divides by zero.",
)


def course(intakes: Sequence[Deck | modern.Case], name: str) -> Course:
    """For the decks, or the one case, of the input with this name."""
    case = intakes[0] if isinstance(intakes[0], modern.Case) else None
    if case:
        near = (case.reservoir - case.gate.invert) / 2.0
        elevations = ("reservoir", "tailwater", "invert", "top", "step", "floor")
        own = [start_of_case(case, name, dict.fromkeys(elevations, near))]
    else:
        own = [_start(*each) for each in labelled(intakes, name)]
    water, word = (_start(example(), label) for label in ("Water and air", "Word length"))
    lessons = (
        replace(
            water, lesson=WATER_AND_AIR, opening={"at": 55, "modern": True, "control": "defects"}
        ),
        replace(
            word,
            lesson=WORD_LENGTH,
            opening={"at": 10, "span": (0, 30), "word_bits": 40, "control": "word"},
        ),
    )
    return Course(
        "airvent",
        (*own, *lessons),
        _historical,
        _modern,
        _deck,
        case,
        list(map(_defect, REPAIRS)),
        (SHORTEST_WORD, FULL_WORD),
    )


def _start(deck: Deck, label: str) -> Start:
    controls = [
        Control(name, getattr(deck, name), low, high, name.upper(), meaning, unit, scale)
        for name, (low, high, scale) in SLIDERS.items()
        for unit, meaning, _ in [INPUTS[name]]
    ]
    return Start(label, deck.title, controls)


def _defect(number: int) -> Json:
    routine, text, _ = REPAIRS[number]
    lines = [list(map(textwrap.dedent, pair)) for pair in changed_lines(number)]
    return {"number": number, "routine": routine, "text": text, "lines": lines}


def _deck(setting: Setting) -> Deck:
    return Deck(**dict(setting.values), title=cards.punch_title(setting.title, TITLE_WIDTH))


def _historical(setting: Setting) -> View:
    # In plain Python: it is quick enough, needs no compiling, and can be looked into.
    variant = Variant.checked(setting.repair, setting.word_bits)
    return views.historical(*recorded_run(_deck(setting), variant))


def _modern(intake: Deck | modern.Case) -> View:
    return views.simulation(modern.simulate(intake), intake if isinstance(intake, Deck) else None)
