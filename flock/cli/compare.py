"""`compare`."""

from flock import filling
from flock.cli import inputs
from golden_outputs import compare
from mainframe.cli import command
from mainframe.cli.command import Options
from mainframe.cli.compare import add_compare, report_comparison


def _compare(options: Options) -> int:
    historical = filling.run(inputs.deck(options), loops=options.loops, engine=options.engine)
    model = options.results
    if model is None:
        from flock.modern import simulate

        model = simulate(historical.deck, times=60.0 * historical["XT"])
    return report_comparison(options, compare, historical, model)


def add(program: command.Program) -> None:
    inputs.add_keyboard(add_compare(program, "compare millers-ferry --only Z,Q,CI", _compare))
