"""Web of Science's BibTeX and RIS exports."""

import re
from collections.abc import Iterator

from refpipe.read.formats.bibtex import is_bibtex_from
from refpipe.read.formats.bibtex.fields import unescaped
from refpipe.read.formats.bibtex.syntax import BibtexEntry, bibtex_entries
from refpipe.read.formats.ris import is_ris_from, ris_records, ris_work
from refpipe.read.formats.wos.record import wos_format, wos_record
from refpipe.read.items import Item, Problem, Record
from refpipe.read.source import Source
from refpipe.text.numbers import page_range

_BIBTEX_SIGN = re.compile(r"\A\s*(?:WOS|ISI):|^[ \t]*(?:Unique-ID|Cited-References)\s*=", re.IGNORECASE | re.MULTILINE)
_RIS_SIGN = re.compile(r"^AN +- (?:WOS|ISI):", re.MULTILINE)
_NEXT_CITED = re.compile(r"(?<=[\w\]]{2})\.\s+(?=[^,.]{2,60}(?:[. ]{1,2}[A-Z]){0,4}\.?, \d{4}, )")
_TAGS = {
    "unique-id": "UT",
    "title": "TI",
    "booktitle": "SO",
    "journal": "SO",
    "journal-iso": "JI",
    "year": "PY",
    "earlyaccessdate": "EA",
    "early access date": "EA",
    "volume": "VL",
    "number": "IS",
    "article-number": "AR",
    "doi": "DI",
    "type": "DT",
    "abstract": "AB",
    "web-of-science-categories": "WC",
    "research-areas": "SC",
    "keywords": "DE",
    "keywords-plus": "ID",
    "language": "LA",
    "affiliations": "C1",  # the institutions; 'affiliation' runs authors and addresses together
    "times-cited": "TC",
}


def _bibtex_record(entry: BibtexEntry) -> Record:
    """The values are the database's own text with a few escapes, and not LaTeX."""
    values = {name: " ".join(unescaped(value).split()) for name, value in entry.fields.items()}
    pages = page_range(values.get("pages"))
    fields = {tag: values[name] for name, tag in _TAGS.items() if values.get(name)} | {
        "AF": values.get("author", "").replace(" and ", "; "),
        "BP": pages.get("first_page") or "",
        "EP": pages.get("last_page") or "",
    }
    if ":" in entry.key:
        fields.setdefault("UT", entry.key)
    return wos_record(fields, _cited(unescaped(entry.fields.get("cited-references", "")).strip()))


def _cited(value: str) -> list[str]:
    """A full stop is added to each reference, and a long one may be wrapped. Editors may have refilled the lines."""
    if re.search(r"\.[ \t]{0,9}\n", value):
        pieces = re.split(r"\.[ \t]{0,9}\n", value.removesuffix("."))
    else:
        pieces = (
            value.split("\n")
            if "\n" in value and not value.endswith(".")
            else _NEXT_CITED.split(value.removesuffix("."))
        )
    return [" ".join(map(str.strip, piece.strip().split("\n"))) for piece in pieces if piece.strip()]


def _bibtex_items(source: Source) -> Iterator[Item]:
    for entry in bibtex_entries(source.blocks()):
        yield entry if isinstance(entry, Problem) else _bibtex_record(entry)


def _ris_items(source: Source) -> Iterator[Item]:
    for record in ris_records(source):
        if isinstance(record, Problem):
            yield record
        else:
            ids = wos_record({"UT": record.first("AN")}, ()).work
            yield Record(ris_work(record) | {name: ids[name] for name in ("work_id", "other_ids")}, id_origin="ut")


FORMATS = (
    wos_format("BibTeX", lambda source: is_bibtex_from(source, _BIBTEX_SIGN), _bibtex_items),
    wos_format("RIS", lambda source: is_ris_from(source, _RIS_SIGN), _ris_items),
)
