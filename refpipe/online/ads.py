"""The search API of the Astrophysics Data System."""

import json
import re
from functools import partial
from typing import Any

from refpipe.online.asking import Route
from refpipe.online.cache import Answer
from refpipe.online.connection import Connection, Reply, Transient
from refpipe.online.services import ADS
from refpipe.read.formats.ads import ADS_FIELDS

_CANDIDATES = 10
_TITLE_WORDS = 5


def search_query(reference: dict[str, Any]) -> str | None:
    """The first author and year with any one of volume, page and title; or else year, volume and page."""
    year, family = reference["year"], reference["first_author_family"]
    page = reference["first_page"] or reference["article_number"]
    numbers = [f"{name}:{_phrase(value)}" for name, value in (("volume", reference["volume"]), ("page", page)) if value]
    words = sorted(re.findall(r"[^\W\d_]{4,}", (reference["title"] or "").lower()), key=len)[-_TITLE_WORDS:]
    clues = [*numbers, *([f"title:({' AND '.join(map(_phrase, words))})"] if words else [])]
    if not year or not (family or len(numbers) == 2):
        return None
    if not family:
        return " AND ".join([f"year:{year}", *numbers])
    author = f"author:{_phrase('^' + family)}"
    if not clues:
        return f"{author} AND year:{year}"
    return f"{author} AND year:[{year - 1} TO {year + 1}] AND ({' OR '.join(clues)})"


def _phrase(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", " ".join(text[:100].split())) + '"'


def _by_bibcode(connection: Connection, bibcodes: list[str]) -> dict[str, Answer]:
    """A bibcode that was renamed finds the record under its new one."""
    query = f"identifier:({' OR '.join(map(_phrase, bibcodes))})"
    docs, total = _docs(connection, query, 0, len(bibcodes))
    while len(docs) < total:
        docs += _docs(connection, query, len(docs), len(bibcodes))[0]
    by_name = {
        name: [doc]
        for doc in docs
        for name in (doc["bibcode"], *doc.get("alternate_bibcode", ()), *doc.get("identifier", ()))
    }
    return {bibcode: Answer(by_name.get(bibcode, [])) for bibcode in bibcodes}


def _search(connection: Connection, queries: list[str]) -> dict[str, Answer]:
    return {query: Answer(_docs(connection, query, 0, _CANDIDATES)[0]) for query in queries}


def _docs(connection: Connection, query: str, start: int, rows: int) -> tuple[list[dict[str, Any]], int]:
    parameters = {"q": query, "fl": ",".join(ADS_FIELDS), "start": start, "rows": rows}
    return connection.get("/v1/search/query", parameters, partial(_page, start))


def _page(start: int, reply: Reply) -> tuple[list[dict[str, Any]], int]:
    response = json.loads(reply.body)["response"]
    docs, total = [doc | {"bibcode": doc["bibcode"].strip()} for doc in response["docs"]], int(response["numFound"])
    if not docs and (start or total):
        raise Transient("sent an empty page of a list that has more")
    return docs, total


BY_BIBCODE = Route("ads-bibcode", ADS, _by_bibcode, 30)
SEARCH = Route("ads-search", ADS, _search)
