"""Joins and rankings over flat arrays."""

from typing import NamedTuple

import numpy as np

from refpipe.text.columns import places


def spread(starts: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For runs of positions, each position's run and the position."""
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(sizes) + sizes)[owners]


def best_of_each(groups: np.ndarray, scores: np.ndarray, most: int = 1) -> np.ndarray:
    """The positions of each group's highest scores, by group and then by falling score."""
    order = np.lexsort((-scores, groups))
    return order[places(groups[order]) < most]


class Postings(NamedTuple):
    """A map from a key to several values."""

    keys: np.ndarray  # sorted
    values: np.ndarray

    @classmethod
    def of(cls, keys: np.ndarray, values: np.ndarray) -> "Postings":
        order = np.argsort(keys, kind="stable")
        return cls(keys[order], values[order])

    def runs(self, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where each key's values start, and how many there are."""
        distinct, back = np.unique(wanted, return_inverse=True)  # in order, the search stays in the cache
        starts = np.searchsorted(self.keys, distinct)
        return starts[back], (np.searchsorted(self.keys, distinct, "right") - starts)[back]

    def find(self, wanted: np.ndarray, most: int | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Positions in `wanted` and their values. A key with more than `most` values gives none."""
        starts, sizes = self.runs(wanted)
        owners, at = spread(starts, sizes if most is None else np.where(sizes > most, 0, sizes))
        return owners, self.values[at]
