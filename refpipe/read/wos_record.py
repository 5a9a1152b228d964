"""Web of Science's two-letter fields, in whichever format they came, as a record."""

from collections.abc import Mapping, Sequence

from refpipe.read.items import Notice, Record

NO_REFERENCES = Notice(
    "the export has no cited references. In Web of Science, choose Export and set Record Content to "
    "'Full Record and Cited References'"
)

# The first that a record's document types name wins.
_DOCUMENT_TYPES = (
    ("correction", "erratum"),
    ("book review", "book-review"),
    ("chapter", "chapter"),
    ("preprint", "preprint"),
    ("thesis", "thesis"),
    ("article", "journal-article"),
    ("review", "journal-article"),
    ("proceedings paper", "proceedings-article"),
    ("book", "book"),
)


def wos_record(fields: Mapping[str, str], cited: Sequence[str]) -> Record:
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
        "type": _work_type(get("DT") or ""),
        "abstract": get("AB"),
        "subject_areas": get("WC") or get("SC"),
    }
    return Record(work, cited, kind="cr", id_origin="ut")


def _work_type(document_types: str) -> str:
    lowered = document_types.lower()
    return next((name for word, name in _DOCUMENT_TYPES if word in lowered), lowered)
