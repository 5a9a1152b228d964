"""RefWorks' tagged text, in which CNKI exports too."""

import re
from collections.abc import Iterator

from refpipe.read.formats.library import LibraryItem, library
from refpipe.read.items import Format, Problem
from refpipe.read.records.tagged import Tagged, tagged_records
from refpipe.read.source import Source
from refpipe.read.values import noted_ids, work_type
from refpipe.text.names import family_first, name_list, person
from refpipe.text.numbers import page_range

_START = re.compile(r"^RT[ \t\xa0]+(?=[A-Z])", re.MULTILINE)
_TAG = re.compile(r"^([A-Z][A-Z0-9]|CLC)(?:[ \t\xa0]+|$)", re.MULTILINE)
_TITLE = re.compile(r"^T1[ \t\xa0]", re.MULTILINE)


def _items(source: Source) -> Iterator[LibraryItem | Problem]:
    for record in tagged_records(source, _START, _TAG):
        if isinstance(record, Problem):
            yield record
            continue
        first = record.first
        ids = noted_ids(record.joined("UL", "LK", "NO"))
        # OP is the other pages: the last, or all of them where SP is left out.
        pages = page_range(first("SP", "OP"))
        work = ids | {
            "title": first("T1"),
            "authors": _names(record, "A1"),
            "editors": _names(record, "A2"),
            "year": first("YR", "FD"),
            "container": first("JF", "T2", "JO"),
            "container_abbrev": first("JO"),
            "volume": first("VO"),
            "issue": first("IS"),
            "first_page": pages.get("first_page"),
            "last_page": pages.get("last_page") or (first("SP") and first("OP")),
            "publisher": first("PB"),
            "doi": first("DO") or ids.get("doi"),
            "type": work_type(first("RT")),
            "abstract": first("AB"),
            "keywords": record.all("K1"),
            "language": first("LA"),
            "affiliations": record.all("AD"),
        }
        yield LibraryItem(work, record.raw, first("ID") or None)


def _names(record: Tagged, tag: str) -> str | None:
    """RefWorks writes 'Ito,Ken', with no space."""
    names = (name for value in record.all(tag) for name in value.split(";"))
    return name_list(person(*name.split(",")[:2]) if "," in name else family_first(name) for name in names)


def _recognises(source: Source) -> bool:
    start = _START.search(source.head, 0, 2000)
    return bool(start and source.head.count('"', 0, start.start()) % 2 == 0 and _TITLE.search(source.head, start.end()))


FORMAT = Format("RefWorks", _recognises, lambda source: library(source, _items(source), "ris"))
