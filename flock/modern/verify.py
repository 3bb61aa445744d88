"""The modern solver and the closed forms, against measurements and published predictions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import sqrt
from typing import Any

from flock.examples import example as deck_example
from flock.filling import run
from flock.modern import bay_springs, formulae
from flock.modern.case import Case, Chamber, Culvert, Pool, example
from flock.modern.formulae import Conduit
from flock.modern.solver import simulate
from flock.modern.valve import Valve
from flock.verify import OVERFILL_DECKS
from golden_outputs import Scorecard, load, score
from golden_outputs.scoring import SET_ASIDE, Cell, score_formula

STEP_SIZES = (0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 10.0, 15.0, 30.0)
# The laboratory, in metres: sections 4.1 and 4.2 of the paper.
PIPE, CHAMBER, TANK, GRAVITY = "0.00843", "2.45", "7.53", 9.81
LIFTS = {"finite": (0.185, 0.082), "endless": (0.275, 0.138)}  # usual and reduced, approximate
LABORATORY_TARGETS = ("finite 1MC", "finite 2MC", "finite 1LC", "finite 2LC")


def scorecards(engine: str = "numba") -> Iterator[Scorecard]:
    yield millers_ferry(engine)
    yield bay_springs_fillings()
    yield bay_springs_emptyings()
    yield lock_coefficients()
    yield equivalent_culverts()
    yield laboratory_predictions()
    yield laboratory_times()
    yield john_day()


def millers_ferry(engine: str) -> Scorecard:
    modern = {n: simulate(deck_example(name)).summary for n, name in OVERFILL_DECKS.items()}
    time, overfill = modern["2"]["filling_time"], modern["2"]["overfill"]
    lines = [
        f"Two valves: {time:.1f} s and {overfill:.3f} ft. FLOCK's distance from that:",
        "step (s)   filling time (s)   overfill (ft)   status",
    ]
    for dt in STEP_SIZES:
        old = run(deck_example(OVERFILL_DECKS["2"]), dt=dt, engine=engine)
        late = f"{old.summary['filling_time'] - time:+z.2f}" if old.full_row else "never full"
        lines.append(
            f"{dt:8g} {late:>18} {old.summary['overfill'] - overfill:+z15.3f}   {old.status}"
        )
    return score(
        load("millers-ferry-overfill"),
        lambda valves, _: modern[valves]["overfill"],
        lambda *_: 0.01,
        columns=["ZOT"],
        name="modern solver, Millers Ferry",
        notes=[
            "Band: one last digit of FLOCK's. All inputs are the memorandum's.",
            "\n".join(lines),
        ],
    )


def _beside(heading: str, times: dict[str, Sequence[float]]) -> str:
    table = load("bay-springs-times")
    lines = [f"test   measured (s){heading}"]
    for test, ours in times.items():
        measured = table.value(test, "T")
        cells = "".join(f"{time:12.1f} {time / measured - 1:+6.1%}" for time in ours)
        lines.append(f"{test:6} {measured:12.0f}{cells}")
    return "\n".join(lines)


def _score_times(
    name: str, times: dict[str, Sequence[float]], share: float, *notes: str
) -> Scorecard:
    table = load("bay-springs-times")
    return score(
        table,
        lambda test, _: times[test][0],
        lambda test, _: share * table.value(test, "T"),
        columns=["T"],
        rows=times,
        name=f"modern solver, Bay Springs {name}",
        notes=[
            f"Band: {share:.1%}. Measured: levels, valve times, total loss (from velocity and "
            "head, not from the time). Assumed: FLOCK's valve curves, sag 0.13. Fitted: 570 ft of "
            "inertial length, to FE3's overtravel.",
            *notes,
        ],
    )


def _time(case: Case) -> float:
    return float(simulate(case).summary["filling_time"])


def bay_springs_fillings() -> Scorecard:
    tests = ("FE1", "FE3", "FE5", "FE7", "FE9")
    times: dict[str, Sequence[float]] = {t: [_time(bay_springs.case(t))] for t in tests}
    return _score_times("fillings", times, 0.025, _beside("           computed", times))


def bay_springs_emptyings() -> Scorecard:
    times: dict[str, Sequence[float]] = {
        test: [_time(bay_springs.case(test, canal)) for canal in (False, True)]
        for test in ("FE2", "FE4", "FE6", "FE8")
    }
    remark = "The fixed pool is scored. Beside it, the tailwater rises with the canal's surge."
    table = _beside("         fixed pool   rising tailwater", times)
    return _score_times("emptyings", times, 0.09, remark, table)


def lock_coefficients() -> Scorecard:
    table = load("bay-springs-times")

    def coefficient(valves: float, time: float, tv: float, lift: float, overtravel: float) -> float:
        at_one = formulae.pillsbury_time(72_710.0, 196.0 * valves, 1.0, lift, overtravel, 32.2)
        return at_one / (time - 0.5 * tv)

    def inputs(test: str) -> tuple[Any, ...]:
        cells = (table.rows[test][name] for name in ("T", "TV", "H", "overtravel"))
        return coefficient, table.value(test, "valves"), *cells

    notes = ["Equation 5-5 solved for CL. Band: the rounding of the printed inputs."]
    return score_formula(table, {"CL": inputs}, name="Pillsbury's equation", notes=notes)


def _pipes(system: str) -> list[tuple[str, str]]:
    """The printed length and loss of each real culvert of a laboratory system."""
    rows, kind = load("laboratory").rows, system.split()[1]
    if "+" in kind or system.endswith(" eq"):
        parts = kind.split("+") if "+" in kind else ["1MC", "1MC"]
        return [(rows[f"endless {part}"]["L"], rows[f"endless {part}"]["K"]) for part in parts]
    return [(rows[system]["L"], rows[system]["K"])] * int(rows[system]["N"])


def equivalent_culverts() -> Scorecard:
    table = load("laboratory")

    def part(name: str) -> Callable[[str], tuple[Any, ...]]:
        def formula(l1: float, k1: float, l2: float, k2: float) -> float:
            pair = Conduit(1.0, l1, k1), Conduit(1.0, l2, k2)
            return float(getattr(formulae.in_parallel(pair, 1.0), name))

        return lambda system: (formula, *(cell for pipe in _pipes(system) for cell in pipe))

    return score_formula(
        table,
        {"L": part("length"), "K": part("loss")},
        rows=[s for s in table.rows if s.startswith("finite") and ("+" in s or s.endswith(" eq"))],
        name="equivalent culverts",
        notes=["Band: the rounding of the printed inputs."],
    )


def _predictions(
    finite: float,
    n: float,
    length: float,
    k: float,
    psi: float,
    pipe: float,
    chamber: float,
    t: float,
) -> dict[str, float]:
    culvert, sigma = Conduit(n * pipe, length, k), finite * chamber / float(TANK)
    omega = formulae.natural_frequency(culvert, chamber, GRAVITY)
    return {
        "OMEGA0": omega,
        "T_I": formulae.damped(psi, sigma).filling_time / omega,
        "R_II": formulae.damped(psi).filling_time / omega / t,
        "R_16": formulae.inertialess_time(psi) / omega / t,
        "Z_I": 1000.0 * formulae.overtravel(culvert, chamber),
        "W_I": formulae.damped(psi, sigma).frequency * omega,
    }


def laboratory_predictions() -> Scorecard:
    table = load("laboratory")

    def column(name: str) -> Callable[[str], tuple[Any, ...]]:
        def inputs(system: str) -> tuple[Any, ...]:
            row = table.rows[system]
            exact = float(system.startswith("finite")), float(row["N"])
            printed = row["L"], row["K"], row["PSI"], PIPE, CHAMBER, row["T"]
            return lambda *values: _predictions(*values)[name], *exact, *printed

        return inputs

    worst = max(abs(_nominal_psi(system) / table.value(system, "PSI") - 1) for system in table.rows)
    return score_formula(
        table,
        {name: column(name) for name in ("OMEGA0", "T_I", "R_II", "R_16", "Z_I", "W_I")},
        name="Schindfessel's formulae",
        notes=[
            "Band: the rounding of the printed inputs. psi is taken as printed, since each test's "
            f"own lift is not; the approximate lifts give psi within {worst:.1%}."
        ],
    )


def _lift(system: str) -> float:
    return LIFTS[system.split()[0]][system.endswith("reduced")]


def _nominal_psi(system: str) -> float:
    n, length, loss = (load("laboratory").value(system, name) for name in ("N", "L", "K"))
    return formulae.damping(Conduit(n * float(PIPE), length, loss), float(CHAMBER), _lift(system))


def laboratory_case(system: str) -> Case:
    side, lift = sqrt(float(PIPE)), _lift(system)
    culverts = tuple(
        Culvert(side, side, -1.0, Valve(0.0, loss_table=((1.0, float(k)),)), length=float(length))
        for length, k in _pipes(system)
    )
    pool = Pool(0.0)
    if system.startswith("finite"):
        pool = Pool(lift * float(CHAMBER) / float(TANK), float(TANK))
    return Case("si", "fill", Chamber(-lift, float(CHAMBER)), pool, culverts, title=system)


def laboratory_times() -> Scorecard:
    table = load("laboratory")
    times = {system: _time(laboratory_case(system)) for system in table.rows}
    lines = [f"{'system':20} measured (s)  ours (s)   ours  LOCKSIM1  LOCKSIM2  (over measured)"]
    for system, row in table.rows.items():
        ratio = times[system] / float(row["T"])
        lines.append(
            f"{system:20} {row['T']:>12} {times[system]:9.1f} {ratio:6.2f} "
            f"{row['R_LOCKSIM1']:>9} {row['R_LOCKSIM2']:>9}".rstrip()
        )
    return score(
        table,
        lambda system, _: times[system],
        lambda system, _: 0.03 * table.value(system, "T"),
        columns=["T"],
        rows=LABORATORY_TARGETS,
        name="modern solver, laboratory",
        notes=[
            f"Band: 3% on {', '.join(LABORATORY_TARGETS)}; the rest are shown, not scored. Lengths "
            "and lifts are measured, the losses are the authors' fit, and we fit nothing. The "
            "'endless' pool in fact sagged, which LOCKSIM2 follows and neither LOCKSIM1 nor we do.",
            "\n".join(lines),
        ],
    )


def john_day() -> Scorecard:
    table, stepped = load("john-day"), example("john-day-stepped")
    (culvert,) = stepped.culvert
    slow = replace(culvert, valve=replace(culvert.valve, opening_time=900.0, pauses=()))
    cases = {"stepped": stepped, "constant speed": replace(stepped, culvert=(slow,))}
    minutes = {name: f"{_time(case) / 60.0:.1f}" for name, case in cases.items()}
    reason = "the losses are assumed, so agreement would prove little"
    cells = (
        Cell(n, "minutes", table.rows[n]["minutes"], minutes[n], SET_ASIDE, reason) for n in cases
    )
    shown = "; ".join(f"{n} {minutes[n]} min, reported {table.rows[n]['minutes']}" for n in cases)
    assumed = "Assumed from Barkley Lock: total loss 1.46, inertial length 422 ft, sag 0.14."
    return Scorecard(
        "modern solver, John Day",
        table.source,
        tuple(cells),
        (f"Shown, not scored: {shown}. {assumed}",),
    )
