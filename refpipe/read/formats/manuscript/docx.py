"""Word's .docx, as it reads with all changes accepted."""

import base64
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from refpipe.read.formats.manuscript.package import attribute, child, member_names, name_of, opened, part
from refpipe.read.formats.manuscript.text import BIBLIOGRAPHY_FIELD, LINE_BREAK, Flow, Manuscript, numeral, whole_number
from refpipe.read.records.xml_records import Element
from refpipe.read.source import Source

_MAIN = re.compile(r"word/document\d*\.xml")
_CHARACTERS = {"tab": " ", "ptab": " ", "br": LINE_BREAK, "cr": LINE_BREAK, "noBreakHyphen": "-"}
_NOT_TEXT = frozenset(("del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "rt"))
_NUMERALS = {"lowerLetter": "a", "upperLetter": "A", "lowerRoman": "i", "upperRoman": "I"}
_LEVELS = 9


def is_docx(source: Source) -> bool:
    names = source.once(member_names)
    return any(map(_MAIN.fullmatch, names)) or (
        not names and source.suffix == ".docx" and source.head_bytes[:2] == b"PK"
    )


def read(source: Source) -> Manuscript:
    manuscript = Manuscript()
    with opened(source) as package:
        styles = _Styles(part(package, "word/styles.xml"), part(package, "word/numbering.xml"))
        main = next(filter(_MAIN.fullmatch, package.namelist())).removeprefix("word/")

        def reader(name: str) -> _Reader:
            links = {link.get("Id"): link.get("Target") for link in part(package, f"word/_rels/{name}.rels")}
            return _Reader(manuscript, styles, links)

        body = reader(main)
        body.read(part(package, f"word/{main}"), manuscript.body)
        for kind in ("footnote", "endnote"):
            notes, of_notes = part(package, f"word/{kind}s.xml"), reader(f"{kind}s.xml")
            by_id = {attribute(note, "id"): note for note in notes}
            # A note whose mark was deleted stays in the file.
            for note in (by_id.pop(key) for name, key in body.marks if name == f"{kind}Reference" and key in by_id):
                of_notes.read(note, manuscript.new_note())
    manuscript.body.end()
    return manuscript


class _Styles:
    """What a paragraph's style and numbering say about it."""

    def __init__(self, styles: Element, numbering: Element) -> None:
        self.styles = {attribute(style, "styleId"): style for style in styles.iterfind("{*}style")}
        self.lists = {attribute(each, "numId"): each for each in numbering.iterfind("{*}num")}
        self.forms = {attribute(each, "abstractNumId"): each for each in numbering.iterfind("{*}abstractNum")}
        self.counts: dict[str | None, dict[int, int]] = {}
        self.begun: set[tuple[str | None, int]] = set()

    def is_heading(self, paragraph: Element) -> bool:
        is_named = (self.name(paragraph)).startswith(("heading", "title"))
        return is_named or whole_number(self._setting(paragraph, "pPr/outlineLvl"), _LEVELS) < _LEVELS

    def name(self, paragraph: Element) -> str:
        key = attribute(paragraph, "val", "pPr/pStyle")
        return (attribute(self.styles.get(key), "val", "name") or key or "").lower()

    def label(self, paragraph: Element) -> str | None:
        """Lists of one form count on from each other, unless one says where it starts."""
        key = self._setting(paragraph, "pPr/numPr/numId")
        if key is None or key not in self.lists:
            return None
        form = attribute(self.lists[key], "val", "abstractNumId")
        depth = whole_number(self._setting(paragraph, "pPr/numPr/ilvl"), 0)
        levels = {whole_number(attribute(level, "ilvl"), 0): level for level in self._levels(key, form)}
        counts = self.counts[form] = {at: count for at, count in self.counts.get(form, {}).items() if at <= depth}
        counts[depth] = (
            counts[depth] + 1 if depth in counts else whole_number(attribute(levels.get(depth), "val", "start"), 1)
        )
        if (key, depth) not in self.begun:
            self.begun.add((key, depth))
            for override in self.lists[key].iterfind("{*}lvlOverride"):
                if attribute(override, "ilvl") == str(depth):
                    counts[depth] = whole_number(attribute(override, "val", "startOverride"), counts[depth])

        def number(mark: re.Match[str]) -> str:
            at = int(mark[1]) - 1
            return numeral(counts.get(at, 1), _NUMERALS.get(attribute(levels.get(at), "val", "numFmt") or "", "1"))

        return re.sub(r"%([1-9])", number, (attribute(levels.get(depth), "val", "lvlText") or "")[:50])

    def _levels(self, key: str, form: str | None) -> Iterator[Element]:
        yield from self.forms[form].iterfind("{*}lvl") if form in self.forms else ()
        yield from self.lists[key].iterfind("{*}lvlOverride/{*}lvl")

    def _setting(self, paragraph: Element, path: str) -> str | None:
        value, key = attribute(paragraph, "val", path), attribute(paragraph, "val", "pPr/pStyle")
        for _ in range(_LEVELS):
            if value is None and key is not None and key in self.styles:
                value, key = attribute(self.styles[key], "val", path), attribute(self.styles[key], "val", "basedOn")
        return value


@dataclass
class _Field:
    instruction: list[str] = field(default_factory=list)
    is_showing: bool = False  # past its instruction
    is_bibliography: bool = False


@dataclass
class _Reader:
    manuscript: Manuscript
    styles: _Styles
    links: dict[str | None, str]
    marks: list[tuple[str, str | None]] = field(default_factory=list)  # of notes
    fields: list[_Field] = field(default_factory=list)  # that are open

    def read(self, parent: Element, flow: Flow, is_bibliography: bool = False) -> None:
        for element in parent:
            name = name_of(element)
            if name in _NOT_TEXT or _is_struck_or_hidden(element, name):
                continue
            if name == "t" or name in _CHARACTERS:
                if all(each.is_showing for each in self.fields[-20:]):
                    is_listed = is_bibliography or any(each.is_bibliography for each in self.fields[:20])
                    flow.add(_CHARACTERS.get(name, element.text), is_listed)
            elif name == "p":
                self._paragraph(element, flow, is_bibliography)
            elif name == "txbxContent":
                box = Flow(flow.paragraphs)
                self.read(element, box)
            elif name in ("footnoteReference", "endnoteReference"):
                self.marks.append((name, attribute(element, "id")))
            elif name in ("fldChar", "instrText"):
                self._field(element, flow)
            else:
                instruction = _instruction(element, name)
                self._instructed(instruction, flow)
                flow.link(self.links.get(attribute(element, "id")) if name == "hyperlink" else None)
                self.read(element, flow, is_bibliography or BIBLIOGRAPHY_FIELD.search(instruction[:200]) is not None)

    def _paragraph(self, element: Element, flow: Flow, is_bibliography: bool) -> None:
        self.read(
            element, flow, is_bibliography or self.styles.name(element) in ("bibliography", "endnote bibliography")
        )
        # Where the paragraph's mark was deleted, its text runs on into the next.
        if child(element, "pPr/rPr/del") is None and child(element, "pPr/rPr/moveFrom") is None:
            flow.end(self.styles.label(element), self.styles.is_heading(element))

    def _field(self, element: Element, flow: Flow) -> None:
        kind = attribute(element, "fldCharType")
        if kind == "begin":
            self.fields.append(_Field())
            # EndNote packs the records of a long citation.
            self._instructed(_unpacked(element.findtext("{*}fldData")), flow)
        elif self.fields and kind is None:
            self.fields[-1].instruction.append(element.text or "")
        elif self.fields:
            last = self.fields.pop() if kind == "end" else self.fields[-1]
            instruction, last.instruction, last.is_showing = "".join(last.instruction), [], True
            last.is_bibliography = BIBLIOGRAPHY_FIELD.search(instruction) is not None
            self._instructed(instruction, flow)

    def _instructed(self, instruction: str, flow: Flow) -> None:
        if instruction:
            self.manuscript.fields.append(instruction)
            flow.link_by_field(instruction)


def _is_struck_or_hidden(element: Element, name: str) -> bool:
    if name == "r" and (hidden := child(element, "rPr/vanish")) is not None:
        return attribute(hidden, "val") not in ("0", "false", "off") and child(element, "t") is not None
    return name == "tr" and child(element, "trPr/del") is not None


def _instruction(element: Element, name: str) -> str:
    """Mendeley Cite uses content controls in place of fields."""
    tag = (attribute(element, "val", "sdtPr/tag") or "") if name == "sdt" else ""
    if tag.startswith("MENDELEY_CITATION_v3_"):
        return "CSL_CITATION " + _unpacked(tag.removeprefix("MENDELEY_CITATION_v3_"))
    return (attribute(element, "instr") or "") if name == "fldSimple" else tag


def _unpacked(text: str | None) -> str:
    with suppress(ValueError):
        return base64.b64decode((text or "") + "==").decode(errors="replace")
    return ""
