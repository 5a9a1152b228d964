"""Which spellings may name one work, and how surely."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from refpipe.graph.outer.likeness import Likeness
from refpipe.graph.outer.spellings import IDENTIFIERS, cut
from refpipe.graph.pairs import RowPairs, distinct_pairs, key, neighbours, numbers
from refpipe.text.columns import Strings, lengths, whole
from refpipe.text.tokens import hashed, squashed

# IDENTICAL joins whatever the numbers say, and FIRM unless they differ. Then a vaguer spelling joins
# the best group that has its title (TITLED), or the only group that it fits (LOOSE).
IDENTICAL, FIRM, TITLED, LOOSE, _UNLIKE = range(5)
KEYS_A_ROW = 4  # on average
_BATCH_PAIRS = 100_000
_DETAILS = ("year", "volume", "page")


def block_keys(fields: pa.Table) -> Iterator[tuple[np.ndarray, Strings | None]]:
    """Keys under which spellings meet, each with the order in which a crowded block is walked."""
    for name in IDENTIFIERS:
        yield fields[name].to_numpy(), fields["family"]
    family, name = hashed(fields["family"]), squashed(fields["name"])
    year, volume, page = (numbers(fields, name) for name in _DETAILS)
    is_titled = fields["is_titled"].to_numpy()
    start = hashed(cut(name, 0, 12))
    yield key(volume, page, year), fields["family"]
    yield key(family, page, volume + 1), fields["name"]
    yield key(family, year), fields["name"]
    # Without a volume, a CR string's source may well be a title.
    by_name = np.where(is_titled | (volume == 0), start, 0)
    yield key(by_name, year, np.where(is_titled, 1, page + 1)), fields["family"]
    yield key(np.where(is_titled, start, 0), page), fields["name"]
    yield key(by_name, family), fields["name"]
    yield key(np.where(is_titled, hashed(cut(name, -12, None)), 0), year), fields["name"]


def similar_pairs(fields: pa.Table, shard: int, shard_count: int) -> np.ndarray:
    """Rows of left, right, grade and score, for this shard's keys. A loose pair has the vaguer spelling on the left."""
    count = np.uint64(shard_count)
    left, right = distinct_pairs(
        [neighbours(np.where(keys % count == shard, keys, 0), order) for keys, order in block_keys(fields)]
    )
    detail = _detail(fields)
    fullness = detail.astype(np.int32) << 16 | lengths(fields["name"])
    is_turned = fullness[left] > fullness[right]
    left, right = np.where(is_turned, right, left), np.where(is_turned, left, right)
    found = [np.zeros((4, 0), np.int32)]
    for at in range(0, len(left), _BATCH_PAIRS):
        pairs = RowPairs.within(fields, left[at : at + _BATCH_PAIRS], right[at : at + _BATCH_PAIRS])
        is_identified, is_contradicted = _identifiers(pairs)
        differs = is_contradicted | pairs.differ("volume") | pairs.differ("sure_page") & ~pairs.same("last_page")
        may_be_misdated = pairs.same("volume") | pairs.same("page") | pairs.left.number("is_titled")
        kept = is_identified | ~differs & ((pairs.gap("year") == 0) | may_be_misdated)
        pairs = pairs.only(kept)
        likeness = Likeness(pairs, is_identified[kept])
        grade, score = _grade(likeness, detail[pairs.left.rows] == detail[pairs.right.rows]), likeness.score
        rows = np.stack([pairs.left.number("number"), pairs.right.number("number"), grade, score])
        found.append(rows[:, grade != _UNLIKE].astype(np.int32))
    return np.concatenate(found, axis=1)


def _detail(fields: pa.Table) -> np.ndarray:
    """Equal for spellings that give the same kinds of field, and higher for those that say more."""
    year, volume, page = (whole(fields[name]).to_numpy() >= 0 for name in _DETAILS)
    is_identified = np.logical_or.reduce([fields[name].to_numpy() != 0 for name in IDENTIFIERS])
    family, initial = (lengths(fields[name]) > 0 for name in ("family", "initial"))
    given = (year, initial, family, volume, page, is_identified, fields["is_titled"].to_numpy())
    return np.packbits(given, axis=0, bitorder="little")[0]


def _identifiers(pairs: RowPairs) -> tuple[np.ndarray, np.ndarray]:
    """Whether an identifier is the same, and whether one differs."""
    same, differs = np.zeros((2, len(pairs)), bool)
    for name in (*IDENTIFIERS, "other"):
        left, right = pairs.left.number(name), pairs.right.number(name)
        same |= (left == right) & (left != 0) & (name != "other")
        differs |= (left != right) & (left != 0) & (right != 0)
    return same, differs


def _grade(like: Likeness, says_as_much: np.ndarray) -> np.ndarray:
    has_page_slip = like.pairs.differ("sure_page")  # such a pair came this far by its identifier or its last page
    grades = (
        (IDENTICAL, like.by_identifier | has_page_slip & like.by_title & like.year & (like.name == 100)),
        (_UNLIKE, has_page_slip),
        (FIRM, like.by_place),
        (LOOSE, like.by_title & like.lacks_subtitle & ~like.page),
        (FIRM, like.by_title & (like.pairs.both("year") | like.page | says_as_much)),
        (FIRM, like.by_name & (says_as_much | like.page & like.has_authors)),
        (TITLED, like.by_title | like.by_title_in_other_year),
        (LOOSE, like.by_name),
    )
    return np.select([holds for _, holds in grades], [grade for grade, _ in grades], _UNLIKE)
