"""An intake for the modern solver. The fields are the TOML file's keys.

The bundled `morrow-point-modern` explains each. US cases are in ft, psia and lb/ft3, SI cases in
m, kPa and kg/m3; times are seconds.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from airvent.deck import Deck
from golden_outputs import examples
from mainframe.errors import FieldError
from mainframe.reading import case_file, rules, text_file
from mainframe.reading.case_file import Curve, check_choice, check_curve, check_one_of
from mainframe.reading.catalogue import find
from mainframe.reading.rules import bounded, check_keys, not_negative, optional, positive
from mainframe.solving.trajectory import interpolate


@dataclass(frozen=True)
class Air:
    pressure: float
    density: float

    def __post_init__(self) -> None:
        check_keys(self, positive("pressure", "a pressure"), positive("density", "a density"))


@dataclass(frozen=True)
class Vent:
    area: float | None = None
    width: float | None = None
    height: float | None = None
    diameter: float | None = None
    friction: float | None = None  # fL/D
    length: float | None = None
    friction_factor: float | None = None
    inlet_coefficient: float = 0.5
    exit_recovery: bool = False

    def __post_init__(self) -> None:
        check_keys(
            self,
            *(
                optional(positive(name, "a size"))
                for name in ("area", "width", "height", "diameter")
            ),
            *(optional(not_negative(n, "it")) for n in ("friction", "length", "friction_factor")),
            rules.between("inlet_coefficient", 0.1, 1.0, "it must lie from 0.1 to 1"),
        )
        check_one_of(self, "area", "width", "diameter")
        check_one_of(self, "friction", "length")
        for first, second in (("width", "height"), ("length", "friction_factor")):
            if (getattr(self, first) is None) != (getattr(self, second) is None):
                raise FieldError(f"{first} and {second} go together")
        if self.length is not None and self.area:
            raise FieldError("friction from a length needs width and height, or diameter", "length")

    @property
    def section(self) -> float:
        if self.width and self.height:
            return self.width * self.height
        return self.area or math.pi / 4.0 * (self.diameter or 0.0) ** 2

    @property
    def friction_term(self) -> float:
        """Equation 27, on the hydraulic diameter."""
        if self.length is None or self.friction_factor is None:
            return self.friction or 0.0
        diameter = self.diameter or 2.0 * self.section / (
            (self.width or 0.0) + (self.height or 0.0)
        )
        return self.friction_factor * self.length / diameter

    def resized(self, section: float) -> "Vent":
        """The same shape and length with another area."""
        if self.area:
            return replace(self, area=section)
        scale = math.sqrt(section / self.section)
        width, height, diameter = (
            s and s * scale for s in (self.width, self.height, self.diameter)
        )
        return replace(self, width=width, height=height, diameter=diameter)


@dataclass(frozen=True)
class Gate:
    area: float
    height: float
    invert: float
    closing_time: float | None = None
    schedule: Curve = ()  # (s, percent open)
    discharge_polynomial: tuple[float, ...] = ()
    discharge_table: Curve = ()  # (percent open, coefficient)

    def __post_init__(self) -> None:
        check_keys(
            self,
            positive("area", "an area"),
            positive("height", "a height"),
            bounded("invert", "an elevation"),
            optional(positive("closing_time", "the closing time")),
        )
        check_one_of(self, "closing_time", "schedule")
        check_one_of(self, "discharge_polynomial", "discharge_table")
        check_curve("schedule", self.openings, 0.0, 100.0)
        if self.openings[0][0] != 0.0 or not self.openings[0][1]:
            raise FieldError("the schedule must start at 0 s with the gate open", "schedule")
        if self.discharge_table:
            check_curve("discharge_table", self.discharge_table, 0.0, 2.0)
            if self.discharge_table[0][0] != 0.0 or self.discharge_table[-1][0] != 100.0:
                raise FieldError("the table must run from 0 to 100 percent open", "discharge_table")
        if not all(0.0 < self.coefficient(percent) <= 2.0 for percent in range(1, 101)):
            raise FieldError("the discharge coefficient must lie in (0, 2] while the gate is open")

    @property
    def openings(self) -> Curve:
        return self.schedule or ((0.0, 100.0), (self.closing_time or 0.0, 0.0))

    def coefficient(self, percent: float) -> float:
        if self.discharge_table:
            return interpolate(self.discharge_table, percent)
        total = 0.0
        for factor in reversed(self.discharge_polynomial):
            total = total * percent + factor
        return total


@dataclass(frozen=True)
class Chamber:
    top: float
    upper_area: float
    step: float
    lower_area: float
    floor: float
    lower_diameter: float
    contraction_loss: float = 0.8
    expansion_loss: float = 0.5

    def __post_init__(self) -> None:
        check_keys(
            self,
            *(bounded(name, "an elevation") for name in ("top", "step", "floor")),
            *(positive(name, "a size") for name in ("upper_area", "lower_area", "lower_diameter")),
            *(not_negative(name, "a loss") for name in ("contraction_loss", "expansion_loss")),
            rules.Rule("step", lambda c: c.floor < c.step < c.top, "it lies between floor and top"),
        )


@dataclass(frozen=True)
class Penstock:
    area: float
    diameter: float
    friction_factor: float
    turbine_loss: float
    length_table: Curve
    volume_table: Curve

    def __post_init__(self) -> None:
        check_keys(
            self,
            positive("area", "an area"),
            positive("diameter", "a diameter"),
            not_negative("friction_factor", "a friction factor"),
            rules.between("turbine_loss", 1.0, rules.LARGEST, "it includes the exit's loss of 1"),
        )
        check_curve("length_table", self.length_table, 1e-3)
        check_curve("volume_table", self.volume_table, 0.0)
        if self.volume_table[-1][1] or any(a[1] <= b[1] for a, b in pairwise(self.volume_table)):
            raise FieldError("the volumes must fall to 0 as the elevations rise", "volume_table")


@dataclass(frozen=True)
class Case:
    units: str  # "us" or "si"
    reservoir: float
    tailwater: float
    air: Air
    vent: Vent
    gate: Gate
    chamber: Chamber
    penstock: Penstock
    title: str = ""
    duration: float | None = None
    output_step: float | None = None

    def __post_init__(self) -> None:
        check_choice("units", self.units, ("us", "si"))
        bottom, top = self.penstock.volume_table[0][0], self.penstock.volume_table[-1][0]
        floor, gate = self.chamber.floor, self.gate
        check_keys(
            self,
            bounded("reservoir", "an elevation"),
            rules.Rule(
                "reservoir", lambda c: c.reservoir > floor, "it must be above chamber.floor"
            ),
            rules.Rule(
                "tailwater",
                lambda c: bottom < c.tailwater < gate.invert,
                "it must lie below gate.invert and within penstock.volume_table",
            ),
            optional(positive("duration", "the duration")),
            optional(positive("output_step", "the output step")),
        )
        if top != floor:
            raise FieldError("penstock.volume_table must end at chamber.floor", "penstock")
        if floor <= gate.invert + gate.height:
            raise FieldError("chamber.floor must lie above the top of the open gate", "chamber")
        if gate.openings[-1][1] and not self.duration:
            raise FieldError("the gate does not end shut, so the case needs a duration", "gate")


def from_deck(deck: Deck) -> Case:
    """Morrow Point with a deck's air, vent and closing rate. PGCINC and MINC have no part."""
    dam = example()
    return replace(
        dam,
        air=Air(deck.patm, deck.spwta),
        vent=Vent(area=deck.avent, friction=deck.frict),
        gate=replace(dam.gate, closing_time=100.0 / deck.gcr),
        title=deck.title.strip(),
        output_step=deck.delt,
    )


def as_case(intake: Case | Deck) -> Case:
    return from_deck(intake) if isinstance(intake, Deck) else intake


def parse_case(text: str, source: str = "case") -> Case:
    return case_file.parse(Case, text, source)


def read_case(path: text_file.PathLike) -> Case:
    return parse_case(text_file.read_text(path), text_file.source_name(path))


def example(name: str = "morrow-point-modern") -> Case:
    return read_case(find(name, examples.VENT_CASES).path)
