"""Two ways to describe or to judge one lock must not give two verdicts."""

import pytest

from flock.design import site
from flock.modern import example, simulate
from tests.flock.modern.ships import with_keys


def verdict(case, name):
    return next(check for check in simulate(case).checks if check.name == name)


@pytest.mark.parametrize("length", [0.0, 0.5])
def test_an_outlet_at_the_gate_does_not_buy_a_pass_by_losing_the_jet(length):
    gate = with_keys(culvert__valve__opening_time=250.0)
    assert verdict(gate, "hawser forces").verdict == "unsure"
    outlet = with_keys(gate, culvert__length=length, culvert__outlets=[[0.0, 1.0]])
    check = verdict(outlet, "hawser forces")
    assert (check.verdict, check.figure < check.limit) == ("unsure", True)
    emptying = with_keys(outlet, operation="empty", chamber__level=3.0, pool__level=0.0)
    assert verdict(emptying, "hawser forces").verdict == "pass"


@pytest.mark.parametrize(("roof", "boils"), [(300.0, False), (324.0, True)])
def test_site_and_simulate_both_say_when_a_vented_roof_could_boil(roof, boils):
    keys = {"culvert__roof": roof, "culvert__valve__opening_time": 240.0, "pool__level": 450.0}
    case = with_keys(example("bay-springs-fill"), **keys)
    assert ("vapor pressure" in verdict(case, "cavitation").finding) == boils
    assert ("vapor pressure" in " ".join(site(case).printout().split())) == boils
