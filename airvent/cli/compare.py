"""`compare`."""

import airvent
from airvent.cli import inputs
from airvent.deck import Deck
from golden_outputs import compare
from mainframe import cards
from mainframe.cli import command
from mainframe.cli.command import Options
from mainframe.cli.compare import add_compare, check_results, report_comparison


def _compare(options: Options) -> int:
    intake, model = cards.only(inputs.intakes(options), options.input), options.results
    check_results(options, is_case=not isinstance(intake, Deck))
    if not isinstance(intake, Deck):
        reference = airvent.modern.simulate(intake, engine=options.engine)
        return report_comparison(options, compare, reference, model)
    historical = airvent.run(intake, engine=options.engine)
    if model is None:
        model = airvent.modern.simulate(intake, times=historical["T"], engine=options.engine)
    return report_comparison(options, compare, historical, model)


def add(program: command.Program) -> None:
    example = "compare morrow-point --start 35 --end 48 --only QGA,AR,AP,AS"
    add_compare(program, example, _compare)
