"""A work in one line, for people."""

from collections.abc import Mapping
from typing import Any

_SHOWN_AUTHORS = 3


def described(work: Mapping[str, Any]) -> str:
    """'Ito, K (2015). Moss. J COASTAL RES 31(2): 77-85. doi:10.5555/moss'"""
    names = [name.strip() for name in (work.get("authors") or "").split(";")]
    authors = "; ".join(names[:_SHOWN_AUTHORS]) + (" et al." if len(names) > _SHOWN_AUTHORS else "")
    volume = (work.get("volume") or "") + (f"({work['issue']})" if work.get("issue") else "")
    pages = _joined("-", work.get("first_page"), work.get("last_page")) or work.get("article_number")
    pieces = (
        _joined(" ", authors, work.get("year") and f"({work['year']})"),
        (work.get("title") or "").rstrip("."),
        _joined(" ", work.get("container") or work.get("container_abbrev"), _joined(": ", volume, pages)),
        work.get("doi") and f"doi:{work['doi']}",
    )
    return _joined(". ", *pieces).replace("?. ", "? ") or work.get("work_id") or ""


def _joined(separator: str, *pieces: str | None) -> str:
    return separator.join(filter(None, pieces))
