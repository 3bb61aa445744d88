"""A run of FLOCK or of the modern solver, as the page shows it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from flock import modern
from flock.classroom.method import pictures
from flock.classroom.section import section
from flock.deck import LINES, Deck
from flock.explain import explain_row, record
from flock.filling import LOOP_CHANGE_NOTICED, LOOPS
from flock.modern.solver import TOLERANCE, LockResult
from flock.printout import FlockResult
from flock.published import published
from flock.rulebook import index_limits
from flock.variables import CARD_INPUTS
from mainframe.classroom import inputs
from mainframe.classroom.view import Chart, Json, Step, View
from mainframe.table import Result

PRINTED = "printed in 1974-75"
DECK_FILE, CASE_FILE = "lock.deck", "lock.toml"
BROKEN_OFF = ("stalled", "canal_critical")
UNMARKED = ("level again", "trough", "level a third time", "second peak")


def historical(result: FlockResult) -> View:
    deck, summary, end = result.deck, result.summary, float(_seconds(result)[-1])

    def steps(rows: Sequence[int]) -> Iterator[Step]:
        replay = record(result, set(rows))
        for row in rows:
            explanation = explain_row(result, replay, row)
            yield Step(explanation, pictures(explanation))

    lock = modern.from_deck(deck)
    command = f"flock74 run {DECK_FILE} --dt {deck.dt:.15g}"
    command += f" --loops {result.loops}" * (result.loops != LOOPS)
    command += f" --steps {result.rows - 1}" * (result.status == "stopped")
    good_rows, untrusted_results = _trust(result)
    return View(
        result=result,
        method="FLOCK, 1974",
        seconds=_seconds,
        section=section(lock, result),
        charts=_charts(lock, result),
        events={
            "valve open": 60.0 * deck.vot if 60.0 * deck.vot <= end else None,
            "full": summary["filling_time"],
            result.status.replace("_", " "): None if result.status == "ok" else end,
        },
        inputs=_cards(deck, command),
        moments={"Worst moment": summary["min_cavitation_time"]},
        printed=published(deck),
        printed_label=PRINTED,
        good_rows=good_rows,
        untrusted_rows=range(good_rows, result.rows),
        untrusted_results=untrusted_results,
        steps=steps,
    )


def _trust(result: FlockResult) -> tuple[int, list[str]]:
    """How many rows can be trusted, and which results cannot."""
    if result.ok:
        return result.rows, []
    if result.status == "unconverged":
        return 1, list(result.summary)
    # The run ends before the peak, and its last rows may be those of loops that diverge.
    noticed = abs(result["DV32"]) > LOOP_CHANGE_NOTICED * result["V"].max()
    good_rows = result.rows - (result.status == "early_stop")
    if result.loops > 1 and noticed.any():
        good_rows = min(good_rows, int(noticed.argmax()))
    held = ["xkt", "loop_change"]
    if result["Q"].argmax() < good_rows - 1 and result["XBB"][good_rows - 1] >= 1.0:
        held += [name for name in result.summary if name.startswith(("min_", "max_"))]
    return max(good_rows, 1), [name for name in result.summary if name not in held]


def simulation(result: LockResult, deck: Deck | None = None) -> View:
    """`deck` is the one that the case was made from, if any."""
    case, fine, moments = result.case, result.detailed(), _moments(result)
    if "F" in result:  # the force peaks between the rows
        times = np.append(60.0 * fine["XT"], moments.get("Greatest force") or 0.0)
        fine = result.at(np.unique(np.minimum(times, result.summary["end_time"])))
    command = "flock74 simulate " + (f"{DECK_FILE} --set dt={deck.dt:.15g}" if deck else CASE_FILE)
    command += f" --rtol {result.tolerance:.15g}" * (result.tolerance != TOLERANCE)
    return View(
        result=result,
        method="Modern solver",
        seconds=_seconds,
        section=section(case, fine),
        charts=_charts(case, result),
        fine=fine,
        events={name: time for name, time in result.events.items() if name not in UNMARKED},
        inputs=_cards(deck, command) if deck else inputs.of_case(case, CASE_FILE, command),
        moments=moments,
        untrusted_results=list(result.summary) if result.status in BROKEN_OFF else (),
        printed=published(deck) if deck else {},
        printed_label=PRINTED,
    )


def _moments(result: LockResult) -> dict[str, float | None]:
    summary, least_index = result.summary, result.summary["min_cavitation_time"]
    if result.status in BROKEN_OFF:
        return {"Breakdown": float(_seconds(result)[-1]), "Least index": least_index}
    if "F" not in result:
        return {"Worst moment": least_index}
    way = "downstream" if summary["max_force"] == summary["max_force_downstream"] else "upstream"
    return {"Greatest force": summary[f"max_force_{way}_time"], "Least index": least_index}


def _seconds(result: Result) -> Any:
    return (60.0 * result["XT"]).round(9)


def _cards(deck: Deck, command: str) -> Json:
    stack = [
        [inputs.entry("LINE", str(number), ""), *inputs.card(fields, deck, CARD_INPUTS)]
        for number, fields in LINES.items()
    ]
    stack[0].append(inputs.entry("RUN", deck.title, "title of the run (7A5)"))
    return inputs.of_deck(deck, stack, DECK_FILE, command)


def _charts(case: modern.Case, result: Result) -> list[Chart]:
    def each_culvert(base: str, label: str) -> dict[str, str]:
        if base in result:
            return {base: label}
        kinds = ["opening" if each.is_opening else "culvert" for each in case.culvert]
        return {f"{base}_{n}": f"{kind} {n}" for n, kind in enumerate(kinds, 1)}

    level = Chart("Level", {"Z": "chamber"}, {"pool": case.pool.level})
    if case.pool.area or case.pool.canal:
        level = replace(level, curves={"Z": "chamber", "ZP": "pool"}, limits={})
    force = []
    if case.ship and "F" in result:
        limit = case.ship.force_limit
        limits = {"limit downstream": limit, "limit upstream": -limit}
        force = [Chart("Force on the ship", {"F": "positive downstream"}, limits)]
    return [
        *force,
        level,
        Chart("Flow", {"Q": "in all"}),
        Chart("Pressure on the roof", each_culvert("PVC", "head"), {"atmosphere": 0.0}),
        Chart(
            "Cavitation index",
            each_culvert("CI", "index"),
            index_limits(case.criterion),
            unbounded=True,
        ),
    ]
