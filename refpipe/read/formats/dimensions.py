"""Dimensions' export, as CSV or Excel. Its 'export for bibliometric mapping' has the references."""

import re
from collections.abc import Iterator

from refpipe.read.entries import tagged_entry
from refpipe.read.formats.library import database_table
from refpipe.read.items import Entry, Item, Problem, Record
from refpipe.read.table.sheets import Row, cut_by_spreadsheet
from refpipe.read.values import work_type
from refpipe.text.names import family_first, name_list
from refpipe.text.numbers import page_range

_ADVICE = "In Dimensions, choose 'Export for bibliometric mapping'"
_ID = re.compile(r"pub\.\d+")
# [authors]|[their ids]|source|year|volume|issue|pages|DOI|id|times cited
_FIELDS = 10
_END_OF_CITED = re.compile(r"(\|pub\.\d+\|\d*);|;\s*(?=\[[^\[\]]*\]\|)")
_TYPES = {"proceeding": "proceedings-article", "edited book": "book"}


def _items(row: Row, line: int) -> Iterator[Item]:
    get = row.get
    own = _ID.search(get("publication_id") or get("dimensions_url", ""))
    if not (own or get("title") or get("doi")):
        yield Problem("the row has no id, title or DOI", line, ", ".join(row.values()))
        return
    kind = get("publication_type", "").lower()
    work = {
        "work_id": own and own[0],
        "title": get("title"),
        "authors": _authors(get("authors", "")),
        "year": get("pubyear") or get("pub_year") or get("year") or get("publication_date"),
        "container": get("source_title_anthology_title") or get("source_title") or get("anthology_title"),
        "volume": get("volume"),
        "issue": get("issue"),
        **page_range(get("pagination")),
        "doi": get("doi"),
        "pmid": get("pmid"),
        "type": _TYPES.get(kind) or work_type(kind),
        "abstract": get("abstract"),
        "subject_areas": next((cell for name, cell in row.items() if name.startswith(("fields_of_r", "for_"))), None),
        "keywords": get("mesh_terms"),
        "affiliations": get("authors_affiliations_name_of_research_organization")
        or get("research_organizations_standardized"),
        "times_cited": get("times_cited"),
        "other_ids": [f"dimensions:{own[0]}"] if own else [],
    }
    cell = get("cited_references", "")
    yield from cut_by_spreadsheet(cell, line)
    cited = map(str.strip, _END_OF_CITED.sub("\\1\0", cell).split("\0"))
    yield Record(work, [_entry(text) for text in cited if text], "text")


def _entry(text: str) -> Entry:
    parts = text.split("|")
    if len(parts) < _FIELDS:
        return Entry(text)
    authors, _, *source, year, volume, issue, pages, doi, cited_id, _ = parts
    work = {
        "authors": _authors(authors.strip("[]")),
        "year": year,
        "container": "|".join(source),
        "volume": volume,
        "issue": issue,
        **page_range(pages),
        "doi": doi,
        "record_id": f"dimensions:{cited_id}" if _ID.fullmatch(cited_id) else None,
    }
    return tagged_entry(text, work)


def _authors(cell: str) -> str | None:
    return name_list(family_first(name.strip(" ,")) for name in cell.split(";"))


def _recognises(names: set[str]) -> bool:
    return ("dimensions_url" in names or {"publication_id", "pubyear"} <= names) and not names & {"work_id", "raw"}


FORMAT = database_table("Dimensions", _recognises, _items, _ADVICE)
