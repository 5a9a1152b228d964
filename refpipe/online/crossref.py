"""Crossref's REST API: works by DOI, and the bibliographic search."""

import json
from functools import partial
from typing import Any
from urllib.parse import quote

from refpipe.online.asking import Route
from refpipe.online.cache import Answer
from refpipe.online.connection import Connection, Reply, Transient
from refpipe.online.services import CROSSREF

CANDIDATES = 5
# Whole records hold their reference lists, and are ten times the size.
_FIELDS = (
    *("DOI", "score", "type", "title", "subtitle", "author", "editor", "abstract", "URL", "link", "deposited"),
    *("container-title", "short-container-title", "volume", "issue", "page", "article-number"),
    *("issued", "published-print", "published-online", "update-to", "updated-by", "relation", "subject"),
)


def _by_doi(connection: Connection, dois: list[str]) -> dict[str, Answer]:
    # A comma would end the filter's value, so such a DOI is asked for alone.
    items = [item for doi in dois if "," in doi for item in _one_work(connection, doi)]
    listed = [doi for doi in dois if "," not in doi]
    parameters = {"filter": ",".join(f"doi:{doi}" for doi in listed), "rows": len(listed)}
    offset, total = 0, len(listed)
    while offset < total:
        page, total = _works(connection, parameters | ({"offset": offset} if offset else {}))
        items += page
        offset += len(page) or total
    by_doi = {item["DOI"].lower(): [item | {"score": None}] for item in items}
    return {doi: Answer(by_doi.get(doi, [])) for doi in dois}


def _search(connection: Connection, texts: list[str]) -> dict[str, Answer]:
    return {text: Answer(_works(connection, {"query.bibliographic": text, "rows": CANDIDATES})[0]) for text in texts}


def _works(connection: Connection, parameters: dict[str, Any]) -> tuple[list[dict[str, Any]], int]:
    parameters = parameters | {"select": ",".join(_FIELDS)} | _contact(connection)
    return connection.get("/works", parameters, partial(_page, parameters.get("offset", 0)))


def _page(offset: int, reply: Reply) -> tuple[list[dict[str, Any]], int]:
    message = json.loads(reply.body)["message"]
    items = [_trimmed(item) for item in message["items"]]
    total = int(message.get("total-results", len(items)))
    if not items and total > offset:
        raise Transient("sent an empty page of a list that has more")
    return items, total


def _one_work(connection: Connection, doi: str) -> list[dict[str, Any]]:
    def read(reply: Reply) -> list[dict[str, Any]]:
        return [] if reply.status == 404 else [_trimmed(json.loads(reply.body)["message"])]

    # The limit that this route states is higher than that of lists.
    return connection.get(f"/works/{quote(doi, safe='')}", _contact(connection), read, expected=[404], sets_limit=False)


def _trimmed(item: dict[str, Any]) -> dict[str, Any]:
    return {name: item[name] for name in _FIELDS if name in item} | {"DOI": item["DOI"].strip()}


def _contact(connection: Connection) -> dict[str, str]:
    return {"mailto": connection.email} if connection.email else {}


BY_DOI = Route("crossref-doi", CROSSREF, _by_doi, 40)
SEARCH = Route("crossref-search", CROSSREF, _search)
