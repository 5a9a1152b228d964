"""One reference element as an entry."""

import re
from typing import Any

from refpipe.read.entries import tagged_entry
from refpipe.read.formats.xml_references.dialects import Dialect
from refpipe.read.formats.xml_references.markup import Element
from refpipe.read.formats.xml_references.tagged import Cited, Walk, tidy
from refpipe.read.items import Entry
from refpipe.text.link_targets import IDENTIFIER_PREFIXES

_ENDS_IN_ENTITY = re.compile(r"&\w+;$")
_LOOSE_END = re.compile(r"[;,](?: ?\(?[a-h]\))?$")  # perhaps with the next work's letter
_KEYS = ("id", "ID", "key", "citid", "XRefLabel", "numeration")


def reference_entry(raw: str, element: Element, dialect: Dialect) -> Entry | None:
    """None if the element says nothing."""
    walk = Walk(dialect.rules, dialect.runs_on)
    walk.read(element)
    works = _joined(walk.works) if dialect.runs_on else walk.works
    wording = walk.wording if len(works) == 1 else ""
    parts = [part for work in works if (part := _part(work, wording, dialect))["text"]]
    if not parts:
        return None
    key = next((element.attributes[name] for name in _KEYS if name in element.attributes), None)
    if len(parts) > 1:
        return Entry(raw, key, "; ".join(part["text"] for part in parts), {"parts": parts})
    return Entry(raw, key, parts[0].pop("text"), parts[0] or None)


def _joined(works: list[Cited]) -> list[Cited]:
    """Names that no title follows were the editors of the work before."""
    joined = works[:1]
    for work in works[1:]:
        if work.is_titled:
            joined.append(work)
        else:
            joined[-1].pieces += work.pieces
            joined[-1].values = work.values | joined[-1].values
    return joined


def _part(work: Cited, wording: str, dialect: Dialect) -> dict[str, Any]:
    fields = work.fields()
    text = wording or tidy("".join(work.pieces)).lstrip(" ;,")
    text = text if _ENDS_IN_ENTITY.search(text[-40:]) else _LOOSE_END.sub("", text)
    if dialect.is_unordered and not wording and fields:
        people = {"authors": fields.get("authors") or fields.get("collaboration")}
        text = ". ".join(filter(None, (tagged_entry("", fields | people).clean_text, *work.remarks)))
    shown = text.lower()
    unshown = (name for name in IDENTIFIER_PREFIXES if name in fields and fields[name].lower() not in shown)
    identifiers = [IDENTIFIER_PREFIXES[name] + fields[name] for name in unshown]
    return {"text": " ".join([text, *identifiers]).strip(), **fields}
