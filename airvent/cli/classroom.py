"""`classroom`, and `--format html`."""

from typing import TYPE_CHECKING, Any

from airvent.cli import inputs
from airvent.deck import Deck
from airvent.printout import AirflowResult
from mainframe.cli import command
from mainframe.cli.classroom import add_classroom
from mainframe.cli.command import Options
from mainframe.cli.inputs import refuse_options

if TYPE_CHECKING:
    from mainframe.classroom.course import Course
    from mainframe.classroom.view import View


def _course(options: Options, name: str) -> "Course":
    from airvent.classroom.course import course

    return course(inputs.intakes(options), name)


def _view(options: Options, result: Any, deck: Deck | None) -> "View":
    from airvent.classroom import views

    refuse_options(options, "--format html", state_record=False)
    if isinstance(result, AirflowResult):
        return views.historical(result)
    return views.simulation(result, deck)


def add(program: command.Program) -> None:
    add_classroom(program, "morrow-point", _course, _view)
