"""Describing a dam: the plain keys, keys that displace one another, and slips."""

import math
from dataclasses import replace

import numpy as np
import pytest

from airvent import modern
from airvent.modern import Chamber, simulate
from mainframe import InputError
from mainframe.reading.case_keys import changed

MORROW, PLAIN = modern.example(), modern.example("plain-dam")


def at(table, x):
    return np.interp(x, *zip(*table, strict=True))


def test_a_plain_shaft_is_two_equal_shafts_with_no_loss_between():
    plain = simulate(PLAIN)
    two = Chamber(623.0, 7.0, 605.0, 7.0, 598.55, contraction_loss=0.0, expansion_loss=0.0)
    stepped = simulate(replace(PLAIN, chamber=two))
    assert list(plain.events) == ["penstock", "gate shut", "flow stops"]
    for name in ("min_pressure", "max_velocity", "end_time"):
        assert plain.summary[name] == pytest.approx(stepped.summary[name], rel=1e-3)


def test_a_floor_at_the_top_of_the_gate_is_not_lost_to_rounding():
    assert 595.1 + 3.2 > 598.3
    keys = {"gate.invert": 595.1, "gate.height": 3.2, "chamber.floor": 598.3}
    assert simulate(changed(PLAIN, keys)).ok


def test_the_flow_gives_the_turbines_loss_and_back():
    by_flow = changed(MORROW, {"penstock.flow": 2544.4})  # the printout's first row
    assert by_flow.penstock.turbine_loss is None
    assert by_flow.turbine_loss == pytest.approx(82.75, abs=0.01)
    assert changed(by_flow, {"penstock.turbine_loss": 82.75}) == MORROW
    assert simulate(PLAIN)["AP"][0] == 45.0


def test_a_profile_holds_the_pipes_volume_where_the_pipe_lies():
    assert PLAIN.volume_table[0] == (533.0, pytest.approx(9.62 * 160))
    # The surface crosses the axis of the slope, which stands half a diameter off its invert.
    axis = 564.0 + 1.75 * math.cos(math.asin(62 / 120))
    assert at(PLAIN.volume_table, axis) == pytest.approx(9.62 * 75)
    assert at(PLAIN.length_table, axis) == pytest.approx(85)
    higher = changed(PLAIN, {"chamber.floor": 600.5})
    assert at(higher.volume_table, 598.5) == pytest.approx(2 * 7.0)


def test_tables_give_a_profile_to_draw_which_can_take_their_place():
    assert np.ravel(MORROW.profile) == pytest.approx([0, 7073.25, 59.575, 7073.25, 462.28, 6720])
    assert changed(MORROW, {"penstock.profile": MORROW.profile}).penstock.length_table == ()


@pytest.mark.parametrize(
    "profile",
    [
        [[0, 595], [62, 533], [100, 533]],  # a vertical shaft
        [[1000, 596.75], [1150, 533]],  # by stations, on the axis
        [[0, 595], [120, 525], [140, 525], [160, 534]],  # a draft tube that climbs
    ],
)
def test_other_profiles_run(profile):
    run = simulate(changed(PLAIN, {"penstock.profile": profile}))
    assert run.ok and "flow stops" in run.events and run.summary["water_balance"] < 1e-6


def test_a_key_displaces_its_rival():
    round_vent = changed(PLAIN, {"vent.area": math.pi}).vent
    assert (round_vent.diameter, round_vent.length) == (pytest.approx(2.0), 30.0)
    assert changed(PLAIN, {"vent.area": 2, "vent.friction": 1}).vent == modern.Vent(2, friction=1)
    assert changed(PLAIN, {"vent.width": 1, "vent.height": 2}).vent.section == 2
    assert changed(MORROW, {"vent.diameter": 2}).vent.section == math.pi
    scheduled = changed(MORROW, {"gate.schedule": [[0, 100], [9, 0]]})
    assert changed(scheduled, {"gate.closing_time": 60}) == MORROW


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"penstock.flow": 4000}, "penstock.flow: .* at most"),
        ({"penstock.flow": 40, "penstock.turbine_loss": 9}, "exactly one of"),
        ({"penstock.length_table": [[500, 1], [598.5, 99]]}, "both length_table and volume_table"),
        ({"penstock.profile": [[533, 160], [595, 0]]}, "distance along the pipe"),
        ({"penstock.profile": [[0, 595]]}, "penstock.profile: .* one at the turbine"),
        ({"penstock.profile": [[0, 62], [160, 0]]}, "penstock.profile: .* start at gate.invert"),
        ({"penstock.profile": [[0, 595], [160, 541]]}, "penstock.profile: .* below the tailwater"),
        ({"penstock.profile": [[0, 595], [50, 570], [90, 580], [160, 533]]}, "would not drain"),
        ({"chamber.floor": 597}, "chamber.floor: .* 598.5"),
        ({"chamber.step": 605}, "step and lower_area go together"),
        ({"chamber.expansion_loss": 1}, "chamber.expansion_loss: .* plain shaft"),
        ({"vent.area": -1}, "vent.area: .* above zero"),
        ({"vent.area": 1, "vent.diameter": 1}, "exactly one of"),
    ],
)
def test_keys_that_cannot_go_together_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        changed(PLAIN, keys)


def test_a_chamber_needs_its_floor():
    with pytest.raises(InputError, match="is missing"):
        Chamber(623.0, 7.0)
