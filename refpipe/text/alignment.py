"""Compiled comparisons of strings and token lists, in pairs picked from two columns without copying them."""

from typing import NamedTuple

import numpy as np
from numba import njit

from refpipe.text.columns import Strings, buffers
from refpipe.text.tokens import Tokens

LONGEST_PATTERN = 64  # a pattern is cut to the bits of one machine word
UNKNOWN = -1.0


class Alignment(NamedTuple):
    """How each pattern fits its text. The shares are from 0 to 1, or UNKNOWN where a side is blank."""

    pattern_sizes: np.ndarray
    text_sizes: np.ndarray
    edits_inside: np.ndarray  # to the closest stretch of the text
    ends: np.ndarray  # of that stretch
    edits: np.ndarray  # to the text's start, cut as the pattern is
    common: np.ndarray  # the longest common subsequence

    @property
    def inside(self) -> np.ndarray:
        return self._share(self.pattern_sizes - self.edits_inside, self.pattern_sizes)

    @property
    def similarity(self) -> np.ndarray:
        longer = np.maximum(self.pattern_sizes, np.minimum(self.text_sizes, LONGEST_PATTERN))
        return self._share(longer - self.edits, longer)

    @property
    def subsequence(self) -> np.ndarray:
        return self._share(self.common, self.pattern_sizes)

    @property
    def is_known(self) -> np.ndarray:
        return (self.pattern_sizes > 0) & (self.text_sizes > 0)

    def _share(self, part: np.ndarray, whole: np.ndarray) -> np.ndarray:
        return np.where(self.is_known, part / np.maximum(whole, 1), UNKNOWN)


def align(patterns: Strings, pattern_rows: np.ndarray, texts: Strings, text_rows: np.ndarray) -> Alignment:
    found = np.zeros((len(Alignment._fields), len(pattern_rows)), np.int64)
    _align(*buffers(patterns), pattern_rows.astype(np.int64), *buffers(texts), text_rows.astype(np.int64), found)
    return Alignment(*found)


class Overlap(NamedTuple):
    """The weights of one side's tokens, by whether the other side has them."""

    shared: np.ndarray
    total: np.ndarray
    heaviest_missing: np.ndarray

    @property
    def share(self) -> np.ndarray:
        return np.where(self.total > 0, self.shared / np.maximum(self.total, 1e-9), UNKNOWN)

    @property
    def missing(self) -> np.ndarray:
        return self.total - self.shared


def overlap(own: Tokens, weights: np.ndarray, own_rows: np.ndarray, other: Tokens, other_rows: np.ndarray) -> Overlap:
    found = np.zeros((len(Overlap._fields), len(own_rows)))
    sides = (own.bounds, own.hashes, own_rows.astype(np.int64), other.bounds, other.hashes, other_rows.astype(np.int64))
    _overlap(*sides, weights.astype(np.float64), found)
    return Overlap(*found)


@njit(cache=True, nogil=True)
def _align(
    pattern_bounds: np.ndarray,
    patterns: np.ndarray,
    pattern_rows: np.ndarray,
    text_bounds: np.ndarray,
    texts: np.ndarray,
    text_rows: np.ndarray,
    found: np.ndarray,
) -> None:
    """Myers's bit-parallel edit distance, with a free and with a fixed start, and Hyyrö's common subsequence."""
    masks = np.zeros(256, np.int64)
    for pair in range(len(pattern_rows)):
        start, first = pattern_bounds[pattern_rows[pair]], text_bounds[text_rows[pair]]
        size = pattern_bounds[pattern_rows[pair] + 1] - start
        size = LONGEST_PATTERN if size > LONGEST_PATTERN else size
        length = text_bounds[text_rows[pair] + 1] - first
        found[0, pair], found[1, pair], found[2, pair] = size, length, size
        if size == 0:
            continue
        for at in range(size):
            masks[patterns[start + at]] |= 1 << at
        unmatched = -1
        for fixed in range(2):
            plus, minus, edits = -1, 0, size
            for at in range(LONGEST_PATTERN if fixed and length > LONGEST_PATTERN else length):
                equal = masks[texts[first + at]]
                diagonal = (((equal & plus) + plus) ^ plus) | equal | minus
                up, down = minus | ~(diagonal | plus), plus & diagonal
                edits += ((up >> (size - 1)) & 1) - ((down >> (size - 1)) & 1)
                up = (up << 1) | fixed
                plus, minus = (down << 1) | ~(diagonal | up), up & diagonal
                if not fixed:
                    unmatched = (unmatched + (unmatched & equal)) | (unmatched & ~equal)
                    if edits < found[2, pair]:
                        found[2, pair], found[3, pair] = edits, at + 1
            found[4, pair] = edits
        for at in range(size):
            found[5, pair] += ~(unmatched >> at) & 1
            masks[patterns[start + at]] = 0


@njit(cache=True, nogil=True)
def _overlap(
    own_bounds: np.ndarray,
    own: np.ndarray,
    own_rows: np.ndarray,
    other_bounds: np.ndarray,
    other: np.ndarray,
    other_rows: np.ndarray,
    weights: np.ndarray,
    found: np.ndarray,
) -> None:
    for pair in range(len(own_rows)):
        for token in range(own_bounds[own_rows[pair]], own_bounds[own_rows[pair] + 1]):
            weight = weights[token]
            if weight > 0:
                at, end = other_bounds[other_rows[pair]], other_bounds[other_rows[pair] + 1]
                while at < end and other[at] != own[token]:
                    at += 1
                found[1, pair] += weight
                if at < end:
                    found[0, pair] += weight
                elif weight > found[2, pair]:
                    found[2, pair] = weight
