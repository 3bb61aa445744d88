"""AIRFLOW on machines that `--word-bits` does not offer: hexadecimal, chopping, or inexact."""

import airvent
from airvent import airflow, kernel
from airvent.variables import ARRAYS
from airvent.whatif.word import Machine, shortened


def run(machine: Machine, deck: airvent.Deck) -> dict[str, list[float]]:
    """The rows that the machine prints before it stops, if it does."""
    _, c = airflow.execute(deck, shortened(kernel.run_decks, machine), "python")
    return {name: c[array][1 : c["rows"] + 1].tolist() for name, array in ARRAYS.items()}
