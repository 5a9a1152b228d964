"""Repairs of a misread reference, in order of daring. Each works on the result of those before it."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from refpipe.match.ads.grammar import YEAR, Slots
from refpipe.text.columns import NO_NUMBER

# What OCR leaves in folded text, and typists do not.
SCARS = (
    r"[a-z]\.\.[ a-z]|[a-z],,",  # 'Varga, P.. Okafor, N,,'
    r" [$|][.\d]|[a-z][$@|]|\d%[.,]",  # '$25' and 'A@A'
    r"\b(?:[co]t|e[rl1]) ?a[lt1]\b|\bet a[bfit1]\b|\betal\b",
    r"[a-z]{3}\. [a-z][.,].*[a-z]{3}, [a-z]\.|[a-z]{3}, [a-z]\..*[a-z]{3}\. [a-z][.,]",  # 'Varga. P., Okafor, N.'
    r"\bap?[])}dh][.,] |\bap[ilst]?[.,] \d",  # 'Ap), 500'
    r"\b[a-z]{3,}\d[a-z]|\b\d[a-z]{4}|\(c\)[a-z]",  # 'Var9a' and '8tein'
    r"\d, [a-z&]+\. \d+[,.] |\d\d\. l?\d+$",  # '1998, ApJ. 500. 525'
    r"[,.] [a-z&]+[,.] (?:\d+[a-z]+\d*|[ost]\w\w)[,.] \w+$",  # 'ApJ, 5O0, 525'
)
_MISREAD_ABBREVIATIONS = tuple(
    (re.compile(pattern), meant)
    for pattern, meant in (
        (r"^ap ?[])}|1dfhilt/!]{1,2} ?[s58$]$", "apjs"),
        (r"^ap ?[])}|1dfhijlst/!] ?[l1hit|]$", "apjl"),
        (r"^ap ?[])}|1dfhilst/!]?$", "apj"),
        (r"^a ?[])}|1dilt/!]$", "aj"),
        (r"^(ar)?a[@8bdegks]{1,2}a(s?)$", r"\1a&a\2"),
        (r"(?<= )[])}|1]$", "j"),
        (r"(?<=[a-z&])[58$]|[58$](?=[a-z]{2})", "s"),
    )
)
_LONGEST_ABBREVIATION = 20
# The characters that are most often read for each digit. Text is folded, so 'b' is B or b.
_MISREAD_DIGITS = {"0": "oqc)", "1": "il|!t[]j", "2": "z", "4": "da", "5": "s", "6": "g", "7": "f?", "8": "b&%$"}
_DIGITS = str.maketrans({misread: digit for digit, found in _MISREAD_DIGITS.items() for misread in found})
_NO_DIGIT = re.compile(r"[^\d+-]")
_PAGE_LETTER = re.compile(r"[al](?=.)")
_NOTES = re.compile(r"\([^)]*\)|^in\b|\b(?:english )?transl\w*")
_VOLUME = re.compile(r"[a-e]?(\d{1,9})(?:-\d+|[a-e])?")
_PAGE = re.compile(r"([a-z]?)(\d{1,9})([clp]?)\+?")


class Reading(NamedTuple):
    authors: str
    year: int
    head: str
    volume: int
    qualifier: str
    page: int


class Repair(NamedTuple):
    name: str
    apply: Callable[[Slots], Slots]


def _abbreviation(slots: Slots) -> Slots:
    if len(slots.head) <= _LONGEST_ABBREVIATION:
        head = slots.head.replace(",", "")
        for pattern, meant in _MISREAD_ABBREVIATIONS:
            if pattern.search(head):
                return slots._replace(head=pattern.sub(meant, head))
    return slots


def _numerals(slots: Slots) -> Slots:
    if _is_legible(slots) and YEAR.search(slots.year) and not slots.page[:1].isalpha() and slots.volume[:1].isdigit():
        return slots
    year = slots.year if YEAR.search(slots.year) else _digits(slots.year.strip("(")[:4])
    volume, page = slots.volume.lstrip("("), slots.page.lstrip("(").replace("gbp", "l")  # '£', folded
    letter = 1 if _PAGE_LETTER.match(page) else 0
    page = page[:letter] + _digits(page[letter:])
    return Slots(slots.authors, year, slots.head, _digits(volume), page)


def _digits(numeral: str) -> str:
    """One character that resembles no digit is read as 0, and left to the hypotheses that allow a wrong digit."""
    return _NO_DIGIT.sub("0", numeral.translate(_DIGITS), 1) if len(numeral) > 1 else numeral.translate(_DIGITS)


def _without_notes(slots: Slots) -> Slots:
    return slots._replace(head=_NOTES.sub("", slots.head).strip(" ,"))


def _last_segment(slots: Slots) -> Slots:
    return slots._replace(head=slots.head.rpartition(", ")[2])


REPAIRS = (
    Repair("abbreviation", _abbreviation),
    Repair("numerals", _numerals),
    Repair("notes removed", _without_notes),
    Repair("source dissected", _last_segment),
)
# A set of repairs is a number with one bit for each, so that the more daring set is the larger number.
_BITS = {repair.apply: 1 << at for at, repair in enumerate(REPAIRS)}
ILLEGIBLE = 1 << len(REPAIRS)
MOST_DARING = 2 * ILLEGIBLE
MISREAD_ABBREVIATION, NUMERALS = _BITS[_abbreviation], _BITS[_numerals]


def repair_names(repairs: int) -> list[str]:
    names = (*(repair.name for repair in REPAIRS), "illegible numerals left out")
    return [name for bit, name in enumerate(names) if repairs >> bit & 1]


def readings_of(printed: Slots) -> Iterator[tuple[int, Reading]]:
    """The slots as printed and after each repair that changes them, with the set of repairs made."""
    slots, repairs = printed, 0
    if _is_legible(slots):
        yield repairs, _reading(slots)
    for repair in REPAIRS:
        repaired = repair.apply(slots)
        if repaired != slots:
            slots, repairs = repaired, repairs | _BITS[repair.apply]
            if _is_legible(slots):
                yield repairs, _reading(slots)
    if not _is_legible(printed):
        yield repairs & ~NUMERALS | ILLEGIBLE, _reading(printed._replace(head=slots.head, year=slots.year))


def _is_legible(slots: Slots) -> bool:
    return bool(
        (not slots.volume or _VOLUME.fullmatch(slots.volume)) and (not slots.page or _PAGE.fullmatch(slots.page))
    )


def _reading(slots: Slots) -> Reading:
    year, volume, page = YEAR.search(slots.year), _VOLUME.fullmatch(slots.volume), _PAGE.fullmatch(slots.page)
    return Reading(
        slots.authors,
        int(year[0]) if year else NO_NUMBER,
        slots.head,
        int(volume[1]) if volume else NO_NUMBER,
        page[1] or page[3] if page else "",
        int(page[2]) if page else NO_NUMBER,
    )
