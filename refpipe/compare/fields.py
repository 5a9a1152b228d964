"""References and works in one normalised form, which every matcher compares."""

from typing import Any

import jellyfish
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.words import NUMBER_WORDS
from refpipe.text.columns import (
    NO_NUMBER,
    Strings,
    filled,
    fold,
    join_by_row,
    lengths,
    map_distinct,
    matches,
    places,
    whole,
)
from refpipe.text.tokens import first_number, letters, squashed, words

IDENTIFIERS = ("doi", "arxiv_id", "bibcode", "pmid")
# 'Correction to scaling in ...' is an article, so that word needs a colon or a quotation after it.
ERRATUM_TITLE = (
    r"(?i)^\W*(errat(um|a)|corrigend(um|a))\b"
    r"|^((author|publisher) )?correction( to| for)? ?([:\"“‘]|$)"
    r"|[:(–—-] ?(erratum|corrigendum)\W*$"
    r"|\(vol \S+, (pg |art no )?\S+, \d{4}\)$"
)
ERRATUM_TYPE = r"(?i)^(erratum|correction|corrigendum)$"
_SECOND_WORD = r"^([^ ,;]{4,}) (\p{Lu}[^ ,;]+),"
_MEETING_NOTE = ".conference: "  # which Embase adds to the name of a journal that prints the abstracts
_NO_AUTHOR = r"(?i)^\W*(anon|anonymous|unknown|no author\w*( listed| name available)?)\W*$"
# Web of Science rewrites the references that it links, as 'Varga PL' or once 'VARGA PL', and so vouches for them.
_CR_NAMES = (r"^[^,.]*\p{Ll}[^,.]*, \p{Lu}{1,4}$", r"^\P{Ll}+, \p{Lu}{1,4}$")
# Text is folded and '' when missing; numbers are NO_NUMBER when missing.
_MOST_AUTHORS = 30
_LONGEST_TEXT = 2000  # beyond this, a string is a list of authors or several references run together


def work_fields(works: pa.Table) -> pa.Table:
    fields = _common_fields(works)
    indexed_family, indexed_initials = _first_author(works["first_author_indexed"])
    has_indexed = pc.not_equal(indexed_family, "")
    indexed_family = pc.if_else(has_indexed, indexed_family, fields["family"])
    return pa.table(
        fields
        | {
            "work_id": works["work_id"],
            "abbrev": words(fold(works["container_abbrev"])),
            "indexed_family": indexed_family,
            "indexed_initials": pc.if_else(has_indexed, indexed_initials, fields["initials"]),
            "soundex": _soundex(indexed_family),
            "type": filled(works["type"]),
            "is_erratum": pa.array(matches(works["type"], ERRATUM_TYPE) | matches(works["title"], ERRATUM_TITLE)),
            "other_ids": works["other_ids"],
        }
    )


def reference_fields(parsed: pa.Table) -> pa.Table:
    fields = described_references(parsed)
    more = {
        "soundex": _soundex(fields["family"]),
        "annotation": fold(parsed["annotation"]),
        "citing_year": _integers(parsed["citing_year"]),
        "has_inherited_authors": parsed["has_inherited_authors"].fill_null(False),
        "other_dois": parsed["other_dois"],
    }
    # The citing paper's authors if the cited author is among them, '-' if not, and '' if they are unknown.
    more |= {name: parsed[name] for name in ["citing_families"] if name in parsed.column_names}
    return with_columns(fields, more)


def described_references(parsed: pa.Table) -> pa.Table:
    """What the references say of the works that they cite."""
    named = pc.coalesce(parsed["authors"], parsed["first_author_family"], parsed["collaboration"], parsed["editors"])
    fields = _common_fields(parsed.set_column(parsed.column_names.index("authors"), "authors", named))
    # 'McGowan Conor P.' may have a family name of two words, or a given name in full.
    has_two = pa.array(matches(named, _SECOND_WORD))
    other = _first_author(pc.replace_substring_regex(whole(named).filter(has_two), _SECOND_WORD, r"\1, \2 "))
    other_family, other_initials = map(
        pc.replace_with_mask, (fields["family"], fields["initials"]), [has_two] * 2, other
    )
    return pa.table(
        fields
        | {
            "abbrev": fields["source"],  # a reference does not say which it gives
            "indexed_family": other_family,
            "indexed_initials": other_initials,
            "type": pa.repeat("", len(parsed)),
            "is_erratum": pa.array(matches(parsed["title"], ERRATUM_TITLE)),
            "author_style": pa.array(np.select([matches(named, style) for style in _CR_NAMES], [0, 1], 2)),
            "text": fold(_cut(parsed["text"])),
            "kind": filled(parsed["kind"]),
            "record_id": filled(parsed["record_id"]),
        }
    )


def with_columns(fields: pa.Table, more: dict[str, Any]) -> pa.Table:
    return pa.table(dict(zip(fields.column_names, fields.columns, strict=True)) | more)


def _common_fields(rows: pa.Table) -> dict[str, pa.Array]:
    authors = pc.if_else(matches(rows["authors"], _NO_AUTHOR), "", rows["authors"])
    family, initials = _first_author(authors)
    volume, page = fold(rows["volume"]), fold(rows["first_page"])
    first_page = _page_number(page)
    roman = pa.array(NUMBER_WORDS.values()).take(pc.index_in(volume, pa.array(NUMBER_WORDS))).fill_null(NO_NUMBER)
    return {
        "family": family,
        "initials": initials,
        "name": letters(fold(pc.list_element(pc.split_pattern(filled(authors), ";", max_splits=1), 0))),
        "families": _families(authors),
        "year": _integers(rows["year"]),
        "title": words(fold(_cut(rows["title"]))),
        "main_title_size": pa.array(_main_title_size(rows["title"])),
        "source": words(pc.list_element(pc.split_pattern(fold(_cut(rows["container"])), _MEETING_NOTE), 0)),
        "volume": pa.array(np.maximum(first_number(volume), roman.to_numpy())),
        "volume_text": squashed(volume),
        "issue": pa.array(first_number(rows["issue"])),
        "page": pa.array(first_page),
        "page_text": squashed(page),
        "last_page": pa.array(_in_full(first_number(rows["last_page"]), first_page)),
        "article": pa.array(_page_number(fold(rows["article_number"]))),
        **{name: filled(rows[name]) for name in IDENTIFIERS},
    }


def _cut(strings: Strings) -> pa.Array:
    """Keeps both ends of an overlong string: the first authors, and the source with its numbers."""
    strings = filled(strings)
    is_long = pc.greater(pc.binary_length(strings), _LONGEST_TEXT)
    if not pc.any(is_long).as_py():
        return strings
    half = _LONGEST_TEXT // 2
    ends = pc.binary_join_element_wise(
        pc.utf8_slice_codeunits(strings, 0, half), pc.utf8_slice_codeunits(strings, -half), " "
    )
    return pc.if_else(pc.greater(pc.utf8_length(strings), _LONGEST_TEXT), ends, strings)


def _integers(column: Strings) -> pa.Array:
    return whole(column).cast(pa.int64()).fill_null(NO_NUMBER)


def _main_title_size(titles: Strings) -> np.ndarray:
    """How many letters and digits stand before a subtitle."""
    return lengths(squashed(fold(pc.list_element(pc.split_pattern(_cut(titles), ": ", max_splits=1), 0))))


def _page_number(pages: pa.Array) -> np.ndarray:
    """The letter in 07B909 does not end the number."""
    return first_number(pc.replace_substring_regex(pages, r"^(\d+)[a-z]{1,2}(\d)", r"\1\2"))


def _in_full(last: np.ndarray, first: np.ndarray) -> np.ndarray:
    """The last page of 1127-35 is 1135."""
    scale = 10 ** np.ceil(np.log10(np.maximum(last, 1) + 1)).astype(np.int64)
    return np.where((last >= 0) & (last < first), first - first % scale + last, last)


def _first_author(authors: Strings) -> tuple[pa.Array, pa.Array]:
    encoded = pc.dictionary_encode(pc.list_element(pc.split_pattern(filled(authors), ";", max_splits=1), 0))
    name = pc.extract_regex(encoded.dictionary, r"(?s)^(?P<family>[^,]*),?(?P<given>.*)")
    # 'JH' is two initials, and 'John' or 'JOHN' one.
    given = pc.replace_substring_regex(pc.struct_field(name, "given"), r"(\pL)(\p{Lu}{3,}|\p{Ll}{2,})", r"\1")
    family = letters(pc.replace_substring_regex(fold(pc.struct_field(name, "family")), "^the ", ""))
    return family.take(encoded.indices), letters(fold(given)).take(encoded.indices)


def _families(authors: Strings) -> pa.Array:
    """The family names in order, words kept apart by ' ' and names by ';'."""
    encoded = pc.dictionary_encode(filled(authors))
    split = pc.split_pattern(encoded.dictionary, ";", max_splits=_MOST_AUTHORS)
    rows = pc.list_parent_indices(split).to_numpy()
    kept = places(rows) < _MOST_AUTHORS
    names = pc.list_element(pc.split_pattern(split.flatten().filter(kept), ",", max_splits=1), 0)
    return join_by_row(words(fold(names)), rows[kept], len(split), ";").take(encoded.indices)


def _soundex(families: pa.Array) -> pa.Array:
    return map_distinct(families, jellyfish.soundex)
