"""An inverted index in two flat arrays, which every worker maps from disk."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from refpipe.match.keys import Keys
from refpipe.text.compiled import njit

# An entry holds the top of a key's hash and a work's row. A clash of hashes only adds a candidate.
_ROW_BITS = 28
MOST_WORKS = 1 << _ROW_BITS
_MOST_POSTINGS = 60  # a key that more works share selects nothing
_MOST_CANDIDATES = 8
_LEAST_SHARE = 0.15  # of the best candidate's votes


class Index(NamedTuple):
    entries: np.ndarray  # sorted
    buckets: np.ndarray  # where the entries with each run of leading bits start


class Hits(NamedTuple):
    """Candidate pairs, by reference and then by falling votes."""

    reference_rows: np.ndarray
    work_rows: np.ndarray
    votes: np.ndarray


def entries_for(keys: Iterable[Keys], first_row: int) -> np.ndarray:
    packed = [(found.hashes >> _ROW_BITS << _ROW_BITS) | (found.rows + first_row).astype(np.uint64) for found in keys]
    return np.concatenate(packed)


def build_index(batches: list[np.ndarray]) -> Index:
    """Empties `batches` as it goes, so that the entries are never in memory twice."""
    entries, end = np.empty(sum(map(len, batches)), np.uint64), 0
    while batches:
        batch = batches.pop()
        entries[end : end + len(batch)] = batch
        end += len(batch)
    entries.sort()
    bits = max(len(entries).bit_length() - 4, 1)
    starts = np.searchsorted(entries, np.arange(1 << bits, dtype=np.uint64) << np.uint64(64 - bits))
    index = Index(entries, np.append(starts, len(entries)))
    for array in index:
        array.flags.writeable = False  # as when it is mapped, so that one compiled look-up serves both
    return index


def look_up(index: Index, keys: Iterable[Keys]) -> Hits:
    """Each key gives its weight to the works that have it: the less, the more works share it."""
    found = list(keys)
    rows = np.concatenate([item.rows for item in found])
    weights = np.repeat([item.weight for item in found], [len(item.rows) for item in found])
    hashes = np.concatenate([item.hashes for item in found])
    starts, sizes = _postings(*index, hashes, np.uint64(65 - (len(index.buckets) - 1).bit_length()))
    hit = np.flatnonzero((sizes > 0) & (sizes <= _MOST_POSTINGS))
    owner = np.repeat(hit, sizes[hit])
    at = np.arange(len(owner)) + np.repeat(starts[hit] - (np.cumsum(sizes[hit]) - sizes[hit]), sizes[hit])
    works = (index.entries[at] & np.uint64(MOST_WORKS - 1)).astype(np.int64)
    pairs, pair_of_posting = np.unique(rows[owner].astype(np.int64) << _ROW_BITS | works, return_inverse=True)
    votes = np.bincount(pair_of_posting, weights[owner] / np.sqrt(sizes[owner]), len(pairs))
    return _best(Hits(pairs >> _ROW_BITS, pairs & (MOST_WORKS - 1), votes))


def _best(hits: Hits) -> Hits:
    if not len(hits.votes):
        return hits
    starts = np.flatnonzero(np.diff(hits.reference_rows, prepend=-1))
    best = np.repeat(np.maximum.reduceat(hits.votes, starts), np.diff(starts, append=len(hits.votes)))
    # An identifier can be wrong, so its votes must not crowd out the work that the other fields name.
    close = np.flatnonzero(hits.votes >= np.minimum(best * _LEAST_SHARE, 2))
    order = close[np.lexsort((-hits.votes[close], hits.reference_rows[close]))]
    rows = hits.reference_rows[order]
    order = order[np.arange(len(rows)) - np.searchsorted(rows, rows) < _MOST_CANDIDATES]
    return Hits(*(column[order] for column in hits))


@njit(cache=True, nogil=True)
def _postings(
    entries: np.ndarray, buckets: np.ndarray, hashes: np.ndarray, shift: np.uint64
) -> tuple[np.ndarray, np.ndarray]:
    starts = np.zeros(len(hashes), np.int64)
    sizes = np.zeros(len(hashes), np.int64)
    row_bits = np.uint64(_ROW_BITS)
    for key in range(len(hashes)):
        wanted, bucket = hashes[key] >> row_bits, np.int64(hashes[key] >> shift)
        low, high = buckets[bucket], buckets[bucket + 1]
        end = high
        while low < high:
            middle = (low + high) // 2
            if entries[middle] >> row_bits < wanted:
                low = middle + 1
            else:
                high = middle
        while high < end and high - low <= _MOST_POSTINGS and entries[high] >> row_bits == wanted:
            high += 1
        starts[key], sizes[key] = low, high - low
    return starts, sizes
