"""The authority list: the catalogue's sources under all their spellings, and a head's best readings in it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz.distance import LCSseq, Levenshtein
from rapidfuzz.process import cdist, cpdist

from refpipe.match.ads.arrays import Postings, best_of_each, spread
from refpipe.text.columns import buffers, lengths, map_distinct, whole
from refpipe.text.tokens import hashed, letters, words

BEST_READINGS = 5
ABBREVIATION = 0.9  # the similarity of a name and its abbreviation; a misspelling has less
_LEAST_SIMILARITY = 0.4
_SHORT_HEAD = 5  # letters; one misread letter can spoil all of its trigrams
_MOST_POSTINGS = 400  # of a head's trigrams, the rarest first
_MOST_COMPARED = 12
_HEADS_AT_ONCE = 4000
_FILLER_WORDS = r"\b(the|of|and|for|in|on|de|der|des|la|et|und|fur)\b"


class Heads(NamedTuple):
    """Readings of heads as sources, by row and then by falling similarity."""

    rows: np.ndarray
    sources: np.ndarray
    similarities: np.ndarray


class _Names:
    """Source names as they are compared: letters alone, without articles and prepositions."""

    def __init__(self, names: pa.Array) -> None:
        kept = pc.replace_substring_regex(names, _FILLER_WORDS, "")
        self.letters = letters(kept)
        self.strings = self.letters.to_numpy(zero_copy_only=False)
        self.sizes = lengths(self.letters)
        self.initials = hashed(letters(pc.replace_substring_regex(kept, r"\B[a-z]+", "")))

    def trigrams(self) -> tuple[np.ndarray, np.ndarray]:
        """Rows and trigrams. The words' initials count as one more, since an abbreviation keeps them."""
        bounds, data = buffers(pc.binary_join_element_wise("^", self.letters, "$", ""))
        rows, at = spread(bounds[:-1], self.sizes)
        grams = data[at].astype(np.uint64) << 16 | data[at + 1].astype(np.uint64) << 8 | data[at + 2]
        return np.append(rows, np.arange(len(self.sizes))), np.append(grams, self.initials)


class Authority:
    """A work is filed under up to three sources: those of its container, its abbreviation and its bibstem."""

    def __init__(self, names_of_works: list[pa.Array], journals: Mapping[str, str]) -> None:
        self._journals = journals
        encoded = pc.dictionary_encode(pa.concat_arrays(names_of_works))
        sources = pc.dictionary_encode(self._full(encoded.dictionary))
        self.source_names = sources.dictionary
        self.count = len(self.source_names)
        ids = np.where(lengths(encoded.dictionary) > 0, sources.indices.to_numpy(), -1)
        self.of_works = ids[encoded.indices.to_numpy()].reshape(len(names_of_works), -1)
        for at in range(1, len(self.of_works)):
            self.of_works[at, (self.of_works[at] == self.of_works[:at]).any(axis=0)] = -1
        # Of two sources that read equally well, the larger is the likelier.
        self._renown = np.log1p(np.bincount(self.of_works[self.of_works >= 0], minlength=self.count))

        meant = pc.index_in(pa.array(journals.values(), pa.string()), self.source_names)
        listed = pa.array(journals.keys(), pa.string()).filter(pc.is_valid(meant))
        self._spellings = _Names(pa.concat_arrays([self.source_names, listed]))
        self._sources = np.append(np.arange(self.count), meant.drop_null().to_numpy())
        self._short = np.flatnonzero((self._spellings.sizes > 0) & (self._spellings.sizes <= _SHORT_HEAD + 1))
        rows, grams = self._spellings.trigrams()
        self._trigrams = Postings.of(grams, rows)
        self._exact = Postings.of(hashed(self._spellings.letters), np.arange(len(self._sources)))

    def read(self, heads: pa.Array | pa.ChunkedArray) -> Heads:
        encoded = pc.dictionary_encode(whole(heads))
        found = [Heads(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))]
        for start in range(0, len(encoded.dictionary), _HEADS_AT_ONCE):
            rows, sources, similarities = self._read_distinct(encoded.dictionary.slice(start, _HEADS_AT_ONCE))
            found.append(Heads(rows + start, sources, similarities))
        distinct, sources, similarities = (np.concatenate(column) for column in zip(*found, strict=True))
        rows, at = Postings(distinct, np.arange(len(distinct))).find(encoded.indices.to_numpy())
        return Heads(rows, sources[at], similarities[at])

    def _full(self, names: pa.Array) -> pa.Array:
        return map_distinct(words(names), lambda name: self._journals.get(name) or name.removeprefix("the "))

    def _read_distinct(self, cited: pa.Array) -> Heads:
        heads = _Names(cited)
        found = (self._exact.find(hashed(heads.letters), _MOST_COMPARED), self._by_trigrams(heads), self._near(heads))
        rows, spellings = (np.concatenate(column) for column in zip(*found, strict=True))
        similarities = self._similarity(heads, rows, spellings)
        known = pc.index_in(self._full(cited), self.source_names).fill_null(-1).to_numpy()
        known_rows = np.flatnonzero((known >= 0) & (lengths(cited) > 0))
        rows, sources = np.append(rows, known_rows), np.append(self._sources[spellings], known[known_rows])
        similarities = np.append(similarities, np.ones(len(known_rows)))

        kept = best_of_each(rows * self.count + sources, similarities)
        kept = kept[similarities[kept] >= _LEAST_SIMILARITY]
        kept = kept[best_of_each(rows[kept], similarities[kept] + self._renown[sources[kept]] / 1e4, BEST_READINGS)]
        return Heads(rows[kept], sources[kept], similarities[kept])

    def _by_trigrams(self, heads: _Names) -> tuple[np.ndarray, np.ndarray]:
        """The spellings that share at least half as many trigrams with a head as the best one does."""
        rows, grams = heads.trigrams()
        starts, sizes = self._trigrams.runs(grams)
        is_initials = np.arange(len(rows)) >= len(rows) - len(heads.sizes)
        order = np.lexsort((sizes, rows))
        rows, starts, sizes, is_initials = rows[order], starts[order], sizes[order], is_initials[order]
        before = np.cumsum(sizes) - sizes
        is_rare = (before - before[np.searchsorted(rows, rows)] < _MOST_POSTINGS) & (sizes <= 10 * _MOST_POSTINGS)
        owners, at = spread(starts, np.where(is_rare, sizes, 0))
        pairs = rows[owners] * len(self._sources) + self._trigrams.values[at]
        pairs, shared = np.unique(np.append(pairs, np.repeat(pairs[is_initials[owners]], 3)), return_counts=True)
        rows, spellings = np.divmod(pairs, len(self._sources))
        most = np.zeros(len(heads.sizes), np.int64)
        np.maximum.at(most, rows, shared)
        kept = np.flatnonzero(shared * 2 >= most[rows])
        unlike_size = np.abs(self._spellings.sizes[spellings[kept]] - heads.sizes[rows[kept]]).clip(max=20)
        closeness = shared[kept] - unlike_size / 10 + self._renown[self._sources[spellings[kept]]] / 5
        kept = kept[best_of_each(rows[kept], closeness, _MOST_COMPARED)]
        return rows[kept], spellings[kept]

    def _near(self, heads: _Names) -> tuple[np.ndarray, np.ndarray]:
        """A short head is compared with every short spelling."""
        short = np.flatnonzero((heads.sizes > 1) & (heads.sizes <= _SHORT_HEAD))
        spellings = self._spellings.strings[self._short]
        edits = cdist(heads.strings[short], spellings, scorer=Levenshtein.distance, dtype=np.uint8)
        rows, columns = np.nonzero(edits <= heads.sizes[short, None] // 2)
        return short[rows], self._short[columns]

    def _similarity(self, heads: _Names, rows: np.ndarray, spellings: np.ndarray) -> np.ndarray:
        known = self._spellings
        left, right = heads.strings[rows], known.strings[spellings]
        alike = cpdist(left, right, scorer=Levenshtein.normalized_similarity, dtype=np.float64)
        shorter = np.minimum(heads.sizes[rows], known.sizes[spellings])
        # The share of the shorter name's letters that the longer has, in order.
        within = cpdist(left, right, scorer=LCSseq.similarity) / np.maximum(shorter, 1) * (shorter > _SHORT_HEAD)
        is_abbreviation = (within == 1) & (heads.initials[rows] == known.initials[spellings])
        loose = np.maximum(alike * 0.85, within**3 * 0.5 + alike * 0.25)
        return np.select([shorter == 0, alike == 1, is_abbreviation], [0, 1, ABBREVIATION], loose)
