"""What a notebook shows, and the two example notebooks."""

import os
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import airvent
import flock
from airvent.explain import explain
from tests.conftest import ROOT

TITLE = "<script>A & B</script>"


def cells(shown):
    """The rows of every table. The page must be well formed."""
    page = ElementTree.fromstring(shown._repr_html_())
    return [[cell.text or "" for cell in row] for row in page.iter("tr")]


@pytest.mark.parametrize(
    ("make", "row"),
    [
        (airvent.example, ["gcr", "1.66667", "%/s", "closing rate of the gate"]),
        (airvent.inlet_example, ["k", "1.4", "", "ratio of specific heats"]),
        (flock.example, ["zu", "80.34", "ft", "elevation of the upper pool"]),
        (lambda: flock.modern.from_deck(flock.example()), ["culvert.1.valve.opening_time", "120"]),
        (lambda: airvent.modern.from_deck(airvent.example()), ["air.pressure", "11.26"]),
        (lambda: airvent.run(airvent.example()), ["min_pressure", "9.533", "psia"]),
        (lambda: airvent.run_inlet(airvent.inlet_example()), ["MACH2I", "MACH2R"]),
        (lambda: flock.run(flock.example()), ["min", "", "", "", "ft/s"]),
        (lambda: flock.sweep(flock.example(), vot=[[-1], [2]], nc=[1, 2]), ["-1", "2", "-"]),
        (lambda: flock.modern.simulate(flock.example()), ["checks", "name", "verdict"]),
        (lambda: airvent.design.size(airvent.example()), ["area"]),
        (lambda: explain(airvent.example(), 3.0), [""]),
        (lambda: flock.compare(run := flock.run(flock.example()), run), ["quantity", "unit"]),
    ],
)
def test_every_kind_shows_as_a_table(make, row):
    assert row in [found[: len(row)] for found in cells(make())]


def test_a_title_stays_text():
    deck = replace(flock.example(), title=TITLE)
    for shown in (deck, flock.run(deck), flock.modern.from_deck(deck)):
        assert ElementTree.fromstring(shown._repr_html_()).find("p/b").text == TITLE


def test_a_long_result_shows_its_two_ends():
    swept = flock.sweep(flock.example(), zl=np.linspace(30.0, 50.0, 10_001))
    firsts = [row[0] for row in cells(swept)]
    assert firsts[-13::6] == ["30", "…", "50"] and "10,001 rows" in swept._repr_html_()


def test_a_breakdown_is_told_before_any_number():
    result = airvent.run(replace(airvent.example(), delt=2.8))
    heading = result._repr_html_().partition("<table>")[0]
    assert "status: unstable" in heading and "broke down in DE2" in heading


@pytest.mark.slow
@pytest.mark.parametrize("name", ["airflow", "flock"])
def test_a_notebook_runs_and_shows_tables_and_a_figure(name, tmp_path, monkeypatch):
    if not os.environ.get("REQUIRE_NOTEBOOKS"):
        for module in ("ipykernel", "nbclient"):
            pytest.importorskip(module)
    import nbclient
    import nbformat

    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "examples" / f"{name}.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(tmp_path), startup_timeout=300)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            (shown,) = (output.data for output in cell.outputs if "data" in output)
            assert ("image/png" if "plot()" in cell.source else "text/html") in shown
