"""What is known of a word by itself: its stem, how common it is, and whether it numbers something.

None of it comes from the catalogue, so a pair's evidence does not change when works are added.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.lib.stride_tricks import sliding_window_view

from refpipe.compare.frequencies import commonness
from refpipe.text.columns import NO_NUMBER, are_new, buffers, flags, from_buffers, lengths, matches
from refpipe.text.tokens import Tokens, hashed, hashed_numbers, squashed

WORD, SMALL, MARK, WEAK_MARK = range(4)  # a mark is a number or a lone letter; 'a' and 's' are mostly neither
_SMALL = """an and as at by for from in into is its of on the to with nd rd st th
da das de del dell della der des di die du el en et fur la le les und zur"""
SMALL_WORDS = frozenset(_SMALL.split())
_COUNTS = (
    "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx xxi xxii xxiii xxiv xxv xxvi xxvii xxviii",
    "one two three four five six seven eight nine ten eleven twelve",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
)
NUMBER_WORDS = {word: value for words in _COUNTS for value, word in enumerate(words.split(), 1)}
_ENDINGS = b"ation ations ing ings ed ies es s ally al e y".split()
_BRITISH = {"z": "s", "our": "or", "ae": "e", "oe": "e", "ll": "l", "ph": "f", "tr": "ter", "gu": "g", "mm": "m"}


class Words(NamedTuple):
    """Row i owns the words bounds[i]:bounds[i + 1], and word w the letters starts[w]:starts[w + 1]."""

    bounds: np.ndarray
    starts: np.ndarray
    letters: np.ndarray
    openings: np.ndarray  # the first letter, and the next in the higher byte
    hashes: np.ndarray
    stems: np.ndarray  # equal for 'modelling' and 'model', and for '2', 'ii' and 'second'
    kinds: np.ndarray
    commonness: np.ndarray


def words_of(folded: pa.Array, found: Tokens) -> Words:
    """`found` is the strings' tokens."""
    starts, letters = np.append(0, np.cumsum(found.sizes)).astype(np.int32), buffers(squashed(folded))[1]
    which = pc.dictionary_encode(found.hashes + found.sizes.astype(np.uint64)).indices.to_numpy()
    firsts = np.flatnonzero(are_new(which))
    distinct = from_buffers(starts, letters).take(firsts)
    spelt = pa.array(NUMBER_WORDS.values()).take(pc.index_in(distinct, pa.array(NUMBER_WORDS))).fill_null(NO_NUMBER)
    numbers = np.maximum(found.numbers[firsts], spelt.to_numpy())
    is_weak, is_small = (flags(pc.is_in(distinct, pa.array(group))) for group in (["a", "s"], SMALL_WORDS))
    kinds = np.select([numbers >= 0, is_weak, is_small, lengths(distinct) == 1], [MARK, WEAK_MARK, SMALL, MARK], WORD)
    return Words(
        found.bounds,
        starts,
        letters,
        letters[starts[:-1]] | letters.take(starts[:-1] + 1, mode="clip").astype(np.uint16) << 8,
        found.hashes,
        np.where(numbers >= 0, hashed_numbers(numbers), hashed(_stems(distinct)))[which],
        kinds.astype(np.int8)[which],
        commonness(hashed(distinct))[which],
    )


def _stems(words: pa.Array) -> pa.Array:
    """Without the longest ending that leaves three letters, and in one spelling."""
    (bounds, letters), sizes = buffers(words), lengths(words)
    tails = sliding_window_view(np.pad(letters, (8, 0)), 8)[bounds[1:]].view(">u8").ravel()
    cuts = np.zeros(len(words), np.int32)
    for ending in sorted(_ENDINGS, key=len):
        fits = (tails % (1 << 8 * len(ending)) == int.from_bytes(ending)) & (sizes >= len(ending) + 3)
        cuts[fits] = len(ending)
    edges = np.append(np.column_stack([bounds[:-1], bounds[1:] - cuts]), bounds[-1])
    stems = from_buffers(edges, letters).take(np.arange(len(words)) * 2)
    is_british = pa.array(matches(stems, "|".join(_BRITISH)))
    plain = reduce(lambda some, change: pc.replace_substring(some, *change), _BRITISH.items(), stems.filter(is_british))
    return pc.replace_with_mask(stems, is_british, plain)


def rarity(hashes: np.ndarray) -> np.ndarray:
    """From about 1 to 8: the negative logarithm of the share of titles that may hold the word."""
    return -np.log(10 ** (commonness(hashes) - 7.7) + 3e-4).clip(max=-0.5)
