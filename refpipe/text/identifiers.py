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
# What a publisher's address adds to a DOI. Arrow's regular expressions read it too.
URL_ENDING = (
    r"[?&][a-z_]+=.*|#[a-z][\w.=-]*[.,;)]*$|;jsessionid.*"
    r"|(?:/(?:abstract|full|meta|pdf|epdf|epub|html|references|summary|fulltext\S*)|\.pdf)/?[.,;)]*(?:$|[?#].*)"
)
_URL_ENDING = re.compile(URL_ENDING)
# Other servers' versions have DOIs of their own, such as 10.21203/rs.3.rs-1/v2, so each case names its prefix.
_DOI_IN_ADDRESS = re.compile(
    r"(10\.(?:1101|64898)/(?:\d{4}\.\d\d\.\d\d\.)?\d{6,8})(?:v\d+\b.*|\.(?:full|abstract|short|long|article|suppl).*)"
    r"|(10\.48550/arxiv\..*\d)v\d+"
    r"|(10\.1093/[a-z]+/[a-z]{2,5}\d{3,4}|10\.1093/[a-z]+/\d+\.\w+\.\w+)/\d{4,}(?:/.*)?"
)
# Silverchair's sites add their own number for the article, and perhaps its title.
_SILVERCHAIR = re.compile(r"[/-]article(?:-abstract|-pdf|-split|-standard)?/doi/(10\.\d+/.+?)/\d{4,}(?:/.*)?$")
_ADDRESS = re.compile(r"://|^www\.|10\.\d{4,9}/")
_ARXIV_SITE = re.compile(r"arxiv|lanl\.gov|alphaxiv|ar5iv", re.IGNORECASE)
_ARXIV = re.compile(
    r"(?<![\d.])(\d{4}\.\d{4,5})(?!\d)|([a-z]{1,10}(?:-[a-z]{1,5})?)(?:\.[a-z]{2})?/(\d{7})(?!\d)", re.I
)


def clean_doi(value: str | None) -> str | None:
    """'https://doi.org/10.1000/ABC.' gives '10.1000/abc'; a value that holds no DOI gives None."""
    if not value:
        return None
    value = "".join((unquote(value) if "%" in value else value).split())
    found = _DOI.search(value)
    if not found:
        return None
    doi = _URL_ENDING.sub("", found.group().translate(_AS_TYPED).lower()).rstrip(".,;:'’")
    for opening, closing in ("()", "[]", "{}", "<>"):
        if doi.endswith(closing) and doi.count(closing) > doi.count(opening):
            doi = doi[:-1].rstrip(".,;")
    if within := _DOI_IN_ADDRESS.fullmatch(doi) or (
        found.start() and _SILVERCHAIR.search(value[: found.start()] + doi)
    ):
        doi = next(filter(None, within.groups()))
    return None if "/" not in doi or (doi.endswith("/") and doi.count("/") == 1) else doi


def clean_arxiv_id(value: str | None) -> str | None:
    """'arXiv:2003.13620v2' gives '2003.13620', and 'math.GT/0309136' gives 'math/0309136'. Others' addresses: None."""
    found = _ARXIV.search(value or "")
    if not found or (_ADDRESS.search(found.string) and not _ARXIV_SITE.search(found.string)):
        return None
    return found[1] or f"{found[2].lower()}/{found[3]}"
