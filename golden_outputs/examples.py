"""The bundled inputs."""

from pathlib import Path
from typing import NamedTuple

from mainframe.errors import unknown

DECKS = Path(__file__).parent / "decks"


class Example(NamedTuple):
    file: str
    description: str
    dt: float | None = None  # FLOCK's step, which its file does not hold

    @property
    def path(self) -> Path:
        return DECKS / self.file


def catalogue(*examples: Example) -> dict[str, Example]:
    return {example.path.stem: example for example in examples}


def find(name: str, examples: dict[str, Example]) -> Example:
    if name not in examples:
        raise unknown("example", name, examples)
    return examples[name]


AIRFLOW = catalogue(Example("morrow-point.deck", "AIRFLOW: the published case, card recovered"))
INLET = catalogue(
    Example("inlet-40f.deck", "INLET: the published table at 40 degrees F"),
    Example("inlet-60f.deck", "INLET: the published table at 60 degrees F"),
)
VENT_CASES = catalogue(
    Example("morrow-point-modern.toml", "simulate: Morrow Point, with its geometry as data"),
)
FLOCK = catalogue(
    Example("millers-ferry.deck", "the LOCKD file as printed", 10.0),
    Example("millers-ferry-two-valves.deck", "the same with paragraph 24's losses", 10.0),
    Example("millers-ferry-one-valve.deck", "one valve, with paragraph 24's losses", 10.0),
    Example("table-b1.deck", "the run behind Table B-1, inputs partly recovered", 15.975),
    Example("table-c1.deck", "design example 1 and Table C-1, inputs partly recovered", 6.0),
    Example("design-example-2.deck", "design example 2: the same lock, 60 ft of lift", 6.0),
)
LOCK_CASES = catalogue(
    Example("bay-springs-fill.toml", "simulate: Bay Springs test FE1, every key explained"),
    Example("bay-springs-empty.toml", "simulate: test FE2, emptying into a canal"),
    Example("bay-springs-measured-valve.toml", "simulate: FE1 with the measured valve curves"),
    Example("john-day-stepped.toml", "simulate: John Day's stepped valve schedule"),
    Example("laboratory-si.toml", "simulate: unlike culverts and a finite pool, in SI units"),
)
