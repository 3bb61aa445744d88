"""Decks on which the originals fail: what the user is told, and that the cause is the one named."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

import airvent
import flock
from flock.printout import FlockResult
from studies import repairs

FLOWS = ("QGA", "AP")


def morrow_point(**changes):
    return replace(airvent.example(), **changes)


@pytest.mark.parametrize(
    ("setting", "status", "routine"),
    [
        ("avent=2", "choked", "AMACH"),
        ("avent=1", "rescaled_twice", "DE2"),
        ("avent=.5", "section_missed", "the main program"),
        ("gcr=1.5", "rescaled_twice", "DE2"),
        ("gcr=1.85", "time_reversed", "the main program"),
        ("gcr=2", "section_missed", "the main program"),
        ("gcr=2.2", "page_restart", "the main program"),
        ("gcr=3.3333", "rescaled_twice", "DE2"),
        ("gcr=10", "vapor_pressure", "FUNCT1"),
        ("delt=2", "rescaled_twice", "DE2"),
        ("delt=2.8", "unstable", "DE2"),
    ],
)
def test_a_breakdown_says_when_where_and_why(cli, setting, status, routine):
    command = f"airvent run morrow-point --set {setting}"
    printed = cli(command)
    assert printed.status == 1
    assert re.search(rf"broke down in {routine}, in the step after \d+\.\d s: \w", printed.err)
    assert "2544.4" in printed.out
    assert cli(f"{command} --engine python")[:2] == printed[:2]
    for form in ("printout", "csv", "json"):
        assert not re.search(r"\b(nan|inf)", cli(f"{command} --all-rows --format {form}").out, re.I)
    result = json.loads(cli(f"{command} --format json").out)
    assert (result["status"], result["summary"]["min_pressure"]) == (status, None)
    assert np.abs(result["columns"]["CKB"]).max() <= 0.01


@pytest.mark.parametrize(
    ("changes", "defect"),
    [
        ({"avent": 2}, 12),
        ({"avent": 1}, 10),
        ({"gcr": 1.5}, 10),
        ({"gcr": 3.3333}, 10),
        ({"delt": 2}, 10),
        ({"gcr": 2.2}, 9),
        ({"delt": 0.8}, 11),
    ],
)
def test_repairing_the_named_defect_gets_the_run_past_its_stop(changes, defect):
    original = airvent.run(morrow_point(**changes), all_rows=True)
    assert f"defect {defect}" in original.warnings[-1]
    assert repairs.run(morrow_point(**changes), [defect]).rows > original.rows + 3


def test_repairing_the_look_ahead_removes_the_missed_sections():
    narrow = morrow_point(avent=0.5)
    assert airvent.run(narrow).status == "section_missed"
    assert repairs.run(narrow, [11]).status == "choked"
    assert (
        repairs.run(morrow_point(gcr=2.0), [9]).good_rows > airvent.run(morrow_point(gcr=2.0)).rows
    )


def test_unconverged_rows_are_withheld_or_marked():
    good, everything = (airvent.run(morrow_point(gcr=2.0), all_rows=flag) for flag in (False, True))
    assert (good.rows, everything.rows) == (42, 81)
    assert "unconverged by up to 12.98 psi" in good.warnings[-1]
    assert list(everything["GOOD"]) == [1] * 42 + [0] * 39
    assert everything.printout().count("  ?\n") == 3 * 39


def test_a_small_miss_of_amach_is_marked_but_no_failure():
    result = airvent.run(morrow_point(avent=4.0))
    assert result.ok and "unconverged at 57.0" in result.warnings[0]
    assert result.printout().count("  ?\n") == 3 * np.sum(np.abs(result["CKB"]) > 0.001)


def test_many_unconverged_rows_are_given_as_a_range():
    warning = airvent.run(morrow_point(delt=0.001)).warnings[0]
    assert re.match(r"AMACH is unconverged at \d\d rows from 0\.0\d+ to 0\.0\d+ s:", warning)


@pytest.mark.parametrize(("minc", "noisy"), [(0.00967, True), (0.001, False)])
def test_velocities_that_turn_on_an_inputs_last_bit_are_warned_of(minc, noisy):
    deck = airvent.Deck(1.16617, 12.17423, 0.07788, 15.00539, 0.12188, 1.49867, 0.00055, minc)
    result, twin = airvent.run(deck), airvent.run(replace(deck, patm=np.nextafter(deck.patm, 99)))
    assert result.ok and (abs(result["VOUT"] - twin["VOUT"]).max() > 0.5) == noisy
    assert ("smaller MINC" in " ".join(result.warnings)) == noisy


def test_the_vapor_pressure_line():
    result = airvent.run(morrow_point(avent=0.5))
    line = "49.9      VAPOR PRESSURE FORMED IN GATE CHAMBER"
    assert result.printout().count(f"{line}  ?\n *** That line follows from a breakdown") == 3
    assert result.printout(notes=False).count(f"{line}\n") == 3
    assert "proves nothing" in result.warnings[-1]
    assert airvent.run(morrow_point(gcr=10)).printout().count("IN GATE CHAMBER\n") == 3


@pytest.mark.parametrize("delt", [2.4, 2.8, 4.0])
def test_an_unstable_run_keeps_just_the_rows_that_the_modern_solver_confirms(delt):
    result = airvent.run(morrow_point(delt=delt), all_rows=True)
    truth = airvent.modern.simulate(result.deck)
    errors = np.max(
        [abs(result[q] - np.interp(result["T"], truth["T"], truth[q])) for q in FLOWS], 0
    )
    assert result.status == "unstable" and result.vapor_time and truth.ok
    assert errors[: result.good_rows].max() < 13.0 < errors[result.good_rows]
    assert list(result["GOOD"]) == [row < result.good_rows for row in range(result.rows)]


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"delt": 6}, "unstable"),
        ({"gcr": 6}, "vapor_pressure"),  # the original is 0.13 s early
        ({"gcr": 6, "delt": 0.5}, "vapor_pressure"),
        ({"gcr": 20}, "vapor_pressure"),
    ],
)
def test_vapor_pressure_is_blamed_only_where_the_modern_solver_finds_it(changes, status):
    result = airvent.run(morrow_point(**changes))
    assert result.vapor_time and result.status == status
    assert airvent.modern.simulate(result.deck).ok == (status == "unstable")


def test_sweeps_and_altered_programs_find_an_unstable_step_too():
    steps = [2.8, 1.0, 4.0]
    swept = airvent.sweep(airvent.example(), delt=steps, threads=1)
    assert list(swept["status"]) == ["unstable", "ok", "unstable"]
    assert list(swept["good_until"]) == [
        airvent.run(morrow_point(delt=delt))["T"][-1] for delt in steps
    ]
    for changes in ({"repair": [1, 7]}, {"word_bits": 40}):
        assert airvent.run(morrow_point(delt=2.8), **changes).status == "unstable"


def test_a_rough_step_whose_error_dies_away_is_marked_but_no_failure():
    result = airvent.run(morrow_point(delt=2), all_rows=True)
    assert list(result["GOOD"][result["T"] <= 49.0]) == [1] * 24 + [0, 1]
    assert "edge of its stability at 48.0, 50.0 s" in result.warnings[0]


def test_a_run_that_ends_before_the_event():
    result = airvent.run(morrow_point(delt=0.5))
    assert (result.status, result.rows, result.summary["max_velocity"]) == ("too_short", 81, None)
    assert "ended at 40.0 s, before the event" in result.warnings[0]


@pytest.mark.parametrize(("dt", "loops"), [(0.5, 3), (1, 3), (2, 3), (5, 9)])
def test_flocks_small_step_trap_comes_with_a_step_that_works(cli, dt, loops):
    status, _, err = cli(f"flock74 run millers-ferry-two-valves --dt {dt} --loops {loops}")
    assert status == 1 and "before the true peak of overfill" in err
    advised = re.search(r"use (--dt .*)\.$", err)[1]
    again = cli(f"flock74 run millers-ferry-two-valves --format json --loops {loops} {advised}")
    assert again.status == 0
    assert json.loads(again.out)["summary"]["overfill"] == pytest.approx(0.806, abs=0.005)


@pytest.mark.parametrize(("dt", "noted"), [(15, False), (15.5, True)])
def test_a_long_step_gets_a_note(cli, dt, noted):
    status, _, err = cli(f"flock74 run millers-ferry --dt {dt}")
    assert (status, "above the 15 s" in err) == (0, noted)


def test_flock_cannot_run_for_ever():
    deck = flock.example()
    assert flock.run(deck, dt=0.5, loops=1).ok
    assert flock.run(deck, dt=0.001, loops=1).status == "step_limit"
    with pytest.raises(flock.InputError, match="step count"):
        flock.run(deck, steps=10**7)


def test_a_chosen_step_count_is_no_failure():
    result = flock.run(flock.example(), steps=5)
    assert isinstance(result, FlockResult) and result.ok
    assert (result.rows, result.summary["overfill"], result.summary["filling_time"]) == (
        6,
        None,
        None,
    )


@pytest.mark.parametrize("steps", [5, 35, None])
def test_zot_is_printed_at_whichever_step_ends_the_run(steps):
    result = flock.run(flock.example(), dt=15, steps=steps)
    zot = float(re.search(r"ZOT = +(\S+)", result.printout(["Q"]))[1])
    assert zot == round(result["Z"][-1] - result.deck.zu, 2) and (zot < 0) == (steps == 5)


def test_unconverged_loops_are_a_failure():
    result = flock.run(replace(flock.example(), xl1=3000.0))
    assert result.status == "unconverged" and "cannot be trusted" in result.warnings[-1]
