"""Compiled passes over folded text: words, letters, numbers and hashes."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from refpipe.text.columns import NO_NUMBER, Strings, buffers, from_buffers
from refpipe.text.compiled import njit

_SEED = np.uint64(0xCBF29CE484222325)
_PRIME = np.uint64(0x100000001B3)
_LONGEST_NUMBER = 15
_DIGIT_LOOKS = np.frombuffer(bytes.maketrans(b"oqli|!][tjzs$gb", b"001111111125568"), np.uint8)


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
    return Tokens(bounds, mixed(hashes), numbers, sizes)


def hashed(strings: Strings) -> np.ndarray:
    """A 64-bit hash per string, equal on every machine, and 0 for a blank. A word hashes as its token does."""
    return mixed(_hash(*buffers(strings)))


def hashed_numbers(numbers: np.ndarray) -> np.ndarray:
    """Hashes numbers as their tokens are hashed, with 0 for NO_NUMBER."""
    return mixed((numbers.astype(np.int64) + 1).astype(np.uint64))


def mixed(values: np.ndarray) -> np.ndarray:
    """Spreads bits so that sums of hashes rarely collide. 0 stays 0."""
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ (values >> np.uint64(29))) * np.uint64(0xD6E8FEB86659FD93)
    return values ^ (values >> np.uint64(32))


def words(folded: Strings) -> pa.Array:
    """Letters and digits, with one space for each run of anything else."""
    return from_buffers(*_keep(*buffers(folded), True, True))


def squashed(folded: Strings) -> pa.Array:
    """Letters and digits alone."""
    return from_buffers(*_keep(*buffers(folded), True, False))


def letters(folded: Strings) -> pa.Array:
    return from_buffers(*_keep(*buffers(folded), False, False))


def as_digits(folded: Strings) -> pa.Array:
    """With the letters that OCR makes of digits turned back: 's88, 7l' gives '588, 71'."""
    bounds, characters = buffers(folded)
    return from_buffers(bounds, _DIGIT_LOOKS[characters])


def first_number(strings: Strings) -> np.ndarray:
    """The value of each string's first run of digits, or NO_NUMBER."""
    found = tokens(strings)
    is_number = found.numbers != NO_NUMBER
    result = np.full(len(found.bounds) - 1, NO_NUMBER, np.int64)
    rows, first = np.unique(found.rows[is_number], return_index=True)
    result[rows] = found.numbers[is_number][first]
    return result


@njit(cache=True, nogil=True)
def _hash(bounds: np.ndarray, data: np.ndarray) -> np.ndarray:
    hashes = np.zeros(len(bounds) - 1, np.uint64)
    for row in range(len(hashes)):
        if bounds[row + 1] > bounds[row]:
            value = _SEED
            for at in range(bounds[row], bounds[row + 1]):
                value = (value ^ np.uint64(data[at])) * _PRIME
            hashes[row] = value
    return hashes


@njit(cache=True, nogil=True)
def _keep(bounds: np.ndarray, data: np.ndarray, digits: bool, spaces: bool) -> tuple[np.ndarray, np.ndarray]:
    kept_bounds = np.zeros(len(bounds), np.int32)
    kept = np.zeros(bounds[-1] - bounds[0], np.uint8)
    size = 0
    for row in range(len(bounds) - 1):
        gap = False
        for at in range(bounds[row], bounds[row + 1]):
            byte = data[at]
            if 97 <= byte <= 122 or (digits and 48 <= byte <= 57):
                if gap and spaces and size > kept_bounds[row]:
                    kept[size] = 32
                    size += 1
                kept[size] = byte
                size += 1
                gap = False
            else:
                gap = True
        kept_bounds[row + 1] = size
    return kept_bounds, kept[:size]


@njit(cache=True, nogil=True)
def _tokenise(bounds: np.ndarray, data: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    room = bounds[-1] - bounds[0]
    token_bounds = np.zeros(len(bounds), np.int64)
    hashes = np.zeros(room, np.uint64)
    numbers = np.zeros(room, np.int64)
    sizes = np.zeros(room, np.int32)
    count = 0
    for row in range(len(bounds) - 1):
        at, end = np.int64(bounds[row]), bounds[row + 1]
        while at < end:
            start = at
            if 97 <= data[at] <= 122:
                value = _SEED
                while at < end and 97 <= data[at] <= 122:
                    value = (value ^ np.uint64(data[at])) * _PRIME
                    at += 1
                hashes[count] = value
                numbers[count] = NO_NUMBER
            elif 48 <= data[at] <= 57:
                number = 0
                while at < end and 48 <= data[at] <= 57:
                    if at - start < _LONGEST_NUMBER:
                        number = number * 10 + (data[at] - 48)
                    at += 1
                hashes[count] = number + 1
                numbers[count] = number
            else:
                at += 1
                continue
            sizes[count] = at - start
            count += 1
        token_bounds[row + 1] = count
    return token_bounds, hashes[:count], numbers[:count], sizes[:count]
