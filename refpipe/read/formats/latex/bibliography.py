"""The entries of one LaTeX file, cleaned."""

import re
from collections.abc import Iterator
from typing import Any

from refpipe.read.formats.latex.entries import Found, find_entries
from refpipe.read.formats.latex.structured import READERS
from refpipe.read.items import Entry, Problem
from refpipe.read.limits import REFERENCE_CHARACTERS
from refpipe.text.latex import clean_entry, without_commands
from refpipe.text.latex_printer import RunawayMacroError
from refpipe.text.latex_syntax import Macro, open_braces

_MOST_RUNAWAY_MACROS = 20
_COMMAND = re.compile(r"\\([a-zA-Z@]+)")


def read_bibliography(text: str, macros: dict[str, Macro]) -> Iterator[Entry | Problem]:
    """`text` is live text. Macros that prove to have no end are taken out of `macros`."""
    keyed: set[str | None] = set()
    defined = len(macros)
    for found in find_entries(text, dict(macros)):
        if found.command == "entry":
            # biblatex writes its entries once for each order in which they are printed.
            if found.key in keyed:
                continue
            keyed.add(found.key)
        if len(found.raw) > REFERENCE_CHARACTERS:
            cause = f"the entry is longer than the limit of {REFERENCE_CHARACTERS:,} characters"
            yield Problem(cause, found.line, found.raw[:1000])
            continue
        if (braces := open_braces(found.body)) > 0 or (braces and not _closes_the_list(found.body)):
            yield Problem("unbalanced braces; the entry was read as if they were closed", found.line, found.raw)
        try:
            clean_text, fields = READERS.get(found.command, clean_entry)(found.body, macros)
        except RunawayMacroError:
            endless = [name for name in dict.fromkeys(_COMMAND.findall(found.body)) if _is_endless(name, macros)]
            named = f"the macro \\{endless[0]}" if endless else "a macro"
            yield Problem(f"{named} expands without end, and was left as it is", found.line, found.raw)
            for name in endless if defined - len(macros) < _MOST_RUNAWAY_MACROS else list(macros):
                del macros[name]
            clean_text, fields = _cleaned_again(found, macros)
        if clean_text:
            yield Entry(found.raw, found.key, clean_text, fields or None)
        else:
            yield Problem("the entry has no text", found.line, found.raw)


def _closes_the_list(body: str) -> bool:
    """Lists are often wrapped in a group, as in {\\small ... }."""
    return open_braces(body.rstrip("} \n\t%")) >= 0 and body.rstrip(" \n\t%").endswith("\n}")


def _is_endless(name: str, macros: dict[str, Macro]) -> bool:
    if name in macros:
        try:
            clean_entry(f"\\{name}" + "{x}" * macros[name].arity, macros)
        except RunawayMacroError:
            return True
    return False


def _cleaned_again(found: Found, macros: dict[str, Macro]) -> tuple[str, dict[str, Any]]:
    try:
        return clean_entry(found.body, macros)
    except RunawayMacroError:
        return without_commands(found.body), {}
