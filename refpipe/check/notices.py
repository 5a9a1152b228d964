"""What has happened to a work since it appeared: retractions, corrections and the like."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from refpipe.check.fields.spelling import words
from refpipe.text.identifiers import clean_doi
from refpipe.text.numbers import year_in

RETRACTION, CONCERN, CORRECTION = "retraction", "expression_of_concern", "correction"
REINSTATEMENT, PUBLISHED_VERSION = "reinstatement", "published_version"
_KINDS = {
    **dict.fromkeys((RETRACTION, "withdrawal", "removal"), RETRACTION),
    **dict.fromkeys((CORRECTION, "erratum", "corrigendum", "partial_retraction"), CORRECTION),
    CONCERN: CONCERN,
    REINSTATEMENT: REINSTATEMENT,
}


class Notice(NamedTuple):
    kind: str
    doi: str | None  # the notice's own
    date: str | None  # ISO 8601, as exact as it is known


def published_version(work: Mapping[str, Any]) -> Notice:
    return Notice(PUBLISHED_VERSION, work["doi"], str(work["year"]) if work["year"] else None)


def is_retracted(notices: Iterable[Notice]) -> bool:
    """A reinstatement undoes every retraction that is not known to be later."""
    dates = defaultdict(list)
    for notice in notices:
        dates[notice.kind].append(notice.date)
    return any(
        all(retracted and reinstated and retracted > reinstated for reinstated in dates[REINSTATEMENT])
        for retracted in dates[RETRACTION]
    )


def in_order(notices: Iterable[Notice]) -> list[Notice]:
    """By date, and without what another source has told already."""
    kept: list[Notice] = []
    for notice in sorted(notices, key=lambda notice: (not notice.doi, not notice.date)):
        alike = (other for other in kept if other.kind == notice.kind)
        if not any(_repeats(notice, other) for other in alike):
            kept.append(notice)
    return sorted(kept, key=lambda notice: (notice.date or "9", notice.kind, notice.doi or ""))


def _repeats(notice: Notice, other: Notice) -> bool:
    """Sources differ on a notice's day, and a publisher may put every notice under the paper's own DOI."""
    if notice.doi:
        return notice.doi == other.doi and (not notice.date or notice.date[:4] == (other.date or "")[:4])
    return notice.date in (None, other.date)


class CrossrefFacts:
    """What Crossref's records say beyond the columns of works, by DOI."""

    def __init__(self) -> None:
        self.notices = defaultdict[str | None, list[Notice]](list)
        self.online_years: dict[str, int | None] = {}

    def add(self, item: Mapping[str, Any]) -> None:
        with suppress(TypeError, AttributeError, LookupError, ValueError):  # of a record in no known form
            self._add(item)

    def _add(self, item: Mapping[str, Any]) -> None:
        if not (doi := clean_doi(item.get("DOI"))):
            return
        self.online_years[doi] = year_in(_date(item.get("published-online")))
        for name in ("updated-by", "update-to"):
            for update in item.get(name) or ():
                other = clean_doi(update.get("DOI"))
                work, notice = (doi, other) if name == "updated-by" else (other, doi)
                if work and (kind := kind_of(update.get("type"))):
                    self.notices[work].append(Notice(kind, notice, _date(update.get("updated"))))
        for name in ("is-preprint-of", "has-preprint"):
            for related in (item.get("relation") or {}).get(name, ()):
                other = clean_doi(related.get("id"))
                preprint, paper = (doi, other) if name == "is-preprint-of" else (other, doi)
                if preprint and paper:
                    self.notices[preprint].append(Notice(PUBLISHED_VERSION, paper, None))


def kind_of(name: str | None) -> str | None:
    return _KINDS.get("_".join(words(name)))


def _date(date: Mapping[str, Any] | None) -> str | None:
    parts = ((date or {}).get("date-parts") or [()])[0]
    return "-".join(f"{int(part):02}" for part in parts if part) or None
