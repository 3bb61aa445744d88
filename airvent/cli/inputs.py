"""Turning a command's INPUT and --set into decks or modern cases."""

from functools import partial
from types import ModuleType

from airvent.deck import decks_by_line
from airvent.variables import INPUTS
from golden_outputs import examples
from mainframe.cli.inputs import Reader, read_input

EXAMPLES = examples.AIRFLOW | examples.VENT_CASES


def _modern() -> ModuleType:
    from airvent import modern

    return modern


read = partial(read_input, catalogue=EXAMPLES, elsewhere=examples.COMMANDS)
READER = Reader(read, lambda _, given: decks_by_line(given.text, given.source), INPUTS, _modern)
decks, deck, family = READER.decks, READER.deck, READER.family
intakes, modern_intakes = READER.as_given, READER.cases
