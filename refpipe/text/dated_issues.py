"""JHEP and its sisters number their volumes by year, so it is the issue that tells their papers apart."""

import re

# For Python and for Arrow.
JOURNALS = (
    r"(?i)^(the )?(jhep|jcap|jstat|j\w*\.? ?(of )?(high[ .-]*energ\w*\.? ?phys\w*\.?$|cosmol\w*\.? ?(and |& )?astrop"
    r"|stat\w*\.? ?mech))"
)


def year_and_issue(volume: str | None, year: int | None) -> tuple[int | None, str] | None:
    """What '05', or '1905', means in the place of their volume. None if it is the year, or neither."""
    found = re.fullmatch(r"(\d\d)?(0[1-9]|1[0-2])|([1-9])", volume or "")
    if not found or volume == str(year):
        return None
    if not found[1]:
        return year, found[0]
    meant = int(found[1]) + (1900 if found[1] >= "97" else 2000)
    # With no year beside it, 2005 is the year itself as well as May 2020.
    return (meant, found[2]) if year == meant or (year is None and found[1] != "20") else None
