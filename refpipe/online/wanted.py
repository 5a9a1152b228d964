"""The arXiv inputs that a user can give: an id, a category with dates, or a file of those."""

import calendar
import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from refpipe.errors import InputError

PREFIX = "arxiv:"
_DIVIDED = ("astro-ph", "cond-mat", "cs", "econ", "eess", "math", "nlin", "physics", "q-bio", "q-fin", "stat")
_UNDIVIDED = ("gr-qc", "hep-ex", "hep-lat", "hep-ph", "hep-th", "math-ph", "nucl-ex", "nucl-th", "quant-ph")
_FIRST_DAY = date(1986, 1, 1)  # a few papers are dated before arXiv opened
_MONTH = r"[0-9]{2}(?:0[1-9]|1[0-2])"
_ID = rf"(?:({_MONTH}\.[0-9]{{4,5}})|([a-z]+(?:-[a-z]+)?)(?:\.[a-z-]+)?(/{_MONTH}[0-9]{{3}}))(v[1-9][0-9]*)?"
_LEAD = r"arxiv:\s*|(?:https?://)?(?:www\.|export\.)?arxiv\.org/(?:abs|pdf|src|e-print)/"
_PAPER = rf"(?:{_LEAD})?{_ID}(?:\.pdf)?"
_CATEGORY = r"arxiv:([a-z-]+)(?:\.([a-z-]+))?:([0-9-]+)(?::([0-9-]*))?"
_HEADER = r"(arxiv[ _-]?)?ids?|arxiv|papers?"
_FORMS = "write arxiv:2003.06909, arxiv:hep-th/9711200 or arxiv:hep-th:2024-01-01:2024-01-31"


class Category(NamedTuple):
    name: str
    first: date
    last: date | None  # None: up to the present

    def queries(self, today: date) -> Iterator[tuple[str, date]]:
        """A search and its last day for each month, so that no list is too long and past months are asked once."""
        term = f"cat:{self.name}*" if self.name in _DIVIDED and self.name != "math" else f"cat:{self.name}"
        term = "cat:math.*" if self.name == "math" else term  # math* would take in math-ph
        first = max(self.first, _FIRST_DAY)
        while first <= min(self.last or today, today):
            last = min(_month_end(first.year, first.month), self.last or date.max)
            yield f"{term} AND submittedDate:[{first:%Y%m%d}0000 TO {last:%Y%m%d}2359]", last
            first = last + timedelta(1)


class Wanted(NamedTuple):
    text: str  # as the user wrote it
    item: str | Category
    with_source: bool  # not so for --works


def is_arxiv_input(name: str) -> bool:
    return name.lower().startswith(PREFIX)


def parse_wanted(text: str) -> str | Category:
    """A paper's id, with its version if one is given, or a category. Raises InputError with the cause alone."""
    text = text.strip().lower()
    if found := re.fullmatch(_PAPER, text):
        return "".join(filter(None, found.groups()))
    if not (found := re.fullmatch(_CATEGORY, text)):
        raise InputError(f"is neither an arXiv id nor a category with dates; {_FORMS}")
    archive, subject, start, end = found.groups()
    if archive not in _DIVIDED and (subject or archive not in _UNDIVIDED):
        raise InputError(f"arXiv has no such category; its archives are {', '.join(sorted(_DIVIDED + _UNDIVIDED))}")
    name = f"{archive}.{subject.upper() if len(subject) == 2 else subject}" if subject else archive
    category = Category(name, _period(start)[0], None if end == "" else _period(end or start)[1])
    if category.last and category.last < category.first:
        raise InputError("the range of dates ends before it starts")
    return category


def listed_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered entries of a file of ids, without comments, quotes or a column's heading."""
    for number, line in enumerate(text.split("\n"), 1):
        entry = line.partition("#")[0].strip().strip(",;\"'\ufeff\x1a").strip()
        words = re.split(r"[\s,;\"']+", entry)
        if all(re.fullmatch(_PAPER, word.lower()) for word in words):
            yield from ((number, word) for word in words)
        elif entry and not re.fullmatch(_HEADER, entry, re.IGNORECASE):
            yield number, entry


def is_list_of_ids(head: str) -> bool:
    """At least half of the lines are ids, and it is no table or list of references, which have several words."""
    entries = [entry.lower() for _, entry in listed_lines(head[:4000])]
    if entries[:1] == ["raw"] or any(len(entry.split()) > 4 for entry in entries):
        return False
    fitting = sum(bool(re.fullmatch(rf"{_PAPER}|arxiv:\S+", entry)) for entry in entries)
    return 0 < len(entries) <= 2 * fitting


def _period(text: str) -> tuple[date, date]:
    """The first and last day of a year, a month or a day."""
    try:
        if not re.fullmatch(r"[0-9]{4}(-[0-9]{1,2}){0,2}", text):
            raise ValueError(text)
        year, month, day = [*map(int, text.split("-")), None, None][:3]
        assert year is not None
        first = date(year, 1 if month is None else month, 1 if day is None else day)
        return first, first if day else _month_end(year, month or 12)
    except ValueError:
        raise InputError(f"'{text}' is not a date such as 2024-01-31, 2024-01 or 2024") from None


def _month_end(year: int, month: int) -> date:
    return date(year, month, calendar.monthrange(year, month)[1])
