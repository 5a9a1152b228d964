"""The compiled loops over one layer of the index. A key's postings are its entries, in the order of their rows."""

import numpy as np

from refpipe.text.compiled import njit

ROW_BITS = 29
MOST_POSTINGS = 60  # a key that more works share is crowded
MOST_CANDIDATES = 8
_LEAST_KEYS = 3  # that a work in a crowd must share with the reference
_MOST_READ = 2000  # postings of one key, and of all keys but the _LEAST_KEYS rarest crowded ones
_SLOTS = 1 << 14  # more than (_LEAST_KEYS + 1) * _MOST_READ


@njit(cache=True, nogil=True, _nrt=False)
def _first_from(entries: np.ndarray, low: int, high: int, wanted: np.uint64) -> int:
    while low < high:
        middle = (low + high) // 2
        if entries[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return low


@njit(cache=True, nogil=True, _nrt=False)
def _first_near(entries: np.ndarray, guess: int, is_later: bool, wanted: np.uint64) -> int:
    """Gallops away from the guess."""
    step = 4
    if is_later:
        while guess + step < len(entries) and entries[guess + step] < wanted:
            guess, step = guess + step, 2 * step
        return _first_from(entries, guess + 1, min(guess + step, len(entries)), wanted)
    while guess >= step and entries[guess - step] >= wanted:
        guess, step = guess - step, 2 * step
    return _first_from(entries, max(guess - step, 0), guess, wanted)


@njit(cache=True, nogil=True)
def find_postings(
    entries: np.ndarray, buckets: np.ndarray, hashes: np.ndarray, shift: np.uint64
) -> tuple[np.ndarray, np.ndarray]:
    starts = np.zeros(len(hashes), np.int64)
    sizes = np.zeros(len(hashes), np.int64)
    row_mask = np.uint64((1 << ROW_BITS) - 1)
    # Hashes are spread evenly, so a key's place can be guessed. Reading the guesses in a loop of their own lets the
    # processor wait for many at once.
    for key in range(len(hashes)):
        bucket, within = hashes[key] >> shift, hashes[key] >> (shift - np.uint64(8)) & np.uint64(255)
        low = buckets[bucket]
        guess = low + ((buckets[bucket + np.uint64(1)] - low) * np.int64(within) >> 8)
        starts[key] = min(max(guess, 0), len(entries) - 1)  # a damaged file must not lead outside the array
    for key in range(len(hashes) if len(entries) else 0):
        sizes[key] = entries[starts[key]] < hashes[key] & ~row_mask
    for key in range(len(hashes) if len(entries) else 0):
        starts[key] = _first_near(entries, starts[key], sizes[key] > 0, hashes[key] & ~row_mask)
        sizes[key] = 0
        if starts[key] < len(entries) and entries[starts[key]] <= hashes[key] | row_mask:
            sizes[key] = _first_near(entries, starts[key], True, hashes[key] | row_mask) - starts[key]
    return starts, sizes


@njit(cache=True, nogil=True)
def best_in_crowds(
    entries: np.ndarray,
    gone: np.ndarray,
    bounds: np.ndarray,
    starts: np.ndarray,
    sizes: np.ndarray,
    totals: np.ndarray,
    worth: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """For each reference, the rows and scores of the works whose shared keys are worth most.

    `bounds` gives each reference's keys, rarest first. The rarer keys' postings are counted in a hash table, and a
    work that is met twice is then sought in the other keys' postings, so the cost is bounded whatever the crowd.
    """
    best_rows = np.zeros((len(bounds) - 1, MOST_CANDIDATES), np.int64)
    best_scores = np.zeros((len(bounds) - 1, MOST_CANDIDATES), np.float64)
    held, shared, used = np.zeros(_SLOTS, np.int64), np.zeros(_SLOTS, np.int64), np.zeros(_SLOTS, np.int64)
    scores, is_new = np.zeros(_SLOTS, np.float64), np.zeros(len(starts), np.int64)
    row_mask = np.uint64((1 << ROW_BITS) - 1)
    for reference in range(len(bounds) - 1):
        first, end = bounds[reference], bounds[reference + 1]
        for key in range(first, end):  # a reference can give one key in several ways
            is_new[key] = sizes[key] > 0
            for earlier in range(first, key):
                if starts[earlier] == starts[key] and sizes[earlier] > 0:
                    is_new[key] = 0
        count, read, crowded, unread = 0, 0, 0, first
        while unread < end and (crowded < _LEAST_KEYS or read + totals[unread] <= _MOST_READ):
            key, unread = unread, unread + 1
            if not is_new[key]:
                continue
            crowded += totals[key] > MOST_POSTINGS
            read += totals[key]
            for at in range(starts[key], starts[key] + min(sizes[key], _MOST_READ, _SLOTS // 2 - count)):
                row = np.int64(entries[at] & row_mask)
                if at > starts[key] and entries[at] == entries[at - 1]:
                    continue
                slot = (row * 2654435761 >> 12) & (_SLOTS - 1)
                while shared[slot] and held[slot] != row:
                    slot = (slot + 1) & (_SLOTS - 1)
                if not shared[slot]:
                    held[slot], scores[slot], used[count] = row, 0, slot
                    count += 1
                shared[slot] += 1
                scores[slot] += worth[key]
        for place in range(count):
            slot = used[place]
            row, keys, score = held[slot], shared[slot], scores[slot]
            shared[slot] = 0
            if keys < 2 or (row >> 3 < len(gone) and gone[row >> 3] >> (row & 7) & 1):
                continue
            for key in range(unread, end):
                if is_new[key]:
                    wanted, stop = entries[starts[key]] & ~row_mask | np.uint64(row), starts[key] + sizes[key]
                    at = _first_from(entries, starts[key], stop, wanted)
                    if at < stop and entries[at] == wanted:
                        keys, score = keys + 1, score + worth[key]
            rank = MOST_CANDIDATES
            while keys >= _LEAST_KEYS and rank > 0 and best_scores[reference, rank - 1] < score:
                rank -= 1
                if rank + 1 < MOST_CANDIDATES:
                    best_rows[reference, rank + 1] = best_rows[reference, rank]
                    best_scores[reference, rank + 1] = best_scores[reference, rank]
                best_rows[reference, rank], best_scores[reference, rank] = row, score
    return best_rows, best_scores
