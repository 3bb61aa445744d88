"""The live page's questions and their answers, apart from HTTP."""

from dataclasses import asdict
from functools import partial
from typing import Any

from mainframe.classroom import page
from mainframe.classroom.course import Course, Setting
from mainframe.classroom.view import Json, View
from mainframe.classroom.worker import Unavailable, Worker
from mainframe.errors import FieldError, InputError, warnings_to

QUESTIONS = ("run", "modern", "step", "page")
# The most seconds of work. A modern solver may have to be compiled first.
RUN_SECONDS, PAGE_SECONDS, MODERN_SECONDS = 8.0, 60.0, 120.0

_last: dict[tuple[Setting, bool], View] = {}  # in a worker: the run whose steps are asked next


class Answers:
    def __init__(self, course: Course) -> None:
        self.course = course
        self._historical, self._modern = (Worker(partial(_work, course)) for _ in range(2))

    def live_page(self) -> str:
        course = self.course
        starts = [asdict(start) for start in course.starts]
        live = {"starts": starts, "defects": course.defects, "word_bits": course.word_bits}
        return page.render(f"{course.program} classroom", {"live": live})

    def answer(self, question: str, asked: Any) -> Json:
        if not isinstance(asked, dict):
            raise InputError("a request is a JSON object")
        setting = self.course.setting(asked.get("setting"))
        if question == "step":
            if type(asked.get("row")) is not int:
                raise InputError("a step needs its row")
            return self._ask(setting, False, asked["row"])
        if question != "page":
            return self._ask(setting, question == "modern", None)
        run = self._ask(setting, False, "all")
        overlay = self._ask(setting, True, None) if asked.get("modern") else None
        lesson = self.course.starts[setting.start].lesson
        opening = {"overlay": overlay, "lesson": lesson and asdict(lesson)} | _moment(asked)
        return {"page": page.saved([run], opening)}

    def _ask(self, setting: Setting, modern: bool, steps: int | str | None) -> Json:
        if modern or self.course.starts[setting.start].is_case:
            worker, seconds = self._modern, MODERN_SECONDS
        else:
            worker, seconds = self._historical, PAGE_SECONDS if steps == "all" else RUN_SECONDS
        answer: Json | Exception = worker.call(seconds, setting, modern, steps)
        if isinstance(answer, Exception):
            raise answer
        return answer

    def close(self) -> None:
        self._historical.stop()
        self._modern.stop()


def _moment(asked: Json) -> Json:
    """The time and the span of the charts, if both are plain numbers."""
    match asked:
        case {"at": at, "span": [start, end]} if all(
            type(time) in (int, float) and abs(time) < 1e18 for time in (at, start, end)
        ):
            return {"at": at, "span": (start, end)}
    return {}


def _work(
    course: Course, setting: Setting, modern: bool, steps: int | str | None
) -> Json | Exception:
    """In a worker: a run, with "all" its steps or none; or the one step that ends in a row."""
    try:
        view = _view(course, setting, modern)
        if not isinstance(steps, int):
            return view.json_with_steps() if steps else view.json()
        if not view.steps or not 0 < steps < view.result.rows:
            raise InputError(f"no step of this run ends in row {steps}")
        return view.steps_json([steps])[steps]
    except InputError as error:
        return FieldError(str(error), getattr(error, "field", ""))
    except Exception as error:
        return Unavailable(f"{course.program} itself failed: {type(error).__name__}: {error}")


def _view(course: Course, setting: Setting, modern: bool) -> View:
    if (setting, modern) not in _last:
        _last.clear()
        remarks: list[str] = []
        with warnings_to(remarks.append):
            view = course.view(setting, modern)
        _last[setting, modern] = view.with_warnings(remarks)
    return _last[setting, modern]
