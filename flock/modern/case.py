"""A lock for the modern solver. The fields are the TOML file's keys.

Lengths are in feet or metres, as `units` says, and times in seconds.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from flock.deck import Deck
from flock.modern.valve import Valve
from golden_outputs import examples
from mainframe.errors import FieldError
from mainframe.output import notebook
from mainframe.reading import case_file, rules, text_file
from mainframe.reading.case_file import Curve, check_choice, check_curve, check_one_of
from mainframe.reading.case_keys import displacing
from mainframe.reading.catalogue import find
from mainframe.reading.rules import check_keys, not_negative, optional, positive
from mainframe.reading.units import FOOT
from mainframe.solving.curves import interpolate


@dataclass(frozen=True)
class Chamber:
    """The first `level`, and the water surface's `area`, or `area_table` against the level."""

    level: float
    area: float | None = None
    area_table: Curve = ()  # (elevation, area)

    def __post_init__(self) -> None:
        check_keys(self, rules.bounded("level", "a level"), optional(positive("area", "an area")))
        check_one_of(self, "area", "area_table")
        if self.area_table:
            check_curve("area_table", self.area_table, rules.SMALLEST)

    def replaced(self, **values: Any) -> "Chamber":
        """A copy whose new keys displace their rivals."""
        return replace(self, **displacing(self, values, "area | area_table"))

    def area_at(self, level: float) -> float:
        return self.area or interpolate(self.area_table, level)

    def volume_to(self, level: float) -> float:
        """The water that brings the chamber from its first level to `level`, up or down."""
        low, high = sorted((self.level, level))
        levels = low, *(z for z, _ in self.area_table if low < z < high), high
        return sum((b - a) * self.area_at((a + b) / 2.0) for a, b in pairwise(levels))


@dataclass(frozen=True)
class Canal:
    """A long rectangular canal, in which the lock's flow raises or lowers the level."""

    width: float
    depth: float

    def __post_init__(self) -> None:
        check_keys(self, positive("width", "a width"), positive("depth", "a depth"))


@dataclass(frozen=True)
class Pool:
    """The upper pool of a filling, or the lower of an emptying. Without an area it is endless."""

    level: float
    area: float | None = None
    canal: Canal | None = None

    def __post_init__(self) -> None:
        check_keys(self, rules.bounded("level", "a level"), optional(positive("area", "an area")))
        if self.area and self.canal:
            raise FieldError("a pool is a basin with an area or a canal, not both", "area")

    def replaced(self, **values: Any) -> "Pool":
        """A copy whose new keys displace their rivals."""
        return replace(self, **displacing(self, values, "area | canal"))


@dataclass(frozen=True)
class Section:
    """A `length` of culvert of one `area`, which carries this `share` of the flow."""

    length: float
    area: float
    share: float = 1.0  # of the culvert's flow
    loss: float = 0.0  # on this section's own velocity head; counted downstream of the valve

    def __post_init__(self) -> None:
        check_keys(
            self,
            positive("length", "a length"),
            positive("area", "an area"),
            rules.between("share", 1e-6, 1.0, "a share of the flow must lie in (0, 1]"),
            not_negative("loss", "a loss coefficient"),
        )


@dataclass(frozen=True)
class Culvert:
    """`count` like culverts. Loss coefficients are on the velocity head at the valve."""

    width: float
    height: float
    roof: float
    valve: Valve
    upstream_loss: float = 0.0
    downstream_loss: float = 0.0
    length: float | None = None  # inertial; 0 for a mere opening
    sections: tuple[Section, ...] = ()
    count: int = 1
    upstream_length: float | None = None  # the part of the inertial length before the valve

    def __post_init__(self) -> None:
        check_keys(
            self,
            positive("width", "a width"),
            positive("height", "a height"),
            rules.bounded("roof", "an elevation"),
            not_negative("upstream_loss", "a loss coefficient"),
            not_negative("downstream_loss", "a loss coefficient"),
            optional(not_negative("length", "a length")),
            rules.whole("count", 1, 1000, "the number of culverts"),
        )
        if self.length is not None or self.sections or not self.valve.discharges:
            check_one_of(self, "length", "sections")
        upstream = rules.between(
            "upstream_length", 0.0, self.inertial_length, "it is a part of the inertial length"
        )
        check_keys(self, optional(upstream))

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def is_opening(self) -> bool:
        """Whether there is no culvert to speak of."""
        return not self.length and not self.sections

    @property
    def inertial_length(self) -> float:
        """EM 1110-2-1604, equation 5-14. An opening gets a length too short to count."""
        if self.is_opening:
            return 1e-4 * math.sqrt(self.area)
        return self.length or self.area * sum(s.length * s.share / s.area for s in self.sections)

    @property
    def fixed_loss(self) -> float:
        """All but the valve's. Sections add in series, by Schindfessel's equation 18."""
        in_sections = sum(s.loss * (s.share * self.area / s.area) ** 2 for s in self.sections)
        return self.upstream_loss + self.downstream_loss + in_sections


@dataclass(frozen=True)
class Closing:
    """Close the valves early, to cut overtravel."""

    head: float  # start when this much is left
    time: float  # of a whole stroke
    opening: float = 0.0  # b/B to close to
    reopen_after: float | None = None  # s; without it the valves stay there

    def __post_init__(self) -> None:
        check_keys(
            self,
            positive("head", "the head"),
            positive("time", "the closing time"),
            rules.between("opening", 0.0, 0.999, "the opening is a share, from 0 to below 1"),
            optional(not_negative("reopen_after", "the wait")),
        )


@dataclass(frozen=True)
class Case:
    """One filling or emptying. Lengths are feet or metres, as `units` says; times are seconds."""

    units: str  # "us" or "si"
    operation: str  # "fill" or "empty"
    chamber: Chamber
    pool: Pool
    culvert: tuple[Culvert, ...]
    closing: Closing | None = None
    title: str = ""
    duration: float | None = None  # without it, to the second peak of overtravel
    output_step: float | None = None

    _repr_html_ = notebook.case_html

    def __post_init__(self) -> None:
        check_choice("units", self.units, ("us", "si"))
        check_choice("operation", self.operation, ("fill", "empty"))
        check_keys(
            self,
            optional(positive("duration", "the duration")),
            optional(positive("output_step", "the output step")),
        )
        if not 1 <= len(self.culvert) <= 100:
            raise FieldError("a lock needs from 1 to 100 [[culvert]] tables", "culvert")
        if self.lift <= 0.0:
            side = "above" if self.operation == "fill" else "below"
            raise FieldError(f"to {self.operation}, the pool must be {side} the chamber", "pool")
        if self.closing and self.closing.head >= self.lift:
            raise FieldError(
                "the valves would close before they open: head exceeds the lift", "closing"
            )
        if not any(stroke for each in self.culvert for _, stroke in each.valve.strokes()):
            raise FieldError("no valve ever opens", "culvert")

    @property
    def direction(self) -> float:
        """1 if the chamber rises, -1 if it falls."""
        return 1.0 if self.operation == "fill" else -1.0

    @property
    def lift(self) -> float:
        return self.direction * (self.pool.level - self.chamber.level)

    @property
    def gravity(self) -> float:
        return 32.2 if self.units == "us" else 9.81

    @property
    def foot(self) -> float:
        """One foot in the case's unit of length."""
        return 1.0 if self.units == "us" else FOOT


def from_deck(deck: Deck) -> Case:
    """The lock that a LOCKD file describes."""
    valve = Valve(
        opening_time=60.0 * deck.vot,
        sag=deck.a,
        loss_constants=(deck.b, deck.c),
        contraction_constants=(deck.d, deck.e, deck.f),
    )
    losses = deck.xk1 + deck.xk2, deck.xk3 + deck.xk4
    culvert = Culvert(deck.xl2, deck.xl3, deck.zr, valve, *losses, length=deck.xl1, count=deck.nc)
    chamber = Chamber(deck.zl, deck.xl4 * deck.xl5)
    return Case(
        "us", "fill", chamber, Pool(deck.zu), (culvert,), title=deck.title, output_step=deck.dt
    )


def as_case(lock: Case | Deck) -> Case:
    return from_deck(lock) if isinstance(lock, Deck) else lock


def parse_case(text: str, source: str = "case") -> Case:
    """The case in this TOML `text`. `source` names it in messages."""
    return case_file.parse(Case, text, source)


def read_case(path: text_file.PathLike) -> Case:
    """The case in the TOML file at `path`."""
    return parse_case(text_file.read_text(path), text_file.source_name(path))


def example(name: str) -> Case:
    """A bundled case, by a `name` that `flock74 example` lists."""
    return read_case(find(name, examples.LOCK_CASES).path)
