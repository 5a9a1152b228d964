"""LaTeX as plain text."""

import re
from collections.abc import Mapping
from typing import Any

from refpipe.text.latex_fields import marked_fields
from refpipe.text.latex_printer import TARGET_END, TARGET_START, Printer, RunawayMacroError, finished
from refpipe.text.latex_syntax import Macro, protect_addresses, tree, without_comments
from refpipe.text.latex_typography import typeset_fields
from refpipe.text.link_targets import IDENTIFIER_PREFIXES, link_field

# Also valid for Arrow's regular expressions, so that a whole column can be tested at once.
LATEX_PATTERN = r"""\\[a-zA-Z&'"`^~=.%_ ]|\{[^{}]*\}|[A-Za-z]\.~[A-Z]|``|^---|\$[^$ ]*[_^][^$ ]*\$"""

_MARKUP = re.compile(r"[\\{}$~%]|--|``|''")
_JOINED_LINES = re.compile(r"(\\.)|%\n[ \t]*", re.DOTALL)
_COMMAND_AT_JOIN = re.compile(r"(\\[a-zA-Z@]+)%\n")
_PER_CENT = re.compile(r"(?<=\d)%(?=[ ,.)])")
_FOLDED_COMMENT = re.compile(r"(?<!\\)%(?=\s*[\\{])")
_DOLLAR = re.compile(r"(?<!\\)\$")
_TARGET = re.compile(f"{TARGET_START}([^{TARGET_START}{TARGET_END}]*){TARGET_END}")
_TYPESET = re.compile(r"\\(?:newblock|emph|em|it|textit)\b")
_FURTHER_WORK = re.compile(r"errat|ibid|see also", re.IGNORECASE)
_BREAK = re.compile(r";(?= )")
_NO_TARGET_MARKS = str.maketrans("", "", TARGET_START + TARGET_END)


def latex_to_text(text: str, macros: Mapping[str, Macro] | None = None) -> str:
    """One value, such as a BibTeX field's, in which % starts no comment."""
    if not _MARKUP.search(text):
        return " ".join(text.split())
    try:
        printed, _ = _printed(text, macros or {})
    except RunawayMacroError:
        return without_commands(text)
    return finished(_TARGET.sub("", printed).translate(_NO_TARGET_MARKS) if TARGET_START in printed else printed)


def clean_latex(text: str) -> tuple[str, dict[str, Any]]:
    """A reference's text, and the fields that its markup names. It may start with its \\bibitem."""
    if "%" in text:
        # In a table's cell the line ends may be gone, and a comment would swallow the rest.
        text = without_comments(_PER_CENT.sub(r"\\%", text if "\n" in text else _FOLDED_COMMENT.sub("", text)))
    try:
        return clean_entry(text, {})
    except RunawayMacroError:
        return without_commands(text), {}


def clean_entry(source: str, macros: Mapping[str, Macro]) -> tuple[str, dict[str, Any]]:
    """As clean_latex, for source whose comments are emptied. Raises RunawayMacroError."""
    printed, marked = _printed(source + "\n", macros)
    fields = marked_fields([(name, finished(_TARGET.sub("", text))) for name, text in marked]) if marked else {}
    works = [_with_targets(work) for work in _BREAK.split(printed)] if TARGET_START in printed else [(printed, {})]
    text = finished(";".join(work for work, _ in works))
    if "; " not in text:
        if "year" not in fields and _TYPESET.search(source) and not _FURTHER_WORK.search(text):
            fields = typeset_fields(source, lambda part: latex_to_text(part, macros)) | fields
        return text, works[0][1] | fields
    # An identifier may belong to any of several works, so its place in the text must tell.
    return text, {name: value for name, value in fields.items() if name not in ("doi", "arxiv_id")}


def _printed(source: str, macros: Mapping[str, Macro]) -> tuple[str, list[tuple[str, str]]]:
    if "%" in source:
        source = _JOINED_LINES.sub(r"\1", _COMMAND_AT_JOIN.sub(r"\1 ", source))
    if "$" in source and len(_DOLLAR.findall(source)) == 1:
        source = _DOLLAR.sub(r"\\$", source)
    printer = Printer(macros, len(source))
    return printer.text(tree(protect_addresses(source))), printer.marked


def _with_targets(printed: str) -> tuple[str, dict[str, str]]:
    """Moves links' targets behind the text, unless it shows them anyway."""
    text = _TARGET.sub("", printed).translate(_NO_TARGET_MARKS).rstrip()
    shown = finished(text).lower()
    fields: dict[str, str] = {}
    added: dict[str, None] = {}
    for target in _TARGET.findall(printed):
        if identified := link_field(finished(target)):
            column, value = identified
            fields.setdefault(column, value)
            if value.lower() not in shown:
                added[protect_addresses(IDENTIFIER_PREFIXES[column] + value)] = None
    return " ".join([text, *added]), fields


def without_commands(source: str) -> str:
    return finished(re.sub(r"\\[a-zA-Z@]+|[\\{}]", "", source))
