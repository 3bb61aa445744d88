"""AIRFLOW with defects repaired, or on a shorter word."""

import inspect
import json
import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

import airvent
from airvent import kernel
from airvent.explain import explain
from airvent.whatif import REPAIRS, changed_lines, word

DECK = airvent.example()
HEADING = "NOT THE 1968 PROGRAM (defects 3, 8 repaired; 40-bit mantissa)"


def test_every_form_of_output_is_headed(cli, tmp_path):
    command = "airvent run morrow-point --repair 8,3 --word-bits 40"
    status, out, _ = cli(command)
    assert status == 0 and out.count(f"\f *** {HEADING}") == out.count("\f") == 6
    head = json.loads(cli(f"{command} --format json").out)
    assert head["title"].startswith(HEADING) and (head["repair"], head["word_bits"]) == ([3, 8], 40)
    _, out, err = cli(f"{command} --format csv --plot a.svg")
    assert HEADING in err and out.splitlines()[0].endswith(",CKB,NOT_THE_1968_PROGRAM")
    assert "NOT THE 1968 PROGRAM" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    command = "airvent explain morrow-point --at 9 --repair 3,8 --word-bits 40"
    assert HEADING in cli(command).out and "NOT_THE_1968" in cli(f"{command} --format csv").out
    assert "NOT THE" not in cli("airvent run morrow-point").out


def test_a_dataframe_and_a_notebook_are_headed_too():
    pytest.importorskip("pandas")
    result = airvent.run(DECK, repair=(3, 8), word_bits=40)
    assert HEADING in result.to_dataframe().attrs["title"] and HEADING in result._repr_html_()


def test_an_altered_result_pickles():
    result = airvent.run(DECK, repair=(3, 8), word_bits=40)
    assert pickle.loads(pickle.dumps(result)).printout() == result.printout()


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--repair 13", "defect 13 has no repair: air that flows out"),
        ("--repair 3,19", "no defect 19"),
        ("--repair 3.5", "as in 3,8"),
        ("--word-bits 0", "from 8 to 53"),
        ("--word-bits 64", "from 8 to 53"),
        ("--repair 3 --engine numba", "plain Python"),
    ],
)
def test_refusals(cli, options, reason):
    status, out, err = cli(f"airvent run morrow-point {options}")
    assert (status, out) == (2, "") and reason in err


@pytest.mark.parametrize("changes", [{"repair": "38"}, {"repair": [True]}, {"word_bits": 40.5}])
def test_refusals_in_python(changes):
    with pytest.raises(airvent.InputError):
        airvent.run(DECK, **changes)


@pytest.mark.parametrize("number", REPAIRS)
def test_the_lines_shown_are_the_whole_repair(number):
    source = edited = inspect.getsource(kernel)
    for old, new in REPAIRS[number].edits:
        edited = edited.replace(old, new)
    pairs = changed_lines(number)
    assert pairs and all(before in source.splitlines() for before, _ in pairs)
    assert all(f"\n{after}\n" in edited for _, after in pairs)
    assert len(edited) - len(source) == sum(len(after) - len(before) for before, after in pairs)


@pytest.mark.parametrize("number", REPAIRS)
def test_an_edit_matches_one_place_in_the_code_and_no_comment(number):
    source = inspect.getsource(kernel)
    code = "\n".join(line.partition("  #")[0] for line in source.splitlines())
    for old, _ in REPAIRS[number].edits:
        assert source.count(old) == code.count(old) == 1, old


def test_all_repairs_are_those_that_run_to_the_end(cli):
    status, out, _ = cli("airvent run morrow-point --repair all")
    assert status == 0 and "defects 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 17, 18 repaired" in out


def test_any_set_of_repairs_runs_and_is_not_blamed():
    draw = random.Random(1)
    for _ in range(25):
        chosen = [number for number in REPAIRS if draw.random() < 0.6]
        deck = replace(DECK, gcr=draw.uniform(1.3, 4), avent=draw.uniform(0.5, 9))
        result = airvent.run(deck, repair=chosen)
        assert not any(f"(defect {number})" in "".join(result.warnings) for number in chosen)
    assert airvent.run(replace(DECK, gcr=2.2), repair=[9]).status == "ok"
    assert airvent.run(replace(DECK, gcr=1.5), repair=[10]).status == "unstable"


@pytest.mark.parametrize("changes", [{}, {"avent": 2}, {"gcr": 2.2}, {"gcr": 10}])
def test_the_full_word_gives_the_ports_bits(changes):
    deck = replace(DECK, **changes)
    port, rerun = (airvent.run(deck, all_rows=True, word_bits=bits) for bits in (None, 53))
    assert (rerun.status, list(rerun.blocks())) == (port.status, list(port.blocks()))


def test_a_short_word_holds_every_number():
    mantissas, _ = np.frexp(airvent.run(DECK, word_bits=40)["AGC"])
    assert not (np.ldexp(mantissas, 40) % 1).any() and (np.ldexp(mantissas, 39) % 1).any()
    assert airvent.run(DECK, word_bits=24).status == "arithmetic"


@pytest.mark.parametrize("bits", [8, 24, 40, 50, 51, 52, 53])
def test_the_quick_rounding_is_the_plain_one_ties_included(bits):
    draw, machine = random.Random(bits), word.Machine(bits, digit=1)
    numbers = [draw.getrandbits(min(53, bits + n % 4)) * -(0.5 ** (n % 70)) for n in range(2000)]
    assert list(map(machine.fitter(False), numbers)) == [machine.fit(x, False) for x in numbers]


def test_explain_follows_the_altered_program():
    changes = {"repair": (3, 8), "word_bits": 40}
    run, explanation = airvent.run(DECK, **changes), explain(DECK, 55, **changes)
    row = list(run["T"] > 54.9).index(True)
    trials = next(p for p in explanation.passages if p.heading.startswith("AMACH"))
    assert explanation.summary["AGC"] == run["AGC"][row] != airvent.run(DECK)["AGC"][row]
    assert trials.rows[-1][-1] == run["CKB"][row]
