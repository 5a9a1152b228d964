import numpy as np
import pytest

from refpipe.compare.memory import Memory
from refpipe.graph.groups import Edges, grouped
from refpipe.graph.outer import neighbourhoods

HASHES = np.arange(1, 6, dtype=np.uint64) * 1000


def regrouped(path, margins=(2, 2, -3, 2), marks=(0, 0, 0, 0, 0), ruled=()):
    """The rows that were grouped again, and the groups. Rows 0, 1 and 2 are one neighbourhood, and 3 and 4 another."""
    edges = Edges(np.array([0, 1, 0, 3]), np.array([1, 2, 2, 4]), np.array(margins, np.float32))
    memory, marks, seen = Memory(path), np.array(marks, np.uint32), set()

    def group(rows, edges):
        seen.update(rows.tolist())
        return (grouped(np.arange(len(rows)), edges, np.ones(len(rows)), [marks[rows]], HASHES[rows]),) * 2

    groups, _ = neighbourhoods.grouped_by_neighbourhood([edges], HASHES, [marks], list(ruled), group, memory)
    memory.save()
    return seen, groups.tolist()


def test_neighbourhoods_are_grouped_alike_together_and_apart(monkeypatch):
    together = regrouped(None, margins=(2, 2, 1, 2))
    monkeypatch.setattr(neighbourhoods, "_EDGES_AT_ONCE", 1)
    assert regrouped(None, margins=(2, 2, 1, 2)) == together == ({0, 1, 2, 3, 4}, [0, 0, 0, 3, 3])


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
