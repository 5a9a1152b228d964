"""arXiv's metadata file, arxiv-metadata-oai-snapshot.json."""

import re
from typing import Any

from refpipe.read.formats.arxiv.journal_ref import journal_fields
from refpipe.read.items import Record
from refpipe.read.records.json_records import json_format
from refpipe.read.values import clean_work, first
from refpipe.text.identifiers import clean_arxiv_id
from refpipe.text.latex import latex_to_text
from refpipe.text.names import family_first, name_list, person

_UNPUBLISHED = {"container": "arXiv e-prints", "container_abbrev": "arXiv"}


def arxiv_work(item: dict[str, Any]) -> dict[str, Any]:
    """One record as a cleaned row of works, with 'arxiv:...' for its work_id."""
    get = item.get
    arxiv_id = clean_arxiv_id(item["id"])
    if not arxiv_id:
        raise ValueError("the id is not an arXiv id")
    version, categories = first(get("versions")), get("categories")
    dois = (get("doi") or "").split()
    work = {
        "work_id": f"arxiv:{arxiv_id}",
        "title": latex_to_text(get("title") or ""),
        "authors": _authors(item),
        "year": version["created"] if isinstance(version, dict) else _year_of(arxiv_id),
        **(journal_fields(get("journal-ref") or get("journal_ref") or "") or _UNPUBLISHED),
        "doi": first(dois),  # the published version's, before those of its errata
        "arxiv_id": arxiv_id,
        "type": "preprint",
        "abstract": " ".join((get("abstract") or "").split()),
        "subject_areas": categories.split() if isinstance(categories, str) else categories,
    }
    return clean_work(work)


def _authors(item: dict[str, Any]) -> str | None:
    if parsed := item.get("authors_parsed"):
        return name_list(person(*name[:2]) for name in parsed)
    without_affiliations = re.sub(r"\([^()]*\)", "", latex_to_text(item.get("authors") or ""))
    return name_list(map(family_first, re.split(r",| and ", without_affiliations)))


def _year_of(arxiv_id: str) -> int:
    year = int(arxiv_id.rpartition("/")[2][:2])
    return year + (1900 if year > 90 else 2000)


def _recognises(item: dict[str, Any]) -> bool:
    return "id" in item and bool(item.keys() & {"authors_parsed", "journal-ref", "submitter"})


FORMAT = json_format("arXiv metadata", _recognises, lambda item, _: Record(arxiv_work(item)))
