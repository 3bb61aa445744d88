"""AIRFLOW's pages, in the layouts of the listing's FORMAT statements."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from airvent.deck import Deck
from airvent.storage import PAGE_ROWS
from airvent.whatif.variant import ORIGINAL, Variant
from mainframe import printer
from mainframe.table import Drawable, Result

HEADING = (  # FORMAT 12
    "(1H1,8X,' COMPUTATION OF AIR FLOW INTO THE GATE CHAMBER DURING AN'/"
    "16X,' EMERGENCY GATE CLOSURE IN THE PENSTOCK-'/"
    "27X,' INTAKE STRUCTURE'/27X,' MORROW POINT DAM'//"
    "8X,' ATMOSPHERIC PRESSURE ',12X,' SPECIFIC WEIGHT OF AIR'/"
    "13X,F6.2,' PSI ',23X,F6.4,' LB/CU.FT.'/)"
)
VAPOR_LINE = "({}X,F8.1,5X,' VAPOR PRESSURE FORMED IN GATE CHAMBER')"  # FORMATs 120 and 100
STATE_RECORD = "(1H1,(9X,4E13.6))"  # FORMAT 16
STATE_NAMES = (
    "QGA AR AP VP VGC X Y AS AGC VIN VOUT PGA CA ENRTAP ERTAGC PA MACHA MACHGA SPWTAG SPVOL "
    "WTFLA CKB"
).split()
UNRELIABLE_MARK = "  ?"
FALSE_VAPOR = "That line follows from a breakdown, and is no evidence of vapor pressure."


class PageLayout(NamedTuple):
    margin: int
    headings: Sequence[str]
    row: str
    names: Sequence[str]


PAGE_LAYOUTS = (
    PageLayout(  # FORMAT 13
        4,
        (
            "  TIME      Q       Q       Q      WS     GATE    INLET  OUTLET",
            "          GATE     RES  PENSTOCK  ELEV   CHAMBER AIR VEL AIR VEL",
            "         CHAMBER                           PRESS",
            "  (SEC)   (CFS)   (CFS)   (CFS)          (PSIA) (FT/SEC)(FT/SEC)",
        ),
        "(4X,4F8.1,F8.2,1X,F8.3,2F8.1)",
        ("T", "QGA", "AR", "AP", "AS", "AGC", "VIN", "VOUT"),
    ),
    PageLayout(  # FORMAT 14
        7,
        (
            "  TIME    PRESS PENSTOCK  GATE   COEFF    INERTIAL TERMS",
            "          AT 3   PRESS   OPENING DISCH.   GATE  PENSTOCK",
            "  (SEC)   (FT)    (FT)    (0/0)",
        ),
        "(7X,F8.1,2F8.2,F8.1,F8.4,2F8.4)",
        ("T", "P3", "PA", "PGA", "CA", "ERTAGC", "ENRTAP"),
    ),
    PageLayout(  # FORMAT 15
        7,
        (
            "  TIME  MACH NO.MACH NO.SPECIFICSPECIFICAIR FLOWACCURACY",
            "           AT      AT    WEIGHT  VOLUME   RATE  OF PRESS",
            "          INLET  OUTLET  OF AIR  OF AIR           CALC.",
            "  (SEC)                 LB/CU FTCU FT/LBLBM/SEC   (PSI)",
        ),
        "(7X,F8.1,3F8.4,2F8.2,F8.4)",
        ("T", "MACHA", "MACHGA", "SPWTAG", "SPVOL", "WTFLA", "CKB"),
    ),
)


def trusted_rows(
    ckb: NDArray[np.float64], good_rows: int, deck: Deck, rough_rows: Sequence[int] = ()
) -> NDArray[np.bool_]:
    """Those before any breakdown in which AMACH converged and DE2 was stable."""
    rows = np.arange(ckb.size)
    return (rows < good_rows) & (np.abs(ckb) <= deck.pgcinc) & ~np.isin(rows, rough_rows)


@dataclass(frozen=True, eq=False, kw_only=True)
class AirflowResult(Drawable, Result):
    deck: Deck  # as it was run
    good_rows: int  # how many rows come before any breakdown
    vapor_time: float | None  # when the original ends with its vapor-pressure message
    motion: Mapping[str, Sequence[float]] = field(repr=False)  # VP, VGC, X, Y
    variant: Variant = ORIGINAL  # the repairs and the word length, if any
    rough_rows: tuple[int, ...] = ()  # good rows, from 0, in which DE2 was unstable

    def json_head(self) -> dict[str, Any]:
        return super().json_head() | (asdict(self.variant) if self.variant.altered else {})

    def csv_mark(self) -> str:
        return self.variant.csv_mark

    def printout(self, state_record: bool = False, notes: bool = True) -> str:
        """The 1968 pages. With `notes`, unreliable rows are marked and the warnings follow."""
        return "".join(self.printout_pieces(state_record, notes))

    def printout_pieces(self, state_record: bool = False, notes: bool = True) -> Iterator[str]:
        passes = [range(min(self.rows, PAGE_ROWS))]
        if self.rows >= PAGE_ROWS:
            passes.append(range(PAGE_ROWS - 1, self.rows))
        for rows in passes:
            for layout in PAGE_LAYOUTS:
                yield self._page(layout, rows, notes)
                if rows is passes[-1] and self.vapor_time is not None:
                    yield self._vapor_line(layout, notes)
            if state_record:
                values: dict[str, Any] = {**self.columns, **self.motion}
                yield printer.write_1968(STATE_RECORD, *(values[n][rows[-1]] for n in STATE_NAMES))
        if notes:
            yield printer.notes(self.warnings)

    def _vapor_line(self, layout: PageLayout, marked: bool) -> str:
        line = printer.write_1968(VAPOR_LINE.format(layout.margin), self.vapor_time)
        if not marked or self.status == "vapor_pressure":
            return line
        return f"{line[:-1]}{UNRELIABLE_MARK}\n *** {FALSE_VAPOR}\n"

    def _page(self, layout: PageLayout, rows: range, marked: bool) -> str:
        page = printer.write_1968(HEADING, self.deck.patm, self.deck.spwta)
        if self.variant.altered:
            page = f"{printer.NEW_PAGE} *** {self.variant.heading}\n\n{page[1:]}"
        page += self.deck.title.rstrip() + "\n\n\n"
        page += "".join(" " * (layout.margin + 1) + line + "\n" for line in layout.headings) + "\n"
        trusted = trusted_rows(self["CKB"], self.good_rows, self.deck, self.rough_rows)
        for row in rows:
            line = printer.write_1968(layout.row, *(self[name][row] for name in layout.names))
            page += line[:-1] + UNRELIABLE_MARK + "\n" if marked and not trusted[row] else line
        return page
