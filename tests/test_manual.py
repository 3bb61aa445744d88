"""The manual's commands run, and its tables are the code's."""

import os
import re
import subprocess
import sys

import pytest
from conftest import ROOT

import airvent
from airvent import cli as airvent_cli
from airvent import inlet, kernel, variables
from flock import cli as flock_cli
from flock import equations
from flock import kernel as flock_kernel
from flock import variables as flock_variables
from studies import defects

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COMMANDS = [
    f"{program.parser.prog} {name}"
    for program in (airvent_cli.build(), flock_cli.build())
    for name in ("", *program.commands.choices)
]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?) *```", page.read_text(encoding="utf-8"), re.S)


def with_blocks(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@with_blocks("sh")
def test_the_commands_of_a_page(page, cli):
    for line in "".join(blocks(page, "sh")).splitlines():
        command, _, comment = line.strip().partition("#")
        if command.startswith(("airvent", "flock74")):
            status = cli(command).status
        else:
            command = re.sub(r"^python ", f'"{sys.executable}" ', command)
            status = subprocess.call(
                command, shell=True, env=os.environ | {"PYTHONPATH": str(ROOT)}
            )
        assert status == ("exits 1" in comment), line


@with_blocks("python")
def test_the_python_of_a_page(page):
    scope = {}
    exec("".join(blocks(page, "python")), scope)
    for name in [name for name in scope if name.startswith("test_")]:
        scope[name]()


@pytest.mark.parametrize("command", COMMANDS)
def test_help_ends_with_an_example_that_works(cli, command):
    *_, heading, example = cli(f"{command} --help").out.splitlines()
    assert heading == "example:" and example.strip().startswith(command.strip())
    assert cli(example).status == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readmes_printout_is_real():
    printout = airvent.run(airvent.example()).printout().splitlines()
    assert set(blocks(ROOT / "README.md", "text")[0].splitlines()) <= set(printout)


def test_every_output_is_listed():
    page = (ROOT / "docs/outputs.md").read_text(encoding="utf-8")
    for columns in (variables.COLUMNS, inlet.COLUMNS, flock_variables.COLUMNS):
        assert [
            n for n, column in columns.items() if f"| `{n}` | {column.unit} |" not in page
        ] == []


def test_the_concordance_names_real_functions():
    names = re.findall(r"`(\w+)`", (ROOT / "docs/concordance.md").read_text(encoding="utf-8"))
    assert set(names) <= {*vars(kernel), *vars(inlet), *vars(equations), *vars(flock_kernel)}


def test_the_table_of_defects_is_the_studys():
    assert "\n".join(defects.table()) in (ROOT / "docs/modern-vent.md").read_text(encoding="utf-8")
