"""Scopus's exports: CSV, RIS and BibTeX."""

import re
from collections.abc import Iterator
from typing import Any

from refpipe.read.formats.bibtex import is_bibtex_from
from refpipe.read.formats.bibtex.fields import bibtex_work
from refpipe.read.formats.bibtex.syntax import bibtex_entries
from refpipe.read.formats.library import database_table, export
from refpipe.read.formats.ris import is_ris_from, ris_records, ris_work
from refpipe.read.formats.scopus.references import split_references
from refpipe.read.items import Format, Item, Problem, Record
from refpipe.read.source import Source
from refpipe.read.table.sheets import Row, cut_by_spreadsheet
from refpipe.read.values import work_type
from refpipe.text.names import author_list, from_initials_last, name_list

_ADVICE = "Scopus's CSV export carries them: choose Export, CSV, and tick 'Include references'"
_EID = re.compile(r"(?:2-s2\.0-|scopus\.com/pages/publications/)(\d+)")
_BIBTEX_SIGN = re.compile(r"\bsource\s*=\s*[{\"]+Scopus|scopus\.com/|^\s?references\s*=", re.IGNORECASE | re.MULTILINE)
_RIS_SIGN = re.compile(r"^DB +- Scopus|scopus\.com/|^N1 +- References:", re.MULTILINE)
_INITIALS_FIRST = re.compile(r"(?:^|(?<=; ))(?:[ -]?\w\.){1,6}, (?=[^,;]+,)")
_PLACEHOLDER = re.compile(r"\[No .{1,30}\]")


def _record(work: dict[str, Any], link: str, document_type: str | None, references: str) -> Record:
    eid = _EID.search(link)
    work = {name: value for name, value in work.items() if not _PLACEHOLDER.fullmatch(str(value))}
    work |= {"work_id": eid and f"2-s2.0-{eid[1]}", "type": work_type(document_type) or work.get("type")}
    return Record(work, split_references(references), "text")


def _row_items(row: Row, line: int) -> Iterator[Item]:
    get = row.get
    work = {
        "title": get("title"),
        "authors": _full_names(get("author_full_names", "")) or _authors(get("authors", "")),
        "year": get("year"),
        "container": get("source_title"),
        "container_abbrev": get("abbreviated_source_title"),
        "volume": get("volume"),
        "issue": get("issue"),
        "first_page": get("page_start"),
        "last_page": get("page_end"),
        "article_number": get("art_no"),
        "doi": get("doi"),
        "pmid": get("pubmed_id") or get("pub_med_id"),
        "abstract": get("abstract"),
        "keywords": [get("author_keywords"), get("index_keywords")],
        "language": get("language_of_original_document"),
        "affiliations": get("affiliations"),
        "times_cited": get("cited_by"),
    }
    yield from cut_by_spreadsheet(get("references", ""), line)
    record = _record(work, get("eid", "") + " " + get("link", ""), get("document_type"), get("references", ""))
    if record.work["work_id"] or get("title") or get("doi"):
        yield record
    else:
        yield Problem("the row has no EID, title or DOI", line, ", ".join(row.values()))


def _full_names(cell: str) -> str:
    """Without authors' ids, and without the initials that exports of 2025 put first: 'K., Ito, Ken (57)'."""
    return re.sub(r" \(\d+\)", "", _INITIALS_FIRST.sub("", cell))


def _authors(cell: str) -> str | None:
    """'Ito K., Roe J.', 'Ito K.; Roe J.' or 'Ito, K., Roe, J.'."""
    if _PLACEHOLDER.fullmatch(cell):
        return None
    cell = re.sub(r",? (?:Jr|Sr)\.(?=[,;]|$)", "", _full_names(cell))
    return author_list(cell) if "," in cell else name_list(map(from_initials_last, cell.split(";")))


def _is_table(names: set[str]) -> bool:
    if names & {"work_id", "raw"}:
        return False
    return {"authors", "source_title", "references"} <= names or (
        "eid" in names and bool(names & {"source_title", "references", "link"})
    )


def _ris_items(source: Source) -> Iterator[Item]:
    for record in ris_records(source):
        if isinstance(record, Problem):
            yield record
            continue
        references = next(
            (note.partition("References: ")[2] for note in record.all("N1") if "References: " in note), ""
        )
        work = ris_work(record) | {"pmid": record.first("C2")}
        yield _record(work, record.joined("UR", "N1").partition("References: ")[0], record.first("M3"), references)


def _bibtex_items(source: Source) -> Iterator[Item]:
    for entry in bibtex_entries(source.blocks()):
        if isinstance(entry, Problem):
            yield entry
            continue
        get = entry.fields.get
        references = get("references", "").replace("\\&", "&")
        yield _record(bibtex_work(entry), get("url", ""), get("document_type") or get("type"), references)


FORMATS = (
    database_table("Scopus CSV", _is_table, _row_items, _ADVICE),
    Format(
        "Scopus RIS",
        lambda source: is_ris_from(source, _RIS_SIGN),
        lambda source: export(source, _ris_items(source), _ADVICE),
    ),
    Format(
        "Scopus BibTeX",
        lambda source: is_bibtex_from(source, _BIBTEX_SIGN),
        lambda source: export(source, _bibtex_items(source), _ADVICE),
    ),
)
