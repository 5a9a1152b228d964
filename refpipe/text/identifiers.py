"""Identifiers in their bare form, from a value that is meant to be one."""

import re
from urllib.parse import unquote

_DOI = re.compile(r"10\.\d{4,9}(?:\.\d+)*/\S.*", re.DOTALL)
_ARXIV = re.compile(
    r"(?<![\d.])(\d{2}(?:0[1-9]|1[0-2])\.\d{4,5})(?!\d)|([a-z]+(?:-[a-z]+)?)(?:\.[a-z]{2})?/(\d{7})(?!\d)", re.I
)


def clean_doi(value: str | None) -> str | None:
    """'https://doi.org/10.1000/ABC.' gives '10.1000/abc'; a value that holds no DOI gives None."""
    if not value:
        return None
    found = _DOI.search(unquote(value) if "%" in value else value)
    if not found:
        return None
    doi = "".join(found.group().split()).lower().rstrip(".,;")
    for opening, closing in ("()", "[]", "{}"):
        if doi.endswith(closing) and doi.count(closing) > doi.count(opening):
            doi = doi[:-1].rstrip(".,;")
    return doi


def clean_arxiv_id(value: str | None) -> str | None:
    """'arXiv:2003.13620v2' gives '2003.13620', and 'math.GT/0309136' gives 'math/0309136'."""
    found = _ARXIV.search(value or "")
    if not found:
        return None
    return found[1] or f"{found[2].lower()}/{found[3]}"
