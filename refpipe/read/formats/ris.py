"""RIS libraries."""

import re
from collections.abc import Iterator
from typing import Any

from refpipe.read.formats.library import LibraryItem, library
from refpipe.read.items import Format, Problem
from refpipe.read.records.tagged import Tagged, fields_in, tagged_records
from refpipe.read.source import Source
from refpipe.read.values import noted_ids, noted_times_cited
from refpipe.text.names import family_first, name_list
from refpipe.text.numbers import page_range

_START = re.compile(r"^[ \t]*+TY[ \t]*+-", re.MULTILINE)
_TAG = re.compile(r"^[ \t]*+([A-Z][A-Z0-9])(?:[ \t]{2,4}-|[ \t\xa0]{0,4}-(?!\S))", re.MULTILINE)
_END = re.compile(r"^[ \t]*+ER[ \t]*+-?[ \t]*+$", re.MULTILINE)
_TYPES = {
    **dict.fromkeys(("JOUR", "JFULL", "EJOUR", "INPR"), "journal-article"),
    **dict.fromkeys(("CONF", "CPAPER"), "proceedings-article"),
    **dict.fromkeys(("BOOK", "EBOOK", "EDBOOK"), "book"),
    **dict.fromkeys(("CHAP", "ECHAP"), "chapter"),
    **{"THES": "thesis", "RPRT": "report", "DATA": "dataset", "UNPB": "preprint"},
}


def is_ris(source: Source) -> bool:
    """Some providers write a few lines about themselves first. A record inside quotes is a cell of a table."""
    found = _START.search(source.head[:2000])
    return (
        found is not None and len(_TAG.findall(source.head)) > 1 and source.head.count('"', 0, found.start()) % 2 == 0
    )


def is_ris_from(source: Source, sign: re.Pattern[str]) -> bool:
    records = _START.split(source.head)[1:] if is_ris(source) else []
    return 2 * sum(bool(sign.search(record)) for record in records) >= len(records) > 0


def ris_records(source: Source) -> Iterator[Tagged | Problem]:
    has_ends = bool(_END.search(source.head))
    for record in tagged_records(source, _START, _TAG):
        if isinstance(record, Problem):
            yield record
            continue
        end = _END.search(record.raw)
        if not end:
            yield Problem("the record is cut off: it has no ER line", record.line, record.raw) if has_ends else record
            continue
        own, rest = record.raw[: end.end()].rstrip(), record.raw[end.end() :]
        yield Tagged(fields_in(own[: end.start()], _TAG), own, record.line) if rest else record
        if stray := next((tag for tag in _TAG.finditer(rest) if tag[1] != "ER"), None):
            line = record.line + record.raw.count("\n", 0, end.end() + stray.start())
            yield Problem("these fields follow an ER line, with no TY line before them", line, rest.strip())


def ris_work(record: Tagged) -> dict[str, Any]:
    first = record.first
    kind = _TYPES.get(first("TY").upper(), first("TY").lower())
    ids = noted_ids(record.joined("UR", "M3", "AN", "N1", "SP", "M1").partition("References: ")[0])
    container = first("T2", "JF", "JO", "C3", *(() if kind == "book" else ("BT",)), "JA", "J2")
    pages = {} if first("SP").lower().startswith("arxiv") else page_range(first("SP"))
    is_preprint = "arxiv_id" in ids and (container or "arxiv").lower().startswith("arxiv")
    return ids | {
        "title": first("TI", "T1", "CT", "BT"),
        "authors": name_list(map(_name, record.all("AU", "A1"))),
        "editors": name_list(map(_name, record.all("ED", "A2"))),
        "year": first("PY", "Y1", "DA"),
        "container": container,
        "container_abbrev": first("J2", "JA", "J1", "J9", *(("JO",) if first("T2", "JF") else ())),
        "volume": first("VL"),
        "issue": first("IS", "CP"),
        "first_page": pages.get("first_page"),
        "last_page": first("EP") or pages.get("last_page"),
        "article_number": first("C7"),
        "publisher": first("PB"),
        "doi": first("DO", "DI")
        or ids.get("doi")
        or (first("M3", "L3") if first("M3", "L3").startswith("10.") else None),
        "type": "preprint" if is_preprint else kind,
        "abstract": first("AB", "N2"),
        "keywords": record.all("KW"),
        "language": first("LA"),
        "affiliations": record.all("AD"),
        "times_cited": noted_times_cited(record.joined("N1").partition("References: ")[0]),
    }


def _name(name: str) -> str:
    """EndNote marks an organisation with a comma at its end."""
    return name.rstrip(",") if name.endswith(",") else family_first(name)


def _items(source: Source) -> Iterator[LibraryItem | Problem]:
    for record in ris_records(source):
        yield (
            record
            if isinstance(record, Problem)
            else LibraryItem(ris_work(record), record.raw, record.first("ID") or None)
        )


FORMAT = Format("RIS", is_ris, lambda source: library(source, _items(source), "ris"))
