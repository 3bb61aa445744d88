"""The cases that a new lock starts from."""

import re

import pytest

from flock import modern
from golden_outputs import examples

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
