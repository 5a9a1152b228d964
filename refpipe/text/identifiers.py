"""Identifiers in their bare form, from a value that is meant to be one."""

import re
from urllib.parse import unquote

ARXIV_ARCHIVES = (
    *("astro-ph", "cond-mat", "gr-qc", "hep-ex", "hep-lat", "hep-ph", "hep-th", "math-ph", "nucl-ex", "nucl-th"),
    *("quant-ph", "q-bio", "adap-org", "chao-dyn", "alg-geom", "cmp-lg", "comp-gas", "dg-ga", "funct-an", "patt-sol"),
    *("q-alg", "solv-int", "acc-phys", "ao-sci", "atom-ph", "bayes-an", "chem-ph", "mtrl-th", "plasm-ph", "supr-con"),
    *("math", "nlin", "physics", "cs"),
)

_DOI = re.compile(r"10\.\d{4,9}(?:\.\d+)*/\S.*", re.DOTALL)
# Typesetting turns hyphens into dashes, and adds invisible places to break the line.
_AS_TYPED = str.maketrans("‐‑–−", "----", "\u00ad\u200b\\")
_ARXIV = re.compile(
    r"(?<![\d.])(\d{4}\.\d{4,5})(?!\d)|([a-z]{1,10}(?:-[a-z]{1,5})?)(?:\.[a-z]{2})?/(\d{7})(?!\d)", re.I
)


def clean_doi(value: str | None) -> str | None:
    """'https://doi.org/10.1000/ABC.' gives '10.1000/abc'; a value that holds no DOI gives None."""
    if not value:
        return None
    found = _DOI.search("".join((unquote(value) if "%" in value else value).split()))
    if not found:
        return None
    doi = found.group().translate(_AS_TYPED).lower().rstrip(".,;:'’")
    for opening, closing in ("()", "[]", "{}", "<>"):
        if doi.endswith(closing) and doi.count(closing) > doi.count(opening):
            doi = doi[:-1].rstrip(".,;")
    return None if doi.endswith("/") and doi.count("/") == 1 else doi


def clean_arxiv_id(value: str | None) -> str | None:
    """'arXiv:2003.13620v2' gives '2003.13620', and 'math.GT/0309136' gives 'math/0309136'."""
    found = _ARXIV.search(value or "")
    if not found:
        return None
    return found[1] or f"{found[2].lower()}/{found[3]}"
