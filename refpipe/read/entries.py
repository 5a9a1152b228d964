"""Entries of reference lists that come as fields, not as a string."""

from typing import Any

from refpipe.read.items import Entry
from refpipe.read.values import clean_work

_CITED_FIELDS = (
    *("authors", "editors", "year", "title", "container", "volume", "issue", "first_page", "last_page"),
    *("article_number", "publisher", "doi", "arxiv_id", "bibcode", "pmid", "isbn", "url", "record_id"),
)
_NAMES_SHOWN = 30


def tagged_entry(raw: str, work: dict[str, Any], key: str | None = None, kind: str | None = None) -> Entry:
    fields = cited_fields(work)
    return Entry(raw, key, _citation(fields) or None, fields or None, kind)


def cited_fields(work: dict[str, Any]) -> dict[str, Any]:
    """A work's fields that a reference can have too, without the empty ones."""
    cleaned = clean_work(work)
    return {name: cleaned[name] for name in _CITED_FIELDS if cleaned.get(name)}


def _citation(fields: dict[str, Any]) -> str:
    """The fields as a person would cite them."""
    get = fields.get
    names = "; ".join((get("authors") or get("editors") or "").split("; ")[:_NAMES_SHOWN])
    volume = get("volume", "") + (f"({fields['issue']})" if get("issue") else "")
    pages = "-".join(filter(None, (get("first_page"), get("last_page")))) or get("article_number")
    parts = (
        names + (f" ({fields['year']})" if get("year") else ""),
        get("title"),
        ", ".join(filter(None, (get("container") or get("publisher"), volume, pages))),
        get("doi") and f"doi:{fields['doi']}",
        get("arxiv_id") and f"arXiv:{fields['arxiv_id']}",
    )
    return ". ".join(part.strip().removesuffix(".") for part in parts if part)
