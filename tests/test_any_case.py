"""The design commands treat a case alike: its engine, its settings and its doubtful values."""

import pytest

from mainframe.solving import integration


@pytest.mark.parametrize(
    "line",
    [
        "flock74 compare european-lock european-lock.csv --only Z,Q",
        "airvent compare plain-dam plain-dam.csv --only AGC",
        "flock74 site european-lock",
        "flock74 calibrate european-lock --filling-time 480",
        "flock74 calibrate european-lock --record european-lock.csv",
    ],
)
def test_every_run_of_a_case_is_on_the_engine_asked_for(cli, monkeypatch, line):
    program, _, name, *_ = line.split()
    cli(f"{program} simulate {name} --format csv -o {name}.csv")
    asked, start = set(), integration.Integration.__init__

    def spy(self, *arguments, engine, **more):
        asked.add(engine)
        start(self, *arguments, engine="numba", **more)  # to be quick

    monkeypatch.setattr(integration.Integration, "__init__", spy)
    assert cli(f"{line} --engine python").status == 0
    assert asked == {"python"}
