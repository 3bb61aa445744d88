"""The two promises: programs written against release 1.0.0 run, and what it stored opens."""

import json
import pickle
import pkgutil
import shutil

import numpy as np
import pytest

import airvent
import flock
from tests.release_1 import program, store
from tests.release_1.store import STORED

NAMES = json.loads((STORED / "results.json").read_bytes())
# These report the integrator's own error.
NOT_ANSWERS = ("water_balance", "air_balance")


@pytest.fixture(scope="module")
def pickled():
    return pickle.loads((STORED / "results.pickle").read_bytes())


@pytest.fixture(scope="module")
def rerun():
    return program.results(STORED)


def test_every_released_name_takes_its_released_arguments():
    for name, old in json.loads((STORED / "interface.json").read_bytes()).items():
        new = store.arguments(pkgutil.resolve_name(name))
        by_position = [a[0] for a in old if a[1] == "POSITIONAL_OR_KEYWORD"]
        assert [a[0] for a in new[: len(by_position)]] == by_position, name
        assert {a[0] for a in old} <= {a[0] for a in new}, name
        required = [{a[0] for a in each if a[2] and "VAR" not in a[1]} for each in (new, old)]
        assert required[0] <= required[1], name


def test_every_released_flag_and_choice_is_still_there():
    today = store.flags()
    for command, flags in json.loads((STORED / "flags.json").read_bytes()).items():
        for flag, choices in flags.items():
            assert set(choices) <= set(today[command][flag]), (command, flag)


@pytest.mark.parametrize("command", program.COMMANDS)
def test_a_released_command_line_runs(cli, tmp_path, command):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    status, out, err = cli(command)
    assert status == 0 and out, err


@pytest.mark.parametrize("name", NAMES)
def test_a_pickled_result_opens_whole(pickled, name):
    result = pickled[name]
    written = json.loads(result.to_json())
    assert {key: written[key] for key in NAMES[name]} == NAMES[name]
    assert len(result.to_csv().splitlines()) == result.rows + 1
    assert result.printout().strip() and result.to_dataframe().shape[0] == result.rows


@pytest.mark.parametrize("name", NAMES)
def test_the_released_program_gets_its_answers(rerun, name):
    old, new = NAMES[name], rerun[name]
    assert new.status == old["status"] and set(old["columns"]) <= set(new.columns)
    for key, value in old["summary"].items():
        if key not in NOT_ANSWERS:
            wanted = pytest.approx(value, rel=1e-4) if isinstance(value, float) else value
            assert new.summary[key] == wanted, key


@pytest.mark.parametrize("name", ["modern-lock", "modern-lock-built", "modern-vent"])
def test_a_stored_case_keeps_its_rows(pickled, name):
    old = pickled[name]
    package, seconds = (airvent, old["T"]) if "T" in old else (flock, 60.0 * old["XT"])
    new = package.modern.simulate(old.case, times=seconds)
    for column in old:
        size = np.abs(old[column]).max()
        assert new[column] == pytest.approx(old[column], rel=1e-4, abs=1e-6 * size), column


def test_a_pickled_scorecard_opens():
    old = pickle.loads((STORED / "scorecard.pickle").read_bytes())
    assert old.passed and old.cells == program.scorecard().cells


def test_the_stored_decks_print_their_stored_pages():
    for package, deck, page in ((airvent, "vent", "airflow"), (flock, "lock", "flock")):
        result = package.run(package.read_deck(STORED / f"{deck}.deck"))
        assert result.printout().encode() == (STORED / f"{page}.txt").read_bytes()


def test_csv_keeps_its_form(cli):
    for command, deck, name in (("airvent", "vent", "airflow"), ("flock74", "lock", "flock")):
        cli(f"{command} run --format csv -o new.csv", STORED / f"{deck}.deck")
        with open("new.csv", "rb") as new, open(STORED / f"{name}.csv", "rb") as old:
            assert new.readline() == old.readline()
            # Another C library may move the last bits.
            assert np.loadtxt(new, delimiter=",") == pytest.approx(np.loadtxt(old, delimiter=","))
