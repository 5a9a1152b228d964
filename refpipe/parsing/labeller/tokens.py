"""Cuts references into runs of letters, runs of digits and single marks, a whole column at a time."""

import unicodedata
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from refpipe.text.columns import buffers, from_buffers

_SPACE, _MARK, _DIGIT, _UPPER, _LOWER, _TRAILING_BYTE = range(6)


class Tokens(NamedTuple):
    characters: np.ndarray  # the UTF-8 bytes of all rows
    starts: np.ndarray
    ends: np.ndarray
    bounds: np.ndarray  # row i owns tokens bounds[i]:bounds[i + 1]

    @property
    def rows(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.bounds) - 1), np.diff(self.bounds))

    def of_rows(self, start: int, stop: int) -> "Tokens":
        bounds = self.bounds[start : stop + 1]
        own = slice(bounds[0], bounds[-1])
        return Tokens(self.characters, self.starts[own], self.ends[own], bounds - bounds[0])

    def text(self, starts: np.ndarray, ends: np.ndarray) -> pa.Array:
        """The text between each pair of byte offsets. The pairs are in order and do not overlap."""
        edges = np.append(np.column_stack([starts, ends]).ravel(), len(self.characters)).astype(np.int32)
        return from_buffers(edges, self.characters).take(np.arange(0, 2 * len(starts), 2))


def tokenise(texts: pa.Array) -> Tokens:
    row_bounds, characters = buffers(texts)
    characters, row_bounds = characters[row_bounds[0] : row_bounds[-1]], row_bounds - row_bounds[0]
    kinds = _kinds(characters)
    is_lower = kinds == _LOWER
    runs = kinds - is_lower
    is_edge = np.ones(len(kinds) + 1, bool)
    is_edge[1:-1] = (runs[1:] != runs[:-1]) | (runs[1:] == _MARK)
    # PDFs lose spaces: 'FreuderContradicting' is two words, but 'McCray' and 'ApJ' are one.
    is_edge[3:-1] |= (kinds[3:] == _UPPER) & is_lower[2:-1] & is_lower[1:-2] & is_lower[:-3]
    is_edge[:-1] &= (characters & 0xC0) != 0x80
    is_edge[row_bounds] = True
    edges = np.flatnonzero(is_edge)
    is_token = kinds[edges[:-1]] != _SPACE
    starts = edges[:-1][is_token]
    return Tokens(characters, starts, edges[1:][is_token], np.searchsorted(starts, row_bounds))


def _kind(character: str) -> int:
    category = unicodedata.category(character)
    if category == "Lu":
        return _UPPER
    if category[0] in "LM" or category == "Sk":  # a loose accent belongs to its word
        return _LOWER
    return _DIGIT if category == "Nd" else _SPACE if character.isspace() else _MARK


_BYTE_KINDS = np.array([_kind(chr(byte)) if byte < 128 else _TRAILING_BYTE for byte in range(256)], np.uint8)
_BYTE_KINDS[[ord("`"), ord("^")]] = _MARK


def _kinds(characters: np.ndarray) -> np.ndarray:
    """Each byte's kind, which is that of the character it belongs to."""
    kinds = _BYTE_KINDS.take(characters)
    wide = np.flatnonzero(characters >= 128)
    if len(wide):
        points = np.frombuffer(characters[wide].tobytes().decode().encode("utf-32-le"), np.uint32)
        distinct, codes = np.unique(points, return_inverse=True)
        by_character = np.array([_kind(chr(point)) for point in distinct], np.uint8)[codes]
        kinds[wide] = by_character[np.cumsum(characters[wide] >= 0xC0) - 1]
    return kinds
