"""`classroom`, and `--format html`."""

from typing import TYPE_CHECKING, Any

from flock.cli import inputs
from flock.deck import Deck
from flock.printout import FlockResult
from mainframe.cli import command
from mainframe.cli.classroom import add_classroom
from mainframe.cli.command import Options
from mainframe.cli.inputs import refuse_options

if TYPE_CHECKING:
    from mainframe.classroom.course import Course
    from mainframe.classroom.view import View


def _course(options: Options, name: str) -> "Course":
    from flock.classroom.course import course

    return course(inputs.READER.as_given(options), name)


def _view(options: Options, result: Any, deck: Deck | None) -> "View":
    from flock.classroom import views

    refuse_options(options, "--format html", variables=None)
    if isinstance(result, FlockResult):
        return views.historical(result)
    return views.simulation(result, deck)


def add(program: command.Program) -> None:
    add_classroom(program, "table-c1", _course, _view)
