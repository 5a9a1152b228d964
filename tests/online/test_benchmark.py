import pytest

from evaluation.benchmark.online import hours
from tests.standins.literature import make_literature


@pytest.mark.parametrize(("reply_seconds", "expected"), [(0, 1 + 3), (1, 1.2 + 3.2), (6, 6 + 6)])
def test_hours_follow_the_rate_until_replies_are_slower(reply_seconds, expected):
    assert hours({"crossref": 3 * 3600, "arxiv": 3600}, reply_seconds) == pytest.approx(expected)


def test_the_made_up_papers_cite_no_work_twice():
    targets = make_literature(4).targets
    cited = list(filter(None, targets.values()))
    assert len(targets) == 152 and len(set(cited)) == len(cited) > 100
