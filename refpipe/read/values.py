"""Field values as databases write them, made into refpipe's."""

import html
import re
from typing import Any

from refpipe.text.columns import without_markup
from refpipe.text.identifiers import clean_arxiv_id, clean_doi

_YEAR = re.compile(r"(?<!\d)(1\d{3}|20\d{2})(?!\d)")


def year_in(value: object) -> int | None:
    """The year in 2019, '2019.0', '2019-03-01' or 'March 2019'."""
    found = _YEAR.search(str(value)) if value else None
    return int(found[1]) if found else None


def plain_text(value: str) -> str:
    return " ".join(without_markup(html.unescape(value) if "&" in value and ";" in value else value).split())


def clean_work(work: dict[str, Any]) -> dict[str, Any]:
    """Blanks become null, identifiers bare, the year a number and the title plain."""
    cleaned: dict[str, Any] = {
        name: (value.strip() or None) if isinstance(value, str) else value for name, value in work.items()
    }
    cleaned["year"] = year_in(cleaned.get("year"))
    cleaned["doi"] = clean_doi(cleaned.get("doi"))
    cleaned["arxiv_id"] = clean_arxiv_id(cleaned.get("arxiv_id"))
    if cleaned.get("title"):
        cleaned["title"] = plain_text(cleaned["title"])
    return cleaned
