"""Turning a command's INPUT and --set into decks or modern cases."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from airvent.deck import Deck, parse_decks
from airvent.variables import INPUTS
from golden_outputs import examples
from mainframe import cards
from mainframe.cli.command import Options
from mainframe.cli.inputs import Input, read_input, with_case_settings, with_settings

if TYPE_CHECKING:
    from airvent.modern import Case


EXAMPLES = examples.AIRFLOW | examples.VENT_CASES


def decks(options: Options, source: Input | None = None) -> list[Deck]:
    source = source or read_input(options.input, EXAMPLES)
    source.require_deck()
    decks = parse_decks(source.text, source.source)
    options.decks = [with_settings(deck, options.set, INPUTS) for deck in decks]
    return options.decks  # kept, so that --format html can show the cards


def deck(options: Options) -> Deck:
    return cards.only(decks(options), options.input)


def intakes(options: Options) -> Sequence["Deck | Case"]:
    from airvent.modern import parse_case

    source = read_input(options.input, EXAMPLES)
    if not source.is_case_file:
        return decks(options, source)
    return [with_case_settings(parse_case(source.text, source.source), options.set)]
