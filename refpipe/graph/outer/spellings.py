"""The distinct spellings among references, and the fields by which they are compared."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.graph.numbering import PART_NUMBER, part_numbers
from refpipe.text.columns import NO_NUMBER, Strings, filled, flags, fold, lengths, matches, whole
from refpipe.text.tokens import first_number, hashed, letters, mixed, words

IDENTIFIERS = ("doi", "arxiv_id", "bibcode", "pmid", "record_id")
SPELLING_COLUMNS = ["ref_id", "part", "text", "authors", "container", "first_page", "year"]
FIELD_COLUMNS = [
    *("kind", "authors", "first_author_family", "collaboration", "year", "title", "container"),
    *("volume", "first_page", "last_page", "article_number", "other_information", "text", *IDENTIFIERS),
]

MOST_ISSUES = 12
_LONGEST_NAME = 200
_LONGEST_TEXT = 300
_LONGEST_ARTICLE = 60  # pages
_LAST_NUMBER = r" (\d{1,2})$"  # as a CR string gives a part
# Strings that name no work, and that are equal in references to different ones.
_BLANK = (
    r"(?i)^\W*(\[?(anonymous|no title captured)\W*)*(\d{4}\W*)?(thesis|communication|unpub|in press|ibid|op\W+cit)?\W*$"
    r'|^\{".*\}$'  # a reference that was deposited with a key and no field
)


def spelling_hashes(references: pa.Table) -> np.ndarray:
    """Fields count as well as the text, since they may come from the entry before. A blank equals no other."""
    hashes = whole(references["year"]).fill_null(0).to_numpy().astype(np.uint64)
    for name in ("text", "authors", "container", "first_page"):
        hashes = mixed(hashes) + hashed(references[name])
    blank = _are_blank(references)
    own = references.select(["ref_id", "part"]).filter(blank)
    hashes[blank] = hashed(own["ref_id"]) + own["part"].to_numpy().astype(np.uint64)
    return mixed(hashes)


def _are_blank(references: pa.Table) -> np.ndarray:
    blank = lengths(references["authors"]) == 0
    blank[blank] = matches(filled(references["text"].filter(blank)), _BLANK)
    return blank


def spelling_fields(references: pa.Table) -> pa.Table:
    """Text is folded and '' when missing, numbers are NO_NUMBER, and identifiers are hashes."""
    is_titled = lengths(references["title"]) > 0
    source = _name(pc.if_else(_are_blank(references), "", references["container"]))
    named = pc.coalesce(*(references[name] for name in ("authors", "first_author_family", "collaboration")))
    authors = cut(fold(named), 0, _LONGEST_NAME)
    family, given = _halves(_halves(authors, ";")[0], ",")
    volume = _number(fold(references["volume"]))
    page = _number(fold(pc.coalesce(references["first_page"], references["article_number"])))
    is_cr = flags(pc.equal(references["kind"], "cr"))
    # A CR string has no title, but a book's stands in its source.
    name = pc.if_else(is_titled, _name(references["title"]), source)
    return pa.table(
        {
            "family": letters(family),
            "initial": cut(letters(given), 0, 1),
            "authors": authors,
            "group": letters(fold(references["collaboration"])),
            "year": whole(references["year"]).fill_null(NO_NUMBER),
            "is_titled": is_titled,
            "name": name,
            "part_number": _part_number(name, page == NO_NUMBER),
            "text": _name(pc.if_else(is_cr, "", references["text"]), _LONGEST_TEXT),
            "source": pc.if_else(is_titled, source, ""),
            "volume": volume,
            "page": page,
            "last_page": first_number(references["last_page"]).clip(max=1 << 30).astype(np.int32),
            "sure_page": np.where(is_titled & _may_mislead(references, page, volume), NO_NUMBER, page).astype(np.int32),
            "other": hashed(pc.if_else(is_cr, references["other_information"], "")),
            **{column: hashed(references[column]) for column in IDENTIFIERS},
        }
    )


def _name(strings: Strings, longest: int = _LONGEST_NAME) -> pa.Array:
    return words(cut(fold(strings), 0, longest))


def cut(folded: pa.Array, start: int, stop: int | None) -> pa.Array:
    """Slices by bytes, which is quicker than by characters."""
    return pc.binary_slice(folded.view(pa.binary()), start, stop).view(pa.string())


def _halves(strings: pa.Array, separator: str) -> tuple[pa.Array, pa.Array]:
    split = pc.split_pattern(pc.binary_join_element_wise(strings, "", separator), separator, max_splits=1)
    return pc.list_element(split, 0), pc.list_element(split, 1)


def _part_number(names: pa.Array, chosen: np.ndarray) -> np.ndarray:
    """Where no page does so, this keeps a title without a number from joining part I to part II."""
    numbers = np.full(len(names), NO_NUMBER, np.int32)
    chosen = chosen & matches(names, f"{PART_NUMBER}|{_LAST_NUMBER}")
    numbered = pc.replace_substring_regex(names.filter(chosen), _LAST_NUMBER, r" part \1")
    numbers[chosen] = [next(iter(part_numbers(name)), NO_NUMBER) for name in numbered.to_pylist()]
    return numbers


def _may_mislead(references: pa.Table, page: np.ndarray, volume: np.ndarray) -> np.ndarray:
    """A lone page may be one that is quoted from a book, an issue, or a range that lost its dash, as 8192 for 81-92."""
    is_range = np.zeros(len(page), bool)
    for scale in (100, 1000, 10_000):
        first, last = np.divmod(page, scale)
        is_range |= (first >= scale // 10) & (first < last) & (last <= first + _LONGEST_ARTICLE)
    is_doubtful = (is_range | (page <= MOST_ISSUES)) & (lengths(references["first_page"]) > 0)
    return (lengths(references["last_page"]) == 0) & (is_doubtful | (volume == NO_NUMBER))


def _number(folded: pa.Array) -> np.ndarray:
    """The first number, or for a Roman one or a letter, a large number made from its text."""
    number = first_number(folded)
    made = (hashed(folded) >> np.uint64(34)).astype(np.int64) + (1 << 30)
    return np.where(number >= 0, number % (1 << 30), np.where(lengths(folded) > 0, made, NO_NUMBER)).astype(np.int32)
