"""What each mode asks about a reference, and in which order. A reference that one step resolves goes no further."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from refpipe.online import ads, arxiv, crossref, crossref_xml
from refpipe.online.asking import Route
from refpipe.online.records import ARXIV_DOI, from_ads, from_arxiv, from_crossref
from refpipe.text.identifiers import clean_arxiv_id

_LONGEST_TEXT = 600
_LONGEST_DOI = 200
_IDENTIFIERS = ("doi", "arxiv_id", "bibcode", "pmid", "record_id", "url")
_DESCRIPTION = ("first_author_family", "title", "container", "volume")
# XML cannot hold these even when escaped.
_UNSENDABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffd-\uffff]")

Reference = dict[str, Any]  # a row of parsed_references


class Step(NamedTuple):
    route: Route
    questions: Callable[[Reference], list[str]]
    to_row: Callable[[dict[str, Any]], dict[str, Any]]


def steps_of(mode: str, batch_size: int | None) -> list[Step]:
    """ADS comes last, because its daily quota is small."""
    by_identifier = [
        Step(crossref.BY_DOI, _dois, from_crossref),
        Step(arxiv.BY_ID, _arxiv_ids, from_arxiv),
        Step(ads.BY_BIBCODE, _bibcodes, from_ads),
    ]
    batch_query = replace(crossref_xml.BATCH_QUERY, batch_size=batch_size or crossref_xml.BATCH_QUERY.batch_size)
    searches = [Step(crossref.SEARCH, _texts, from_crossref), Step(ads.SEARCH, _ads_queries, from_ads)]
    return {
        "identifiers": by_identifier,
        "rest": [*by_identifier, *searches],
        "xml": [*by_identifier, Step(batch_query, _texts, from_crossref), *searches],
    }[mode]


def _all_dois(reference: Reference) -> list[str]:
    return [doi for doi in (reference["doi"], *(reference["other_dois"] or ())) if doi and len(doi) <= _LONGEST_DOI]


def _dois(reference: Reference) -> list[str]:
    """arXiv registers its DOIs with DataCite, so Crossref does not know them."""
    return [doi for doi in _all_dois(reference) if not doi.startswith(ARXIV_DOI)]


def _arxiv_ids(reference: Reference) -> list[str]:
    from_dois = [doi.removeprefix(ARXIV_DOI) for doi in _all_dois(reference) if doi.startswith(ARXIV_DOI)]
    return list(filter(None, map(clean_arxiv_id, [reference["arxiv_id"], *from_dois])))


def _bibcodes(reference: Reference) -> list[str]:
    scheme, _, value = (reference["record_id"] or "").partition(":")
    return list(filter(None, [reference["bibcode"], value if scheme == "bibcode" else None]))


def _texts(reference: Reference) -> list[str]:
    if any(reference[name] for name in _IDENTIFIERS) and not any(reference[name] for name in _DESCRIPTION):
        return []
    authors = reference["authors"] if reference["has_inherited_authors"] else None
    text = " ".join(_UNSENDABLE.sub(" ", f"{authors or ''} {reference['text'] or ''}").split())
    if len(text) > _LONGEST_TEXT:  # what is cut from the middle is nearly always more authors
        text = f"{text[: _LONGEST_TEXT // 3]} {text[-2 * _LONGEST_TEXT // 3 :]}"
    return [text] if len(re.findall(r"\w+", text)) > 1 else []


def _ads_queries(reference: Reference) -> list[str]:
    return list(filter(None, [ads.search_query(reference)]))
