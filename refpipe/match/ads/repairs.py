"""Repairs of a misread reference, in order of daring. Each works on the result of those before it."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from refpipe.match.ads.grammar import YEAR, Slots
from refpipe.text.columns import NO_NUMBER

_MISREAD_ABBREVIATIONS = tuple(
    (re.compile(pattern), meant)
    for pattern, meant in (
        (r"^ap ?[])}|1dfhilt/!]{1,2} ?[s58$]$", "apjs"),
        (r"^ap ?[])}|1dfhijlst/!] ?[l1hit|]$", "apjl"),
        (r"^ap ?[])}|1dfhilst/!]?$", "apj"),
        (r"^a ?[])}|1dilt/!]$", "aj"),
        (r"^(ar)?a[@8bdegks]{1,2}a(s?)$", r"\1a&a\2"),
        (r"(?<= )[])}|1]$", "j"),
    )
)
_LONGEST_ABBREVIATION = 20
# The characters that are most often read for each digit. Text is folded, so 'b' is B or b.
_MISREAD_DIGITS = {"0": "oqdc", "1": "il|!t[]j", "2": "z", "5": "s$", "6": "g", "7": "f?", "8": "b&%"}
_DIGITS = str.maketrans({misread: digit for digit, found in _MISREAD_DIGITS.items() for misread in found})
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
    year = slots.year if YEAR.search(slots.year) else slots.year.translate(_DIGITS)
    volume, page = slots.volume.strip("()"), slots.page.strip("()").replace("gbp", "l")  # '£', folded
    letter = 1 if _PAGE_LETTER.match(page) else 0
    page = page[:letter] + page[letter:].translate(_DIGITS)
    return Slots(slots.authors, year, slots.head, volume.translate(_DIGITS), page)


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
ILLEGIBLE = 1 << len(REPAIRS)
MOST_DARING = 2 * ILLEGIBLE
NUMERALS = 1 << [repair.apply for repair in REPAIRS].index(_numerals)


def repair_names(repairs: int) -> list[str]:
    names = (*(repair.name for repair in REPAIRS), "illegible numerals left out")
    return [name for bit, name in enumerate(names) if repairs >> bit & 1]


def readings_of(printed: Slots) -> Iterator[tuple[int, Reading]]:
    """The slots as printed and after each repair that changes them, with the set of repairs made."""
    slots, repairs = printed, 0
    if _is_legible(slots):
        yield repairs, _reading(slots)
    for bit, repair in enumerate(REPAIRS):
        repaired = repair.apply(slots)
        if repaired != slots:
            slots, repairs = repaired, repairs | 1 << bit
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
