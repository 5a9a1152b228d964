import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from refpipe.graph.groups import Groups, Mark
from refpipe.graph.pairs import neighbours

ROWS = 12
row = st.integers(0, ROWS - 1)


@given(st.lists(st.tuples(row, row), max_size=25), st.lists(st.integers(0, 2), min_size=ROWS, max_size=ROWS))
def test_joins_as_a_plain_loop_would(pairs, values):
    expected = [{number} for number in range(ROWS)]
    for left, right in pairs:
        union = expected[left] | expected[right]
        if len({values[number] for number in union} - {0}) <= 1:
            for number in union:
                expected[number] = union
    groups = Groups(ROWS)
    groups.join(*np.array(pairs, int).reshape(-1, 2).T, [Mark(np.array(values))])
    assert groups.roots.tolist() == [min(group) for group in expected]


def test_pairs_in_a_crowded_block_grow_with_its_rows_and_still_connect_it():
    left, right = neighbours(np.array([7] * 5000 + [0, 0, 9], np.uint64))
    groups = Groups(5003)
    groups.join(left, right)
    assert len(left) <= 10 * 5000
    assert groups.roots.tolist() == [0] * 5000 + [5000, 5001, 5002]
