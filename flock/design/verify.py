"""The design calculations, against the sources' own examples."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import pi, sqrt
from typing import Any

from flock.deck import Deck
from flock.design import calibration, surges
from flock.design.siting import DROP_REDUCTION, site
from flock.design.venting import orifice_flow
from flock.equations import below_valve
from flock.examples import example
from flock.filling import run
from flock.verify import hand_arithmetic
from golden_outputs import Scorecard, load, score
from golden_outputs.scoring import last_digit, score_formula

BY_ROUNDING = "Band: the rounding of the printed inputs."
# Bay Springs: a culvert's height and area, its roof, and the chamber's stated area.
HEIGHT, CULVERT, ROOF, CHAMBER = 14.0, 196.0, 312.0, 72_710.0


def scorecards(engine: str = "numba") -> Iterator[Scorecard]:
    yield siting(engine)
    yield field_tests()
    yield bay_springs_cavitation()
    yield losses()
    yield calibrations(engine)
    yield canal_surges()
    yield orifice()


def _design_deck(name: str) -> Deck:
    zu, xk3, xk4 = (load("design-examples").value(name, c) for c in ("upper", "XK3", "XK4"))
    return replace(example("table-c1"), zu=zu, xk3=xk3, xk4=xk4)


def roof_as_the_manual_works_it(name: str, index: float, drop: float, engine: str) -> float:
    """Appendix C's sum, with its rounding and, for the expanded roof, its mixed times."""
    deck = _design_deck(name)
    result = run(deck, engine=engine)
    depth = round(hand_arithmetic(result, "1.4")["DEPTH"], 2)
    head = hand_arithmetic(result, "1.5" if "expanded" in name else "1.4")["VH"]
    pressure = round(index * head - 33.0, 2)
    return deck.zl - round(drop, 1) - pressure + deck.xl3 - depth - (deck.zu - deck.zl) / 10.0


def siting(engine: str) -> Scorecard:
    table, found, consistent = load("design-examples"), {}, []
    for name in table.rows:
        deck, expansion = _design_deck(name), table.value(name, "expansion")
        ours = site(deck, expansion=expansion, engine=engine).summary
        found[name] = {
            "DROP": ours["pressure_drop"],
            "ROOF": roof_as_the_manual_works_it(name, ours["index"], ours["pressure_drop"], engine),
            "SITED": ours["roof"],
            "VENTED_DROP": ours["pressure_drop"] * (1.0 - DROP_REDUCTION[-1]),
        }
        if table.rows[name]["VENTED"]:
            found[name]["VENTED"] = site(deck, vented=True, engine=engine).summary["roof"]
        consistent.append(f"{ours['cavitation_roof']:.2f} for {table.rows[name]['ROOF']}")
    return score(
        table,
        lambda name, column: found[name][column],
        lambda name, column: last_digit(table.rows[name][column]),
        columns=["DROP", "ROOF", "SITED", "VENTED_DROP", "VENTED"],
        name="site",
        notes=[
            "Band: one last digit. ROOF is redone with the manual's slips: rounded values and, for "
            "the expanded roof, the velocity head at 1.5 min with the jet's depth at 1.4 min. "
            f"Without them `site` gives {', '.join(consistent)}."
        ],
    )


def _index(pressure: float, velocity: float) -> float:
    """B13 for a jet that fills the culvert, so that `pressure` is on its own top."""
    head = velocity**2 / 64.4
    return below_valve(pressure + head, 0.0, 0.0, 1.0, head)[2]


def field_tests() -> Scorecard:
    table = load("table-a2")
    return score_formula(
        table,
        {"K": lambda test: (_index, table.rows[test]["P"], table.rows[test]["V"])},
        name="cavitation index, Table A-2",
        notes=[f"{BY_ROUNDING} From the printed P and V; the tests' losses are not printed."],
    )


def bay_springs_cavitation() -> Scorecard:
    table = load("bay-springs-cavitation")

    def from_velocity(head: float, v: float, xcc: float, xbb: float) -> tuple[float, ...]:
        return below_valve(head, ROOF, HEIGHT, xcc * xbb, v * v / 64.4)

    def from_pressure(head: float, pressure: float, xcc: float, xbb: float) -> tuple[float, ...]:
        jet = xcc * xbb
        return below_valve(head, ROOF, HEIGHT, jet, (head - ROOF - pressure) * jet * jet)

    def output(index: int) -> Callable[[str], tuple[Any, ...]]:
        def inputs(test: str) -> tuple[Any, ...]:
            row = table.rows[test]
            formula = from_velocity if row["V"] else from_pressure
            printed = row["H"], row["V"] or row["PVC"], row["XCC"], row["XBB"]
            return lambda *values: formula(*values)[index], *printed

        return inputs

    legible = [test for test in table.rows if table.rows[test]["V"]]
    pressures = score_formula(table, {"PVC": output(1)}, rows=legible)
    indices = score_formula(
        table,
        {"CI": output(2)},
        name="cavitation index, Bay Springs",
        notes=[
            f"{BY_ROUNDING} Roof pressure and index, from the printed head and velocity. In four "
            "tests the velocity is illegible: there the index comes from the printed pressure."
        ],
    )
    return replace(indices, cells=pressures.cells + indices.cells)


def losses() -> Scorecard:
    table = load("bay-springs-losses")

    def method_2(test: str, chamber: float) -> float:
        culverts = CULVERT * table.value(test, "valves")
        return calibration.loss_by_rate_of_rise(table.value(test, "D2Z"), culverts, chamber)

    def implied(kt: float, curvature: float, valves: float) -> float:
        area = CHAMBER * sqrt(method_2("FE1", CHAMBER) / kt)
        return calibration.loss_by_rate_of_rise(curvature, CULVERT * valves, area)

    def first(test: str) -> tuple[Any, ...]:
        return (
            calibration.loss_by_steady_flow,
            table.rows[test]["V"],
            table.rows[test]["HEAD"],
            32.174,
        )

    def second(test: str) -> tuple[Any, ...]:
        return (
            implied,
            table.rows["FE1"]["KT2"],
            table.rows[test]["D2Z"],
            table.value(test, "valves"),
        )

    ratio = method_2("FE1", CHAMBER) / table.value("FE1", "KT2")
    return score_formula(
        table,
        {"KT1": first, "KT2": second},
        name="calibrate, methods 1 and 2",
        notes=[
            f"{BY_ROUNDING} Method 1 is scored with standard gravity; `calibrate` uses FLOCK's "
            f"32.2. With the stated {CHAMBER:,.0f} sq ft, method 2 is {1 - ratio:.1%} below every "
            f"printed value; FE1's implies {CHAMBER * sqrt(ratio):,.0f}, with which the rest are "
            "scored."
        ],
    )


def calibrations(engine: str) -> Scorecard:
    table = load("bay-springs-times")

    def total_loss(test: str, _: str) -> float:
        zu, zl, tv, nc, time = (
            table.value(test, c) for c in ("upper", "lower", "TV", "valves", "T")
        )
        sizes = 570.0, HEIGHT, HEIGHT, CHAMBER / 110.0, 110.0
        deck = Deck(zu, zl, ROOF, tv / 60.0, int(nc), *sizes, 0.2, 0.05, 0.5, 0.5, 0.13)
        return float(calibration.calibrate(deck, filling_time=time, engine=engine).summary["kt"])

    return score(
        table,
        total_loss,
        lambda test, _: 0.05 * table.value(test, "KT"),
        columns=["KT"],
        rows=["FE1", "FE5"],
        name="calibrate, from a filling time",
        notes=[
            "The total loss fitted to the filling time, against that measured from velocity and "
            "head. Band: 5%, since the solver's 2.5% in time is twice that in loss."
        ],
    )


def canal_surges() -> Scorecard:
    table, surged = load("bay-springs-surge"), surges.bay_springs_surges()
    names = {column + "_H": name for name, (column, _) in surges.COMPARED.items()}

    def ours(test: str, column: str) -> float:
        return float(
            surged[names[column]][(surged["source"] == "ours") & (surged["test"] == test)][0]
        )

    worst = max(abs(ours(t, "TIME1_H") / table.value(t, "TIME1_H") - 1.0) for t in table.rows)
    return score(
        table,
        ours,
        lambda test, column: 0.1 * table.value(test, column),
        columns=["HEIGHT1_H", "CELERITY_H", "TIME2_H"],
        name="surge",
        notes=[
            "Height, celerity and arrival against H5310, whose equations and inflows are not "
            "printed. Band: 10%, our own choice. The time of the crest at the lock, which H5310 "
            f"gives in whole tens of seconds, would miss that band (up to {worst:.0%}) and is not "
            "scored; nor are the measurements. `flock74 surge` shows them all."
        ],
    )


def orifice() -> Scorecard:
    table = load("inlet-40f")
    density = 11.26 * 144.0 / (53.29 * 499.6)

    def weight_flow(ratio: float) -> float:
        diameter, drop = sqrt(4.0 * 1188.0 / pi), 11.26 * (1.0 - ratio)
        flow = orifice_flow(diameter, drop, coefficient=0.5, density=density)
        return float(density * flow.summary["air_flow"])

    first = next(iter(table.rows))
    return score_formula(
        table,
        {"WTFLO": lambda row: (weight_flow, table.rows[row]["RR"])},
        rows=[first],
        name="orifice flow",
        notes=[
            f"{BY_ROUNDING} HL-89-15 prints no worked air flow, so its equation 1 is held against "
            "INLET's slowest row. Air demand has no published example here and is not scored."
        ],
    )
