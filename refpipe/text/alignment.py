"""Compiled comparisons of strings and token lists, in pairs picked from two columns without copying them."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from refpipe.text.columns import Strings, buffers
from refpipe.text.compiled import njit
from refpipe.text.tokens import Tokens

LONGEST_PATTERN = 64  # a pattern is cut to the bits of one machine word
UNKNOWN = -1.0
_INSIDE, _WHOLE, _COMMON = range(3)  # the first two are what it costs to skip a character at the start


class Alignment:
    """How each pattern fits its text. The shares are from 0 to 1, or UNKNOWN where a side is blank."""

    def __init__(self, patterns: Strings, pattern_rows: np.ndarray, texts: Strings, text_rows: np.ndarray) -> None:
        self._sides = (*buffers(patterns), pattern_rows.astype(np.int64), *buffers(texts), text_rows.astype(np.int64))
        self.pattern_sizes = np.minimum(_sizes(self._sides[0], pattern_rows), LONGEST_PATTERN)
        self.text_sizes = _sizes(self._sides[3], text_rows)
        self.is_known = (self.pattern_sizes > 0) & (self.text_sizes > 0)

    @property
    def edits_inside(self) -> np.ndarray:
        """To the closest stretch of the text."""
        return self._closest[0]

    @property
    def ends(self) -> np.ndarray:
        """Of the closest stretch."""
        return self._closest[1]

    @cached_property
    def edits(self) -> np.ndarray:
        """To the text, cut as the pattern is."""
        return self._measure(_WHOLE)[0]

    @cached_property
    def common(self) -> np.ndarray:
        """The length of the longest common subsequence."""
        return self._measure(_COMMON)[0]

    @cached_property
    def inside(self) -> np.ndarray:
        return self._share(self.pattern_sizes - self.edits_inside, self.pattern_sizes)

    @property
    def similarity(self) -> np.ndarray:
        longer = np.maximum(self.pattern_sizes, np.minimum(self.text_sizes, LONGEST_PATTERN))
        return self._share(longer - self.edits, longer)

    @property
    def subsequence(self) -> np.ndarray:
        return self._share(self.common, self.pattern_sizes)

    @cached_property
    def _closest(self) -> np.ndarray:
        return self._measure(_INSIDE)

    def _measure(self, mode: int) -> np.ndarray:
        found = np.zeros((2, len(self.is_known)), np.int64)
        _align(*self._sides, mode, np.zeros(256, np.int64), found)
        return found

    def _share(self, part: np.ndarray, whole: np.ndarray) -> np.ndarray:
        return np.where(self.is_known, part / np.maximum(whole, 1), UNKNOWN)


def _sizes(bounds: np.ndarray, rows: np.ndarray) -> np.ndarray:
    return (bounds[rows + 1] - bounds[rows]).astype(np.int64)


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


@njit(cache=True, nogil=True, _nrt=False)
def _align(
    pattern_bounds: np.ndarray,
    patterns: np.ndarray,
    pattern_rows: np.ndarray,
    text_bounds: np.ndarray,
    texts: np.ndarray,
    text_rows: np.ndarray,
    mode: int,
    masks: np.ndarray,
    found: np.ndarray,
) -> None:
    """Myers's bit-parallel edit distance, with a free or a fixed start, or Hyyrö's common subsequence."""
    for pair in range(len(pattern_rows)):
        pattern = patterns[pattern_bounds[pattern_rows[pair]] : pattern_bounds[pattern_rows[pair] + 1]]
        text = texts[text_bounds[text_rows[pair]] : text_bounds[text_rows[pair] + 1]]
        size = LONGEST_PATTERN if len(pattern) > LONGEST_PATTERN else len(pattern)
        if size == 0:
            continue
        same = 0
        while same < size and same < len(text) and pattern[same] == text[same]:
            same += 1
        if same == size and (mode != _WHOLE or size == min(len(text), LONGEST_PATTERN)):
            found[0, pair], found[1, pair] = size * (mode == _COMMON), size * (mode == _INSIDE)
            continue
        for at in range(size):
            masks[pattern[at]] |= 1 << at
        if mode == _COMMON:
            unmatched = -1
            for at in range(len(text)):
                unmatched = (unmatched + (unmatched & masks[text[at]])) | (unmatched & ~masks[text[at]])
            common = 0
            for at in range(size):
                common += ~(unmatched >> at) & 1
            found[0, pair] = common
        else:
            plus, minus, edits, least = -1, 0, size, size
            for at in range(LONGEST_PATTERN if mode == _WHOLE and len(text) > LONGEST_PATTERN else len(text)):
                equal = masks[text[at]]
                diagonal = (((equal & plus) + plus) ^ plus) | equal | minus
                up, down = minus | ~(diagonal | plus), plus & diagonal
                edits += ((up >> (size - 1)) & 1) - ((down >> (size - 1)) & 1)
                up = (up << 1) | mode
                plus, minus = (down << 1) | ~(diagonal | up), up & diagonal
                if edits < least and mode == _INSIDE:
                    least, found[1, pair] = edits, at + 1
                    if least == 0:
                        break
            found[0, pair] = least if mode == _INSIDE else edits
        for at in range(size):
            masks[pattern[at]] = 0


@njit(cache=True, nogil=True, _nrt=False)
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
