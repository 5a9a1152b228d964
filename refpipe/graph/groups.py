"""Joins rows into groups by the mean odds of all pairs between them, so that no one row can chain two works."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from refpipe.text.columns import places
from refpipe.text.tokens import mixed

NEVER = -1e7  # a margin that no number of others outweighs
_CONTRADICTION = -2.0  # two groups with a lower mean margin are surely two
_CLEAR_LEAD = 1.1  # in log-odds: three to one


class Edges(NamedTuple):
    left: np.ndarray
    right: np.ndarray
    margins: np.ndarray  # log-odds beyond those needed to join

    def only(self, chosen: np.ndarray) -> "Edges":
        return Edges(*(column[chosen] for column in self))

    @staticmethod
    def joined(parts: Sequence["Edges"]) -> "Edges":
        nothing = Edges(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.float32))
        return Edges(*map(np.concatenate, zip(nothing, *parts, strict=True)))


def grouped(
    roots: np.ndarray, edges: Edges, uses: np.ndarray, marks: Sequence[np.ndarray] = (), names: np.ndarray | None = None
) -> np.ndarray:
    """Joins the groups that `roots` gives further, and names each by its first row.

    Groups that have different values of a mark, other than 0, never join. In each round, those that are
    each other's best match do. Ties go by the rows' `names`, if given, and then no edge elsewhere matters to a group.
    """
    # Whole numbers add up alike in any order.
    weights = np.round(1 + np.log2(uses[edges.left])) * np.round(1 + np.log2(uses[edges.right]))
    sums = np.round(edges.margins.astype(float) * 16) * weights / 16
    rows, ends = np.unique(roots[np.concatenate(edges[:2])], return_inverse=True)
    left, right = np.split(ends, 2)
    sizes, parents = np.bincount(roots, uses)[rows], np.arange(len(rows))
    held = np.array([_of_groups(mark, roots)[rows] for mark in marks]).reshape(len(marks), len(rows))
    lots = mixed(np.arange(1, len(rows) + 1) if names is None else names[rows])
    while len(left):
        keys, which = np.unique(_keys(left, right), return_inverse=True)
        left, right, sums, weights = (
            keys >> 32,
            keys & 0xFFFFFFFF,
            np.bincount(which, sums),
            np.bincount(which, weights),
        )
        ours, theirs = held[:, left], held[:, right]
        means = np.where(((ours != theirs) & (ours != 0) & (theirs != 0)).any(axis=0), NEVER, sums / weights)
        is_good = (means > 0) & (left != right)
        first, second = _best_matches(
            Edges(left, right, means).only(is_good), keys[means < _CONTRADICTION], sizes, held, lots
        )
        parents[second] = first
        sizes[first] += sizes[second]
        held[:, first] = np.maximum(held[:, first], held[:, second])
        is_open = np.zeros(len(rows), bool)
        is_open[left[is_good]] = is_open[right[is_good]] = len(first) > 0
        kept = is_open[left] & is_open[right] & (parents[left] != parents[right])
        left, right, sums, weights = parents[left[kept]], parents[right[kept]], sums[kept], weights[kept]
    while not np.array_equal(parents, parents[parents]):
        parents = parents[parents]
    joined = np.arange(len(roots), dtype=roots.dtype)
    joined[rows] = rows[parents]
    return joined[roots]


def connected(firsts: np.ndarray, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """`firsts` names the first row that each is connected with, and so does the result, after these pairs too."""
    firsts, left, right = firsts.copy(), firsts[left], firsts[right]
    while len(left):
        np.minimum.at(firsts, np.maximum(left, right), np.minimum(left, right))
        while not np.array_equal(firsts, further := firsts[firsts]):
            firsts = further
        is_apart = firsts[left] != firsts[right]
        left, right = firsts[left[is_apart]], firsts[right[is_apart]]
    return firsts


def _of_groups(mark: np.ndarray, roots: np.ndarray) -> np.ndarray:
    values, marked = np.zeros(len(roots), np.uint32), np.flatnonzero(mark)
    np.maximum.at(values, roots[marked], mark[marked].astype(np.uint32))
    return values


def _keys(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    return np.minimum(left, right).astype(np.int64) << 32 | np.maximum(left, right)


def _best_matches(
    good: Edges, opposed: np.ndarray, sizes: np.ndarray, held: np.ndarray, lots: np.ndarray
) -> tuple[np.ndarray, ...]:
    """A much cited group is the likelier match. One that fits two opposed groups about equally joins neither."""
    scores = np.tile(good.margins + np.log(sizes[good.left] + sizes[good.right]), 2)
    own, other = np.concatenate(good[:2]), np.concatenate(good[1::-1])
    order = np.lexsort((mixed(lots[own] + lots[other]), -scores, own))
    own, other, scores, edge = own[order], other[order], scores[order], order % max(len(good.left), 1)
    best = np.arange(len(own)) - places(own)
    ours, theirs = held[:, other], held[:, other[best]]
    wanted = _keys(other, other[best])
    is_opposed = np.append(opposed, -1)[np.searchsorted(opposed, wanted)] == wanted  # they are sorted
    is_rival = is_opposed | ((ours != theirs) & (ours != 0) & (theirs != 0)).any(axis=0)
    is_torn = np.bincount(best, is_rival & (scores > scores[best] - _CLEAR_LEAD), len(own))[best] > 0
    is_dropped = np.bincount(edge, is_torn & (is_rival | (other == other[best])), len(own))[edge] > 0
    own, edge = own[~is_dropped], edge[~is_dropped]
    mutual = np.flatnonzero(np.bincount(edge[places(own) == 0]) == 2)
    return good.left[mutual], good.right[mutual]
