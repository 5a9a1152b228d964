import pytest

TITLE = "Cold gas in the nearest dwarf galaxies"


def work(work_id, title, **fields):
    return {"work_id": work_id, "title": title, "authors": "Ito, K", "year": 2019, "id_origin": "source"} | fields


def citing(*pairs):
    """The tables of references that were linked so."""
    rows = [
        {"ref_id": f"r{number}", "part": 1, "citing_id": source, "work_id": target, "status": "resolved"}
        | {"citing_year": 2020, "confidence": 1 - number / 10, "position": number + 1}
        for number, (source, target) in enumerate(pairs)
    ]
    return {"raw_references": rows, "resolved_links": rows}


def test_edges_credit_the_published_version_once(staged):
    works = [work("pre", TITLE, type="preprint"), work("pub", TITLE), work("old", "Radio telescopes")]
    pairs = [("c", "pre"), ("c", "pub"), ("pre", "old"), ("pub", "old"), ("pub", "pre")]
    ask = staged(source_records=works, **citing(*pairs))
    assert ask("from citation_edges") == [("c", "pub", 2020, 1.0), ("pub", "old", 2020, 0.8)]


def test_the_lists_of_merged_records_give_each_edge_once(staged):
    works = [work("a", TITLE, doi="10.5555/a"), work("b", TITLE, doi="10.5555/a"), work("x", "X"), work("y", "Y")]
    ask = staged(source_records=works, **citing(("a", "x"), ("b", "x"), ("b", "y")))
    assert ask("select citing_id, cited_id from citation_edges") == [("a", "x"), ("a", "y")]


@pytest.mark.parametrize(
    "erratum",
    [
        {"title": f"Correction to: {TITLE}"},
        {"title": "Cold gas (vol 12, pg 88, 2019)"},
        {"title": "Notice", "type": "erratum"},
    ],
)
def test_an_erratum_marks_its_article_and_cites_the_rest(staged, erratum):
    works = [work("a", TITLE, volume="12", first_page="88"), work("b", "Radio", authors="Roe, J"), work("e", **erratum)]
    ask = staged(source_records=works, **citing(("e", "a"), ("e", "b")))
    assert ask("select erratum_id, work_id from correction_links") == [("e", "a")]
    assert ask("select citing_id, cited_id from citation_edges") == [("e", "b")]


def test_an_erratums_only_reference_is_its_article(staged):
    ask = staged(source_records=[work("a", TITLE), work("e", "Errata", authors=None)], **citing(("e", "a")))
    assert ask("select reason from correction_links") == [("the erratum's only reference",)]


def test_an_article_about_corrections_is_no_erratum(staged):
    ask = staged(source_records=[work("a", TITLE), work("c", "Correction to scaling in magnets")], **citing(("c", "a")))
    assert ask("select citing_id, cited_id from citation_edges") == [("c", "a")]
