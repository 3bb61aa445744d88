"""A user's program, written against commit 56381e9. It must keep running, unedited."""

from dataclasses import replace

import airvent
import flock
import golden_outputs
from airvent.explain import explain
from airvent.whatif import Variant, changed_lines

COMMANDS = [
    "airvent run vent.deck --repair 3,8 --repair 1 --word-bits 44 --format csv --bom",
    "airvent run vent.deck --format html",
    "airvent explain vent.deck --at 55 --repair 3 --word-bits 40",
    "airvent simulate vent.toml --engine numba --set penstock.flow=35 --format html",
    "airvent simulate vent.deck --set avent=9 --set vent.inlet_coefficient=0.8 --format json",
    "airvent sweep vent.deck --method modern --rtol 1e-9 --vary avent=8,9",
    "airvent sweep vent.toml --vary gate.closing_time=60:120:2 --format csv --bom",
    "airvent solve vent.deck --for avent=5:12 --target max_velocity=250 --format json",
    "airvent size vent.toml --max-drop 15",
    "airvent compare vent.toml vent.csv --only AGC,AS --zero 0",
    "flock74 run lock.deck --format html",
    "flock74 simulate lock.toml --set culvert.2.valve.delay=20 --format html",
    "flock74 simulate lock.deck --set culvert.upstream_length=100 --engine numba",
    "flock74 sweep gate.toml --cases cases.csv --rtol 1e-7 --format json",
    "flock74 sweep lock.deck --method modern --vary vot=2,3 --plot chart.svg",
    "flock74 solve gate.toml --for culvert.width=0.5:3 --target filling_time=600",
    "flock74 compare lock.toml lock.csv --only Z,Q --zero 0 --format csv --bom",
    "flock74 calibrate lock.deck --record record.csv --zero 0 --datum 0 --plot fit.png",
    "flock74 site lock.toml --criterion hl-89-15",
    "flock74 surge bay-springs-empty --set pool.canal.depth=14",
    "flock74 estimate gate.toml",
]
# What the live page sent to its server: the command, the route and the request.
SETTING = {"start": 0, "title": "A", "values": {}}
REPAIRED = SETTING | {"values": {"avent": "9"}, "repair": [3], "word_bits": 44}
REQUESTS = [
    ("airvent classroom vent.deck", "run", {"setting": REPAIRED}),
    ("airvent classroom vent.deck", "step", {"setting": SETTING, "row": 45}),
    ("flock74 classroom lock.deck", "modern", {"setting": SETTING | {"values": {"vot": "3"}}}),
    ("flock74 classroom lock.deck", "page", {"setting": SETTING, "at": 60, "span": [0, 90]}),
    (
        "flock74 classroom gate.toml",
        "run",
        {"setting": SETTING | {"values": {"culvert.1.width": "1.5"}}},
    ),
]
# The command that wrote each stored result.
WRITTEN = {
    "lock.csv": "flock74 simulate lock.toml --format csv",
    "lock.json": "flock74 simulate lock.toml --format json",
    "lock.html": "flock74 simulate gate.toml --set output_step=200 --format html",
    "record.csv": "flock74 simulate lock.deck --format csv",
    "sweep.csv": "flock74 sweep gate.toml --cases cases.csv --format csv",
    "vent.csv": "airvent simulate vent.toml --set output_step=5 --format csv --bom",
    "repaired.csv": "airvent run vent.deck --repair 3,8 --format csv",
    "verify.csv": "airvent verify --only historical --format csv",
}


def results(folder):
    """One result of each kind that this release added or changed."""
    vent, deck = airvent.read_deck(folder / "vent.deck"), flock.read_deck(folder / "lock.deck")
    dam = airvent.modern.read_case(folder / "vent.toml")
    lock, gate = (flock.modern.read_case(folder / f"{name}.toml") for name in ("lock", "gate"))
    emptying = flock.modern.simulate(lock, times=[0.0, 100.0, 300.0], engine="numba")
    widths = {"culvert.width": [[1.2], [1.6]], "culvert.valve.opening_time": [200.0, 300.0]}
    assert changed_lines(8) and Variant((3,), 40).heading
    return {
        "repaired": airvent.run(vent, repair=(3, 8), word_bits=44),
        "explanation": explain(vent, 55.0, repair=(3,)),
        "modern-lock": emptying,
        "modern-gate": flock.modern.simulate(gate).at([0.0, 100.0, 300.0]),
        "modern-vent": airvent.modern.simulate(dam, times=[0.0, 30.0, 60.0], engine="numba"),
        "lock-sweep": flock.modern.sweep(gate, widths, tolerance=1e-8, threads=1),
        "vent-sweep": airvent.modern.sweep(vent, {"avent": [8.0, 9.0]}, engine="numba"),
        "lock-solve": flock.modern.solve(gate, {"culvert.width": (0.5, 3)}, {"filling_time": 600}),
        "vent-solve": airvent.modern.solve(vent, {"avent": (5, 12)}, {"max_velocity": 250}),
        "comparison": flock.compare(emptying, folder / "lock.csv", only=["Z", "Q"], zero=0),
        "calibration": flock.design.calibrate(
            replace(deck, xk4=0.6), record=folder / "record.csv", zero=0, datum=0.0
        ),
        "site": flock.design.site(lock),
        "surge": flock.design.surge_of(flock.modern.example("bay-springs-empty")),
        "size": airvent.design.size(dam, max_drop=15.0),
    }


def scorecard():
    table = golden_outputs.load("millers-ferry-overfill")
    return golden_outputs.score(table, table.value, lambda row, column: 0.0, columns=["ZOT"])
