"""OpenDocument text. What was deleted with changes tracked is kept apart from the text, and so is passed over."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from refpipe.read.formats.manuscript.package import attribute, member_names, name_of, opened, part
from refpipe.read.formats.manuscript.text import BIBLIOGRAPHY_FIELD, LINE_BREAK, Flow, Manuscript, numeral, whole_number
from refpipe.read.records.xml_records import Element
from refpipe.read.source import Source

_CHARACTERS = {"s": " ", "tab": " ", "line-break": LINE_BREAK}
_NOT_TEXT = frozenset(
    (
        "tracked-changes",
        "annotation",
        "note-citation",
        "table-of-content",
        "bibliography-source",
        "number",
        "desc",
        "title",
    )
)


def is_odt(source: Source) -> bool:
    if "mimetype" not in source.once(member_names):
        return False
    with opened(source) as package:
        is_locked = package.getinfo("mimetype").flag_bits & 1
        return not is_locked and package.open("mimetype").read(60).startswith(
            b"application/vnd.oasis.opendocument.text"
        )


def read(source: Source) -> Manuscript:
    with opened(source) as package:
        content, styles = part(package, "content.xml"), part(package, "styles.xml")
    forms = {attribute(form, "name"): form for root in (styles, content) for form in root.iter("{*}list-style")}
    reader = _Reader(Manuscript(), forms)
    for body in content.iterfind("{*}body"):
        reader.read(body, reader.manuscript.body, False)
    return reader.manuscript


@dataclass
class _Reader:
    manuscript: Manuscript
    forms: dict[str | None, Element]
    label: str | None = None  # for the next paragraph
    lists: list[str | None] = field(default_factory=list)  # the forms of those that are open
    counts: dict[tuple[str | None, int], int] = field(default_factory=dict)

    def read(self, parent: Element, flow: Flow, is_bibliography: bool) -> None:
        flow.add(parent.text, is_bibliography)
        for element in parent:
            self._element(element, name_of(element), flow, is_bibliography)
            flow.add(element.tail, is_bibliography)

    def _element(self, element: Element, name: str, flow: Flow, is_bibliography: bool) -> None:
        if name in _CHARACTERS:
            flow.add(_CHARACTERS[name])
        elif name in ("p", "h"):
            label, self.label = self.label, None
            self.read(element, flow, is_bibliography)
            flow.end(label, name == "h")
        elif name in ("note-body", "text-box"):
            self.read(element, self.manuscript.new_note() if name == "note-body" else Flow(flow.paragraphs), False)
        elif name == "list":
            self.lists.append(attribute(element, "style-name") or (self.lists[-1] if self.lists else None))
            for item, label in self._items(element):
                self.label = label
                self.read(item, flow, is_bibliography)
            self.lists.pop()
        elif name not in _NOT_TEXT:
            mark = attribute(element, "name") or ""
            self.manuscript.fields += [mark] if name in ("reference-mark-start", "reference-mark") else []
            flow.link(attribute(element, "href") if name == "a" else None)
            is_marked = name == "bibliography" or (name == "section" and BIBLIOGRAPHY_FIELD.search(mark) is not None)
            self.read(element, flow, (is_bibliography or is_marked) and name != "index-title")

    def _items(self, element: Element) -> Iterator[tuple[Element, str | None]]:
        key = form, depth = self.lists[-1], len(self.lists)
        level = next((each for each in self.forms.get(form, ()) if attribute(each, "level") == str(depth)), None)
        goes_on = attribute(element, "continue-numbering") == "true" or attribute(element, "continue-list")
        if not goes_on or key not in self.counts:
            self.counts[key] = whole_number(attribute(level, "start-value"), 1) - 1
        for item in element:
            label = None
            if name_of(item) == "list-item":
                self.counts[key] = whole_number(attribute(item, "start-value"), self.counts[key] + 1)
                prefix, style, suffix = (
                    attribute(level, f"num-{name}") or "" for name in ("prefix", "format", "suffix")
                )
                label = prefix + numeral(self.counts[key], style) + suffix if style else "•"
            yield item, label
