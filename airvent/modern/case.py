"""An intake for the modern solver. The fields are the TOML file's keys.

The bundled `plain-dam` and `morrow-point-modern` explain each. US cases are in ft, psia and lb/ft3,
SI cases in m, kPa and kg/m3; times are seconds.
"""

import math
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from airvent.deck import Deck
from airvent.modern.profile import check_profile, tables
from golden_outputs import examples
from mainframe.errors import FieldError
from mainframe.output import notebook
from mainframe.reading import case_file, rules, text_file
from mainframe.reading.case_file import Curve, check_choice, check_curve, check_one_of
from mainframe.reading.case_keys import displacing
from mainframe.reading.catalogue import find
from mainframe.reading.rules import bounded, check_keys, not_negative, optional, positive


class Constants(NamedTuple):
    gravity: float
    pressure_unit: float  # in units of mass, length and seconds
    head_per_pressure: float
    vapor_head: float  # absolute


CONSTANTS = {
    "us": Constants(32.2, 144.0 * 32.2, 2.30769, 0.35),
    "si": Constants(9.81, 1000.0, 1.0 / 9.81 / 0.99955, 0.35 * 0.3048),
}


def _frozen(curve: Curve) -> Curve:
    """A program may have given lists, which cannot key a cache."""
    return tuple((x, y) for x, y in curve)


def _at(curve: Curve, x: Any) -> Any:
    return np.interp(x, [point[0] for point in curve], [point[1] for point in curve])


@dataclass(frozen=True)
class Air:
    """The atmosphere at the dam: psia and lb/ft3, or kPa and kg/m3."""

    pressure: float
    density: float

    def __post_init__(self) -> None:
        check_keys(self, positive("pressure", "a pressure"), positive("density", "a density"))


@dataclass(frozen=True)
class Vent:
    """The air duct: `area`, `width` and `height`, or `diameter`; `friction` (fL/D) or `length`."""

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
        """The area, however it was given."""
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

    def replaced(self, **values: Any) -> "Vent":
        """A copy whose new keys displace their rivals. With a length, an area scales the shape."""
        choices = "area | width height | diameter", "friction | length friction_factor"
        if self.length is None or values.keys() & {"width", "height", "diameter", "friction"}:
            return replace(self, **displacing(self, values, *choices))
        section = values.pop("area", None)
        check_keys({"area": section}, optional(positive("area", "a size")))
        return replace(self.resized(section) if section else self, **values)


@dataclass(frozen=True)
class Gate:
    """The emergency gate. Its discharge coefficient is on the whole `area`, at any opening."""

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
        if not 0.0 < self.curve.least <= self.curve.most <= 2.0:
            raise FieldError("the discharge coefficient must lie in (0, 2] while the gate is open")

    @property
    def openings(self) -> Curve:
        """(s, percent open), however the closing was given."""
        return self.schedule or ((0.0, 100.0), (self.closing_time or 0.0, 0.0))

    def coefficient(self, percent: Any) -> Any:
        """The discharge coefficient at a percent open, or at an array of them."""
        return _coefficient(self.discharge_polynomial, self.discharge_table, percent)

    @property
    def curve(self) -> "Outline":
        """The outline of the discharge coefficient, at every whole percent."""
        return _outline(tuple(self.discharge_polynomial), _frozen(self.discharge_table))

    def replaced(self, **values: Any) -> "Gate":
        """A copy whose new keys displace their rivals."""
        choices = "closing_time | schedule", "discharge_polynomial | discharge_table"
        return replace(self, **displacing(self, values, *choices))


class Outline(NamedTuple):
    shut: float
    least: float  # while the gate is open
    most: float
    setback: float  # the greatest fall as it opens


def _coefficient(polynomial: tuple[float, ...], table: Curve, percent: Any) -> Any:
    if table:
        return _at(table, percent)
    total = 0.0
    for factor in reversed(polynomial):
        total = total * percent + factor
    return total


@lru_cache(maxsize=64)  # the cases of a sweep share one curve
def _outline(polynomial: tuple[float, ...], table: Curve) -> Outline:
    each = _coefficient(polynomial, table, np.arange(101.0))
    setback = (np.maximum.accumulate(each) - each).max()
    return Outline(*map(float, (each[0], each[1:].min(), each[1:].max(), setback)))


@dataclass(frozen=True)
class Chamber:
    """A wide shaft above a narrow one. A plain shaft has only `top`, `upper_area` and `floor`."""

    top: float
    upper_area: float
    step: float | None = None
    lower_area: float | None = None
    floor: float = math.nan  # required, but it follows optional fields
    lower_diameter: float | None = None
    contraction_loss: float = 0.8
    expansion_loss: float = 0.5

    def __post_init__(self) -> None:
        if self.floor is Chamber.floor:
            raise FieldError("is missing", "floor")
        check_keys(
            self,
            *(bounded(name, "an elevation") for name in ("top", "floor")),
            positive("upper_area", "a size"),
            *(optional(positive(name, "a size")) for name in ("lower_area", "lower_diameter")),
            *(not_negative(name, "a loss") for name in ("contraction_loss", "expansion_loss")),
            rules.Rule("top", lambda c: c.floor < c.top, "it must be above floor"),
            optional(
                rules.Rule(
                    "step", lambda c: c.floor < c.step < c.top, "it lies between floor and top"
                )
            ),
        )
        if (self.step is None) != (self.lower_area is None):
            raise FieldError("step and lower_area go together; a plain shaft has neither")
        for name in ("contraction_loss", "expansion_loss"):
            if self.step is None and getattr(self, name) != getattr(Chamber, name):
                raise FieldError("this loss is at the step, and a plain shaft has none", name)

    @property
    def shaft_top(self) -> float:
        """The top of the shaft that opens into the penstock: `step`, or a plain shaft's `top`."""
        return self.top if self.step is None else self.step

    @property
    def shaft_area(self) -> float:
        """That shaft's area."""
        return self.lower_area or self.upper_area

    @property
    def shaft_diameter(self) -> float:
        """That shaft's diameter, for its friction: `lower_diameter`, or else a round shaft's."""
        return self.lower_diameter or math.sqrt(4.0 / math.pi * self.shaft_area)


@dataclass(frozen=True)
class Penstock:
    """The pipe: `turbine_loss` or the steady `flow`; its two tables or its `profile`."""

    area: float
    diameter: float
    friction_factor: float
    turbine_loss: float | None = None
    length_table: Curve = ()  # (elevation of the surface, length of the water column)
    volume_table: Curve = ()  # (elevation of the surface, volume drained below the chamber)
    flow: float | None = None
    profile: Curve = ()  # (distance along the pipe, elevation of its invert)

    def __post_init__(self) -> None:
        check_keys(
            self,
            positive("area", "an area"),
            positive("diameter", "a diameter"),
            not_negative("friction_factor", "a friction factor"),
            optional(positive("flow", "a flow")),
            optional(
                rules.between(
                    "turbine_loss", 1.0, rules.LARGEST, "it includes the exit's loss of 1"
                )
            ),
        )
        check_one_of(self, "turbine_loss", "flow")
        if not bool(self.profile) != bool(self.length_table) == bool(self.volume_table):
            raise FieldError("give either profile, or both length_table and volume_table")
        if self.profile:
            check_profile(self.profile)
            return
        check_curve("length_table", self.length_table, 1e-3)
        check_curve("volume_table", self.volume_table, 0.0)
        if self.volume_table[-1][1] or any(a[1] <= b[1] for a, b in pairwise(self.volume_table)):
            raise FieldError("the volumes must fall to 0 as the elevations rise", "volume_table")

    def replaced(self, **values: Any) -> "Penstock":
        """A copy whose new keys displace their rivals."""
        choices = "turbine_loss | flow", "length_table volume_table | profile"
        return replace(self, **displacing(self, values, *choices))


@dataclass(frozen=True)
class Case:
    """A dam's intake. Its properties give the penstock in full, however it was described."""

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

    _repr_html_ = notebook.case_html

    def __post_init__(self) -> None:
        check_choice("units", self.units, ("us", "si"))
        floor, gate = self.chamber.floor, self.gate
        check_keys(
            self,
            bounded("reservoir", "an elevation"),
            rules.Rule(
                "reservoir", lambda c: c.reservoir > floor, "it must be above chamber.floor"
            ),
            rules.Rule(
                "tailwater", lambda c: c.tailwater < gate.invert, "it must lie below gate.invert"
            ),
            optional(positive("duration", "the duration")),
            optional(positive("output_step", "the output step")),
        )
        if round(floor - gate.invert - gate.height, 9) < 0.0:
            lintel = f"the top of the open gate, {gate.invert + gate.height:g}"
            raise FieldError(f"it must not lie below {lintel}", "chamber.floor")
        if self.penstock.profile:
            self._check_profile()
        elif self.volume_table[-1][0] != floor:
            raise FieldError("it must end at chamber.floor", "penstock.volume_table")
        elif self.volume_table[0][0] >= self.tailwater:
            raise FieldError("it must lie within penstock.volume_table", "tailwater")
        if gate.openings[-1][1] and not self.duration:
            raise FieldError("the gate does not end shut, so the case needs a duration", "gate")
        if self.penstock.flow and self.turbine_loss < 1.0:
            most = math.sqrt((self.reservoir - self.tailwater) / self._resistance(1.0))
            fault = f"the head between reservoir and tailwater can drive {most:.4g} at most"
            raise FieldError(f"flow is {self.penstock.flow:g}: {fault}", "penstock.flow")

    def _check_profile(self) -> None:
        levels, key = [z for _, z in self.penstock.profile], "penstock.profile"
        if abs(levels[0] - self.gate.invert) > 1.001 * max(
            self.penstock.diameter, self.chamber.floor - self.gate.invert
        ):
            raise FieldError(f"it must start at gate.invert, not at {levels[0]:g}", key)
        if min(levels) >= self.tailwater:
            advice = "carry it on through the turbine and the draft tube"
            raise FieldError(f"it must reach below the tailwater; {advice}", key)
        for here, beyond in pairwise(levels):
            if beyond > here > self.tailwater:
                trap = f"it rises after {here:g}, above the tailwater, and would not drain there"
                raise FieldError(trap, key)

    @property
    def constants(self) -> Constants:
        """Gravity and the water's properties, in the case's units."""
        return CONSTANTS[self.units]

    @property
    def vapor_head(self) -> float:
        """The head of water, above the atmosphere's, at which it boils."""
        return self.constants.vapor_head - self.constants.head_per_pressure * self.air.pressure

    @property
    def length_table(self) -> Curve:
        """(Elevation of the surface, length of the water column down to the turbine)."""
        return self.penstock.length_table or self._tables()[0]

    @property
    def volume_table(self) -> Curve:
        """(Elevation of the surface, volume drained below the chamber's floor)."""
        return self.penstock.volume_table or self._tables()[1]

    @property
    def profile(self) -> Curve:
        """(Distance along the penstock, elevation of its invert), from the gate down.

        For a penstock given by its tables this is a sketch, made from `length_table`.
        """
        invert, whole = self.gate.invert, self.length_table[-1][1]
        points = [(float(_at(self.length_table, invert)), invert)]
        points += [(length, z) for z, length in reversed(self.length_table) if z < invert]
        sketch = [(0.0, invert), *((whole - length, z) for length, z in points)]
        return self.penstock.profile or tuple(dict.fromkeys(sketch))

    @property
    def turbine_loss(self) -> float:
        """The turbine's loss on the penstock's velocity head: as given, or to pass the `flow`."""
        if self.penstock.turbine_loss:
            return self.penstock.turbine_loss
        spare = (self.reservoir - self.tailwater) / self.steady_flow**2 - self._resistance(0.0)
        return spare * 2.0 * self.constants.gravity * self.penstock.area**2

    @property
    def steady_flow(self) -> float:
        """The discharge before the gate moves."""
        head = self.reservoir - self.tailwater
        return self.penstock.flow or math.sqrt(head / self._resistance(self.turbine_loss))

    @property
    def steady_level(self) -> float:
        """The elevation of the surface in the chamber before the gate moves."""
        return self.reservoir - self._gate_resistance() * self.steady_flow**2

    def _tables(self) -> tuple[Curve, Curve]:
        pipe, shaft = self.penstock, self.chamber
        return tables(
            _frozen(pipe.profile), pipe.diameter, pipe.area, shaft.floor, shaft.shaft_area
        )

    def _gate_resistance(self) -> float:
        opening = self.gate.area * float(self.gate.coefficient(self.gate.openings[0][1]))
        return 1.0 / (2.0 * self.constants.gravity * opening**2)

    def _resistance(self, turbine_loss: float) -> float:
        """Equations 1a and 10 in steady flow: the whole head, over the discharge squared."""
        pipe = self.penstock
        loss = turbine_loss - 1.0 + pipe.friction_factor * self.length_table[-1][1] / pipe.diameter
        return self._gate_resistance() + loss / (2.0 * self.constants.gravity * pipe.area**2)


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
    """The case in the text of a TOML file. Errors name `source`."""
    return case_file.parse(Case, text, source)


def read_case(path: text_file.PathLike) -> Case:
    """The case in a TOML file."""
    return parse_case(text_file.read_text(path), text_file.source_name(path))


@cache
def example(name: str = "morrow-point-modern") -> Case:
    """A bundled case: "morrow-point-modern" or "plain-dam"."""
    return read_case(find(name, examples.VENT_CASES).path)
