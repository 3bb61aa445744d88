"""The card reader and the card punch.

A card that fits its columns has Fortran's meaning. Any other card is read as values separated
by commas, tabs or blanks. Where both readings are plausible the reader warns or refuses.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from typing import Any, TypeVar

from mainframe.errors import FieldError, InputError, warn

Deck = TypeVar("Deck")

LAST_COLUMN = 72  # columns 73-80 hold the sequence number
# An exponent has a letter, a sign or both. Within a field it may hold blanks, as in `.1E 01`.
NUMBER = re.compile(
    r"(?P<mantissa>[+-]?(\d+(\.\d*)?|\.\d+))"
    r"( *([EDQ] *|(?=[+-]))(?P<sign>[+-]?) *0*(?P<power>\d{1,4}))?",
    re.ASCII | re.IGNORECASE,
)
RANGE = re.compile(r"\d+[+-]\d+")  # `1968-69` is a number to Fortran, but seldom to a person
WORD = re.compile(r"[^\s,;]+")


@dataclass(frozen=True)
class Field:
    name: str
    width: int
    decimals: int | None  # None for an I field

    @property
    def descriptor(self) -> str:
        return f"I{self.width}" if self.decimals is None else f"F{self.width}.{self.decimals}"


@dataclass(frozen=True)
class Card:
    source: str
    line: int
    text: str
    trailing_blanks: int = 0  # left out of `text`

    def with_place(self, start: int, end: int, name: str, message: str) -> str:
        """A message that names the place, shows the card, and points at the columns."""
        end = max(end, start + 1)
        offset = max(0, start - 80)
        shown = printable(self.text[offset : offset + 120])
        pointer = " " * (start - offset) + "^" * min(end - start, 40)
        place = f"{self.source}, line {self.line}, columns {start + 1}-{end} ({name.upper()})"
        return f"{place}: {message}\n    {shown}\n    {pointer}"


@dataclass(frozen=True)
class Entry:
    """One value, and where it stood."""

    name: str
    card: Card
    start: int
    end: int
    value: Any = None

    def with_place(self, message: str) -> str:
        return self.card.with_place(self.start, self.end, self.name, message)


def split_cards(text: str, source: str) -> list[Card]:
    """The cards that are not blank, without their sequence numbers."""
    lines = (
        Card(source, number, line.rstrip(), len(line) - len(line.rstrip(" ")))
        for number, line in enumerate(text.split("\n"), 1)
    )
    cards = [card for card in map(_without_sequence, lines) if card.text]
    if not cards:
        raise InputError(f"{source}: holds no cards")
    return cards


def _without_sequence(card: Card) -> Card:
    head, tail = card.text[:LAST_COLUMN], card.text[LAST_COLUMN:]
    if len(tail) > 8 or not re.fullmatch(r" *[A-Za-z]*[ -]?\d+", tail):
        return card
    apart = head.endswith("  ") or len(tail) == 8
    if not apart or re.search(r"[\d.][,;\t] *$|\d\.\d*$", head):
        return card
    last_words = WORD.findall(head[-8:] + tail)
    crowded = head[-8:].strip() and all(map(NUMBER.fullmatch, WORD.findall(head)))
    if crowded and NUMBER.fullmatch(last_words[-1]) and not re.fullmatch(r"0\d+", last_words[-1]):
        message = (
            f"{tail.strip()!r} is left out as a sequence number; if it belongs to the values, "
            f"end them by column {LAST_COLUMN}"
        )
        warn(card.with_place(LAST_COLUMN, len(card.text), "sequence", message))
    return replace(card, text=head.rstrip())


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def is_all_numbers(card: Card, fields: Sequence[Field]) -> bool:
    """Whether a card looks like a data card, which a title would not."""
    words = WORD.findall(card.text)
    typed = len(words) >= len(fields) and all(
        NUMBER.fullmatch(word) and not RANGE.fullmatch(word) for word in words
    )
    slots = _slots(card, fields, 0)
    return typed or all(NUMBER.fullmatch(_text(slot)) for slot in slots)


def read_title(card: Card, start: int, width: int) -> str:
    if card.text[start + width :].strip():
        message = f"the title is longer than {width} characters; the rest is left out"
        warn(card.with_place(start + width, len(card.text), "title", message))
    return printable(card.text[start : start + width]).rstrip()


def read_fields(
    card: Card, fields: Sequence[Field], start: int = 0, title_width: int = 0
) -> tuple[list[Entry], int]:
    """The card's values from column `start` + 1, and the column index after the last one.

    With a `title_width`, a title follows the values on the same card.
    """
    titled = bool(title_width)
    slots = _slots(card, fields, start)
    end = slots[-1].end
    words = list(WORD.finditer(card.text, start))[: len(fields) if titled else None]
    if words:
        _refuse_decimal_comma(card, fields, words, start)
    listed = len(words) == len(fields) and all(NUMBER.fullmatch(w[0]) for w in words)
    punctuated = re.search(r"[,;\t]", card.text[start : words[-1].end() if words else start])
    misfit = _first_misfit(card, slots, titled)
    one_word_each = all(len(_text(slot).split()) == 1 for slot in slots)

    if not punctuated and not misfit and (one_word_each or not listed):
        _warn_of_straddlers(slots, fields, words)
        entries = [_punched(slot, field) for slot, field in zip(slots, fields, strict=True)]
        return entries, _title_start(entries[-1], title_width) if titled else end
    in_columns = not punctuated and "  " in card.text[start:end].strip()
    if in_columns and not listed:
        raise InputError(misfit)
    entries = typed_entries(card, [field.name for field in fields], start, titled)
    if in_columns:
        moved = next(
            (e for e, s in zip(entries, slots, strict=True) if e.start < s.start or e.end > s.end),
            None,
        )
        if moved:
            layout = ", ".join(dict.fromkeys(field.descriptor for field in fields))
            message = (
                f"this value is not within its field ({layout}), so Fortran would misread "
                "the card; it is read as values separated by blanks"
            )
            warn(moved.with_place(message))
    if titled and "," not in card.text[start : entries[-1].start]:
        return entries, _title_start(entries[-1], title_width)
    return entries, entries[-1].end


def typed_entries(
    card: Card, names: Sequence[str], start: int = 0, titled: bool = False
) -> list[Entry]:
    """Exactly one separated value for each name."""
    words = list(WORD.finditer(card.text, start))
    entries: list[Entry] = []
    for name, word in zip(names, words, strict=False):
        gap = card.text[entries[-1].end if entries else start : word.start()]
        if len(re.findall("[,;]", gap)) > bool(entries):
            raise InputError(
                card.with_place(word.start() - len(gap), word.start(), name, "is empty")
            )
        if not NUMBER.fullmatch(word[0]):
            raise InputError(
                card.with_place(*word.span(), name, f"{word[0][:20]!r} is not a number")
            )
        entries.append(Entry(name, card, *word.span(), _value(word[0])))
        if RANGE.fullmatch(word[0]):
            warn(entries[-1].with_place(f"Fortran reads {word[0]!r} as {entries[-1].value:g}"))
    count = f"the card holds {len(words)} values, not {len(names)}"
    if len(words) < len(names):
        end = len(card.text)
        raise InputError(card.with_place(end, end + 1, names[len(words)], f"is missing: {count}"))
    if len(words) > len(names) and not titled:
        if "," in card.text:
            count += "; a decimal comma must be written as a point"
        raise InputError(card.with_place(*words[len(names)].span(), f"after {names[-1]}", count))
    return entries


def build(make: Callable[..., Deck], entries: Sequence[Entry], **others: Any) -> Deck:
    """Make the deck, pointing at the card if a value cannot be physical."""
    try:
        return make(**{entry.name: entry.value for entry in entries}, **others)
    except FieldError as error:
        culprit = next(entry for entry in entries if entry.name == error.field)
        raise InputError(culprit.with_place(str(error))) from None


def only(decks: Sequence[Deck], source: str) -> Deck:
    if len(decks) > 1:
        raise InputError(f"{source}: holds {len(decks)} decks, where one is needed")
    return decks[0]


def _slots(card: Card, fields: Sequence[Field], start: int) -> list[Entry]:
    slots = []
    for field in fields:
        slots.append(Entry(field.name, card, start, start + field.width))
        start += field.width
    return slots


def _text(slot: Entry) -> str:
    return slot.card.text[slot.start : slot.end].strip()


def _first_misfit(card: Card, slots: Sequence[Entry], titled: bool) -> str:
    """Why the card does not fit its columns, or nothing if it does."""
    for slot in slots:
        if _text(slot) and not NUMBER.fullmatch(_text(slot)):
            return slot.with_place(f"{_text(slot)!r} is not a number")
    end = slots[-1].end
    if not titled and card.text[end:].strip():
        return card.with_place(end, len(card.text), f"after {slots[-1].name}", "should be blank")
    return ""


def _title_start(last: Entry, title_width: int) -> int:
    """Where the title starts. It may touch the last value, but must not take a part of it."""
    card, kept = last.card, _text(last)
    start = last.end - len(card.text[last.start : last.end].lstrip())
    word = card.text[start:].partition(" ")[0]
    # A comma counts as a decimal mark, unless what follows is more like a year.
    number = NUMBER.match(re.sub(r",(?=\d{1,3}\b)", ".", word))
    if not kept or not number or (end := start + number.end()) <= last.end:
        return last.end
    written, value = card.text[start:end], _value(number[0])
    # `write_deck` leaves no blank before a title that needs all its columns.
    fills_title = last.end + title_width - len(card.text) in (0, card.trailing_blanks)
    fraction = value % 1 > 0 and not RANGE.fullmatch(written)
    whole_word = not WORD.match(card.text, end)
    if fraction and not fills_title:
        message = (
            f"{written!r} runs past its field into the title; write a whole number, and a blank "
            "before the title"
        )
        raise InputError(card.with_place(start, end, last.name, message))
    if whole_word and value == last.value and not fills_title:
        return end
    if fraction or (whole_word and not fills_title):
        message = (
            f"{written!r} runs past its field; as in Fortran, it is read as {kept!r} and the "
            "start of the title"
        )
        warn(card.with_place(start, end, last.name, message))
    return last.end


def _warn_of_straddlers(
    slots: Sequence[Entry], fields: Sequence[Field], words: Sequence[re.Match[str]]
) -> None:
    """Neighbouring values may touch, but one number across two fields may be a typing error."""
    numbers = [word for word in words if NUMBER.fullmatch(word[0])]
    for (slot, after), field in zip(pairwise(slots), fields[1:], strict=True):
        ambiguous = len(_text(after)) < field.width or field.decimals is None
        for word in numbers:
            if ambiguous and word.start() < slot.end < word.end():
                message = (
                    f"{word[0]!r} runs from this field into {after.name.upper()}; as in Fortran, "
                    f"it is read as {_text(slot)!r} and {_text(after)!r}"
                )
                warn(slot.card.with_place(*word.span(), slot.name, message))


def _refuse_decimal_comma(
    card: Card, fields: Sequence[Field], words: Sequence[re.Match[str]], start: int
) -> None:
    """A comma may be a separator or a decimal mark: `11,26 8.25` is two values, or three."""
    values = card.text[start : words[-1].end()]
    groups = list(re.finditer(r"[^\s;]+", values))
    if all(group[0].endswith(",") for group in groups[:-1]):
        return
    for field, group in zip(fields, groups, strict=False):
        if re.fullmatch(r"[+-]?\d*,\d+([EeDd][+-]?\d+)?", group[0]):
            message = (
                f"{group[0]!r} may hold a decimal comma; write {group[0].replace(',', '.')}, "
                "or put a comma between all the values"
            )
            span = start + group.start(), start + group.end()
            raise InputError(card.with_place(*span, field.name, message))


def _value(text: str, implied_decimals: int = 0) -> float:
    number = NUMBER.fullmatch(text)
    assert number, "the callers have checked"
    power = int(number["sign"] + number["power"]) if number["power"] else 0
    return float(f"{number['mantissa']}e{power - (0 if '.' in text else implied_decimals)}")


def _punched(slot: Entry, field: Field) -> Entry:
    text = _text(slot)
    if not text:
        warn(slot.with_place("is blank, which Fortran reads as zero"))
    if field.decimals is not None:
        value = _value(text or "0", field.decimals)
    elif re.fullmatch(r"([+-]?\d+)?", text):
        value = int(text or "0")
    else:
        raise InputError(
            slot.with_place(f"{text!r} is not a whole number, as {field.descriptor} needs")
        )
    if value and field.decimals and "." not in text:
        message = (
            f"{text!r} has no decimal point, so {field.descriptor} reads it as {value:g}; "
            "add a point if you meant it as written"
        )
        warn(slot.with_place(message))
    return replace(slot, value=value)


def punch(fields: Sequence[Field], values: Mapping[str, float]) -> str:
    """The fields side by side. A value that would not read back the same is refused."""
    return "".join(_spell(field, values[field.name]).rjust(field.width) for field in fields)


def _spell(field: Field, value: float) -> str:
    if field.decimals is None:
        return str(int(value))
    exact = Decimal(repr(float(value))).normalize()
    plain = f"{exact:f}" if exact != exact.to_integral() else f"{exact:f}."
    spellings = [f"{value:.{field.decimals}f}", plain, re.sub(r"^(-?)0\.", r"\1.", plain)]
    sign, digits, exponent = exact.as_tuple()
    for point in (1, 0, len(digits)):
        mantissa = "".join(map(str, digits))
        power = int(exponent) + len(digits) - point
        spellings.append(f"{'-' * sign}{mantissa[:point]}.{mantissa[point:]}E{power}")
    for text in spellings:
        if len(text) <= field.width and float(text) == value:
            return text
    raise FieldError(
        f"{field.name.upper()} is {value}, which does not fit the {field.width} columns of "
        f"{field.descriptor}; round it first",
        field.name,
    )


def punch_title(title: str, width: int) -> str:
    if len(title) > width or printable(title) != title:
        raise FieldError(f"the title must be one line of at most {width} characters", "title")
    return title
