"""`verify`."""

from golden_outputs.report import report
from golden_outputs.report_page import Card
from mainframe.cli import command
from mainframe.cli.command import Options, emit
from mainframe.cli.verify import add_verify


def _verify(options: Options) -> int:
    from airvent import verify

    scorecards: list[Card] = []
    if options.only in (None, "historical"):
        scorecards += list(verify.historical(options.engine))
    if options.only in (None, "modern"):
        from airvent.modern import verify as modern

        scorecards += modern.scorecards()
    if options.only in (None, "design"):
        from airvent.design import verify as design

        scorecards += design.scorecards(options.engine)
    return emit(options, [report(scorecards, options.details)])


def add(program: command.Program) -> None:
    add_verify(program, _verify)
