from datetime import date

import pytest

from refpipe.errors import InputError
from refpipe.online.wanted import Category, is_list_of_ids, parse_wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("arxiv:2003.06909", "2003.06909"),
        ("arXiv: 0704.0001v2", "0704.0001v2"),
        ("arxiv:math.GT/0309136", "math/0309136"),
        ("https://arxiv.org/pdf/hep-th/9711200v3.pdf", "hep-th/9711200v3"),
        ("arxiv:cs.dl:2024-02", Category("cs.DL", date(2024, 2, 1), date(2024, 2, 29))),
        ("arxiv:cond-mat.str-el:2023:2024-01-05", Category("cond-mat.str-el", date(2023, 1, 1), date(2024, 1, 5))),
        ("arxiv:hep-th:2024-01-05:", Category("hep-th", date(2024, 1, 5), None)),
    ],
)
def test_forms(text, wanted):
    assert parse_wanted(text) == wanted


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((f"arxiv:{name}", "neither") for name in ("", "2013.00001", "2003.069", "2003.069091", "../2003.06909")),
        ("arxiv:hep-th", "neither"),
        ("arxiv:hep-xx:2024", "no such category"),
        ("arxiv:hep-th:2024-02-30", "not a date"),
        ("arxiv:hep-th:2024-00", "not a date"),
        ("arxiv:hep-th:2024:2023", "ends before"),
    ],
)
def test_malformed(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_wanted(text)


def test_a_range_is_asked_month_by_month_and_not_beyond_today():
    queries = [query for query, _ in parse_wanted("arxiv:astro-ph:2023-12-30:").queries(date(2024, 1, 3))]
    assert queries == [
        "cat:astro-ph* AND submittedDate:[202312300000 TO 202312312359]",
        "cat:astro-ph* AND submittedDate:[202401010000 TO 202401312359]",
    ]


def test_a_reference_list_or_a_table_is_no_list_of_ids():
    assert is_list_of_ids('arxiv_id\n"2003.06909"\n\n# mine\nhep-th/9711200  # the classic one, of course\noops\n')
    assert not is_list_of_ids("arXiv:2003.06909\nA. Roe, Tides, J. Coastal Res. 1, 2 (2003)\n")
    assert not is_list_of_ids("raw\narXiv:2003.06909\narXiv:2003.06910\n")
    assert is_list_of_ids("2003.06901, 2003.06902, 2003.06903 2003.06904; arxiv:2003.06905")
    assert not is_list_of_ids("")
