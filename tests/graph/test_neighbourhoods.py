import numpy as np
import pytest

from refpipe.compare.memory import Memory
from refpipe.graph.groups import Edges, grouped
from refpipe.graph.outer.neighbourhoods import Neighbourhoods

HASHES = np.arange(1, 6, dtype=np.uint64) * 1000


def regrouped(path, margins=(2, 2, -3, 2), marks=(0, 0, 0, 0, 0), ruled=()):
    """The rows that were grouped again, and the groups. Rows 0, 1 and 2 are one neighbourhood, and 3 and 4 another."""
    edges = Edges(np.array([0, 1, 0, 3]), np.array([1, 2, 2, 4]), np.array(margins, np.float32))
    memory, marks = Memory(path), np.array(marks, np.uint32)
    near = Neighbourhoods(edges, HASHES, [marks], list(ruled), memory)
    found = grouped(np.arange(5), near.open_edges, np.ones(5), [marks], HASHES)
    groups, _ = near.completed(found, found.copy())
    memory.save()
    return {*near.open_edges.left.tolist(), *near.open_edges.right.tolist()}, groups.tolist()


@pytest.mark.parametrize(
    ("change", "rows"),
    [
        ({}, set()),
        ({"margins": (2, 2, 1, 2)}, {0, 1, 2}),
        ({"marks": (0, 0, 0, 1, 2)}, {3, 4}),
        ({"ruled": [4]}, {3, 4}),
    ],
)
def test_only_what_a_change_touches_is_grouped_again(tmp_path, change, rows):
    regrouped(tmp_path / "memory")
    assert regrouped(tmp_path / "memory", **change) == (rows, regrouped(None, **change)[1])
