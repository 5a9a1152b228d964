"""From the stretches that the labeller found to the values of parsed_references."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing.names import NAMES, read_names
from refpipe.parsing.rows import only_matching
from refpipe.text.columns import Strings, blank_to_null, filled, map_distinct, matches, whole

_PAGE = r"[A-Za-z]{0,3}\d+(?:[A-Za-z]{1,2}\d*\b)?|\b(?:[ivxlc]+|[IVXLC]+)\b"
_PAGES = re.compile(rf"({_PAGE})(?:\s*(?:[-–—−?~\ufffd]+|to\b)\s*({_PAGE}))?")
_PAGE_RANGE = pa.struct([("first", pa.string()), ("last", pa.string())])
_VOLUME = pa.struct([(name, pa.string()) for name in ("series", "volume", "issue")])
_SERIES_AND_VOLUME = re.compile(r"([A-E]) ?(\d+(?: ?[-–] ?\d+)?)")
_VOLUME_AND_ISSUE = re.compile(r"(\w+) ?\(([^()]+)\)?")
_ARTICLE_NUMBER = (
    r"(?i)(?:\bart(?:icle|\.)? ?(?:no\.?|number|id\.?|#)|(?:\d\)?,|\.) ?(?:article|art\.|artn|e?id\.))[ :]*"
    r"(?P<number>[a-z]{0,5}\d[\da-z]*)(?:$|[.,;)]| \(| ?\[)"
)
_DAYS = r"(?i)[,(] ?(?P<days>[0-3]?\d[-–][0-3]?\d) (?:jan|f[eé][bv]|ma[riy]|a[pv]r|ju[inl]|au?g|sep|o[ck]t|nov|d[eé]c)"
_ANNOTATIONS = {
    "IN PRESS": r"\bin (the )?press\b|\bto (appear|be published)\b|\bforthcoming\b|[,(] ?accepted\b|sous presse",
    "SUBMITTED": r"[,.(] ?submitted\b",
    "IN PREPARATION": r"[,.(] ?in prep(\.|aration[.,)]|aration$|$)",
    "UNPUBLISHED": r"[,.(\[] ?unpublished\b",
    "PRIVATE COMMUNICATION": r"\b(private|personal|priv\.|pers\.) ?comm(unications?\b|\.)",
    "THESIS": r"(ph\.? ?d|d\.? ?phil|doctoral|master'?’?s?|m\.? ?sc?|m\.? ?a|diploma)\.? ?(thesis|diss)"
    r"|[,.(\[] ?(thesis|th[eè]se de|dissertation)\b",
    "ERRATUM": r"(^|[,.(\[] ?)(erratum|corrigendum)\b|\d ?\(E\)",
}


def normalise(spans: pa.Table, texts: pa.Array) -> dict[str, pa.Array]:
    """`texts` are the strings in which the spans were found."""
    authors = map_distinct(spans["author"], read_names, NAMES)
    editors = map_distinct(spans["editor"], read_names, NAMES)
    year, volume, issue = _untangled(*(whole(spans[field]) for field in ("year", "volume", "issue")))
    volume = map_distinct(_without_days(volume, texts), _read_volume, _VOLUME)
    pages = map_distinct(spans["pages"], _read_pages, _PAGE_RANGE)
    container = map_distinct(spans["container"], _read_container)
    article = extract(texts, _ARTICLE_NUMBER)
    is_article = pc.equal(pages.field("first"), article).fill_null(False)
    nothing = pa.scalar(None, pa.string())
    return {
        "first_author_family": pc.struct_field(authors, "family"),
        "authors": pc.struct_field(authors, "people"),
        "collaboration": pc.struct_field(authors, "group"),
        "editors": pc.struct_field(editors, "people"),
        "year": _years(year, texts),
        "title": _trimmed(pc.if_else(matches(spans["title"], r"^\PL*[A-Z]?\)$"), nothing, whole(spans["title"]))),
        "container": pc.coalesce(
            pc.binary_join_element_wise(container, pc.struct_field(volume, "series"), " "), container
        ),
        "volume": pc.struct_field(volume, "volume"),
        "issue": pc.coalesce(_trimmed(issue), pc.struct_field(volume, "issue")),
        "first_page": pc.if_else(is_article, nothing, pc.struct_field(pages, "first")),
        "last_page": pc.struct_field(pages, "last"),
        "article_number": article,
        "publisher": _trimmed(spans["publisher"]),
        "annotation": _annotations(texts),
        "other_information": _trimmed(pc.binary_join_element_wise(filled(spans["note"]), filled(spans["other"]), "; ")),
    }


def extract(strings: Strings, pattern: str) -> pa.Array:
    """The pattern's one group. Looking first is far quicker than extracting everywhere."""
    return pc.struct_field(pc.extract_regex(only_matching(strings, pattern), pattern), 0)


def _untangled(year: pa.Array, volume: pa.Array, issue: pa.Array) -> tuple[pa.Array, pa.Array, pa.Array]:
    # In 'AIP Conf. Proc. 2010, 1822' both could be years, but no journal of 1822 had a volume 2010.
    is_swapped = matches(year, r"^1[5-8]\d\d$") & matches(volume, r"^(19[5-9]|20[0-3])\d$")
    year, volume = pc.if_else(is_swapped, volume, year), pc.if_else(is_swapped, year, volume)
    # '8(2)' is a volume and its issue, whichever of the two it was taken for.
    is_both = pc.and_(pa.array(matches(issue, r"^\d+ ?\([^()]+\)?$")), pc.is_null(volume))
    return year, pc.if_else(is_both, issue, volume), pc.if_else(is_both, pa.scalar(None, pa.string()), issue)


def _without_days(volume: pa.Array, texts: pa.Array) -> pa.Array:
    """The days of a meeting, as in 'Lyon, 2-6 July', are no double volume."""
    nothing = pa.scalar(None, pa.string())
    days = extract(pc.if_else(matches(volume, "[-–]"), texts, nothing), _DAYS)
    return pc.if_else(pc.equal(volume, days).fill_null(False), nothing, volume)


def _years(printed: Strings, texts: pa.Array) -> pa.Array:
    """Of several years, the one in brackets after the page, and otherwise the first: a meeting's is not the book's."""
    years = extract(printed, r"(?P<year>1\d{3}|20\d\d)")
    several = pc.if_else(matches(printed, ";"), texts, pa.scalar(None, pa.string()))
    return pc.coalesce(extract(several, r"\d, \w*\d ?\((?P<year>1\d{3}|20\d\d)\)"), years).cast(pa.int32())


def _trimmed(strings: Strings) -> pa.Array:
    return blank_to_null(pc.utf8_trim(strings, " ,;:."))


def _read_container(printed: str) -> str | None:
    """Keeps a final stop only where it ends an abbreviation: 'Phys. Rev.', but 'Nature' and 'Phys. Rev. D'."""
    bare = printed.strip(" ,;:.")
    last_word = re.split(r"[ .]", bare)[-1]
    is_abbreviation = "." in bare and last_word.isalpha() and len(last_word) < 10 and last_word not in "ABCDE"
    is_kept = printed.endswith(".,") or (is_abbreviation and printed.endswith("."))
    return bare + "." if is_kept and bare else bare or None


def _read_volume(printed: str) -> tuple[str | None, str | None, str | None]:
    """The letter of 'Phys. Rev. D91' names the journal."""
    printed = printed.strip(" ,;:.")
    if found := _SERIES_AND_VOLUME.fullmatch(printed):
        return found[1], found[2].replace(" ", ""), None
    if found := _VOLUME_AND_ISSUE.fullmatch(printed):
        return None, found[1], found[2]
    return None, printed or None, None


def _read_pages(printed: str) -> tuple[str | None, str | None]:
    first, _, last = printed.partition("-")
    if first.isdigit() and last.isdigit():
        return first, _in_full(first, last)
    found = _PAGES.search(printed)
    if not found:
        return None, None
    return found[1], found[2] and _in_full(found[1], found[2])


def _in_full(first: str, last: str) -> str:
    """118-27 ends on 127, and K41-K5 on K45."""
    if len(last) >= len(first):
        return last
    prefix = first.rstrip("0123456789")
    start, end = first[len(prefix) :], last.removeprefix(prefix)
    if not (start.isdigit() and end.isdigit()):
        return last
    full = start[: max(len(start) - len(end), 0)] + end
    return prefix + full if (len(full), full) >= (len(start), start) else last


def _annotations(texts: pa.Array) -> pa.Array:
    return map_distinct(only_matching(texts, "(?i)" + "|".join(_ANNOTATIONS.values())), _annotation)


def _annotation(text: str) -> str | None:
    return next((name for name, pattern in _ANNOTATIONS.items() if re.search(pattern, text, re.I)), None)
