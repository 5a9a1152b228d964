"""Years and pages in the values of fields."""

import re

_YEAR = re.compile(r"(?<!\d)(1\d{3}|20\d{2})(?!\d)")
_PAGE_RANGE = re.compile(r"(?:pp?\.\s*)?([^\s,;\-‐-―−]+)\s*(?:[-‐-―−]+\s*([^\s,;]*))?")


def year_in(value: object) -> int | None:
    """The year in 2019, '2019.0', '2019-03-01' or 'March 2019'."""
    found = _YEAR.search(str(value)) if value else None
    return int(found[1]) if found else None


def page_range(pages: object) -> dict[str, str | None]:
    """first_page and last_page, as printed."""
    found = _PAGE_RANGE.match(str(pages).strip()) if pages else None
    return {"first_page": found[1], "last_page": found[2] or None} if found else {}
