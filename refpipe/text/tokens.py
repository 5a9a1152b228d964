"""Compiled passes over folded text: words, letters, numbers and hashes."""

from string import ascii_lowercase, digits
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from refpipe.text.columns import NO_NUMBER, Strings, buffers, from_buffers, places
from refpipe.text.compiled import njit

_SEED = np.uint64(0xCBF29CE484222325)
_PRIME = np.uint64(0x100000001B3)
_LONGEST_NUMBER = 15
_DIGIT_LOOKS = np.frombuffer(bytes.maketrans(b"oqli|!][tjzs$gb", b"001111111125568"), np.uint8)
_IN_WORDS, _IN_SQUASHED, _IN_LETTERS = (
    np.array([byte if chr(byte) in kept else other for byte in range(256)], np.uint8)
    for kept, other in ((ascii_lowercase + digits, 32), (ascii_lowercase + digits, 0), (ascii_lowercase, 0))
)


class Tokens(NamedTuple):
    """Each row's runs of letters and runs of digits. Row i owns items bounds[i]:bounds[i + 1]."""

    bounds: np.ndarray
    hashes: np.ndarray  # of a word's letters, or of a number's value
    numbers: np.ndarray  # NO_NUMBER for a word
    sizes: np.ndarray

    @property
    def rows(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.bounds) - 1), np.diff(self.bounds))


def tokens(folded: Strings) -> Tokens:
    bounds, hashes, numbers, sizes = _tokenise(*buffers(folded))
    return Tokens(bounds, _mixed(hashes), numbers, sizes)


def hashed(strings: Strings) -> np.ndarray:
    """A 64-bit hash per string, equal on every machine, and 0 for a blank. A word hashes as its token does."""
    if isinstance(strings, pa.ChunkedArray) and strings.num_chunks > 1:  # which need not be copied into one
        return np.concatenate([hashed(chunk) for chunk in strings.chunks])
    return _mixed(_hash(*buffers(strings)))


def hashed_numbers(numbers: np.ndarray) -> np.ndarray:
    """Hashes numbers as their tokens are hashed, with 0 for NO_NUMBER."""
    return mixed((numbers.astype(np.int64) + 1).astype(np.uint64))


def mixed(values: np.ndarray) -> np.ndarray:
    """Spreads bits so that sums of hashes rarely collide. 0 stays 0."""
    return _mixed(np.array(values, np.uint64).ravel()).reshape(np.shape(values))


def words(folded: Strings) -> pa.Array:
    """Letters and digits, with one space for each run of anything else."""
    return from_buffers(*_keep(*buffers(folded), _IN_WORDS))


def squashed(folded: Strings) -> pa.Array:
    """Letters and digits alone."""
    return from_buffers(*_keep(*buffers(folded), _IN_SQUASHED))


def letters(folded: Strings) -> pa.Array:
    return from_buffers(*_keep(*buffers(folded), _IN_LETTERS))


def as_digits(folded: Strings) -> pa.Array:
    """With the letters that OCR makes of digits turned back: 's88, 7l' gives '588, 71'."""
    bounds, characters = buffers(folded)
    return from_buffers(bounds, _DIGIT_LOOKS.take(characters))


def first_number(strings: Strings) -> np.ndarray:
    """The value of each string's first run of digits, or NO_NUMBER."""
    found = tokens(strings)
    is_number = found.numbers != NO_NUMBER
    result = np.full(len(found.bounds) - 1, NO_NUMBER, np.int64)
    rows = found.rows[is_number]
    is_first = places(rows) == 0
    result[rows[is_first]] = found.numbers[is_number][is_first]
    return result


# Indices are unsigned, so that Numba need not test them for counting from the end.


@njit(cache=True, nogil=True)
def _mixed(values: np.ndarray) -> np.ndarray:
    """In place."""
    for at in range(len(values)):
        value = (values[at] ^ (values[at] >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
        value = (value ^ (value >> np.uint64(29))) * np.uint64(0xD6E8FEB86659FD93)
        values[at] = value ^ (value >> np.uint64(32))
    return values


@njit(cache=True, nogil=True)
def _hash(bounds: np.ndarray, data: np.ndarray) -> np.ndarray:
    hashes = np.zeros(len(bounds) - 1, np.uint64)
    for row in range(len(hashes)):
        if bounds[row + 1] > bounds[row]:
            value = _SEED
            for at in range(np.uint64(bounds[row]), np.uint64(bounds[row + 1])):
                value = (value ^ np.uint64(data[at])) * _PRIME
            hashes[row] = value
    return hashes


@njit(cache=True, nogil=True)
def _keep(bounds: np.ndarray, data: np.ndarray, kept_as: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`kept_as` gives each byte as itself, as a space or as 0. Every byte is written, since branches cost more."""
    kept_bounds = np.empty(len(bounds), np.int32)
    kept = np.empty(bounds[-1] - bounds[0] + 1, np.uint8)
    size = kept_bounds[0] = np.uint64(0)
    for row in range(len(bounds) - 1):
        last = np.uint8(32)
        for at in range(np.uint64(bounds[row]), np.uint64(bounds[row + 1])):
            kept[size] = byte = kept_as[data[at]]
            size += np.uint64((byte > 32) | ((byte == 32) & (last > 32)))
            last = byte
        size -= np.uint64(last == 32 and size > np.uint64(kept_bounds[row]))
        kept_bounds[row + 1] = size
    return kept_bounds, kept[:size]


@njit(cache=True, nogil=True)
def _tokenise(bounds: np.ndarray, data: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    room = bounds[-1] - bounds[0]
    token_bounds = np.zeros(len(bounds), np.int64)
    hashes = np.empty(room, np.uint64)  # most of it is never touched, and so costs nothing
    numbers = np.empty(room, np.int64)
    sizes = np.empty(room, np.int32)
    count, one = np.uint64(0), np.uint64(1)
    for row in range(len(bounds) - 1):
        at, end = np.uint64(bounds[row]), np.uint64(bounds[row + 1])
        while at < end:
            start = at
            if 97 <= data[at] <= 122:
                value = _SEED
                while at < end and 97 <= data[at] <= 122:
                    value = (value ^ np.uint64(data[at])) * _PRIME
                    at += one
                hashes[count] = value
                numbers[count] = NO_NUMBER
            elif 48 <= data[at] <= 57:
                number = 0
                while at < end and 48 <= data[at] <= 57:
                    if at - start < _LONGEST_NUMBER:
                        number = number * 10 + (data[at] - 48)
                    at += one
                hashes[count] = number + 1
                numbers[count] = number
            else:
                at += one
                continue
            sizes[count] = at - start
            count += one
        token_bounds[row + 1] = count
    return token_bounds, hashes[:count], numbers[:count], sizes[:count]
