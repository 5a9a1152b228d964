"""Field values as databases write them, made into refpipe's."""

import html
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any
from urllib.parse import unquote

from refpipe.text.identifiers import clean_arxiv_id, clean_doi
from refpipe.text.languages import language_names
from refpipe.text.numbers import count_in, year_in

_INLINE_TAGS = "i|b|u|em|strong|sub|sup|inf|it|sc|scp|tt|span|italic|bold|roman|ovl|p|br|title|sec|inline-formula"
_TAG = re.compile(rf"</?(?:{_INLINE_TAGS}|[a-z]{{2,5}}:[a-z-]{{1,20}})(?: [^<>]{{0,300}}=[^<>]{{0,300}})? ?/?>", re.I)
_BLOCK_END = re.compile(r"</(?:jats:)?(?:p|title)>|<br ?/?>", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w{1,32};")
_ARXIV_DOI = "10.48550/arxiv."
_NOTED_IDS = {
    "doi": re.compile(r"(?:\bDOI: ?|doi\.org/)(10\.\S+)", re.IGNORECASE),
    "arxiv_id": re.compile(r"(?:arxiv(?: preprint)?: ?|arxiv\.org/(?:abs|pdf)/)(\S{7,40})", re.IGNORECASE),
    "pmid": re.compile(r"(?:PMID: ?|pubmed\.ncbi\.nlm\.nih\.gov/|/pubmed/)(\d+)"),
    "bibcode": re.compile(r"(?:Bibcode: ?|adsabs\.harvard\.edu/abs/)(\d{4}(?:[\w.&]|%26){14}[A-Za-z.])"),
}
_TIMES_CITED = re.compile(r"(?:cited by|times cited(?: in web of science core collection)?) ?:? *(\d+)", re.IGNORECASE)

# The first whose word is in a database's name for the type wins.
_WORK_TYPES = (
    ("erratum", ("correction", "erratum", "corrigendum")),
    ("book-review", ("book review", "bookreview", "review book")),
    ("chapter", ("chapter", "inbook", "incollection", "book section", "booksection", "book part")),
    ("preprint", ("preprint", "eprint", "posted content")),
    ("thesis", ("thesis", "dissertation")),
    ("proceedings-article", ("proceedings article", "conference paper", "paper conference", "inproceedings")),
    ("other", ("conference review", "peer review", "newspaper", "magazine")),
    ("journal-article", ("article", "review")),
    ("proceedings-article", ("proceedings paper", "conference")),
    ("book", ("book", "monograph")),
)


def plain_text(value: str) -> str:
    value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), value) if "&" in value else value
    return " ".join((_TAG.sub("", _BLOCK_END.sub(" ", value)) if "<" in value else value).split())


@lru_cache(maxsize=1024)
def work_type(name: str | None) -> str | None:
    """refpipe's word for a database's document type, or the database's own if there is none."""
    lowered = (name or "").lower()
    words = lowered.replace("-", " ").replace("_", " ")
    found = next((kind for kind, signs in _WORK_TYPES if any(sign in words for sign in signs)), "other")
    return lowered or None if found == "other" else found


def noted_ids(text: str) -> dict[str, Any]:
    """The ids that reference managers keep in a note or a link, for want of a field."""
    return {name: unquote(found[1]) for name, pattern in _NOTED_IDS.items() if (found := pattern.search(text))}


def noted_times_cited(note: str) -> str | None:
    """Scopus and Web of Science put the count in a note, where a format has no field for it."""
    found = _TIMES_CITED.search(note)
    return found[1] if found else None


def keyword_list(text: str) -> str:
    """Reference managers separate keywords by commas, unless they use semicolons."""
    return text if ";" in text else text.replace(",", ";")


def first(values: Any) -> Any:
    """Services give many fields now as a list and now as a single value."""
    return (values[0] if values else None) if isinstance(values, list) else values


def clean_work(work: dict[str, Any]) -> dict[str, Any]:
    """Blanks become null, identifiers bare, the year a number, other values text and the title plain."""
    cleaned: dict[str, Any] = {
        name: (value.strip() or None) if isinstance(value, str) else value if value is None else _text(name, value)
        for name, value in work.items()
    }
    cleaned["year"] = year_in(cleaned.get("year"))
    doi = cleaned["doi"] = clean_doi(cleaned.get("doi"))
    cleaned["arxiv_id"] = clean_arxiv_id(cleaned.get("arxiv_id") or (doi if doi and _ARXIV_DOI in doi else None))
    if cleaned.get("title"):
        cleaned["title"] = plain_text(cleaned["title"])
    for name, clean in _FOR_FILTERING.items():
        if cleaned.get(name):
            cleaned[name] = clean(cleaned[name])
    return cleaned


def distinct_items(text: str) -> str | None:
    """A list with '; ' between its items, each once, whatever its case."""
    items: dict[str, str] = {}
    for item in map(str.strip, plain_text(text).split(";")):
        items.setdefault(item.lower(), item)
    return "; ".join(filter(None, items.values())) or None


_FOR_FILTERING: dict[str, Callable[[str], object]] = {
    "keywords": distinct_items,
    "affiliations": distinct_items,
    "language": lru_cache(1024)(language_names),
    "times_cited": count_in,
}


def _text(name: str, value: Any) -> str | list[str] | None:
    if name == "other_ids":
        return list(value) or None
    return "; ".join(str(item) for item in value if item) or None if isinstance(value, list) else str(value)
