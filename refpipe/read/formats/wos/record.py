"""Web of Science's two-letter fields, in whichever format they came, as a record."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from refpipe.read.formats.library import export
from refpipe.read.items import Entry, Format, Item, Record
from refpipe.read.source import Source
from refpipe.read.values import work_type

TAGS_READ = (
    *("UT", "TI", "AU", "AF", "CA", "GP", "BA", "BF", "PY", "EY", "EA", "SO", "J9", "JI"),
    *("VL", "IS", "BP", "EP", "AR", "DI", "PM", "DT", "AB", "WC", "SC", "DE", "ID", "LA", "C1", "TC"),
)
_NAMES_OR_STOP = re.compile(r"\[[^\[\]]*\]|\.(?=;|$)")  # '[Ito, K; Roe, J] Univ Leiden, Leiden, Netherlands.'
_ADVICE = (
    "In Web of Science, choose Export and Plain text file, and set Record Content to 'Full Record and Cited References'"
)


def wos_format(name: str, recognises: Callable[[Source], bool], items: Callable[[Source], Iterator[Item]]) -> Format:
    return Format(f"Web of Science {name}", recognises, lambda source: export(source, items(source), _ADVICE))


def is_described(fields: Mapping[str, str]) -> bool:
    return any(map(fields.get, ("UT", "TI", "AU", "SO", "DI")))


def record_id(ut: str) -> str:
    """The same for 'ISI:A1985...', as old exports write it, and 'WOS:A1985...'."""
    collection, _, number = ut.rpartition(":")
    return f"pmid:{number}" if collection == "MEDLINE" else f"wos:{number if collection in ('ISI', 'WOS') else ut}"


def wos_record(fields: Mapping[str, str], cited: Sequence[str | Entry]) -> Record:
    """`fields` holds each tag's value, with names separated by '; '."""
    get = fields.get
    article_number = (get("AR") or "").removeprefix("ARTN ").removeprefix("UNSP ")
    work = {
        "work_id": get("UT"),
        "title": get("TI"),
        "authors": get("AF") or get("AU") or get("CA") or get("GP") or get("BF") or get("BA"),
        "first_author_indexed": (get("AU") or "").partition(";")[0],
        "year": get("PY") or get("EY") or get("EA"),
        "container": get("SO"),
        "container_abbrev": get("J9") or get("JI"),
        "volume": get("VL"),
        "issue": get("IS"),
        "first_page": get("BP"),
        "last_page": get("EP"),
        "article_number": None if article_number.startswith("PII ") else article_number,
        "doi": get("DI"),
        "pmid": get("PM"),
        "type": work_type(get("DT")),
        "abstract": get("AB"),
        "subject_areas": get("WC") or get("SC"),
        "keywords": [get("DE"), get("ID")],
        "language": get("LA"),
        "affiliations": _NAMES_OR_STOP.sub("", get("C1") or ""),
        "times_cited": get("TC"),
        "other_ids": [record_id(fields["UT"])] if ":" in (get("UT") or "") else [],
    }
    return Record(work, cited, kind="cr", id_origin="ut")
