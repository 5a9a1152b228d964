"""An inverted index in flat arrays, which every worker maps from disk."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from refpipe.catalogue.keys import Keys
from refpipe.catalogue.postings import MOST_CANDIDATES, MOST_POSTINGS, ROW_BITS, best_in_crowds, find_postings
from refpipe.text.columns import places

MOST_WORKS = 1 << ROW_BITS
_LEAST_SHARE = 0.15  # of the best candidate's votes
_CONVINCING_VOTES = 4.0
_LEAST_SHARE_IN_CROWD = 0.9


class Layer(NamedTuple):
    # An entry holds the top of a key's hash and a work's row. A clash of hashes only adds a candidate.
    entries: np.ndarray  # sorted
    buckets: np.ndarray  # where the entries with each run of leading bits start


class Index(NamedTuple):
    layers: list[Layer]  # each of other rows, so that new works need not be sorted in with the old
    gone: np.ndarray = np.frombuffer(b"", np.uint8)  # a bit for each row that no longer counts


class Hits(NamedTuple):
    """Candidate pairs, by reference and then by falling votes."""

    reference_rows: np.ndarray
    work_rows: np.ndarray
    votes: np.ndarray

    def only(self, chosen: np.ndarray) -> "Hits":
        return Hits(*(column[chosen] for column in self))


def entries_for(keys: Iterable[Keys], first_row: int) -> np.ndarray:
    packed = [(found.hashes >> ROW_BITS << ROW_BITS) | (found.rows + first_row).astype(np.uint64) for found in keys]
    return np.concatenate(packed)


def rows_in(entries: np.ndarray) -> np.ndarray:
    return (entries & np.uint64(MOST_WORKS - 1)).view(np.int64)


def bucket_bits(entries: int) -> int:
    return max(entries.bit_length() - 5, 1)


def bucket_starts(entries: np.ndarray, bits: int, first: int, end: int) -> np.ndarray:
    return np.searchsorted(entries, np.arange(first, end, dtype=np.uint64) << np.uint64(64 - bits))


def build_index(batches: list[np.ndarray]) -> Index:
    """Empties `batches` as it goes, so that the entries are never in memory twice."""
    entries, end = np.empty(sum(map(len, batches)), np.uint64), 0
    while batches:
        batch = batches.pop()
        entries[end : end + len(batch)] = batch
        end += len(batch)
    entries.sort()
    bits = bucket_bits(len(entries))
    layer = Layer(entries, np.append(bucket_starts(entries, bits, 0, 1 << bits), len(entries)))
    for array in layer:
        array.flags.writeable = False  # as when it is mapped, so that one compiled look-up serves both
    return Index([layer])


def is_gone(gone: np.ndarray, rows: np.ndarray) -> np.ndarray:
    return (np.append(gone, np.uint8(0)).take(rows >> 3, mode="clip") >> (rows.astype(np.uint8) & 7) & 1).view(bool)


class Postings:
    """Where the works with each of some keys stand in an index."""

    def __init__(self, index: Index, hashes: np.ndarray) -> None:
        self.index = index
        self.spans = [
            find_postings(*layer, hashes, np.uint64(65 - (len(layer.buckets) - 1).bit_length()))
            for layer in index.layers
        ]
        self.sizes = sum((sizes for _, sizes in self.spans), np.zeros(len(hashes), np.int64))

    def works(self, most: int = MOST_WORKS) -> tuple[np.ndarray, np.ndarray]:
        """Each key's place and a work's row, for the keys that at most so many entries have."""
        hit = np.flatnonzero((self.sizes > 0) & (self.sizes <= most))
        owners, rows = [hit[:0]], [hit[:0]]
        for layer, (starts, sizes) in zip(self.index.layers, self.spans, strict=True):
            counts = sizes[hit]
            owners.append(np.repeat(hit, counts))
            at = np.arange(counts.sum()) + np.repeat(starts[hit] - (np.cumsum(counts) - counts), counts)
            rows.append(rows_in(layer.entries[at]))
        owner, works = np.concatenate(owners), np.concatenate(rows)
        if not len(self.index.gone):
            return owner, works
        kept = ~is_gone(self.index.gone, works)
        return owner[kept], works[kept]


def look_up(index: Index, keys: Iterable[Keys], *, in_crowds: bool = False) -> Hits:
    """Each key gives its weight to the works that have it: the less, the more works share it.

    A crowded key selects nothing alone. With `in_crowds`, several do together if no other work is convincing.
    """
    found = list(keys)
    rows = np.concatenate([item.rows for item in found]).astype(np.int64)
    weights = np.repeat([float(item.weight) for item in found], [len(item.rows) for item in found])
    postings = Postings(index, np.concatenate([item.hashes for item in found]))
    hits = _voted(postings, rows, weights)
    # An identifier can be wrong, so its votes must not crowd out the work that the other fields name.
    hits = _leading(hits.only(hits.votes >= np.minimum(_best_votes(hits) * _LEAST_SHARE, 2)))
    return _with_crowds(hits, postings, rows, weights) if in_crowds and len(rows) else hits


def _voted(postings: Postings, rows: np.ndarray, weights: np.ndarray) -> Hits:
    """A posting is packed as its reference, its work and its key's place among the reference's, to sort as a number."""
    owner, works = postings.works(MOST_POSTINGS)
    sizes = np.bincount(owner, minlength=len(rows))
    keys = np.flatnonzero(sizes)
    keys = keys[np.argsort(rows[keys].astype(np.min_scalar_type(rows.max(initial=0))), kind="stable")]
    place = places(rows[keys])
    bits, packed = int(place.max(initial=0)).bit_length(), np.zeros(len(rows), np.int64)
    packed[keys] = rows[keys] << ROW_BITS + bits | place
    packed = packed[owner]
    packed |= works << bits
    packed.sort()
    pairs, firsts = packed >> bits, np.append(0, np.cumsum(np.bincount(rows[keys])))
    votes = (weights[keys] / np.sqrt(sizes[keys]))[firsts[pairs >> ROW_BITS] + (packed & (1 << bits) - 1)]
    is_first = np.diff(pairs, prepend=-1) != 0
    pairs = pairs[is_first]
    return Hits(pairs >> ROW_BITS, pairs & (MOST_WORKS - 1), np.bincount(np.cumsum(is_first) - 1, votes))


def _with_crowds(hits: Hits, postings: Postings, rows: np.ndarray, weights: np.ndarray) -> Hits:
    is_open = np.zeros(rows.max() + 1, bool)
    is_open[rows[postings.sizes > MOST_POSTINGS]] = True
    is_open[hits.reference_rows[hits.votes >= _CONVINCING_VOTES]] = False
    keys = np.flatnonzero(is_open[rows] & (postings.sizes > 0))
    if not len(keys):
        return hits
    keys = keys[np.lexsort((postings.sizes[keys], rows[keys]))]
    bounds = np.append(np.flatnonzero(places(rows[keys]) == 0), len(keys))
    totals = postings.sizes[keys]
    worth = weights[keys] / (1 + np.log2(totals) / 8)
    layers = [
        best_in_crowds(layer.entries, postings.index.gone, bounds, starts[keys], sizes[keys], totals, worth)
        for layer, (starts, sizes) in zip(postings.index.layers, postings.spans, strict=True)
    ]
    works, scores = (np.hstack(columns) for columns in zip(*layers, strict=True))
    more = Hits(np.repeat(rows[keys[bounds[:-1]]], works.shape[1]), works.ravel(), scores.ravel())
    more = _leading(more.only((more.votes > 0) & (more.votes >= _best_votes(more) * _LEAST_SHARE_IN_CROWD)))
    more = more.only(~np.isin(*(some.reference_rows << ROW_BITS | some.work_rows for some in (more, hits))))
    joined = Hits(*map(np.concatenate, zip(hits, more._replace(votes=np.zeros(len(more.votes))), strict=True)))
    return joined.only(np.argsort(joined.reference_rows, kind="stable"))


def _best_votes(hits: Hits) -> np.ndarray:
    """For each pair, the most votes among its reference's pairs, which stand together."""
    starts = np.flatnonzero(np.diff(hits.reference_rows, prepend=-1))
    best = np.maximum.reduceat(hits.votes, starts) if len(starts) else hits.votes
    return np.repeat(best, np.diff(starts, append=len(hits.votes)))


def _leading(hits: Hits) -> Hits:
    order = np.lexsort((-hits.votes, hits.reference_rows))
    return hits.only(order[places(hits.reference_rows[order]) < MOST_CANDIDATES])
