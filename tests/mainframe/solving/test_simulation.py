"""The result that the modern solvers share."""

import json
from dataclasses import replace

import flock
from mainframe.solving.simulation import FAIL, Check


def test_a_failed_check_is_a_warning_and_is_printed_once():
    check = Check("depth", FAIL, "Too shallow", "a manual", 1.0, 2.0, "ft")
    result = replace(flock.modern.simulate(flock.example()), checks=(check,), warnings=())
    assert result.ok and result.warnings == ("Too shallow (a manual).",)
    assert result.printout().count("Too shallow") == 1
    assert json.loads(result.to_json())["checks"][0]["limit"] == 2.0
