import pyarrow as pa
import pytest

from refpipe.evaluate.metrics import Counts, count_matches


@pytest.mark.parametrize(
    ("counts", "percentages"),
    [
        (Counts(3697, 0, 244), [100.00, 93.81, 96.81, 6.19, 0]),
        (Counts(3888, 16, 53), [99.59, 98.66, 99.12, 1.34, 0.41]),
        (Counts(3889, 28, 52), [99.29, 98.68, 98.98, 1.32, 0.71]),
    ],
    ids=["WoS", "CWTS", "iFQ"],
)
def test_reproduces_table_1_of_olensky(counts, percentages):
    assert [round(100 * share, 2) for share in counts.measures().values()] == percentages


def test_a_wrong_link_is_incorrect_and_missed_and_the_first_resolved_part_counts():
    gold = pa.table({"ref_id": ["right", "wrong", "absent", "tied"], "work_id": ["a", "a", None, "a"]})
    links = pa.table(
        {
            "ref_id": ["right", "right", "right", "wrong", "absent", "tied", "unlabelled"],
            "part": [1, 2, 3, 1, 1, 1, 1],
            "status": ["unresolved", *["resolved"] * 4, "ambiguous", "resolved"],
            "work_id": [None, "a", "b", "b", "a", None, "a"],
        }
    )
    assert count_matches(links, gold) == Counts(correct=1, incorrect=2, missed=2)
