"""CSL-JSON libraries, as Zotero and Pandoc save them."""

import json
from typing import Any

from refpipe.read.formats.crossref import csl_names, csl_year
from refpipe.read.formats.library import LibraryItem, library
from refpipe.read.items import Format
from refpipe.read.records.json_records import first_records, json_items
from refpipe.read.values import clean_work, keyword_list, noted_ids, work_type
from refpipe.text.numbers import page_range

_OWN_NAMES = {"issued", "container-title", "citation-key", "publisher-place", "title-short", "DOI", "URL"}


def csl_item(item: dict[str, Any]) -> LibraryItem:
    get = item.get
    ids = noted_ids(" ".join(str(get(name) or "") for name in ("note", "number", "URL")))
    is_preprint = get("type") == "article" and not get("container-title")
    work = ids | {
        "title": get("title"),
        "authors": csl_names(get("author")),
        "editors": csl_names(get("editor")),
        "year": csl_year(get("issued")),
        "container": get("container-title") or get("event-title"),
        "container_abbrev": get("container-title-short") or get("journalAbbreviation"),
        "volume": get("volume"),
        "issue": get("issue"),
        **page_range(get("page") or get("page-first")),
        "publisher": get("publisher"),
        "doi": get("DOI") or ids.get("doi"),
        "pmid": get("PMID") or ids.get("pmid"),
        "type": "preprint" if is_preprint else work_type(get("type")),
        "abstract": get("abstract"),
        "keywords": keyword_list(text) if isinstance(text := get("keyword"), str) else text,
        "language": get("language"),
    }
    key = str(get("citation-key") or get("id") or "") or None
    return LibraryItem(clean_work(work), json.dumps(item, ensure_ascii=False), key)


def _is_csl(item: dict[str, Any]) -> bool:
    names = item.get("author")
    has_people = isinstance(names, list) and any(isinstance(name, dict) for name in names)
    return has_people or ("type" in item and bool(item.keys() & _OWN_NAMES))


FORMAT = Format(
    "CSL-JSON",
    lambda source: any(map(_is_csl, source.once(first_records))),
    lambda source: library(source, json_items(source, csl_item), "json"),
)
