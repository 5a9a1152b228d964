"""Sheets of merges, versions and outer works, as a user fills them in."""

import csv
import re
import shutil

import openpyxl
import pytest

from refpipe.evaluate.decisions import Decisions, PairVerdict

DUNES = ["Dune migration on the northern coast", "Varga, Péter; Ito, Ken"]
MOSS = ["Moss of the high moors in winter", "Roe, Jane; Quiroz, Karl"]
TIDES, SHOUTED = "Alvarez R., 1997, TIDES INNER SEA", "ALVAREZ R, 1997, TIDES INNER SEA"
MAREAS = "Alvarez R., 2004, MAREAS MAR INTERIOR"
WORKS = ["work_id", "title", "authors", "year", "type", "doi"]
MERGED = "select source_id, work_id, reason from work_ids where source_id != work_id order by all"
PROBLEMS = "select parse_filename(source_file), line, cause from label_problems order by all"


def write(path, *rows, delimiter=","):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return path


@pytest.fixture
def project(tmp_path, cli, without_dagster, monkeypatch):
    """a and b are merged, and the preprint p is published as m. The report and the views would only take time."""
    monkeypatch.setattr("refpipe.evaluate.report.render", lambda page, name: "")
    monkeypatch.setattr("refpipe.store.database.VIEWS", ())
    (inputs := tmp_path / "project" / "in").mkdir(parents=True)
    dunes = [*DUNES, 2011, "article", "10.5555/dunes"]
    others = [["m", *MOSS, 2020, "article", "10.5555/moss"], ["p", *MOSS, 2019, "preprint", ""]]
    write(inputs / "works.csv", WORKS, ["a", *dunes], *others, ["z", "Zebras", "Lind, A", 1950, "book", "10.5555/z"])
    write(inputs / "more.csv", WORKS, ["b", *dunes])
    cited = [TIDES, TIDES, SHOUTED, MAREAS]
    write(inputs / "references.csv", ["citing_id", "raw"], *([f"c{at}", raw] for at, raw in enumerate(cited)))
    assert cli("run", inputs, "--out", inputs.parent, "--workers", 1).status == 0
    return inputs.parent


@pytest.fixture
def draw(project, cli, tmp_path):
    def rows(*arguments):
        (path := tmp_path / "drawn.csv").unlink(missing_ok=True)
        if (outcome := cli("sample", "--out", project, "--to", path, *arguments)).status:
            return outcome.err
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return rows


@pytest.fixture
def review(project, cli, tmp_path):
    def take(*rows, flags=()):
        path = write(tmp_path / "sheet.csv", list(rows[0]), *(row.values() for row in rows), delimiter=";")
        return cli("review", path, "--out", project, "--workers", 1, *flags)

    return take


def pair(one, other, verdict):
    return {"work_id": one, "other_id": other, "verdict": verdict}


def remade(outcome):
    return set(re.findall(r"^ +[\d.]+ s  (\w+)", outcome.out + outcome.err, re.MULTILINE))


def test_a_merge_is_undone_restored_and_left_to_the_model(project, ask, draw, review):
    [row] = draw("--of", "merges")
    assert (row["status"], row["work_id"], row["other_id"]) == ("one work", "a", "b") and "more.csv" in row["second"]
    assert "works" in remade(review(row | {"verdict": "Part"})) and ask(project, MERGED) == []
    assert "no pair is left in doubt" in draw("--of", "merges")
    assert [found["reason"] for found in draw("--of", "merges", "--find", "dune")] == ["a verdict says: different"]
    assert "0 new, 1 stored already" in review(pair("b", "a", "different")).out
    assert "--replace takes the new one" in review(row | {"verdict": "ok"}).err
    review({"row_id": row["row_id"], "verdict": "ok"}, flags=["--replace"])
    assert ask(project, MERGED) == [("b", "a", "a verdict joins them")]
    review(row | {"verdict": "withdraw"})
    assert ask(project, MERGED)[0][2].startswith("same") and ask(project, PROBLEMS) == []


def test_a_version_is_ruled_out_in_a_workbook_and_another_named(project, cli, ask, review):
    assert cli("sample", "--of", "versions", "--out", project).status == 0
    book = openpyxl.load_workbook(path := project / "versions-1.xlsx")
    book.active["A2"] = "different"
    book.save(path)
    made = remade(cli("review", path, "--out", project, "--workers", 1))
    assert "version_links" in made and not {"works", "resolved_links"} & made
    assert ask(project, "select work_id, reason[:21] from version_links") == [(None, "a verdict rules out m")]
    named = {"preprint_id": "p", "work_id": "z", "verdict": "same"}
    assert "not a preprint and then" in review(named | {"preprint_id": "a"}).err
    assert "rows 2, 3 contradict each other" in review(named, named | {"work_id": "a"}).err
    review(named)
    assert ask(project, "select work_id, reason from version_links") == [("z", "a verdict links them")]


def test_outer_works_are_joined_and_parted_and_stay_so(project, cli, ask, draw, review, tmp_path):
    rows = {row["second"]: row for row in draw("--of", "outer", "--find", "alvarez")}
    assert [(rows[text]["first"], rows[text]["status"]) for text in (SHOUTED, MAREAS)] == [
        (TIDES, "one work"),
        (TIDES, "apart"),
    ]
    made = remade(review(rows[SHOUTED] | {"verdict": "different"}, rows[MAREAS] | {"verdict": "editions"}))
    assert "outer_works" in made and not {"works", "resolved_links", "version_links", "gold_links"} & made
    assert "no pair is left in doubt" in draw("--of", "outer")
    assert "works" not in remade(
        review({"ref_id": ask(project, "select ref_id from outer_links")[0][0], "work_id": ""})
    )
    moved = shutil.move(project, tmp_path / "moved")
    write(moved / "in/later.csv", ["citing_id", "raw"], *([f"d{at}", MAREAS] for at in range(3)))
    assert cli("run", "--out", moved, "--workers", 1).status == 0
    families = "select list(text order by citations desc) from outer_works group by family_id order by all"
    assert ask(moved, families) == [([SHOUTED],), ([MAREAS, TIDES],)]
    write(moved / "in/references.csv", ["citing_id", "raw"], ["c0", TIDES])
    assert "names no one work outside the catalogue" in cli("run", "--out", moved, "--workers", 1).err


def test_contradictions_are_refused_or_replaced(project, ask, review):
    joins = [pair("a", "m", "same"), pair("m", "z", "same")]
    assert "rows 2, 3, 4 contradict each other" in review(*joins, pair("z", "a", "different")).err
    review(*joins)
    assert "same: 'a' and 'm'; same: 'm' and 'z'" in review(pair("z", "a", "different")).err
    assert "1 new" in review(pair("z", "a", "different"), flags=["--replace"]).out
    assert [row[:2] for row in ask(project, MERGED)] == [("b", "a"), ("z", "m")] and ask(project, PROBLEMS) == []


def test_bad_rows_are_named(draw, review):
    [row] = draw("--of", "merges")
    faults = {
        "'editions' is no verdict here": {"verdict": "editions"},
        "'no' is no verdict here": {"verdict": "no"},
        "empty it to name another pair": {"other_id": "z"},
        "has the row_id 'merges-0'": {"row_id": "merges-0"},
        "hold no record 'q'": {"row_id": "", "other_id": "q"},
        "both of the pair are 'a'": {"row_id": "", "other_id": "a"},
        "it names no pair": {"row_id": "", "other_id": ""},
    }
    outcome = review(*(row | {"verdict": "same"} | changes for changes in faults.values()))
    assert outcome.status and [cause for cause in faults if cause not in outcome.err] == []


def test_stored_verdicts_that_do_not_apply_are_reported_until_withdrawn(project, cli, ask, review):
    decisions, a, m, z = Decisions(project), ("a", None), ("m", None), ("renamed", "10.5555/z")
    said = [(a, m, "same"), (m, z, "same"), (a, z, "different"), (a, ("gone", None), "same")]
    decisions.add_verdicts([PairVerdict(*verdict) for verdict in said], "merges")
    cli("run", "--out", project, "--workers", 1)
    assert [row[:2] for row in ask(project, MERGED)] == [("b", "a"), ("z", "m")]
    assert ask(project, PROBLEMS) == [
        ("merges.jsonl", 1, "it contradicts lines 2, 3; the later verdicts hold"),
        ("merges.jsonl", 4, "the inputs hold no record 'gone'; the verdict is kept for when it applies again"),
    ]
    review(pair("gone", "a", "withdraw"), pair("a", "m", "withdraw"))
    assert ask(project, PROBLEMS) == []
    decisions.pair_file("merges").write_text('{"format_version": 1, "one": "a", "other": "m", "verdict": "same"}')
    assert "merges.jsonl, line 1: is damaged" in cli("run", "--out", project).err
