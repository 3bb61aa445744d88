"""The cases that a new lock starts from."""

import re
from dataclasses import replace

import pytest

from flock import modern
from golden_outputs import examples
from tests.conftest import ROOT

OPEN_VALVE = 0.045  # in EM 1110-2-1604's totals


def test_lower_granite_has_the_losses_of_table_5_1():
    (culvert,) = modern.example("lower-granite").culvert
    assert culvert.fixed_loss + OPEN_VALVE == pytest.approx(1.635) and culvert.area == 168


def test_lower_granite_empties_as_its_comments_say_with_the_losses_of_table_5_2():
    text = examples.LOCK_CASES["lower-granite"].path.read_text(encoding="utf-8")
    text = re.sub(r"(?m)^(up|down)stream_.*\n", "", text)
    text = re.sub(r"(?m)^# (?=(up|down)stream_)", "", text).replace('= "fill"', '= "empty"')
    text = re.sub(r"(?m)^level = (\d+)", lambda found: f"level = {105 - int(found[1])}", text)
    case = modern.parse_case(text)
    assert case.culvert[0].fixed_loss + OPEN_VALVE == pytest.approx(2.635)
    assert modern.simulate(case).summary["filling_time"]


def test_the_european_lock_fills_as_an_orifice_does():
    # Without inertia, and with a gate that opens evenly in less than the filling time.
    by_hand = 200 / 2 + 2 * 125 * 12.5 * 3.0**0.5 / (0.7 * 6 * 1.4 * 0.8 * (2 * 9.81) ** 0.5)
    result = modern.simulate(modern.example("european-lock"))
    assert result.summary["filling_time"] == pytest.approx(by_hand, rel=0.001)
    assert result.units["Z"] == "m" and not result.warnings


def test_the_european_locks_commented_table_works():
    text = examples.LOCK_CASES["european-lock"].path.read_text(encoding="utf-8")
    text = text.replace("\ndischarge_coefficient", "\n#").replace("# discharge_t", "discharge_t")
    assert modern.parse_case(text).culvert[0].valve.discharge_table


def test_the_manual_has_the_effect_of_lower_losses():
    page = (ROOT / "docs/losses.md").read_text(encoding="utf-8")
    case = modern.example("lower-granite")
    lower = replace(case.culvert[0], upstream_loss=0.23, downstream_loss=0.88)
    for each in (case, replace(case, culvert=(lower,))):
        row = "| {filling_time:.0f} s | {overfill:.1f} ft | {min_roof_pressure:.0f} ft |"
        assert row.format(**modern.simulate(each).summary) in page
