"""`explain` and the plots."""

import sys

import pytest

import airvent
import flock
from airvent import kernel
from airvent.explain import explain as explain_airflow
from flock.explain import explain as explain_flock
from golden_outputs import load


def passage(explanation, heading):
    found = next(p for p in explanation.passages if p.heading.startswith(heading))
    return [dict(zip(found.columns, values, strict=True)) for _, *values in found.rows]


def test_flocks_loops_are_table_b1s():
    loops = passage(explain_flock(flock.example("table-b1"), 120), "Look-ahead")
    table = load("table-b1")
    assert len(loops) == 3 and sys.getprofile() is None
    assert round(loops[-1]["dV out"], 5) == table.value("9", "DV")
    assert round(loops[-1]["change"], 5) == table.value("9", "DV32")


@pytest.mark.parametrize("at", [0, 45, 48.2, 49, 50.1, 51, 55, 78])
def test_airflows_step_ends_on_the_runs_own_row(at):
    explanation, run = explain_airflow(airvent.example(), at), airvent.run(airvent.example())
    row = max(1, list(run["T"] >= at - 1e-9).index(True))
    assert passage(explanation, "The forward step")[-1]["vx"] * kernel.AREAP == run["AP"][row]
    trials = passage(explanation, "AMACH")
    assert trials[-1]["CKA"] == run["CKB"][row]
    assert all(abs(trial["CKA"]) > 0.001 for trial in trials[:-1])
    stages, points = passage(explanation, "Runge-Kutta"), passage(explanation, "The five points")
    h = points[1]["t"] - points[0]["t"]
    mean = sum(weight * stage["F"] for weight, stage in zip((1, 2, 2, 1), stages, strict=False)) / 6
    assert points[1]["vx"] == pytest.approx(points[0]["vx"] + h * mean, rel=1e-12)


def test_the_numbers_come_from_the_running_kernel(monkeypatch):
    before = passage(explain_airflow(airvent.example(), 45), "Runge-Kutta")
    monkeypatch.setattr(kernel, "EK", 0.9)
    assert passage(explain_airflow(airvent.example(), 45), "Runge-Kutta") != before


def test_explaining_a_step_that_goes_wrong(cli):
    status, out, err = cli("flock74 explain millers-ferry --at 590")
    assert status == 0 and "imaginary" in err and "nan" not in out
    assert "broke down" in cli("airvent explain morrow-point --set gcr=2 --at 42").err


@pytest.mark.parametrize(
    ("command", "status", "texts"),
    [
        (
            "airvent run morrow-point",
            0,
            ["Figure 10", "Figure 14", "Figure 15A", "Figure 15C", "printed in 1968"],
        ),
        ("airvent run morrow-point --set gcr=2", 1, ["last good row"]),
        ("airvent inlet", 0, ["Figure 12B", "Figure 13", "printed in 1968"]),
        ("airvent simulate morrow-point", 0, ["gate shut", "pressure (psia)", "printed in 1968"]),
        ("airvent compare morrow-point", 1, ["tolerance", "AGC (psia)"]),
        ("airvent sweep morrow-point --vary avent=2:12:6", 1, ["failed case", "avent (ft2)"]),
        (
            "flock74 run table-b1",
            0,
            ["Figure B-2a", "Figure B-2b", "Figure B-3", "Figure B-4", "printed in"],
        ),
        ("flock74 simulate laboratory-si", 0, ["Z (m)", "CI_2", "first peak"]),
        (
            "flock74 sweep millers-ferry --vary zl=30:50:5 --vary vot=2,4",
            0,
            ["vot (min)", "incipient, HL-89-15"],
        ),
    ],
)
def test_figures(cli, tmp_path, command, status, texts):
    assert cli(f"{command} --plot figure.svg").status == status
    drawn = (tmp_path / "figure.svg").read_text()
    assert [text for text in texts if text not in drawn] == []


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_figure_formats(cli, tmp_path, suffix, start):
    cli(f"flock74 compare millers-ferry --only Z --plot figure.{suffix}")
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)
