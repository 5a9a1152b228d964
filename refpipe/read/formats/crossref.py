"""Crossref's works, as its REST API and its dumps give them."""

import json
from typing import Any

from refpipe.read.entries import cited_fields, tagged_entry
from refpipe.read.items import Entry, Record
from refpipe.read.records.json_records import json_format
from refpipe.read.values import clean_work, first, plain_text, work_type
from refpipe.text.identifiers import clean_doi
from refpipe.text.names import family_first, name_list, person
from refpipe.text.numbers import page_range

# A reference cites the year of the printed issue, where there is one.
_DATES = ("published-print", "issued", "published", "published-online", "posted", "approved")
_CORRECTIONS = ("correction", "erratum", "corrigendum")


def crossref_work(item: dict[str, Any]) -> dict[str, Any]:
    """One item as a cleaned row of works, with 'doi:...' for its work_id."""
    get = item.get
    doi = clean_doi(get("DOI"))
    title, subtitle = first(get("title")), first(get("subtitle"))
    # An article that was corrected in place is an update to itself.
    is_correction = any(
        update.get("type") in _CORRECTIONS and clean_doi(update.get("DOI")) != doi for update in get("update-to") or ()
    )
    containers = get("container-title") or [(first(get("institution")) or {}).get("name")]
    # A chapter names its series first and its book last.
    container = containers[-1] if isinstance(containers, list) else containers
    work = {
        "work_id": doi and f"doi:{doi}",
        "title": f"{title}: {subtitle}" if title and subtitle and subtitle not in title else title,
        "authors": csl_names(get("author") or get("editor")),
        "year": next(filter(None, (csl_year(get(name)) for name in _DATES)), None),
        "container": plain_text(container or ""),
        "container_abbrev": plain_text(first(get("short-container-title")) or ""),
        "volume": get("volume"),
        "issue": get("issue"),
        **page_range(get("page")),
        "article_number": get("article-number"),
        "doi": doi,
        "type": "erratum" if is_correction else work_type(get("type")),
        "abstract": plain_text(get("abstract") or "").removeprefix("Abstract "),
        "subject_areas": get("subject"),
        "language": get("language"),
        "affiliations": [
            place.get("name") if isinstance(place, dict) else place
            for author in get("author") or ()
            for place in author.get("affiliation") or ()
        ],
        "times_cited": get("is-referenced-by-count"),
    }
    return clean_work(work)


def _record(item: dict[str, Any], with_references: bool) -> Record:
    deposited = item.get("reference") or () if with_references else ()
    indexed = item.get("indexed")
    updated = str(indexed.get("date-time") or "") if isinstance(indexed, dict) else None
    return Record(crossref_work(item), [_entry(reference) for reference in deposited], "json", updated=updated)


def _recognises(item: dict[str, Any]) -> bool:
    """CSL-JSON descends from the same model, but has no lists of titles and none of Crossref's bookkeeping."""
    has_lists = any(isinstance(item.get(name), list) for name in ("title", "container-title"))
    return "DOI" in item and (has_lists or bool(item.keys() & {"member", "deposited", "indexed", "reference"}))


def csl_names(people: list[dict[str, Any]] | None) -> str | None:
    return name_list(
        person(" ".join(filter(None, (name.get("non-dropping-particle"), name.get("family")))), name.get("given"))
        or name.get("name")
        or name.get("literal")
        for name in people or ()
    )


def csl_year(date: Any) -> Any:
    if not isinstance(date, dict):
        return date
    return first(first(date.get("date-parts"))) or date.get("raw") or date.get("literal")


def _entry(reference: dict[str, Any]) -> Entry:
    get = reference.get
    key = str(get("key") or "") or None
    if text := (get("unstructured") or "").strip():
        plain = plain_text(text)
        return Entry(text, key, None if plain == text else plain, cited_fields({"doi": get("DOI")}) or None, "text")
    work = {
        "authors": family_first(get("author") or ""),
        "year": get("year"),
        "title": get("article-title") or get("volume-title"),
        "container": plain_text(
            get("journal-title") or (get("article-title") and get("volume-title")) or get("series-title") or ""
        ),
        "volume": get("volume"),
        "issue": get("issue"),
        "first_page": get("first-page"),
        "doi": get("DOI"),
    }
    entry = tagged_entry(json.dumps(reference, ensure_ascii=False, sort_keys=True), work, key)
    if entry.fields and entry.fields.keys() == {"doi"}:
        return Entry(f"doi:{entry.fields['doi']}", key, kind="id")
    return entry


FORMAT = json_format("Crossref JSON", _recognises, _record)
