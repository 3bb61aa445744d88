"""The status `unstable` on random decks, judged by the modern solver."""

import random
from collections import Counter
from collections.abc import Iterator

import numpy as np

import airvent
from airvent.stability import ROUGH, RUINED
from airvent.variables import LAST_ROW
from mainframe.errors import warnings_to

DECKS = 3000
UPPER_FLOOR = 7113.0  # below it, defects 7 and 10 part the two programs as well


def decks(count: int, seed: int = 584) -> Iterator[airvent.Deck]:
    chance = random.Random(seed)

    def spread(low: float, high: float) -> float:
        return float(round(low * (high / low) ** chance.random(), 4))

    for _ in range(count):
        patm = spread(9.0, 14.7)
        yield airvent.Deck(
            delt=spread(0.5, 6.0),
            patm=patm,
            spwta=round(patm * 0.0596 / 11.26, 4),
            avent=spread(1.0, 30.0),
            frict=spread(0.1, 10.0),
            gcr=spread(0.5, 15.0),
            pgcinc=0.001,
            minc=0.001,
        )


def findings(deck: airvent.Deck) -> Iterator[str]:
    ours = airvent.run(deck, all_rows=True)
    with warnings_to(lambda _: None):
        truth = airvent.modern.simulate(deck).detailed()
    gaps = [abs(ours[q] - np.interp(ours["T"], truth["T"], truth[q])) for q in ("QGA", "AP")]
    errors = np.max(gaps, axis=0) / ours["AP"][0]
    real_vapor = truth.status == "vapor_pressure"
    judged = (ours["GOOD"] == 1) & (ours["AS"] > UPPER_FLOOR)

    yield "decks"
    if (errors[judged] > RUINED).any():
        yield "missed: an unmarked row of the upper chamber is out by over 2 %"
    if ours.status == "unstable":
        yield "unstable"
        withheld = errors[ours.good_rows :]
        ended = ours["T"][-1] + deck.delt  # the step that stopped the original
        untimely = ours.rows < LAST_ROW and not (real_vapor and truth["T"][-1] <= ended + deck.delt)
        if not untimely and not (withheld > RUINED).any():
            yield "false alarm: no row is out by 2 %, and vapor pressure follows within a step"
        if withheld.size and withheld[0] <= ROUGH:
            yield "early: the first row withheld is within 0.5 %"
    if ours.status == "vapor_pressure":
        yield "vapor_pressure, confirmed" if real_vapor else "vapor_pressure, not confirmed"


if __name__ == "__main__":
    tally = Counter(finding for deck in decks(DECKS) for finding in findings(deck))
    for finding, count in sorted(tally.items()):
        print(f"{count:5} {finding}")
