"""The Astrophysics Data System's documents, as its search API gives them."""

from typing import Any

from refpipe.read.items import Record
from refpipe.read.records.json_records import json_format
from refpipe.read.values import clean_work, first, plain_text, work_type
from refpipe.text.identifiers import clean_arxiv_id, clean_doi
from refpipe.text.names import name_list
from refpipe.text.numbers import page_range

ADS_FIELDS = (
    *("bibcode", "title", "author", "year", "pub", "bibstem", "volume", "issue", "page", "page_range", "eid"),
    *("doi", "identifier", "alternate_bibcode", "doctype", "abstract"),
)


def ads_work(doc: dict[str, Any]) -> dict[str, Any]:
    """One document as a cleaned row of works, with 'bibcode:...' for its work_id. It needs the ADS_FIELDS."""
    get = doc.get
    bibcode = get("bibcode") or ""
    pages = page_range(get("page_range") or first(get("page")))
    names = [*(get("identifier") or ()), *filter(None, pages.values())]
    # The e-print's DOI is listed beside the journal's.
    dois = sorted(filter(None, map(clean_doi, _listed(get("doi")))), key=lambda doi: doi.startswith("10.48550/"))
    is_eprint = bibcode[4:9] == "arXiv" or get("doctype") == "eprint"
    work = {
        "work_id": bibcode and f"bibcode:{bibcode}",
        "title": first(get("title")),
        "authors": name_list(_listed(get("author") or get("first_author"))),
        "year": get("year") or get("pubdate") or bibcode[:4],
        "container": get("pub"),
        "container_abbrev": first(get("bibstem")),
        "volume": get("volume"),
        "issue": get("issue"),
        **({} if is_eprint else pages | {"article_number": get("eid")}),
        "doi": first(dois),
        "arxiv_id": next((clean_arxiv_id(name) for name in names if name.lower().startswith("arxiv:")), None),
        "bibcode": bibcode,
        "type": "preprint" if is_eprint else work_type(get("doctype")),
        "abstract": plain_text(get("abstract") or ""),
        "keywords": get("keyword"),
        "affiliations": [place for place in _listed(get("aff")) if place != "-"],
        "times_cited": get("citation_count"),
        "other_ids": [f"bibcode:{other}" for other in get("alternate_bibcode") or ()]
        + [f"doi:{doi}" for doi in dois[1:]],
    }
    return clean_work(work)


def _record(doc: dict[str, Any], with_references: bool) -> Record:
    cited = doc.get("reference") or () if with_references else ()
    return Record(ads_work(doc), [f"bibcode:{bibcode}" for bibcode in cited], "id")


def _listed(values: Any) -> list[str]:
    return [values] if isinstance(values, str) else values or []


def _recognises(doc: dict[str, Any]) -> bool:
    return "bibcode" in doc and "work_id" not in doc and not isinstance(doc.get("title"), str)


FORMAT = json_format("ADS JSON", _recognises, _record)
