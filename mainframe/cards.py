"""The card reader and the card punch.

A card that fits its columns has Fortran's meaning. Any other card is read as values separated
by commas, tabs or blanks. Where both readings are plausible the reader warns or refuses.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

from fortranformat import FortranRecordReader

from mainframe.errors import FieldError, InputError, warn

Deck = TypeVar("Deck")

LAST_COLUMN = 72  # columns 73-80 hold the sequence number
TYPED_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([EeDd][+-]?\d{1,3})?", re.ASCII)
PUNCHED_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([EeDd][+-]?\d{1,2}|[+-]\d{1,2})?", re.ASCII)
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

    def remark(self, start: int, end: int, name: str, message: str) -> str:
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

    def remark(self, message: str) -> str:
        return self.card.remark(self.start, self.end, self.name, message)


def split_cards(text: str, source: str) -> list[Card]:
    """The cards that are not blank, without their sequence numbers."""
    lines = (_without_sequence(line.rstrip()) for line in text.split("\n"))
    cards = [Card(source, number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if not cards:
        raise InputError(f"{source}: holds no cards")
    return cards


def _without_sequence(line: str) -> str:
    tail = line[LAST_COLUMN:]
    if not re.fullmatch(r" *[A-Za-z]*[ -]?\d+", tail) or len(tail) > 8:
        return line
    apart = line[LAST_COLUMN - 2 : LAST_COLUMN] == "  " or len(tail) == 8
    in_a_list = re.search(r"[\d.][,\t] *$|\d\.\d*$", line[:LAST_COLUMN])
    return line[:LAST_COLUMN].rstrip() if apart and not in_a_list else line


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def is_all_numbers(card: Card, fields: Sequence[Field]) -> bool:
    """Whether a card looks like a data card, which a title would not."""
    words = WORD.findall(card.text)
    typed = len(words) >= len(fields) and all(TYPED_NUMBER.fullmatch(word) for word in words)
    slots = _slots(card, fields, 0)
    return typed or all(PUNCHED_NUMBER.fullmatch(_text(slot)) for slot in slots)


def read_title(card: Card, start: int, width: int) -> str:
    if card.text[start + width :].strip():
        message = f"the title is longer than {width} characters; the rest is left out"
        warn(card.remark(start + width, len(card.text), "title", message))
    return printable(card.text[start : start + width]).rstrip()


def read_fields(
    card: Card, fields: Sequence[Field], start: int = 0, titled: bool = False
) -> tuple[list[Entry], int]:
    """The card's values from column `start` + 1, and the column index after the last one."""
    slots = _slots(card, fields, start)
    end = slots[-1].end
    words = list(WORD.finditer(card.text, start))[: len(fields) if titled else None]
    if words:
        _refuse_decimal_comma(card, fields, words, start)
    listed = len(words) == len(fields) and all(TYPED_NUMBER.fullmatch(w[0]) for w in words)
    punctuated = re.search(r"[,;\t]", card.text[start : words[-1].end() if words else start])
    misfit = _first_misfit(card, slots, titled)

    if not punctuated and not misfit and not (listed and not all(map(_text, slots))):
        _warn_of_straddlers(slots, words)
        return [_punched(slot, field) for slot, field in zip(slots, fields, strict=True)], end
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
                f"this value straddles or misses its field ({layout}), so Fortran would misread "
                "the card; it is read as values separated by blanks"
            )
            warn(moved.remark(message))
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
            raise InputError(card.remark(word.start() - len(gap), word.start(), name, "is empty"))
        if not TYPED_NUMBER.fullmatch(word[0]):
            raise InputError(card.remark(*word.span(), name, f"{word[0][:20]!r} is not a number"))
        entries.append(Entry(name, card, *word.span(), float(re.sub("[Dd]", "e", word[0]))))
    count = f"the card holds {len(words)} values, not {len(names)}"
    if len(words) < len(names):
        end = len(card.text)
        raise InputError(card.remark(end, end + 1, names[len(words)], f"is missing: {count}"))
    if len(words) > len(names) and not titled:
        if "," in card.text:
            count += "; a decimal comma must be written as a point"
        raise InputError(card.remark(*words[len(names)].span(), f"after {names[-1]}", count))
    return entries


def build(make: Callable[..., Deck], entries: Sequence[Entry], **others: Any) -> Deck:
    """Make the deck, pointing at the card if a value cannot be physical."""
    try:
        return make(**{entry.name: entry.value for entry in entries}, **others)
    except FieldError as error:
        culprit = next(entry for entry in entries if entry.name == error.field)
        raise InputError(culprit.remark(str(error))) from None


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
        if _text(slot) and not PUNCHED_NUMBER.fullmatch(_text(slot)):
            return slot.remark(f"{_text(slot)!r} is not a number")
    end = slots[-1].end
    if not titled and card.text[end:].strip():
        return card.remark(end, len(card.text), f"after {slots[-1].name}", "should be blank")
    return ""


def _warn_of_straddlers(slots: Sequence[Entry], words: Sequence[re.Match[str]]) -> None:
    """Neighbours may touch, but what reads as one number across two fields may be meant so."""
    numbers = [word for word in words if TYPED_NUMBER.fullmatch(word[0])]
    for slot, after in pairwise(slots):
        for word in numbers:
            if word.start() < slot.end < word.end() and len(_text(after)) < after.end - after.start:
                message = (
                    f"{word[0]!r} straddles this field and {after.name.upper()}; as in Fortran, "
                    f"it is read as {_text(slot)!r} and {_text(after)!r}"
                )
                warn(slot.card.remark(*word.span(), slot.name, message))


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
            raise InputError(card.remark(*span, field.name, message))


@cache
def _reader(descriptor: str) -> FortranRecordReader:
    return FortranRecordReader(f"({descriptor})")


def _punched(slot: Entry, field: Field) -> Entry:
    text = _text(slot)
    if not text:
        warn(slot.remark("is blank, which Fortran reads as zero"))
    try:
        (value,) = _reader(field.descriptor).read((text or "0").rjust(field.width))
    except ValueError:
        raise InputError(slot.remark(f"{text!r} does not suit {field.descriptor}")) from None
    if value and field.decimals and "." not in text:
        message = (
            f"{text!r} has no decimal point, so {field.descriptor} reads it as {value:g}; "
            "add a point if you meant it as written"
        )
        warn(slot.remark(message))
    return Entry(slot.name, slot.card, slot.start, slot.end, value)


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
