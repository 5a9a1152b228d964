"""What a BibTeX entry's fields say about a work."""

import re
from typing import Any

from refpipe.read.entries import tagged_entry
from refpipe.read.formats.bibtex.syntax import BibtexEntry
from refpipe.read.items import Entry
from refpipe.read.values import keyword_list, noted_ids, noted_times_cited, work_type
from refpipe.text.identifiers import clean_arxiv_id
from refpipe.text.latex import latex_to_text
from refpipe.text.names import are_whole_names, family_first, name_list, person
from refpipe.text.numbers import page_range

_BIBCODE = re.compile(r"(?=.*\.|....arXiv)\d{4}[A-Za-z][\w&.]{13}[A-Za-z.]")
_ARXIV_MENTION = re.compile(r"(?:arxiv|(?<![\w/])abs/)\D{0,30}\d[\d.]{6,9}", re.IGNORECASE)
_ESCAPE = re.compile(r"\\(?=[_%&#$])|\\url|[{}]")
_BRACE_OR_AND = re.compile(r"[{}]|(?<=\s)and(?=\s)", re.IGNORECASE)


def bibtex_reference(entry: BibtexEntry) -> Entry:
    """The entry as one of a reference list."""
    return tagged_entry(entry.raw, bibtex_work(entry), entry.key or None, "bibtex")


def bibtex_work(entry: BibtexEntry) -> dict[str, Any]:
    def text(*names: str) -> str:
        return latex_to_text(next(filter(None, map(entry.fields.get, names)), ""))

    def verbatim(*names: str) -> str:
        return unescaped(" ".join(entry.fields.get(name, "") for name in names)).strip()

    container = text("journal", "journaltitle", "booktitle", "school")
    pages = page_range(text("pages"))
    is_eprint = bool(re.match(r"arxiv|corr$", container, re.IGNORECASE))
    mention = _ARXIV_MENTION.search(verbatim("journal", "volume", "pages", "eid", "url", "note", "howpublished"))
    noted = noted_ids(verbatim("adsurl", "url", "note", "howpublished"))
    archive = text("eprinttype", "archiveprefix").lower()
    is_pubmed, eprint = archive == "pubmed", verbatim("eprint") if not archive or "arxiv" in archive else None
    arxiv_id = next(
        filter(None, map(clean_arxiv_id, (eprint, verbatim("arxivid", "arxiv"), mention and mention[0]))), None
    )
    place = {"volume": text("volume"), "issue": text("number", "issue"), **pages}
    return {
        "title": ": ".join(filter(None, (text("title"), text("subtitle")))),
        "authors": bibtex_names(entry.fields.get("author", "")),
        "editors": bibtex_names(entry.fields.get("editor", "")),
        "year": text("year", "date"),
        "container": container,
        "container_abbrev": text("shortjournal", "abbrev_source_title"),
        **({} if is_eprint else place | {"article_number": text("eid", "art_number", "article-number", "articleno")}),
        "publisher": text("publisher", "institution"),
        "doi": verbatim("doi") or noted.get("doi"),
        "arxiv_id": arxiv_id,
        "bibcode": entry.key if _BIBCODE.fullmatch(entry.key) else noted.get("bibcode"),
        "pmid": text("eprint") if is_pubmed else text("pmid", "pubmed_id") or noted.get("pmid"),
        "isbn": text("isbn").replace("-", "").partition(" ")[0],
        "type": "preprint"
        if is_eprint or (arxiv_id and not container and entry.type != "book")
        else work_type(entry.type),
        "abstract": " ".join(verbatim("abstract").split()),
        "keywords": [keyword_list(text("author_keywords")), keyword_list(text("keywords"))],
        "language": text("language", "langid"),
        "affiliations": text("affiliations", "affiliation"),
        "times_cited": noted_times_cited(verbatim("note")),
    }


def unescaped(value: str) -> str:
    """A value that is not LaTeX, such as a link, without the escapes that exporters add all the same."""
    return _ESCAPE.sub("", value)


def bibtex_names(value: str) -> str | None:
    names, depth, start = [], 0, 0
    for found in _BRACE_OR_AND.finditer(value):
        depth += {"{": 1, "}": -1}.get(found[0], 0)
        if depth == 0 and len(found[0]) > 1:
            names.append(value[start : found.start()])
            start = found.end()
    given = (name.strip() for name in (*names, value[start:]))
    return name_list(one for name in given if name.lower() != "others" for one in _people(name))


def _people(name: str) -> list[str]:
    """Authors often type commas where BibTeX wants 'and'."""
    parts = latex_to_text(name).split(",") if "," in name and not name.startswith("{") else []
    return list(map(family_first, parts)) if are_whole_names(parts) else [_name(name)]


def _name(name: str) -> str:
    if re.fullmatch(r"\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}", name):
        return latex_to_text(name)
    if "," not in name and (braced := re.fullmatch(r"([^{}]*[ ~])\{([^{}\\]*)\}", name)):
        return person(latex_to_text(braced[2]), latex_to_text(braced[1]))
    parts = [part.strip() for part in latex_to_text(name).split(",")]
    if len(parts) == 3:  # Family, Jr., Given
        return person(parts[0], parts[2] if parts[1].rstrip(".") in ("Jr", "Sr", "II", "III", "IV") else parts[1])
    return person(*parts) if len(parts) == 2 else family_first(", ".join(parts))
