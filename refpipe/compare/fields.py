"""References and works in one normalised form, which every matcher compares."""

import re
from functools import lru_cache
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
    flags,
    fold,
    halves,
    join_by_row,
    lengths,
    map_distinct,
    matches,
    on_distinct,
    places,
    whole,
    without_prefix,
)
from refpipe.text.tokens import first_number, letters, squashed, words

IDENTIFIERS = ("doi", "arxiv_id", "bibcode", "pmid")
DESCRIBED_COLUMNS = [  # those of described_references
    *("family", "initials", "name", "families", "indexed_family", "indexed_initials", "author_style", "year", "title"),
    *("main_title_size", "source", "abbrev", "volume", "volume_text", "issue", "page", "page_text", "last_page"),
    *("article", *IDENTIFIERS, "record_id", "type", "is_erratum", "text", "kind"),
]
# 'Correction to scaling in ...' is an article, so that word needs a colon or a quotation after it.
ERRATUM_TITLE = (
    r"(?i)^\W*(errat(um|a)|corrigend(um|a))\b"
    r"|^((author|publisher) )?correction( to| for)? ?([:\"“‘]|$)"
    r"|[:(–—-] ?(erratum|corrigendum)\W*$"
    r"|\(vol \S+, (pg |art no )?\S+, \d{4}\)$"
)
ERRATUM_TYPE = r"(?i)^(erratum|correction|corrigendum)$"
_SECOND_WORD = r"^[^ ,;]{4,} \p{Lu}[^ ,;]+,"
_GIVEN_NAME = re.compile("[Aa](A{3,}|a{2,})?")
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
    first_word, rest = halves(whole(named).filter(has_two), " ")
    other = _first_author(pc.binary_join_element_wise(first_word, rest, ","))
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
            "author_style": pa.array(_author_style(filled(named))),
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
        "name": letters(fold(halves(authors, ";")[0])),
        "families": _families(authors),
        "year": _integers(rows["year"]),
        "title": words(fold(_cut(rows["title"]))),
        "main_title_size": pa.array(_main_title_size(rows["title"])),
        "source": words(halves(fold(_cut(rows["container"])), _MEETING_NOTE)[0]),
        "volume": pa.array(np.maximum(first_number(volume), roman.to_numpy())),
        "volume_text": squashed(volume),
        "issue": pa.array(first_number(rows["issue"])),
        "page": pa.array(first_page),
        "page_text": squashed(page),
        "last_page": pa.array(_in_full(first_number(rows["last_page"]), first_page)),
        "article": pa.array(_page_number(fold(rows["article_number"]))),
        **{name: filled(rows[name]) for name in IDENTIFIERS},
    }


def _author_style(names: pa.Array) -> np.ndarray:
    styles, may_be_cr = np.full(len(names), 2), ~flags(pc.ends_with(names, "."))
    styles[may_be_cr] = np.select([matches(names.filter(may_be_cr), style) for style in _CR_NAMES], [0, 1], 2)
    return styles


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
    return lengths(squashed(fold(halves(_cut(titles), ": ")[0])))


def _page_number(pages: pa.Array) -> np.ndarray:
    """The letter in 07B909 does not end the number."""
    inner = r"^(\d+)[a-z]{1,2}(\d)"
    return on_distinct(pages, lambda some: first_number(pc.replace_substring_regex(some, inner, r"\1\2"))).to_numpy()


def _in_full(last: np.ndarray, first: np.ndarray) -> np.ndarray:
    """The last page of 1127-35 is 1135."""
    scale = 10 ** np.ceil(np.log10(np.maximum(last, 1) + 1)).astype(np.int64)
    return np.where((last >= 0) & (last < first), first - first % scale + last, last)


def _first_author(authors: Strings) -> tuple[pa.Array, pa.Array]:
    family, given = halves(halves(authors, ";")[0], ",")
    return letters(without_prefix(fold(family), "the ")), on_distinct(given, _initials)


def _initials(given: pa.Array) -> pa.Array:
    """'JH' is two initials, and 'John' or 'JOHN' one."""
    return letters(fold(map_distinct(given, _first_letters)))


@lru_cache(maxsize=100_000)
def _first_letters(given: str) -> str:
    shape = "".join(["A" if letter.isupper() else "a" if letter.islower() else " " for letter in given])
    return "".join([given[found.start()] for found in _GIVEN_NAME.finditer(shape)]) if shape.strip() else given


def _families(authors: Strings) -> pa.Array:
    """The family names in order, words kept apart by ' ' and names by ';'."""
    split = pc.split_pattern(filled(authors), ";", max_splits=_MOST_AUTHORS)
    rows = pc.list_parent_indices(split).to_numpy()
    kept = places(rows) < _MOST_AUTHORS
    return join_by_row(words(fold(halves(split.flatten().filter(kept), ",")[0])), rows[kept], len(split), ";")


def _soundex(families: pa.Array) -> pa.Array:
    return map_distinct(families, jellyfish.soundex)
