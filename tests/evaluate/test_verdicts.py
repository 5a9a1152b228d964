import json

import pytest

from refpipe.errors import InputError
from refpipe.evaluate.anchors import Anchor, anchors_of
from refpipe.evaluate.decisions import Decisions, Drawn, Sample, Verdict
from refpipe.evaluate.review import read_review
from refpipe.evaluate.user_table import read_table
from refpipe.evaluate.verdicts import rulings_in_force

ITO = "Ito K, 2015, J COASTAL RES, V31, P77"
REFERENCES = [("r1", "p", ITO), ("r2", "p", "Roe J, 2020"), ("r3", "q", ITO)]


@pytest.fixture
def decisions(tmp_path):
    return Decisions(tmp_path)


@pytest.fixture
def review(decisions, project_tables, tmp_path):
    """Stores what can be taken from a sheet's lines. r1 is linked to a."""
    works = ["a", {"work_id": "b", "doi": "10.5555/b"}]
    database = project_tables(REFERENCES, works, links={"r1": "a"}, merged={"old": "b"})
    rows = [
        Drawn("row-1", "r1", Anchor("p", None, ITO), None, "resolved", [("a", None), ("b", "10.5555/b")]),
        Drawn("row-2", "r2", Anchor("p", None, "Roe J, 2020"), None, "unresolved", [("a", None)]),
    ]
    decisions.add_sample(Sample("sample-1", "m", 0, {}, rows))

    def take(*lines, header="row_id,ref_id,verdict,work_id,mark", may_replace=False):
        (path := tmp_path / "sheet.csv").write_text("\n".join([header, *lines]))
        found = read_review(database, decisions, path, read_table(path)[0], may_replace)
        decisions.add_verdicts(found.verdicts)
        return found, ruled(database, decisions)

    return take


def ruled(database, decisions):
    return {ref_id: ruling.work_id for (ref_id, _), ruling in rulings_in_force(database, decisions).by_part.items()}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("row-1,r1, OK ,,", {"r1": "a"}),
        ("row-1,r1,2.0,,", {"r1": "b"}),
        ("row-1,r1,wrong,,", {"r1": None}),
        ("row-1,r1,wrong,old,", {"r1": "b"}),
        ("row-1,r1,,https://doi.org/10.5555/B,", {"r1": "b"}),
        ("row-1,r1,,,double record", {"r1": "a"}),
        ("row-2,r2,ok,,", {"r2": None}),
        ("row-2,r2,1,a,", {"r2": "a"}),
        (",r3,,b,", {"r3": "b"}),
        ("row-1,r1,?,,", {}),
        ("row-1,r1,,,", {}),
    ],
)
def test_what_a_row_says(review, line, expected):
    found, rulings = review(line)
    assert (found.problems, rulings) == ([], expected)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("row-1,r1,3,,", "no candidate 3"),
        ("row-1,r1,perhaps,,", "'perhaps' is no verdict"),
        ("row-1,r1,none,b,", "contradicts the work_id"),
        ("row-1,r1,,nothing,", "no work with the id or DOI 'nothing'"),
        ("row-1,r1,ok,,odd", "the mark"),
        ("row-1,r9,ok,,", "belongs to 'r1'"),
        ("row-2,r2,no,,", "no link to judge"),
        ("row-9,r1,ok,,", "row_id 'row-9'"),
        (",r9,none,,", "no reference with the id 'r9'"),
        (",,none,,", "names no reference"),
    ],
)
def test_a_bad_row_is_reported_and_the_others_are_taken(review, line, cause):
    found, rulings = review(",r3,none,,", line)
    ((number, said),) = found.problems
    assert (number, rulings) == (3, {"r3": None})
    assert cause in said


def test_rows_that_contradict_each_other_are_both_refused(review):
    found, rulings = review("row-1,r1,1,,", ",r1,,b,")
    assert ([line for line, _ in found.problems], rulings) == ([2, 3], {})


def test_a_table_like_gold_is_a_sheet(review):
    assert review("r1,", "r2,b", header="ref_id,work_id")[1] == {"r1": None, "r2": "b"}


def test_a_stored_verdict_gives_way_only_on_request_and_is_never_erased(review, decisions):
    review("row-1,r1,2,,")
    first = decisions.verdicts_file.read_text()
    assert review("row-1,r1,2,,")[0].known == 1
    found, rulings = review("row-1,r1,1,,")
    assert "--replace" in found.problems[0][1]
    assert (rulings, decisions.verdicts_file.read_text()) == ({"r1": "b"}, first)
    assert review("row-1,r1,1,,", may_replace=True)[1] == {"r1": "a"}
    assert review("row-1,r1,withdraw,,")[1] == {}
    assert decisions.verdicts_file.read_text().startswith(first)


@pytest.mark.parametrize(
    ("references", "expected"),
    [
        ([("new", "p", ITO), ("other", "q", ITO)], ["new"]),
        ([("new", "p", "ITO K., 2015, J COASTAL RES, V31, P77")], ["new"]),
        ([("new", "p", f"{ITO}, DOI 10.5555/moss")], ["new"]),
        ([("one", "p", f"{ITO}, DOI 10.5555/1"), ("two", "p", f"{ITO}, DOI 10.5555/2")], []),
        ([("one", "p", f"{ITO}, DOI 10.5555/1"), ("two", "p", ITO)], ["two"]),
        ([("one", "p", ITO), ("two", "merged", ITO)], ["one", "two"]),
    ],
)
def test_a_verdict_finds_its_reference_in_a_new_export(project_tables, decisions, references, expected):
    decisions.add_verdicts([Verdict(Anchor("p", None, ITO), "a")])
    database = project_tables(references, "ap", merged={"merged": "p"})
    assert list(ruled(database, decisions)) == expected
    assert len(rulings_in_force(database, decisions).problems) == (not expected)


def test_works_whose_ids_changed_are_found_by_doi(project_tables, decisions):
    decisions.add_verdicts([Verdict(Anchor("p", "10.5555/p", ITO), "a", "10.5555/a")])
    works = [{"work_id": "P", "doi": "10.5555/p"}, {"work_id": "A", "doi": "10.5555/a"}]
    assert ruled(project_tables([("r", "P", ITO)], works), decisions) == {"r": "A"}


def test_ibid_is_told_apart_by_what_it_follows(project_tables, decisions):
    def listed(*texts):
        references = [(f"r{at}", "p", text) for at, text in enumerate(texts)]
        leaning = {ref_id: {"has_inherited_authors": text == "Ibid."} for ref_id, _, text in references}
        return project_tables(references, "a", parsed=leaning)

    (anchor,) = anchors_of(listed("Roe", "Ibid.", ITO, "Ibid."), [("r3", 1)]).values()
    decisions.add_verdicts([Verdict(anchor, "a")])
    assert ruled(listed("New", "Roe", "Ibid.", ITO, "Ibid.", "Ibid."), decisions) == {"r4": "a", "r5": "a"}


@pytest.mark.parametrize(
    ("before", "after", "holds"),
    [
        (("draft-0123abcd", "tex/draft.tex"), ("draft-9999ffff", "tex/draft.tex"), True),
        (("draft-0123abcd", "draft.tex"), ("final-0123abcd", "final.tex"), True),
        (("refs", "refs.csv"), ("refs (1)", "refs (1).csv"), True),
        (("draft-0123abcd", "draft.tex"), ("other-9999ffff", "other.tex"), False),
        (("WOS:1", "savedrecs.txt"), ("WOS:2", "savedrecs.txt"), False),
    ],
)
def test_a_paper_known_only_by_its_file_may_be_edited_or_renamed(project_tables, decisions, before, after, holds):
    old, new = (project_tables([("r", citing_id, ITO)], "a", file=file) for citing_id, file in (before, after))
    decisions.add_verdicts([Verdict(anchors_of(old, [("r", 1)])["r", 1], "a")])
    assert ruled(new, decisions) == ({"r": "a"} if holds else {})


def test_a_verdict_for_a_work_that_is_gone_is_reported_and_forbids_other_links(project_tables, decisions):
    decisions.add_verdicts([Verdict(Anchor("p", None, ITO), "gone")])
    rulings = rulings_in_force(project_tables(REFERENCES, "a"), decisions)
    assert rulings.by_part["r1", 1].work_id is None
    assert [(problem["line"], "'gone'" in problem["cause"]) for problem in rulings.problems] == [(1, True)]


def test_format_1_stays_readable_and_what_cannot_be_read_is_refused(decisions):
    reference = {"citing_id": "p", "citing_doi": None, "raw": ITO, "part": 1, "after": None, "citing_file": None}
    line = {"format_version": 1, "reference": reference, "work_id": "a", "work_doi": None, "mark": None}
    line |= {"note": None, "action": "add", "origin": "sheet.csv, row 2, 2026-01-01"}
    decisions.folder.mkdir()
    decisions.verdicts_file.write_text(json.dumps(line))
    assert decisions.verdicts()[1].work_id == "a"
    for bad, message in ((json.dumps(line | {"format_version": 2}), "line 2: .*newer"), ("{cut", "line 2: is damaged")):
        decisions.verdicts_file.write_text(f"{json.dumps(line)}\n{bad}")
        with pytest.raises(InputError, match=message):
            decisions.verdicts()
