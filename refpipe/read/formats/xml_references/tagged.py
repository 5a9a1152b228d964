"""Walks a reference's elements, gathering its text and its fields."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from refpipe.read.formats.xml_references.markup import Element
from refpipe.read.formats.xml_references.rules import Rules
from refpipe.text.identifiers import clean_arxiv_id, clean_doi
from refpipe.text.link_targets import IDENTIFIER_PREFIXES, link_field
from refpipe.text.names import author_list, family_first, is_initials, name_list, person
from refpipe.text.numbers import page_range, year_in

_BREAK = "\0"  # between two elements that may have no punctuation of their own
_LAST_PAGE = "\1"
_BEFORE_LAST_PAGE = re.compile(r"\0\s*+([-–]?)\s*+\x01")
_BREAKS = re.compile(r"\s*+\0[\s\0]*+")
_SPACE_AT_PUNCTUATION = re.compile(r"(?<=[(\[“]) | (?=[,.;:)\]”])|(?<=\d) (?=[–-])|(?<=\d[–-]) ")
_ET_AL = re.compile(r",? et al\b\.?")
_PEOPLE = ("author", "editor", "surname")
_NAME_PARTS = ("family", "given", "particle")
_CLEANERS = {
    "doi": clean_doi,
    "arxiv_id": clean_arxiv_id,
    "pmid": lambda value: value if value.isdigit() else None,
    "isbn": lambda value: value.replace("-", ""),
}


@dataclass
class Cited:
    """One work of a reference."""

    pieces: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    people: dict[str, list[str]] = field(default_factory=lambda: {"author": [], "editor": []})
    remarks: list[str] = field(default_factory=list)
    is_book: bool = False

    @property
    def is_titled(self) -> bool:
        return not self.values.keys().isdisjoint(("title", "container", "book_title"))

    def fields(self) -> dict[str, Any]:
        found: dict[str, Any] = page_range(self.values.get("pages")) | self.values
        book_title, subtitle, names = (found.pop(role, None) for role in ("book_title", "subtitle", "names"))
        if self.is_book and "title" not in found and "first_page" not in found:
            book_title = found.pop("container", None)
        if book_title:
            found.setdefault("container" if "title" in found else "title", book_title)
        if subtitle and "title" in found:
            found["title"] += f": {subtitle}"
        authors = name_list(self.people["author"]) or (names and author_list(_ET_AL.sub("", names)))
        found |= {"authors": authors, "editors": name_list(self.people["editor"]), "pages": None}
        found["first_author_family"] = re.split("[,;]", authors)[0] if authors else found.get("collaboration")
        found["year"] = year_in(found.get("year"))
        return {name: value for name, value in found.items() if value}


class Walk:
    def __init__(self, rules: Rules, runs_on: bool = False) -> None:
        self.rules, self.runs_on = rules, runs_on
        self.works = [Cited()]
        self.wording = ""  # the publisher's own
        self._ancestors: Counter[str] = Counter()
        self._name: dict[str, list[str]] | None = None
        self._in_editors = False

    def read(self, element: Element) -> None:
        """As `_text`, for an element that may hold several works."""
        self.works[-1].is_book |= self.rules.role(element, self._ancestors) == "book"
        self._ancestors[element.tag] += 1
        for child in element.children:
            role = None if isinstance(child, str) else self.rules.role(child, self._ancestors)
            work = self.works[-1]
            if (role in ("work", "book") and tidy("".join(work.pieces)).strip(" ,.;()abcdefgh")) or (
                role == "author" and self.runs_on and work.is_titled
            ):
                self.works.append(Cited())
            if isinstance(child, Element) and role in ("work", "book"):
                self.read(child)
            else:
                self.works[-1].pieces.append(child if isinstance(child, str) else self._text(child, role))
        self._leave(element)

    def _leave(self, element: Element) -> None:
        self._ancestors[element.tag] -= 1
        if not self._ancestors[element.tag]:
            del self._ancestors[element.tag]

    def _text(self, element: Element, role: str | None) -> str:
        if role == "skip":
            return ""
        role, _, attribute = (role or "").partition("@")
        children: Sequence[Element | str] = element.children
        if role == "alternatives":
            readable = (child for child in children if isinstance(child, Element) and child.tag != "tex-math")
            children = [child for child in readable if "graphic" not in child.tag][:1]
        outer_name, outer_editors = self._name, self._in_editors
        is_person = role in _PEOPLE and outer_name is None
        self._name = {} if is_person else outer_name
        self._in_editors |= role in ("editors", "editor")
        self._ancestors[element.tag] += 1
        pieces = []
        for child in children:
            pieces.append(
                child if isinstance(child, str) else self._text(child, self.rules.role(child, self._ancestors))
            )
        self._leave(element)
        text = "".join(pieces)
        if is_person:
            self._add_person(role, tidy(text), self._name or {})
        self._name, self._in_editors = outer_name, outer_editors
        return self._noted(element, role, element.attributes.get(attribute, ""), text) if role else text

    def _noted(self, element: Element, role: str, attribute: str, printed: str) -> str:
        """Keeps the element's value, and returns what it adds to the text."""
        if role in (*_PEOPLE, "editors", "alternatives", "work", "book"):
            return _BREAK + printed.strip() + _BREAK
        text = tidy(printed)
        if role == "pages" and attribute:
            attribute = "-".join(filter(None, (attribute, element.attributes.get("to"))))
        value = attribute.strip() or text
        if role == "unprinted" or value in ("", "null"):
            return ""
        work = self.works[-1]
        if role == "text":
            self.wording = f"{self.wording}; {text}" if self.wording else text
            return ""
        if role in _NAME_PARTS:
            if self._name is not None:
                self._name.setdefault(role, []).append(text)
            return f" {text} "
        if role == "id" or role in _CLEANERS:
            return self._identifier(role, value, text, bool(attribute))
        if role == "remark":
            work.remarks.append(text)
        elif role == "collaboration" and self._name is not None:
            self._name["group"] = [text]
            work.values.setdefault(role, text)
        else:
            work.values.setdefault(role, value.strip(" ,;:“”") if role != "year" or year_in(value) else text)
        return (_LAST_PAGE if role == "last_page" else _BREAK) + (text or value) + _BREAK

    def _identifier(self, role: str, value: str, text: str, is_link: bool) -> str:
        """A link's words stay in the text. The identifier itself is added at the end, where it is not shown."""
        cleaned = _CLEANERS[role](value) if role in _CLEANERS else None
        found = (role, cleaned) if cleaned else link_field(value) or link_field(text)
        if found:
            self.works[-1].values.setdefault(*found)
        if is_link and not link_field(text):
            return f" {text} "
        return f" {IDENTIFIER_PREFIXES[found[0]]}{found[1]} " if found and is_link else " "

    def _add_person(self, role: str, text: str, parts: dict[str, list[str]]) -> None:
        if "family" in parts:
            name = person(" ".join(parts.get("particle", []) + parts["family"]), " ".join(parts.get("given", [])))
        elif "group" in parts or text == "null":
            return
        else:
            text = _ET_AL.sub("", text).strip(" ,")
            name = text if role == "surname" and not any(map(is_initials, text.split())) else family_first(text)
        if name:
            self.works[-1].people["editor" if self._in_editors else "author"].append(name)


def tidy(printed: str) -> str:
    """Sets a comma between elements that touch, and takes out the spaces of indented XML."""
    if _LAST_PAGE in printed:
        printed = _BEFORE_LAST_PAGE.sub(lambda gap: gap[1] or "-", printed).replace(_LAST_PAGE, _BREAK)
    text = " ".join(printed.split())
    if _BREAK in text:
        text = _BREAKS.sub(_separator, text).strip()
    return _SPACE_AT_PUNCTUATION.sub("", text)


def _separator(gap: re.Match[str]) -> str:
    before, after = gap.string[gap.start() - 1 : gap.start()], gap.string[gap.end() : gap.end() + 1]
    if gap[0].count(_BREAK) > 1 and before and after:
        return ", "
    return " " if " " in gap[0] or (after.isalnum() and (before.isalnum() or before in ",.;:)")) else ""
