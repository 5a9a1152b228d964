"""The keys under which works are indexed and looked up.

A key is a sum of hashes, so it does not depend on which field a value stood in: a swapped volume and page
give the same key, and so do two tokens picked from a raw string that no parser understood.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.text.columns import NO_NUMBER, Strings, buffers, cut, filled, flags, lengths, places, whole
from refpipe.text.tokens import Tokens, as_digits, hashed, hashed_numbers, mixed, tokens

IDENTIFIER_WEIGHT = 50.0
_IDENTIFIERS = ("doi", "arxiv_id", "bibcode", "pmid")
_TITLE_PAIRS = 10
_TEXT_PAIRS = 80
_PAGES_A_STRETCH, _MOST_STRETCHES = 24, 3
_TEXT_NAMES = 3
_TEXT_NUMBERS = 6


class Keys(NamedTuple):
    rows: np.ndarray
    hashes: np.ndarray
    weight: float = 1.0


def work_keys(works: pa.Table) -> Iterator[Keys]:
    yield from _identifier_keys(works, "other_ids")
    yield _key(hashed(works["work_id"]))
    year, volume, page, last_page, article = _numbers(works, "year", "volume", "page", "last_page", "article")
    family, indexed = hashed(works["family"]), hashed(works["indexed_family"])
    families, fragments = tokens(works["families"]), _fragments(works["family"])
    names = _words(families, 3)
    first_word, second_word = _leading(names, 2, len(works))
    place = np.where(page > 0, page, article)
    sound, source, abbrev = hashed(works["soundex"]), _source_start(works["source"]), _source_start(works["abbrev"])
    # The second word is the rest of a compound name, or the second author.
    for name in _distinct(family, indexed, first_word, second_word):
        for other in (year, volume, place):
            yield _key(name, other)
    for fragment in fragments:
        yield _key(fragment, volume)
        yield _key(fragment, place)
    yield _key(fragments[1], year, abbrev)
    yield _word_pairs(families, 2)
    for name in _distinct(family, indexed):
        yield _key(name, _initial(works["initials"]))
    yield _key(family, _initial(works["initials"]), year)
    for number in _distinct(page, article):
        yield _key(volume, number)
        yield _key(year, volume, number)
        yield _key(sound, number)
    for start in _distinct(source, abbrev):
        yield _key(year, start, place)
        yield _key(family, start)
    first, last = (whole(works[name]).to_numpy() // _PAGES_A_STRETCH for name in ("page", "last_page"))
    for stretch in (first + step for step in range(_MOST_STRETCHES)):
        yield _key(year, volume, _stretch(np.where((first >= 0) & (stretch <= last), stretch, NO_NUMBER)))
    yield _key(year, volume, last_page)
    yield _key(sound, year, volume)
    yield _key(family, year, page)
    title = tokens(works["title"])
    yield _word_pairs(title, _TITLE_PAIRS)
    yield _key(hashed(works["title"]))
    yield _key(family, _title_start(works["title"]))


def reference_keys(references: pa.Table) -> Iterator[Keys]:
    yield from _identifier_keys(references, "other_dois")
    yield _key(hashed(references["record_id"]), weight=IDENTIFIER_WEIGHT)
    year, volume, page, article = _numbers(references, "year", "volume", "page", "article")
    place = np.where(page > 0, page, article)
    name, sound = hashed(references["family"]), hashed(references["soundex"])
    years = whole(references["year"]).to_numpy()
    for reading in _distinct(name, hashed(references["indexed_family"])):
        for other in (year, volume, place):
            yield _key(reading, other)
    yield _key(hashed(references["title"]))
    initial = _initial(references["initials"])
    yield _key(name, initial, year)
    yield _key(name, _source_start(references["source"]), weight=0.5)
    for step in (-1, 1):
        near = hashed_numbers(np.where(years > 0, years + step, NO_NUMBER))
        yield _key(name, near, weight=0.5)
        yield _key(name, initial, near, weight=0.5)
    is_vague = (year == 0) | flags(pc.not_equal(references["annotation"], ""))
    yield _key(np.where(is_vague, name, 0), initial, weight=0.5)
    yield _key(volume, place)
    yield _key(volume, np.where(page > 0, article, 0))
    yield _key(year, volume, place, weight=2)
    yield _key(name, year, place)
    # Without a title, a page inside a work may be all that names it, or show that the page is wrong for another.
    pages = np.where(lengths(references["title"]) > 0, NO_NUMBER, whole(references["page"]).to_numpy())
    yield _key(year, volume, _stretch(pages // _PAGES_A_STRETCH), weight=0.8)
    yield _key(year, _source_start(references["source"]), place)
    yield _key(sound, year, volume)
    yield _key(sound, place, weight=0.5)
    yield _key(_fragments(references["family"])[1], year, _source_start(references["source"]), weight=0.3)
    is_cr = flags(pc.equal(references["kind"], "cr"))
    # A CR string has no title, but a book's stands in its source.
    book = pc.if_else(is_cr, whole(references["source"]), whole(references["title"]))
    yield _key(name, _title_start(book))
    if not is_cr.all():
        text = pc.if_else(is_cr, "", whole(references["text"]))
        yield from _text_keys(tokens(text))
        yield from _misread_keys(text)


def _text_keys(text: Tokens) -> Iterator[Keys]:
    count = len(text.bounds) - 1
    yield _word_pairs(text, _TEXT_PAIRS)
    is_year = (text.numbers >= 1800) & (text.numbers <= 2100)
    [year] = _leading(_chosen(text, is_year), 1, count)
    name_columns = _leading(_words(text, 2), _TEXT_NAMES, count)
    columns = _leading(_last_numbers(text), _TEXT_NUMBERS, count)
    for at, number in enumerate(columns):
        for name in name_columns:
            yield _key(name, number, weight=0.5)
        for other in columns[at + 1 : at + 4]:
            yield _key(number, other, weight=0.3)
            yield _key(year, number, other)
    for name in name_columns:
        yield _key(name, year, weight=0.5)


def _misread_keys(text: pa.Array) -> Iterator[Keys]:
    """For a string after OCR: an end of its first name, and its last numbers with their letters turned back."""
    name = pc.struct_field(pc.extract_regex(text, r"(?P<name>[a-z]{3,})"), "name")
    numbers = _leading(_last_numbers(tokens(as_digits(cut(text, -20)))), 3, len(text))
    name_parts = (hashed(name), *_fragments(name))
    for number in numbers:
        for part in name_parts:
            yield _key(part, number, weight=0.2)
    for number, before in pairwise(numbers):
        yield _key(number, before, weight=0.3)


def _fragments(names: Strings) -> list[np.ndarray]:
    """The first and the last letters, one of which outlasts a misspelling."""
    return [mixed(hashed(cut(names, *ends))) for ends in ((0, 3), (-4,))]


def _key(*parts: np.ndarray, weight: float = 1.0) -> Keys:
    """Only rows that have every part get the key."""
    rows = np.flatnonzero(reduce(np.logical_and, parts))
    return Keys(rows, reduce(np.add, parts).take(rows).astype(np.uint64, copy=False), weight)


def _identifier_keys(rows: pa.Table, list_column: str) -> Iterator[Keys]:
    for name in _IDENTIFIERS:
        values = filled(rows[name])
        hashes = hashed(pc.binary_join_element_wise("pmid:", values, "") if name == "pmid" else values)
        yield _key(np.where(flags(pc.not_equal(values, "")), hashes, 0), weight=IDENTIFIER_WEIGHT)
    lists = whole(rows[list_column])
    bare = pc.replace_substring_regex(lists.flatten(), "^(doi|arxiv|bibcode):", "")
    yield Keys(pc.list_parent_indices(lists).to_numpy(), hashed(bare), IDENTIFIER_WEIGHT)


def _numbers(rows: pa.Table, *names: str) -> list[np.ndarray]:
    return [hashed_numbers(whole(rows[name]).to_numpy()) for name in names]


def _distinct(*columns: np.ndarray) -> Iterator[np.ndarray]:
    """Each column without the values that an earlier one has in the same row."""
    for at, column in enumerate(columns):
        is_new = np.logical_and.reduce([column != 0, *(column != earlier for earlier in columns[:at])])
        yield np.where(is_new, column, 0)


def _stretch(numbers: np.ndarray) -> np.ndarray:
    return mixed(hashed_numbers(numbers))


def _source_start(sources: Strings) -> np.ndarray:
    return mixed(hashed(cut(sources, 0, 3)))


def _title_start(titles: Strings) -> np.ndarray:
    """As much of the first longer word as its abbreviation keeps."""
    bounds, characters = buffers(titles)
    is_letter = np.append(characters[: bounds[-1]] >= ord("a"), [False] * 3)
    starts = np.append(np.flatnonzero(is_letter[:-3] & is_letter[1:-2] & is_letter[2:-1] & is_letter[3:]), bounds[-1])
    first = starts[np.searchsorted(starts, bounds[:-1])]
    rows, found = np.flatnonzero(first + 4 <= bounds[1:]), np.zeros(len(first), np.uint64)
    found[rows] = characters[first[rows, None] + np.arange(4)].view("<u4").ravel()
    return mixed(mixed(found))


def _initial(initials: Strings) -> np.ndarray:
    return mixed(hashed(cut(initials, 0, 1)) + np.uint64(1))


def _words(text: Tokens, shortest: int) -> Keys:
    return _chosen(text, (text.numbers == NO_NUMBER) & (text.sizes >= shortest))


def _last_numbers(text: Tokens) -> Keys:
    rows, hashes, _ = _chosen(text, text.numbers != NO_NUMBER)
    return Keys(rows[::-1], hashes[::-1])


def _chosen(text: Tokens, is_chosen: np.ndarray) -> Keys:
    at = np.flatnonzero(is_chosen)
    counts = np.diff(np.searchsorted(at, text.bounds))
    return Keys(np.repeat(np.arange(len(counts)), counts), text.hashes[at])


def _leading(items: Keys, most: int, count: int) -> np.ndarray:
    """A column with each row's first item, one with its second, and so on."""
    columns, place = np.zeros((most, count), np.uint64), places(items.rows)
    chosen = np.flatnonzero(place < most)
    columns[place[chosen], items.rows[chosen]] = items.hashes[chosen]
    return columns


def _word_pairs(text: Tokens, most: int) -> Keys:
    """Neighbouring words, in order. Short ones are left out, which drops most articles and prepositions."""
    rows, hashes, _ = _words(text, 4)
    chosen = (rows[1:] == rows[:-1]) & (places(rows)[:-1] < most)
    return Keys(rows[1:][chosen], (mixed(hashes[:-1]) + hashes[1:])[chosen], 0.7)
