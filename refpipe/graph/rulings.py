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

    `group` joins the groups of `start` further, but never across the edges that it is given. The rulings with a joining
    verdict come after it, so that each of their rows brings its whole group.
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
    while True:
        roots = joined(group(walls))
        broken = parted.only(roots[parted.left] == roots[parted.right])
        if not len(broken.left):
            return roots, parted
        # A join brought them together again. The one that fewer joins hold is kept from the rest of them as well.
        for pair in zip(broken.left, broken.right, strict=True):
            near = np.union1d(ends[roots[ends] == roots[pair[0]]], pair)
            is_own = min((bound[near] == bound[row] for row in pair[::-1]), key=np.sum)
            own, others = (side.ravel() for side in np.meshgrid(near[is_own], near[~is_own]))
            walls = Edges.joined([walls, Edges(own, others, np.full(len(own), NEVER))])
