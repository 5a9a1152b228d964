"""The raw text as authors, a year, a head and the head's two fillers, however badly each is spelt."""

import re
from collections.abc import Iterator
from typing import NamedTuple

YEAR = re.compile(r"(?<!\d)(?:1[6-9]|20)\d\d(?!\d)")

_TAIL = re.compile(r"\b(?:doi\b|https?:|arxiv|url\b|is[sb]n\b|10\.\d{4,9}/)")
_FILLER_WORDS = re.compile(r"\b(?:vol(?:ume)?|no|pp?|pages?)\b[.,]? ?(?=\d)|(?<=\d{4})(?=[a-z]{3})")
# A word keeps the comma or colon after it, along which a head may be dissected.
_WORD = re.compile(r"([^\s,.;:{}\\~\"]+\}?)(\.*[,;:])?")
_BRACKETED_YEAR = re.compile(r"\((?:1[6-9]|20)\d\d[a-z]?\)")
_DAMAGED_YEAR = re.compile(r"^(?=(?:\D*\d){2}).{3,6}$")
_DAMAGED_LAST_YEAR = re.compile(r"\(.{4,5}|.{4,5}\)")
_ARTICLE_ID_LETTER = re.compile(r"(?<=^\d\d)[a-z](?=\d{3}$)")  # of 07B909, which is no misread digit
_ISSUE = re.compile(r"\(\d[\d-]*\)$")
_is_numeral = re.compile(r"\d\d|^.{0,2}\d.{0,3}$").search  # 'l2' and 's0o', but not 'mnra5'
_MOST_WORDS = 20  # of a head, and of the authors
_LONGEST_ILLEGIBLE = 4


class Slots(NamedTuple):
    authors: str
    year: str
    head: str
    volume: str = ""
    page: str = ""


def slots_in(text: str) -> Iterator[Slots]:
    """The ways in which folded text fits 'Authors Year Head Volume Page' or 'Authors Head Volume Page (Year)'."""
    found = _WORD.findall(_FILLER_WORDS.sub(" ", _TAIL.split(text, 1)[0]))
    words = [word for word, _ in found]
    numerals = [at for at, word in enumerate(words) if at and _is_numeral(word)]
    year_at = _year_at(words, numerals)

    def phrase(start: int, end: int) -> str:
        kept = found[max(start, end - _MOST_WORDS) : end]
        return " ".join([f"{word}," if mark else word for word, mark in kept]).rstrip(",")

    def leading(volume_at: int) -> str:
        """The authors, where nothing marks their end."""
        return " ".join(words[: min(max(volume_at - 2, 1), _MOST_WORDS)])

    if year_at is not None and not _is_among_fillers(year_at, numerals, len(words)):
        authors, year, start = " ".join(words[: min(year_at, _MOST_WORDS)]), words[year_at], year_at + 1
        fillers = [at for at in numerals if at > start]
        if not fillers:
            yield Slots(authors, year, phrase(start, len(words)))
        for at in _volume_places(words, fillers, start):
            yield Slots(authors, year, phrase(start, at), *_fillers(words[at : at + 3]))
        return

    year = ""
    if year_at == len(words) - 2 and year_at - 1 not in numerals:  # 'JHEP 1605, 031' has no year
        yield Slots(leading(year_at), year, phrase(1, year_at), *words[-2:])
    if year_at is not None:
        year = words.pop(year_at)
        del found[year_at]
        numerals = [at - (at > year_at) for at in numerals if at != year_at and abs(at - year_at) <= 3]
    for at in _volume_places(words, numerals, 1) if numerals else ():
        yield Slots(leading(at), year, phrase(1, at), *_fillers(words[at : at + 3]))


def _year_at(words: list[str], numerals: list[int]) -> int | None:
    """The place of a year in brackets, of a damaged year at the end or before the head, or of the first year."""
    years = [at for at in numerals if YEAR.search(words[at])]
    bracketed = [at for at in years if _BRACKETED_YEAR.search(words[at])]
    if bracketed:
        return bracketed[0]
    if not years and len(numerals) >= 3 and _DAMAGED_LAST_YEAR.fullmatch(words[numerals[-1]]):
        return numerals[-1]
    first = next((at for at in numerals if _DAMAGED_YEAR.match(words[at])), len(words))
    is_before_head = first + 3 < len(words) and first + 1 not in numerals
    if is_before_head and (not years or years[0] - 1 in numerals):
        return first
    return years[0] if years else None


def _is_among_fillers(year_at: int, numerals: list[int], word_count: int) -> bool:
    """'72, 957 (1994)', '119 (2017) 161101' and '2010; 22: 1-10' come after the head."""
    before, after = year_at - 1 in numerals, year_at + 1 in numerals
    return (before and (after or year_at - 2 in numerals or year_at + 1 == word_count)) or (
        after and (year_at + 2 in numerals or year_at + 2 == word_count)
    )


def _volume_places(words: list[str], numerals: list[int], head_start: int) -> Iterator[int]:
    """Where the volume may stand: first of two numerals in a row, or else beside an illegible page."""
    paired = [at for at in numerals if at + 1 in numerals]
    if paired:
        yield from paired[:2]
        return
    at = numerals[-1] if numerals else len(words) - 1
    if numerals:
        yield at
    if at == len(words) - 1 and at - 1 > head_start and len(words[at - 1]) <= _LONGEST_ILLEGIBLE:
        yield at - 1


def _fillers(words: list[str]) -> tuple[str, str]:
    volume, *others = words
    page = next((word for word in others if not _ISSUE.match(word)), "").partition("-")[0]
    page = _ARTICLE_ID_LETTER.sub("", page)
    return _ISSUE.sub("", volume), page if len(page) <= _LONGEST_ILLEGIBLE or _is_numeral(page) else ""
