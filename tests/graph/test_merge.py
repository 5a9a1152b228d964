import pytest

from refpipe.graph import merge

PAPER = {
    "title": "Dune migration on the northern coast",
    "authors": "Varga, Péter; Ito, Ken",
    "year": 2011,
    "container": "Journal of Coastal Research",
    "volume": "27",
    "first_page": "410",
    "type": "journal-article",
}
DOI = "10.5555/dunes"


def record(work_id, origin="source", file=None, **changes):
    return PAPER | {"work_id": work_id, "id_origin": origin, "source_file": file or work_id} | changes


def test_a_users_id_survives_before_a_ut_and_that_before_any_other(staged):
    records = [record("2-s2.0-1"), record("WOS:1", "ut"), record("a", "made")]
    assert staged(source_records=records)("select work_id from works") == [("WOS:1",)]
    ask = staged(source_records=[*records, record("mine", "user")], service_records=[record("0")])
    assert ask("select work_id from works") == [("mine",)]
    assert ask("select source_id from work_ids where work_id = 'mine' and reason is not null order by 1") == [
        ("0",),
        ("2-s2.0-1",),
        ("WOS:1",),
        ("a",),
    ]


def test_a_services_id_ranks_after_a_made_one(staged):
    ask = staged(source_records=[record("w1", "made")], service_records=[record("a")])
    assert ask("select work_id from works") == [("w1",)]


def test_other_records_fill_the_leading_ones_blanks(staged):
    leading = record("WOS:1", "ut", title=PAPER["title"].upper(), other_ids=["x:1"])
    ask = staged(source_records=[leading, record("s", doi=DOI, abstract="Sand.", other_ids=["eid:2", "x:1"])])
    assert ask("select title, doi, abstract, other_ids from works") == [
        (leading["title"], DOI, "Sand.", ["eid:2", "x:1"])
    ]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"doi": DOI}, {"doi": DOI, "volume": None, "first_page": None, "year": 2010}),
        ({"doi": DOI, "source_format": "wos"}, {"doi": DOI, "title": "Dünenwanderung", "source_format": "scopus"}),
        ({"doi": DOI}, {"doi": DOI, "title": None, "authors": None}),
        ({}, {"title": PAPER["title"] + ": a survey by air", "container": "J. Coast. Res."}),
        ({}, {"title": None}),
        ({}, {"volume": None, "first_page": None}),
        ({"other_ids": ["eid:1"]}, {"other_ids": ["eid:1"], "title": "Dune migration", "first_page": None}),
        ({"first_page": None, "article_number": "e410"}, {"first_page": "e410"}),
    ],
)
def test_records_of_one_work_merge(staged, one, other):
    assert staged(source_records=[record("a", **one), record("b", **other)])("select work_id from works") == [("a",)]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({}, {"first_page": "433"}),
        ({}, {"type": "erratum"}),
        ({"doi": DOI}, {"doi": DOI, "title": "Erratum: " + PAPER["title"]}),
        ({"doi": DOI}, {"doi": DOI, "type": "preprint"}),
        ({"title": PAPER["title"] + " I"}, {"title": PAPER["title"] + " II"}),
        ({}, {"title": "Gulls of the harbour"}),
        ({}, {"type": "thesis", "container": None, "volume": None, "first_page": None}),
        ({"title": "Editorial", "first_page": None}, {"title": "Editorial", "first_page": None}),
        ({}, {"container": "Proceedings of the Dune Workshop", "volume": None, "first_page": None}),
    ],
)
def test_different_works_stay_apart(staged, one, other):
    ask = staged(source_records=[record("a", **one), record("b", **other)])
    assert ask("select work_id from works") == [("a",), ("b",)]
    assert ask("from possible_duplicates where reason not like '%that is too little'") == []


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [
        ({"origin": "user", "file": "t.csv"}, {"origin": "user", "file": "t.csv"}, "one table gives them different"),
        ({"doi": DOI}, {"doi": DOI + "2"}, "different DOIs"),
        ({"doi": DOI}, {"doi": DOI, "title": "Gulls", "authors": "Roe, J", "first_page": "9"}, "share an identifier"),
    ],
)
def test_look_alikes_that_may_not_merge_are_flagged(staged, one, other, words):
    ask = staged(source_records=[record("a", **one), record("b", **other)])
    [(*ids, reason)] = ask("select work_id, other_id, reason from possible_duplicates")
    assert ids == ["a", "b"] and words in reason
    assert ask("select count(*) from works") == [(2,)]


def test_a_record_that_fits_two_rows_of_one_table_joins_neither(staged):
    ask = staged(source_records=[record("a", "user", "t.csv"), record("b", "user", "t.csv"), record("WOS:1", "ut")])
    assert ask("select work_id from works") == [("WOS:1",), ("a",), ("b",)]
    assert ask("select work_id, other_id from possible_duplicates") == [("WOS:1", "a"), ("WOS:1", "b"), ("a", "b")]


def test_one_id_is_one_work_and_is_flagged_if_its_records_differ(staged):
    ask = staged(source_records=[record("a", title="Gulls", volume=None), record("a")])
    assert ask("select work_id, title from works") == [("a", PAPER["title"])]
    assert ask("select work_id, other_id from possible_duplicates") == [("a", "a")]


def test_the_result_depends_neither_on_order_nor_on_batches(staged, monkeypatch):
    records = [
        record(f"{copy}{page}", first_page=str(page), abstract=f"{copy}{twice}")
        for page in range(1, 9)
        for copy in "ab"
        for twice in "xy"
    ]
    works = staged(source_records=records)("from works")
    monkeypatch.setattr(merge, "_GROUPS_AT_ONCE", 3)
    assert staged(source_records=records[::-1])("from works") == works
    assert len(works) == 8
