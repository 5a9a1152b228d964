"""EndNote's XML, which Zotero and Mendeley write too."""

import re

from refpipe.read.formats.library import LibraryItem, library
from refpipe.read.items import Format
from refpipe.read.records.xml_records import Element, markup_of, text_of, texts_of, xml_items
from refpipe.read.source import Source
from refpipe.read.values import noted_ids, noted_times_cited, work_type
from refpipe.text.names import family_first, name_list
from refpipe.text.numbers import page_range

_START = re.compile(r"<records>\s*<record[\s>]")
_OWN_TAG = re.compile(r"<(?:ref-type|rec-number|source-app|contributors)[\s>]")
_TYPES = {"17": "journal article", "6": "book", "5": "book section", "10": "conference", "32": "thesis", "27": "report"}


def endnote_item(element: Element) -> LibraryItem:
    def first(*paths: str) -> str:
        return next(filter(None, (text_of(element, path) for path in paths)), "")

    kind = element.find("ref-type")
    kind_name = None if kind is None else kind.get("name") or _TYPES.get(text_of(kind))
    notes = " ".join([*texts_of(element, "urls//url"), first("notes"), first("pages")])
    ids = noted_ids(notes)
    is_from_pubmed = re.search("pubmed|medline|nlm", first("remote-database-name", "remote-database-provider"), re.I)
    work = ids | {
        "title": first("titles/title"),
        "authors": _names(element, "authors"),
        "editors": _names(element, "secondary-authors"),
        "year": first("dates/year", "dates/pub-dates/date"),
        "container": first("titles/secondary-title", "periodical/full-title"),
        "container_abbrev": first("periodical/abbr-1", "titles/alt-title"),
        "volume": first("volume"),
        "issue": first("number", "issue"),
        **({} if first("pages").lower().startswith("arxiv") else page_range(first("pages"))),
        "article_number": first("custom7"),
        "publisher": first("publisher"),
        "doi": first("electronic-resource-num") or ids.get("doi"),
        "pmid": first("accession-num") if is_from_pubmed and first("accession-num").isdigit() else ids.get("pmid"),
        "type": work_type(kind_name),
        "abstract": first("abstract"),
        "keywords": texts_of(element, "keywords/keyword"),
        "language": first("language"),
        "affiliations": first("auth-address"),
        "times_cited": noted_times_cited(notes),
    }
    return LibraryItem(work, markup_of(element), first("label", "rec-number") or None)


def _names(element: Element, role: str) -> str | None:
    """EndNote marks an organisation with a comma at its end."""
    names = texts_of(element, f"contributors/{role}/author")
    return name_list(name.rstrip(",") if name.endswith(",") else family_first(name) for name in names)


def _recognises(source: Source) -> bool:
    return source.head.lstrip().startswith("<") and bool(_START.search(source.head) and _OWN_TAG.search(source.head))


FORMAT = Format(
    "EndNote XML", _recognises, lambda source: library(source, xml_items(source, "record", endnote_item), "xml")
)
