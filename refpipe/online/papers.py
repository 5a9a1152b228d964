"""The arXiv papers that are a project's inputs: listed, downloaded, and read from the cache."""

import time
from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.online import arxiv
from refpipe.online.asking import Asker
from refpipe.online.cache import Answer, Cache
from refpipe.online.eprints import SOURCE, eprint_path, source_route
from refpipe.online.records import ARXIV_FORMAT, from_arxiv, work_of_entry
from refpipe.online.wanted import Category
from refpipe.read.formats.latex.archive import read_source_archive
from refpipe.read.items import Item, Problem, Record
from refpipe.tables.online import SERVICE_DETAILS
from refpipe.text.identifiers import clean_arxiv_id

# Moderators can hold a paper for some time, after which it is listed under the day of its submission.
_DAYS_TO_SETTLE = 14
_SECONDS_FRESH = 12 * 3600
_PDF_WAS_NOT_KEPT = "the paper was submitted as a PDF, without source"  # in caches of release 0.1.0


class Paper(NamedTuple):
    name: str  # the id, with a version if the user gave one
    entry: dict[str, Any] | None
    path: Path | None  # of its source
    problems: tuple[str, ...]
    failure: str | None  # a fault of the service, unlike the other problems

    @property
    def id(self) -> str:
        return _bare(self.name)

    @property
    def is_usable(self) -> bool:
        return bool(self.entry or self.path)


def list_category(asker: Asker, category: Category, today: date) -> tuple[set[str], list[str]]:
    """The papers' ids, and why some months may be incomplete."""
    ids: set[str] = set()
    months = dict(category.queries(today))
    stale = [query for query, last in months.items() if _is_stale(asker.cache.get(arxiv.LISTING, query), last)]
    failures = asker.ask_afresh(arxiv.listing_route(asker.cache, ids), stale)
    for query in months:
        ids.update((asker.cache.get(arxiv.LISTING, query) or Answer()).items)
    return ids, list(failures.values())


def _is_stale(listing: Answer | None, last_day: date) -> bool:
    if listing is None:
        return True
    is_settled = (datetime.fromtimestamp(listing.asked_at, UTC).date() - last_day).days > _DAYS_TO_SETTLE
    return not is_settled and time.time() - listing.asked_at > _SECONDS_FRESH


def fetch_papers(asker: Asker, wanted: Mapping[str, bool]) -> list[Paper]:
    """`wanted` says of each paper whether its source is needed, or its metadata alone."""
    cache, folder = asker.cache, asker.cache.path.parent
    no_entry = asker.ask(arxiv.BY_ID, map(_bare, wanted))
    # The file is the answer, so one that the user deleted is fetched again, and one that they put there is not.
    lacking = [name for name, with_source in wanted.items() if with_source and not eprint_path(folder, name).exists()]
    no_source = asker.ask_afresh(source_route(folder), [name for name in lacking if not _refusal(asker, name)])

    def paper(name: str) -> Paper:
        answer, path = cache.get(arxiv.BY_ID.name, _bare(name)), eprint_path(folder, name)
        has_source = wanted[name] and path.exists()
        problems = []
        if _bare(name) in no_entry:
            problems.append(f"its metadata could not be fetched: {no_entry[_bare(name)]}")
        if name in no_source:
            problems.append(f"its source could not be fetched: {no_source[name]}")
        elif answer and not answer.items and not has_source:
            problems.append("arXiv has no paper with this id")
        elif wanted[name] and not has_source:
            problems.append(_refusal(asker, name) or _PDF_WAS_NOT_KEPT)
        entry = answer.items[0] if answer and answer.items else None
        failure = no_source.get(name) or no_entry.get(_bare(name))
        return Paper(name, entry, path if has_source else None, tuple(problems), failure)

    return [paper(name) for name in sorted(wanted)]


def paper_items(paper: Paper) -> Iterator[Item]:
    yield from map(Problem, paper.problems)
    if not paper.is_usable:
        return
    work = work_of_entry(paper.entry or {"id": paper.id})
    if not paper.path:
        yield Record(work)
        return
    source = read_source_archive(paper.path.read_bytes())
    yield from source.problems
    yield Record(work, source.entries, source.kind)


def details_of_inputs(cache: Cache, records: pa.Table) -> pa.Table:
    """Rows of service_details for those of source_records that came from arXiv's API."""
    ids = records.filter(pc.equal(records["source_format"], ARXIV_FORMAT))["arxiv_id"].to_pylist()
    answers = (cache.get(arxiv.BY_ID.name, arxiv_id) or Answer() for arxiv_id in ids)
    return SERVICE_DETAILS.from_rows([from_arxiv(entry) for answer in answers for entry in answer.items])


def _refusal(asker: Asker, name: str) -> str | None:
    refusal = (asker.cache.get(SOURCE, name) or Answer()).refusal
    return None if refusal == _PDF_WAS_NOT_KEPT else refusal


def _bare(name: str) -> str:
    return clean_arxiv_id(name) or name
