"""BibTeX libraries."""

import re
from collections.abc import Iterator

from refpipe.read.formats.bibtex.fields import bibtex_work
from refpipe.read.formats.bibtex.syntax import ENTRY_START, BibtexEntry, bibtex_entries, inheriting
from refpipe.read.formats.library import LibraryItem, library
from refpipe.read.items import Format, Problem
from refpipe.read.source import Source

_OTHER_FORMAT = re.compile(r'^[^%\n]*(?:\\begin\b|\\documentclass|\\bibitem|["\0<])', re.MULTILINE)


def is_bibtex(source: Source) -> bool:
    """LaTeX sources and tables may hold BibTeX too."""
    if found := ENTRY_START.search(source.head):
        return source.suffix == ".bib" or not _OTHER_FORMAT.search(source.head, 0, found.start())
    return source.suffix == ".bib" and source.head.lstrip().startswith("%")


def is_bibtex_from(source: Source, sign: re.Pattern[str]) -> bool:
    """A paper's bibliography may hold a few entries from a database, so most must bear its sign."""
    if not is_bibtex(source):
        return False
    entries = ENTRY_START.split(source.head)[1:]
    return 2 * sum(bool(sign.search(entry)) for entry in entries) >= len(entries) > 0


def _items(source: Source) -> Iterator[LibraryItem | Problem]:
    for entry in bibtex_entries(source.blocks()):
        if isinstance(entry, Problem):
            yield entry
        else:
            whole = inheriting(entry, source.once(_parents)) if "crossref" in entry.fields else entry
            yield LibraryItem(bibtex_work(whole), entry.raw, entry.key or None)


def _parents(source: Source) -> dict[str, BibtexEntry]:
    entries = (entry for entry in bibtex_entries(source.blocks()) if isinstance(entry, BibtexEntry))
    return {entry.key.lower(): entry for entry in entries if not entry.type.startswith(("in", "article"))}


FORMAT = Format("BibTeX", is_bibtex, lambda source: library(source, _items(source), "bibtex"))
