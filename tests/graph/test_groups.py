import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from refpipe.graph.blocking import neighbours
from refpipe.graph.groups import NEVER, Edges, connected, grouped

ROWS = 12
row = st.integers(0, ROWS - 1)


def groups_of(count, edges, uses=None, marks=()):
    left, right, margins = np.array(edges, float).reshape(-1, 3).T
    found = Edges(left.astype(int), right.astype(int), margins)
    return grouped(np.arange(count), found, np.array(uses or [1] * count), marks).tolist()


@given(st.lists(st.tuples(row, row), max_size=25))
def test_without_doubt_the_groups_are_the_connected_rows(pairs):
    expected = [{number} for number in range(ROWS)]
    for left, right in pairs:
        for number in (union := expected[left] | expected[right]):
            expected[number] = union
    assert groups_of(ROWS, [(*pair, 3) for pair in pairs]) == [min(group) for group in expected]
    assert connected(np.arange(ROWS), *np.array(pairs, int).reshape(-1, 2).T).tolist() == [
        min(group) for group in expected
    ]


@given(
    st.lists(st.tuples(row, row, st.sampled_from([NEVER, -3, 1, 2, 8])), max_size=30),
    st.lists(st.integers(0, 2), min_size=ROWS, max_size=ROWS),
)
def test_no_group_holds_two_marks_or_a_barred_pair_and_order_decides_nothing(edges, values):
    roots = groups_of(ROWS, edges, marks=[np.array(values)])
    assert all(roots[left] != roots[right] for left, right, margin in edges if margin == NEVER and left != right)
    marked = {(root, value) for root, value in zip(roots, values, strict=True) if value}
    assert len(marked) == len(dict(marked))
    assert groups_of(ROWS, edges[::-1], marks=[np.array(values)]) == roots


def test_a_row_that_fits_two_opposed_ones_joins_only_a_far_more_cited_one():
    edges = [(0, 1, 3), (0, 2, 3), (1, 2, -6)]
    assert groups_of(3, edges) == [0, 1, 2]
    assert groups_of(3, edges, uses=[1, 1, 40]) == [0, 1, 0]


def test_pairs_in_a_crowded_block_grow_with_its_rows_and_still_connect_it():
    left, right = neighbours(np.array([7] * 5000 + [0, 0, 9], np.uint64))
    assert len(left) <= 10 * 5000
    assert groups_of(5003, np.stack([left, right, np.ones(len(left))], axis=1)) == [0] * 5000 + [5000, 5001, 5002]
