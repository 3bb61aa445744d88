"""No pass outruns its evidence, and the figures that engineers quote."""

import dataclasses
import json
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import airvent
import flock
from golden_outputs.comparison.curves import common_times, share_covered
from mainframe import InputError

EVERY_SECOND = np.arange(0.0, 591.0)


@pytest.fixture(scope="module")
def run():
    """Millers Ferry: a row every 10 s, to 590 s."""
    return flock.run(flock.example())


def copy(run, times, *names):
    """A model that is right wherever it has rows."""
    times = np.asarray(times, float)
    return {"time (s)": times} | {n: np.interp(times, 60 * run["XT"], run[n]) for n in names or "Z"}


def said(report, words):
    return sum(words in note for note in report.warnings)


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ([0, 600, 1200], "only one time"),
        ([300], "only one time"),
        (np.arange(0, 9.9, 0.1), "only one time"),  # minutes, given as seconds
        (np.arange(0, 51), "only 8 %"),
        (np.arange(540, 9000), "only 8 %"),
        ([0, 590], "only 0 %"),
        ([0, 10, 20, 570, 580, 590], "only 6 %"),
    ],
)
def test_a_sliver_is_an_error_that_questions_the_time(run, times, message):
    with pytest.raises(InputError, match=f"{message}.*read in s.*unit of time"):
        flock.compare(run, copy(run, times))


def test_a_lock_that_empties_itself_does_not_pass_on_its_first_row(cli, tmp_path):
    (tmp_path / "model.csv").write_text("time,Z\n0,38.77\n10,0\n20,0\n")
    for options in ("", "--map XT=time", "--map XT=time --start 0", "--map XT=time --end 20"):
        status, out, err = cli(f"flock74 compare millers-ferry model.csv {options}")
        assert (status, out) == (2, "") and "unit of time" in err
    assert cli("flock74 compare millers-ferry model.csv --end 20").status == 1


def test_a_chosen_sliver_passes_and_says_how_little_it_is(run):
    report = flock.compare(run, copy(run, np.arange(31)), end=30)
    assert report.ok and "5 % of the run was compared, at 4 times from 0 to 30 s" in report.verdict
    assert said(report, "a constant would pass as well for Z")
    assert not said(flock.compare(run, copy(run, EVERY_SECOND)), "a constant")


@pytest.mark.parametrize(
    ("times", "seconds", "hole"),
    [
        (EVERY_SECOND, 590, None),
        (np.arange(0, 551, 50), 550, None),
        ([0, 60], 59, "0 and 60 s"),
        ([0, 120, 300], 118, "120 and 300 s, the widest of 2"),
        ([*range(101), *range(300, 591)], 100 + 59 + 290, "100 and 300 s"),
        ([*range(101), *range(500, 591)], 100 + 90, "100 and 500 s"),
    ],
)
def test_a_hole_is_neither_compared_nor_counted(run, times, seconds, hole):
    report = flock.compare(run, copy(run, times), tolerance=1e-9)
    assert report.ok and report.share == pytest.approx(seconds / 590)
    assert said(report, f"between {hole}" if hole else "between") == bool(hole)


@given(st.sets(st.integers(0, 590), min_size=2), st.integers(0, 590))
def test_one_more_row_never_covers_less(times, extra):
    fewer, more = (np.array(sorted(t), float) for t in (times, {*times, extra}))
    assert share_covered(fewer, 590.0) - 1e-12 <= share_covered(more, 590.0) <= 1.0 + 1e-12


def test_each_table_is_interpolated_only_where_it_is_the_finer():
    ours, theirs = np.arange(0.0, 101.0, 10.0), np.array([*range(1, 23), 55.0, 95.0, 140.0])
    assert list(common_times(ours, theirs, -np.inf, np.inf)) == [10, 20, 22, 55, 95]


def test_a_few_gaps_are_counted_and_the_rest_is_judged(run):
    model = copy(run, 60 * run["XT"], "Z", "Q")
    model["Q"][[7, 20, 21]] = np.nan
    report = flock.compare(run, model, tolerance=1e-6)
    assert report.ok and list(report["points"]) == [57, 60]
    assert said(report, "3 rows of column 'Q' without a value, the first at row 7")


def test_columns_may_have_steps_of_their_own(run):
    model = copy(run, EVERY_SECOND, "Z", "Q")
    model["Q"][EVERY_SECOND % 20 != 0] = np.nan
    assert flock.compare(run, model).share == pytest.approx(580 / 590)


@pytest.mark.parametrize("names", ["Z", "ZQ"])
@pytest.mark.parametrize(
    ("lost", "value", "message"),
    [
        (slice(580, None), np.nan, "no value at 580 s or later"),
        (slice(0, 400), np.nan, "mostly missing"),
        (slice(20, 570), np.nan, "mostly missing"),
        (slice(None), np.nan, "no values|no row"),
        (slice(300, 301), np.inf, "infinite"),
    ],
)
def test_gaps_cannot_hide_a_model_that_broke_down(run, names, lost, value, message):
    model = copy(run, EVERY_SECOND, *names)
    model["Z"][lost] = value
    with pytest.raises(InputError, match=message):
        flock.compare(run, model)


def test_the_part_before_a_breakdown_may_be_chosen(run):
    model = copy(run, EVERY_SECOND)
    model["Z"][301:] = np.nan
    assert "50 % of the run" in flock.assert_agrees(run, model, end=300).verdict


def test_a_spike_between_the_compared_times_is_pointed_out(run):
    model = copy(run, EVERY_SECOND)
    assert not said(flock.compare(run, model), "Not judged")
    model["Z"][205] = 0.0
    assert said(flock.compare(run, model), "at 205 s the model's Z is 0")


def test_a_quantity_without_meaning_there_is_not_passed(run):
    model = copy(run, EVERY_SECOND, "Z", "CI")
    report = flock.compare(run, model, start=450)
    assert list(report["quantity"]) == ["Z"] and said(report, "CI is not compared")
    with pytest.raises(InputError, match="nothing to compare"):
        flock.compare(run, model, start=450, only="CI")
    with pytest.raises(InputError, match="nothing to compare"):  # it passes 10 at 360 s
        flock.compare(run, copy(run, EVERY_SECOND[320:], "CI"))


def test_no_row_says_pass_if_either_run_broke_down(run):
    broken = dataclasses.replace(run, status="unconverged")
    for reference, model in ((broken, run), (run, broken), (run, broken.to_dataframe())):
        report = flock.compare(reference, model)
        assert not report.ok and set(report["verdict"]) == {"void"}
        assert report.verdict.startswith("No pass") and said(report, "unconverged")


@pytest.mark.parametrize("window", [{"start": 9, "end": 3}, {"start": np.nan}])
def test_a_window_runs_forward(run, window):
    with pytest.raises(InputError, match="not before the end"):
        flock.compare(run, run, **window)


def test_the_figures_of_a_lock_that_is_later_and_stronger(run):
    model = copy(run, EVERY_SECOND, "Z", "Q")
    model["Z"] = 80.34 + (model["Z"] - 80.34) * 1.1
    model["Z"][-1] -= 0.5  # past its peak
    model["time (s)"], model["Q"] = model["time (s)"] + 7.0, model["Q"] + 50.0
    figures = flock.compare(run, model).figures
    assert {name: each.reference for name, each in figures.items()}.items() <= run.summary.items()
    assert [each.model for each in figures.values()] == pytest.approx(
        [run.summary["filling_time"] + 7, 1.1 * (run["Z"].max() - 80.34), run["Q"].max() + 50], 1e-3
    )


@pytest.mark.parametrize(
    ("times", "end", "found"),
    [
        (np.arange(101), None, []),
        (np.arange(301), None, ["max_flow"]),
        (EVERY_SECOND, 300, ["max_flow"]),
        (np.arange(200, 551), None, ["filling_time"]),
        (np.arange(0, 591, 118), None, []),
    ],
)
def test_no_figure_is_made_up_where_the_model_has_no_rows(run, times, end, found):
    figures = flock.compare(run, copy(run, times, "Z", "Q"), end=end).figures
    assert [name for name, each in figures.items() if each.model is not None] == found


def test_the_figures_of_a_vent_from_gauge_pressure_and_si():
    run = airvent.run(airvent.example())
    model = {
        "t (s)": run["T"],
        "p (psig)": run["AGC"] - run.deck.patm,
        "v (m/s)": run["VOUT"] * 0.3048,
    }
    figures = json.loads(airvent.assert_agrees(run, model, tolerance=1e-9).to_json())["figures"]
    assert {name: each["model"] for name, each in figures.items()} == pytest.approx(
        {name: run.summary[name] for name in ("min_pressure", "max_velocity")}
    )


@pytest.mark.parametrize(
    "headers",
    [
        ("time (s)", "level (m)", "flow (m3/s)"),
        ("seconds", "stage (meters)", "Q (cms)"),
        ("Secs", "Lvl_m", "flow (m3/s)", "gap (m)"),
        ("Zeit [s]", "Wasserstand [m ü. NN]", "Abfluss [m³/s]"),
        ("time (s)", "chamber (m)", "flow (m3/s)", "upper pool level (m)"),
        ("Time", "wl (m)", "culverts [m3/s]"),
        ("elapsed [s]", "chamber level (m)", "discharge (m3/s)", "pool (m)"),
    ],
)
def test_plain_columns_need_no_map(run, headers):
    values = 60 * run["XT"], run["Z"] * 0.3048, run["Q"] * 0.3048**3, run["Z"]
    report = flock.compare(run, dict(reversed(list(zip(headers, values, strict=False)))))
    assert report.ok and set(report["quantity"]) == {"Z", "Q"} and said(report, "Taken by name")


@pytest.mark.parametrize("name", ["Lvl", "WSE", "Elev", "sim_wl", "Lower Granite level"])
def test_a_level_without_a_unit_outranks_another_length(run, name):
    model = {"t (s)": 60 * run["XT"], name: run["Z"], "stroke (ft)": run["XBB"]}
    assert flock.compare(run, model).ok


def test_a_level_in_an_unknown_unit_is_refused_and_not_passed_over(run):
    model = {"t (s)": 60 * run["XT"], "level (mtr)": 0 * run["Z"], "flow (cfs)": run["Q"]}
    with pytest.raises(InputError, match="unknown unit 'mtr'"):
        flock.compare(run, model)
    assert flock.compare(run, model, only=["Q"]).ok


def test_minutes_and_seconds_read_as_hours_are_questioned(run):
    model = {"time": ["0:00", "1:00", "2:00"], "Z": run["Z"][:13:6]}
    with pytest.raises(InputError, match=r"as hours and minutes.*--time-format mm:ss"):
        flock.compare(run, model)


@pytest.mark.parametrize("names", [("time (s)", "T (K)"), ("Time", "T"), ("t", "T")])
def test_a_temperature_is_not_taken_for_the_vents_time(names):
    vent = airvent.run(airvent.example())
    kelvins = 278.0 * (vent["AGC"] / 11.26) ** 0.286
    model = dict(zip((*names, "p (psia)"), (vent["T"], kelvins.round(), vent["AGC"]), strict=True))
    report = airvent.compare(vent, model)
    assert report.ok and report.share == pytest.approx(1.0)


def test_minutes_and_seconds_without_a_colon_get_no_verdict(run):
    packed = [100 * (t // 60) + t % 60 for t in range(0, 600, 10)]
    with pytest.raises(InputError, match="100 follows 50"):
        flock.compare(run, {"time": packed, "Z": run["Z"]})


def test_a_doubtful_column_is_not_guessed(run):
    with pytest.raises(InputError, match="nothing to compare"):
        flock.compare(run, {"t (s)": 60 * run["XT"], "a (ft)": run["Z"], "b (ft)": run["Z"]})


def test_a_clock_counts_from_its_first_row_or_from_zero(run, cli, tmp_path):
    start = datetime(2024, 5, 17, 23, 55)
    rows = [
        f"{start + timedelta(seconds=t)},{z}\n"
        for t, z in zip(*copy(run, EVERY_SECOND[20:]).values(), strict=True)
    ]
    (tmp_path / "model.csv").write_text("".join(["when,Z\n", *rows]))
    status, out, _ = cli("flock74 compare millers-ferry model.csv")
    assert status == 1 and "The first row, 2024-05-17 23:55:20" in out
    status, out, _ = cli("flock74 compare millers-ferry model.csv --zero 2024-05-17T23:55:00")
    assert status == 0 and "The first row" not in out


def test_numbers_may_have_a_zero_too(run):
    model = copy(run, EVERY_SECOND)
    model["time (s)"] = EVERY_SECOND + 45.0
    assert flock.compare(run, model, zero=45).ok and not flock.compare(run, model).ok


@pytest.mark.parametrize(
    "line", ["flock74 compare millers-ferry", "airvent compare morrow-point --set gcr=2"]
)
def test_each_note_is_said_once(cli, line):
    warnings = json.loads(cli(f"{line} --format json").out)["warnings"]
    _, out, err = cli(line)
    shown = "".join((out + err).replace("***", "").split())
    assert warnings and all(shown.count("".join(note.split())) == 1 for note in warnings)


def test_a_table_in_our_names_gets_no_guesses(run):
    model = {"XT": run["XT"], "Z": run["Z"], "flow (cfs)": 0 * run["Q"]}
    assert flock.compare(run, model).ok and flock.compare(run, model, only=["XT", "Z"]).ok


@pytest.mark.parametrize(
    "text",
    [
        "# XT,Z\n0,38.77\n1,40.21\n",
        "XT Z\n0 38.77\n1 40.21\n",
        "XT,Z\n0,38.77\n1,39\n1,40.21\n",
        "XT,Z,Q\nmin,m,cms\n0,11.817,0\n1,12.255,80.11\n",
        "Date,Time,Z\n17/05/2024,23:59:30,38.77\n18/05/2024,00:00:30,40.21\n",
    ],
)
def test_tables_as_models_write_them(cli, tmp_path, text):
    (tmp_path / "model.txt").write_text(text)
    status, out, _ = cli("flock74 compare millers-ferry --tolerance Z=0.02 model.txt")
    assert status == 0 and "10 % of the run" in out and "model columns" not in out
