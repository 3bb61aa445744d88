"""Our Radau integrator against SciPy's, which gets the lock's equations written afresh."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import flock
from flock import modern
from flock.modern import Canal, Case, Chamber, Culvert, Pause, Pool, Valve, canal, simulate
from mainframe import InputError
from mainframe.solving import integration, radau

LOCK = modern.from_deck(flock.example("millers-ferry"))


def random_lock(seed):
    random = np.random.default_rng(seed)
    uniform = random.uniform
    area, low, lift = uniform(5e3, 1e5), uniform(0, 700), uniform(3, 100)

    def culvert():
        side = math.sqrt(area / 1000) * uniform(0.7, 1.5)
        valve = (
            Valve(uniform(20, 300), 0.0, uniform(0, 0.3)),
            Valve(uniform(20, 300), 30.0, 0.1, (Pause(0.3, 40.0),)),
            Valve(0.0, discharge_coefficient=uniform(0.6, 0.9)),
            Valve(schedule=((0, 0), (20, 0.002), (100, 0.002), (160, 1))),  # all but shut
        )[random.integers(4)]
        length = math.exp(uniform(math.log(1.5), math.log(900)))
        losses = uniform(0.1, 1.5), uniform(0.5, 2)
        return Culvert(side, side, low - 20, valve, *losses, length, (), 2, length / 3)

    operation = ("fill", "empty")[seed % 2]
    chamber, pool = (low, low + lift)[:: 1 if operation == "fill" else -1]
    pool = (Pool(pool), Pool(pool, 3 * area), Pool(pool, canal=Canal(400, 25)))[seed % 3]
    table = ((low, 0.8 * area), (low + lift, area))
    culverts = tuple(culvert() for _ in range(1 + seed // 3 % 2))
    return Case("us", operation, Chamber(chamber, area_table=table), pool, culverts)


def by_scipy(case, end):
    """The state is the two levels and the velocities. Also when the head first reaches zero."""
    schedules = [np.array(each.valve.strokes()).T for each in case.culvert]
    areas = np.array([each.count * each.area for each in case.culvert])

    def head(t, y, *_):
        inflow, channel = case.direction * areas @ y[2:], case.pool.canal
        surge = canal.surge_height(-inflow, channel.width, channel.depth, 32.2) if channel else 0.0
        return case.direction * (y[1] + surge - y[0])

    def rates(t, y, start):
        inflow = case.direction * areas @ y[2:]
        found = [inflow / case.chamber.area_at(y[0]), -inflow / (case.pool.area or math.inf)]
        for each, schedule, v in zip(case.culvert, schedules, y[2:], strict=True):
            loss = each.fixed_loss + each.valve.loss(each.valve.opening(np.interp(t, *schedule)))
            push = 32.2 * head(t, y) - loss * v * abs(v) / 2
            found.append(push / each.length if start >= schedule[0, 0] else 0.0)
        return found

    corners = sorted({0.0, end, *(t for times, _ in schedules for t in times if t < end)})
    state, runs = [case.chamber.level, case.pool.level, *0 * areas], []
    for span in zip(corners, corners[1:], strict=False):
        options = {"rtol": 1e-9, "atol": 1e-9, "args": span[:1], "events": head}
        runs.append(solve_ivp(rates, span, state, "Radau", dense_output=True, **options))
        state = runs[-1].y[:, -1]
    return runs, min(t for run in runs for t in run.t_events[0])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_a_random_lock_agrees_with_scipy(seed):
    case = random_lock(seed)
    ours = simulate(case)
    runs, level = by_scipy(case, ours.summary["filling_time"] + 1.0)
    assert ours.ok and ours.summary["filling_time"] == pytest.approx(level, rel=1e-6)
    times = [np.union1d(np.linspace(*run.t[[0, -1]], 400), run.t) for run in runs]
    states = np.hstack([run.sol(own) for run, own in zip(runs, times, strict=True)])
    flows = np.array([each.count * each.area for each in case.culvert]) @ states[2:]
    rows = simulate(replace(case, duration=runs[-1].t[-1]), times=np.concatenate(times))
    assert rows["Z"] == pytest.approx(states[0], abs=1e-6 * case.lift)
    assert rows["Q"] == pytest.approx(flows, abs=1e-5 * flows.max())
    assert flows.max() * (1 - 1e-5) <= ours.summary["max_flow"] <= flows.max() * 1.002


@pytest.mark.parametrize("seed", range(12, 40))
def test_no_row_is_beyond_the_summarys_extremes(seed):
    result = simulate(random_lock(seed)).detailed()
    for name, start in (("min_roof_pressure", "PVC"), ("min_cavitation", "CI")):
        least = min(result[column].min() for column in result if column.startswith(start))
        assert -1e-6 <= least - result.summary[name] < 1e-3


@pytest.mark.parametrize("length", [0.0, 0.3, 300.0])
def test_a_sharp_dip_in_the_contraction_is_found_whatever_the_steps(length):
    dip = ((0, 0.8), (0.05, 0.8), (0.08, 0.4), (0.11, 0.8), (1, 0.9))
    culvert = replace(LOCK.culvert[0], length=length, valve=Valve(100.0, contraction_table=dip))
    result = simulate(replace(LOCK, culvert=(culvert,)), times=[8.0])
    assert result.summary["min_roof_pressure"] == pytest.approx(result["PVC"][0], abs=1e-3)


def test_the_error_follows_the_tolerance():
    exact = simulate(LOCK, tolerance=1e-13).summary["filling_time"]
    for tolerance in (1e-4, 1e-6, 1e-8, 1e-10):
        found = simulate(LOCK, tolerance=tolerance).summary["filling_time"]
        assert found == pytest.approx(exact, rel=10 * tolerance)


def test_the_derived_constants_are_the_methods():
    # The real eigenvalue in closed form, and the weights of Radau's quadrature.
    assert radau.REAL == pytest.approx(3 + 9 ** (1 / 3) - 3 ** (1 / 3))
    weights = np.linalg.inv(radau.SLOPES)[2]
    assert weights == pytest.approx([(16 - 6**0.5) / 36, (16 + 6**0.5) / 36, 1 / 9])


def test_both_engines_agree():
    case = replace(random_lock(3), duration=200.0)
    compiled, plain = (simulate(case, engine=engine) for engine in ("numba", "python"))
    for name, value in compiled.summary.items():
        assert plain.summary[name] == (value and pytest.approx(value, rel=1e-6))
    assert plain["Z"] == pytest.approx(compiled["Z"], rel=1e-9)


def test_a_long_run_gets_more_room_and_an_endless_one_is_stopped(monkeypatch):
    long = replace(LOCK, duration=20_000.0)
    result = simulate(long)
    assert result.ok and result.summary["final_level"] == pytest.approx(80.34, abs=0.03)
    monkeypatch.setattr(integration, "MOST_NUMBERS", 0)
    cut = simulate(long)
    assert cut.status == "stalled" and "2,048 steps were not enough" in cut.warnings[0]
    assert cut.summary["filling_time"] == result.summary["filling_time"]
    assert "pass" not in [check.verdict for check in cut.checks]


@pytest.mark.parametrize("tolerance", [0.0, 0.1, math.nan])
def test_a_tolerance_out_of_range(tolerance):
    with pytest.raises(InputError, match="must lie from"):
        simulate(LOCK, tolerance=tolerance)
