"""Turning a command's INPUT and --set into decks or modern cases."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from airvent.deck import Deck, parse_decks
from airvent.variables import INPUTS
from golden_outputs import examples
from mainframe import cards
from mainframe.cli.command import Options
from mainframe.cli.inputs import (
    Input,
    case_settings,
    read_input,
    split_settings,
    with_case_settings,
    with_settings,
)

if TYPE_CHECKING:
    from airvent.modern import Case
    from mainframe.solving.family import Family


EXAMPLES = examples.AIRFLOW | examples.VENT_CASES


def decks(options: Options, source: Input | None = None) -> list[Deck]:
    source = source or read_input(options.input, EXAMPLES)
    source.require_deck()
    decks = parse_decks(source.text, source.source)
    options.decks = [with_settings(deck, options.set, INPUTS) for deck in decks]
    return options.decks  # kept, so that --format html can show the cards


def deck(options: Options) -> Deck:
    return cards.only(decks(options), options.input)


def intakes(options: Options, source: Input | None = None) -> Sequence["Deck | Case"]:
    from airvent.modern import parse_case

    source = source or read_input(options.input, EXAMPLES)
    if not source.is_case_file:
        return decks(options, source)
    return [with_case_settings(parse_case(source.text, source.source), options.set)]


def modern_intakes(options: Options) -> Sequence["Deck | Case"]:
    """For the modern solver, dotted keys reach the dam that a deck stands for."""
    from airvent.modern import from_deck

    source = read_input(options.input, EXAMPLES)
    on_deck, dotted = split_settings(options)
    if source.is_case_file or not dotted:
        return intakes(options, source)
    return [with_case_settings(from_deck(each), dotted) for each in decks(on_deck, source)]


def family(options: Options, source: Input | None = None) -> "Family":
    """What `sweep` and `solve` vary with the modern solver."""
    from airvent.modern.study import SOLVER
    from mainframe.solving.family import Family

    source = source or read_input(options.input, EXAMPLES)
    if source.is_case_file:
        return Family(SOLVER, intakes(options, source)[0])
    on_deck, dotted = split_settings(options)
    return Family(SOLVER, cards.only(decks(on_deck, source), options.input), case_settings(dotted))
