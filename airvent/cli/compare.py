"""`compare`."""

from airvent import airflow
from airvent.cli import inputs
from golden_outputs import compare
from mainframe.cli import command
from mainframe.cli.command import Options
from mainframe.cli.compare import add_compare, report_comparison


def _compare(options: Options) -> int:
    historical = airflow.run(inputs.deck(options), engine=options.engine)
    model = options.results
    if model is None:
        from airvent.modern import simulate

        model = simulate(historical.deck, times=historical["T"])
    return report_comparison(options, compare, historical, model)


def add(program: command.Program) -> None:
    example = "compare morrow-point --start 35 --end 48 --only QGA,AR,AP,AS"
    add_compare(program, example, _compare)
