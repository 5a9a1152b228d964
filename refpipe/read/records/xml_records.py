"""The records of a database's XML. Each is cut out and parsed alone, so no DTD or entity is ever looked at."""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias, TypeVar

from refpipe.read.items import Problem
from refpipe.read.limits import NESTING_DEPTH, XML_TEXT_BYTES
from refpipe.read.records.stretches import stretches
from refpipe.read.source import Source

Element: TypeAlias = Any
_Made = TypeVar("_Made")
_NAMESPACES = re.compile(r'\sxmlns="[^"]*"')


def xml_items(source: Source, names: str, item: Callable[[Element], _Made]) -> Iterator[_Made | Problem]:
    """What `item` makes of each element whose name the pattern `names` matches."""
    from lxml import etree

    parser = etree.XMLParser(
        recover=True, resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    start = re.compile(rf"<({names})[\s>]")
    for line, text in stretches(source.blocks(end=">"), start):
        if not (opening := start.match(text)):
            continue
        record, closing, _ = text.rpartition(f"</{opening[1]}>")
        if not closing:
            yield Problem(f"the record is cut off: it has no </{opening[1]}>", line, text.strip())
            continue
        element = etree.fromstring(_NAMESPACES.sub("", record + closing).encode(), parser)
        # A prefix may have been declared outside the record.
        errors = [error for error in parser.error_log.filter_from_errors() if error.domain_name != "NAMESPACE"]
        if errors:
            yield Problem(_cause(errors[0].message), line + errors[0].line - 1, record)
        else:
            yield item(element)


def _cause(message: str) -> str:
    """libxml2 words its limits as advice to programmers."""
    if "depth" in message.lower():
        return f"the record's elements are nested deeper than the limit of {NESTING_DEPTH} levels"
    if re.search("huge|too long|limit exceeded", message, re.IGNORECASE):
        return f"a text or name in the record is longer than the limit ({XML_TEXT_BYTES:,} bytes for a text)"
    return f"the record is not well-formed XML ({message.strip()})"


def text_of(element: Element, path: str = ".") -> str:
    found = element.find(path) if element is not None else None
    return "" if found is None else " ".join("".join(found.itertext()).split())


def markup_of(element: Element) -> str:
    from lxml import etree

    return etree.tostring(element, encoding="unicode")


def texts_of(element: Element, path: str) -> list[str]:
    return [text for found in element.iterfind(path) if (text := text_of(found))]
