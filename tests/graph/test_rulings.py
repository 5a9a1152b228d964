"""No model overrules a user's word."""

import random

import numpy as np
import pyarrow as pa
import pytest

from refpipe.graph.duplicates import find_duplicates
from refpipe.graph.groups import Edges, grouped
from refpipe.graph.outer import Batch, OuterWorks
from refpipe.graph.rulings import Ruling, ruled
from refpipe.graph.versions import link_versions
from refpipe.parsing import parse_references
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import RAW_REFERENCES, SOURCE_RECORDS

DUNES = {"title": "Dune migration on the northern coast", "authors": "Varga, Péter; Ito, Ken", "year": 2011}
MOSS = {"title": "Moss of the high moors", "authors": "Roe, Jane", "year": 1990}
TIDES = ["Alvarez R., 1997, TIDES INNER SEA", "ALVAREZ R, 1997, TIDES INNER SEA"]
MAREAS = ["Quiroz K., 2004, MAREAS MAR INTERIOR", "QUIROZ K, 2004, MAREAS MAR INTERIOR"]


@pytest.mark.parametrize("seed", range(40))
def test_rulings_that_agree_with_each_other_hold_whatever_the_model_says(seed):
    draw, start = random.Random(seed), np.arange(12, dtype=np.int32)
    truth = [draw.randrange(4) for _ in start]
    left, right = np.array([draw.sample(range(12), 2) for _ in range(20)]).T
    edges = Edges(left, right, np.array([draw.uniform(-2, 6) for _ in left]))
    pairs = [draw.sample(range(12), 2) for _ in range(14)]
    rulings = [Ruling(one, other, "same" if truth[one] == truth[other] else "different") for one, other in pairs]

    def group(walls):
        return grouped(start, Edges.joined([edges, walls]), np.ones(12))

    roots, _ = ruled(group, start, rulings, {row: row for row in range(12)}, "same")
    assert [roots[one] == roots[other] for one, other in pairs] == [ruling.verdict == "same" for ruling in rulings]


@pytest.mark.parametrize(("third", "expected"), [((5, 5), [0, 1, 0]), ((1, 5), [0, 1, 1])])
def test_the_rest_of_a_parted_group_stays_with_the_first_unless_it_is_more_like_the_second(third, expected):
    start, edges = np.arange(3), Edges(np.array([0, 0, 1]), np.array([1, 2, 2]), np.array([5, *third]))

    def group(walls):
        return grouped(start, Edges.joined([edges, walls]), np.ones(3))

    assert ruled(group, start, [Ruling("a", "b", "different")], {"a": 0, "b": 1}, "same")[0].tolist() == expected


def merged(rulings, *records):
    rows = [fields | {"work_id": name, "source_file": name, "id_origin": "source"} for name, fields in records]
    found = find_duplicates(lambda: [SOURCE_RECORDS.from_rows(rows)], rulings=[Ruling(*ruling) for ruling in rulings])
    members = found.members.to_pylist()
    groups = found.members.group_by("group_number").aggregate([("work_id", "distinct")])["work_id_distinct"]
    ruled_ids = {row["work_id"] for row in members if row["reason"] == "a verdict joins them"}
    return sorted("".join(sorted(group)) for group in groups.to_pylist()), ruled_ids, len(found.doubts)


def test_a_joined_record_brings_its_duplicates():
    dunes, moss = DUNES | {"doi": "10.5555/dunes"}, MOSS | {"doi": "10.5555/moss"}
    records = [("a", dunes), ("b", dunes), ("c", moss), ("d", moss)]
    assert merged([], *records) == (["ab", "cd"], set(), 0)
    assert merged([("a", "c", "same")], *records) == (["abcd"], {"a", "c"}, 0)
    assert merged([("a", "gone", "same")], *records) == (["ab", "cd"], set(), 0)


def test_parted_records_are_neither_merged_nor_doubted():
    dunes = DUNES | {"doi": "10.5555/dunes"}
    assert merged([("b", "a", "different")], ("a", dunes), ("b", dunes)) == ([], set(), 0)


def test_only_a_verdict_is_called_one():
    assert merged([], ("a", DUNES), ("a", DUNES)) == (["a"], set(), 0)


@pytest.fixture
def outer(tmp_path):
    """The outer work of each string."""

    def run(strings, *rulings):
        ids = list(map(str, range(len(strings))))
        parsed = parse_references(RAW_REFERENCES.conform({"ref_id": ids, "raw": strings, "citing_id": ids}))
        rulings = [Ruling(*ruling) for ruling in rulings]
        found = OuterWorks([Batch.of(parsed)], lambda ids: ids, tmp_path, rulings=rulings)
        works = {work["outer_id"]: work for work in pa.concat_tables(found.works()).to_pylist()}
        return [works[name] for name in pa.concat_tables(found.links())["outer_id"].to_pylist()]

    return run


@pytest.mark.parametrize(
    ("rulings", "citations", "families", "reason"),
    [
        ([], [2, 2, 2, 2], 2, None),
        ([(TIDES[0], MAREAS[0], "same")], [4, 4, 4, 4], 1, "a verdict joins spellings of it"),
        ([(TIDES[0], MAREAS[0], "editions")], [2, 2, 2, 2], 1, "a verdict makes it an edition of another"),
        ([(*TIDES, "editions")], [1, 1, 2, 2], 2, "a verdict makes it an edition of another"),
        ([(*TIDES, "different")], [1, 1, 2, 2], 3, "a verdict parts it from another"),
        ([(TIDES[0], MAREAS[0], "same"), (MAREAS[0], TIDES[1], "different")], [3, 1, 3, 3], 2, "a verdict joins"),
    ],
)
def test_outer_works_follow_with_all_their_spellings(outer, rulings, citations, families, reason):
    works = outer([*TIDES, *MAREAS], *rulings)
    assert [work["citations"] for work in works] == citations
    assert len({work["family_id"] for work in works}) == families
    assert works[0]["reason"].startswith(reason) if reason else works[0]["reason"] is None


def test_a_text_that_stands_for_several_works_joins_none(outer):
    blank = "[No title captured]"
    assert [work["citations"] for work in outer([TIDES[0], blank, blank], (TIDES[0], blank, "same"))] == [1, 1, 1]


@pytest.mark.parametrize(
    ("rulings", "work_id", "reason"),
    [
        ([], "a", "by likeness"),
        ([Ruling("p", "b", "same")], "b", "a verdict links them"),
        ([Ruling("p", "a", "different")], None, "a verdict rules out a; of the rest, no published work fits"),
    ],
)
def test_versions(rulings, work_id, reason):
    rows = [DUNES | {"work_id": "p", "type": "preprint"}, DUNES | {"work_id": "a"}, MOSS | {"work_id": "b"}]
    [link] = link_versions(lambda: [WORKS.from_rows(rows)], rulings).to_pylist()
    assert link["work_id"] == work_id and link["reason"].startswith(reason)
