"""From the field names of BibTeX's world to the columns of parsed_references."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from refpipe.text.identifiers import clean_arxiv_id, clean_doi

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
_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?!\d)")
_RANGE = re.compile(r"\s?[-‐‑–—−]+\s?")
_INITIALS = re.compile(r"(?:[A-Z]\.?-?){1,3}")
_GROUP = re.compile(r"collaboration|consortium|\bteam\b|\bgroup\b", re.IGNORECASE)


def page_fields(pages: str) -> dict[str, str]:
    ends = _RANGE.split(pages.partition(",")[0].strip(" ."), maxsplit=1)
    return {name: page for name, page in zip(("first_page", "last_page"), ends, strict=False) if page}


def family_first(name: str) -> str:
    """'Jan van der Berg' gives 'van der Berg, Jan', and 'Berg JA' gives 'Berg, JA'."""
    words = name.split()
    if "," in name or len(words) < 2 or _GROUP.search(name):
        return name
    if _INITIALS.fullmatch(words[-1]) and not _INITIALS.fullmatch(words[0]):
        start = next(place for place, word in enumerate(words) if _INITIALS.fullmatch(word))
        return f"{' '.join(words[:start])}, {' '.join(words[start:])}"
    last = len(words) - 1 - (words[-1] in ("Jr.", "Jr", "Sr.") and len(words) > 2)
    start = next((place for place, word in enumerate(words[:last]) if word[0].islower()), last)
    return ", ".join(filter(None, (" ".join(words[start : last + 1]), " ".join(words[:start]))))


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
    year = _YEAR.search(values.get("year") or values.get("date") or "")
    fields |= page_fields(values.get("pages", "")) | {
        "year": int(year[0]) if year else None,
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
