"""Crossref's XML batch query. Its answers are given the shape of the REST API's items."""

import hashlib
from functools import partial
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

from refpipe.online.asking import Route
from refpipe.online.cache import Answer
from refpipe.online.connection import Connection, Rejected, Reply
from refpipe.online.markup import parse, text_of
from refpipe.online.services import CROSSREF_XML

_NAMESPACE = "http://www.crossref.org/qschema/2.0"
_TYPES = {
    "journal_article": "journal-article",
    "conference_paper": "proceedings-article",
    "book_content": "book-chapter",
    "book_title": "book",
    "dissertation": "dissertation",
    "posted_content": "posted-content",
}


def _query(connection: Connection, texts: list[str]) -> dict[str, Answer]:
    by_key = {"q" + hashlib.sha1(text.encode()).hexdigest()[:12]: text for text in texts}
    parameters = {"pid": connection.email, "format": "xsd_xml", "qdata": _batch(by_key, connection.email)}
    return connection.get("/servlet/query", parameters, partial(_answers, by_key))


def _batch(by_key: dict[str, str], email: str | None) -> str:
    make = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})
    queries = [
        make.query({"key": key, "enable-multiple-hits": "true"}, make.unstructured_citation(text))
        for key, text in by_key.items()
    ]
    head = make.head(make.email_address(email or ""), make.doi_batch_id(f"refpipe-{min(by_key)}"))
    # In ASCII, so that it does not matter in which encoding the server reads its URLs.
    return '<?xml version="1.0"?>' + etree.tostring(make.query_batch(head, make.body(*queries), version="2.0")).decode()


def _answers(by_key: dict[str, str], reply: Reply) -> dict[str, Answer]:
    queries = list(parse(reply.body, "crossref_result").iter("{*}query"))
    if not queries:
        raise Rejected("could not read the query")
    answers: dict[str, Answer] = {}
    for query in queries:
        text, status = by_key.get(query.get("key", "")), query.get("status")
        if text is None:
            continue
        # An unresolved answer may echo a DOI too, and each of several hits is a query element of its own.
        if status in ("resolved", "multiresolved") and text_of(query, "doi"):
            answers[text] = Answer([*answers.get(text, Answer()).items, item_of(query)])
        elif status in ("unresolved", "multiresolved"):
            answers.setdefault(text, Answer())
        elif status == "malformed":
            answers.setdefault(text, Answer(refusal="Crossref's XML query could not parse the reference"))
    return answers


def item_of(query: etree._Element) -> dict[str, Any]:
    field = partial(text_of, query)
    kind = query.find("{*}doi").get("type", "")
    title, container = field("article_title"), field("journal_title") or field("volume_title") or field("series_title")
    if not title and kind == "book_title":
        title, container = field("volume_title"), field("series_title")
    years = {year.get("media_type"): (year.text or "").strip() for year in query.iterfind("{*}year")}
    year = years.get("print") or next(iter(years.values()), "")
    authors = [
        {"family": text_of(person, "surname"), "given": text_of(person, "given_name") or ""}
        for person in query.iter("{*}contributor")
        if person.get("contributor_role", "author") == "author" and text_of(person, "surname")
    ]
    item = {
        "DOI": field("doi"),
        "type": _TYPES.get(kind, kind.replace("_", "-")),
        "title": title and [title],
        "author": authors or (field("author") and [{"family": field("author")}]),
        "container-title": container and [container],
        "volume": field("volume"),
        "issue": field("issue"),
        "page": "-".join(filter(None, (field("first_page"), field("last_page")))),
        "issued": year.isdecimal() and {"date-parts": [[int(year)]]},
    }
    return {name: value for name, value in item.items() if value}


BATCH_QUERY = Route("crossref-xml", CROSSREF_XML, _query, 5)
