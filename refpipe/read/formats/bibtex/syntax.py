"""BibTeX's syntax: from text to entries with their fields, still in LaTeX."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from refpipe.read.items import Problem
from refpipe.read.limits import NESTING_DEPTH
from refpipe.read.records.stretches import stretches

ENTRY_START = re.compile(r"^[ \t]*@[ \t]*[A-Za-z]{1,40}[ \t]*\n?[ \t]*[{(]", re.MULTILINE)
_OPENING = re.compile(r"%[^\n]*|@[ \t]*([A-Za-z]{1,40})\s{0,20}([{(])")
_GAP = r"(?:[\s,]++|%[^\n]*+)*+"
_KEY = re.compile(r"([^\n={}]*),|([^=,{}]*+)(?:,|(?=\}))")
_NAME = re.compile(rf"{_GAP}([^\s=,{{}}()\"#][^\n=,{{}}\"#]{{0,60}}+)\s*+=\s*+")
_CLOSING = {"{": re.compile(_GAP + r"\}"), "(": re.compile(_GAP + r"\)")}
_WORD = re.compile(r"[^\s,{}()\"#]*")
_JOIN = re.compile(r"\s*+#\s*+")
_DELIMITERS = re.compile(r'[{}]|(?<!\\)"')
_FIELD_LINE = re.compile(r'^[ \t]*+([A-Za-z][\w-]*+)[ \t]*+=[ \t]*+(?=[{"\w])', re.MULTILINE)


class BibtexEntry(NamedTuple):
    type: str  # lower-case, as the names of the fields are
    key: str
    fields: dict[str, str]
    raw: str
    line: int


class _MalformedError(Exception):
    pass


def parse_bibtex(text: str) -> list[BibtexEntry | Problem]:
    """A file's entries in order, with @string expanded and what `crossref` inherits filled in."""
    found = list(bibtex_entries([(1, text)]))
    parents = {entry.key.lower(): entry for entry in found if isinstance(entry, BibtexEntry)}
    return [inheriting(entry, parents) if isinstance(entry, BibtexEntry) else entry for entry in found]


def inheriting(entry: BibtexEntry, parents: dict[str, BibtexEntry]) -> BibtexEntry:
    parent = parents.get(entry.fields.get("crossref", "").lower())
    if not parent:
        return entry
    shared = ("booktitle", "journal", "series", "volume", "number", "year", "date", "editor", "publisher")
    inherited = {name: parent.fields[name] for name in shared if name in parent.fields}
    return entry._replace(fields={"booktitle": parent.fields.get("title", "")} | inherited | entry.fields)


def bibtex_entries(blocks: Iterable[tuple[int, str]]) -> Iterator[BibtexEntry | Problem]:
    """An entry never runs past a line that starts another, so a stray brace spoils one entry at most."""
    strings: dict[str, str] = {}
    for line, text in stretches(blocks, ENTRY_START):
        at = counted = 0
        while opening := _OPENING.search(text, at):
            at, kind = opening.end(), (opening[1] or "").lower()
            if not kind:
                continue
            if kind in ("comment", "preamble"):
                break
            line, counted = line + text.count("\n", counted, opening.start()), opening.start()
            key = _KEY.match(text, at) if kind != "string" else None
            start = key.end() if key else at
            try:
                fields, at = _fields(text, start, opening[2], strings)
            except _MalformedError as error:
                fields, at = _fields_by_line(text[start:]), len(text)
                if not fields or "deep" in str(error):
                    yield Problem(f"the entry cannot be read: {error}", line, text[counted:].strip())
                    continue
            if kind == "string":
                strings |= fields
            else:
                name = (key[1] or key[2] or "").strip() if key else ""
                yield BibtexEntry(kind, name, fields, text[counted:at].strip(), line)


def _fields(text: str, at: int, opening: str, strings: dict[str, str]) -> tuple[dict[str, str], int]:
    fields: dict[str, str] = {}
    while name := _NAME.match(text, at):
        value, at = _piece(text, name.end(), strings)
        pieces = [value]
        while join := _JOIN.match(text, at):
            value, at = _piece(text, join.end(), strings)
            pieces.append(value)
        fields.setdefault(name[1].strip().lower(), "".join(pieces))
    closing = _CLOSING[opening].match(text, at)
    if not closing:
        raise _MalformedError("a field is malformed, or the closing brace is missing")
    if text.startswith(",", closing.end()) and _FIELD_LINE.search(text, closing.end()):
        raise _MalformedError("a value has a closing brace too many")
    return fields, closing.end()


def _piece(text: str, at: int, strings: dict[str, str]) -> tuple[str, int]:
    if not text.startswith(("{", '"'), at):
        word = _WORD.match(text, at)
        assert word
        # A long @string that is joined to itself again and again would otherwise double each time.
        return strings.get(word[0].lower(), word[0])[:10_000], word.end()
    is_quoted = text[at] == '"'
    depth = 0 if is_quoted else 1
    for found in _DELIMITERS.finditer(text, at + 1):
        depth += {"{": 1, "}": -1, '"': 0}[found[0]]
        if depth == 0 and (found[0] == '"') == is_quoted:
            return text[at + 1 : found.start()], found.end()
        if depth > NESTING_DEPTH:
            raise _MalformedError(f"its braces are nested more than {NESTING_DEPTH} deep")
    raise _MalformedError("a brace or quote is never closed")


def _fields_by_line(text: str) -> dict[str, str]:
    """Databases export stray braces in abstracts and references, but always start a field on a new line."""
    body, brace, after = text.rpartition("}")
    if (
        not brace
        or after.lstrip().startswith(",")
        or _FIELD_LINE.search(after)
        or body.rstrip()[-1:] not in tuple('},"')
    ):
        return {}
    _, *parts = _FIELD_LINE.split(body)
    values = (value.strip().removesuffix(",") for value in parts[1::2])
    return {
        name.lower(): value[1:].removesuffix("}").removesuffix('"') if value.startswith(("{", '"')) else value
        for name, value in zip(parts[::2], values, strict=True)
    }
