"""A readable reference for an entry that came as fields alone."""

from collections.abc import Iterable, Mapping
from typing import Any

_IDENTIFIERS = {"doi": "doi:", "arxiv_id": "arXiv:", "bibcode": "", "pmid": "PMID: ", "isbn": "ISBN ", "url": ""}


def text_of_fields(fields: Mapping[str, Any], remarks: Iterable[str] = ()) -> str:
    def joined(separator: str, *parts: object) -> str:
        return separator.join(str(part) for part in parts if part)

    get = fields.get
    people = joined(", ", (get("authors") or "").replace("; ", ", "), get("collaboration"))
    editors = get("editors") and get("editors", "").replace("; ", ", ") + " (eds.)"
    volume = joined("", get("volume"), get("issue") and f"({get('issue')})")
    pages = joined("–", get("first_page"), get("last_page")) or get("article_number")
    sentences = (
        joined(" ", people or editors, get("year") and f"({get('year')})"),
        get("title"),
        joined(", ", people and editors and f"In {editors}", get("container"), volume, pages),
        get("publisher"),
        *remarks,
    )
    text = " ".join(sentence if sentence[-1] in ".?!" else sentence + "." for sentence in sentences if sentence)
    return joined(" ", text, *(prefix + fields[name] for name, prefix in _IDENTIFIERS.items() if get(name)))
