"""A user's program, written against release 1.0.0. It must keep running, unedited."""

from dataclasses import replace

import airvent
import flock
import golden_outputs
from airvent.explain import explain as explain_airflow
from flock.explain import explain as explain_flock

COMMANDS = [
    "airvent run vent.deck --set avent=9 --engine python --all-rows --state-record",
    "airvent inlet inlet.deck --format json",
    "airvent simulate vent.toml --rtol 1e-8 --format csv",
    "airvent sweep vent.deck --vary avent=8,9 --threads 1 --engine python",
    "airvent compare vent.deck airflow.csv --only AGC --tolerance AGC=0.001 --start 1 --end 70",
    "airvent explain vent.deck --at 45",
    "airvent size vent.deck --method historical --max-velocity 320 --max-drop 2",
    "airvent verify --only historical --details",
    "flock74 run lock.deck --dt 6 --steps 20 --loops 2 --variables Q,Z --char-plot Z",
    "flock74 simulate lock.toml --format json",
    "flock74 sweep lock.deck --cases cases.csv --vary vot=2:4:3 --format csv",
    "flock74 compare lock.deck flock.csv --map Z=Z:ft",
    "flock74 estimate lock.toml --valve-coefficient 0.6",
    "flock74 site table-c1 --expansion 5 --index 0.5 --criterion em-1610",
    "flock74 site design-example-2 --vented --reduction 0.1",
    "flock74 calibrate lock.deck --record flock.csv --time-column XT:min --level-column Z",
    "flock74 calibrate lock.deck --velocity 25 --head 20 --curvature 0.0003",
    "flock74 surge --flow 16000 --width 300 --depth 13 --distance 100 --peak-time 60",
    "flock74 air design-example-2 --set zr=106.9 --diameter 6 --count 2 --curve 0.03 1.06",
    "flock74 air --diameter 6 --pressure-drop 1 --coefficient 0.6 --density 0.07",
    "flock74 example table-b1 --format json",
]


def results(folder):
    """One result of each kind, from the stored inputs."""
    vent, lock = airvent.read_deck(folder / "vent.deck"), flock.read_deck(folder / "lock.deck")
    dam = airvent.modern.read_case(folder / "vent.toml")
    case = flock.modern.read_case(folder / "lock.toml")
    filling = flock.run(lock, dt=10.0, steps=None, loops=3, engine="python")
    valve = flock.modern.Valve(60.0, 5.0, 0.1, (flock.modern.Pause(0.3, 20.0),))
    culverts = (
        flock.modern.Culvert(3.0, 3.0, -5.0, valve, 0.3, 1.2, 80.0, (), 2),
        flock.modern.Culvert(2.0, 2.0, -5.0, valve, sections=(flock.modern.Section(30.0, 4.0),)),
    )
    built = flock.modern.Case(
        "si",
        "empty",
        flock.modern.Chamber(8.0, 3000.0),
        flock.modern.Pool(0.0, None, flock.modern.Canal(50.0, 4.0)),
        culverts,
        flock.modern.Closing(0.5, 60.0, 0.2),
    )
    return {
        "airflow": airvent.run(vent, engine="python", all_rows=True),
        "inlet": airvent.run_inlet(airvent.read_inlet_deck(folder / "inlet.deck")),
        "flock": filling,
        "sweep": flock.sweep(lock, engine="python", threads=1, zl=[35.0, 40.0]),
        "modern-lock": flock.modern.simulate(case, tolerance=1e-10, times=[0.0, 100.0, 300.0]),
        "modern-lock-built": flock.modern.simulate(built, times=[0.0, 100.0, 300.0]),
        "modern-vent": airvent.modern.simulate(dam, times=[0.0, 50.0, 60.0]),
        "comparison": flock.compare(filling, folder / "flock.csv", only=["Z"], tolerance="1%"),
        "explanation": explain_flock(lock, 120.0),
        "explanation-airflow": explain_airflow(vent, 45.0),
        "estimate": flock.modern.estimate(case, valve_coefficient=0.5),
        "site": flock.design.site(deck=flock.example("table-c1"), engine="python"),
        "calibration": flock.design.calibrate(deck=lock, filling_time=570.0, overfill=0.7),
        "surge": flock.design.surge(16_000.0, 300.0, 13.0, distance=8074.0),
        "air": flock.design.air_demand(deck=replace(flock.example("design-example-2"), zr=106.9)),
        "size": airvent.sizing.size(intake=vent, max_drop=2.0),
    }


def scorecard():
    table = golden_outputs.load("millers-ferry-overfill")
    return golden_outputs.score(table, table.value, lambda row, column: 0.0, columns=["ZOT"])
