"""No option or key is overridden or dropped without a word."""

import json
import re

import pytest

import airvent
import flock
from mainframe.errors import InputError

VENT, LOCK = "airvent {} morrow-point", "flock74 {} millers-ferry"
VENT_SWEEP, LOCK_SWEEP = (each.format("sweep") + " --method modern" for each in (VENT, LOCK))
TIME = "culvert.valve.opening_time"


@pytest.mark.parametrize(
    ("line", "varied", "cause"),
    [
        (f"{VENT_SWEEP} --vary avent=6,12 --set vent.area=9", "avent", "vent.area"),
        (f"{VENT_SWEEP} --vary avent=6,12 --set vent.diameter=3", "avent", "vent.diameter"),
        (f"{VENT_SWEEP} --vary avent=6,12 --vary vent.area=8,9", "avent", "vent.area"),
        (f"{VENT_SWEEP} --vary gcr=1,2 --set gate.schedule=[[0,100],[9,0]]", "gcr", "schedule"),
        (f"{VENT_SWEEP} --vary vent.area=6,12 --set vent.diameter=3", "vent.area", "diameter"),
        (f"{LOCK_SWEEP} --vary vot=1,2 --set {TIME}=90", "vot", TIME),
        (f"{LOCK_SWEEP} --vary xl4=600,700 --set chamber.area=5e4", "xl4", "chamber.area"),
        (f"{LOCK_SWEEP} --vary xk3=1,2 --set culvert.downstream_loss=1", "xk3", "downstream_loss"),
        (
            f"{LOCK_SWEEP} --vary b=2,3 --set culvert.valve.discharge_coefficient=.8",
            "b",
            "discharge",
        ),
        (f"{LOCK_SWEEP} --vary culvert.width=8,9 --set culvert.1.width=7", "culvert.width", "1.w"),
        (
            "flock74 sweep european-lock --vary chamber.width=12,13",
            "chamber.width",
            "area is given",
        ),
        (LOCK.format("solve") + f" --for vot=1:4 --target overfill=1 --set {TIME}=90", "vot", TIME),
    ],
)
def test_varying_what_is_overridden_is_refused(cli, line, varied, cause):
    status, out, err = cli(line)
    assert (status, out) == (2, "")
    assert f"varying {varied} would change nothing, because" in err
    assert cause in err.partition("because")[2]


def test_so_is_a_column_of_cases(cli, tmp_path):
    (tmp_path / "cases.csv").write_text("vot\n1\n2\n")
    status, _, err = cli(f"{LOCK_SWEEP} --cases cases.csv --set {TIME}=90")
    assert status == 2 and "varying vot would change nothing" in err


def test_python_refuses_it_too():
    with pytest.raises(InputError, match="varying avent would change nothing"):
        airvent.modern.sweep(airvent.example(), {"avent": [6, 12], "vent.area": [9, 9]})
    with pytest.raises(InputError, match="vot is varied twice"):
        flock.modern.sweep(flock.example(), {"vot": [1, 2], "VOT": [3, 4]})


@pytest.mark.parametrize(
    ("line", "word"),
    [
        (VENT.format("simulate") + " --set vent.area=9 --set avent=6", "avent is not used"),
        (VENT.format("simulate") + " --set minc=0.01", "the modern solver has no such input"),
        (VENT.format("run") + " --set avent=6 --set AVENT=7", "avent is given more than once"),
        (VENT.format("sweep") + " --set avent=6 --vary avent=7,8", "both set and varied"),
        (f"{VENT_SWEEP} --set avent=6 --vary avent=7,8", "it is also varied"),
        (VENT.format("run") + " --state-record", "to the printout only"),
        (LOCK.format("run") + " --dt 12 --set dt=11", "--dt is not used"),
        (LOCK.format("run") + " --dt 12 --dt 11", "--dt is given more than once"),
        (LOCK.format("run") + " -o a.txt -o b.txt", "-o is given more than once"),
        (LOCK.format("sweep") + " --dt 12 --vary dt=10,11", "dt is both set and varied"),
        (LOCK.format("estimate") + " --set duration=50", "duration does not apply"),
        ("airvent size plain-dam --set output_step=2", "output_step does not apply"),
        (LOCK.format("estimate") + " --set zr=20", "zr does not apply"),
        ("flock74 estimate lower-granite --set culvert.1.roof=-9", "roof does not apply"),
        (LOCK.format("simulate") + " --set units=si", "converts no value"),
        (f"{LOCK_SWEEP} --vary output_step=1,2", "only sets the time between rows"),
        ("flock74 simulate european-lock --set culvert.valve.loss_constants=[2,3]", "is not used"),
    ],
)
def test_a_value_that_is_not_used_gets_a_warning(cli, line, word):
    status, out, err = cli(line, "--format", "json")
    assert status == 0 and err.count(word) == 1
    assert not out or any(word in each for each in json.loads(out)["warnings"])


@pytest.mark.parametrize(
    "line",
    [
        VENT.format("run") + " --set avent=7 --set avent=7 --engine numba --engine numba",
        f"{LOCK_SWEEP} --vary xk1=.1,.2 --set xk2=.1 --set culvert.downstream_loss=1",
        "flock74 simulate laboratory-si --set culvert.roof=-1 --set culvert.1.roof=-2",
        f"flock74 simulate lower-granite --set culvert.valve.schedule=[] --set {TIME}=200",
    ],
)
def test_values_that_all_count_get_none(cli, line):
    status, _, err = cli(line)
    assert status == 0 and not re.search("not used|is used|replaces", err)


def test_a_key_that_replaces_the_files_gets_a_note(cli):
    err = cli("flock74 simulate lower-granite --set culvert.valve.schedule=[[0,0],[90,1]]").err
    assert "note: setting culvert.valve.schedule replaces opening_time" in err


def test_repeated_lists_of_names_add_up(cli):
    out = cli(LOCK.format("run") + " --variables Q --variables Z --format csv").out
    assert out.startswith("XT,Q,Z\n")


@pytest.mark.parametrize("title", ["2024", "1e3", "true", "2024-05-01", "[1]", "nan"])
@pytest.mark.parametrize("line", [VENT.format("run"), "flock74 estimate lower-granite"])
def test_a_title_is_text_whatever_it_looks_like(cli, line, title):
    out = cli(line, "--set", f"title={title}", "--format", "json").out
    assert json.loads(out)["title"].endswith(title)


@pytest.mark.parametrize(
    ("line", "command"),
    [
        ("airvent run inlet-40f", "airvent inlet inlet-40f"),
        ("airvent inlet morrow-point", "airvent run morrow-point"),
        ("airvent sweep lower-granite", "flock74 simulate lower-granite"),
        ("flock74 calibrate plain-dam", "airvent simulate plain-dam"),
    ],
)
def test_an_example_of_another_command_points_there(cli, line, command):
    status, _, err = cli(line)
    assert status == 2 and f"`{command}`" in err


@pytest.mark.parametrize(
    ("lock", "length", "kept"),
    [("millers-ferry", "xl1", "xk1"), ("lower-granite", "culvert.length", "culvert.upstream_loss")],
)
def test_calibrate_names_a_setting_that_the_fit_replaces(cli, lock, length, kept):
    line = f"flock74 calibrate {lock} --filling-time 600 --set {length}=400 --set {kept}=0.2"
    assert "where the fit starts" not in cli(line).err
    fitted = cli(line, "--overfill", 0.8).err
    assert f"--set {length} is only where the fit starts" in fitted
    assert kept not in fitted


def test_a_key_that_is_no_number_is_not_called_unknown(cli):
    refusal = cli("flock74 sweep lower-granite --vary criterion=1,2").err
    assert "criterion: it is not a number of this case" in refusal


def test_site_says_that_it_has_no_use_for_a_ship(cli):
    outcome = cli("flock74 site european-lock-ship --set ship.bow=8")
    assert "--set ship.bow does not apply to this command" in outcome.err
