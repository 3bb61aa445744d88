"""The two commands, and the results that they write."""

import csv
import io
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest

import airvent
import flock
from flock import cli as flock_cli
from tests.conftest import ROOT

HEADER = (
    "T,QGA,AR,AP,AS,AGC,VIN,VOUT,P3,PA,PGA,CA,ERTAGC,ENRTAP,MACHA,MACHGA,SPWTAG,SPVOL,WTFLA,CKB"
)


def process(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, *arguments], cwd=ROOT, **pipes, **options)


def test_csv_has_the_originals_names_and_full_precision(cli):
    out = cli("airvent run morrow-point --format csv").out
    assert out.splitlines()[0] == HEADER
    assert np.array_equal(
        np.loadtxt(io.StringIO(out), delimiter=",", skiprows=1)[:, 5],
        airvent.run(airvent.example())["AGC"],
    )


def test_json_holds_the_warnings_about_the_cards(cli):
    deck = airvent.example().to_cards().replace("  8.2500", "   82500")
    result = json.loads(cli("airvent run - --format json", stdin=deck.encode()).out)
    assert {"summary", "columns", "units", "warnings"} <= set(result)
    assert "no decimal point" in result["warnings"][0]
    assert result["units"]["AGC"] == "psia" and len(result["columns"]["T"]) == 81


def test_several_decks_and_a_title_that_looks_like_a_formula(cli):
    decks = replace(airvent.example(), title="=1+1"), replace(airvent.example(), gcr=2.0)
    airvent.write_deck(decks, "stack")
    status, out, err = cli("airvent run stack --format csv")
    rows = list(csv.DictReader(io.StringIO(out)))
    assert (status, rows[0]["TITLE"], rows[-1]["DECK"]) == (1, "'=1+1", "2")
    assert "deck 2: AIRFLOW broke down" in err
    assert [r["status"] for r in json.loads(cli("airvent run stack --format json").out)] == [
        "ok",
        "section_missed",
    ]


def test_flocks_keyboard_options(cli):
    out = cli("flock74 run millers-ferry --dt 6 --steps 3 --variables q,RUN --format csv").out
    assert [line.split(",")[0] for line in out.splitlines()] == ["XT", "0.0", "0.1", "0.2", "0.3"]
    assert out.startswith("XT,Q,RUN\n0.0,0.0,MILLERS FERRY")
    page = cli("flock74 run millers-ferry --variables Q --char-plot Z").out
    marks = [line.index("*") for line in page.splitlines() if line[9:11] == " I" and "*" in line]
    assert "PVC" not in page and (marks[0], marks[-1]) == (11, 71) and marks == sorted(marks)


def test_a_flow_just_under_a_round_hundred_prints_whole():
    result = flock.run(flock.example(), steps=1)
    result["Q"][1] = 99.6
    assert "  0.167       100.\n" in result.printout(["Q"])


def test_an_example_runs_the_same_from_its_file(cli):
    for program, name in (("airvent", "morrow-point"), ("flock74", "millers-ferry")):
        assert name in cli(f"{program} example").out
        cli(f"{program} example {name} -o copy")
        assert cli(f"{program} run copy").out == cli(f"{program} run {name}").out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("airvent run morow-point", "did you mean 'morrow-point'"),
        ("airvent run morrow-point-modern", "TOML case for `simulate`"),
        ("airvent run morrow-point --set avnt=3", "did you mean 'avent'"),
        ("airvent run morrow-point --set avent=nan", "AVENT is nan"),
        ("airvent run morrow-point -o nowhere/out", "cannot be written"),
        ("airvent run morrow-point --plot figure.bmp", ".png, .svg or .pdf"),
        ("airvent run morrow-point --bom", "applies only to CSV"),
        ("airvent run .", "cannot be read"),
        ("airvent explain morrow-point --at 500", "from 0 to 78 s"),
        ("flock74 run millers-ferry --dt 0", "time step"),
        ("flock74 run millers-ferry --loops 0", "corrector loops"),
        ("flock74 run millers-ferry --steps 2000000", "from 1 to 1,000,000"),
        ("flock74 run millers-ferry --variables ZZ", "unknown variable"),
        ("flock74 sweep millers-ferry", "say what to sweep"),
        ("flock74 sweep millers-ferry --vary zl=1:2", "FIRST:LAST:COUNT"),
        ("flock74 sweep millers-ferry --vary zl=1:2:1e12", "10,000,000 cases"),
        ("flock74 sweep millers-ferry --vary zl=1:2:9000 --vary vot=1:2:9000", "10,000,000 cases"),
        ("flock74 simulate millers-ferry --rtol 0", "tolerance"),
        ("flock74 surge --flow 100", "--width and --depth"),
        ("flock74 air", "give a deck"),
    ],
)
def test_bad_requests(cli, command, message):
    status, out, err = cli(command)
    assert (status, out) == (2, "") and message in err


def test_an_oversized_or_binary_file_is_refused(cli, tmp_path):
    (tmp_path / "big").write_bytes(b" " * 1_000_001)
    (tmp_path / "binary").write_bytes(b"PK\x03\x04\x00\x00abcdefgh")
    assert "larger than the limit" in cli("airvent run big").err
    assert "not a text file" in cli("flock74 run binary").err


def test_the_input_is_never_overwritten(cli):
    cli("airvent example morrow-point -o deck")
    assert cli("airvent run deck -o deck").status == 2
    assert airvent.read_deck("deck") == airvent.example()


def test_results_pickle_and_convert():
    for result in (airvent.run(airvent.example()), flock.run(flock.example())):
        assert pickle.loads(pickle.dumps(result)).printout() == result.printout()
        assert result.to_dataframe().shape == (result.rows, len(result.columns))
        assert all(result.descriptions.values())


def test_the_python_engine_imports_no_numba_scipy_or_matplotlib():
    script = (
        "import sys, airvent.cli, flock.cli\n"
        "airvent.cli.main('run morrow-point --engine python'.split())\n"
        "flock.cli.main('run millers-ferry --engine python --dt 1'.split())\n"
        "sys.exit(any(name in sys.modules for name in ('numba', 'scipy', 'matplotlib')))"
    )
    run = process("-c", script)
    assert "307.4" in run.communicate()[0] and run.returncode == 0


def test_only_the_first_run_announces_a_compilation(tmp_path):
    fresh = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        process("-m", "flock", "run", "table-c1", env=fresh).communicate() for _ in range(2)
    )
    assert first[1].count("compiling") == 1 and second == (first[0], "")


def test_a_run_with_nowhere_to_cache():
    # Permissions do not bind root, so refuse as numba's own check of a folder would.
    script = (
        "import sys, flock.cli, numba.core.caching as caching\n"
        "def refuse(self): raise PermissionError\n"
        "caching._CacheLocator.ensure_cache_path = refuse\n"
        "sys.exit(flock.cli.main(['run', 'table-c1']))"
    )
    run = process("-c", script)
    out, err = run.communicate()
    assert run.returncode == 0 and "10746." in out and "NUMBA_CACHE_DIR" in err


@pytest.mark.skipif(os.name != "posix", reason="POSIX signals")
def test_a_closed_pipe_ends_quietly():
    with process(
        "-m", "flock", *"run millers-ferry --dt .1 --loops 1 --engine python".split()
    ) as run:
        run.stdout.readline()
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == ("", 141)


@pytest.mark.skipif(os.name != "posix", reason="POSIX signals")
def test_a_long_sweep_shows_progress_and_answers_ctrl_c(tmp_path):
    arguments = "sweep morrow-point --vary avent=5:12:3000000 -o".split()
    answering = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with process("-m", "airvent", *arguments, tmp_path / "out", **answering) as run:
        guard = threading.Timer(120, run.kill)
        guard.start()
        assert any("of 3,000,000 cases" in line for line in run.stderr)
        run.send_signal(signal.SIGINT)
        err = run.stderr.read()
        guard.cancel()
    assert run.returncode == 130 and "Traceback" not in err and not list(tmp_path.iterdir())


def test_a_command_may_offer_another_format(capsys):
    program = flock_cli.build()
    program.offer_format("title", lambda options, results: [results[0].title], "run")
    assert program.run("run millers-ferry --format title".split()) == 0
    assert capsys.readouterr().out == "MILLERS FERRY TEST NO. 5"


@pytest.mark.parametrize("separator", ["\r\n", "", " "])
def test_another_users_fortranformat_settings_do_not_reach_the_printout(monkeypatch, separator):
    results = airvent.run(airvent.example()), flock.run(flock.example())
    pages = [result.printout() for result in results]
    monkeypatch.setattr("fortranformat.config.RECORD_SEPARATOR", separator)
    assert [result.printout() for result in results] == pages


def test_a_byte_order_mark_takes_accents_to_excel_only_when_asked(cli, tmp_path):
    flock.write_deck(replace(flock.example(), title="Écluse à Sète"), "deck")
    command = "flock74 run deck --variables Q,RUN --format csv"
    cli(f"{command} -o plain.csv")
    cli(f"{command} --bom -o marked.csv")
    plain, marked = ((tmp_path / name).read_bytes() for name in ("plain.csv", "marked.csv"))
    assert plain.startswith("XT,Q,RUN\n0.0,0.0,Écluse à Sète\n".encode())
    assert marked == b"\xef\xbb\xbf" + plain == cli(f"{command} --bom").out.encode()
    assert cli("flock74 compare deck marked.csv").status == 0


def test_a_cards_warning_goes_with_its_own_deck_in_json(cli):
    cards = airvent.example().to_cards()
    stack = cards + cards.replace("  8.2500", "   82500")
    first, second = json.loads(cli("airvent run - --format json", stdin=stack.encode()).out)
    assert not first["warnings"] and "line 3" in second["warnings"][0]
