"""Where spellings must be grouped again.

A neighbourhood is the spellings that likely pairs connect. No group reaches beyond one, and nothing outside it matters
to its groups, so they are remembered under a hash of all that it holds.
"""

from collections.abc import Sequence

import numpy as np

from refpipe.compare.memory import Memory
from refpipe.graph.groups import Edges, connected
from refpipe.text.tokens import mixed


class Neighbourhoods:
    def __init__(
        self, edges: Edges, hashes: np.ndarray, traits: Sequence[np.ndarray], ruled: list[int], memory: Memory
    ) -> None:
        """`traits` is all else that grouping reads of a spelling. Where a verdict names one, nothing is recalled."""
        self._hashes, self._memory = hashes, memory
        firsts = connected(len(hashes), *edges.only(edges.margins > 0)[:2])
        has_groups = np.bincount(firsts, minlength=len(hashes)) > 1
        has_groups[firsts[ruled]] = False
        self._rows = rows = np.flatnonzero(has_groups[firsts])
        contents, own = np.zeros(len(hashes), np.uint64), hashes[rows]
        for trait in traits:
            own = mixed(own) + trait[rows].astype(np.uint64)
        np.add.at(contents, firsts[rows], mixed(own))
        left, right, margins = edges.only(firsts[edges.left] == firsts[edges.right])
        np.add.at(contents, firsts[left], mixed(mixed(hashes[left]) + hashes[right] + margins.view(np.uint32)))
        self._keys = mixed(contents[firsts[rows]]) + hashes[rows]
        self._is_known, self._known = memory.recall(self._keys)
        is_open = np.ones(len(hashes), bool)
        is_open[rows[self._is_known]] = False
        self.open_edges = edges.only(is_open[edges.left] & is_open[edges.right])

    def completed(self, works: np.ndarray, families: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Adds the recalled groups to those that `open_edges` gave."""
        new, old = self._rows[~self._is_known], self._rows[self._is_known]
        found = {"work": works, "family": families}
        self._memory.keep(self._keys[~self._is_known], **{name: self._hashes[found[name][new]] for name in found})
        if self._known:
            for name, firsts in found.items():
                firsts[old] = np.searchsorted(self._hashes, self._known[name].to_numpy())
        return works, families
