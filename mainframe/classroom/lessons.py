"""A lesson, as it is written in a package's `classroom/lessons/NAME.toml`.

The page takes it from there, and so does `python -m docs.lesson_pages` for the manual.
"""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Exercise:
    """Its question and answer, and how the page opens for it."""

    question: str
    answer: str
    at: float  # s
    watch: str  # the panel that comes first: "curves", "printout", "results" or "step"
    look_for: str = ""  # the start of the headings that come first within that panel
    control: str = ""  # the one to bring into sight
    values: dict[str, str] = field(default_factory=dict)  # as if typed
    span: tuple[float, float] | None = None  # of the charts, in s
    modern: bool = False  # with the overlay
    commands: str = ""  # for the manual alone


@dataclass(frozen=True)
class Lesson:
    name: str  # of its file, of its page in docs/lessons, and of its address: #name
    label: str
    title: str
    text: str  # plain paragraphs
    manual: str  # Markdown that follows the text in the manual alone
    exercises: tuple[Exercise, ...]


def read_lessons(folder: Path) -> list[Lesson]:
    lessons = []
    for path in sorted(folder.glob("*.toml")):
        written = tomllib.loads(path.read_text(encoding="utf-8"))
        exercises = tuple(Exercise(**each) for each in written.pop("exercise"))
        lessons.append(Lesson(name=path.stem, exercises=exercises, **written))
    return lessons
