"""Entries that are lists of fields and print nothing themselves: amsrefs' \\bib and biblatex's \\entry."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from refpipe.read.entries import tagged_entry
from refpipe.text.latex import latex_to_text
from refpipe.text.latex_fields import reference_fields
from refpipe.text.latex_syntax import Macro, group_end

_PAIR = re.compile(r"(?<![a-zA-Z])([a-zA-Z]+)\s*=\s*(?=\{)")
_FIELD = re.compile(r"\\(field|list|name)\{(\w+)\}(?:\{\d+\})?(?:\{[^{}]*\}(?=\{))?(?=\{)")
_VERBATIM = re.compile(r"\\verb\{(\w+)\}((?:\s*\\verb [^\n]*)+)")
_VERBATIM_MARKUP = re.compile(r"\\verb |\s|\\(?=[&#_%])")
_REMARKS = ("series", "howpublished", "how", "status", "note", "addendum", "review", "url")
_GROUP_START = re.compile(r"\\.|(\{)", re.DOTALL)


def amsrefs_entry(body: str, macros: Mapping[str, Macro]) -> tuple[str, dict[str, Any]]:
    values: dict[str, str] = {}
    people: dict[str, list[str]] = {"author": [], "editor": []}
    for name, value in _pairs(body):
        # A chapter's book and conference are lists of fields themselves.
        inner = list(_pairs(value)) if name in ("book", "conference") else []
        for inner_name, inner_value in inner or [("booktitle" if name == "book" else name, value)]:
            text = latex_to_text(inner_value, macros)
            if inner_name in people:
                people[inner_name].append(text)
            else:
                values.setdefault("booktitle" if inner and inner_name == "title" else inner_name, text)
    return _entry(values, people)


def biblatex_entry(body: str, macros: Mapping[str, Macro]) -> tuple[str, dict[str, Any]]:
    values = {name: _VERBATIM_MARKUP.sub("", lines) for name, lines in _VERBATIM.findall(body)}
    people: dict[str, list[str]] = {"author": [], "editor": []}
    for head, value in _headed_groups(_FIELD, body):
        command, name = head.groups()
        if command == "field":
            values[name] = latex_to_text(value, macros)
        elif command == "list":
            values[name] = ", ".join(latex_to_text(item, macros) for item in _groups(value))
        elif name in people:
            people[name] = [latex_to_text(_biblatex_name(person), macros) for person in _groups(value)]
    if values.get("eprinttype", "arxiv").lower() != "arxiv" and "eprint" in values:
        values["note"] = f"{values.get('note', '')} {values['eprinttype']}:{values.pop('eprint')}".strip()
    return _entry(values, people)


READERS: dict[str, Callable[[str, Mapping[str, Macro]], tuple[str, dict[str, Any]]]] = {
    "bib": amsrefs_entry,
    "entry": biblatex_entry,
}


def _entry(values: dict[str, str], people: dict[str, list[str]]) -> tuple[str, dict[str, Any]]:
    if "+" in values.get("pages", ""):  # a book's extent, as in xii+404
        del values["pages"]
    fields = reference_fields(values, people["author"], people["editor"])
    remarks = [values[name] for name in _REMARKS if values.get(name)]
    if values.get("eprint") and "arxiv_id" not in fields:
        remarks.append(values["eprint"])
    return ". ".join(filter(None, (tagged_entry("", fields).clean_text, *remarks))), fields


def _biblatex_name(person: str) -> str:
    """Newer files name the parts. Older ones give family, given, prefix and suffix, each followed by its initials."""
    parts = dict(_pairs(person))
    if "family" not in parts:
        groups = list(_groups(person))
        parts = dict(zip(("family", "given", "prefix"), groups[len(groups) % 2 :: 2], strict=False))
    family = f"{parts.get('prefix', '')} {parts.get('family', '')}"
    return f"{family}, {parts['given']}" if parts.get("given") else family


def _pairs(text: str) -> Iterator[tuple[str, str]]:
    return ((head[1].lower(), value) for head, value in _headed_groups(_PAIR, text))


def _groups(text: str) -> Iterator[str]:
    at = 0
    while found := _GROUP_START.search(text, at):
        at = found.end()
        if found[1]:
            at = group_end(text, found.start(), len(text)) or len(text) + 1
            yield text[found.end() : at - 1]


def _headed_groups(heads: re.Pattern[str], text: str) -> Iterator[tuple[re.Match[str], str]]:
    at = 0
    while head := heads.search(text, at):
        at = group_end(text, head.end(), len(text)) or len(text) + 1
        yield head, text[head.end() + 1 : at - 1]
