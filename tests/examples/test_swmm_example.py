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


def test_swmm_agrees_with_flock_as_the_manual_shows(example):
    page = (ROOT / "docs/compare.md").read_text(encoding="utf-8")
    # The block is marked `py`, so that the manual's own test does not need pyswmm.
    code, shown = (re.search(f"```{kind}\n(.*?)```", page, re.S)[1] for kind in ("py", "text"))
    scope = {}
    exec(code, scope)
    assert scope["report"].verdict in shown and scope["report"].share > 0.98


def test_swmm_fills_as_flock_does(example):
    time, overfill = example.filling(example.run_swmm())
    assert time == pytest.approx(502.81, abs=0.2) and overfill == pytest.approx(1.053, abs=0.005)


def test_a_routing_step_of_20_s_fails(example):
    with pytest.raises(AssertionError, match=r"(?s)502\.8 +52[45]\..*2 of 2 quantities failed"):
        example.check(step=20.0)
