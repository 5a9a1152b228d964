"""arXiv's API: entries by id, and a category's papers."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from typing import Any, NamedTuple

from lxml import etree

from refpipe.online.asking import Route
from refpipe.online.cache import Answer, Cache
from refpipe.online.connection import Connection, Failure, Rejected, Reply, Transient
from refpipe.online.markup import parse, text_of
from refpipe.online.services import ARXIV
from refpipe.text.identifiers import clean_arxiv_id

LISTING = "arxiv-listing"
_LISTING_PAGE = 500
_LONGEST_LIST = 10_000  # arXiv's manual promises 30,000, but clients report errors past this
_DAYS = re.compile(r"\[(\d{8})0000 TO (\d{8})2359\]")


class _Page(NamedTuple):
    entries: list[dict[str, Any]]
    total: int


class _MalformedId(Rejected):
    pass


class _TooLong(Failure):
    pass


def _by_id(connection: Connection, ids: list[str]) -> dict[str, Answer]:
    """arXiv leaves out the ids that it does not know."""
    try:
        found = {
            entry["id"]: [entry] for page in _pages(connection, {"id_list": ",".join(ids)}, len(ids)) for entry in page
        }
    except _MalformedId:
        if len(ids) > 1:
            raise
        found = {}
    return {arxiv_id: Answer(found.get(arxiv_id, [])) for arxiv_id in ids}


def listing_route(cache: Cache, seen: set[str]) -> Route:
    """Its questions are search queries, and its answers lists of ids. `seen` gets the ids of unfinished lists too."""

    def fetch(connection: Connection, queries: list[str]) -> dict[str, Answer]:
        (query,), ids = queries, set()
        for page in _listing(connection, query):
            cache.put(BY_ID.name, {entry["id"]: Answer([entry]) for entry in page})
            ids |= {entry["id"] for entry in page}
            seen.update(ids)
        earlier = cache.get(LISTING, query) or Answer()
        return {query: Answer(sorted({*ids, *earlier.items}))}

    return Route(LISTING, ARXIV, fetch)


def _listing(connection: Connection, query: str) -> Iterator[list[dict[str, Any]]]:
    """A list that is too long is asked for in halves, by date."""
    parameters = {"search_query": query, "sortBy": "submittedDate", "sortOrder": "ascending"}
    try:
        yield from _pages(connection, parameters, _LISTING_PAGE)
    except _TooLong:
        first, last = map(date.fromisoformat, _DAYS.findall(query)[0])
        if first == last:
            raise
        middle = first + (last - first) // 2
        for start, end in ((first, middle), (middle + timedelta(1), last)):
            yield from _listing(connection, _DAYS.sub(f"[{start:%Y%m%d}0000 TO {end:%Y%m%d}2359]", query))


def _pages(connection: Connection, parameters: dict[str, str], size: int) -> Iterator[list[dict[str, Any]]]:
    """Advances by the entries received, because a page can be short."""

    def page_at(start: int, promised: int) -> _Page:
        paging = {"start": start, "max_results": min(size, _LONGEST_LIST - start)}
        return connection.get("/api/query", parameters | paging, partial(_page, start, promised), expected=[400])

    page = page_at(0, 0)
    if not page.total:  # a glitch looks just like 'no results', so that is believed only the second time
        page = page_at(0, 0)
    total, start, ids = page.total, 0, set()
    if total >= _LONGEST_LIST:
        raise _TooLong(f"has {total:,} papers for one day, more than it lists at a time; name a narrower category")
    while True:
        yield page.entries
        start += len(page.entries)
        ids |= {entry["id"] for entry in page.entries}
        if start >= total:
            break
        page = page_at(start, total)
    if len(ids) < total:
        raise Failure("repeated entries in place of others")


def _page(start: int, promised: int, reply: Reply) -> _Page:
    feed = parse(reply.body, "feed")
    elements = feed.findall("{*}entry")
    for element in elements:
        if "/api/errors" in (address := text_of(element, "id") or ""):
            refusal = _MalformedId if "incorrect_id_format" in address else Rejected
            raise refusal(f"rejected the request ({text_of(element, 'summary')})")
    if reply.status != 200:
        raise Rejected(f"answered HTTP {reply.status}")
    # The entry of an unknown id has sometimes been sent as an empty shell.
    entries = [entry for entry in map(_entry, elements) if entry["id"] and entry["title"]]
    total = int(text_of(feed, "totalResults") or "") - (len(elements) - len(entries))
    if not entries and start < max(total, promised):
        raise Transient("sent an empty page of a list that has more")
    return _Page(entries, total)


def _entry(element: etree._Element) -> dict[str, Any]:
    field = partial(text_of, element)
    links = {link.get("title") or link.get("rel"): link.get("href") for link in element.iterfind("{*}link")}
    primary = element.find("{*}primary_category")
    return {
        "id": clean_arxiv_id((field("id") or "").partition("/abs/")[2] or field("id")),
        "authors": [name for author in element.iterfind("{*}author") if (name := text_of(author, "name"))],
        "categories": [term for category in element.iterfind("{*}category") if (term := category.get("term"))],
        "primary_category": None if primary is None else primary.get("term"),
        "link": links.get("alternate") or field("id"),
        "pdf_link": links.get("pdf"),
        **{name: field(name) for name in ("title", "summary", "published", "updated", "comment", "doi", "journal_ref")},
    }


BY_ID = Route("arxiv-id", ARXIV, _by_id, 100)
