"""The design calculations beyond the published examples, which `verify` scores."""

import json
from dataclasses import replace

import numpy as np
import pytest

import airvent
import flock
from airvent import modern as vent
from airvent.sizing import size
from flock import design, modern
from mainframe import InputError

EXAMPLE_1, EXAMPLE_2 = flock.example("table-c1"), flock.example("design-example-2")
MILLERS = flock.example("millers-ferry")


@pytest.mark.parametrize(
    ("options", "index"), [({}, 1.0), ({"criterion": "hl-89-15"}, 0.6), ({"index": 0.8}, 0.8)]
)
def test_flock_at_the_incipient_roof_gives_the_index(options, index):
    sheet = design.site(EXAMPLE_2, **options).summary
    least = flock.run(replace(EXAMPLE_2, zr=sheet["incipient_roof"])).summary["min_cavitation"]
    assert least == pytest.approx(index)
    assert (sheet["roof"], sheet["governs"]) == (
        pytest.approx(sheet["incipient_roof"] - 6),
        "cavitation",
    )


def test_the_rule_that_governs_is_named():
    expanded = design.site(replace(EXAMPLE_1, xk3=0.32, xk4=0.63), expansion=5)
    assert (expanded.summary["roof"], expanded.summary["governs"]) == (110, "submergence")
    assert "interpolated" not in expanded.printout()
    assert "interpolated" in design.site(EXAMPLE_1, expansion=2).printout()
    vented = design.site(EXAMPLE_2, vented=True).summary
    assert vented["governs"] == "venting"
    assert flock.run(replace(EXAMPLE_2, zr=vented["roof"])).summary[
        "min_roof_pressure"
    ] == pytest.approx(-10)


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        (
            "flock74 site design-example-2 --vented --expansion 5 --set xk3=.32 --set xk4=.63",
            "not feasible",
        ),
        ("flock74 site table-c1 --expansion 6", "supply --index"),
        ("flock74 site table-c1 --dt 1", "no valid run"),
        ("flock74 site table-c1 --set vot=0", "too coarse"),
        ("flock74 calibrate millers-ferry", "give a measurement"),
        ("flock74 calibrate millers-ferry --filling-time 9.5", "the nearest is"),
        ("flock74 calibrate millers-ferry --velocity 30", "both the velocity and the head"),
        ("flock74 calibrate millers-ferry --velocity 30 --head 1", "is below"),
        ("flock74 calibrate millers-ferry --overfill -1", "above zero"),
        ("flock74 surge bay-springs-fill", "needs a case"),
        ("flock74 surge --flow 1e7 --width 30 --depth 3", "supercritical"),
        ("flock74 air table-c1 --set zr=90", "draws no air"),
        ("flock74 air --diameter 6 --pressure-drop 20", "one atmosphere"),
        ("airvent size morrow-point --set gcr=2", "the method cannot find the size"),
        (
            "airvent size morrow-point --max-velocity 2000 --max-drop 9",
            "the method cannot find the size",
        ),
        ("airvent size morrow-point --set gcr=20 --method modern", "the column separates"),
        ("airvent size morrow-point-modern --method historical", "needs a card deck"),
        ("airvent size morrow-point --max-drop 0", "above zero"),
    ],
)
def test_an_impossible_request_gets_a_reason(cli, command, reason):
    status, out, err = cli(command)
    assert (status, out) == (2, "") and reason in err


def test_calibrate_writes_a_deck_that_gives_the_measurements(cli):
    assert (
        cli("flock74 calibrate millers-ferry --filling-time 600 --overfill 0.7 -o new.deck").status
        == 0
    )
    summary = json.loads(cli("flock74 run new.deck --format json").out)["summary"]
    assert summary["filling_time"] == pytest.approx(600, abs=0.2)
    assert summary["overfill"] == pytest.approx(0.7, abs=0.01)


def test_a_noisy_record_in_metres_gives_back_the_lock(cli, tmp_path):
    seconds = np.arange(0.0, 760.0, 2.0)
    truth = modern.simulate(replace(MILLERS, xk4=0.65, xl1=450.0), times=seconds)["Z"]
    metres = 0.3048 * (truth + np.random.default_rng(56).normal(0, 0.01, seconds.size))
    rows = "".join(
        f"{t:g};{z:.4f}\n".replace(".", ",") for t, z in zip(seconds, metres, strict=True)
    )
    (tmp_path / "gauge.csv").write_text("time (s);level (m)\n" + rows)
    found = json.loads(cli("flock74 calibrate millers-ferry --record gauge.csv --format json").out)[
        "summary"
    ]
    assert found["kt"] == pytest.approx(1.7, rel=0.002) and found["xl1"] == pytest.approx(
        450, rel=0.02
    )
    assert found["kt_method_1"] == pytest.approx(1.7, rel=0.03)
    assert found["kt_method_2"] == pytest.approx(1.7, rel=0.005)
    assert (
        "datum and unit"
        in cli("flock74 calibrate millers-ferry --record gauge.csv --level-column level:ft").err
    )


def test_a_record_in_the_wrong_time_unit_is_refused():
    run = flock.run(MILLERS)
    with pytest.raises(InputError, match="no losses fit"):
        design.calibrate(MILLERS, record={"time": run["XT"], "level": run["Z"]})


def test_a_small_surge_is_the_linear_wave():
    sheet = design.surge(10.0, 300.0, 13.0, distance=2046.0, peak_time=20.0).summary
    celerity = (32.2 * 13) ** 0.5
    assert sheet["height"] == pytest.approx(10 / (300 * celerity), rel=1e-3)
    assert sheet["arrival_time"] == pytest.approx(120, rel=1e-3)


def test_surge_refuses_an_unknown_system_of_units():
    with pytest.raises(InputError, match="units"):
        design.surge(16_000.0, 300.0, 13.0, units="US")


def test_air_demand_uses_table_c2s_jet():
    sheet = design.air_demand(replace(EXAMPLE_1, zr=115.0), curve=(0.0066, 1.4)).summary
    froude = 57.39 / (32.2 * 4.96) ** 0.5  # at 1.4 min
    assert sheet["time"] == 84 and sheet["froude"] == pytest.approx(froude, rel=2e-3)
    assert sheet["air_demand"] == pytest.approx(0.0066 * (froude - 1) ** 1.4 * 7117 / 2, rel=5e-3)


def test_the_historical_size_is_the_smallest_that_serves():
    area = size(airvent.example()).summary["area"]
    speeds = airvent.sweep(airvent.example(), avent=[area - 0.01, area])["max_velocity"]
    assert speeds[0] > 300 >= speeds[1]


def test_the_modern_size_is_the_smallest_that_serves():
    sheet = size(vent.example(), max_drop=1.0).summary
    decks = (replace(airvent.example(), avent=sheet["area"] - less) for less in (0.01, 0))
    smaller, chosen = (vent.simulate(deck).summary["min_pressure"] for deck in decks)
    assert smaller < 10.26 <= chosen and sheet["governs"] == "pressure"
