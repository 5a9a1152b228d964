"""The formats with tags such as %A and %T: EndNote's (.enw) and the Astrophysics Data System's own."""

import re
from collections.abc import Iterator
from typing import Any

from refpipe.read.formats.library import LibraryItem, library
from refpipe.read.items import Format, Item, Problem, Record
from refpipe.read.records.tagged import Tagged, tagged_records
from refpipe.read.source import Source
from refpipe.read.values import keyword_list, noted_ids, work_type
from refpipe.text.names import family_first, name_list
from refpipe.text.numbers import page_range

_TAG = re.compile(r"^%([A-Z0-9@!+])(?: |$)", re.MULTILINE)
_ENDNOTE_START = re.compile(r"^%0 ", re.MULTILINE)
_ADS_START = re.compile(r"^%R (?=\d{4}\S{15}\s)", re.MULTILINE)


def _work(record: Tagged) -> dict[str, Any]:
    first = record.first
    return noted_ids(record.joined("U", "Z", "Y", "O", "P", "J")) | {
        "title": first("T"),
        "authors": name_list(family_first(name) for names in record.all("A") for name in names.split(";")),
        "year": first("D", "8"),
        "volume": first("V"),
        "issue": first("N"),
        **({} if first("P").lower().startswith("arxiv") else page_range(first("P"))),
    }


def _endnote_items(source: Source) -> Iterator[LibraryItem | Problem]:
    for record in tagged_records(source, _ENDNOTE_START, _TAG):
        if isinstance(record, Problem):
            yield record
            continue
        first, work = record.first, _work(record)
        work |= {
            "editors": name_list(map(family_first, record.all("E"))),
            "container": first("J", "B"),
            "publisher": first("I"),
            "doi": first("R") or work.get("doi"),
            "type": work_type(first("0")),
            "abstract": first("X"),
            "keywords": record.all("K"),
            "language": first("G"),
            "affiliations": record.all("+"),
        }
        yield LibraryItem(work, record.raw, first("F") or None)


def _read_ads(source: Source) -> Iterator[Item]:
    for record in tagged_records(source, _ADS_START, _TAG):
        if isinstance(record, Problem):
            yield record
            continue
        first = record.first
        bibcode = first("R")[:19]
        work = _work(record) | {
            "work_id": f"bibcode:{bibcode}",
            "bibcode": bibcode,
            "container": re.split(r", (?:Vol|vol|Issue|id\.|pp?\.)", first("J"))[0],
            "container_abbrev": bibcode[4:9].rstrip("."),
            "last_page": first("L"),
            "type": "preprint" if bibcode[4:9] == "arXiv" else None,
            "abstract": first("B"),
            "keywords": keyword_list(first("K")),
        }
        yield Record(work | {"doi": (work.get("doi") or "").rstrip(";")})


def _starts_with(start: re.Pattern[str], source: Source) -> bool:
    first = _TAG.search(source.head[:2000])
    return bool(first and start.match(source.head, first.start()) and "\n%T " in source.head)


FORMATS = (
    Format(
        "EndNote",
        lambda source: _starts_with(_ENDNOTE_START, source),
        lambda source: library(source, _endnote_items(source), "ris"),
    ),
    Format("ADS tagged", lambda source: _starts_with(_ADS_START, source), _read_ads),
)
