"""How common a word is, from wordfreq's lists."""

import os
from contextlib import suppress
from functools import cache
from importlib.metadata import version

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.text.columns import fold
from refpipe.text.compiled import cache_folder, njit
from refpipe.text.tokens import hashed

_LANGUAGES = {"en": "large", "de": "small", "fr": "small", "es": "small", "it": "small", "pt": "small"}
# An entry of the table is a word's hash, ending in its centibels. It stands in its hash's slot, or the next free one.
_SLOT_SHIFT, _CENTIBELS = np.uint64(44), np.uint64(1023)


def commonness(hashes: np.ndarray) -> np.ndarray:
    """On Zipf's scale: 7 for 'and', 3 for 'cobalt', and 0 for what is no word in six languages."""
    return _look_up(_table(), np.ascontiguousarray(hashes), np.zeros(len(hashes), np.float32))


@njit(cache=True, nogil=True)
def _look_up(table: np.ndarray, hashes: np.ndarray, found: np.ndarray) -> np.ndarray:
    for word in range(len(hashes)):
        for slot in range(hashes[word] >> _SLOT_SHIFT, len(table)):
            if not table[slot]:
                break
            if table[slot] ^ hashes[word] <= _CENTIBELS:
                found[word] = 9 - (table[slot] & _CENTIBELS) / 100
                break
    return found


@cache
def _table() -> np.ndarray:
    """Takes a second to make, so it is kept with the compiled functions."""
    if not (folder := cache_folder()):
        return _new_table()
    path = folder / f"wordfreq-{version('wordfreq')}-1.npy"
    with suppress(OSError, ValueError, EOFError):
        return np.load(path)
    table, beside = _new_table(), path.with_suffix(f".{os.getpid()}.npy")
    with suppress(OSError):
        np.save(beside, table)
        beside.replace(path)
    return table


def _new_table() -> np.ndarray:
    from wordfreq import get_frequency_list

    # A list holds the words of each centibel, the commonest first.
    lists = [pa.array(get_frequency_list(*language), pa.list_(pa.string())) for language in _LANGUAGES.items()]
    get_frequency_list.cache_clear()
    centibels = np.concatenate([pc.list_parent_indices(words).to_numpy() for words in lists]).astype(np.uint64)
    hashes = np.concatenate([hashed(fold(words.flatten())) for words in lists])
    entries = np.sort(hashes & ~_CENTIBELS | centibels)
    order = np.arange(len(entries))
    slots = np.maximum.accumulate((entries >> _SLOT_SHIFT).astype(np.int64) - order) + order
    table = np.zeros(slots[-1] + 1, np.uint64)
    table[slots] = entries
    return table
