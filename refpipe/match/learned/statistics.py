"""What the catalogue itself tells: how rare a name or word is, and in which year a volume appeared."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from refpipe.match.catalogue import Catalogue
from refpipe.text.columns import NO_NUMBER, whole
from refpipe.text.tokens import hashed, hashed_numbers, tokens

_MOST_WORKS = 200_000  # a larger catalogue is sampled
_LEAST_WORKS = 5_000  # a smaller one cannot show that something is common
_SLOTS = 1 << 21


@dataclass(frozen=True)
class Statistics:
    size: int
    name_counts: np.ndarray
    word_counts: np.ndarray
    volume_keys: np.ndarray  # sorted
    volume_years: np.ndarray

    def name_rarity(self, names: np.ndarray) -> np.ndarray:
        return self._rarity(self.name_counts, names)

    def word_rarity(self, words: np.ndarray) -> np.ndarray:
        return self._rarity(self.word_counts, words)

    def year_of_volume(self, sources: np.ndarray, volumes: np.ndarray) -> np.ndarray:
        """NO_NUMBER where the catalogue has no work in that volume of that source."""
        keys = sources + hashed_numbers(volumes)
        at = np.minimum(np.searchsorted(self.volume_keys, keys), len(self.volume_keys) - 1)
        return np.where((self.volume_keys[at] == keys) & (volumes >= 0), self.volume_years[at], NO_NUMBER)

    def _rarity(self, counts: np.ndarray, hashes: np.ndarray) -> np.ndarray:
        """From about 1 to 8, on the same scale for every size of catalogue."""
        return -np.log(counts[_slots(hashes)] / max(self.size, _LEAST_WORKS) + 3e-4).clip(max=-0.5)


def statistics_of(catalogue: Catalogue) -> Statistics:
    names = ["family", "title", "source", "abbrev", "volume", "year"]
    works = catalogue.fields.select(names).take(np.arange(0, len(catalogue), len(catalogue) // _MOST_WORKS + 1))
    volumes, years = (whole(works[name]).to_numpy() for name in ("volume", "year"))
    is_dated = (volumes >= 0) & (years >= 0)
    keys, first = np.unique((source_hashes(works) + hashed_numbers(volumes))[is_dated], return_index=True)
    return Statistics(
        len(works),
        _counts(hashed(works["family"])),
        _counts(tokens(works["title"]).hashes),
        np.append(np.uint64(0), keys),
        np.append(NO_NUMBER, years[is_dated][first]),
    )


def source_hashes(works: pa.Table) -> np.ndarray:
    abbrev = hashed(works["abbrev"])
    return np.where(abbrev != 0, abbrev, hashed(works["source"]))


def _counts(hashes: np.ndarray) -> np.ndarray:
    return np.bincount(_slots(hashes), minlength=_SLOTS).astype(np.float32)


def _slots(hashes: np.ndarray) -> np.ndarray:
    return (hashes % np.uint64(_SLOTS)).astype(np.int64)
