"""A real modern library against FLOCK."""

import importlib
import os
import re

import pytest

from tests.conftest import ROOT

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def example():
    if not os.environ.get("REQUIRE_SWMM"):
        pytest.importorskip("pyswmm")
    return importlib.import_module("examples.millers_ferry_swmm")


def test_swmm_is_validated_as_the_manual_says(example):
    page = (ROOT / "docs/validate.md").read_text(encoding="utf-8")
    scope = {}
    # The block is marked `py`, so that the manual's own test does not need pyswmm.
    exec(re.search("```py\n(.*?)```", page, re.S)[1], scope)
    report = scope["report"]
    assert report.verdicts == dict.fromkeys(report.verdicts, "pass") | {"swing": "FAIL"}
    flows = (report["quantity"] == "Q") & (report["case"] != "swing")
    assert max(abs(report["difference"] / report["range"])[flows]) < 0.0025
    (row,) = ((report["quantity"] == "Q") & (report["case"] == "swing")).nonzero()[0]
    assert 293 < report["at"][row] < 305
    assert report["difference"][row] / report["range"][row] == pytest.approx(0.01, abs=0.002)


def test_swmm_agrees_with_flock(example):
    assert "0 of 2 quantities failed" in example.check()


def test_swmm_fills_as_flock_does(example):
    time, overfill = example.filling(example.run_swmm())
    assert time == pytest.approx(502.81, abs=0.2) and overfill == pytest.approx(1.053, abs=0.005)


def test_a_routing_step_of_20_s_fails(example):
    with pytest.raises(AssertionError, match=r"(?s)502\.8 +52[45]\..*2 of 2 quantities failed"):
        example.check(step=20.0)
