"""A manuscript's text, whatever its format."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from refpipe.errors import InputError
from refpipe.read import limits
from refpipe.text.controls import without_controls
from refpipe.text.link_targets import IDENTIFIER_PREFIXES, link_field

LINE_BREAK = "\v"
# The fields in which Zotero, Mendeley, EndNote, Citavi and Word print a bibliography.
BIBLIOGRAPHY_FIELD = re.compile(
    r"ZOTERO_BIBL|CSL_BIBLIOGRAPHY|MENDELEY_BIBLIOGRAPHY|EN\.REFLIST|CitaviBibl|^\s*BIBLIOGRAPHY\b"
)
_SPACES = re.compile(r"[^\S\v]+")
_HYPERLINK = re.compile(r'\s*HYPERLINK\s+"([^"]+)"')
_ROMAN = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40, "x": 10, "ix": 9, "v": 5}
_ROMAN |= {"iv": 4, "i": 1}


class Paragraph(NamedTuple):
    text: str
    label: str | None = None  # from automatic numbering, as printed
    is_heading: bool = False
    is_bibliography: bool = False  # marked as such by the program that wrote it
    identifiers: tuple[str, ...] = ()  # that its links lead to, such as 'doi:10.5555/a'


@dataclass
class Flow:
    """The body, or one note, as it is being read."""

    paragraphs: list[Paragraph] = field(default_factory=list)
    _pieces: list[str] = field(default_factory=list)
    _identifiers: list[str] = field(default_factory=list)
    _is_bibliography: bool = False

    @property
    def text(self) -> str:
        self.end()
        return " ".join(" ".join(paragraph.text for paragraph in self.paragraphs).split())

    def add(self, text: str | None, is_bibliography: bool = False) -> None:
        if text:
            self._pieces.append(text)
            self._is_bibliography |= is_bibliography and not text.isspace()

    def link(self, target: str | None) -> None:
        if target and (found := link_field(target)) and found[0] != "url":
            self._identifiers.append(IDENTIFIER_PREFIXES[found[0]] + found[1])

    def link_by_field(self, instruction: str) -> None:
        if found := _HYPERLINK.match(instruction):
            self.link(found[1])

    def end(self, label: str | None = None, is_heading: bool = False) -> bool:
        """Ends the paragraph, and says whether it had any text."""
        if text := _SPACES.sub(" ", without_controls("".join(self._pieces))).strip():
            identifiers = tuple(dict.fromkeys(self._identifiers))
            self.paragraphs.append(Paragraph(text, label or None, is_heading, self._is_bibliography, identifiers))
        self._pieces, self._identifiers, self._is_bibliography = [], [], False
        return bool(text)


@dataclass
class Manuscript:
    body: Flow = field(default_factory=Flow)
    notes: list[Flow] = field(default_factory=list)
    fields: list[str] = field(default_factory=list)  # what reference managers left, such as 'ADDIN EN.CITE <EndNote>…'
    work: dict[str, Any] = field(default_factory=dict)  # under the column names of works
    problems: list[str] = field(default_factory=list)
    is_web_page: bool = False

    def new_note(self) -> Flow:
        self.notes.append(Flow())
        return self.notes[-1]


def numeral(number: int, style: str) -> str:
    """`style` is how the first is written: 1, a, A, i or I."""
    if style.lower() not in ("a", "i") or not 0 < number < 4000:
        return str(number)
    text = chr(ord("a") + (number - 1) % 26) * ((number + 25) // 26) if style.lower() == "a" else ""
    for letters, value in _ROMAN.items() if style.lower() == "i" else ():
        text, number = text + letters * (number // value), number % value
    return text.upper() if style.isupper() else text


def whole_number(text: str | None, default: int) -> int:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else default


def check_size(size: int) -> None:
    if size > limits.MANUSCRIPT_BYTES:
        raise InputError(f"the document's text is larger than the limit of {limits.MANUSCRIPT_BYTES // 10**6} MB")
