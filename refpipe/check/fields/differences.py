"""An entry against one record, field by field."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from rapidfuzz import fuzz

from refpipe.check.cited import PREPRINT, PREPRINT_DOI, Cited
from refpipe.check.fields.authors import authors_differ
from refpipe.check.fields.spelling import folded, tight, words
from refpipe.check.fields.titles import title_differs
from refpipe.check.fields.venues import is_meeting, venue_differs
from refpipe.check.results import Difference, Row
from refpipe.compare.reasons import DIFFERENT, SAME, SIMILAR

_FIRST_ONLINE_YEAR = 1996


@dataclass
class Pair:
    cited: Cited
    work: Row
    grades: dict[str, int]  # of compare.reasons
    is_preprint: bool  # the record
    online_year: int | None = None

    @property
    def is_at_meeting(self) -> bool:
        kind = self.work["type"] or ""
        return kind.startswith("proceedings") or (kind != "journal-article" and is_meeting(self.work["container"]))

    @property
    def is_other_version(self) -> bool:
        """The entry cites the preprint of a published record, whose place and date say nothing about it."""
        return self.cited.is_preprint and not self.is_preprint

    @property
    def published_doi(self) -> str | None:
        """arXiv's record of a paper may give the DOI under which it was published."""
        doi = self.work["doi"]
        return doi if doi and self.work["arxiv_id"] and not PREPRINT_DOI.match(doi) else None

    def differences(self) -> list[Difference]:
        cited, work = self.cited.fields, self.work
        found = [Difference(name, cited[name], work[name]) for name in self._wrong_fields()]
        for at, (name, value, recorded) in enumerate(found):
            if name == "container":
                found[at] = Difference(name, value, recorded or work["container_abbrev"] or _server(work))
            elif name == "first_page":
                found[at] = Difference(name, value or cited["article_number"], recorded or work["article_number"])
        return found

    def _wrong_fields(self) -> Iterator[str]:
        cited, work = self.cited, self.work
        if self._title_differs():
            yield "title"
        text = cited.raw if cited.is_exact else cited["text"]
        if authors_differ(cited["authors"], text, work, cited.is_exact, cited["kind"] != "cr"):
            yield "authors"
        if self._year_differs():
            yield "year"
        if not self.is_other_version:
            if self._venue_differs():
                yield "container"
            yield from self._wrong_numbers()
        yield from self._wrong_identifiers()

    def _title_differs(self) -> bool:
        cited, recorded = self.cited, self.work["title"]
        if not (words(cited["title"]) and words(recorded)):
            return False
        # In a style without titles, the parser may take the journal for one.
        if not cited.is_exact and not cited["container"] and self._names_source(cited["title"]):
            return False
        if cited.is_garbled and fuzz.partial_ratio(tight(recorded), tight(cited["text"])) >= 80:
            return False
        is_placed = self.grades["volume"] == self.grades["page"] == SAME
        if is_placed and not cited.is_exact and len(words(cited["title"])) <= 2 and self.grades["title"] == DIFFERENT:
            return False
        if is_placed and re.fullmatch(r"\[.*\]\W*", recorded) and self.grades["title"] == DIFFERENT:
            return False  # PubMed's translation
        return title_differs(cited["title"], cited["text"], recorded, cited.is_exact)

    def _names_source(self, name: str) -> bool:
        recorded = [name for name in (self.work["container"], self.work["container_abbrev"]) if name]
        return bool(recorded) and len(words(name)) < 6 and not venue_differs(name, "", recorded, False)

    def _year_differs(self) -> bool:
        cited, recorded = self.cited.fields["year"], self.work["year"]
        if not cited or not recorded or cited == recorded:
            return False
        if cited > date.today().year + 1:
            return True
        if self.is_other_version:
            return not -5 <= cited - recorded <= 1
        if self.is_preprint:  # a later version, or the paper that came of it
            return not 0 < cited - recorded <= 3
        if not self.cited.is_exact and str(recorded) in re.findall(r"(?<![\w/.:-])\d{4}(?![\d/-])", self.cited["text"]):
            return False
        # Either side may give the year in which the article went online.
        is_online = not self.is_at_meeting and min(cited, recorded) >= _FIRST_ONLINE_YEAR
        return not (is_online and abs(cited - recorded) == 1) and cited != self.online_year

    def _venue_differs(self) -> bool:
        cited, work = self.cited, self.work
        if not cited.names_venue or cited.is_garbled:
            return False
        if self.grades["source"] == SAME or self.grades["title in place of the source"]:
            return False
        recorded = [name for name in (work["container"], work["container_abbrev"]) if words(name)]
        if self.is_preprint and all(map(PREPRINT.search, recorded)):
            return not self.published_doi and (cited.is_exact or tight(cited["container"]) not in tight(work["title"]))
        if not recorded or work["type"] in ("book", "thesis"):
            return False
        if cited["kind"] == "cr":  # cut to twenty letters
            return self.grades["source"] == DIFFERENT and not self.is_at_meeting
        if (
            not cited.is_exact
            and tight(cited["container"]) in tight(work["title"])
            and len(words(cited["container"])) > 1
        ):
            return False
        return venue_differs(cited["container"], "" if cited.is_exact else cited.place, recorded, self.is_at_meeting)

    def _wrong_numbers(self) -> Iterator[str]:
        cited, work = self.cited, self.work
        # A meeting's volume may be that of a series, or a count of the meetings.
        if self.grades["volume"] in (SIMILAR, DIFFERENT) and not self.is_at_meeting and self._lacks(work["volume"]):
            is_year = str(work["year"]) in (cited["volume"], work["volume"]) and work["issue"]
            if not is_year:
                yield "volume"
        if work["type"] != "book":
            yield from self._wrong_pages()

    def _wrong_pages(self) -> Iterator[str]:
        cited, work = self.cited, self.work
        places = [_number(work[name]) for name in ("first_page", "article_number") if _number(work[name])]
        place = _number(cited["first_page"] or cited["article_number"])
        if not places or not place:
            return
        last, recorded_last = (
            _in_full(place, _number(cited["last_page"])),
            _in_full(places[0], _number(work["last_page"])),
        )
        if place in places:
            # Some count a blank page at the end.
            is_other = last and recorded_last and abs(int(last) - int(recorded_last)) > 1
            if is_other and int(recorded_last) > int(place) and self._lacks(recorded_last):
                yield "last_page"
            return
        # An article that has a number has its own pages from 1.
        is_counted = (place == "1" and not recorded_last) or (places == ["1"] and not last)
        is_passage = not (cited.is_exact or last) and int(places[0]) < int(place) <= int(recorded_last or 0)
        has_lost_dash = place in (places[0] + recorded_last, places[0] + _number(work["last_page"]))
        if not (is_counted or is_passage or has_lost_dash or self.grades["page"] == SAME) and all(
            map(self._lacks, places)
        ):
            yield "first_page"

    def _lacks(self, number: str | None) -> bool:
        """Whether the parser cannot have overlooked the recorded number."""
        digits = _number(number)
        return self.cited.is_exact or not re.search(rf"(?<!\d){' ?'.join(digits)}(?!\d)", self.cited.place)

    def _wrong_identifiers(self) -> Iterator[str]:
        cited, work = self.cited, self.work
        own = [doi for doi in dois_of(work) if not PREPRINT_DOI.match(doi) or self.is_preprint]
        given = [doi for doi in cited.dois if not PREPRINT_DOI.match(doi) or any(map(PREPRINT_DOI.match, own))]
        if own and given and not any(self._is_doi(doi, other) for doi in cited.dois for other in own):
            yield "doi"
        for name in ("arxiv_id", "pmid"):
            if cited[name] and work[name] and cited[name] != work[name] and not _has_id(work, cited[name]):
                yield name

    def _is_doi(self, cited: str, recorded: str) -> bool:
        """In a string, a line's end may break a DOI, take a hyphen from it, or join the next word to it."""
        if self.cited.is_exact or cited == recorded:
            return cited == recorded
        return bool(re.search(r"\W*".join(tight(recorded)) + r"(?!\d)", folded(self.cited["text"])))


def dois_of(work: Row) -> list[str]:
    others = (name.removeprefix("doi:") for name in work.get("other_ids") or () if name.startswith("doi:"))
    return [doi for doi in (work["doi"], *others) if doi]


def _has_id(work: Row, value: str) -> bool:
    return any(name.partition(":")[2] == value for name in work["other_ids"] or ())


def _server(preprint: Row) -> str:
    return "arXiv" if preprint["arxiv_id"] or "arxiv" in (preprint["doi"] or "") else "preprint"


def _number(value: str | None) -> str:
    found = re.search(r"[0-9]{1,18}", value or "")
    return str(int(found[0])) if found else ""


def _in_full(first: str, last: str) -> str:
    return last and first[: max(len(first) - len(last), 0)] + last
