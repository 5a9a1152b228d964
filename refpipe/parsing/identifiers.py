"""Finds DOIs, arXiv ids, bibcodes, PMIDs, ISBNs and web addresses in running text, however they are dressed."""

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote

import pyarrow as pa

from refpipe.text.identifiers import ARXIV_ARCHIVES, URL_ENDING, clean_arxiv_id, clean_doi

Found = dict[str, Any]

IDENTIFIERS = pa.struct(
    [(name, pa.string()) for name in ("rest", "doi", "arxiv_id", "bibcode", "pmid", "isbn", "url")]
    + [("other_dois", pa.list_(pa.string()))]
)
# For Arrow, which picks the few strings that Python has to look at.
MAY_HOLD_IDENTIFIER = (
    r"(?i)10 ?\.\s?\d{4}|\d{4} ?\.\s?\d{4}|[a-z] ?/\s?\d{7}|arxiv|doi|pmid|pubmed|pmc|isbn|https? ?:|ftp:|www ?\."
    r"|\d{4}[a-z][a-z&.\d%]{13}[a-z]|97[89][-\d]{10}|-(ph|th|ex|qc|mat|lat)[ .:]?\d{7}"
)

_SITE = r"(?:URL:?\s*)?<?(?:https? ?: ?/ ?/\s?|www\.)"
_DOI_CUE = rf"(?:(?:{_SITE})?(?:dx\.\s?)?doi\s?\.\s?org\s?/\s?|{_SITE}[^\s]{{1,80}}?[/=]|\bdoi\b\s?[:.=]?\s*|doi:)"
_DOI = re.compile(
    rf"(?P<cue>{_DOI_CUE}{{0,3}})(?<![\d.])(?P<doi>10 ?\.\s?\d{{4,9}}(?:\.\d+)*\s?(?:/|%2F)\s{{0,2}}[^\s\"“”]+)", re.I
)
_NEXT_WORD = re.compile(r"(\s+)([^\s\"“”]+)")
_DOI_OVERRUN = re.compile(
    r"[,;.(\[]*(?:https?:|doi:|arxiv:|pmid|pmcid|issn:|\[pii|\[doi|\[pubmed|\[crossref).*|[,;]10\.\d{4,9}/.*"
    rf"|\]\(.*|{URL_ENDING}",
    re.I,
)
_NO_DOI_PART = re.compile(
    r"[(\[]|(?:1[89]|20)\d\d[a-z]?[.,;)]*$|https?:|www\.|doi\b|arxiv|pmid|pmc|isbn|issn|url\b|10\.\d{4,9}/|pp?\.|vol\b",
    re.I,
)
_ARCHIVE = "|".join(name.replace("-", r"\s?[-–]?\s?") for name in ARXIV_ARCHIVES)
_ARXIV_CUE = (
    rf"(?:(?:{_SITE})?(?:[a-z]+\.)?(?:arxiv\s?\.\s?org|lanl\.gov)\s?(?:/\s?(?:abs|pdf|ps|html)\s?/|:)\s?"
    r"|(?:ar\s?xiv(?:\s?e-?prints?|\s?preprint)?|e-?print|\babs\s?/)[\s:,.(/]*)"
)
_ARXIV = re.compile(
    rf"(?P<cue>{_ARXIV_CUE}{{0,3}})(?:(?<![a-z])(?P<archive>{_ARCHIVE})(?:\.[a-z-]{{2,9}})?\s?[/:. ]?\s?)?"
    r"(?<!\d)(?:(?P<old>\d{7})|(?P<month>\d{4})(?P<dot>\s?\.\s?)(?P<number>\d{4,5}))(?!\d)(?:v\d+)?(?:\.pdf)?"
    rf"(?:\s?\[\s?(?:{_ARCHIVE}|stat|econ|eess|q-fin)(?:\s?\.\s?[a-z-]+)?\s?\])?",
    re.I,
)
_BIBCODE = re.compile(
    rf"(?:(?i:bibcode):?\s*|{_SITE}\S{{1,60}}?/(?:#?abs|link_gateway)/)?"
    r"(?<![A-Za-z\d])((?:1[6-9]|20)\d\d[A-Za-z](?:[A-Za-z\d.&]|%26){13}[A-Z.])(?![A-Za-z\d])(?:/abstract)?"
)
_BIBCODE_LAYOUT = re.compile(r"\d{4}[A-Za-z][A-Za-z\d&]*(?:\.+[A-Za-z\d]+){0,3}\.*[A-Z.]")
_PMID = re.compile(
    rf"(?:(?:PubMed\s)?PMID|PubMed(?:\sID)?|(?:{_SITE})?(?:www\.)?(?:pubmed\.ncbi\.nlm\.nih\.gov/|"
    r"ncbi\.nlm\.nih\.gov/pubmed/))\s?[:=]?\s*(\d{1,9})\b/?",
    re.I,
)
_ISBN = re.compile(
    r"ISBN(?:[- ]?1[03]\b)?\s?:?\s*((?:97[89][-‐–\s]?)?(?:\d[-‐–\s]?){9}[\dX])(?!\d)"
    r"|(?<![\w/.-])(97[89](?:-?\d){10})\b",
    re.I,
)
_URL = re.compile(r"(?:URL:?\s*)?<?((?:(?:https?|ftp) ?: ?//\s?|www\.)(?:[^\s<>\"“”]|(?<=[/_=-])\s*\n(?=[a-z\d]))+)>?")
# A cue whose value is missing or of no use would only puzzle the labeller.
_LEFT_OVER = re.compile(r"\b(?:PMCID:?\s*)?PMC\d{5,9}\b|\b(?:doi|DOI)\s?:\s?\S*")


def find_identifiers(text: str) -> Found:
    """The identifiers, and as `rest` the text with spaces in their place, so that offsets still hold."""
    found: Found = {}
    lower = text.lower()
    if "10" in text:
        text = _take_dois(text, found)
    for may_hold, pattern, read in _FINDERS:
        if may_hold.search(lower):
            text = pattern.sub(lambda hit: " " * len(hit[0]) if read(hit, found) else hit[0], text)  # noqa: B023
            lower = text.lower()
    found["rest"] = text
    return found


def _take_dois(text: str, found: Found) -> str:
    dois: list[str] = []
    other_readings: list[str] = []
    place = 0
    while (start := _DOI_START.search(text, place)) and (hit := _DOI.search(text, max(place, start.start() - 120))):
        ends = _doi_ends(text, hit)
        readings = [doi for end in ends if (doi := clean_doi(text[hit.start() : end]))]
        place = max(ends[0], hit.start("doi") + 1)
        if readings:
            dois.append(readings[0])
            other_readings += readings[1:]
            text = text[: hit.start()] + " " * (place - hit.start()) + text[place:]
    if dois:
        found["doi"], *others = dict.fromkeys(dois + other_readings)
        found["other_dois"] = others or None
        if preprint := next((doi for doi in dois if doi.startswith("10.48550/arxiv.")), None):
            found["arxiv_id"] = clean_arxiv_id(preprint.removeprefix("10.48550/arxiv."))
    return text


_DOI_START = re.compile(r"10 ?\.\s?\d{4,9}(?:\.\d+)*\s?(?:/|%2[Ff])")


def _doi_ends(text: str, hit: re.Match[str]) -> list[int]:
    """Where the DOI may end, the likeliest first. White space may end it, or be a line end within it."""
    ends = [hit.end()]
    if overrun := _DOI_OVERRUN.search(text, hit.start("doi") + 8, hit.end()):
        return [overrun.start()]
    while len(ends) < 4 and (after := _NEXT_WORD.match(text, ends[0])):
        last, (gap, word) = text[ends[0] - 1], after.groups()
        is_open = last in "-/_(<:" or text.count("<", hit.start("doi"), ends[0]) > text.count(">", hit.start(), ends[0])
        has_digit = any(map(str.isdigit, word))
        if last in ",;" or (_NO_DOI_PART.match(word) and not (is_open and word[0].isdigit())):
            break
        if is_open and (has_digit or word.islower() or len(word) < 3):
            ends[0] = after.end()
        elif has_digit:
            is_after_stop = last == "." and (not text[ends[0] - 2].isdigit() or "." in word.rstrip("."))
            is_likely = "\n" in gap or word[0] in ".-/" or is_after_stop
            if not is_likely or last == ")":
                return [*ends, after.end()]
            ends.insert(0, after.end())
        else:
            break
    return ends


def _read_arxiv_id(hit: re.Match[str], found: Found) -> bool:
    if hit["old"]:
        archive = _ARCHIVE_NAMES.get(re.sub(r"[^a-z]", "", (hit["archive"] or "").lower()))
        # 'Physics 0512345' may be a journal and its page.
        if not archive or not (hit["cue"] or "/" in hit[0] or "-" in archive):
            return False
        found.setdefault("arxiv_id", f"{archive}/{hit['old']}")
        return True
    if not hit["cue"]:
        before, after = hit.string[: hit.start("month")][-1:], hit.string[hit.end() : hit.end() + 2]
        is_month = "0704" <= hit["month"] < "3600" and "01" <= hit["month"][2:] <= "12"
        has_right_size = is_month and len(hit["number"]) == (4 if hit["month"] < "1500" else 5)
        stands_alone = (hit["archive"] or before in " \n[(,;:") and not re.match(r"[-–/\w]|\.\d", after)
        if not (has_right_size and stands_alone and hit["dot"] == "." and (not hit["archive"] or "/" in hit[0])):
            return False
    found.setdefault("arxiv_id", f"{hit['month']}.{hit['number']}")
    return True


_ARCHIVE_NAMES = {name.replace("-", ""): name for name in ARXIV_ARCHIVES}


def _read_bibcode(hit: re.Match[str], found: Found) -> bool:
    code = unquote(hit[1])
    is_bibcode = bool(_BIBCODE_LAYOUT.fullmatch(code)) and (code[-2].isdigit() or ".." in code or code[-3].isdigit())
    if is_bibcode:
        found.setdefault("bibcode", code)
        if preprint := re.fullmatch(r"\d{4}arXiv(\d{4})\.?(\d{4,5})[A-Z.]", code):
            found.setdefault("arxiv_id", f"{preprint[1]}.{preprint[2]}")
    return is_bibcode


def _read_pmid(hit: re.Match[str], found: Found) -> bool:
    found.setdefault("pmid", hit[1])
    return True


def _read_isbn(hit: re.Match[str], found: Found) -> bool:
    isbn = re.sub(r"[^\dX]", "", (hit[1] or hit[2]).upper())
    # Without the word ISBN, only the check digit tells one from any other long number.
    if not hit[1] and sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(isbn)) % 10:
        return False
    found.setdefault("isbn", isbn)
    return True


def _read_url(hit: re.Match[str], found: Found) -> bool:
    url = "".join(hit[1].split()).rstrip(".,;]")
    found.setdefault("url", url.rstrip(").") if url.count(")") > url.count("(") else url)
    return True


_FINDERS: list[tuple[re.Pattern[str], re.Pattern[str], Callable[[re.Match[str], Found], bool]]] = [
    (re.compile(r"\d\d\d\d[a-z][a-z&.\d%]{14}"), _BIBCODE, _read_bibcode),
    (re.compile(r"\d\d\d\d(?:\d\d\d|\s?\.\s?\d{4})"), _ARXIV, _read_arxiv_id),
    (re.compile("pmid|pubmed"), _PMID, _read_pmid),
    (re.compile("isbn|97[89]"), _ISBN, _read_isbn),
    (re.compile(r"//|www\."), _URL, _read_url),
    (re.compile("doi|pmc"), _LEFT_OVER, lambda hit, found: True),
]
