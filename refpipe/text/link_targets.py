"""The identifier, or failing that the address, that a link points to."""

import re
from urllib.parse import unquote

from refpipe.text.identifiers import clean_arxiv_id, clean_doi

# How each is set in a reference's text.
IDENTIFIER_PREFIXES = {"doi": "doi:", "arxiv_id": "arXiv:", "bibcode": "", "pmid": "PMID: ", "isbn": "ISBN ", "url": ""}

_ARXIV = re.compile(r"arxiv|lanl\.gov", re.IGNORECASE)
_BIBCODE = re.compile(r"(?:^|(?:adsabs|scixplorer).{0,60}?[/=])(\d{4}[A-Za-z][\w.&]{13}[A-Z.])(?!\w)")
_PUBMED = re.compile(r"ncbi\.nlm\.nih\.gov/(?:pubmed/)?(\d{1,9})/?$")


def link_field(target: str) -> tuple[str, str] | None:
    """A column of parsed_references, and its value."""
    target = "".join(target.split()).replace("‐", "-")
    if ("doi" in target.lower() or target.startswith("10.")) and (doi := clean_doi(target)):
        return "doi", doi
    if bibcode := _BIBCODE.search(unquote(target)):
        return "bibcode", bibcode[1]
    if _ARXIV.search(target) and (arxiv_id := clean_arxiv_id(target)):
        return "arxiv_id", arxiv_id
    if pubmed := _PUBMED.search(target):
        return "pmid", pubmed[1]
    return ("url", target) if "://" in target or target.startswith("www.") else None
