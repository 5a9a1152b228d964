"""Web of Science's XML delivery."""

import re

from refpipe.read.entries import cited_fields
from refpipe.read.formats.wos.record import record_id, wos_format, wos_record
from refpipe.read.items import Entry, Record
from refpipe.read.records.xml_records import Element, text_of, texts_of, xml_items
from refpipe.read.source import Source
from refpipe.text.names import family_first, name_list

_START = re.compile(r"<REC\b[^<>]*>\s*<UID>")
_SUMMARY, _METADATA = "static_data/summary/", "static_data/fullrecord_metadata/"
_CUT_NAME = re.compile(r"(?<=[A-Z]{4})\.(?=[A-Z]{1,3}$)")  # old records have 'ZUCKERMA.H'
_TITLES = {"TI": "item", "SO": "source", "J9": "abbrev_29", "JI": "abbrev_iso"}


def _record(element: Element) -> Record:
    def attribute(path: str, name: str) -> str:
        found = element.find(path)
        return "" if found is None else found.get(name, "")

    def identifier(*kinds: str) -> str:
        values = (attribute(f"dynamic_data//identifier[@type='{kind}']", "value") for kind in kinds)
        return next(filter(None, values), "")

    names = element.findall(f"{_SUMMARY}names/name")
    people = [name for name in names if name.get("role") == "author"] or names
    fields = {tag: text_of(element, f"{_SUMMARY}titles/title[@type='{kind}']") for tag, kind in _TITLES.items()} | {
        "UT": text_of(element, "UID"),
        "AU": name_list(text_of(name, "wos_standard") for name in people) or "",
        "AF": name_list(text_of(name, "full_name") or text_of(name, "display_name") for name in people) or "",
        "PY": attribute(f"{_SUMMARY}pub_info", "pubyear"),
        "VL": attribute(f"{_SUMMARY}pub_info", "vol"),
        "IS": attribute(f"{_SUMMARY}pub_info", "issue"),
        "BP": attribute(f"{_SUMMARY}pub_info/page", "begin"),
        "EP": attribute(f"{_SUMMARY}pub_info/page", "end"),
        "AR": identifier("art_no"),
        "DI": identifier("doi", "xref_doi"),
        "PM": identifier("pmid").removeprefix("MEDLINE:"),
        "DT": "; ".join(texts_of(element, f"{_SUMMARY}doctypes/doctype")),
        "AB": " ".join(texts_of(element, f"{_METADATA}abstracts//p")),
        "WC": "; ".join(texts_of(element, f"{_METADATA}category_info//subject[@ascatype='traditional']")),
        "DE": "; ".join(texts_of(element, f"{_METADATA}keywords/keyword")),
        "ID": "; ".join(texts_of(element, "static_data/item/keywords_plus/keyword")),
        "LA": "; ".join(texts_of(element, f"{_METADATA}languages/language")),
        "C1": "; ".join(texts_of(element, f"{_METADATA}addresses//full_address")),
        "TC": attribute("dynamic_data//silo_tc[@coll_id='WOS']", "local_count"),
    }
    return wos_record(fields, [_entry(cited) for cited in element.iterfind(f"{_METADATA}references/reference")])


def _entry(reference: Element) -> Entry:
    """The string is written as the other exports write it, and the fields add what that leaves out."""
    get = {child.tag: text_of(child) for child in reference}.get
    uid, author, doi = get("uid", ""), get("citedAuthor", ""), get("doi")
    parts = (author.replace(",", ""), get("year"), get("citedWork"))
    place = (f"{prefix}{value}" for prefix, value in (("V", get("volume")), ("P", get("page")), ("DOI ", doi)) if value)
    work = {
        "authors": None if author.startswith("[") else family_first(_CUT_NAME.sub(", ", author.lstrip("*"))),
        "year": get("year"),
        "title": get("citedTitle"),
        "container": get("citedWork"),
        "volume": get("volume"),
        "first_page": get("page"),
        "article_number": get("art_no", "").removeprefix("ARTN "),
        "doi": doi,
        # An id with a full stop only numbers the reference within the citing record.
        "record_id": record_id(uid) if ":" in uid and "." not in uid else None,
    }
    raw = ", ".join(filter(None, (*parts, *place))) or get("citedTitle") or uid or "[No title captured]"
    return Entry(raw, fields=cited_fields(work) or None, kind="xml")


def _recognises(source: Source) -> bool:
    return source.head.lstrip().startswith("<") and bool(_START.search(source.head))


FORMAT = wos_format("XML", _recognises, lambda source: xml_items(source, "REC", _record))
