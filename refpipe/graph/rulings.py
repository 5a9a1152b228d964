"""A user's word on whether two things are one work, which no model overrules."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from refpipe.graph.groups import NEVER, Edges, grouped


class Ruling(NamedTuple):
    """Records and preprints are named by their ids, and outer works by the text of one of their spellings."""

    one: str
    other: str
    verdict: Literal["same", "editions", "different"]


def ruled(
    roots: np.ndarray, rulings: Sequence[Ruling], rows: Mapping[str, int], *joining: str
) -> tuple[np.ndarray, Edges]:
    """The groups once the rulings with a joining verdict hold, and edges that keep the others' rows apart."""
    known = [
        (rows[one], rows[other], verdict in joining) for one, other, verdict in rulings if {one, other} <= rows.keys()
    ]
    left, right, joins = np.array(known, np.int32).reshape(-1, 3).T
    edges = Edges(left, right, np.where(joins, 1, NEVER))
    return grouped(roots, edges.only(joins > 0), np.ones(len(roots))), edges.only(joins == 0)
