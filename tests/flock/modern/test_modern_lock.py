import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import flock
from flock import modern
from flock.modern import Canal, Chamber, Closing, Pool, Section, Valve, canal, formulae, simulate
from golden_outputs import examples
from mainframe import InputError

LOCK = modern.from_deck(flock.example("millers-ferry-two-valves"))
(CULVERT,) = LOCK.culvert
SINGLE = replace(CULVERT, count=1)
TOML = examples.LOCK_CASES["bay-springs-fill"].path.read_text()


def summary(**changes):
    return simulate(replace(LOCK, **changes)).summary


def with_valve(culvert=CULVERT, **changes):
    return replace(culvert, valve=replace(culvert.valve, **changes))


def test_millers_ferry():
    result = simulate(flock.example("millers-ferry-two-valves"))
    assert result.summary["filling_time"] == pytest.approx(570.4, rel=1e-3)
    assert result.summary["overfill"] == pytest.approx(0.806, rel=1e-3)
    assert result["Q"].min() < 0 and result["Z"][result["Q"] < 0].min() < 80.34
    assert simulate(LOCK, tolerance=1e-12).summary == pytest.approx(result.summary, rel=1e-5)
    assert pickle.loads(pickle.dumps(result)).summary == result.summary


def test_without_losses_the_swing_is_formula_iii():
    lossless = replace(
        CULVERT, upstream_loss=0, downstream_loss=0, valve=Valve(0.0, loss_table=((1.0, 1e-6),))
    )
    found = summary(culvert=(lossless,), pool=Pool(80.34, area=2 * 55020.0))
    omega = math.sqrt(32.2 * 200 / (377 * 55020) * 1.5)
    assert found["filling_time"] == pytest.approx(math.pi / 2 / omega, rel=1e-4)
    assert found["period"] == pytest.approx(2 * math.pi / omega, rel=1e-4)
    assert found["overfill"] == pytest.approx(41.57 / 1.5, rel=1e-4)


def test_emptying_mirrors_filling():
    emptied = summary(operation="empty", chamber=Chamber(80.34, 55020.0), pool=Pool(38.77))
    for name in ("filling_time", "overfill", "max_flow"):
        assert emptied[name] == pytest.approx(summary()[name], rel=1e-7)


def test_si_gives_the_same_lock():
    m = 0.3048
    culvert = replace(CULVERT, width=10 * m, height=10 * m, roof=26 * m, length=377 * m)
    found = summary(
        units="si",
        chamber=Chamber(38.77 * m, 55020 * m * m),
        pool=Pool(80.34 * m),
        culvert=(culvert,),
    )
    for name in ("filling_time", "min_cavitation"):
        assert found[name] == pytest.approx(summary()[name], rel=5e-4)  # g is 9.81, not 32.2 ft/s2


def test_two_listed_culverts_equal_a_count_of_two():
    assert summary(culvert=(SINGLE, SINGLE)) == pytest.approx(summary(), rel=1e-5)


def test_a_late_valve_and_one_that_stays_shut():
    late = simulate(replace(LOCK, culvert=(SINGLE, with_valve(SINGLE, delay=100.0))))
    waiting = late["XT"] * 60 <= 100
    assert not late["V_2"][waiting].any() and late["V_1"][waiting].max() > 10
    shut = replace(SINGLE, valve=Valve(schedule=((0.0, 0.0),)))
    one = summary(culvert=(SINGLE,))["filling_time"]
    assert summary(culvert=(SINGLE, shut))["filling_time"] == pytest.approx(one)
    assert summary()["filling_time"] < late.summary["filling_time"] < one


def test_a_delay_only_shifts_time():
    for opening_time in (0.0, 120.0):
        times = [
            summary(culvert=(with_valve(opening_time=opening_time, delay=d),))["filling_time"]
            for d in (0, 50)
        ]
        assert times[1] - times[0] == pytest.approx(50)


def test_a_stepped_schedule_waits_at_its_opening():
    result = simulate(modern.example("john-day-stepped"), times=[60, 200, 340, 404, 405])
    assert result["XBB"][:3] == pytest.approx(0.3) and result["XBB"][3] < 1 == result["XBB"][4]


def test_tables_that_trace_flocks_curves_give_flocks_answer():
    valve, shares = CULVERT.valve, np.linspace(0, 1, 41)
    tabulated = Valve(
        schedule=tuple((120 * s, valve.opening(s)) for s in shares),
        loss_table=tuple((s, valve.loss(s)) for s in (0.2, 1.0)),
        contraction_table=tuple((s, valve.contraction(s)) for s in shares),
    )
    found = summary(culvert=(replace(CULVERT, valve=tabulated),))
    assert found["filling_time"] == pytest.approx(570.4, abs=0.1)
    assert found["min_cavitation"] == pytest.approx(summary()["min_cavitation"], abs=0.005)


def test_water_is_conserved_with_a_changing_area_and_a_finite_pool():
    chamber = Chamber(38.77, area_table=((38.77, 40_000.0), (88.77, 90_000.0)))
    result = simulate(replace(LOCK, chamber=chamber, pool=Pool(80.34, area=300_000.0)))
    rise = result["Z"] - 38.77
    assert 40_000 * rise + 500 * rise**2 == pytest.approx(300_000 * (80.34 - result["ZP"]), abs=1.0)


def test_sections_follow_equation_5_14():
    sections = (Section(200, 100), Section(354, 100, share=0.5, loss=0.4))
    culvert = replace(CULVERT, length=None, sections=sections)
    assert culvert.inertial_length == 377 and culvert.fixed_loss == pytest.approx(1.7)


def test_closing_early_cuts_the_overtravel():
    cut = summary(closing=Closing(head=2.0, time=60.0, opening=0.14))
    assert 0 < cut["overfill"] < 0.1 and cut["filling_time"] > 600
    reopened = summary(closing=Closing(head=2.0, time=60.0, opening=0.14, reopen_after=3.0))
    assert cut["overfill"] < reopened["overfill"] < summary()["overfill"]


def test_valves_that_shut_too_soon_or_a_short_run_give_no_filling_time():
    result = simulate(replace(LOCK, closing=Closing(head=10.0, time=30.0)))
    assert result.summary["filling_time"] is None and "valves are shut" in result.warnings[0]
    assert summary(duration=100.0)["filling_time"] is None
    assert summary(duration=600.0)["overfill"] is None


@pytest.mark.parametrize("flow", [-5000.0, 10.0, 16_000.0])
def test_the_surge_carries_its_flow(flow):
    depth = 13 + canal.surge_height(flow, 300, 13, 32.2)
    assert 300 * depth * 2 * (math.sqrt(32.2 * depth) - math.sqrt(32.2 * 13)) == pytest.approx(flow)


def test_a_canal_too_small_to_feed_the_lock():
    assert (
        simulate(replace(LOCK, pool=Pool(80.34, canal=Canal(40.0, 8.0)))).status == "canal_critical"
    )


def test_estimate_is_close_to_the_solver_and_warns_outside_its_range():
    sheet = modern.estimate(LOCK)
    assert sheet.summary["pillsbury_time"] == pytest.approx(sheet.summary["filling_time_II"])
    assert sheet.summary["pillsbury_time"] == pytest.approx(570.4, rel=0.02) and not sheet.warnings
    assert len(modern.estimate(replace(LOCK, chamber=Chamber(79.0, 55020.0))).warnings) >= 2
    assert formulae.damped(1e8).filling_time == pytest.approx(
        formulae.inertialess_time(1e8), rel=1e-3
    )


@pytest.mark.parametrize("name", examples.LOCK_CASES)
def test_every_bundled_case_runs(cli, name):
    status, out, _ = cli(f"flock74 simulate {name}")
    assert status == 0 and "first peak" in out and "nan" not in out


def test_every_commented_key_of_the_example_works():
    text = TOML
    for key in (
        "duration",
        "output_step",
        "canal",
        "sections",
        "delay",
        "pauses",
        "area_table",
        "[closing]",
        "head",
        "time",
        "opening",
        "reopen_after",
    ):
        assert f"\n# {key} " in text
        text = text.replace(f"\n# {key} ", f"\n{key} ")
    text = text.replace("\narea = 72710", "\n#").replace("\nlength = 570", "\n#")
    assert "closing begins" in simulate(modern.parse_case(text)).events


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\nwidth = 14", "\nwidht = 14", r"line \d+ \(culvert\[1\].widht\).*did you mean 'width'"),
        ("\nwidth = 14", "", r"culvert\[1\].width\): is missing"),
        ("\nwidth = 14", "\nwidth = -1", "must be above zero"),
        ("\nwidth = 14", "\nwidth = nan", "must be a number"),
        ("\nwidth = 14", '\nwidth = "14"', "must be a number"),
        ("\nwidth = 14", "\nwidth = ", "not valid TOML"),
        ('= "fill"', '= "empty"', "pool must be below"),
        ("# area_table", "area_table", "exactly one of area and area_table"),
        ("# delay = 20", "loss_table = [[0.5, 2], [0.4, 3]]", "first values rise"),
        (
            "# delay = 20",
            "loss_table = [[50, 2], [100, 1]]",
            "point 1 of loss_table is 50.0: it must be from 1e-07 to 1",
        ),
        ("# delay = 20", "loss_table = [[0.5]]", "must hold 2 values"),
    ],
)
def test_bad_case_files(old, new, message):
    with pytest.raises(InputError, match=message):
        modern.parse_case(TOML.replace(old, new))


def test_inertia_upstream_of_the_valve_lowers_the_well_and_the_roof_pressure():
    times = [39.99, 40.0, 40.01]
    old = simulate(LOCK, times=times)
    new = simulate(replace(LOCK, culvert=(replace(CULVERT, upstream_length=150.0),)), times=times)
    head = 150 / 32.2 * (old["V"][2] - old["V"][0]) / 0.02
    for name in ("ZW", "ZV", "PVC"):
        assert old[name][1] - new[name][1] == pytest.approx(head, rel=1e-3)
    assert new["CI"][1] < old["CI"][1] and new["Z"] == pytest.approx(old["Z"])
    assert simulate(new.case, times=[0.0])["ZW"][0] == 80.34
