import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from airvent import cli as airvent_cli
from flock import cli as flock_cli

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=100, database=None
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    """Use up to four cores if pytest-xdist is installed and -n does not say otherwise."""
    if config.pluginmanager.has_plugin("xdist") and not hasattr(config, "workerinput"):
        option = config.option
        if option.numprocesses is None:
            option.numprocesses, option.maxprocesses = "auto", option.maxprocesses or 4
        if option.numprocesses and option.dist == "no":
            option.dist = "worksteal"
    return (yield)


def pytest_sessionstart(session):
    """Compile each kernel once, side by side, or every worker would compile them all."""
    if session.config.pluginmanager.has_plugin("dsession"):
        script = "import {0}; {0}.run({0}.example()); {0}.modern.simulate({0}.example())"
        commands = [[sys.executable, "-c", script.format(name)] for name in ("airvent", "flock")]
        for process in [subprocess.Popen(command, cwd=ROOT) for command in commands]:
            process.wait()


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run `airvent ...` or `flock74 ...` in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more, stdin=b""):
        program, *arguments = line.split()
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        main = {"airvent": airvent_cli.main, "flock74": flock_cli.main}[program]
        try:
            status = main([*arguments, *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        outcome = Outcome(status, *capsys.readouterr())
        assert "itself failed" not in outcome.err
        return outcome

    return run


@pytest.fixture(scope="session")
def fortran(tmp_path_factory):
    """The folder of the built Fortran witness."""
    if not (shutil.which("gfortran") and shutil.which("make")):
        stop = pytest.fail if os.environ.get("REQUIRE_GFORTRAN") else pytest.skip
        stop("gfortran and make are needed to build the Fortran witness")
    build = tmp_path_factory.mktemp("fortran")
    subprocess.run(["make", "-C", ROOT / "legacy_fortran", f"OUT={build}"], check=True)
    return build
