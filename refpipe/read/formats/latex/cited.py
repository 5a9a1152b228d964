"""The entries of a .bib file that a paper cites."""

import re
from collections.abc import Iterable, Iterator

from refpipe.read.formats.bibtex.fields import bibtex_reference
from refpipe.read.formats.bibtex.syntax import parse_bibtex
from refpipe.read.items import Entry, Problem

_CITATION = re.compile(
    r"\\[a-zA-Z]{0,12}[cC]ite[a-zA-Z]{0,12}\*?((?:\s?(?:\[[^\]]{0,300}\]|<[^>]{0,100}>|\{[^{}]*\})){1,50})"
)
_BRACED = re.compile(r"\{([^{}]*)\}")


def cited_keys(texts: Iterable[str]) -> set[str] | None:
    """In lower case, as BibTeX compares them. None stands for every key."""
    groups = (group for text in texts for arguments in _CITATION.findall(text) for group in _BRACED.findall(arguments))
    keys = {key.strip(" \n\t%").lower() for group in groups for key in group.split(",")}
    return None if not keys or "*" in keys else keys


def cited_entries(library: str, keys: set[str] | None) -> Iterator[Entry | Problem]:
    for entry in parse_bibtex(library):
        if isinstance(entry, Problem):
            yield entry
        elif keys is None or entry.key.lower() in keys:
            yield bibtex_reference(entry)
