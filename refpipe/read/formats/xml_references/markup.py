"""A lenient reader of XML fragments. It knows no DTD, so it can neither expand an entity nor fetch one.

Feeds have no root, use undeclared prefixes and HTML's entities, and leave elements open. A strict parser refuses them,
and a recovering one drops text.
"""

import html
import re
import unicodedata
from dataclasses import dataclass, field
from html.entities import html5

from refpipe.read.limits import NESTING_DEPTH

PREFIX = r"(?:[A-Za-z][\w.-]{0,30}:)?"
ATTRIBUTES = r"""(?:\s(?:[^<>"]|"[^"<]*+")*+|/)?"""

_TOKEN = re.compile(rf"<!\[CDATA\[(.*?)(?:\]\]>|\Z)|<(/?){PREFIX}([A-Za-z][\w.-]*+)({ATTRIBUTES})>|<\?[^<>]*>", re.S)
_ATTRIBUTE = re.compile(rf"""\s{PREFIX}([\w.-]++)\s*+=\s*+(?:"([^"]*)"|'([^']*)')""")
_ENTITY = re.compile(r"&(#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][\w.]{0,30});")
_GREEK_CODES = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh"
# ISO's Greek letters, such as &agr;, are the one usual set that HTML lacks.
_GREEK = {f"{code}gr;": chr(ord("α") + place) for place, code in enumerate(_GREEK_CODES.split())}
_ENTITIES = html5 | _GREEK | {name[:-3].upper() + "gr;": letter.upper() for name, letter in _GREEK.items()}


@dataclass(slots=True)
class Element:
    tag: str  # without its prefix, as are the attributes' names
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Element | str"] = field(default_factory=list)


def parse_fragment(source: str) -> tuple[Element, bool]:
    """An unnamed root that holds the fragment, and whether elements that lay too deep were flattened."""
    open_elements, at, is_too_deep = [Element("")], 0, False
    for token in _TOKEN.finditer(source):
        children = open_elements[-1].children
        if token.start() > at:
            children.append(unescaped(source[at : token.start()]))
        at = token.end()
        literal, is_end, tag, attributes = token.groups()
        if literal:
            children.append(literal)
        elif is_end:
            for depth in range(len(open_elements) - 1, 0, -1):
                if open_elements[depth].tag == tag:
                    del open_elements[depth:]
                    break
        elif tag and len(open_elements) > NESTING_DEPTH:
            is_too_deep = True
        elif tag:
            pairs = _ATTRIBUTE.findall(attributes) if attributes else ()
            element = Element(tag, {name: unescaped(double or single) for name, double, single in pairs})
            children.append(element)
            if not attributes.endswith("/"):
                open_elements.append(element)
    open_elements[-1].children.append(unescaped(source[at:]))
    return open_elements[0], is_too_deep


def unescaped(text: str) -> str:
    """Twice, since feeds often escape what was escaped already. An unknown entity stays as it is written."""
    if "&" not in text:
        return text
    return unicodedata.normalize("NFC", _ENTITY.sub(_character, _ENTITY.sub(_character, text)))


def _character(entity: re.Match[str]) -> str:
    return html.unescape(entity[0]) if entity[1][0] == "#" else _ENTITIES.get(entity[0][1:], entity[0])


def unknown_entity(source: str) -> str | None:
    unknown = (name for name in _ENTITY.findall(source) if name[0] != "#" and name + ";" not in _ENTITIES)
    return next(unknown, None)
