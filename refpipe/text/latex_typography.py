"""Titles and containers that BibTeX's usual styles mark by \\newblock and italics alone."""

import re
from collections.abc import Callable
from typing import NamedTuple

from refpipe.text.latex_syntax import group_end

_ITALICS = re.compile(r"\\(?:emph|textit)\s?(?=\{)|(?=\{\\(?:em|it)\b)")
_ET_AL = re.compile(r"\{\W*(?:em|it)?\W*et[ ~.\\]+al")
_WORD_IN_NAMES = re.compile(r"and|et|al|editors?|eds?|van|von|de[lnr]?|d[aiou]s?|l[ae]|te[nr]|[a-z]")
_LOWER_CASE_WORD = re.compile(r"(?<![\w'’-])[a-z]\w*")
_AFTER_IN = re.compile(r"(?:\\newblock|[,.]|'')\s+[Ii]n:?\s+$")
_AFTER_QUOTE = re.compile(r"[,.?]''\s+$")
_IMPRINT_FOLLOWS = re.compile(r",\s+(?!in press|subm|to |accep|[Vv]ol|\{?\\(?:bf|textbf))[A-Za-z{\\]")
_NO_TITLE = re.compile(r"\\(?:bf|textbf|url|doi|eprint)\b|://|arXiv|\d, \d|\(\d{4}\)")
_ABBREVIATED = re.compile(r"\b[A-Z][a-z]{0,6}\.(?: [A-Z][a-z]{0,6}\.|$)")


class _Italics(NamedTuple):
    before: str
    inside: str
    after: str


def typeset_fields(source: str, text_of: Callable[[str], str]) -> dict[str, str]:
    """Only what the layout leaves in no doubt. The rest is the labeller's."""
    blocks, italics = source.split("\\newblock"), _first_italics(source)
    fields = {}
    if len(blocks) > 2 and not _NO_TITLE.search(blocks[1]) and _is_names(text_of(blocks[0])):
        book = _first_italics(blocks[1])
        is_book = book is not None and not book.before.strip()
        fields["title"] = text_of(book.inside if book and is_book else blocks[1]).rstrip(".,").strip("“”").rstrip(".,")
        serial = None if is_book else _first_italics(blocks[2])
        if serial and serial.before.strip() in ("", "In"):
            fields["container"] = text_of(serial.inside)
        return {} if is_book and _ABBREVIATED.search(text_of(blocks[1])[:30]) else _filled(fields)
    if not italics:
        return {}
    inside = text_of(italics.inside).rstrip(",")
    if _AFTER_QUOTE.search(italics.before[-30:]) or _AFTER_IN.search(italics.before[-30:]):
        fields["container"] = inside
    elif _IMPRINT_FOLLOWS.match(italics.after) and not _ABBREVIATED.search(inside):
        names = text_of(italics.before)
        if names.endswith(",") and _is_names(names) and not any(map(str.isdigit, names)):
            fields["title"] = inside
    return _filled(fields)


def _filled(fields: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in fields.items() if value}


def _first_italics(source: str) -> _Italics | None:
    for found in _ITALICS.finditer(source):
        if not _ET_AL.match(source, found.end()):
            end = group_end(source, found.end(), len(source))
            return _Italics(source[: found.start()], source[found.end() : end], source[end:]) if end else None
    return None


def _is_names(text: str) -> bool:
    return bool(text) and ":" not in text and all(map(_WORD_IN_NAMES.fullmatch, _LOWER_CASE_WORD.findall(text)))
