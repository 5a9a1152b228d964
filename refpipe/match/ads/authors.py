"""Demleitner's author distance."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cpdist

from refpipe.match.ads.arrays import Postings
from refpipe.text.columns import flags, lengths, places

_MOST_CITED_WORDS = 5
_PARTICLES = ("van", "von", "der", "den", "de", "del", "la")
_NOT_NAMES = pa.array(["", "and", "et", "al", "jr", "collaboration", "team", "consortium", *_PARTICLES])


class AuthorAgreement(NamedTuple):
    agreement: np.ndarray  # 1 - fault / limit, or NaN if a list is empty
    near_names: np.ndarray  # how many cited words of 4 letters or more are within half of their limit
    near_coauthors: np.ndarray  # the same, after the first word


def author_agreement(cited: pa.Array, own: pa.Array) -> AuthorAgreement:
    """Compares lists of family names, pair by pair.

    The fault sums each cited word's edit distance to the nearest of the work's words. The limit allows 2 edits for
    a word of under 5 letters, 3 for one of under 10, and otherwise 4. No word costs more than its limit, so that
    one stray word does not outweigh the names that fit.
    """
    cited_rows, cited_words = _words(cited)
    own_rows, own_words = _words(own)
    # A catalogue may list fewer authors than the reference does.
    listed = pc.count_substring_regex(own, "[^ ;]+").to_numpy() * (np.bincount(own_rows, minlength=len(own)) > 0)
    kept = places(cited_rows) < np.minimum(listed, _MOST_CITED_WORDS)[cited_rows]
    cited_rows, cited_words = cited_rows[kept], cited_words.filter(kept)
    left, right = Postings(own_rows, np.arange(len(own_rows))).find(cited_rows)
    edits = cpdist(_strings(cited_words)[left], _strings(own_words)[right], scorer=Levenshtein.distance)
    faults = np.minimum.reduceat(edits, np.flatnonzero(np.diff(left, prepend=-1)))
    limits = np.digitize(lengths(cited_words), [5, 10]) + 2
    is_near = (faults * 2 <= limits) & (lengths(cited_words) >= 4)
    summed = (np.minimum(faults, limits), limits, is_near, is_near & (places(cited_rows) > 0))
    fault, limit, *near = (np.bincount(cited_rows, weights, len(cited)) for weights in summed)
    return AuthorAgreement(np.where(limit > 0, 1 - fault / np.maximum(limit, 1), np.nan), *near)


def _words(names: pa.Array) -> tuple[np.ndarray, pa.Array]:
    split = pc.split_pattern(pc.replace_substring(names, ";", " "), " ")
    kept = ~flags(pc.is_in(split.flatten(), _NOT_NAMES))
    return pc.list_parent_indices(split).to_numpy()[kept], split.flatten().filter(kept)


def _strings(words: pa.Array) -> np.ndarray:
    return words.to_numpy(zero_copy_only=False)
