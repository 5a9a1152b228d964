from pathlib import Path

import pytest

from refpipe.errors import InputError
from refpipe.evaluate.doi_gold import doi_labels, only_decidable, without_identifiers
from refpipe.evaluate.domains import CROSS_DOMAIN_LINKS
from refpipe.evaluate.gold import corpus_names, gold_labels, read_gold
from refpipe.evaluate.labels import Labels
from refpipe.tables import TABLES

REFERENCES = [(f"r{number}", f"p{number % 2}", "text") for number in range(1, 8)]


def test_bad_rows_are_reported_by_line_and_the_others_kept(project_tables, tmp_path):
    lines = ["ref_id,work_id,mark", "r1,old,", "r1,a,", "r2,,", "r3,b,Not cited", "nobody,a,", "r4,nothing,"]
    lines += ["r5,a,", "r5,b,", "r6,a,dubious", ",a,", "r7,a,,extra"]
    (path := tmp_path / "gold.csv").write_text("\n".join(lines))
    rows, problems = gold_labels(project_tables(REFERENCES, "ab", merged={"old": "a"}), path, "c")
    assert [(row["ref_id"], row["work_id"], row["mark"]) for row in rows.to_pylist()] == [
        ("r1", "a", None),
        ("r2", None, None),
        ("r3", "b", "not_cited"),
    ]
    causes = dict(zip(problems["line"].to_pylist(), problems["cause"].to_pylist(), strict=True))
    expected = {6: "'nobody'", 7: "'nothing'", 8: "lines 8, 9", 9: "lines 8, 9", 10: "mark", 11: "no ref_id", 12: ""}
    assert causes.keys() == expected.keys()
    assert all(words in causes[line] for line, words in expected.items())


@pytest.mark.parametrize(
    ("text", "message"), [("ref_id,cited\nr1,a\n", "work_id"), ("ref_id,work_id\n", "no rows"), ("", "gold.csv")]
)
def test_a_file_of_no_use_is_refused(tmp_path, text, message):
    (path := tmp_path / "gold.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_gold(path)


def test_corpora_never_share_a_name():
    paths = map(Path, ("a/gold.csv.gz", "b/x.csv", "c/x.tsv", "sample-1.csv"))
    assert corpus_names(list(paths)) == ["a", "x", "x (2)", "sample-1 (2)"]


def test_papers_that_trained_the_model_are_not_scored(project_tables, tmp_path):
    (path := tmp_path / "gold.csv").write_text("ref_id,work_id\nr1,a\nr2,a\nr3,\n")
    labels = Labels(project_tables(REFERENCES, "a"), {"p1"})
    labels.add_file(path, "c")
    assert labels.corpora[-1]["ref_id"].to_pylist() == ["r2"]
    assert "2 of 3" in "".join(cause for rows in labels.problems for cause in rows["cause"].to_pylist())


def test_printed_dois_are_the_truth(project_tables):
    works = [{"work_id": "a", "doi": "10.5555/a"}, {"work_id": "b", "other_ids": ["doi:10.5555/b"]}]
    printed = {
        "r1": {"doi": "10.5555/a", "authors": "A"},
        "r2": {"doi": "10.5555/x", "other_dois": ["10.5555/b"], "authors": "B"},
        "r3": {"doi": "10.5555/x", "authors": "X"},
        "r4": {"doi": "10.5555/a", "other_dois": ["10.5555/b"], "authors": "A"},
        "r5": {"doi": "10.5555/a"},
    }
    database = project_tables(REFERENCES, works, parsed=printed)
    labels = doi_labels(database)
    assert [(row["ref_id"], row["work_id"]) for row in labels.to_pylist()] == [("r1", "a"), ("r2", "b"), ("r3", None)]
    outcomes = TABLES["evaluation_outcomes"].from_rows([{"ref_id": "r3", "part": 1, "found_id": "b"}])
    kept, _ = only_decidable(TABLES["works"].from_rows(works), labels, outcomes)
    assert kept["ref_id"].to_pylist() == ["r1", "r2"]


@pytest.mark.parametrize(
    "printed",
    [
        ", DOI 10.5555/a",
        ", DOI [10.5555/a, 10.5555/b]",
        ". https://doi.org/10.5555/A(1)2",
        " doi: 10.5555/a, PMID 1234",
    ],
)
def test_identifiers_are_hidden_from_the_text_too(printed):
    parsed = TABLES["parsed_references"].from_rows([{"text": f"Ito K, 2015, V31, P77{printed}", "doi": "10.5555/a"}])
    (row,) = without_identifiers(parsed).to_pylist()
    assert (row["text"], row["doi"]) == ("Ito K, 2015, V31, P77", None)


@pytest.mark.parametrize(
    ("citing", "cited", "doi", "expected"),
    [
        ("Neurosciences; Cell Biology", "Sociology", None, [True]),
        ("Political Science", "Medicine, General & Internal", None, [True]),
        ("Education & Educational Research", "Chemistry, Multidisciplinary", "10.5555/b", [False]),
        ("Orthopedics", "Geography, Physical", None, []),
        ("Archaeology; Geology", "Sociology", None, []),
        ("Multidisciplinary Sciences", "Sociology", None, []),
        ("Sonstiges", "Sociology", None, []),
        (None, "Sociology", None, []),
    ],
)
def test_domain_check(project_tables, citing, cited, doi, expected):
    works = [{"work_id": "a", "subject_areas": citing}, {"work_id": "b", "subject_areas": cited, "doi": "10.5555/b"}]
    database = project_tables([("r", "a", "text")], works, links={"r": "b"}, parsed={"r": {"doi": doi}})
    assert database.sql(CROSS_DOMAIN_LINKS).to_arrow_table()["is_doubtful"].to_pylist() == expected


def test_gold_as_r_and_pandas_write_it_when_some_works_are_absent(project_tables, tmp_path):
    (path := tmp_path / "gold.csv").write_text("ref_id,work_id\nr1,12.0\nr2,NA\nr3,7.0\nr4,NULL\nr5,8.0\n")
    rows, problems = gold_labels(project_tables(REFERENCES, ["12", "7", "7.0", "NULL"]), path, "c")
    assert rows["work_id"].to_pylist() == ["12", None, "7.0", "NULL"]
    assert problems["cause"].to_pylist() == ["there is no work with the id '8.0'"]
