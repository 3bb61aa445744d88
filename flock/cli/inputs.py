"""Turning a command's INPUT, --set and --dt into decks or modern cases."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from flock import filling
from flock.deck import DEFAULT_DT, Deck, parse_decks
from flock.variables import CARD_INPUTS
from golden_outputs import examples
from mainframe import cards
from mainframe.cli import command
from mainframe.cli.inputs import (
    Input,
    case_settings,
    read_input,
    refuse_options,
    split_settings,
    with_case_settings,
    with_settings,
)
from mainframe.errors import InputError

if TYPE_CHECKING:
    from flock.modern import Case
    from mainframe.solving.family import Family

EXAMPLES = examples.FLOCK | examples.LOCK_CASES


def add_step_option(parser: command.Parser) -> None:
    meaning = f"time step (default: the example's own, or {DEFAULT_DT:g})"
    parser.add_argument("--dt", type=float, metavar="SECONDS", help=meaning)


def add_keyboard(parser: command.Parser) -> None:
    add_step_option(parser)
    parser.add_argument(
        "--loops", type=int, default=filling.LOOPS, help="corrector loops (default 3)"
    )


def decks(options: command.Options, source: Input | None = None) -> list[Deck]:
    source = source or read_input(options.input, EXAMPLES)
    source.require_deck()
    asked = vars(options).get("dt")
    dt = (source.dt or DEFAULT_DT) if asked is None else asked
    options.decks = [  # kept, so that --format html can show the cards
        with_settings(replace(deck, dt=dt), options.set, [*CARD_INPUTS, "dt"])
        for deck in parse_decks(source.text, source.source)
    ]
    return options.decks


def deck(options: command.Options) -> Deck:
    return cards.only(decks(options), options.input)


def cases(options: command.Options, source: Input | None = None) -> Sequence["Case"]:
    from flock.modern import from_deck, parse_case

    source = source or read_input(options.input, EXAMPLES)
    if source.is_case_file:
        return [with_case_settings(parse_case(source.text, source.source), options.set)]
    on_deck, dotted = split_settings(options)
    read = decks(on_deck if dotted else options, source)  # with dotted keys, cards would mislead
    return [with_case_settings(from_deck(each), dotted) for each in read]


def family(options: command.Options, source: Input | None = None) -> "Family":
    """What `sweep` and `solve` vary with the modern solver."""
    from flock.modern.study import SOLVER
    from mainframe.solving.family import Family

    refuse_options(options, "the modern solver", dt=None)
    if sets_step(options):
        raise InputError("--set dt does not apply to the modern solver's summary; leave it out")
    source = source or read_input(options.input, EXAMPLES)
    if source.is_case_file:
        return Family(SOLVER, cases(options, source)[0])
    on_deck, dotted = split_settings(options)
    return Family(SOLVER, cards.only(decks(on_deck, source), options.input), case_settings(dotted))


def sets_step(options: command.Options) -> bool:
    return any(setting.partition("=")[0].strip().lower() == "dt" for setting in options.set)


def case(options: command.Options) -> "Case":
    return cards.only(cases(options), options.input)


def lock(options: command.Options, source: Input | None = None) -> "Deck | Case":
    """The one deck or TOML case. With a case, an option of FLOCK's own is refused."""
    source = source or read_input(options.input, EXAMPLES)
    if not source.is_case_file:
        return cards.only(decks(options, source), options.input)
    refuse_options(options, "a TOML case", dt=None, loops=filling.LOOPS)
    return cases(options, source)[0]


def designed_lock(options: command.Options) -> "Deck | Case":
    """As `lock`, but a dotted key turns a deck into the case that it stands for."""
    if not split_settings(options)[1]:
        return lock(options)
    refuse_options(options, "the modern solver, which a dotted key calls for", dt=None)
    return case(options)
