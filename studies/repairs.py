"""AIRFLOW with chosen defects repaired, as the studies want it."""

from collections.abc import Iterable

import airvent
from airvent.printout import AirflowResult


def run(deck: airvent.Deck, defects: Iterable[int]) -> AirflowResult:
    """Every row that the repaired program prints."""
    return airvent.run(deck, engine="python", all_rows=True, repair=defects)
