"""Semantic Scholar's papers, from its API or its datasets. They spell the same names in different cases."""

import json
from typing import Any

from refpipe.read.entries import tagged_entry
from refpipe.read.items import Entry, Record
from refpipe.read.records.json_records import json_format
from refpipe.read.table.nested import as_object
from refpipe.read.values import clean_work, work_type
from refpipe.text.names import family_first, name_list
from refpipe.text.numbers import page_range

_WRAPPERS = ("citedpaper", "citingpaper")
_TYPES = {"Conference": "proceedings-article", "JournalArticle": "journal-article"}


def _paper(item: dict[str, Any]) -> dict[str, Any]:
    paper = {name.lower(): value for name, value in item.items()}
    return next((_paper(paper[name]) for name in _WRAPPERS if isinstance(paper.get(name), dict)), paper)


def _work(paper: dict[str, Any]) -> dict[str, Any]:
    get = paper.get
    ids, journal = as_object(get("externalids")), as_object(get("journal"))
    container = journal.get("name") or get("venue") or as_object(get("publicationvenue")).get("name") or ""
    is_eprint = container.lower().startswith("arxiv")
    kinds = get("publicationtypes") or ()
    own = get("paperid") or get("corpusid")
    work = {
        "work_id": own,
        "title": get("title"),
        "authors": name_list(family_first(author.get("name") or "") for author in get("authors") or ()),
        "year": get("year") or get("publicationdate"),
        "container": container,
        **({} if is_eprint else {"volume": journal.get("volume"), **page_range(journal.get("pages"))}),
        "doi": ids.get("DOI") or get("doi"),
        "arxiv_id": ids.get("ArXiv") or get("arxivid"),
        "pmid": ids.get("PubMed"),
        "type": "preprint"
        if is_eprint
        else next((_TYPES[kind] for kind in _TYPES if kind in kinds), work_type("; ".join(kinds))),
        "abstract": get("abstract"),
        "subject_areas": get("fieldsofstudy")
        or list(dict.fromkeys(field.get("category") for field in get("s2fieldsofstudy") or ())),
        "times_cited": get("citationcount"),
        "other_ids": [f"s2:{own}"] if own else [],
    }
    return clean_work(work)


def _record(item: dict[str, Any], with_references: bool) -> Record:
    paper = _paper(item)
    cited = paper.get("references") or () if with_references else ()
    return Record(_work(paper), [_entry(reference) for reference in cited if reference], "json")


def _entry(reference: dict[str, Any]) -> Entry:
    work = _work(_paper(reference))
    record_id = work["work_id"] and f"s2:{work['work_id']}"
    entry = tagged_entry(json.dumps(reference, ensure_ascii=False, sort_keys=True), work | {"record_id": record_id})
    return Entry(record_id, kind="id") if record_id and not entry.clean_text else entry


def _recognises(item: dict[str, Any]) -> bool:
    """A user's own table may have a paper id too, but not these objects."""
    paper = _paper(item)
    listed = [one for name in ("authors", "references") if isinstance(paper.get(name), list) for one in paper[name][:1]]
    has_objects = any(isinstance(one, dict) and one.keys() & {"authorId", "paperId"} for one in listed)
    has_ids = isinstance(paper.get("externalids"), dict | list) or isinstance(paper.get("journal"), dict)
    return bool(paper.keys() & {"paperid", "corpusid"}) and (has_objects or has_ids)


FORMAT = json_format("Semantic Scholar", _recognises, _record, in_parquet=True)
