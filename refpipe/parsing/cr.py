"""Web of Science CR strings. A token is read by what it looks like, never by its position alone."""

import re
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.text.columns import (
    Strings,
    blank_to_null,
    filled,
    flags,
    halves,
    join_by_row,
    map_distinct,
    map_where,
    matches,
    places,
    without_markup,
)
from refpipe.text.identifiers import ARXIV_ARCHIVES, clean_arxiv_id, clean_doi

_YEAR = r"^(1\d{3}|20\d{2})$"
_VOLUME = r"^[Vv]\d\S*( \S{1,8}){0,2}$"
_PAGE = r"^([Pp]\d\S*|p[A-Z]{1,4}[\d-]\S*|pe\d+)$"
# These could be words, so they count only after a source.
_LOOSE_VOLUME = r"^V([IVXLC]+([-/.][IVXLC\d]+)?|[A-Za-z]{1,4}[ .-]?\d\S*|[A-Z])$"
_LOOSE_PAGE = r"^(p[ivxlc]+|[Pp][IVXLC]+|p[A-Z]{1,3}|[Pp][A-Za-z]{1,3}\d+)$"
_ARTICLE = r"^ARTN \S"
_OTHER = r"^(PII|PMID|UNSP)[ :]+\S"
_INITIALS = r"^([A-Z]{1,3}|([A-Z]\.[ -]?){1,4})$"
_MARKED = (_YEAR, _VOLUME, _PAGE, _LOOSE_VOLUME, _LOOSE_PAGE, _ARTICLE, _OTHER, _INITIALS)
_PLACEHOLDERS = pa.array(["[Anonymous]", "[No title captured]", "[ANONYMOUS]", ""])

_ANNOTATIONS = "UNPUBLISHED|UNOPUB|UNPUB|IN PRESS|PREPRINT|CITED INDIRECTLY|PRIVATE COMMUNICATION?"
_ANNOTATED = re.compile(rf"^({_ANNOTATIONS})\b ?(.*)$|^(.*) (IN PRESS|UNPUB|UNPUBLISHED|UNOPUB)$")
_ARCHIVES = {name.replace("-", "").upper(): name for name in ARXIV_ARCHIVES}
_ARXIV_SOURCE = re.compile(rf"^(?:ARXIV ?)?({'|'.join(_ARCHIVES)})(\d{{7}})|^ARXIV ?(\d{{4}})(\d{{4,5}})(?:V\d+)?\b")

_PARTICLE = re.compile(r"(al|das?|de[lnr]?|della|di|dos?|du|el|l[ae]|st|v[ao]n)\.?", re.IGNORECASE)
_FAMILY_AND_INITIALS = re.compile(r"(.+?) ([A-Z]{1,4}|(?:[^\W\d_]\.[ -]{0,2})+[A-Z]?|[A-Z](?:[ -][A-Z])+)")
_PLAIN_NAME = r"^[A-Za-z'-]+ ([A-Z]{1,4}|[A-Z][a-z]+|([A-Z]\. ?)*[A-Z]\.)$"
_CUT_FAMILY = re.compile(r"([^.]{4,})\.([A-Z]{1,3})")


def parse_cr(strings: Strings) -> pa.Table:
    """One row of fields for each string, named as in parsed_references."""
    text = filled(strings)
    text = map_where(text, flags(pc.match_substring(text, "</")), without_markup)
    marked = map_where(text, flags(pc.starts_with(text, "DOI 10.")), lambda value: ", " + value)
    head, doi_slot = halves(marked, ", DOI ")
    head, patent = halves(head, ", Patent No. ")
    fields = _read_tokens(head)
    slot = _read_doi_slot(doi_slot)
    family, authors = _read_authors(fields["author"])
    source = _read_sources(fields["source"])
    patent = pc.binary_join_element_wise("Patent No.", patent, " ")
    other = pc.coalesce(fields["other"], slot["other"], patent)
    pmid = pc.struct_field(pc.extract_regex(other, r"PMID[ :]+(?P<pmid>\d+)"), "pmid")
    return pa.table(
        {
            "text": text,
            "first_author_family": family,
            "authors": authors,
            "year": fields["year"].cast(pa.int32()),
            "container": source["container"],
            "volume": pc.utf8_slice_codeunits(fields["volume"], 1),
            "first_page": pc.utf8_slice_codeunits(fields["page"], 1),
            "article_number": pc.coalesce(pc.utf8_slice_codeunits(fields["article"], 5), slot["article"]),
            "doi": slot["doi"],
            "other_dois": slot["other_dois"],
            "arxiv_id": pc.coalesce(slot["arxiv_id"], source["arxiv_id"]),
            "pmid": pmid,
            "annotation": source["annotation"],
            "other_information": other,
        }
    )


def _read_tokens(strings: pa.Array) -> dict[str, pa.Array]:
    split = pc.split_pattern(strings, ", ")
    tokens = pc.utf8_trim_whitespace(split.flatten())
    rows = pc.list_parent_indices(split).to_numpy()
    place = places(rows)
    encoded = pc.dictionary_encode(tokens)
    codes = encoded.indices.to_numpy()

    marked = np.flatnonzero(matches(encoded.dictionary, "|".join(_MARKED)))
    marked_tokens = encoded.dictionary.take(marked)

    def like(pattern: str) -> np.ndarray:
        found = np.zeros(len(encoded.dictionary), bool)
        found[marked] = matches(marked_tokens, pattern)
        return found[codes]

    def only(chosen: np.ndarray, end: int) -> np.ndarray:
        """Narrows to each row's first (0) or last (-1) chosen token."""
        at = np.flatnonzero(chosen)[:: end or 1]
        narrowed = np.zeros(len(chosen), bool)
        narrowed[at[places(rows[at]) == 0]] = True
        return narrowed

    def per_token(chosen: np.ndarray, values: np.ndarray, default: int) -> np.ndarray:
        by_row = np.full(len(strings), default)
        by_row[rows[chosen]] = values[chosen]
        return by_row[rows]

    year = only(like(_YEAR), 0)
    year_place = per_token(year, place, -1)
    after_source = place > np.maximum(year_place, 0) + 1
    kinds = {
        "year": year,
        "volume": only((like(_VOLUME) & (place > 0)) | (like(_LOOSE_VOLUME) & after_source), -1),
        "page": only((like(_PAGE) & (place > 0)) | (like(_LOOSE_PAGE) & after_source), -1),
        "article": only(like(_ARTICLE), -1),
        "other": like(_OTHER) & (place > 0),
    }
    word = ~np.logical_or.reduce(list(kinds.values()))
    word_count = np.bincount(rows[word], minlength=len(strings))[rows]
    # Without a year, the first word token is the author, unless it is the only one.
    undated_author = ((place == 0) & (word_count > 1)) | ((place == 1) & (word_count > 2) & like(_INITIALS))
    author = word & np.where(year_place >= 0, place < year_place, undated_author)
    is_said = ~flags(pc.is_in(encoded.dictionary, _PLACEHOLDERS))[codes]
    kinds |= {"author": author & is_said, "source": word & ~author & is_said}
    return {
        name: blank_to_null(join_by_row(tokens.filter(chosen), rows[chosen], len(strings), ", "))
        for name, chosen in kinds.items()
    }


_AUTHOR = pa.struct([("family", pa.string()), ("authors", pa.string())])


def _read_authors(names: pa.Array) -> tuple[pa.Array, pa.Array]:
    """The family names, and the names as 'Family, Given'. Python sees only the unusual ones."""
    is_plain = matches(names, _PLAIN_NAME)
    family, given = halves(names, " ")
    odd = map_distinct(pc.if_else(is_plain, None, names), _read_author, _AUTHOR)
    plain = family, pc.binary_join_element_wise(family, given, ", ")
    family, authors = (pc.if_else(is_plain, *readings) for readings in zip(plain, odd.flatten(), strict=True))
    return family, authors


@lru_cache(maxsize=200_000)
def _read_author(name: str) -> tuple[str, str]:
    family, given = _split_name(name)
    return family, f"{family}, {given}" if given else family


def _split_name(name: str) -> tuple[str, str]:
    if name.startswith("*"):
        return name.lstrip("* "), ""
    if ", " in name:
        family, _, given = name.partition(", ")
        return family, given
    if found := _CUT_FAMILY.fullmatch(name) or _FAMILY_AND_INITIALS.fullmatch(name):
        return found[1], found[2]
    parts = name.split()
    taken = 1
    while taken < len(parts) - 1 and _PARTICLE.fullmatch(parts[taken - 1]):
        taken += 1
    is_organisation = len(parts) - taken > 2 or (name.isupper() and "." not in name)
    return (name, "") if is_organisation else (" ".join(parts[:taken]), " ".join(parts[taken:]))


def _read_sources(sources: pa.Array) -> dict[str, pa.Array]:
    annotated = matches(sources, f"{_ANNOTATIONS}|^THESIS\\b")
    on_arxiv = matches(sources, r"^[A-Z ]+\d{7}")
    nothing = pa.nulls(len(sources), pa.string())
    return {
        "container": map_where(sources, annotated, lambda source: _split_annotation(source)[1]),
        "annotation": map_where(
            pc.if_else(annotated, sources, nothing), annotated, lambda source: _split_annotation(source)[0]
        ),
        "arxiv_id": map_where(pc.if_else(on_arxiv, sources, nothing), on_arxiv, _arxiv_id_in_source),
    }


def _split_annotation(source: str) -> tuple[str | None, str | None]:
    if found := _ANNOTATED.match(source):
        return found[1] or found[4], (found[2] or found[3] or "").strip() or None
    return "THESIS" if source.startswith("THESIS") else None, source


def _arxiv_id_in_source(source: str) -> str | None:
    found = _ARXIV_SOURCE.match(source)
    if not found:
        return None
    return f"{_ARCHIVES[found[1]]}/{found[2]}" if found[1] else clean_arxiv_id(f"{found[3]}.{found[4]}")


_SLOT = pa.struct(
    [(name, pa.string()) for name in ("doi", "arxiv_id", "article", "other")] + [("other_dois", pa.list_(pa.string()))]
)


def _read_doi_slot(slots: pa.Array) -> dict[str, pa.Array]:
    is_plain = matches(slots, r"^10\.\d{4,9}/[^\s%]*[A-Za-z\d]$")
    nothing = pa.scalar(None, pa.string())
    odd = map_distinct(pc.if_else(is_plain, nothing, slots), _read_odd_slot, _SLOT)
    fields = {field.name: pc.struct_field(odd, field.name) for field in _SLOT}
    fields["doi"] = pc.if_else(is_plain, pc.utf8_lower(slots), fields["doi"])
    return fields


def _read_odd_slot(slot: str) -> dict[str, object]:
    """Doubled prefixes, lists in brackets, URLs, and things that are no DOI at all."""
    dois: list[str] = []
    fields: dict[str, object] = {}
    for item in slot.split(", "):
        item = re.sub(r"^\[?(DOI )*", "", item.strip())
        if doi := clean_doi(item):
            dois.append(doi)
        elif "arxiv" in item.lower() and (arxiv_id := clean_arxiv_id(item)):
            fields["arxiv_id"] = arxiv_id
        elif item.startswith("ARTN "):
            fields["article"] = item[5:].rstrip("]")
        elif item:
            fields.setdefault("other", item.rstrip("]"))
    dois = list(dict.fromkeys(dois))
    return fields | {"doi": dois[0] if dois else None, "other_dois": dois[1:] or None}
