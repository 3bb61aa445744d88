"""Decks as people type and save them."""

import re
import subprocess
import warnings
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import airvent
import flock
from airvent.inlet import parse_inlet_deck
from mainframe import InputError, InputWarning, cards, printer

DATA = "     1.0   11.26   .0596    8.25     .93 1.66667    .001    .001"
TITLE = "CONDUIT Nº 2, DÉBIT"
CLEAN = f"{DATA}\n{TITLE}\n"
DECK = replace(airvent.example(), title=TITLE)
TYPED = DATA.split()
LOCKD = flock.example().to_cards()


def with_field(index, text):
    return f"{DATA[: 8 * index]}{text}{DATA[8 * index + 8 :]}\nT\n"


def numbered(text):
    return "".join(f"{line:72}{10 * n:08}\n" for n, line in enumerate(text.splitlines(), 1))


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n  \n\n")).encode(),
    "padded": lambda text: "".join(f"{line:80}\n" for line in text.splitlines()).encode(),
    "sequence numbers": lambda text: numbered(text).encode(),
    "named sequence": lambda text: numbered(text).replace("00000", "DECK0").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms(form, tmp_path):
    lock = replace(flock.example(), title=TITLE)
    for program, deck in ((airvent, DECK), (flock, lock)):
        (tmp_path / "deck").write_bytes(SAVED[form](deck.to_cards()))
        assert program.read_deck(tmp_path / "deck") == deck


@pytest.mark.parametrize(
    "card",
    [
        *(separator.join(TYPED) for separator in (" ", ",", ", ", "\t", ";")),
        "1,11.26,.0596,8.25,.93,1.66667,1e-3,1D-3,",
        DATA.replace("    .001    .001", "  1.0D-3  1.0e-3"),
        "".join(f"{value:8}" for value in TYPED),
        " ".join(f"{float(value):.12f}" for value in TYPED),
        f"{' '.join(TYPED):72}00000010",
    ],
)
def test_typed_forms(card):
    assert airvent.parse_decks(f"{card}\n{TITLE}") == [DECK]


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_lockd_typed_without_columns(separator):
    first, *rest = LOCKD.splitlines()
    lines = [
        separator.join(first.split(maxsplit=6)),
        *(separator.join(line.split()) for line in rest),
    ]
    assert flock.parse_decks("\n".join(lines)) == [flock.example()]


def test_full_fields_may_touch():
    (deck,) = airvent.parse_decks(
        "1.00000011.260000.0596008.2500000.9300001.666670.0010000.0010000\n" + TITLE
    )
    assert deck == DECK


@pytest.mark.parametrize(
    ("field", "value"), [("      12", 0.0012), ("12      ", 0.0012), ("   82500", 8.25)]
)
def test_implied_decimals_keep_fortrans_meaning_with_a_warning(field, value):
    with pytest.warns(InputWarning) as warned:
        assert airvent.parse_decks(with_field(3, field))[0].avent == value
    assert f"columns 25-32 (AVENT): '{field.strip()}' has no decimal point" in str(
        warned[-1].message
    )


def test_a_value_across_two_fields_is_not_split_silently():
    with pytest.warns(InputWarning) as warned:
        (deck,) = airvent.parse_decks(DATA[:24] + "       8.25      1.66667    .001    .001\nT")
    assert (deck.avent, deck.frict) == (0.0008, 0.25)
    assert "'8.25' runs from this field into FRICT" in str(warned[0].message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("  " + CLEAN, "not within its field"),
        (DATA, "no title card"),
        (with_field(4, " " * 8), "is blank"),
        (f"{DATA}\n{'T' * 90}", "longer than 72"),
    ],
)
def test_doubtful_cards_are_read_with_a_warning(text, message):
    with pytest.warns(InputWarning, match=message):
        assert airvent.parse_decks(text)[0].avent == 8.25


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_field(3, "    8.2x"), r"line 1, columns 25-32 \(AVENT\): '8.2x' is not a number"),
        (with_field(3, "   1_0.0"), "not a number"),
        (with_field(3, "     nan"), "not a number"),
        (with_field(3, "     0.0"), r"columns 25-32 \(AVENT\).*must be above zero"),
        (with_field(0, "    -1.0"), r"\(DELT\).*must be above zero"),
        (with_field(1, "   11,26"), r"\(PATM\).*decimal comma"),
        (CLEAN.replace(".", ","), "decimal comma"),
        (",".join(TYPED).replace(".", ",") + "\nT", "decimal comma|is empty"),
        (" ".join(TYPED[:7]) + "\nT", r"\(MINC\): is missing"),
        (" ".join(TYPED * 2) + "\nT", "holds 16 values"),
        (",".join(TYPED).replace("8.25", "") + "\nT", r"\(AVENT\): is empty"),
        (f"{DATA}\n{CLEAN}", "line 2.*title card is missing"),
        ("\n\n", "holds no cards"),
    ],
)
def test_bad_airflow_cards(text, message):
    with pytest.raises(InputError, match=message):
        airvent.parse_decks(text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("  38.77", "  98.77", r"line 1, columns 12-18 \(ZL\).*below the upper pool"),
        (" 2 MILL", " 3 MILL", r"\(NC\).*whole number from 1 to 2"),
        ("   0.13", "   0.45", r"line 3.*\(A\)"),
        ("  84.00", "   0.00", r"\(XL5\)"),
        ("104 ", "101 ", "rising numbers"),
        ("104 ", "102 ", "line 3.*rising numbers, but this follows 102"),
        ("102  ", "", "starts with a line number"),
        (LOCKD.splitlines()[3], "", "before the line of B, C, D, E, F"),
    ],
)
def test_bad_lockd_files(old, new, message):
    with pytest.raises(InputError, match=message):
        flock.parse_decks(LOCKD.replace(old, new))


def with_nc(text):
    return LOCKD.replace(" 2 MILLERS FERRY TEST NO. 5", text)


@pytest.mark.parametrize("layout", [str, lambda text: re.sub(" +", " ", text)])
@pytest.mark.parametrize("nc", ["1.5 ", "2.25 ", "1.5", "1,5 ", "1.5D0 ", "1E-1 ", " 1.5 ", ".5 "])
def test_a_fraction_of_a_culvert_is_not_split_into_the_title(nc, layout):
    with warnings.catch_warnings(), pytest.raises(InputError, match=r"line 1, .* \(NC\)"):
        warnings.simplefilter("ignore", InputWarning)
        flock.parse_decks(layout(with_nc(f" {nc}MILLERS")))


@pytest.mark.parametrize("nc", ["2.", "2.0", "2.000", "2E0", "2,0"])
def test_a_whole_number_of_culverts_may_run_past_its_field(nc):
    assert flock.parse_decks(with_nc(f" {nc} MILLERS FERRY TEST NO. 5")) == [flock.example()]


@pytest.mark.parametrize(
    "title", ["2 MILLERS", "0", "1974 TEST", "E1 TEST", ".5 FT".ljust(35, "!")]
)
def test_a_title_that_continues_the_number_has_fortrans_meaning_with_a_warning(title):
    with pytest.warns(InputWarning, match=r"\(NC\): '1.*' runs past its field"):
        (deck,) = flock.parse_decks(with_nc(f" 1{title}"))
    assert (deck.nc, deck.title) == (1, title)


@pytest.mark.parametrize("title", ["MILLERS", "1ST TEST", "-A", "1974 TEST".ljust(35, "!")])
def test_any_other_title_may_touch_the_number(title):
    assert flock.parse_decks(with_nc(f" 2{title}")) == [replace(flock.example(), title=title)]


@pytest.mark.filterwarnings("ignore:.*runs past its field")
@given(st.text("0125.+-ED x", min_size=35, max_size=35))
def test_every_full_title_that_was_written_is_read(title):
    deck = replace(flock.example(), title=title)
    assert flock.parse_decks(deck.to_cards()) == [replace(deck, title=title.strip())]


def test_a_valve_time_that_runs_into_the_culverts_is_not_split_silently():
    with pytest.warns(InputWarning, match="'2.0001' runs from this field into NC"):
        flock.parse_decks(LOCKD.replace("   2.00 2", "   2.0001 2"))


def test_a_last_value_that_runs_past_its_field_is_read_whole():
    with pytest.warns(InputWarning, match=r"\(XL5\).*not within its field"):
        assert flock.parse_decks(LOCKD.replace("84.00", "84.0025"))[0].xl5 == 84.0025
    with pytest.warns(InputWarning, match=r"\(MINC\).*not within its field"):
        assert airvent.parse_decks(f"{DATA}25\nT")[0].minc == 0.00125


def test_a_value_in_the_sequence_columns_is_not_dropped_silently():
    machs = "".join(f"{f'.{n}':>8}" for n in range(1, 10))
    deck = f"1188,1.4,499.6,53.29,32.2,.5,11.26\n{machs}"
    with pytest.warns(InputWarning, match="'1' is left out as a sequence number"):
        parse_inlet_deck(f"{deck}       1")
    assert parse_inlet_deck(f"{deck}      1.").mach2i[-2:] == (0.9, 1.0)


EXPONENTS = {
    "3.14-114": 3.14e-114,
    "3.1E-114": 3.1e-114,
    "1.5-3": 0.0015,
    ".001+2": 0.1,
    "1.E-0003": 0.001,
    "1.-00003": 0.001,
    "1.5d-2": 0.015,
    "1.5Q-2": 0.015,
    ".01E 01": 0.1,
    "1.5 E- 2": 0.015,
    "1.5 -2": 0.015,
}


@pytest.mark.parametrize("text", EXPONENTS)
def test_every_form_of_exponent_is_read(text):
    forms = [with_field(7, text.rjust(8))]
    if " " not in text:
        forms.append(",".join([*TYPED[:7], text]) + "\nT")
    for form in forms:
        assert airvent.parse_decks(form)[0].minc == EXPONENTS[text]
        with pytest.raises(InputError, match="title card is missing"):
            airvent.parse_decks(f"{DATA}\n{form}")


def test_separated_values_are_not_joined_into_an_exponent():
    (deck,) = flock.parse_decks(
        LOCKD.replace("   2.20   3.20   0.65   0.80   0.90", "2.2 -3 .65000 .80000 .9")
    )
    assert (deck.b, deck.c) == (2.2, -3.0)


def test_what_may_be_a_range_is_not_taken_for_an_exponent_silently():
    with pytest.warns(InputWarning, match="Fortran reads '1-2' as 0.01"):
        assert parse_inlet_deck("1188,1.4,499.6,53.29,32.2,.5,11.26\n1-2").mach2i == (0.01,)
    title = "1 2 3 4 5 6 7 1968-69"
    assert airvent.parse_decks(f"{DATA}\n{title}")[0].title == title


READER = """
double precision x
do
  read (*, '(F8.4)', end=9) x
  write (*, '(ES26.17E4)') x
end do
9 end
"""


@pytest.mark.filterwarnings("ignore:.*has no decimal point")
def test_fields_are_read_as_gfortran_reads_them(fortran, tmp_path):
    texts = [
        text
        for mantissa in ("7", "-31", "3.", "+.7", "3.14")
        for mark in ("E", "e+", "D-", "d", "Q-", "q+", "+", "-", "E ", " E", "D- ", " -", "+ ")
        for power in ("0", "3", "07", "23", "114", "320", "0012")
        if len(text := mantissa + mark + power) <= 8
    ]
    (tmp_path / "reader.f90").write_text(READER, encoding="ascii")
    subprocess.run(["gfortran", "reader.f90", "-o", "reader"], cwd=tmp_path, check=True)
    lines = "".join(f"{text:>8}\n" for text in texts)
    theirs = subprocess.check_output([tmp_path / "reader"], input=lines, text=True).split()
    field = cards.Field("x", 8, 4)
    ours = [cards.read_fields(card, [field])[0][0].value for card in cards.split_cards(lines, "")]
    assert len(texts) > 300
    assert dict(zip(texts, ours, strict=True)) == dict(zip(texts, map(float, theirs), strict=True))


@pytest.mark.parametrize(
    ("machs", "message"),
    [("", "no line of ideal"), (".1,0", r"line 2, columns 4-4"), ("0,1 0,2", "decimal comma")],
)
def test_bad_inlet_decks(machs, message):
    with pytest.raises(InputError, match=message):
        parse_inlet_deck(f"1188,1.4,499.6,53.29,32.2,.5,11.26\n{machs}")


def test_the_error_shows_the_card_and_points_at_the_field(cli, tmp_path):
    (tmp_path / "my.deck").write_text(with_field(3, "    8.2x"))
    status, out, err = cli("airvent run my.deck")
    assert (status, out) == (2, "")
    assert err.splitlines()[1:] == ["    " + with_field(3, "    8.2x")[:64], " " * 28 + "^" * 8]
    assert err.startswith("error: my.deck, line 1")


def test_several_decks_in_a_file(tmp_path):
    for program, decks in (
        (airvent, [DECK, replace(DECK, avent=6.0)]),
        (flock, [flock.example(), flock.example("table-c1")]),
    ):
        program.write_deck(decks, tmp_path / "stack")
        assert program.read_decks(tmp_path / "stack") == decks
        with pytest.raises(InputError, match="holds 2 decks"):
            program.read_deck(tmp_path / "stack")


def test_a_value_that_cannot_fit_is_refused_and_the_old_file_kept(tmp_path):
    (tmp_path / "deck").write_text("old")
    with pytest.raises(InputError, match="GCR is 1.6666666666666667, which does not fit"):
        airvent.write_deck(replace(DECK, gcr=5 / 3), tmp_path / "deck")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def values(digits, low=-6, high=1):
    return st.builds(
        lambda m, e: float(f"{m}e{e}"), st.integers(1, 10**digits - 1), st.integers(low, high)
    )


titles = st.text(
    st.characters(categories=["L", "N", "P"], include_characters=" "), max_size=34
).map(lambda t: f"T{t}".strip())


@given(values(6, -7, 1), values(3, -9, 5), values(7, -7, 0), titles)
def test_airflow_decks_survive_writing(avent, frict, gcr, title):
    deck = replace(DECK, avent=avent, frict=frict, gcr=gcr, title=title)
    assert airvent.parse_decks(deck.to_cards()) == [deck]


@given(values(5, -5, 0), values(6, -6, 0), values(6, -6, 0), st.sampled_from([1, 2]), titles)
def test_lockd_files_survive_writing(depth, vot, xl1, nc, title):
    deck = replace(flock.example(), zr=-depth, vot=vot, xl1=xl1, nc=nc, title=title)
    assert flock.parse_decks(deck.to_cards()) == [deck]


@given(st.data(), st.sampled_from([(airvent, CLEAN), (flock, LOCKD)]))
def test_a_damaged_deck_is_read_or_refused_but_never_crashes(data, sample):
    program, text = sample
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(text)))
        text = text[:at] + data.draw(st.text(" \t\n,;.-+eD0159x", max_size=4)) + text[at + 1 :]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        try:
            assert program.parse_decks(text)
        except InputError as error:
            assert str(error).startswith("deck")


@given(st.floats(-99.0, 999.0))
def test_the_printer_changes_only_the_leading_zero(value):
    field = printer.write_1968("(1X,F8.4)", value).rstrip("\n")
    assert len(field) == 9 and float(field) == pytest.approx(value, abs=5.01e-5)
    assert not field.lstrip(" -").startswith("0")
