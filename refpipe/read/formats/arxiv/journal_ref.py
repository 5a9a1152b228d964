"""Where a preprint was published, as its authors typed it into arXiv's 'journal-ref'."""

import re

from refpipe.text.dated_issues import JOURNALS, year_and_issue

_JOURNAL = r"(?P<container>[^\W\d_][^\d;(),]{1,70}?)[ ,]*(?:\b(?:[Vv]ol(?:ume)?|[Vv]|No)\.? ?)?(?P<volume>\d{1,4})"
_ISSUE = r"(?: ?\(\d{1,2}\)|,? [Nn]o\.? ?\d{1,2})?"
_PAGES = r"(?:pp?\.? ?|[Pp]ages )?(?P<first_page>[A-Z]?\d+)(?:-+(?P<last_page>[A-Z]?\d+))?"
_YEAR = r"(?:19|20)\d\d"
# The field is free text. A wrong volume or page could make a wrong link, so only the usual orders are read.
_ORDERS = (
    re.compile(rf"{_JOURNAL}{_ISSUE}(?:[:,] ?| ){_PAGES}(?P<year>, ?{_YEAR}|,? ?\({_YEAR}\))\.?(?:;|$)"),
    re.compile(rf"{_JOURNAL}{_ISSUE},? ?\((?P<year>{_YEAR})\){_ISSUE}[:,]? ?{_PAGES}\.?(?:;|$)"),
)


def journal_fields(journal_ref: str) -> dict[str, str | None]:
    """container, volume and pages of 'Phys.Rev.D76:013009,2007' or 'J. Algebra 321 (2009), 3450-3468'."""
    text = " ".join(journal_ref.split())
    found = next(filter(None, (order.match(text) for order in _ORDERS)), None)
    if not found:
        return {}
    fields = found.groupdict() | {"container": re.sub(r"\.(?=\w)", ". ", found["container"])}
    year = int(fields.pop("year").strip(",( )"))
    if re.match(JOURNALS, fields["container"]) and (dated := year_and_issue(fields["volume"], year)):
        return fields | {"volume": str(year), "issue": dated[1]}
    return fields
