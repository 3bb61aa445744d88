import csv
import io
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

import airvent
import flock


def assert_row_is_single_run(swept, index, single):
    assert swept["status"][index] == single.status
    for name, value in single.summary.items():
        assert np.isnan(swept[name][index]) if value is None else swept[name][index] == value


@pytest.mark.parametrize("engine", ["numba", "python"])
def test_airflow_rows_equal_single_runs(engine):
    vents, rates = np.array([[0.5], [2.0], [8.25], [12.0]]), [2.0, 1.66667, 1.5]
    swept = airvent.sweep(airvent.example(), avent=vents, gcr=rates, engine=engine)
    assert swept["min_pressure"].shape == (4, 3) and swept.summary == {"cases": 12, "failed": 10}
    for index in np.ndindex(4, 3):
        deck = replace(airvent.example(), avent=swept["avent"][index], gcr=swept["gcr"][index])
        assert_row_is_single_run(swept, index, airvent.run(deck))


@pytest.mark.parametrize("threads", [1, 3])
def test_flock_rows_equal_single_runs_whatever_runs_beside_them(threads):
    random = np.random.default_rng(3)
    varied = {
        "zl": random.uniform(30, 79, 150),
        "vot": random.uniform(0, 6, 150),
        "nc": random.integers(1, 3, 150),
    }
    keyboard = {
        "dt": random.uniform(0.5, 20, 150),
        "loops": random.integers(1, 5, 150),
        "steps": random.choice([9, 5000], 150),
    }
    swept = flock.sweep(flock.example(), threads=threads, **varied, **keyboard)
    for row in range(150):
        deck = replace(flock.example(), **{name: values[row] for name, values in varied.items()})
        assert_row_is_single_run(
            swept, row, flock.run(deck, **{n: v[row] for n, v in keyboard.items()})
        )


def test_a_bad_case_does_not_spoil_the_others():
    swept = flock.sweep(flock.example(), zl=[38.77, 90.0, np.nan, 38.77])
    assert list(swept["status"]) == ["ok", "bad_input", "bad_input", "ok"]
    assert swept["overfill"][3] == flock.run(flock.example()).summary["overfill"]
    assert "below the upper pool" in " ".join(swept.warnings)
    assert "nan" not in (swept.to_csv() + swept.to_json() + swept.printout()).lower()


@pytest.mark.parametrize(
    ("varied", "message"),
    [
        ({"zll": [1]}, "did you mean 'zl'"),
        ({"zl": [1, 2], "vot": [1, 2, 3]}, "broadcast"),
        ({"zl": []}, "not 0"),
        ({"zl": ["x"]}, "numbers"),
    ],
)
def test_bad_sweeps(varied, message):
    with pytest.raises(flock.InputError, match=message):
        flock.sweep(flock.example(), **varied)


def test_progress_reaches_the_total():
    calls = []
    airvent.sweep(
        airvent.example(), avent=np.linspace(5, 9, 600), progress=lambda *call: calls.append(call)
    )
    assert len(calls) > 1 and calls == sorted(calls) and calls[-1] == (600, 600)


def test_memory_does_not_follow_the_number_of_steps():
    def peak(dt):
        tracemalloc.start()
        assert flock.sweep(flock.example(), dt=[dt] * 200, loops=1, threads=1).ok
        held = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return held

    peak(10.0)  # loads the kernel
    assert peak(0.01) < 1.5 * peak(10.0)


def test_the_command_crosses_a_file_of_cases_with_a_range(cli, tmp_path):
    (tmp_path / "cases.csv").write_text(
        "My cases\n\nTitle;ZL (m);remark\n=low;10,5;a\nhigh;12;b\n", "utf-8-sig"
    )
    status, out, _ = cli(
        "flock74 sweep millers-ferry --cases cases.csv --vary vot=1:3:3 --format csv"
    )
    rows = list(csv.DictReader(io.StringIO(out)))
    assert status == 0
    assert [(row["title"], row["vot"]) for row in rows[2:4]] == [("'=low", "3.0"), ("high", "1.0")]
    assert float(rows[0]["zl"]) == pytest.approx(10.5 / 0.3048)


def test_the_command_reports_a_failed_case_and_a_misspelt_column(cli, tmp_path):
    assert cli("airvent sweep morrow-point --vary avent=2,8").status == 1
    (tmp_path / "cases.csv").write_text("avnt\n6\n")
    assert "did you mean 'avent'" in cli("airvent sweep morrow-point --cases cases.csv").err
