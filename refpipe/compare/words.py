"""What is known of a word by itself: its stem, how common it is, and whether it numbers something.

None of it comes from the catalogue, so a pair's evidence does not change when works are added.
"""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.frequencies import commonness
from refpipe.text.columns import NO_NUMBER, buffers, from_buffers, lengths
from refpipe.text.tokens import hashed, hashed_numbers, squashed, tokens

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
_ENDING = r"^(.{3,}?)(ations?|ings?|ed|ies|es|s|ally|al|e|y)$"
_BRITISH = {"z": "s", "our": "or", "ae": "e", "oe": "e", "ll": "l", "ph": "f", "tr": "ter", "gu": "g", "mm": "m"}


class Words(NamedTuple):
    """Row i owns the words bounds[i]:bounds[i + 1], and word w the letters starts[w]:starts[w + 1]."""

    bounds: np.ndarray
    starts: np.ndarray
    letters: np.ndarray
    hashes: np.ndarray
    stems: np.ndarray  # equal for 'modelling' and 'model', and for '2', 'ii' and 'second'
    kinds: np.ndarray
    commonness: np.ndarray


def words_of(folded: pa.Array) -> Words:
    found = tokens(folded)
    starts, letters = np.append(0, np.cumsum(found.sizes)).astype(np.int32), buffers(squashed(folded))[1]
    encoded = pc.dictionary_encode(from_buffers(starts, letters))
    distinct, which = encoded.dictionary, encoded.indices.to_numpy()
    stems = pc.replace_substring_regex(distinct, _ENDING, r"\1")
    for british, plain in _BRITISH.items():
        stems = pc.replace_substring(stems, british, plain)
    spelt = pa.array(NUMBER_WORDS.values()).take(pc.index_in(distinct, pa.array(NUMBER_WORDS))).fill_null(NO_NUMBER)
    numbers = np.maximum(found.numbers, spelt.to_numpy()[which])
    is_weak, is_small = (np.array(pc.is_in(distinct, pa.array(group))) for group in (["a", "s"], SMALL_WORDS))
    kinds = np.select([is_weak, is_small, lengths(distinct) == 1], [WEAK_MARK, SMALL, MARK], WORD)[which]
    return Words(
        found.bounds,
        starts,
        letters,
        found.hashes,
        np.where(numbers >= 0, hashed_numbers(numbers), hashed(stems)[which]),
        np.where(numbers >= 0, MARK, kinds).astype(np.int8),
        commonness(hashed(distinct))[which],
    )


def rarity(hashes: np.ndarray) -> np.ndarray:
    """From about 1 to 8: the negative logarithm of the share of titles that may hold the word."""
    return -np.log(10 ** (commonness(hashes) - 7.7) + 3e-4).clip(max=-0.5)
