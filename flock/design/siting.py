"""The highest culvert roof at the filling valves: EM 1110-2-1610, chapter 2 and Appendix C."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flock.deck import Deck
from flock.filling import run
from mainframe.errors import InputError
from mainframe.reading import rules
from mainframe.reading.case_file import check_choice
from mainframe.worksheet import Working, Worksheet

# Figures 2-1 and 2-2 are lost. These are their only points that the text gives.
EXPANSIONS = (0.0, 40.0)  # percent of the culvert's height
INCIPIENT_INDEX = (1.0, 0.47)
DROP_REDUCTION = (0.0, 0.58)
CRITERIA = ("em-1610", "hl-89-15")
LATER_INDEX = 0.6
SUBMERGENCE = 5.0  # ft, paragraph 2-3c
VENT_SUCTION = 10.0  # ft, paragraph 2-3a


class Jet(NamedTuple):
    """The vena contracta at each of FLOCK's steps with the valve part open."""

    seconds: NDArray[np.float64]
    flow: NDArray[np.float64]
    gradient: NDArray[np.float64]
    depth: NDArray[np.float64]
    velocity: NDArray[np.float64]


def vena_contracta(deck: Deck, engine: str) -> Jet:
    result = run(deck, engine=engine)
    if not result.ok:
        raise InputError(f"FLOCK gives no sound run to design from. {result.warnings[-1]}")
    rows = (result["XBB"] > 0.0) & (result["V"] > 0.0)
    if np.count_nonzero(rows & (result["XBB"] < 1.0)) < 4:
        raise InputError(
            f"steps of {deck.dt:g} s are too coarse to follow a valve that opens in "
            f"{60 * deck.vot:g} s; use a smaller --dt"
        )
    jet = (result["XCC"] * result["XBB"])[rows]
    seconds, flow = 60.0 * result["XT"][rows], result["Q"][rows] / deck.nc
    return Jet(seconds, flow, result["ZV"][rows], jet * deck.xl3, result["V"][rows] / jet)


def site(
    deck: Deck,
    *,
    expansion: float = 0.0,
    vented: bool = False,
    criterion: str = "em-1610",
    index: float | None = None,
    reduction: float | None = None,
    engine: str = "numba",
) -> Worksheet:
    """The highest roof that is free of cavitation or, if `vented`, that draws air.

    `expansion` is how far the roof rises downstream of the valve, in feet; the deck's losses must
    already allow for it. `index` replaces Figure 2-1, and `reduction` (a share) Figure 2-2.
    The deck's ZL is taken for the lower pool.
    """
    rules.check_keys(
        locals(),
        rules.not_negative("expansion", "the roof's rise"),
        rules.optional(rules.positive("index", "the cavitation index")),
        rules.optional(rules.between("reduction", 0.0, 0.99, "it is a share, from 0 to 0.99")),
    )
    check_choice("criterion", criterion, CRITERIA)
    jet = vena_contracta(deck, engine)
    work = Working(
        f"Highest {'vented' if vented else 'cavitation-free'} culvert roof: {deck.title}"
    )
    lift = work.step("lift", deck.zu - deck.zl, "ft", f"{deck.zu:g} - {deck.zl:g}")
    percent = 100.0 * expansion / deck.xl3
    work.step("expansion", percent, "%", f"the roof rises {expansion:g} ft of {deck.xl3:g}", 1)
    least = f"lower pool less the least gradient, {jet.gradient.min():.2f}, from FLOCK"
    drop = work.step("pressure_drop", deck.zl - jet.gradient.min(), "ft", least)

    if vented:
        roof, rule = _vented(work, deck, drop, percent, reduction), "venting"
    else:
        if index is None and criterion == "hl-89-15":
            index = work.step("index", LATER_INDEX, "", "HL-89-15, paragraph 69, for a level roof")
        else:
            index = _from_figure(work, "index", index, "2-1", INCIPIENT_INDEX, percent)
        roof, rule = _free_of_cavitation(work, deck, jet, index), "cavitation"
    submerged = work.step(
        "submerged_roof",
        deck.zl - SUBMERGENCE - expansion,
        "ft",
        f"{deck.zl:g} - {SUBMERGENCE:g} - {expansion:g}: all of the roof 5 ft under the lower pool",
    )
    if vented and roof > submerged:
        raise InputError(
            f"venting is not feasible: a drop of {work.values['vented_drop']:.1f} ft gives "
            f"{VENT_SUCTION:g} ft of suction only with the roof at {roof:.1f} or higher, but the "
            f"5 ft submergence rule allows no more than {submerged:.1f}. Expand the roof less, or "
            "site it free of cavitation"
        )
    work.step("roof", min(roof, submerged), "ft", "the lower of the two")
    work.verdict("governs", rule if roof <= submerged else "submergence", "the rule that sets it")
    if expansion:
        work.notes.append("The deck's XK3 and XK4 must be those of the expanded culvert.")
    if lift <= 40.0 if vented else lift >= 60.0:
        advice = (
            "sealing air out at lifts of 40 ft or less" if vented else "vents at 60 ft and more"
        )
        work.notes.append(f"Paragraph 2-4 of the manual advises {advice}.")
    return work.worksheet()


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


def _free_of_cavitation(work: Working, deck: Deck, jet: Jet, index: float) -> float:
    # Paragraph 2-2b solved for the roof, at every step: the worst one moves as the roof does.
    velocity_heads = jet.velocity**2 / 64.4
    pressures = index * velocity_heads - 33.0
    roofs = jet.gradient - pressures + deck.xl3 - jet.depth
    at = int(np.argmin(roofs))
    work.step("time", jet.seconds[at], "s", "the step that needs the lowest roof", 1)
    gradient = work.step("gradient", jet.gradient[at], "ft", "at the vena contracta then, B12")
    depth = work.step("jet_depth", jet.depth[at], "ft", "Cc b")
    head = work.step("velocity_head", velocity_heads[at], "ft", f"of {jet.velocity[at]:.2f} ft/s")
    needed = work.step("pressure_needed", pressures[at], "ft", f"{index:.3f} x {head:.2f} - 33")
    incipient = f"{gradient:.2f} - ({needed:.2f}) + {deck.xl3:g} - {depth:.2f}"
    work.step("incipient_roof", roofs[at], "ft", incipient)
    margin = work.step("safety_factor", (deck.zu - deck.zl) / 10.0, "ft", "a tenth of the lift")
    return work.step("cavitation_roof", roofs[at] - margin, "ft", f"{roofs[at]:.2f} - {margin:.2f}")


def _vented(
    work: Working, deck: Deck, drop: float, percent: float, reduction: float | None
) -> float:
    reduction = _from_figure(work, "reduction", reduction, "2-2", DROP_REDUCTION, percent)
    reduced = f"{drop:.2f} x (1 - {reduction:.3f})"
    drop = work.step("vented_drop", drop * (1.0 - reduction), "ft", reduced)
    suction = f"{deck.zl:g} - {drop:.2f} + {VENT_SUCTION:g}: 10 ft of suction on the roof"
    return work.step("vented_roof", deck.zl - drop + VENT_SUCTION, "ft", suction)
