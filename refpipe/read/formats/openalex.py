"""OpenAlex's works, from its API, its snapshot or its CSV export."""

import re
from collections.abc import Iterator
from typing import Any

from refpipe.read.items import Item, Record
from refpipe.read.records.json_records import json_format
from refpipe.read.table.sheets import Row, table_format
from refpipe.read.values import clean_work, work_type
from refpipe.text.identifiers import clean_arxiv_id
from refpipe.text.names import family_first, name_list

_ID = re.compile(r"(?:^|openalex\.org/)(W\d+)")
_PLACE = ("volume", "issue", "first_page", "last_page")


def _record(item: dict[str, Any], with_references: bool) -> Record:
    get = item.get
    venue = (get("primary_location") or {}).get("source") or get("host_venue") or {}
    names = (
        (one.get("author") or {}).get("display_name") or one.get("raw_author_name") for one in get("authorships") or ()
    )
    links = (location.get("landing_page_url") or "" for location in get("locations") or ())
    kind = work_type(get("type"))
    work_id = _id(get("id") or "")
    work = {
        "work_id": work_id,
        "title": get("title") or get("display_name"),
        "authors": name_list(family_first(name) for name in names if name),
        "year": get("publication_year") or get("publication_date"),
        "container": venue.get("display_name"),
        **{name: (get("biblio") or {}).get(name) for name in _PLACE},
        "doi": get("doi"),
        "arxiv_id": next((clean_arxiv_id(link) for link in links if "arxiv.org/abs/" in link), None),
        "pmid": ((get("ids") or {}).get("pmid") or "").rstrip("/").rpartition("/")[2],
        "type": "proceedings-article" if kind == "journal-article" and venue.get("type") == "conference" else kind,
        "abstract": get("abstract") or _abstract(get("abstract_inverted_index") or {}),
        "subject_areas": ((get("primary_topic") or {}).get("subfield") or {}).get("display_name"),
        "other_ids": [work_id] if work_id else [],
    }
    cited = get("referenced_works") or () if with_references else ()
    return Record(clean_work(work), [_id(link) or link for link in cited if link], "id")


def _id(link: str) -> str | None:
    found = _ID.search(link)
    return f"openalex:{found[1]}" if found else None


def _abstract(index: dict[str, list[int]]) -> str:
    words = {int(place): word for word, places in index.items() for place in places}
    return " ".join(words[place] for place in sorted(words))


def _is_work(item: dict[str, Any]) -> bool:
    return "openalex.org/W" in str(item.get("id"))


def _row_items(row: Row, line: int) -> Iterator[Item]:
    """The export flattens a work: 'biblio.volume', and lists with '|' between their items."""
    names = row.get("authorships_author_display_name") or row.get("authorships_raw_author_name") or ""
    nested = {
        "authorships": [{"raw_author_name": name} for name in names.split("|")],
        "primary_location": {"source": {"display_name": row.get("primary_location_source_display_name")}},
        "biblio": {name: row.get(f"biblio_{name}") for name in _PLACE},
        "ids": {"pmid": row.get("ids_pmid")},
        "referenced_works": row.get("referenced_works", "").split("|"),
    }
    flat = ("id", "doi", "title", "display_name", "publication_year", "publication_date", "type", "abstract")
    yield _record({name: row.get(name) for name in flat} | nested, True)


FORMATS = (
    json_format("OpenAlex JSON", _is_work, _record),
    table_format("OpenAlex CSV", lambda names: {"id", "primary_location_source_display_name"} <= names, _row_items),
)
