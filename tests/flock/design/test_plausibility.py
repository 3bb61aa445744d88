"""A calibration that fits well but is probably wrong says so, and ends with its answer."""

import json
from dataclasses import replace

import numpy as np
import pytest

import flock
from flock import design, modern
from tests.flock.design.test_calibration import MILLERS, levels_at, noise

WHOLE, PART = np.arange(0.0, 1300.0, 10.0), np.arange(150.0, 401.0, 5.0)


def fit(lock, seconds, levels, header="level"):
    return design.calibrate(lock, record={"time": seconds, header: levels})


def test_a_record_of_one_valve_is_not_taken_for_a_loss():
    levels = levels_at(WHOLE, replace(MILLERS, nc=1)) + noise(WHOLE.size)
    result = fit(MILLERS, WHOLE, levels)
    (warning,) = result.plausibility_warnings
    assert "No usual lock has a loss kt of 5.2" in warning and warning in result.warnings
    assert "1 valve was open and not 2 (--set nc=1): kt would then be about 1.30" in warning
    assert fit(replace(MILLERS, nc=1), WHOLE, levels).plausibility_warnings == ()


@pytest.mark.parametrize(
    ("lock", "seconds", "cause"),
    [
        (modern.from_deck(MILLERS), 960, "1 valve was open and not 2 (--set culvert.count=1)"),
        (flock.example("millers-ferry-one-valve"), 560, "2 valves were open and not 1"),
        (MILLERS, 3000, "Check how many valves were open"),
    ],
)
def test_a_filling_time_that_no_lock_has(lock, seconds, cause):
    (warning,) = design.calibrate(lock, filling_time=seconds).plausibility_warnings
    assert cause in warning


@pytest.mark.parametrize("gauge_zero", [0.0, 30.0])
@pytest.mark.parametrize("header", ["level", "level (ft)"])
def test_part_of_a_lockage_in_metres(header, gauge_zero):
    feet = levels_at(PART) - gauge_zero
    warning = fit(MILLERS, PART, np.round(0.3048 * feet, 3), header).plausibility_warnings[0]
    assert "in m? It is read in ft" in warning and "In m, kt is 1.30" in warning
    assert "--level-column" in warning and f"{header}:m" in warning
    assert fit(MILLERS, PART, feet + noise(PART.size), header).plausibility_warnings == ()


def test_the_printout_ends_with_what_was_read_and_the_answer(cli, tmp_path):
    path = tmp_path / "part.csv"
    np.savetxt(path, np.c_[PART, 0.3048 * levels_at(PART)], "%.3f", ",", header="time,level")
    line = f"flock74 calibrate millers-ferry --record {path}"
    status, out, err = cli(f"{line} --level-column level:m")
    *_, loss, length, rerun = out.splitlines()
    assert status == 0 and "warning" not in err
    assert "header at line 1. Units assumed: time in s. Units as given: level in m." in " ".join(
        out.split()
    )
    assert loss.startswith(" The total loss kt is 1.30") and "inertial length" in length
    assert rerun.startswith(" With these, FLOCK fills the lock in ")

    status, out, err = cli(f"{line} --format json")
    assert "warning: Is the level" in err and "note: Read" in err
    result = json.loads(out)
    assert result["reading"].endswith("Units assumed: time in s, level in ft.")
    assert sum("Is the level" in warning for warning in result["warnings"]) == 1
