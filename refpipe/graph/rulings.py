"""A user's word on whether two things are one work, which no model overrules."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from refpipe.graph.groups import NEVER, Edges, grouped


class Ruling(NamedTuple):
    """Records and preprints are named by their ids, and outer works by the text of one of their spellings."""

    one: str
    other: str
    verdict: Literal["same", "editions", "different"]


def ruled(
    group: Callable[[Edges], np.ndarray],
    start: np.ndarray,
    rulings: Sequence[Ruling],
    rows: Mapping[str, int],
    *joining: str,
) -> tuple[np.ndarray, Edges]:
    """The groups in which the rulings hold, and the edges between the rows that they keep apart.

    `group` joins the groups of `start` further, but never across the edges that it is given. The rulings amend what it
    finds: a joined row brings its whole group, and a parted one splits only its own.
    """
    known = [
        (rows[one], rows[other], verdict in joining) for one, other, verdict in rulings if {one, other} <= rows.keys()
    ]
    left, right, is_join = np.array(known, np.int32).reshape(-1, 3).T
    edges = Edges(left, right, np.where(is_join, 1, NEVER))

    def joined(roots: np.ndarray) -> np.ndarray:
        return grouped(roots, edges.only(is_join > 0), np.ones(len(roots))) if is_join.any() else roots

    bound, ends = joined(start), np.unique([left[is_join > 0], right[is_join > 0]])
    walls = parted = edges.only(bound[left] != bound[right])
    found = group(Edges.joined([]))
    while True:
        roots = joined(_split(found, walls.only(found[walls.left] == found[walls.right]), group))
        broken = parted.only(roots[parted.left] == roots[parted.right])
        if not len(broken.left):
            return roots, parted
        # A join brought them together again. The one that fewer joins hold is kept from the rest of them as well.
        for pair in zip(broken.left, broken.right, strict=True):
            near = np.union1d(ends[roots[ends] == roots[pair[0]]], pair)
            is_own = min((bound[near] == bound[row] for row in pair[::-1]), key=np.sum)
            own, others = (side.ravel() for side in np.meshgrid(near[is_own], near[~is_own]))
            walls = Edges.joined([walls, Edges(others, own, np.full(len(own), NEVER))])


def _split(found: np.ndarray, walls: Edges, group: Callable[[Edges], np.ndarray]) -> np.ndarray:
    """Parts the groups that hold a wall. A row that takes neither side stays with the wall's left one."""
    if not len(walls.left):
        return found
    rows, roots, homes = np.flatnonzero(np.isin(found, found[walls.left])), found.copy(), found.copy()
    pieces = found[rows].astype(np.int64) << 32 | group(walls)[rows]
    _, first, piece = np.unique(pieces, return_index=True, return_inverse=True)
    roots[rows] = rows[first][piece]
    homes[found[walls.left[::-1]]] = roots[walls.left[::-1]]
    undecided = rows[~np.isin(roots[rows], roots[np.concatenate(walls[:2])])]
    roots[undecided] = homes[found[undecided]]
    return roots
