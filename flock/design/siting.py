"""The highest culvert roof at a lock's valves: EM 1110-2-1610, chapter 2 and Appendix C."""

from dataclasses import dataclass

import numpy as np

from flock.deck import Deck
from flock.design.arguments import refuse_unused
from flock.design.jet import Jet, jets, worst_of
from flock.modern.case import Case, as_case
from flock.modern.checks import doubts
from mainframe.errors import InputError
from mainframe.reading import rules
from mainframe.reading.case_file import check_choice
from mainframe.reading.units import in_system
from mainframe.worksheet import Working, Worksheet

# Figures 2-1 and 2-2 are lost. These are their only points that the text gives.
EXPANSIONS = (0.0, 40.0)  # percent of the culvert's height
INCIPIENT_INDEX = (1.0, 0.47)
DROP_REDUCTION = (0.0, 0.58)
CRITERIA = ("em-1610", "hl-89-15")
LATER_INDEX = 0.6
SUBMERGENCE = 5.0  # ft, paragraph 2-3c
VENT_SUCTION = 10.0  # ft, paragraph 2-3a
VAPOR_HEAD = 33.0  # ft, paragraph 2-2b
INERTIA_THAT_MATTERS = 1.0  # ft of pressure or of roof


def site(
    deck: Deck | Case,
    *,
    expansion: float = 0.0,
    vented: bool = False,
    criterion: str = "em-1610",
    index: float | None = None,
    reduction: float | None = None,
    engine: str = "numba",
) -> Worksheet:
    """The highest roof that is free of cavitation or, if `vented`, that draws air.

    `deck` is a deck, which FLOCK runs, or a case of filling or emptying, which the modern solver
    runs; lengths are in its units. Its lower level is taken for the lower pool. Of unlike
    culverts, `roof` is the lowest, and `roof_1`, `roof_2` are each one's own.

    `expansion` is how far the roof rises downstream of the valve; the losses must already allow
    for it. `criterion` is "em-1610" or "hl-89-15". `index` replaces Figure 2-1, and `reduction`
    (a share, for a vented roof) Figure 2-2.
    """
    rules.check_keys(
        locals(),
        rules.not_negative("expansion", "the roof's rise"),
        rules.optional(rules.positive("index", "the cavitation index")),
        rules.optional(rules.between("reduction", 0.0, 0.99, "it is a share, from 0 to 0.99")),
    )
    check_choice("criterion", criterion, CRITERIA)
    later, own_index = criterion != CRITERIA[0], index is not None
    if vented:
        refuse_unused(deck, "a vented roof", criterion=later, index=own_index)
    else:
        refuse_unused(deck, "a roof without --vented", reduction=reduction is not None)
        refuse_unused(deck, "an --index of your own", criterion=later and own_index)

    siting = _Siting(as_case(deck), expansion, vented, later, index, reduction)
    found = [(jet, siting.worked(jet)) for jet in jets(deck, engine)]
    for jet, work in found:
        siting.check_feasible(jet, work)
        siting.add_uncounted_inertia(jet, work, isinstance(deck, Deck))
        siting.check_cover(jet, work)
    _, work = worst_of(found, "roof", min)
    if expansion:
        losses = "deck's XK3 and XK4" if isinstance(deck, Deck) else "case's downstream losses"
        work.notes.append(f"The {losses} must be those of the expanded culvert.")
    work.notes += [*siting.advice(), *dict(doubts(siting.case)).values()]
    return work.worksheet()


@dataclass(frozen=True)
class _Siting:
    case: Case
    expansion: float
    vented: bool
    later_criterion: bool
    index: float | None
    reduction: float | None

    @property
    def unit(self) -> str:
        return in_system("ft", self.case.units)

    @property
    def lower_pool(self) -> float:
        return min(self.case.chamber.level, self.case.pool.level)

    def worked(self, jet: Jet) -> Working:
        case, unit, pool, height = self.case, self.unit, self.lower_pool, jet.culvert.height
        kind = "vented" if self.vented else "cavitation-free"
        place = " at the emptying valves" if case.operation == "empty" else ""
        work = Working(f"Highest {kind} culvert roof{place}: {case.title}")
        work.step("lift", case.lift, unit, f"{pool + case.lift:g} - {pool:g}")
        how = f"the roof rises {self.expansion:g} {unit} of {height:g}"
        percent = work.step("expansion", 100.0 * self.expansion / height, "%", how, 1)
        how = f"lower pool less the least gradient, {jet.gradient.min():.2f}, from {jet.solver}"
        drop = work.step("pressure_drop", pool - jet.gradient.min(), unit, how)
        if self.vented:
            roof, rule = self._vented(work, drop, percent), "venting"
        else:
            roof, rule = self._free_of_cavitation(work, jet, percent), "cavitation"
        submerged = self._submerged(work)
        highest = work.step("roof", min(roof, submerged), unit, "the lower of the two")
        work.verdict(
            "governs", rule if roof <= submerged else "submergence", "the rule that sets it"
        )
        side = "higher" if jet.culvert.roof > highest else "lower"
        how = f"as the input has it: {abs(jet.culvert.roof - highest):.2f} {unit} {side}"
        work.step("given_roof", jet.culvert.roof, unit, how)
        return work

    def _free_of_cavitation(self, work: Working, jet: Jet, percent: float) -> float:
        if self.index is None and self.later_criterion:
            index = work.step("index", LATER_INDEX, "", "HL-89-15, paragraph 69, for a level roof")
        else:
            index = _from_figure(work, "index", self.index, "2-1", INCIPIENT_INDEX, percent)
        unit, height, vapor = self.unit, jet.culvert.height, VAPOR_HEAD * self.case.foot
        # Paragraph 2-2b solved for the roof, at every step: the worst one moves as the roof does.
        velocity_heads = jet.velocity**2 / (2.0 * self.case.gravity)
        pressures = index * velocity_heads - vapor
        roofs = jet.gradient - pressures + height - jet.depth
        at = int(np.argmin(roofs))
        work.step("time", jet.seconds[at], "s", "the moment that needs the lowest roof", 1)
        gradient = work.step("gradient", jet.gradient[at], unit, "at the vena contracta then, B12")
        depth = work.step("jet_depth", jet.depth[at], unit, "Cc b")
        how = f"of {jet.velocity[at]:.2f} {unit}/s"
        head = work.step("velocity_head", velocity_heads[at], unit, how)
        how = f"{index:.3f} x {head:.2f} - {vapor:.4g}"
        needed = work.step("pressure_needed", pressures[at], unit, how)
        how = f"{gradient:.2f} - ({needed:.2f}) + {height:g} - {depth:.2f}"
        roof = work.step("incipient_roof", roofs[at], unit, how)
        margin = work.step("safety_factor", self.case.lift / 10.0, unit, "a tenth of the lift")
        return work.step("cavitation_roof", roof - margin, unit, f"{roof:.2f} - {margin:.2f}")

    def _vented(self, work: Working, drop: float, percent: float) -> float:
        unit, pool, suction = self.unit, self.lower_pool, VENT_SUCTION * self.case.foot
        reduction = _from_figure(work, "reduction", self.reduction, "2-2", DROP_REDUCTION, percent)
        how = f"{drop:.2f} x (1 - {reduction:.3f})"
        drop = work.step("vented_drop", drop * (1.0 - reduction), unit, how)
        how = f"{pool:g} - {drop:.2f} + {suction:g}: {suction:g} {unit} of suction on the roof"
        return work.step("vented_roof", pool - drop + suction, unit, how)

    def _submerged(self, work: Working) -> float:
        """Paragraph 2-3c holds between the filling and the emptying valves. A roof that rises
        below an emptying valve is beyond them."""
        pool, cover = self.lower_pool, SUBMERGENCE * self.case.foot
        rise = self.expansion if self.case.operation == "fill" else 0.0
        how = (
            f"{pool:g} - {cover:g} - {rise:g}: all of the roof between the filling and emptying "
            f"valves {cover:g} {self.unit} under the lower pool"
        )
        return work.step("submerged_roof", pool - cover - rise, self.unit, how)

    def check_feasible(self, jet: Jet, work: Working) -> None:
        if not self.vented or work.values["governs"] == "venting":
            return
        unit, foot, values = self.unit, self.case.foot, work.values
        where = f" in culvert {jet.number}" if len(self.case.culvert) > 1 else ""
        raise InputError(
            f"venting is not feasible{where}: a drop of {values['vented_drop']:.1f} {unit} gives "
            f"{VENT_SUCTION * foot:g} {unit} of suction only with the roof at "
            f"{values['vented_roof']:.1f} or higher, but the {SUBMERGENCE * foot:g} {unit} "
            f"submergence rule allows no more than {values['submerged_roof']:.1f}. "
            f"{'Expand the roof less, or site' if self.expansion else 'Site'} it free of cavitation"
        )

    def check_cover(self, jet: Jet, work: Working) -> None:
        if (excess := work.values["roof"] - jet.lowest_well) > 0.0:
            work.notes.append(
                f"The valve well falls to {jet.lowest_well:.2f}, {excess:.2f} {self.unit} below "
                "this roof, and would let air in unchecked. The manual's rules do not look at that."
            )

    def add_uncounted_inertia(self, jet: Jet, work: Working, is_deck: bool) -> None:
        """The same siting with all of the inertial length upstream of the valve, as a bound."""
        if jet.culvert.upstream_length is not None or jet.culvert.is_opening:
            return
        unit, length = self.unit, jet.culvert.inertial_length
        gradient = jet.gradient - np.maximum(jet.uncounted_inertia, 0.0)
        bound = self.worked(jet._replace(gradient=gradient)).values
        pressure = work.step(
            "uncounted_inertia",
            bound["pressure_drop"] - work.values["pressure_drop"],
            unit,
            f"off the least pressure, if all {length:g} {unit} of inertial length were upstream",
        )
        roof = work.step("roof_with_inertia", bound["roof"], unit, "the roof in that extreme")
        lower = work.values["roof"] - roof
        if max(pressure, lower) <= INERTIA_THAT_MATTERS * self.case.foot:
            return
        whose = f"Culvert {jet.number}" if len(self.case.culvert) > 1 else "The case"
        cause = "FLOCK" if is_deck else f"{whose} has no upstream_length, so this"
        effect = f"and the roof by up to {lower:.1f} {unit}" if lower else "though not this roof"
        work.notes.append(
            f"{cause} leaves out the inertia of the water upstream of the valve. It lowers the "
            f"least pressure by up to {pressure:.1f} {unit}, {effect}, about in proportion to the "
            f"share of the culvert that lies upstream. Give culvert.upstream_length, with --set or "
            "in a case, to count it."
        )

    def advice(self) -> list[str]:
        case, notes = self.case, []
        lift = case.lift / case.foot
        if case.operation == "empty":
            notes.append(
                "The manual's rules are for all lock valves, but its indices and Figure 2-2 come "
                "from tests of filling valves."
            )
            if self.vented:
                notes.append(
                    "By paragraph 2-5b, the vents of emptying valves must be throttled if the "
                    "lock discharges into its lower approach."
                )
        elif lift <= 40.0 if self.vented else lift >= 60.0:
            low, high = (f"{feet * case.foot:.3g} {self.unit}" for feet in (40.0, 60.0))
            advice = f"sealing air out at lifts of {low} or less"
            advice = advice if self.vented else f"vents at {high} and more"
            notes.append(f"Paragraph 2-4 of the manual advises {advice}.")
        if any(culvert.valve.discharges for culvert in case.culvert):
            notes.append(
                "The manual's indices and rules are for reverse tainter valves in culverts. For a "
                "gate given by its discharge coefficient they are only a guide."
            )
        if case.pool.area:
            notes.append(
                f"The pool is a basin, and {self.lower_pool:g} {self.unit} is taken for the lower "
                "pool. If the lock is ever drawn lower, the submergence must be counted from there."
            )
        return notes


def _from_figure(
    work: Working,
    name: str,
    given: float | None,
    figure: str,
    points: tuple[float, float],
    percent: float,
) -> float:
    if given is not None:
        return work.step(name, given, "", "as supplied", 3)
    if percent > EXPANSIONS[-1] + 1e-9:
        raise InputError(
            f"the roof expands by {percent:.0f} %, but Figure {figure} is lost and the text gives "
            f"its values only up to 40 %; supply --{name}"
        )
    how = f"Figure {figure}, as the text quotes it"
    if not np.isclose(percent, EXPANSIONS).any():
        how = f"interpolated between {points[0]:g} at 0 % and {points[1]:g} at 40 %"
        work.notes.append(
            f"Figure {figure} is lost, so the {name} is interpolated on a straight line; the "
            f"figure's may be curved. Supply --{name} if you have it."
        )
    return work.step(name, float(np.interp(percent, EXPANSIONS, points)), "", how, 3)
