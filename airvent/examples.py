"""The bundled decks, by name."""

from airvent.deck import Deck, read_deck
from airvent.inlet import InletDeck, read_inlet_deck
from golden_outputs import examples


def example(name: str = "morrow-point") -> Deck:
    return read_deck(examples.find(name, examples.AIRFLOW).path)


def inlet_example(name: str = "inlet-40f") -> InletDeck:
    return read_inlet_deck(examples.find(name, examples.INLET).path)
