"""Finds the entries of a LaTeX bibliography."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from refpipe.text.latex_syntax import Macro, group_end

# The commands that start an entry, and which of their arguments is its key.
_KEY_ARGUMENT = {"bibitem": 1, "Bibitem": 1, "harvarditem": 3, "bib": 1, "entry": 1, "reference": 1}
_STARTS = (
    r"(?P<item>[bB]ibitem|harvarditem{aliases})(?![a-zA-Z@])"
    r"|(?P<keyed>bib|entry)\*?(?=\s*\{{[^{{}}]{{1,200}}\}}\s*\{{[a-zA-Z]{{1,30}}\}}\s*\{{)"
    r"|[ln]ref\s*\\(?P<harvmac>[a-zA-Z]+)\s*(?=\{{)"
    r"|(?P<listed>item|reference)(?![a-zA-Z@])"
    r"|(?P<edge>begin|end)\s?\{{(?:(?:mcite)?thebibliography|references|biblist|thereferences)\*?\}}"
    r"|(?:endentry|endthebibliography|endreferences|(?:sub)?section|chapter|appendix|bye)(?![a-zA-Z@])"
    r"|begin\s?\{{(?:figure|table|deluxetable)"
)
_GAP = re.compile(r"[\s%]*")
_LABEL_SIGN = re.compile(r"\\.|[{}\]]", re.DOTALL)
_KEY_AFTER_LABEL = re.compile(r"\][\s%]*(?=\{[^{}]{1,200}\})")
_EMPTY_LINES = re.compile(r"\n[ \t]*%(?=\n)")


class Found(NamedTuple):
    command: str
    key: str | None
    raw: str  # from the command on, without comments
    body: str  # what follows the key
    line: int


def find_entries(text: str, macros: Mapping[str, Macro]) -> Iterator[Found]:
    """`text` is live text. An entry runs to the next, so that a missing brace spoils only its own."""
    aliases = "".join(f"|{name}" for name, macro in macros.items() if _starts_entry(macro))
    line, counted = 1, 0
    for start, end in _spans(text, re.compile(rf"\\(?:{_STARTS.format(aliases=aliases)})")):
        line, counted = line + text.count("\n", counted, start.start()), start.start()
        command = start["item"] or start["keyed"] or start["listed"] or "harvmac"
        if start["harvmac"]:
            end = group_end(text, start.end(), end) or end
            key, body = start["harvmac"], start.end()
        elif command in macros and (macros[command].arity > 1 or macros[command].body[1:2] == ["["]):
            key, body = None, start.start()
        else:
            key, body = _key(text, start.end(), end, _KEY_ARGUMENT.get(command, int(command in macros)))
        raw = _EMPTY_LINES.sub("", text[start.start() : end]).rstrip().removesuffix("\n%").rstrip()
        yield Found(command, key, raw, text[body:end], line)


def _starts_entry(macro: Macro) -> bool:
    return bool(macro.body) and str(macro.body[0]).rstrip() == "\\bibitem"


def _spans(text: str, starts: re.Pattern[str]) -> Iterator[tuple[re.Match[str], int]]:
    opened, in_list, has_bibitems = None, False, False
    for found in starts.finditer(text):
        if found["listed"] and (not in_list or has_bibitems):
            continue
        if opened:
            yield opened, found.start()
        opened = found if found.lastgroup not in (None, "edge") else None
        if found["edge"]:
            in_list, has_bibitems = found["edge"] == "begin", False
        has_bibitems |= bool(found["item"])
    if opened:
        yield opened, len(text)


def _key(text: str, at: int, stop: int, argument: int) -> tuple[str | None, int]:
    """The key, and the place where the entry's own text starts."""
    at, key = _after_gap(text, at, stop), None
    if text.startswith("[", at, stop):
        at = _label_end(text, at, stop)
    for _ in range(argument):
        start = _after_gap(text, at, stop)
        end = group_end(text, start, stop) if text.startswith("{", start, stop) else None
        if end is None:
            break
        at, key = end, text[start + 1 : end - 1].strip(" \n%")
    return key or None, at


def _after_gap(text: str, at: int, stop: int) -> int:
    gap = _GAP.match(text, at, stop)
    return gap.end() if gap else at


def _label_end(text: str, start: int, stop: int) -> int:
    depth = 0
    for sign in _LABEL_SIGN.finditer(text, start, stop):
        depth += (sign[0] == "{") - (sign[0] == "}")
        if sign[0] == "]" and depth <= 0:
            return sign.end()
    unbalanced = _KEY_AFTER_LABEL.search(text, start, stop)
    return unbalanced.end() if unbalanced else start
