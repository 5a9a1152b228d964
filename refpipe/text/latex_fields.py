"""From the field names of BibTeX's world to the columns of parsed_references."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from refpipe.text.identifiers import clean_arxiv_id, clean_doi
from refpipe.text.names import family_first
from refpipe.text.numbers import page_range, year_in

_COLUMNS = {
    "title": ("title",),
    "container": ("journal", "journaltitle", "booktitle"),
    "volume": ("volume",),
    "issue": ("number", "issue"),
    "article_number": ("eid", "articleno"),
    "publisher": ("publisher", "school", "institution", "organization"),
    "collaboration": ("collaboration",),
    "url": ("url",),
}


def reference_fields(values: Mapping[str, str], authors: Iterable[str], editors: Iterable[str]) -> dict[str, Any]:
    """`values` are plain text under BibTeX's names, and people are written as 'Family, Given'."""
    fields: dict[str, Any] = {
        column: next((values[name] for name in names if values.get(name)), None) for column, names in _COLUMNS.items()
    }
    if not fields["title"] and "pages" not in values:
        fields["title"], fields["container"] = (
            values.get("booktitle"),
            values.get("journal") or values.get("journaltitle"),
        )
    fields |= page_range(values.get("pages", "").strip(" .")) | {
        "year": year_in(values.get("year") or values.get("date")),
        "authors": "; ".join(authors),
        "editors": "; ".join(editors),
        "doi": clean_doi(values.get("doi")),
        "arxiv_id": clean_arxiv_id(values.get("eprint")),
    }
    fields["first_author_family"] = re.split("[,;]", fields["authors"], maxsplit=1)[0]
    if values.get("lastpage"):
        fields["last_page"] = values["lastpage"]
    return {name: value for name, value in fields.items() if value}


def marked_fields(marked: list[tuple[str, str]]) -> dict[str, Any]:
    """The fields of an entry that uses \\bibinfo or its like. One that cites several works has none."""
    values: dict[str, str] = {}
    people: dict[str, list[str]] = {"author": [], "editor": []}
    parts: list[tuple[str, str]] = []
    role = "author"
    for name, text in marked:
        if name in ("family", "given", "particle"):
            parts.append((name, text))
        elif name == "role":
            role = text
        elif name in ("author", "editor", "person"):
            if text and text not in ("others", "et al."):
                people.get(role if name == "person" else name, []).append(_person(text, parts))
            parts = []
        elif values.setdefault(name, text) != text and name in ("journal", "year", "title"):
            return {}
    return reference_fields(values, people["author"], people["editor"])


def _person(text: str, parts: list[tuple[str, str]]) -> str:
    # The 'and' before a name is set in the font of a family name.
    named = {kind: part for kind, part in reversed(parts) if part in text and part not in ("and", "et al.")}
    given = named.get("given", "")
    family = named.get("family") or (text.replace(given, "").strip(" ,") if given else "")
    family = f"{named['particle']} {family}" if "particle" in named else family
    return ", ".join(filter(None, (family, given))) if family else family_first(text)
