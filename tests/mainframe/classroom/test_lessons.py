"""Every number in every exercise and answer, against runs made as the page makes them.

Each function below works one exercise. It returns the numbers of the question and then of the
answer, in their order: the settings that it used, and the values that it found.
"""

import inspect
import math
import re

import numpy as np
import pytest

import airvent
import flock
from airvent import kernel
from airvent.classroom.course import LESSONS as DAM_LESSONS
from airvent.classroom.course import course as airvent_course
from airvent.modern import duct
from airvent.whatif import REPAIRS
from docs import lesson_pages
from flock.classroom.course import LESSONS as LOCK_LESSONS
from flock.classroom.course import course as flock_course

NUMBER = re.compile(r"(?<![\w.])-?\d(?:[\d,]*\d)?(?:\.\d+)?")
COURSES = airvent_course([airvent.example()], ""), flock_course([flock.example()], "")
EXERCISES = [
    (lesson, number)
    for lesson in (*DAM_LESSONS, *LOCK_LESSONS)
    for number in range(1, len(lesson.exercises) + 1)
]


class Page:
    """The page as it opens for an exercise."""

    def __init__(self, lesson, number):
        self.exercise = lesson.exercises[number - 1]
        ((self.course, self.start),) = [
            (course, n)
            for course in COURSES
            for n, start in enumerate(course.starts)
            if start.lesson is lesson
        ]

    def view(self, modern=False, **typed):
        setting = self.course.setting({"start": self.start, "values": self.exercise.values | typed})
        return self.course.view(setting, modern)

    def run(self, **typed):
        return self.view(**typed).result

    def row(self, at, **typed):
        """As the printout rounds it."""
        view = self.view(**typed)
        (row,) = np.flatnonzero(np.isclose(view.seconds(view.result), at))
        decimals = {name: view.result.glossary[name].decimals for name in view.result}
        return dict(
            row=row, **{name: view.result[name][row].round(n) for name, n in decimals.items()}
        )

    def watched(self, row, **typed):
        (step,) = self.view(**typed).steps([row])
        return step.explanation.passage(self.exercise.look_for)


def water_and_air_1(page):
    at = page.exercise.at
    trials = page.watched(page.row(at)["row"])
    chamber, duct, flow = (trials.column(name) for name in ("PGCTST", "PGCTRL", "WTFLA"))
    assert chamber[0] > duct[0] and flow[-1] < flow[0]
    return at, chamber[0], duct[0]


def water_and_air_2(page):
    at, defect = page.exercise.at, 3

    def balance(at, **typed):
        before, after = page.row(at, **typed), page.row(at + 1, **typed)
        leaving = sum(row["AP"] - row["AR"] for row in (before, after)) / 2.0
        return before["AS"] - after["AS"], leaving

    # Repaired, the surface comes down to this area later. Defect 5 has a small share in the gap.
    for repairs, balances in (("5", False), (f"{defect},5", True)):
        fall, leaving = balance(at + 2, repair=repairs)
        assert (fall * kernel.AREAP == pytest.approx(leaving, rel=0.02)) == balances
    fall, leaving = balance(at)
    return at, at + 1, kernel.AREAP, fall, fall * kernel.AREAP, leaving, defect


def water_and_air_3(page):
    deck = page.run().deck
    runs = [page.run(avent=deck.avent * times) for times in (1, 2)]
    before, after = (deck.patm - run.summary["min_pressure"] for run in runs)
    assert runs[1].summary["max_air_flow"] > runs[0].summary["max_air_flow"]
    return before / after, before, after, 2**2


def water_and_air_4(page):
    def least(*repairs):
        return page.run(repair=",".join(map(str, repairs))).summary["min_pressure"] or math.inf

    first, modern = 3, page.run(modern=True).summary["min_pressure"]
    second = min(REPAIRS, key=lambda other: abs(least(first, other) - modern))
    assert least(second) < least() < modern < least(first)
    return first, modern, least(), least(first), second, least(first, second)


def word_length_1(page):
    short, full, early, late = int(page.exercise.values["word_bits"]), 53, page.exercise.at, 55
    noisy = [page.row(early, word_bits=bits)["VIN"] for bits in (short, full)]
    rows = [page.row(late, word_bits=bits) for bits in (short, full)]
    assert len({f"{row['VIN']:.1f} {row['AGC']:.3f}" for row in rows}) == 1
    sound = [rows[0][name] for name in ("VIN", "AGC", "MACHA")]
    return short, full, early, late, early, *noisy, late, *sound


def word_length_2(page):
    bits = np.finfo(np.float32).nmant + 1
    run, trials = page.run(word_bits=bits), page.watched(1, word_bits=bits)
    assert (run.status, run.rows) == ("arithmetic", 1)
    ideal, real = trials.column("M1I")[0], trials.column("MACHIN")[0]
    return bits, ideal, np.sqrt(np.float32(1.0 + 0.8 * ideal**2)), real


def word_length_3(page):
    x, one = np.float32(3.2e-8), np.float32(1.0)
    assert np.sqrt(one + x) - one == 0.0
    assert x / (np.sqrt(one + x) + one) == pytest.approx(math.sqrt(1.0 + float(x)) - 1.0, rel=1e-6)
    assert "/ (1.0 + math.sqrt(1.0 + " in inspect.getsource(duct)
    return (one,) * 4


def filling_a_lock_1(page):
    deck, at = page.run().deck, page.exercise.at
    row = page.row(at)
    loss, changes = page.run().summary["xkt"], page.watched(row["row"]).column("change")
    factor = deck.xl1 / (2.0 * loss * row["V"] * deck.dt)
    assert abs(changes[2] / changes[1]) == pytest.approx(factor, rel=0.1)
    return deck.dt, at, row["V"], loss, deck.xl1, 2, factor, *changes


def filling_a_lock_2(page):
    loops, steps = (1, 3, 9), (1, 5)
    works = {(n, dt) for n in loops for dt in steps if page.run(loops=n, dt=dt).ok}
    assert works == {(1, 1), (1, 5), (3, 5)}
    return *loops, *steps, loops[2], steps[1], loops[0], steps[0]


def filling_a_lock_3(page):
    run = page.run(nc=1)
    deck, loss = run.deck, run.summary["xkt"]
    culverts = deck.nc * deck.xl2 * deck.xl3
    formula = deck.xl1 * culverts / (loss * deck.xl4 * deck.xl5)
    assert f"{run.summary['overfill']:.2f}" == f"{formula:.2f}"
    return deck.xl1, loss, culverts, deck.xl4, deck.xl5, deck.nc, formula


@pytest.mark.parametrize(("lesson", "number"), EXERCISES, ids=lambda v: getattr(v, "name", v))
def test_every_number_of_an_exercise_and_its_answer(lesson, number):
    page = Page(lesson, number)
    found = globals()[f"{lesson.name.replace('-', '_')}_{number}"](page)
    written = NUMBER.findall(f"{page.exercise.question} {page.exercise.answer}")
    pairs = zip(found, written, strict=True)
    assert [f"{value:,.{len(text.partition('.')[2])}f}" for value, text in pairs] == written


def test_the_manuals_pages_are_the_lessons():
    """`python -m docs.lesson_pages` writes them."""
    stored = {path: path.read_text(encoding="utf-8") for path in lesson_pages.FOLDER.glob("*.md")}
    assert stored == lesson_pages.pages()
