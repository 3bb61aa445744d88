"""Random decks through gfortran, numba and plain Python: the same bits and the same pages."""

import random
import subprocess
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import airvent
import flock
from airvent import kernel
from mainframe import intrinsics

DECKS = 240


def witness(binary, cards, folder, *arguments):
    """The pages of all decks, and each deck's stop code and history."""
    pages = subprocess.run(
        [binary, *arguments], input=cards, cwd=folder, text=True, capture_output=True, check=True
    ).stdout
    histories = []
    for block in (folder / "fort.7").read_text().split("DECK")[1:]:
        head, *rows = block.strip().split("\n")
        table = [np.frombuffer(bytes.fromhex(row), ">f8") + 0.0 for row in rows]
        histories.append((int(head.split()[2]), np.array(table, float)))
    return pages, histories


def bits(result, skip=()):
    return np.column_stack([result[name] for name in result if name not in skip]).view(np.uint64)


def assert_same_pages(ours, theirs):
    ours, theirs = ours.split("\n"), theirs.split("\n")
    for number, (a, b) in enumerate(zip(ours, theirs, strict=False), 1):
        assert a == b, f"line {number} differs"
    assert len(ours) == len(theirs)


def airflow_decks():
    r = random.Random(1968)

    def spread(low, high):
        return round(low * (high / low) ** r.random(), 4)

    for number in range(DECKS):
        near = number % 2 == 0  # the published timing, which reaches the penstock
        yield airvent.Deck(
            delt=1.0 if near else spread(0.3, 3.0),
            patm=round(r.uniform(9.0, 14.7), 2),
            spwta=round(r.uniform(0.05, 0.08), 4),
            avent=spread(0.2, 30.0),
            frict=spread(0.05, 100.0),
            gcr=1.66667 if near else spread(0.5, 12.0),
            pgcinc=spread(0.0002, 0.01),
            minc=spread(0.0002, 0.01),
            title=f"CASE {number}",
        )


def flock_runs():
    r = random.Random(1974)

    def even(low, high):
        return round(r.uniform(low, high), 2)

    for number in range(DECKS):
        zl = even(-20, 400)
        levels = round(zl + even(1, 110), 2), zl, round(zl - even(2, 30), 2)
        sizes = even(50, 900), even(6, 18), even(6, 18), even(300, 1200), even(56, 110)
        losses = even(0, 0.4), even(0, 0.3), even(0.1, 1.2), even(0.1, 1.2)
        curves = (
            even(0, 0.3),
            even(2, 2.4),
            even(3, 3.4),
            even(0.6, 0.7),
            even(0.7, 0.9),
            even(0.8, 1),
        )
        deck = flock.Deck(
            *levels, max(even(-0.2, 8), 0.0), r.choice((1, 2)), *sizes, *losses, *curves
        )
        dt = r.choice((1.0, 3.0, 6.0, 10.0, 15.0, even(4, 40), even(4, 40)))
        keyboard = {"steps": r.choice((400, 400, 400, 20)), "loops": r.choice((3, 3, 3, 1, 2, 5))}
        yield replace(deck, title=f"CASE {number}", dt=dt), keyboard


@pytest.fixture(scope="module")
def airflow_results():
    return [airvent.run(deck, all_rows=True) for deck in airflow_decks()]


@pytest.fixture(scope="module")
def flock_results():
    return [flock.run(deck, **keyboard) for deck, keyboard in flock_runs()]


def assert_same_result(compiled, plain):
    assert np.array_equal(bits(compiled), bits(plain)), compiled.deck
    for name in ("status", "summary", "warnings"):
        assert getattr(compiled, name) == getattr(plain, name), compiled.deck


def test_airflow_engines_agree_on_decks_that_reach_every_branch(airflow_results, monkeypatch):
    reached = Counter()

    def watch(name, branches):
        original = getattr(kernel, name)

        def watched(*arguments):
            result = original(*arguments)
            reached.update(branch for branch, taken in branches(*arguments).items() if taken)
            return result

        monkeypatch.setattr(kernel, name, watched)

    watch("choked_inlet", lambda c, mach: {"choked": True})
    watch("step_to_level", lambda c, level, jfirst: {f"step to {level}": True})
    watch("de1", lambda c, delt: {"below the invert": c.ws < 7073.25, "gate shut": c.pgo == 0})
    watch("de2", lambda c, delt: {"rising": c.vgc[c.j] < 0, "vapor": c.jfirst == 100})
    watch("amach", lambda c, delt: {"outflow": c.abspgc > c.patm + 0.01})
    for compiled in airflow_results:
        assert_same_result(compiled, airvent.run(compiled.deck, engine="python", all_rows=True))
    assert len(reached) == 8 and min(reached.values()) >= 5, reached
    statuses = Counter(result.status for result in airflow_results)
    assert statuses["ok"] >= 30 and statuses["vapor_pressure"] >= 3, statuses


def test_airflow_agrees_with_fortran(fortran, airflow_results, tmp_path):
    cards = "".join(result.deck.to_cards() for result in airflow_results)
    pages, histories = witness(fortran / "airflow", cards, tmp_path, "state")
    for result, (stop, history) in zip(airflow_results, histories, strict=True):
        assert np.array_equal(bits(result, ["GOOD"]), history.view(np.uint64)), result.deck
        assert stop == (0 if result.rows == 81 else 2 if result.vapor_time is None else 1)
    assert {stop for stop, _ in histories} == {0, 1, 2}
    assert_same_pages(
        "".join(r.printout(state_record=True, notes=False) for r in airflow_results), pages
    )


def test_flock_engines_agree_on_decks_that_reach_every_branch(flock_results):
    for compiled, (deck, keyboard) in zip(flock_results, flock_runs(), strict=True):
        assert_same_result(compiled, flock.run(deck, engine="python", **keyboard))
    assert {result.deck.nc for result in flock_results} == {1, 2}
    assert {r.status for r in flock_results} == {"ok", "stopped", "early_stop", "unconverged"}


def test_flock_agrees_with_fortran(fortran, flock_results, tmp_path):
    cards = "".join(f"{d.to_cards()}{d.dt} {k['steps']} {k['loops']}\n" for d, k in flock_runs())
    pages, histories = witness(fortran / "flock", cards, tmp_path)
    for result, (stop, history) in zip(flock_results, histories, strict=True):
        assert np.array_equal(bits(result), history.view(np.uint64)), result.deck
        assert stop == (result.summary["overfill"] is not None)
    assert_same_pages("".join(result.printout(notes=False) for result in flock_results), pages)


def test_inlet_agrees_with_fortran(fortran, tmp_path):
    r = random.Random(584)
    ranges = (10, 3000), (1.1, 1.67), (400, 600), (30, 400), (32, 32.3), (0.3, 1), (9, 15)
    cards, results = "", []
    for _ in range(DECKS):
        values = [r.uniform(*limits) for limits in ranges]
        machs = tuple(r.uniform(0.01, 2.0) for _ in range(6))
        cards += f"{' '.join(map(repr, values))}\n6\n{' '.join(map(repr, machs))}\n"
        results.append(airvent.run_inlet(airvent.InletDeck(*values, machs)))
    pages, histories = witness(fortran / "inlet", cards, tmp_path)
    for result, (_, history) in zip(results, histories, strict=True):
        assert np.array_equal(bits(result), history.view(np.uint64))
    assert_same_pages("".join(result.printout() for result in results), pages)


def test_plain_intrinsics_answer_as_the_hardware_does():
    assert np.isnan(intrinsics.sqrt(-1.0)) and np.isnan(intrinsics.alog(-1.0))
    assert intrinsics.alog(0.0) == -np.inf
