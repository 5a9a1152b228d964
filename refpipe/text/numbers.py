"""Years and pages in the values of fields."""

import re

_PLAIN_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_YEAR = re.compile(r"(?<!\d)(1\d{3}|20\d{2})(?!\d)")
_PAGE_RANGE = re.compile(r"(?:pp?\.\s*)?([^\s,;\-‐-―−]+)\s*(?:[-‐-―−]+\s*([^\s,;]*))?")
GROUPED = "[1-9][0-9]{0,2}(?:[,.'’ \xa0\u202f][0-9]{3})+"  # with a spreadsheet's thousands separators
_THOUSANDS = "[1-9][0-9]?[,.\xa0\u202f][0-9]{3}"  # in pages, '101,103' is more likely two
_GROUPED_PAGES = re.compile(rf"{_THOUSANDS}|(?:{_THOUSANDS}|\d{{3}}) ?[-‐-―−]+ ?(?:{_THOUSANDS}|\d{{1,3}})")


def count_in(text: str) -> int | None:
    """The number in '12', '12.0' or '1,234'."""
    found = re.fullmatch(rf"({GROUPED}|[0-9]+)(?:[.,]00?)?", text.strip().translate(_PLAIN_DIGITS))
    digits = re.sub(r"\D", "", found[1]) if found else ""
    return int(digits) if 0 < len(digits) < 10 else None


def year_in(value: object) -> int | None:
    """The year in 2019, '2019.0', '2019-03-01' or 'March 2019'."""
    found = _YEAR.search(str(value).translate(_PLAIN_DIGITS)) if value else None
    return int(found[1]) if found else None


def page_range(pages: object) -> dict[str, str | None]:
    """first_page and last_page, as printed but for thousands separators."""
    text = str(pages or "").strip()
    found = _PAGE_RANGE.match(re.sub(r"[,.\s]", "", text) if _GROUPED_PAGES.fullmatch(text) else text)
    return {"first_page": found[1], "last_page": found[2] or None} if found else {}
