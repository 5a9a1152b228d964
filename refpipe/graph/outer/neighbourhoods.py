"""Where spellings must be grouped again.

A neighbourhood is the spellings that likely pairs connect. No group reaches beyond one, and nothing outside it matters
to its groups, so they are remembered under a hash of all that it holds.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from refpipe.compare.memory import Memory
from refpipe.graph.groups import Edges, connected
from refpipe.text.tokens import mixed

# From some sorted rows, and the edges between their places, to the place of each one's work and family.
Grouper = Callable[[np.ndarray, Edges], tuple[np.ndarray, np.ndarray]]
_EDGES_AT_ONCE = 300_000


def grouped_by_neighbourhood(
    parts: list[Edges],
    hashes: np.ndarray,
    traits: Sequence[np.ndarray],
    ruled: list[int],
    group: Grouper,
    memory: Memory,
) -> tuple[np.ndarray, np.ndarray]:
    """For each spelling, the first of its work and of its family. Empties `parts`, which may repeat an edge.

    `traits` is all else that grouping reads of a spelling. The `ruled` are one neighbourhood, never recalled.
    """
    firsts = np.arange(len(hashes), dtype=np.int32)
    firsts[ruled] = min(ruled, default=0)
    for part in parts:
        firsts = connected(firsts, *part.only(part.margins > 0)[:2])
    for at, part in enumerate(parts):
        parts[at] = part.only(firsts[part.left] == firsts[part.right])
    is_open = np.bincount(firsts, minlength=len(hashes))[firsts] > 1
    rows = np.flatnonzero(is_open & ~np.isin(firsts, firsts[ruled]))
    keys = _contents(parts, hashes, traits, firsts)[firsts[rows]] + hashes[rows]
    is_known, known = memory.recall(keys)
    is_open[rows[is_known]] = False
    found = {name: np.arange(len(hashes), dtype=np.int32) for name in ("work", "family")}
    for some, edges in _slices(parts, firsts, is_open):
        for groups, places in zip(found.values(), group(some, edges), strict=True):
            groups[some] = some[places]
    memory.keep(keys[~is_known], **{name: hashes[groups[rows[~is_known]]] for name, groups in found.items()})
    if known:
        for name, groups in found.items():
            groups[rows[is_known]] = np.searchsorted(hashes, known[name].to_numpy())
    return found["work"], found["family"]


def _contents(parts: list[Edges], hashes: np.ndarray, traits: Sequence[np.ndarray], firsts: np.ndarray) -> np.ndarray:
    """At each neighbourhood's first spelling."""
    contents, own = np.zeros(len(hashes), np.uint64), hashes
    for trait in traits:
        own = mixed(own) + trait.astype(np.uint64)
    np.add.at(contents, firsts, mixed(own))
    for left, right, margins in parts:
        np.add.at(contents, firsts[left], mixed(mixed(hashes[left]) + hashes[right] + margins.view(np.uint32)))
    return mixed(contents)


def _slices(parts: list[Edges], firsts: np.ndarray, is_open: np.ndarray) -> Iterator[tuple[np.ndarray, Edges]]:
    """The open neighbourhoods, a few at a time, so that grouping needs little memory."""
    sizes = np.zeros(len(firsts), np.int64)
    for part in parts:
        np.add.at(sizes, firsts[part.left], 1)
    slices = np.where(is_open, (np.cumsum(sizes * is_open) // _EDGES_AT_ONCE)[firsts], -1).astype(np.int32)
    pieces: dict[int, list[Edges]] = {number: [] for number in np.unique(slices[is_open]).tolist()}
    while parts:
        part = parts.pop()
        order = np.argsort(slices[part.left], kind="stable")
        own = slices[part.left[order]]
        for number, held in pieces.items():
            held.append(part.only(order[slice(*np.searchsorted(own, np.array([number, number + 1], np.int32)))]))
    places = np.zeros(len(firsts), np.int32)
    for number in list(pieces):
        rows, edges = np.flatnonzero(slices == number), Edges.joined(pieces.pop(number))
        places[rows] = np.arange(len(rows))
        left, right, margins = edges.only(
            np.unique(edges.left.astype(np.int64) << 32 | edges.right, return_index=True)[1]
        )
        yield rows, Edges(places[left], places[right], margins)
