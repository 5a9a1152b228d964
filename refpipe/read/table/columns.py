"""The names under which people and programs save the columns of plain tables."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

Names: TypeAlias = Mapping[str, str]

# Beside a column's own name. Of two that a table has, the earlier one is read.
WORK_NAMES: Names = {
    "work_id": "id, record id, paper id, article id, publication id, key, citation key, ut, eid",
    "title": "article title, document title, paper title, work title, item title, display name, ti",
    "authors": "author, author(s), author full names, author names, author list, creators, creator, first author, au",
    "year": "publication year, pub year, year published, year of publication, py, date, publication date, pub date, "
    "date published, published, issued",
    "container": "journal, source title, container title, journal title, journal name, journal/book, "
    "publication title, publication name, source title/anthology title, venue, book title, publication, "
    "source, so",
    "container_abbrev": "journal abbreviation, journal abbrev, journal abbr, abbreviated source title, short journal, "
    "short container title, container abbreviation, bibstem, j9",
    "volume": "vol, volume number, journal volume, vl",
    "issue": "issue number, issue no, journal issue, number, iss",
    "first_page": "start page, page start, starting page, beginning page, begin page, page first, fpage, spage, bp",
    "last_page": "end page, page end, ending page, page last, lpage, epage, ep",
    "pages": "page, page range, pagination, pp",
    "article_number": "article no, art no, elocation id",
    "doi": "item doi, doi link, doi url, digital object identifier, di",
    "arxiv_id": "arxiv, arxiv number, eprint",
    "bibcode": "ads bibcode",
    "type": "document type, publication type, item type, work type, doctype, dt",
    "abstract": "abstract note, ab",
    "pmid": "pubmed id, pubmed",
    "first_author_indexed": "",
    "subject_areas": "subject categories, subject area, subjects, categories, fields of study",
    "other_ids": "",
    "keywords": "author keywords, keyword, key words, manual tags",
    "language": "languages, lang",
    "affiliations": "affiliation, author affiliations, institutions, institution, addresses",
    "times_cited": "cited by, cited by count, citation count, number of citations",
}
REFERENCE_NAMES: Names = {
    "raw": "raw reference, reference string, ref string, reference text, ref text, raw text, raw string, "
    "cited reference, unstructured, reference, citation, ref, cr, references, citations, text, string",
    "ref_id": "reference id, citation id, id",
    "citing_id": "citing, citing work id, citing paper id, citing paper, citing work, citing doi, paper id, source id",
    "citing_year": "citing paper year, citing work year, citing publication year",
}


def key(name: str) -> str:
    """'First Page', 'first_page' and 'firstPage' are one name."""
    return re.sub(r"[\W_]+", "", name.lower())


def _keys(column: str, others: str) -> list[str]:
    return [key(name) for name in (column, *others.split(", ")) if name]


_KNOWN = {name for names in (WORK_NAMES, REFERENCE_NAMES) for item in names.items() for name in _keys(*item)}
_KNOWN |= {"pt", "lensid", "verdict", "preprintid", "abbreviation", "name"}
_IDS = {"refid": "ref_id", "referenceid": "ref_id", "workid": "work_id"}


def known_count(cells: Iterable[str]) -> int:
    return len({key(cell) for cell in cells if len(cell) < 60} & _KNOWN)


def header_names(cells: Iterable[str]) -> list[str]:
    """Lower-case and with '_' between words. A name that comes again gets a number: title, title_2."""
    names: list[str] = []
    counts = {"line": 1}
    for cell in cells:
        name = stem = _IDS.get(key(cell)) or re.sub(r"[\W_]+", "_", cell.lower()).strip("_") or "unnamed"
        while name in counts:
            counts[stem] += 1
            name = f"{stem}_{counts[stem]}"
        counts[name] = 1
        names.append(name)
    return names


def columns_among(names: Sequence[str], wanted: Names) -> dict[str, str]:
    """For each wanted column that the table has, its name there."""
    present = {key(name): name for name in reversed(names)}
    found = {
        column: [present[name] for name in _keys(column, others) if name in present]
        for column, others in wanted.items()
    }
    return {column: options[0] for column, options in found.items() if options}
