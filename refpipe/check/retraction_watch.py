"""The Retraction Watch database, as Crossref distributes it: one row for each notice."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.check.fields.spelling import words
from refpipe.check.fields.titles import RETRACTED_TITLE
from refpipe.check.fields.venues import is_meeting, venue_differs
from refpipe.check.notices import Notice, in_order, is_retracted, kind_of
from refpipe.check.results import Row
from refpipe.errors import InputError
from refpipe.read.formats.plain_table import column_names, read_rows
from refpipe.read.items import Problem
from refpipe.read.source import Source
from refpipe.tables.notices import WORK_NOTICES
from refpipe.text.columns import Strings, filled, flags, fold
from refpipe.text.identifiers import clean_doi
from refpipe.text.numbers import year_in
from refpipe.text.tokens import squashed

_REQUIRED = ("OriginalPaperDOI", "RetractionNature", "RetractionDate")
_READ = (*_REQUIRED, "RetractionDOI", "OriginalPaperPubMedID", "OriginalPaperDate", "Title", "Author", "Journal")
_DAY_AND_MONTH = re.compile(r"\s*(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)\b")
_ISO_DATE = re.compile(r"\s*(\d{4})-(\d\d)-(\d\d)")
_LEAST_TITLE = 15  # letters


class _Paper(NamedTuple):
    notice: Notice
    doi: str | None
    year: int | None
    authors: str
    journal: str


def require_watch_file(path: Path) -> dict[str, str]:
    """The file's name for each column that is read."""
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    names = {name.replace("_", ""): name for name in column_names(Source(path, str(path)))}
    if lacking := [name for name in _REQUIRED if name.lower() not in names]:
        raise InputError(f"{path}, line 1: this is not the Retraction Watch file; it lacks {', '.join(lacking)}")
    return {name: names[name.lower()] for name in _READ if name.lower() in names}


class RetractionWatch:
    def __init__(self, path: Path, warn: Callable[[str], None]) -> None:
        self._papers: dict[str, dict[str, list[_Paper]]] = {
            name: defaultdict(list) for name in ("doi", "pmid", "title")
        }
        faults: list[tuple[int | None, str]] = []
        rows = list(_rows(path, faults))
        if not rows:
            raise InputError(f"{path}: the file lists no notices")
        # A spreadsheet saves the dates again in its user's order.
        dates = [found for row in rows if (found := _DAY_AND_MONTH.match(row["RetractionDate"]))]
        is_day_first = any(found[2] == "." or int(found[1]) > 12 for found in dates) and all(
            int(found[3]) <= 12 for found in dates
        )
        for row in rows:
            day = _iso_date(row["RetractionDate"], is_day_first)
            if not (kind := kind_of(row["RetractionNature"])):
                faults.append((row["line"], f"'{row['RetractionNature']}' is no known kind of notice"))
                continue
            if not day and row["RetractionDate"].strip():
                faults.append(
                    (row["line"], f"'{row['RetractionDate']}' is no date, and the notice is kept without one")
                )
            notice, doi = Notice(kind, clean_doi(row["RetractionDOI"]), day), clean_doi(row["OriginalPaperDOI"])
            paper = _Paper(notice, doi, year_in(row["OriginalPaperDate"]), row["Author"], row["Journal"])
            title = row["key"] if len(row["key"]) >= _LEAST_TITLE else None
            for name, value in (
                ("doi", doi),
                ("pmid", row["OriginalPaperPubMedID"].strip().lstrip("0")),
                ("title", title),
            ):
                if value:
                    self._papers[name][value].append(paper)
        if faults:
            warn(f"{path}, line {faults[0][0]}: {faults[0][1]} (rows that were not read whole: {len(faults):,})")

    def notices(self, work: Row) -> list[Notice]:
        """By DOI or PubMed id; where a DOI cannot tell, by title, first author, journal and year together."""
        papers = [paper for name in ("doi", "pmid") for paper in self._papers[name].get(work.get(name) or "", ())]
        namesakes = self._papers["title"].get(_title_keys(pa.array([work["title"]], pa.string()))[0].as_py(), ())
        return in_order(paper.notice for paper in (*papers, *(one for one in namesakes if _describes(one, work))))

    def work_notices(self, works: pa.Table) -> pa.Table:
        """Rows of work_notices, for rows of works or of outer_works."""
        keys = {name: works[name] for name in ("doi", "pmid") if name in works.column_names}
        keys["title"] = _title_keys(works["title"])
        is_listed = sum(flags(pc.is_in(keys[name], pa.array(list(self._papers[name]), pa.string()))) for name in keys)
        rows = []
        for work in works.filter(pa.array(is_listed > 0)).to_pylist():
            notices = self.notices(work)
            about = {"work_id": work.get("work_id") or work["outer_id"], "is_retracted": is_retracted(notices)}
            rows += [about | notice._asdict() for notice in notices]
        return WORK_NOTICES.from_rows(rows)


def _rows(path: Path, faults: list[tuple[int | None, str]]) -> Iterator[Row]:
    names = require_watch_file(path)
    for rows in read_rows(Source(path, str(path))):
        if isinstance(rows, Problem):
            faults.append((rows.line, rows.cause))
            continue
        columns = {name: filled(rows[names[name]]) if name in names else pa.repeat("", len(rows)) for name in _READ}
        batch: Iterable[Row] = pa.table(
            columns | {"line": rows["line"], "key": _title_keys(columns["Title"])}
        ).to_pylist()
        yield from (row for row in batch if any(row[name].strip() for name in _REQUIRED))


def _title_keys(titles: Strings) -> pa.Array:
    return squashed(fold(pc.replace_substring_regex(filled(titles), RETRACTED_TITLE.pattern, "")))


def _describes(paper: _Paper, work: Row) -> bool:
    """A paper that was retracted as a duplicate has its title and authors in common with one that stands."""
    first_author = words(re.split("[,;]", work["authors"] or "")[0])
    if (paper.doi and work["doi"]) or not first_author or first_author[-1] not in words(paper.authors):
        return False
    if not (work["year"] and paper.year and words(work["container"]) and words(paper.journal)):
        return False
    return abs(work["year"] - paper.year) <= 1 and not venue_differs(
        work["container"], "", [paper.journal], is_meeting(paper.journal)
    )


def _iso_date(text: str, is_day_first: bool) -> str | None:
    if found := _DAY_AND_MONTH.match(text):
        month, day = (found[3], found[1]) if is_day_first else (found[1], found[3])
        year = int(found[4])
        if year < 100:
            year += 2000 if year <= date.today().year % 100 else 1900
    elif found := _ISO_DATE.match(text):
        year, month, day = int(found[1]), found[2], found[3]
    else:
        return None
    try:
        return date(year, int(month), int(day)).isoformat()
    except ValueError:
        return None
