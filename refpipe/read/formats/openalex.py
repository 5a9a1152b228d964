"""OpenAlex's works: nested, as in its API and its snapshots, or flattened into a table."""

import csv
import re
from collections.abc import Iterator
from typing import Any

from refpipe.read.formats.library import database_table
from refpipe.read.items import Deletion, Format, Item, Problem, Record
from refpipe.read.records.json_records import WRONG_SHAPE, json_format
from refpipe.read.source import Source
from refpipe.read.table.columns import WORK_NAMES, columns_among
from refpipe.read.table.nested import as_object, decoded
from refpipe.read.table.sheets import Row, cut_by_spreadsheet
from refpipe.read.values import clean_work, work_type
from refpipe.text.identifiers import clean_arxiv_id
from refpipe.text.names import author_list, family_first, name_list
from refpipe.text.numbers import page_range

_ADVICE = "Export the column 'referenced_works' too, which OpenAlex's website calls 'Cites'"
_ID = re.compile(r"(?:^|openalex\.org/(?:works/)?)([Ww]\d+)")
_CITED_ID = re.compile(r"\b[Ww]\d+")
_PLACE = ("volume", "issue", "first_page", "last_page")
_NESTED = ("authorships", "primary_location", "host_venue", "biblio", "ids", "locations", "primary_topic", "keywords")
_LISTS = ("referenced_works", "cites", "references")
# The API's export names a column by its path. The website's has the names of a plain table.
_COLUMNS = dict(WORK_NAMES) | {
    name: f"{paths}, {WORK_NAMES[name]}"
    for name, paths in {
        "work_id": "openalex id, ids.openalex",
        "authors": "authorships.author.display_name, authorships.raw_author_name",
        "container": "primary_location.source.display_name, host_venue.display_name, source display name",
        **{name: f"biblio.{name}" for name in _PLACE},
        "pmid": "ids.pmid",
        "subject_areas": "primary_topic.subfield.display_name, subfield",
        "keywords": "keywords.display_name",
        "affiliations": "authorships.institutions.display_name",
    }.items()
}


def _work(item: dict[str, Any]) -> dict[str, Any]:
    get = item.get
    venue = as_object(get("primary_location")).get("source") or as_object(get("host_venue"))
    people = get("authorships") or ()
    names = ((one.get("author") or {}).get("display_name") or one.get("raw_author_name") for one in people)
    links = (location.get("landing_page_url") or "" for location in get("locations") or ())
    kind = work_type(get("type"))
    work_id = _id(get("id") or "")
    return {
        "work_id": work_id,
        "title": get("title") or get("display_name"),
        "authors": name_list(family_first(name) for name in names if name),
        "year": get("publication_year") or get("publication_date"),
        "container": venue.get("display_name"),
        **{name: as_object(get("biblio")).get(name) for name in _PLACE},
        "doi": get("doi"),
        "arxiv_id": next((clean_arxiv_id(link) for link in links if "arxiv.org/abs/" in link), None),
        "pmid": _last_part(as_object(get("ids")).get("pmid")),
        "type": "proceedings-article" if kind == "journal-article" and venue.get("type") == "conference" else kind,
        "abstract": get("abstract") or _abstract(as_object(get("abstract_inverted_index"))),
        "subject_areas": (as_object(get("primary_topic")).get("subfield") or {}).get("display_name"),
        "keywords": [_name(keyword) for keyword in get("keywords") or ()],
        "language": get("language"),
        "affiliations": [_name(place) for one in people for place in one.get("institutions") or ()],
        "times_cited": get("cited_by_count"),
        "other_ids": [work_id] if work_id else [],
    }


def _record(item: dict[str, Any], with_references: bool) -> Record:
    cited = item.get("referenced_works") or () if with_references else ()
    entries, updated = [_id(link) or link for link in cited if link], str(item.get("updated_date") or "")
    return Record(clean_work(_work(item)), entries, "id", updated=updated.replace(" ", "T"))


def _lists_gone_ids(source: Source) -> bool:
    names = {name.strip('" ') for name in source.head.partition("\n")[0].split(",")}
    return source.for_catalogue and (names >= {"id", "merge_into_id"} or names >= {"work_id", "deleted_date"})


def _gone_ids(source: Source) -> Iterator[Item]:
    """A snapshot's lists of the works that were merged into others, or deleted."""
    with source.open_text(newline="") as stream:
        for line, row in enumerate(csv.DictReader(stream, skipinitialspace=True), 2):
            given = row.get("id") or row.get("work_id") or ""
            yield Deletion(found) if (found := _id(given)) else Problem("this is not the id of a work", line, given)


def _id(link: str) -> str | None:
    found = _ID.search(link)
    return f"openalex:{found[1].upper()}" if found else None


def _name(named: dict[str, Any] | str) -> str | None:
    return named if isinstance(named, str) else named.get("display_name") or named.get("keyword")


def _last_part(link: str | None) -> str:
    return (link or "").rstrip("/").rpartition("/")[2]


def _abstract(index: dict[str, list[int] | None]) -> str:
    words = {int(place): word for word, places in index.items() for place in places or ()}
    return " ".join(words[place] for place in sorted(words))


def _is_nested(item: dict[str, Any]) -> bool:
    """And not a table that was saved as JSON or Parquet."""
    is_flat = any("." in name for name in item) or item.keys() & {"authors", "author", "journal"}
    has_text = any(isinstance(item.get(name), str) for name in ("authorships", "referenced_works"))
    return "openalex.org/W" in str(item.get("id")) and not is_flat and not has_text


def _row_items(row: Row, line: int) -> Iterator[Item]:
    flat: dict[str, Any] = {name: row[own] for name, own in columns_among(list(row), _COLUMNS).items()}
    if not flat.keys() & {"title", "doi"} and not _id(flat.get("work_id", "")):
        yield Problem("the row has no id, title or DOI", line, ", ".join(row.values()))
        return
    nested = {name: decoded(row.get(name, "")) for name in (*_NESTED, "abstract_inverted_index")}
    try:
        work = _work(nested | {"id": flat.get("work_id"), "type": flat.get("type")})
    except WRONG_SHAPE as error:
        yield Problem(f"a cell has a list or an object of the wrong kind ({error})", line, ", ".join(row.values()))
        return
    flat |= {name: _listed(flat.get(name, "")) for name in ("keywords", "affiliations", "subject_areas")}
    flat |= page_range(flat.get("pages")) | {"pmid": _last_part(flat.get("pmid"))}
    people = _listed(flat.get("authors") or ("" if nested["authorships"] else row.get("authorships", "")))
    flat["authors"] = author_list(people[0]) if len(people) == 1 else name_list(map(family_first, people))
    cell = next(filter(None, map(row.get, _LISTS)), "")
    yield from cut_by_spreadsheet(cell, line)
    work = {name: value or flat.get(name) for name, value in work.items()} | {"other_ids": work["other_ids"]}
    yield Record(work, [f"openalex:{cited.upper()}" for cited in _CITED_ID.findall(cell)], "id")


def _listed(cell: str) -> list[str]:
    items = found if isinstance(found := decoded(cell), list) else re.split("[|;]", cell)
    return [item.strip() for item in items if isinstance(item, str) and item.strip() not in ("", "None")]


def _is_table(names: set[str]) -> bool:
    """A user's own table with OpenAlex's ids keeps them as they are, unless it has references too."""
    has_own_names = any(name.startswith((*_LISTS[:1], "authorships", "primary_location", "biblio_")) for name in names)
    return bool(names & {"id", "work_id", "openalex_id"}) and (has_own_names or bool(names & set(_LISTS)))


FORMATS = (
    Format("OpenAlex merged ids", _lists_gone_ids, _gone_ids),
    json_format("OpenAlex JSON", _is_nested, _record, in_parquet=True),
    database_table("OpenAlex CSV", _is_table, _row_items, _ADVICE, sign=re.compile(r"openalex\.org/\w|^W\d{6,}$")),
)
